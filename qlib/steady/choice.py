"""Pick the method for a queue's steady state: an exact one if there is one."""

import math
from collections.abc import Callable
from dataclasses import replace

from qlib.distributions import Distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.steady._laws import is_constant
from qlib.steady.approximations import sakasegawa
from qlib.steady.batches import batch_arrivals, batch_service
from qlib.steady.deterministic import m_d_c
from qlib.steady.erlang import loss_system, m_m_c, without_waiting
from qlib.steady.general_service import m_g_1
from qlib.steady.markovian import markovian_queue
from qlib.steady.renewal_arrivals import gi_m_c
from qlib.steady.result import ROUNDING, SteadyState, from_mean_wait, require_stable


def solve(
    name: str,
    arrivals: Distribution,
    service: Distribution,
    *,
    servers: float,
    capacity: int | None,
    batch: Distribution | None,
    acceptance: str,
    service_batch: Distribution | None,
    population: int | None,
    balking: Callable[[int], float] | None,
    patience: Distribution | None,
    discipline: str,
) -> SteadyState:
    """The steady state of a checked `Queue`, whose Kendall notation is `name`."""
    poisson, memoryless = is_exponential(arrivals), is_exponential(service)
    rate = arrivals.rate * (batch.mean if batch else 1)
    if patience and (math.isinf(patience.mean) or servers in (math.inf, capacity) and not batch):
        patience = None  # it never comes into play
    state_dependent = bool(population or balking or patience)
    plain = not (state_dependent or batch or service_batch)

    state = None
    if plain and capacity is None:
        state = _plain(arrivals, service, servers)
    elif batch and servers == math.inf and not (state_dependent or service_batch):
        state = without_waiting(rate, service, servers, f"{name} by Little's law", poisson=False)
    elif poisson and memoryless and not (batch or service_batch):
        if patience is None or is_exponential(patience):
            state = markovian_queue(
                rate,
                service.rate,
                servers,
                capacity=capacity,
                population=population,
                balking=balking,
                patience_rate=patience.rate if patience else 0.0,
            )
    elif poisson and memoryless and not state_dependent:
        if not service_batch:
            state = batch_arrivals(
                arrivals.rate,
                service.rate,
                batch,
                servers=int(servers),
                capacity=capacity,
                acceptance=acceptance,
            )
        elif servers == 1 and capacity is None and not batch:
            state = batch_service(rate, service.rate, service_batch)
    elif poisson and plain and capacity == servers:
        state = loss_system(rate, service, int(servers))
    elif poisson and plain and servers == 1:
        state = m_g_1(rate, service, capacity=capacity)

    if state is None and capacity is None and not (state_dependent or service_batch):
        require_stable(rate * service.mean, servers)
    if state is not None and (discipline == "fifo" or state.exact and state.mean_wait == 0):
        return state
    if state is not None and discipline == "lifo" and not service_batch:
        # An order that ignores service times changes who waits, but not how many.
        method = f"{state.method}, served last in first out"
        return replace(state, method=method, _var_wait=None, _var_sojourn=None, _wait_tail=None)
    raise UnavailableError(f"no formula here covers this {name} queue: use simulate()")


def _plain(arrivals: Distribution, service: Distribution, servers: float) -> SteadyState:
    """G/G/c with unlimited room and patience."""
    rate, poisson = arrivals.rate, is_exponential(arrivals)
    regular = is_constant(arrivals) and is_constant(service) and rate < math.inf
    if regular and service.mean <= servers * arrivals.mean * (1 + ROUNDING):
        method = f"D/D/{servers}, where nobody waits"
        return without_waiting(rate, service, servers, method, poisson=False)
    require_stable(rate * service.mean if rate < math.inf else rate, servers)
    if servers == math.inf:
        method = "M/G/inf by the Poisson law" if poisson else "G/G/inf by Little's law"
        return without_waiting(rate, service, servers, method, poisson=poisson)
    c = int(servers)
    if is_exponential(service):
        return m_m_c(rate, service.rate, c) if poisson else gi_m_c(arrivals, service.rate, c)
    if rate == 0 or service.mean == 0:
        return without_waiting(rate, service, c, "a queue without work", poisson=poisson)
    if poisson and c == 1:
        return m_g_1(rate, service)
    if poisson and is_constant(service):
        return m_d_c(rate, service.mean, c)
    wait = sakasegawa(rate, service.mean, c, arrival_scv=arrivals.scv, service_scv=service.scv)
    method = f"G/G/{c} by Sakasegawa's approximation"
    return from_mean_wait(rate, service.mean, c, wait, method=method, exact=False)
