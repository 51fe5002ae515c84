"""The wait of a job that arrives at a given time, from the backward equations.

Under FIFO only the jobs ahead matter. They form the same chain without arrivals, and the wait ends
when they are fewer than the servers on duty, or when the job's own patience runs out. The chain
is followed through every later change of the roster.
"""

import math
from collections.abc import Sequence

import numpy as np

from qlib._inputs import Floats
from qlib.transient import _problem
from qlib.transient._chains import Chain
from qlib.transient._problem import Shift, check_size


class Waits:
    """Waits at the sorted `times`, at which the chain's laws are `states`."""

    def __init__(self, chain: Chain, shifts: Sequence[Shift], times: Floats, states: list[Floats]):
        self.chain, self.shifts, self.times, self.states = chain, shifts, times, states
        self.on = _problem.shift_index(shifts, times).tolist()
        rows = max(len(p) for p in states)
        counts = np.minimum([shift.servers for shift in shifts], rows)
        overtime = int((np.maximum.accumulate(counts) - counts).max())
        self.shape = (rows, max(overtime + 1, *(p.shape[1] for p in states)))
        self.work = 0.0

    def _waiting(self, shift: Shift) -> Floats:
        """One for the states in which an arrival has to wait, and zero for the others."""
        check_size("states", math.prod(self.shape), _problem.MAX_STATES)
        return (np.indices(self.shape)[0] >= shift.servers).astype(float)

    def _average(self, i: int, values: Floats) -> float:
        """The mean of a value per state, over what an admitted arrival finds at times[i]."""
        found = self.states[i][: self.chain.capacity]
        if not found.any():  # certainly full: take the first arrival that will fit
            found = self.states[i][1:]
        return float(np.vdot(found, values[: len(found), : found.shape[1]]) / found.sum())

    def _before_change(self, values: Floats, index: int) -> Floats:
        """Values just before shift `index` begins, from those just after."""
        old, new = self.shifts[index - 1], self.shifts[index]
        columns = np.minimum(self.chain.column_after(self.shape, old, new), self.shape[1] - 1)
        return np.take_along_axis(values, columns, axis=1) * self._waiting(old)

    def _earlier(self, values: Floats, shift: Shift, span: float, cost: float) -> Floats:
        """Values `span` earlier within one shift, if waiting costs `cost` per unit of time."""
        waiting, moves = self._waiting(shift).ravel(), self.chain.moves(self.shape, shift)
        leaving = (sum(rates for _, rates in moves) + self.chain.patience_rate) * waiting
        clock, x = float(leaving.max()), values.ravel()
        ticks = clock * span
        if ticks < 1e-17:
            return (x + cost * span * waiting).reshape(self.shape)
        stay, gain = 1 - leaving / clock, waiting * (cost / clock)
        back = [(cells, (rates * waiting / clock)[cells:]) for cells, rates in moves]
        total, weights = np.zeros_like(x), 0.0
        for k in range(_problem.poisson_reach(ticks) + 1):
            weight = math.exp(k * math.log(ticks) - ticks - math.lgamma(k + 1))
            total += weight * x
            weights += weight
            old, x = x, stay * x + gain
            for cells, chances in back:
                x[cells:] += chances * old[:-cells]
            if k % 8 == 0:
                self.work += 8 * (len(x) + _problem.LOOP_COST)
                check_size("updates", self.work, _problem.MAX_WORK)
                if np.abs(x - old).max() <= 1e-16 * (x.max() if cost else 0.01):
                    return (total + max(1 - weights, 0) * x).reshape(self.shape)
        return (total / weights).reshape(self.shape)

    def _last_shift(self) -> Floats:
        """The mean wait from each state once the roster has stopped changing."""
        shift = self.shifts[-1]
        waiting = np.flatnonzero(self._waiting(shift)).tolist()
        moves = [(cells, rates.tolist()) for cells, rates in self.chain.moves(self.shape, shift)]
        mean = [0.0] * math.prod(self.shape)
        for state in waiting:
            leaving, onward = self.chain.patience_rate, 1.0
            for cells, rates in moves:
                if rates[state]:
                    leaving += rates[state]
                    onward += rates[state] * mean[max(state - cells, 0)]
            if not leaving:
                raise _problem.never_served()
            mean[state] = onward / leaving
        return np.reshape(mean, self.shape)

    def mean(self) -> Floats:
        last = index = len(self.shifts) - 1
        self.work = 0.0
        values, now = self._last_shift(), self.shifts[last].begin
        means = np.empty(len(self.times))
        for i in reversed(range(len(self.times))):
            while index > self.on[i]:
                shift = self.shifts[index]
                values = self._earlier(values, shift, now - shift.begin, 1.0)
                values, now, index = self._before_change(values, index), shift.begin, index - 1
            if index < last:
                values = self._earlier(values, self.shifts[index], now - self.times[i], 1.0)
                now = self.times[i]
            means[i] = self._average(i, values)
        return means

    def longer(self, limit: float) -> Floats:
        ends = _problem.shift_index(self.shifts, self.times + limit).tolist()
        chances = np.empty(len(self.times))
        self.work, key, values = 0.0, None, np.empty(0)
        for i, (t, first, last) in enumerate(zip(self.times, self.on, ends, strict=True)):
            if key != (first, last) or first != last:  # within one shift the time does not matter
                key, values, left = (first, last), self._waiting(self.shifts[last]), limit
                for index in range(last, first, -1):
                    until = min(self.shifts[index].begin - t, left)
                    values = self._earlier(values, self.shifts[index], left - until, 0.0)
                    values, left = self._before_change(values, index), until
                values = self._earlier(values, self.shifts[first], left, 0.0)
            chances[i] = self._average(i, values)
        return chances
