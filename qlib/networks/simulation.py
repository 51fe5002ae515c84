"""Simulation of a network: draw each station's random numbers, and run the event loop on them."""

import math

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints, Seed
from qlib.distributions import Distribution
from qlib.networks.events import run_visits
from qlib.networks.path import NetworkPath, Visits
from qlib.networks.routing import exits
from qlib.networks.stations import Stations, label
from qlib.paths._clock import amounts
from qlib.paths.recursions import run

MAX_VISITS = 30_000_000
"""The most visits to stations in one run: about 2 GB."""


def simulate_open(
    stations: Stations,
    gaps: Distribution,
    entry_shares: Floats,
    routing: Floats,
    visits: Floats,
    jobs: int,
    seed: Seed,
) -> NetworkPath:
    """Jobs come `gaps` apart, and enter the stations in the ratio of `entry_shares`."""
    jobs = _inputs.whole("jobs", jobs, least=1, most=MAX_VISITS)
    if math.isinf(gaps.mean):
        raise ValueError(f"the arrival rate is 0, so {jobs:,} jobs never come")
    _limit("jobs", jobs * visits.sum())
    timing, entering, *streams = _streams(seed, 2 + 2 * len(stations))
    times = np.cumsum(amounts("arrivals", gaps.sample(jobs, timing)))
    where = _choose(entry_shares, jobs, entering)
    stock = _stock(jobs * visits, visits.sum())
    made, _ = _run(stations, routing, times, where, stock, 2 * MAX_VISITS, streams)
    return NetworkPath(stations, visits, made, jobs=jobs, entries=times, rate=gaps.rate)


def simulate_closed(
    stations: Stations, jobs: int, routing: Floats, visits: Floats, cycles: int, seed: Seed
) -> NetworkPath:
    cycles = _inputs.whole("cycles", cycles, least=1)
    length = jobs + math.ceil(cycles * visits.sum())
    _limit("cycles", length)
    # Start as a fluid would settle: each station holds its work, and the bottlenecks the rest.
    demands = visits * stations.means
    per_server = demands / stations.servers
    held = jobs * demands / max(demands.sum(), jobs * per_server.max())
    slowest = per_server >= per_server.max() * (1 - 1e-9)
    held[slowest] += max(jobs - held.sum(), 0) / slowest.sum()
    where = np.searchsorted(np.cumsum(held)[:-1], np.arange(jobs) + 0.5)
    stock = _stock(length * visits / visits.sum() + held, len(stations))
    streams = _streams(seed, 2 * len(stations))
    made, end = _run(stations, routing, np.zeros(jobs), where, stock, length, streams)
    return NetworkPath(stations, visits, made, jobs=jobs, stop=end)


def _limit(name: str, visits: float) -> None:
    if visits > MAX_VISITS:
        raise ValueError(
            f"{name} asks for some {visits:.3g} visits to stations, above the limit of "
            f"{MAX_VISITS:,}"
        )


def _streams(seed: Seed, count: int) -> list[np.random.Generator]:
    """A generator for each source of chance, so that changing one law keeps the other draws."""
    entropy = _inputs.generator(seed).integers(2**63, size=2).tolist()
    return [np.random.default_rng(child) for child in np.random.SeedSequence(entropy).spawn(count)]


def _choose(weights: Floats, n: int, rng: np.random.Generator) -> Ints:
    options = np.flatnonzero(weights)
    if len(options) == 1:
        return np.full(n, options[0])
    steps, draws = np.cumsum(weights[options])[:-1] / weights.sum(), rng.random(n)
    if len(options) > 16:
        return options[np.searchsorted(steps, draws, side="right")]
    passed = np.zeros(n, np.uint8)  # among a few options, counting beats searching
    for step in steps:
        passed += draws >= step
    return options[passed]


def _stock(visits: Floats, spread: float) -> Ints:
    """How many draws nearly always suffice for this many expected visits."""
    return (visits + np.minimum(6 * np.sqrt(visits * spread), visits / 2) + 20).astype(np.int64)


def _run(
    stations: Stations,
    routing: Floats,
    entry_times: Floats,
    entry_stations: Ints,
    stock: Ints,
    most_visits: int,
    streams: list[np.random.Generator],
) -> tuple[list[Visits], float]:
    """The visits to each station, and the time at which the run stopped."""
    count, jobs = len(stations), len(entry_times)
    targets = np.column_stack([exits(routing), routing])
    services, onward = [np.zeros(0)] * count, [np.zeros(0, np.int64)] * count
    # A station with a server for every job needs no record of its servers.
    servers = np.where(stations.servers < jobs, stations.servers, 0).astype(np.int64)
    first_server = np.append(0, np.cumsum(servers))
    _limit("servers", int(first_server[-1]))
    while True:
        for i, law in enumerate(stations.services):
            more = int(stock[i]) - len(services[i])
            name = f"the service times of {label(i, stations.names)}"
            services[i] = _joined(services[i], amounts(name, law.sample(more, streams[2 * i])))
            onward[i] = _joined(onward[i], _choose(targets[i], more, streams[2 * i + 1]) - 1)
        ends = np.cumsum(stock)
        next_slot = ends - stock
        arrivals, starts = np.empty((2, ends[-1]))
        owners = np.empty(ends[-1], np.int64)
        stopped = run(
            run_visits,
            min(ends[-1], most_visits),
            np.append(entry_times, np.inf),
            entry_stations,
            np.concatenate(services),
            np.concatenate(onward),
            next_slot,
            ends,
            np.zeros(first_server[-1]),
            first_server,
            most_visits,
            arrivals,
            starts,
            owners,
        )
        if stopped >= 0:
            break
        # Keep what was drawn, add to it and start over: fresh draws would favour short runs.
        stock = stock + stock // 2 + 1
        _limit("the run", int(stock.sum()) // 3)
    made = []
    for i, (first, last) in enumerate(zip(ends - stock, next_slot, strict=True)):
        used, slots = slice(last - first), slice(first, last)
        made.append(
            Visits(
                arrivals[slots], starts[slots], services[i][used], owners[slots], onward[i][used]
            )
        )
    return made, stopped


def _joined(old: np.ndarray, new: np.ndarray) -> np.ndarray:
    return np.concatenate([old, new]) if len(old) else new
