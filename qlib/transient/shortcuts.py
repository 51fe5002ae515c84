"""Three models that follow a mean alone: the fluid, equilibrium by interval, and Gupta's."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from qlib.distributions import Distribution
from qlib.transient import _problem
from qlib.transient._problem import Arrivals, Demand, Start, check_size
from qlib.transient.result import Transient

NEAR_SATURATION = 0.9
"""From this load on, equilibrium analysis hands an interval's wait to an overloaded successor."""
GUPTA_STEP = 0.02
"""The step of Gupta's equation, in mean gaps between the departures of a busy system."""


def fluid(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: int = 1,
    start: Start = 0,
) -> Transient:
    """Kivestu's model 2: jobs flow in and out at their mean rates, so only overload queues."""
    demand, moments = Demand(arrivals), _problem.clean_times(times)
    servers = _problem.clean_servers(servers)
    most = servers * _problem.clean_law("service", service).rate
    turns = _problem.first_turns(start, servers)

    # The backlog is the net inflow less its lowest value so far. That lies at the edge of a piece,
    # or where a rising arrival rate passes the service capacity.
    marks = [0.0]
    for begin, end, first, last in demand.pieces(moments.max()):
        marks.append(end)
        if first < most < last:
            marks.append(begin + (end - begin) * (most - first) / (last - first))
    grid = np.union1d(marks, moments)
    net = turns @ np.arange(len(turns)) + demand.cumulative(grid) - most * grid
    backlog = (net - np.minimum(np.minimum.accumulate(net), 0))[grid.searchsorted(moments)]
    measures = {"mean_in_queue": backlog, "mean_wait": backlog / most}
    return Transient(moments, "fluid approximation", False, measures)


def equilibrium(
    arrivals: Arrivals, service: Distribution, times: ArrayLike, *, servers: int = 1
) -> Transient:
    """Kivestu's model 3: each interval has the steady-state wait of its own arrival rate.

    An overloaded interval has no steady state, and the thesis patches that. After a nearly
    saturated interval the wait grows like a fluid from where that one ended. Otherwise it grows
    from zero like a diffusion at load 1, or like a fluid if that is faster. An interval includes
    its end, and an interpolated profile is taken at its listed rates.
    """
    from qlib.profiles import RateProfile
    from qlib.steady import erlang_c
    from qlib.steady.deterministic import m_d_c

    if isinstance(arrivals, RateProfile):
        arrivals = RateProfile(arrivals.rates, arrivals.step)
    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    moments, servers = _problem.clean_times(times), _problem.clean_servers(servers)
    scv = _problem.in_scale("the SCV of service", law.scv)

    @cache
    def steady_wait(rate: float) -> float:
        """Exact for one server, and for exponential or constant service; else in between."""
        offered = rate * law.mean
        random = erlang_c(servers, offered) * law.mean / (servers - offered)
        fixed = random / 2 if servers == 1 else m_d_c(rate, law.mean, servers).mean_wait
        return scv * random + (1 - scv) * fixed if scv <= 1 else (1 + scv) / 2 * random

    waits, load, ended = np.zeros(len(moments)), 0.0, 0.0
    # Time 0 belongs to the first interval.
    for piece, inside, since in _problem.held_rates(demand, np.maximum(moments, 1e-300)):
        before, load = load, piece.rate * law.mean / servers
        since = np.append(since, piece.end - piece.begin)
        if load < 1 - 1e-12:
            values = np.full(len(since), steady_wait(piece.rate))
        elif before >= NEAR_SATURATION:
            values = ended + (load - 1) * since
        else:
            spread = load * (1 + scv) * law.mean / servers
            values = np.maximum(np.sqrt(2 * spread * since / math.pi), (load - 1) * since)
        waits[inside], ended = values[:-1], values[-1]
    return Transient(moments, "equilibrium in each interval", False, {"mean_wait": waits})


def gupta(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: int = 1,
    start: Start = 0,
    fast_drain: bool = True,
) -> Transient:
    """Kivestu's model 7: one differential equation for the mean number waiting, q.

    Let x be the load at which one server's steady queue is q. The servers are taken to be busy
    with chance p x + (1 - p) min(load, 1), where p = 1 - x / 2. With `fast_drain`, p is 0.9 while
    a long queue (x >= 0.85) shrinks. Several servers count as one fast one.
    """
    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    moments, servers = _problem.clean_times(times), _problem.clean_servers(servers)
    most, shape = servers * law.rate, (1 + _problem.in_scale("the SCV of service", law.scv)) / 2
    steps = moments.max() * most / GUPTA_STEP
    check_size("steps", steps, _problem.MAX_WORK / _problem.LOOP_COST)
    grid = np.linspace(0, moments.max(), int(steps) + 2)
    h = most * grid[1]
    turns = _problem.first_turns(start, servers)

    def busy(q: float) -> float:
        """The x for which q = shape x^2 / (1 - x)."""
        return 2 * math.sqrt(q) / (math.sqrt(q) + math.sqrt(q + 4 * shape))

    q = float(turns[1:] @ np.arange(len(turns) - 1))
    x, queue = busy(q), [q]
    for come in np.maximum(np.diff(demand.cumulative(grid)), 0).tolist():
        p = 0.9 if fast_drain and x >= 0.85 and come < h * x else 1 - x / 2
        # An implicit step, q = left - h p x, because x is infinitely steep at q = 0.
        left, g = q + come - (1 - p) * min(come, h), h * p
        x = 2 * left / (left + g + math.sqrt((left - g) ** 2 + 4 * shape * left)) if left else 0.0
        q = max(left - g * x, 0.0)
        queue.append(q)
    waiting = np.interp(moments, grid, queue)
    # As in the Pollaczek-Khinchine formula: the jobs that wait, and the rest of the one in service.
    waits = (waiting + shape * np.array([busy(q) for q in waiting.tolist()])) / most
    measures = {"mean_in_queue": waiting, "mean_wait": waits}
    return Transient(moments, "Gupta's equation", False, measures)
