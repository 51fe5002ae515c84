"""The normalising constants G(0), ..., G(N) of a closed network, by convolution.

A station's demand is its visit ratio times its mean service time. Everything is held as a
logarithm and only positive terms are added, so nothing overflows and nothing cancels.
"""

import math
from collections.abc import Iterator

import numpy as np

from qlib._inputs import Floats

MAX_TERMS = 400_000_000
"""The most terms that a convolution may add up: some ten seconds of work."""


def station_factors(log_demand: float, servers: float, jobs: int) -> Floats:
    """log f(n) for n = 0, ..., jobs, where f(n) = f(n - 1) * demand / min(n, servers)."""
    from scipy.special import gammaln

    n = np.arange(jobs + 1.0)
    busy = np.minimum(n, servers)
    return n * log_demand - gammaln(busy + 1) - (n - busy) * math.log(min(servers, jobs + 1))


def add_single_server(log_g: Floats, log_demand: float) -> Floats:
    """Buzen's recursion G'(n) = G(n) + demand * G'(n - 1), for all n at once."""
    powers = np.arange(len(log_g), dtype=float) * log_demand
    return np.logaddexp.accumulate(log_g - powers) + powers


def all_busy(log_g: Floats, log_demand: float, servers: int) -> Floats:
    """The terms of f * G in which the added station has all its servers busy."""
    full = servers * log_demand - math.lgamma(servers + 1)
    terms = np.full(len(log_g), -np.inf)
    terms[servers:] = full + add_single_server(log_g[:-servers], log_demand - math.log(servers))
    return terms


def add_station(log_g: Floats, log_demand: float, servers: int) -> Floats:
    """The constants after one more station: G'(n) is the sum over k of f(k) G(n - k)."""
    if servers == 1:
        return add_single_server(log_g, log_demand)
    total = all_busy(log_g, log_demand, servers)
    for k in range(servers):
        term = k * log_demand - math.lgamma(k + 1) + log_g[: len(log_g) - k]
        np.logaddexp(total[k:], term, out=total[k:])
    return total


def constants(log_demands: Floats, servers: Floats, jobs: int) -> Floats:
    """log G(n) for n = 0, ..., jobs."""
    # Stations with a server for every job act as one, with the sum of their demands.
    roomy = servers >= jobs
    if roomy.any():
        log_g = station_factors(np.logaddexp.reduce(log_demands[roomy]), math.inf, jobs)
    else:
        log_g = np.where(np.arange(jobs + 1) == 0, 0.0, -np.inf)
    for log_demand, count in zip(log_demands[~roomy], servers[~roomy], strict=True):
        log_g = add_station(log_g, log_demand, int(count))
    return log_g


def constants_and_busy(log_demands: Floats, servers: Floats, jobs: int) -> tuple[Floats, Floats]:
    """log G(n), and at [i, n] the log of G(n) times the chance that station i has no free server.

    A station with a server for every job counts as never full, as no arrival finds it so.
    """
    single = (servers == 1) & (jobs > 1)
    multi = (servers > 1) & (servers < jobs)
    terms = jobs * (len(servers) + servers[multi].sum() * (2 + math.log2(multi.sum() or 1)))
    if terms > MAX_TERMS:
        raise ValueError(
            f"{jobs:,} jobs and this many servers need {terms:.2g} terms, above the limit of "
            f"{MAX_TERMS:,}: give math.inf servers to stations at which nobody waits"
        )

    def extended(log_g: Floats, stations: list[int]) -> Floats:
        for i in stations:
            log_g = add_station(log_g, log_demands[i], int(servers[i]))
        return log_g

    def without_each(log_g: Floats, stations: list[int]) -> Iterator[tuple[int, Floats]]:
        if len(stations) == 1:
            yield stations[0], log_g
        elif stations:
            left, right = stations[: len(stations) // 2], stations[len(stations) // 2 :]
            yield from without_each(extended(log_g, right), left)
            yield from without_each(extended(log_g, left), right)

    log_g = constants(log_demands[~multi], servers[~multi], jobs)
    busy = np.full((len(servers), jobs + 1), -np.inf)
    stations = np.flatnonzero(multi).tolist()
    for i, others in without_each(log_g, stations):
        busy[i] = all_busy(others, log_demands[i], int(servers[i]))
        if i == stations[-1]:
            log_g = extended(others, [i])
    busy[single, 1:] = log_demands[single, None] + log_g[:-1]
    return log_g, busy


def queue_lengths(log_demands: Floats, servers: Floats, log_g: Floats, busy: Floats) -> Floats:
    """The mean number waiting: the sum over k >= 1 of the chance that k or more wait."""
    jobs = len(log_g) - 1
    log_ratios = log_demands - np.log(np.minimum(servers, jobs))
    terms = log_ratios[:, None] * np.arange(jobs, 0.0, -1)
    terms += busy[:, :-1]
    terms -= log_g[-1]
    # exp is slow where it underflows, and those terms add nothing.
    return np.exp(terms, out=np.zeros_like(terms), where=terms > -700).sum(axis=1)


def marginal(log_demands: Floats, servers: Floats, jobs: int, station: int) -> Floats:
    """The chances of 0, ..., jobs at one station: f(n) times the G(jobs - n) of the others."""
    others = np.arange(len(servers)) != station
    log_p = station_factors(log_demands[station], servers[station], jobs)
    log_p += constants(log_demands[others], servers[others], jobs)[::-1]
    chances = np.exp(log_p - log_p.max())
    return chances / chances.sum()
