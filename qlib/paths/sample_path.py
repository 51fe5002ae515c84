"""SamplePath: one history of a queue, and everything that can be read from it."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Ints, like_input
from qlib.paths import _levels, _work, estimates, windows
from qlib.paths._clock import LATE, count_until, ordered
from qlib.paths._levels import between
from qlib.paths._record import Record
from qlib.tables import ShownAsTable, Table, format_value


class LittleAreas(NamedTuple):
    """One area, summed in two ways."""

    by_time: float
    by_job: float


class SamplePath(Record, ShownAsTable):
    """When each job arrived, started and left, whether simulated or observed.

    `arrivals`, `starts`, `departures`, `waits`, `sojourns` and `services` are read-only arrays in
    input order, with NaN for what has not happened. Each job is one of `served`, `blocked`,
    `abandoned` and `unfinished`, which are arrays of True and False.

    To build a path from observations, pass such arrays. The departure of an abandoned job is
    the moment that it gave up. `servers` is a number or a roster, or None if it is unknown.

    Functions of time take one t or an array. They include what happens at t itself; with
    `left=True` they give the value just before.
    """

    @cached_property
    def _ins(self) -> Floats:
        return self._of_admitted(self.arrivals)

    @cached_property
    def _moves(self) -> Floats:
        return self._of_admitted(self._dequeued)

    @cached_property
    def _outs(self) -> Floats:
        return self._of_admitted(self._left)

    @cached_property
    def _crossings(self) -> _levels.Crossings:
        return _levels.Crossings(self)

    def _of_admitted(self, times: Floats) -> Floats:
        return ordered(times[~self.blocked] if self.blocked.any() else times)

    def _count(self, times: Floats, t: ArrayLike, left: bool) -> Any:
        return like_input(count_until(times, self._times(t), left))

    def arrived(self, t: ArrayLike, *, left: bool = False, admitted: bool = False) -> Any:
        """A(t): the arrivals up to time t. With `admitted`, blocked jobs do not count."""
        return self._count(self._ins if admitted else ordered(self.arrivals), t, left)

    def departed(self, t: ArrayLike, *, left: bool = False) -> Any:
        """D(t): the jobs that have left by time t, served or having given up."""
        return self._count(self._outs, t, left)

    def in_system(self, t: ArrayLike, *, left: bool = False) -> Any:
        """L(t): the jobs waiting or in service."""
        return self._count(self._ins, t, left) - self._count(self._outs, t, left)

    def in_queue(self, t: ArrayLike, *, left: bool = False) -> Any:
        """L_Q(t): the jobs waiting."""
        return self._count(self._ins, t, left) - self._count(self._moves, t, left)

    def in_service(self, t: ArrayLike, *, left: bool = False) -> Any:
        """L_S(t): the busy servers."""
        return self._count(self._moves, t, left) - self._count(self._outs, t, left)

    def steps(self, start: float | None = None, end: float | None = None) -> tuple[Floats, Ints]:
        """L(t) as `times, levels`, to plot with `step(times, levels, where="post")`."""
        return _levels.step_function(self._ins, self._outs, *self._window(start, end))

    def virtual_wait(self, t: ArrayLike, *, left: bool = False) -> Any:
        """V(t): the wait of an extra job that arrives at t, if jobs are served in FIFO order."""
        return like_input(_work.virtual_wait(self, self._times(t), left))

    def workload(self, t: ArrayLike, *, left: bool = False) -> Any:
        """The service still to be given to the jobs present. With one server this is V(t)."""
        return like_input(_work.work_left(self, self.arrivals, self._times(t), left))

    def remaining_service(self, t: ArrayLike, *, left: bool = False) -> Any:
        """The remaining service time of the job in service, summed over the servers."""
        return like_input(_work.work_left(self, self._dequeued, self._times(t), left))

    def busy_periods(self) -> Floats:
        """A row `begin, end` for each completed stretch during which the system is not empty."""
        return _levels.busy_periods(self)

    def departure_gaps(self) -> Floats:
        """The times between successive service completions."""
        return np.diff(ordered(self._left[self.served]))

    def arrivals_finding(self, n: int, t: ArrayLike | None = None) -> Any:
        """A(n, t): the admitted arrivals up to time t that found n jobs, and so crossed level n."""
        seen = self._crossings
        chosen = seen.admitted & (seen.found == _inputs.whole("n", n))
        return self._count(seen.arrivals[chosen], self.horizon if t is None else t, False)

    def departures_leaving(self, n: int, t: ArrayLike | None = None) -> Any:
        """D(n, t): the departures up to time t that left n jobs behind."""
        seen = self._crossings
        chosen = seen.left_behind == _inputs.whole("n", n)
        return self._count(seen.departures[chosen], self.horizon if t is None else t, False)

    def time_with(self, n: int, t: ArrayLike | None = None) -> Any:
        """Y(n, t): the time up to t during which the system held exactly n jobs."""
        until = self._times(self.horizon if t is None else t)
        times, levels = _levels.step_function(self._ins, self._outs, 0.0, until.max(initial=0))
        spent = np.cumsum(np.diff(times) * (levels[:-1] == _inputs.whole("n", n)))
        return like_input(np.interp(until, times, np.append(0.0, spent)))

    def _time_by_state(self, start: float | None, end: float | None) -> Floats:
        times, levels = self.steps(start, end)
        return np.bincount(levels[:-1], np.diff(times)).astype(float)

    def _found(
        self, start: float | None, end: float | None, admitted: bool, per_batch: bool = False
    ) -> Ints:
        seen = self._crossings
        window = between(seen.arrivals, *self._window(start, end))
        times = seen.arrivals[window]
        chosen = seen.admitted[window] | (not admitted)
        if per_batch:
            chosen[1:] &= times[1:] > times[:-1] * LATE
        return np.bincount(seen.found[window][chosen])

    def _left_behind(self, start: float | None, end: float | None) -> Ints:
        seen = self._crossings
        return np.bincount(seen.left_behind[between(seen.departures, *self._window(start, end))])

    def time_fractions(self, start: float | None = None, end: float | None = None) -> Floats:
        """p(n) for n = 0, 1, ...: the share of the time with n jobs in the system."""
        return _levels.shares(self._time_by_state(start, end), "time")

    def arrival_fractions(
        self,
        start: float | None = None,
        end: float | None = None,
        *,
        admitted: bool = False,
        per_batch: bool = False,
    ) -> Floats:
        """pi(n): the share of arrivals that find n jobs; of those let in, if `admitted`.

        Jobs that arrive together enter one by one and each finds those before it. With
        `per_batch`, only the first of them counts.
        """
        return _levels.shares(self._found(start, end, admitted, per_batch), "arrivals")

    def departure_fractions(self, start: float | None = None, end: float | None = None) -> Floats:
        """delta(n): the share of departures that leave n jobs behind."""
        return _levels.shares(self._left_behind(start, end), "departures")

    def arrival_rates(self, start: float | None = None, end: float | None = None) -> Floats:
        """lambda(n) = A(n, t) / Y(n, t): admitted arrivals per unit of time with n jobs."""
        return _levels.rates(self._found(start, end, True), self._time_by_state(start, end))

    def departure_rates(self, start: float | None = None, end: float | None = None) -> Floats:
        """mu(n) = D(n - 1, t) / Y(n, t): departures per unit of time with n jobs."""
        departures = np.append(0, self._left_behind(start, end))
        return _levels.rates(departures, self._time_by_state(start, end))

    def little_areas(self, start: float | None = None, end: float | None = None) -> LittleAreas:
        """The area under L(t), and the sum of the times that jobs spent in the window."""
        times, levels = self.steps(start, end)
        by_job = windows.time_per_cell(self.arrivals, self._left, times[[0, -1]])
        return LittleAreas(float((levels[:-1] * np.diff(times)).sum()), float(by_job[0]))

    def measures(self, start: float | None = None, end: float | None = None) -> windows.Measures:
        """What happened in a window, by default the whole path.

        Time averages count every job while it is present. Waits, sojourns and shares are those
        of the jobs that arrive in the window, as far as they are known by the horizon.
        """
        return windows.measure(self, *self._window(start, end))

    def estimate(self) -> estimates.Estimates:
        """The long-run measures, each with a 95% interval, after removing the warm-up.

        Gives an `EstimateWarning` if the run is too short or the queue keeps growing.
        """
        return estimates.estimate(self)

    def table(self, rows: int = 10) -> Table:
        """The first jobs, a row each, numbered from 1."""
        n = len(self.arrivals)
        shown = min(n, _inputs.whole("rows", rows))
        header = ["job", "arrival", "start", "departure", "wait", "sojourn"]
        times = self.arrivals, self.starts, self.departures, self.waits, self.sojourns
        body: list[list[Any]] = [
            [k + 1, *(None if np.isnan(column[k]) else column[k] for column in times)]
            for k in range(shown)
        ]
        if not self.served[:shown].all():
            header.append("outcome")
            for k, row in enumerate(body):
                fates = ("served", "blocked", "abandoned", "unfinished")
                row.append(next(fate for fate in fates if getattr(self, fate)[k]))
        title = f"Sample path of {n:,} job{'s' * (n != 1)} up to time {format_value(self.horizon)}"
        return Table(header, body, title + (f" (the first {shown})" if shown < n else ""))
