"""M(t)/D/c, one service time at a time.

Whoever is in service now has left one service time later, and nobody else has. That gives the
exact law of the number of jobs, without assuming that the servers work in step.
"""

import math
from collections.abc import Sequence

import numpy as np

from qlib._inputs import Floats
from qlib.transient import _problem
from qlib.transient._problem import Demand, Shift, check_size
from qlib.transient.result import Transient, count_measures

_DIGITS = 11
"""Times that agree to this many decimals of a service time count as the same."""


def next_slot(p: Floats, servers: int, arrivals: Floats) -> Floats:
    """The law of the number of jobs one service time later; `arrivals` is the law of new ones."""
    waiting = np.concatenate([[p[: servers + 1].sum()], p[servers + 1 :]])
    return np.convolve(waiting, arrivals)


class _Clock:
    """The integral of a pace that changes with the shifts, and its inverse."""

    def __init__(self, shifts: Sequence[Shift], paces: Sequence[float]):
        self.begins, self.paces = np.array([shift.begin for shift in shifts]), np.array(paces)
        self.marks = np.concatenate([[0], np.cumsum(np.diff(self.begins) * self.paces[:-1])])

    def at(self, t: Floats) -> Floats:
        i = np.searchsorted(self.begins, t, side="right") - 1
        return self.marks[i] + (t - self.begins[i]) * self.paces[i]

    def when(self, reading: Floats) -> Floats:
        i = np.maximum(np.searchsorted(self.marks, reading) - 1, 0)
        ahead = np.maximum(reading - self.marks[i], 0)
        return self.begins[i] + np.where(ahead > 0, ahead / self.paces[i], 0)


class _Slots:
    """Time is counted in service times, by a clock that runs at the servers' speed."""

    def __init__(self, demand: Demand, duration: float, shifts: Sequence[Shift], start: Floats):
        self.demand, self.shifts, self.start = demand, shifts, start
        self.clock = _Clock(shifts, [shift.speed / duration for shift in shifts])
        self.counts = np.array([int(min(shift.servers, 1e15)) for shift in shifts])

    def ahead(self, readings: Floats, times: Floats) -> Floats:
        """The law of the number of jobs that came by times[i] and remain at readings[i].

        The clock at times[i] must lie within one service time before readings[i].
        """
        check_size("updates", readings.max() * 5 * _problem.LOOP_COST, _problem.MAX_WORK)
        slots = np.floor(readings + 10.0**-_DIGITS).astype(int)
        phases = np.maximum(readings - slots, 0)
        _, groups = np.unique(phases.round(_DIGITS), return_inverse=True)
        members = np.split(np.argsort(groups), np.cumsum(np.bincount(groups))[:-1])
        passes = sum(int(slots[group].max()) + 1 for group in members)
        check_size("updates", passes * 5 * _problem.LOOP_COST, _problem.MAX_WORK)
        arrived = self.demand.cumulative(times)
        laws, work = [self.start] * len(times), 0.0
        for group in members:
            group = group[np.argsort(slots[group])]
            epochs = self.clock.when(phases[group[0]] + np.arange(slots[group[-1]]))
            totals = np.concatenate([[0], self.demand.cumulative(epochs)])
            # Nobody leaves before the first epoch; after it, whoever was in service at the last.
            leaving = [0, *self.counts[_problem.shift_index(self.shifts, epochs)].tolist()]
            means, p, done = np.maximum(np.diff(totals), 0).tolist(), self.start, 0
            mean, new = 0.0, np.ones(1)
            for i in group:
                for slot in range(done, slots[i]):
                    if abs(means[slot] - mean) > 1e-15 * totals[slot + 1]:
                        mean, new = means[slot], _arrivals(means[slot])
                    cost = len(p) * len(new) / 8
                    work += cost
                    check_size("updates", work + cost * (len(means) - slot), _problem.MAX_WORK)
                    p = _problem.trimmed(next_slot(p, leaving[slot], new))
                done = slots[i]
                last = _arrivals(max(arrived[i] - totals[done], 0))
                check_size("updates", len(p) * len(last), _problem.MAX_WORK)
                law = _problem.trimmed(next_slot(p, leaving[done], last))
                check_size("probabilities", len(times) * len(law), _problem.MAX_CELLS)
                laws[i] = law / law.sum()
        return _problem.stacked(laws)

    def longer(self, times: Floats, limit: float) -> Floats:
        """The exact chance of a wait above `limit`, for a fixed number of servers.

        Find how many jobs are still ahead after the odd part of the limit. Each whole service time
        after that removes one job for each server.
        """
        now = self.clock.at(times)
        span = self.clock.at(times + limit) - now
        whole = np.floor(span + 10.0**-_DIGITS)
        pmf = self.ahead(now + np.clip(span - whole, 0, 1), times)
        needed = (whole[:, None] + 1) * float(self.counts[0])
        return (pmf * (np.arange(pmf.shape[1]) >= needed)).sum(axis=1)


def _arrivals(mean: float) -> Floats:
    check_size("states", mean, _problem.MAX_STATES)
    pmf = _problem.poisson_pmf(mean, _problem.poisson_reach(mean) + 1)
    return pmf / pmf.sum()


def slot_recursion(
    demand: Demand, duration: float, shifts: Sequence[Shift], times: Floats, start: Floats
) -> Transient:
    """M(t)/D/c at `times`. The jobs in service at time 0 have only just begun."""
    slots = _Slots(demand, duration, shifts, start)
    with np.errstate(all="ignore"):
        pmf = slots.ahead(slots.clock.at(times), times)
    servers = slots.counts[_problem.shift_index(shifts, times)].astype(float)

    def koopman_wait() -> Floats:
        """Koopman lets the first departure come after half the usual gap between departures."""
        output = _Clock(shifts, (slots.counts * slots.clock.paces).tolist())
        if not output.paces[-1]:
            raise _problem.never_served()
        turns = np.arange(pmf.shape[1]) - servers[:, None] + 0.5
        waits = output.when(output.at(times)[:, None] + turns) - times[:, None]
        return (pmf * np.where(turns > 0, waits, 0)).sum(axis=1)

    measures = count_measures(pmf, servers)
    if shifts[0].servers == math.inf:
        measures["mean_wait"] = np.zeros(len(times))
        return Transient(times, "M/D/inf recursion", True, measures, lambda _: 0 * times)
    measures["mean_wait"] = koopman_wait
    if len(set(slots.counts.tolist())) > 1:
        method = "M/D/c recursion, with roster changes put off to the next service time"
        return Transient(times, method, False, measures)
    method = "M/D/c recursion, exact but for Koopman's mean wait"
    return Transient(times, method, False, measures, lambda limit: slots.longer(times, limit))
