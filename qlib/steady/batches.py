"""Queues with exponential times in which jobs arrive, or leave, in batches."""

import math
from functools import cache
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.errors import UnstableError
from qlib.steady._laws import batch_law, batch_tail
from qlib.steady._line import Line, line_of
from qlib.steady.result import (
    ROUNDING,
    SteadyState,
    from_mean_wait,
    lookup,
    require_stable,
    within_floats,
)

MAX_LEVELS = 400_000
"""The most states that the recursion for batch arrivals visits."""

MAX_TERMS = 2 * 10**9
"""The most states times batch sizes in that recursion."""

_LIGHT = 1e-100  # below this, every p(n) but p(0) is proportional to the arrival rate


def _weights(ratio: float, tail: Floats, servers: int, room: float, rule: str) -> Floats:
    """Level crossing: min(n + 1, c) p(n + 1) = ratio * sum over m <= n of p(m) P(m jumps past n).

    `ratio` is the rate of batches over the service rate, and `tail[k]` is P(B > k).
    """
    width, load = len(tail) - 1, ratio * tail.sum() / servers
    last = room + width if rule == "complete acceptance" else room
    limit = min(MAX_LEVELS, MAX_TERMS // width)
    too_long = ValueError(f"the distribution reaches past the limit of {limit:,} states")
    if last > limit and load >= 1:
        raise too_long
    p = np.zeros(int(min(last, limit)) + 1)
    p[0], live = 1.0, 0
    for n in range(len(p) - 1):
        low = max(n - width + 1, 0)
        jumps = tail[n - low :: -1]
        if rule == "complete rejection" and room - n < width:
            jumps = jumps - tail[np.minimum(int(room) - np.arange(low, n + 1), width)]
        elif rule == "complete acceptance" and n > room:
            jumps = jumps * (np.arange(low, n + 1) <= room)
        p[n + 1] = ratio * (p[low : n + 1] @ jumps) / min(n + 1, servers)
        if p[n + 1] > 1e100:  # scale down, skipping the states that have already reached 0
            p[live : n + 2] /= p[n + 1]
            live += int(np.argmax(p[live : n + 2] > 0))
        # Past the servers, all later weights sum to less than the last `width` over 1 - load.
        may_stop = last > limit and n % 256 == 0 and n > servers + width
        if may_stop and p[low : n + 2].sum() <= 1e-20 * (1 - load) * p[1 : n + 2].sum():
            return p[: n + 2]
    if last > limit:
        raise too_long
    return p


def _lost(n: Floats, tail: Floats, room: float, rule: str) -> Floats:
    """The mean number of jobs that are turned away from a batch that finds n."""
    if rule == "complete acceptance":
        return (n > room) * tail.sum()
    free = np.minimum(room - n, len(tail) - 1).astype(int)
    excess = np.cumsum(tail[::-1])[::-1][free]
    return excess + free * tail[free] if rule == "complete rejection" else excess


@within_floats()
def batch_arrivals(
    arrival_rate: float,
    service_rate: float,
    batch: Any,
    *,
    servers: int = 1,
    capacity: int | None = None,
    acceptance: str = "partial acceptance",
) -> SteadyState:
    """The M^X/M/c queue, or M^X/M/c/K. `arrival_rate` counts batches; the measures count jobs.

    A job's wait lasts until its own service starts. With a capacity K, "partial acceptance" admits
    what fits, "complete rejection" only batches that fit whole, and "complete acceptance" every
    batch that finds at most K jobs.
    """
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    mu, law = _inputs.positive("service_rate", service_rate), batch_law("batch", batch)
    c, rule = _inputs.whole("servers", servers, 1, MAX_LEVELS), _inputs.acceptance_rule(acceptance)
    room = math.inf if capacity is None else _inputs.whole("capacity", capacity, least=c)
    if capacity is None:
        require_stable(rate / mu * law.mean, c)
    elif rate / mu > 1 / _LIGHT:
        raise OverflowError

    @cache
    def solved() -> tuple[Floats, Line]:
        p = _weights(max(rate / mu, _LIGHT), batch_tail("batch", law), c, room, rule)
        # Each admitted job crosses one level upwards, so the crossings down say what jobs find.
        n = np.arange(len(p) - 1.0)
        crossings = np.minimum(n + 1, c) * p[1:]
        if not crossings.any():
            raise ValueError(f"no batch fits in a capacity of {capacity}, so no job is admitted")
        p[1:] *= min(rate / mu / _LIGHT, 1)
        return p / p.sum(), line_of(n, crossings / crossings.sum(), c, mu)

    if capacity is None and c == 1:
        load = rate / mu * law.mean
        batch_mates = ((1 + law.scv) * law.mean - 1) / 2  # ahead of a job, in its own batch
        wait = (load + batch_mates) / (1 - load) / mu
        throughput, p_block, p_wait = rate * law.mean, 0.0, (law.mean - 1 + load) / law.mean
    else:
        (p, line), tail = solved(), batch_tail("batch", law)
        n = np.arange(float(len(p)))
        wait, throughput = line.mean, mu * float(np.minimum(n, c) @ p)
        p_block = float(_lost(n, tail, float(room), rule) @ p) / law.mean
        admitted = 1 - p_block if p_block < 0.5 or not rate else throughput / rate / law.mean
        p_wait = admitted * line.chances.sum()

    def pmf(n: Floats) -> Floats:
        return lookup(solved()[0])(n)

    name = f"M^X/M/{c}" + ("" if capacity is None else f"/{room} with {rule}")
    return from_mean_wait(
        throughput,
        1 / mu,
        c,
        wait,
        method=f"{name} by level crossing",
        p_block=p_block,
        _p_wait=p_wait,
        _var_wait=lambda: solved()[1].variance(),
        _var_sojourn=lambda: solved()[1].sojourn_variance(mu),
        _pmf=pmf,
        _arrival_pmf=pmf,
        _wait_tail=lambda t: solved()[1].tail(t),
    )


@within_floats()
def batch_service(arrival_rate: float, service_rate: float, service_batch: Any) -> SteadyState:
    """The M/M^Y/1 queue: each completion takes away Y jobs, or all of them if there are fewer.

    Level crossing gives p(n) = (1 - r) r^n. The job at the head counts as in service, and those
    that leave with it have waited until that moment.
    """
    from scipy.optimize import brentq

    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    mu = _inputs.positive("service_rate", service_rate)
    tail = batch_tail("service_batch", service_batch)
    k, ratio = np.arange(len(tail)), rate / mu
    if (load := ratio / tail.sum()) >= 1 - ROUNDING:
        raise UnstableError(
            f"no steady state: the load is {load:.4g} and must be below 1. Serve batches of more "
            f"than {ratio:.4g} jobs on average, or make service more than {load:.4g} times as fast"
        )

    def surplus(decay: float) -> float:  # of the flow down over the flow up, at r = exp(-decay)
        return math.log((np.exp(-decay * k) * tail).sum() / max(ratio, _LIGHT)) - decay

    decay = brentq(surplus, 0, surplus(0) + 1, xtol=1e-300, disp=False)
    taken, empty = float(np.exp(-decay * k) @ tail), -math.expm1(-decay)
    r = ratio / taken

    def pmf(n: Floats) -> Floats:
        return empty * r**n

    return SteadyState(
        method="M/M^Y/1 by level crossing",
        mean_wait=r / (empty * taken * mu),
        mean_sojourn=1 / (empty * taken * mu),
        mean_in_queue=r * r / empty,
        mean_in_system=r / empty,
        utilization=r,
        throughput=rate,
        _p_wait=r,
        _pmf=pmf,
        _arrival_pmf=pmf,
        # A job with n ahead reaches the head or leaves once n jobs have gone; n is geometric.
        _wait_tail=lambda t: r * np.exp(-empty * taken * mu * t),
        _var_wait=lambda: r * (2 - r) / (empty * taken * mu) ** 2,
        _var_sojourn=lambda: (empty * taken * mu) ** -2,
    )
