"""The build-up time of M/M/s: how long the mean number in the system takes to make its move.

With M(t) that mean and m its limit, the build-up time is the area between them over the distance
to be covered: T = integral of (m - M(t)) dt / (m - M(0)). Below the two public functions, the
unit of time is the mean service time, so the arrival rate equals the offered load.
"""

import math
from typing import NamedTuple

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.errors import UnstableError

MAX_SERVERS = 1_000_000
"""The most servers short of infinitely many: each costs a step."""

MAX_START = 10**15
"""The largest start that a float still counts exactly."""


def build_up_time(
    arrival_rate: float, service_rate: float, servers: float = 1, *, start: int = 0
) -> float:
    """The build-up time of a stable M/M/s queue that starts with `start` jobs in the system.

    It can be negative when the start lies just above the equilibrium mean, because the mean then
    crosses its limit. It does not exist when the start equals that mean.
    """
    offered, servers = _cleaned(arrival_rate, service_rate, servers)
    start = _inputs.whole("start", start, most=MAX_START)
    if offered == 0 and start == 0:
        return _in_time_units(1, service_rate)  # the limit as arrivals become rare
    if servers == math.inf:
        _distance(offered, start)
        return _in_time_units(1, service_rate)
    s = int(servers)
    longer, mean = _equilibrium(offered, s)
    extra = extra_areas(offered, s, mean)
    # From s jobs on, each further job adds `slope` more than the last, and P(N > n) is geometric.
    slope, odds = 1 / (s - offered), offered / (s - offered)
    from_empty = extra @ longer + longer[-1] * odds * (extra[-1] + slope * (1 + odds))
    queued = max(start - s, 0)
    added = extra[:start].sum() + queued * (extra[-1] + slope * (queued + 1) / 2)
    return _in_time_units(float(from_empty - added) / _distance(mean, start), service_rate)


def sorimachi(arrival_rate: float, service_rate: float, servers: float = 1) -> float:
    """The build-up time of a stable M/M/s queue from empty, by Sorimachi's formula (30)."""
    a, servers = _cleaned(arrival_rate, service_rate, servers)
    if a == 0 or servers == math.inf:
        return _in_time_units(1, service_rate)
    s = int(servers)
    longer, m1 = _equilibrium(a, s)
    m2 = (m1 * (s + a) * (s + 1 - a) - 2 * a**2) / (s - a) - s * a
    # terms[k] is her A(k) / a plus a multiple of P_k, which the sum below cancels exactly. With
    # A(0) = 0, as she has it, that multiple is near exp(a) and leaves no digits for large a.
    terms = np.zeros(s + 1)
    for k in range(int(a), s):
        terms[k + 1] = (a * terms[k] - longer[k]) / (k + 1)
    for k in reversed(range(int(a))):
        terms[k] = ((k + 1) * terms[k + 1] + longer[k]) / a
    jobs = np.arange(s + 1)
    total = float(terms @ ((s - jobs) * (jobs - m1 + a / (s - a))))
    bracket = -2 * m1**2 + m1 * (s + a) / (s - a) + m2 - 2 * total
    return _in_time_units(bracket / (2 * m1 * (s - a)), service_rate)


def extra_areas(offered: float, servers: int, mean: float) -> Floats:
    """Entry n < servers: the area that starting with n + 1 jobs, not n, adds under M(t).

    A first step from n jobs gives offered d[n] - n d[n-1] = mean - n. It is solved upwards below
    the mean and downwards above it, so that only positive terms are ever added.
    """
    d = np.zeros(servers)
    turn = min(int(mean), servers - 1)
    for n in range(turn):
        d[n] = (n * d[n - 1] + mean - n) / offered
    d[-1] = (servers - mean + offered / (servers - offered)) / (servers - offered)
    for n in reversed(range(turn, servers - 1)):
        d[n] = (offered * d[n + 1] + n + 1 - mean) / (n + 1)
    return d


class _Equilibrium(NamedTuple):
    longer: Floats  # P(N > n) for n below the number of servers
    mean: float


def _equilibrium(offered: float, servers: int) -> _Equilibrium:
    mode = int(offered)
    below = np.cumprod(np.arange(mode, 0, -1) / offered)[::-1]
    above = np.cumprod(offered / np.arange(mode + 1, servers + 1))
    weights = np.concatenate([below, [1.0], above])
    weights[-1] *= servers / (servers - offered)  # all states with every server busy
    longer = np.cumsum(weights[:0:-1])[::-1] / weights.sum()
    return _Equilibrium(longer, offered + float(longer[-1]) * offered / (servers - offered))


def _distance(mean: float, start: int) -> float:
    if math.isclose(mean, start, rel_tol=1e-9):
        raise ValueError(
            f"start equals the equilibrium mean of {mean:g} jobs, so the mean has no distance to "
            "cover and the build-up time does not exist: choose another start"
        )
    return mean - start


def _in_time_units(services: float, service_rate: float) -> float:
    return _inputs.real("the build-up time at this service_rate", services / float(service_rate))


def _cleaned(arrival_rate: float, service_rate: float, servers: float) -> tuple[float, float]:
    """The offered load and the number of servers."""
    arrival_rate = _inputs.non_negative("arrival_rate", arrival_rate)
    service_rate = _inputs.positive("service_rate", service_rate)
    offered = _inputs.real("arrival_rate / service_rate", arrival_rate / service_rate)
    if not (isinstance(servers, float) and servers == math.inf):
        servers = _inputs.whole("servers", servers, least=1, most=MAX_SERVERS)
    if offered >= servers:
        raise UnstableError(
            f"the load is {offered / servers:g}, so there is no equilibrium to build up to: lower "
            f"arrival_rate below {servers * service_rate:g}, serve faster or add servers"
        )
    return (offered if offered > 1e-300 else 0.0), servers
