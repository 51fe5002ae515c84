"""Simulation of an N-policy: the server switches off when empty, and on once N jobs wait."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution, as_distribution
from qlib.measures import Estimate
from qlib.paths.estimates import mean_estimate
from qlib.paths.interrupted import MAX_EVENTS, draw_times
from qlib.paths.recursions import run
from qlib.paths.sample_path import SamplePath
from qlib.tables import ShownAsTable, Table


def threshold_starts(arrivals: Any, services: Any, threshold: int, starts: Any, first: Any) -> None:
    """A job that finds the system empty is `first`, and starts when the N-th job has come."""
    free = -math.inf
    for k in range(len(starts)):
        if arrivals[k] >= free:
            first[k] = True
            free = arrivals[k + threshold - 1]
        starts[k] = free
        free += services[k]


@dataclass(frozen=True, repr=False, eq=False)
class SwitchingPath(ShownAsTable):
    """A run under an N-policy: the `path` of the jobs, and when the server went on and off."""

    path: SamplePath
    switch_ons: Floats
    switch_offs: Floats
    _first: np.ndarray
    _rate: float

    def average_cost(self, *, holding_cost: float = 1.0, switching_cost: float = 0.0) -> Estimate:
        """The long-run cost per unit of time, with its 95% interval."""
        holding = _inputs.non_negative("holding_cost", holding_cost)
        switching = _inputs.non_negative("switching_cost", switching_cost)
        # Bill each job for its stay, and the first job of a cycle for the switch.
        with np.errstate(over="ignore", invalid="ignore"):
            bills = (holding * self.path.sojourns + switching * self._first) * self._rate
        found = mean_estimate(_inputs.vector("the cost of a job times the arrival rate", bills))
        return Estimate(found.value, max(found.low, 0.0), found.high)

    def table(self) -> Table:
        rows = zip(range(1, 11), self.switch_ons, self.switch_offs, strict=False)
        title = f"Run of {len(self.path.arrivals):,} jobs in {len(self.switch_ons):,} cycles"
        return Table(["cycle", "on", "off"], rows, title)


def simulate_n_policy(
    arrivals: Distribution, service: Distribution, threshold: int, *, jobs: int, seed: Seed = None
) -> SwitchingPath:
    """A FIFO server under an N-policy, with any laws. The system starts empty, the server off.

    The path holds the first `jobs` jobs. Later ones still come, to switch the server on for them.
    """
    jobs = _inputs.whole("jobs", jobs, least=1, most=MAX_EVENTS // 2)
    threshold = _inputs.whole("threshold", threshold, least=1, most=MAX_EVENTS // 2)
    timing, working = map(np.random.default_rng, _inputs.generator(seed).integers(2**63, size=2))
    # Separate streams keep the jobs the same for every threshold.
    times = np.cumsum(draw_times("arrivals", arrivals, jobs + threshold - 1, timing))
    work = draw_times("service", service, jobs, working)
    starts, first = np.empty(jobs), np.zeros(jobs, bool)
    run(threshold_starts, jobs, times, work, threshold, starts, first)
    departures = starts + work
    return SwitchingPath(
        path=SamplePath(times[:jobs], starts, departures, servers=1),
        switch_ons=starts[first],
        switch_offs=departures[np.roll(first, -1)],
        _first=first,
        _rate=as_distribution("arrivals", arrivals).rate,
    )
