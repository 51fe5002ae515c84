"""The exact methods, against pyqueueing and against what one would write with NumPy and SciPy."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyqueueing
from scipy.integrate import solve_ivp

import qlib
from benchmarks.timing import Ratio, race, require_close

SERVERS, RATE = 1_000_000, 999_000.0
MEANS = np.linspace(0.5, 1.5, 20)
# Calls an hour in each quarter of a day. Three servers do 36, so the peaks are overloads.
DAY = 24 - 12 * np.cos(np.arange(96) * np.pi / 48) + 8 * np.sin(np.arange(96) * np.pi / 16)
SERVICE_RATE = 12.0


def our_many_servers() -> float:
    queue = qlib.Queue(
        arrivals=qlib.Exponential(rate=RATE), service=qlib.Exponential(rate=1), servers=SERVERS
    )
    return queue.steady().mean_wait


def their_many_servers() -> float:
    return pyqueueing.MMC(RATE, 1, SERVERS).mean_wait()


def our_closed_network() -> Any:
    network = qlib.ClosedNetwork(jobs=1000, service_means=MEANS, visits=np.ones(20))
    return network.steady().mean_in_system


def plain_mva() -> Any:
    present = np.zeros(20)
    for jobs in range(1, 1001):
        sojourns = MEANS * (1 + present)
        present = jobs / sojourns.sum() * sojourns
    return present


def our_day() -> Any:
    arrivals, service = qlib.RateProfile(DAY, step=0.25), qlib.Exponential(rate=SERVICE_RATE)
    queue = qlib.Queue(arrivals=arrivals, service=service, servers=3)
    return queue.transient(0.25 * np.arange(1, 97)).mean_in_system


def day_by_solve_ivp(tolerance: float = 1e-8) -> Any:
    states = np.arange(300)
    down = SERVICE_RATE * np.minimum(states, 3)

    def slope(t: float, p: Any, rate: float) -> Any:
        flow = rate * p[:-1] - down[1:] * p[1:]
        change = np.zeros(300)
        change[1:] = flow
        change[:-1] -= flow
        return change

    p, means = np.eye(1, 300)[0], []
    for rate in DAY:
        run = solve_ivp(slope, (0, 0.25), p, args=(rate,), rtol=tolerance, atol=tolerance / 100)
        p = run.y[:, -1]
        means.append(p @ states)
    return np.array(means)


RACES: list[tuple[str, str, Callable[[], Any], Callable[[], Any], int]] = [
    ("M/M/c, a million servers", "pyqueueing", our_many_servers, their_many_servers, 100),
    ("closed network, 20 stations, 1,000 jobs", "NumPy MVA", our_closed_network, plain_mva, 2),
    ("M(t)/M/3, 96 quarter-hours", "solve_ivp", our_day, day_by_solve_ivp, 2),
]


def ratios() -> Iterator[Ratio]:
    for job, peer, ours, theirs, target in RACES:
        (time, found), (peer_time, expected) = race(ours, theirs, rounds=9)
        if theirs is day_by_solve_ivp:  # hold qlib to 1e-8 of the truth, not of the peer's error
            expected = day_by_solve_ivp(1e-12)
        for one, other in zip(np.ravel(found), np.ravel(expected), strict=True):
            require_close(job, one, other, 1e-8)
        detail = f"{1000 * time:.3g} against {1000 * peer_time:.3g} ms"
        yield Ratio(job, peer, peer_time / time, target, detail)
