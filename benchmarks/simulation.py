"""Jobs a second, against Ciw. Both draw their random numbers and take the mean wait."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from importlib.util import find_spec
from statistics import fmean
from typing import Any
from unittest import mock

import ciw
import numpy as np

import qlib
from benchmarks.timing import Ratio, race, require_close

JOBS, PEER_JOBS = 2_000_000, 30_000

CLASS_RATES = [0.3, 0.6, 0.7]
CLASS_SERVICE = qlib.Gamma(mean=1, scv=0.5)

OUTSIDE = [1.0, 0.5, 0.0, 0.0, 0.0]
MEANS = [0.6, 0.6, 0.7, 0.6, 0.5]
ROUTING = [
    [0.0, 0.5, 0.5, 0.0, 0.0],
    [0.0, 0.0, 0.3, 0.7, 0.0],
    [0.1, 0.0, 0.0, 0.4, 0.5],
    [0.0, 0.0, 0.0, 0.0, 0.7],
    [0.0, 0.1, 0.0, 0.0, 0.0],
]


def our_m_m_c(servers: int) -> float:
    queue = qlib.Queue.from_kendall(f"M/M/{servers}", arrival_rate=0.9 * servers, service_rate=1)
    return float(queue.simulate(JOBS, seed=1).waits.mean())


def our_priorities() -> float:
    rng, rate = np.random.default_rng(1), sum(CLASS_RATES)
    arrivals = np.cumsum(qlib.Exponential(rate=rate).sample(JOBS, rng))
    classes = rng.choice(3, JOBS, p=np.divide(CLASS_RATES, rate))
    path = qlib.paths.priority(arrivals, CLASS_SERVICE.sample(JOBS, rng), classes, servers=2)
    return float(path.waits.mean())


def our_network() -> float:
    network = qlib.OpenNetwork(arrival_rates=OUTSIDE, service_means=MEANS, routing=ROUTING)
    return float(network.simulate(JOBS, seed=1).waits.mean())


def in_ciw(**description: Any) -> float:
    """The mean of a job's total wait."""
    ciw.seed(1)
    simulation = ciw.Simulation(ciw.create_network(**description))
    simulation.simulate_until_max_customers(PEER_JOBS, method="Finish")
    left = simulation.nodes[-1].all_individuals
    return fmean(sum(visit.waiting_time for visit in job.data_records) for job in left)


def their_m_m_c(servers: int) -> float:
    return in_ciw(
        arrival_distributions=[ciw.dists.Exponential(0.9 * servers)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[servers],
    )


def their_priorities() -> float:
    rates = {f"class {rank}": rate for rank, rate in enumerate(CLASS_RATES)}
    return in_ciw(
        arrival_distributions={name: [ciw.dists.Exponential(r)] for name, r in rates.items()},
        service_distributions={name: [ciw.dists.Gamma(2, 0.5)] for name in rates},
        priority_classes={name: rank for rank, name in enumerate(rates)},
        number_of_servers=[2],
    )


def their_network() -> float:
    return in_ciw(
        arrival_distributions=[ciw.dists.Exponential(r) if r else None for r in OUTSIDE],
        service_distributions=[ciw.dists.Exponential(1 / mean) for mean in MEANS],
        routing=ROUTING,
        number_of_servers=[1] * 5,
    )


RACES: list[tuple[str, Callable[[], float], Callable[[], float], tuple[int, int]]] = [
    ("M/M/1, load 0.9", partial(our_m_m_c, 1), partial(their_m_m_c, 1), (300, 500)),
    ("M/M/10, load 0.9", partial(our_m_m_c, 10), partial(their_m_m_c, 10), (50, 400)),
    ("M/G/2, three priority classes", our_priorities, their_priorities, (25, 150)),
    ("Jackson network, five stations", our_network, their_network, (15, 150)),
]


def _with(setting: str, program: Callable[[], float]) -> float:
    with mock.patch.dict(os.environ, QLIB_FAST=setting):
        return program()


def ratios() -> Iterator[Ratio]:
    settings = {"plain": "0"} | ({"fast": "1"} if find_spec("numba") else {})
    for job, ours, theirs, targets in RACES:
        programs = [partial(_with, setting, ours) for setting in settings.values()]
        (peer_time, peer_wait), *own = race(theirs, *programs, rounds=3)
        for install, (time, wait), target in zip(settings, own, targets, strict=False):
            require_close(job, wait, own[0][1], 0)
            require_close(job, peer_wait, wait, 0.3)  # Ciw's short run is this noisy at load 0.9
            speed, peer_speed = JOBS / time, PEER_JOBS / peer_time
            detail = f"{speed:,.0f} against {peer_speed:,.0f} jobs a second"
            yield Ratio(f"{job}, {install}", "Ciw", speed / peer_speed, target, detail)
