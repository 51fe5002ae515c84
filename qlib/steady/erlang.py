"""Erlang's formulas, and the queues with Poisson arrivals that they solve in closed form."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import as_distribution
from qlib.steady._poisson import poisson_pmf
from qlib.steady.markovian import markovian_queue
from qlib.steady.result import SteadyState, from_mean_wait, require_stable, within_floats

MAX_SERVERS = 10**10


def checked_servers(servers: Any) -> int:
    return _inputs.whole("servers", servers, least=1, most=MAX_SERVERS)


def erlang_b(servers: int, offered_load: float) -> float:
    """The share of arrivals that are lost when there is no room to wait (M/G/c/c).

    `offered_load` is the arrival rate times the mean service time.
    """
    servers = _inputs.whole("servers", servers, most=MAX_SERVERS)
    offered_load = _inputs.non_negative("offered_load", offered_load)
    if servers > 1000:
        return _erlang_b_by_series(servers, offered_load)
    blocked = 1.0
    for c in range(1, servers + 1):
        blocked = offered_load * blocked / (c + offered_load * blocked)
    return blocked


@within_floats()
def _erlang_b_by_series(c: int, a: float) -> float:
    """P(N = c) / P(N <= c) for Poisson N. Terms past 10 sqrt(c) from c are below 1e-19."""
    steps = np.arange(10 * math.sqrt(c))
    if a >= c:
        return float(1 / (1 + np.cumprod((c - steps) / a).sum()))
    at_c = poisson_pmf(c, a)
    return float(at_c / (1 - at_c * np.cumprod(a / (c + 1 + steps)).sum()))


def erlang_c(servers: int, offered_load: float) -> float:
    """The share of arrivals that have to wait in the M/M/c queue."""
    c, a = checked_servers(servers), _inputs.non_negative("offered_load", offered_load)
    require_stable(a, c)
    blocked = erlang_b(c, a)
    return c * blocked / (c - a + a * blocked)


def erlang_a(
    arrival_rate: float, service_rate: float, servers: int, patience_rate: float
) -> SteadyState:
    """The M/M/c+M queue, in which each waiting job gives up at `patience_rate`."""
    if _inputs.non_negative("patience_rate", patience_rate) == 0:
        return m_m_c(arrival_rate, service_rate, servers)
    return markovian_queue(
        _inputs.non_negative("arrival_rate", arrival_rate),
        _inputs.positive("service_rate", service_rate),
        checked_servers(servers),
        patience_rate=float(patience_rate),
    )


@within_floats()
def m_m_c(
    arrival_rate: float, service_rate: float, servers: int, *, capacity: int | None = None
) -> SteadyState:
    """The M/M/c queue, or M/M/c/K if `capacity` limits the jobs in the system to K."""
    arrival_rate = _inputs.non_negative("arrival_rate", arrival_rate)
    service_rate, c = _inputs.positive("service_rate", service_rate), checked_servers(servers)
    if capacity is not None:
        capacity = _inputs.whole("capacity", capacity, least=c)
        return markovian_queue(arrival_rate, service_rate, c, capacity=capacity)
    a = arrival_rate / service_rate
    require_stable(a, c)
    p_wait = erlang_c(c, a)
    drain = (c - a) * service_rate  # a job that has to wait does so for an exponential time

    def pmf(n: Floats) -> Floats:
        at_c, poisson_at_c = p_wait * (c - a) / c, float(poisson_pmf(c, a))
        scale = at_c / poisson_at_c if poisson_at_c > 1e-200 else 1.0
        return np.where(n < c, scale * poisson_pmf(n, a), at_c * (a / c) ** np.maximum(n - c, 0))

    def var_wait() -> float:
        return p_wait * (2 - p_wait) / drain / drain

    return from_mean_wait(
        arrival_rate,
        1 / service_rate,
        c,
        p_wait / drain,
        method="M/M/1 by level crossing" if c == 1 else f"M/M/{c} by Erlang's C formula",
        _p_wait=p_wait,
        _var_wait=var_wait,
        _var_sojourn=lambda: var_wait() + service_rate**-2,
        _pmf=pmf,
        _arrival_pmf=pmf,
        _wait_tail=lambda t: p_wait * np.exp(-drain * t),
    )


def without_waiting(
    arrival_rate: float, service: Any, servers: float, method: str, *, poisson: bool
) -> SteadyState:
    """A queue in which every job finds a free server; `poisson` says that it is M/G/inf."""
    law = as_distribution("service", service)

    def pmf(n: Floats) -> Floats:
        return poisson_pmf(n, arrival_rate * law.mean)

    return from_mean_wait(
        arrival_rate,
        law.mean,
        servers,
        0.0,
        method=method,
        _p_wait=0.0,
        _var_wait=0.0,
        _var_sojourn=lambda: law.var,
        _pmf=pmf if poisson else None,
        _arrival_pmf=pmf if poisson else None,
        _wait_tail=np.zeros_like,
    )


def loss_system(arrival_rate: float, service: Any, servers: int) -> SteadyState:
    """The M/G/c/c queue. Of the service law, only the mean affects the number of jobs."""
    law = as_distribution("service", service)
    return replace(
        m_m_c(arrival_rate, law.rate, servers, capacity=servers),
        method=f"M/G/{servers}/{servers} by Erlang's B formula",
        _var_sojourn=lambda: law.var,
    )
