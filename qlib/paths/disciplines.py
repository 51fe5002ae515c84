"""From arrival and service times to a sample path, under each order of service."""

import math

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._compiled import compiled
from qlib._inputs import Floats, Ints
from qlib.paths import recursions
from qlib.paths._clock import (
    MAX_TIME,
    TIE,
    Roster,
    Servers,
    amounts,
    count_or_infinity,
    in_order,
    instant,
    same_length,
)
from qlib.paths._events import Features, play
from qlib.paths.sample_path import SamplePath

_VECTORISE_FROM = 500
_SORT_UP_TO = 300  # With more servers a heap is quicker, even when compiled.


def fifo(
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    servers: Servers = 1,
    *,
    capacity: int | None = None,
    patience: ArrayLike | None = None,
    horizon: float | None = None,
) -> SamplePath:
    """Serve jobs in order of arrival. The input need not be sorted; results keep its order.

    `servers` is a number, `math.inf` or a roster `{from_time: count}`. `capacity` counts the
    jobs in service too. `patience` is the longest wait, one for all jobs or one each. `horizon`
    stops the clock; without it the path runs until the last job has left.
    """
    return _path("fifo", arrival_times, service_times, servers, capacity, patience, horizon)


def lifo(
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    servers: Servers = 1,
    *,
    capacity: int | None = None,
    patience: ArrayLike | None = None,
    horizon: float | None = None,
) -> SamplePath:
    """Like `fifo`, but a free server takes the job that arrived last."""
    return _path("lifo", arrival_times, service_times, servers, capacity, patience, horizon)


def shortest_job_first(
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    servers: Servers = 1,
    *,
    capacity: int | None = None,
    patience: ArrayLike | None = None,
    horizon: float | None = None,
) -> SamplePath:
    """Like `fifo`, but a free server takes the waiting job with the shortest service time."""
    return _path("sjf", arrival_times, service_times, servers, capacity, patience, horizon)


def priority(
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    classes: ArrayLike,
    servers: Servers = 1,
    *,
    capacity: int | None = None,
    patience: ArrayLike | None = None,
    horizon: float | None = None,
) -> SamplePath:
    """Like `fifo`, but the lowest class number goes first. No service is ever interrupted."""
    ranks = amounts("classes", classes, signed=True)
    return _path(ranks, arrival_times, service_times, servers, capacity, patience, horizon)


def _path(
    rule: str | Floats,
    arrival_times: ArrayLike,
    service_times: ArrayLike,
    servers: Servers,
    capacity: int | None,
    patience: ArrayLike | None,
    horizon: float | None,
) -> SamplePath:
    arrivals = amounts("arrival_times", arrival_times).copy()
    services = np.ascontiguousarray(amounts("service_times", service_times))
    same_length(arrival_times=arrivals, service_times=services)
    stop = math.inf if horizon is None else instant("horizon", horizon)
    order = slice(None) if in_order(arrivals) else np.argsort(arrivals, kind="stable")
    if not isinstance(rule, str):
        same_length(arrival_times=arrivals, classes=rule)
        rule = rule[order]
    features = Features()
    if capacity is not None:
        features.room = np.full(len(arrivals), count_or_infinity("capacity", capacity, 1))
    if patience is not None:
        limits = _inputs.numbers("patience", patience)
        limits = limits if limits.ndim else np.full(len(arrivals), limits)
        same_length(arrival_times=arrivals, patience=limits)
        if (limits < 0).any():
            raise ValueError("patience must not be negative")
        features.patience = np.where(limits > MAX_TIME, np.inf, limits)[order]

    outcome = serve(arrivals[order], services[order], rule, servers, features)
    if not isinstance(order, slice):
        for column in outcome:
            column[order] = column.copy()
    outcome[3][arrivals > stop * (1 + TIE)] = False  # Not blocked: it has yet to arrive.
    return SamplePath._of(arrivals, *outcome, servers, horizon)


def serve(
    arrivals: Floats, services: Floats, rule: str | Floats, servers: Servers, features: Features
) -> tuple[np.ndarray, ...]:
    """Pick the quickest recursion that covers the queue; see `play` for what it returns."""
    n, roster = len(arrivals), Roster.of(servers)
    keys, count = _keys(rule, services), roster.constant
    if features or count is None:
        outcome = play(arrivals, services, keys, roster, features)
    else:
        starts = np.empty(n)
        if count == 1 and keys is None and n >= _VECTORISE_FROM:
            departures = np.empty(n)
            # Array operations already take a job in a twentieth of the time of a Python loop.
            fast = compiled(recursions.single_server_loop, n / 20)
            (fast or recursions.single_server)(arrivals, services, starts, departures)
        else:
            if count >= n:
                starts[:] = arrivals
            elif keys is not None:
                ranked = recursions.lowest_key_first
                recursions.run(ranked, n, arrivals, services, keys, int(count), starts)
            elif count <= _SORT_UP_TO and (sort := compiled(recursions.kiefer_wolfowitz, n)):
                sort(arrivals, services, int(count), starts)
            else:
                loop = recursions.first_free_server
                recursions.run(loop, n, arrivals, services, int(count), starts)
            departures = starts + services
        outcome = starts, departures, np.zeros(n, bool), np.zeros(n, bool)
    _check_precision(arrivals, services)
    return outcome


def _keys(rule: str | Floats, services: Floats) -> Ints | None:
    """Whole numbers that sort the jobs in order of preference, and end in the job's index."""
    if isinstance(rule, str):
        if rule == "fifo":
            return None
        if rule not in ("lifo", "sjf"):
            raise ValueError(f"discipline must be 'fifo', 'lifo' or 'sjf', not {rule!r}")
        rule = services if rule == "sjf" else -np.arange(len(services), dtype=float)
    keys = rule.clip(-1e9, 1e9).astype(np.int64)
    if (keys != rule).any():
        keys = np.unique(rule, return_inverse=True)[1].astype(np.int64)
    keys *= recursions.JOB + 1
    keys += np.arange(len(keys))
    return keys


def _check_precision(arrivals: Floats, services: Floats) -> None:
    came = np.searchsorted(arrivals, np.inf)
    if came and 0 < services.mean() < 1000 * TIE * arrivals[came - 1]:
        raise ValueError(
            f"the arrival times run up to {arrivals[came - 1]:g}, where a service time of "
            f"{services.mean():g} is lost in rounding: use fewer jobs, or start the clock at 0"
        )
