"""Kivestu's model 1: many simulated runs, averaged at each time."""

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution
from qlib.transient import _problem
from qlib.transient._problem import Arrivals, Demand, Start, check_size
from qlib.transient.result import Transient, count_measures


def _arrival_times(demand: Demand, horizon: float, runs: int, rng: np.random.Generator) -> Floats:
    """Sorted arrival times, a column for each run, filled up with infinity."""
    expected = float(demand.cumulative(np.array([horizon]))[0])
    check_size("jobs", runs * (1.1 * expected + 10), _problem.MAX_CELLS / 5)
    begin, end, first, last = np.reshape(list(demand.pieces(horizon)), (-1, 4)).T
    counts = rng.poisson(expected, runs)
    come = np.arange(counts.max())[:, None] < counts
    times = np.full(come.shape, np.inf)
    if come.any():
        weights = (end - begin) * (first + last)
        piece = rng.choice(len(weights), counts.sum(), p=weights / weights.sum())
        # A straight density is a mixture of a falling and a rising triangle.
        share = np.sqrt(rng.random(len(piece)))
        falling = rng.random(len(piece)) * (first + last)[piece] < first[piece]
        times[come] = begin[piece] + (end - begin)[piece] * np.where(falling, 1 - share, share)
    return np.sort(times, axis=0)


def simulation(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: int = 1,
    start: Start = 0,
    runs: int = 1000,
    seed: Seed = None,
) -> Transient:
    """M(t)/G/c by independent runs. `wait_margin` of the result tells how good `mean_wait` is.

    In each run the wait at time t is that of an extra job arriving just then.
    """
    from scipy.special import stdtrit

    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    moments, servers = _problem.clean_times(times), _problem.clean_servers(servers)
    runs, rng = _inputs.whole("runs", runs, least=2), _inputs.generator(seed)
    first = _problem.start_pmf(start)
    check_size("numbers", runs * (len(moments) + servers + len(first)), _problem.MAX_CELLS / 5)
    present = np.arange(len(first) - 1)[:, None] < rng.choice(len(first), runs, p=first)
    later = _arrival_times(demand, moments.max(), runs, rng)
    come = np.sort(np.vstack([np.where(present, 0, np.inf), later]), axis=0)
    check_size("updates", len(come) * (runs * servers + 5 * _problem.LOOP_COST), _problem.MAX_WORK)

    # All runs move together, job by job; earliest[j] is when a server is free after j jobs.
    leave = law.sample(come.size, rng).reshape(come.shape)
    free, earliest, run = (
        np.zeros((runs, servers)),
        np.zeros((len(come) + 1, runs)),
        np.arange(runs),
    )
    for j in range(len(come)):
        server = free.argmin(axis=1)
        leave[j] += np.maximum(come[j], earliest[j])
        free[run, server] = leave[j]
        earliest[j + 1] = free.min(axis=1)

    def up_to(events: Floats) -> Floats:
        return np.array([column.searchsorted(moments, side="right") for column in events.T]).T

    arrived = up_to(come).astype(int)
    jobs = arrived - up_to(np.sort(leave, axis=0)).astype(int)
    waits = np.maximum(earliest[arrived, run] - moments[:, None], 0)
    check_size("probabilities", len(moments) * (jobs.max() + 1), _problem.MAX_CELLS)
    measures = count_measures(_problem.stacked([np.bincount(n) / runs for n in jobs]), servers)
    measures["mean_wait"] = waits.mean(axis=1)
    factor = stdtrit(runs - 1, 0.975) / np.sqrt(runs)
    measures["wait_margin"] = lambda: factor * waits.std(axis=1, ddof=1)
    method = f"simulation, {runs} runs"
    return Transient(moments, method, False, measures, lambda limit: (waits > limit).mean(axis=1))
