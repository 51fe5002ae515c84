"""The number in the system as a step function, and what arrivals and departures see of it."""

import numpy as np

from qlib._inputs import Floats, Ints
from qlib.paths._clock import LATE, count_until, ordered
from qlib.paths._record import Record


def step_function(ups: Floats, downs: Floats, start: float, end: float) -> tuple[Floats, Ints]:
    """A count that rises at `ups` and falls at `downs`, both sorted, over a window.

    It equals `levels[i]` from `times[i]` on. The first time is `start` and the last is `end`.
    """
    times = np.sort(np.concatenate([ups, downs]), kind="stable")
    times = times[count_until(times, start) : count_until(times, end, left=True)]
    times = np.concatenate([[start], times[:1], _new_instants(times), [end]])
    levels = count_until(ups, times) - count_until(downs, times)
    keep = np.concatenate([[True], levels[1:-1] != levels[:-2], [True]])
    return times[keep], levels[keep]


def _new_instants(times: Floats) -> Floats:
    return times[1:][times[1:] > times[:-1] * LATE]


class Crossings:
    """Every arrival and departure in time order, with the number of other jobs present.

    At one instant, departures go first and then the arrivals enter one by one. A job that stays
    no time at all leaves straight after its own arrival.
    """

    def __init__(self, record: Record):
        order = np.argsort(record.arrivals, kind="stable")
        self.arrivals, left = record.arrivals[order], record._left[order]
        self.admitted = ~record.blocked[order]
        stays = left > self.arrivals * LATE
        ins, outs = self.arrivals[stays], ordered(left[stays])
        self.found: Ints = np.cumsum(stays) - stays - count_until(outs, self.arrivals)

        behind = count_until(ins, outs, left=True) - np.arange(1, len(outs) + 1)
        passing = self.admitted & ~stays
        departures = np.concatenate([outs, self.arrivals[passing]])
        order = np.argsort(departures, kind="stable")
        self.departures: Floats = departures[order]
        self.left_behind: Ints = np.maximum(np.concatenate([behind, self.found[passing]]), 0)[order]


def between(sorted_times: Floats, start: float, end: float) -> slice:
    """The times in a window that includes both its ends."""
    return slice(count_until(sorted_times, start, left=True), count_until(sorted_times, end))


def shares(counts: Floats | Ints, what: str) -> Floats:
    if not counts.sum():
        raise ValueError(f"the window holds no {what}, so there are no fractions")
    return counts / counts.sum()


def rates(counts: Ints, time: Floats) -> Floats:
    """Events per unit of time in each state; 0 for a state in which no time was spent."""
    counts = np.pad(counts, (0, len(time)))[: len(time)]
    with np.errstate(over="ignore"):
        found: Floats = np.divide(counts, time, out=np.zeros(len(time)), where=time > 0)
    if np.isinf(found).any():
        raise ValueError("a rate is too large to compute with: choose another unit of time")
    return found


def busy_periods(record: Record) -> Floats:
    order = np.argsort(record.arrivals, kind="stable")
    order = order[record._left[order] > record.arrivals[order] * LATE]
    if not len(order):
        return np.empty((0, 2))
    arrivals, empty_at = record.arrivals[order], np.maximum.accumulate(record._left[order])
    ends = empty_at[:-1] <= arrivals[1:] * LATE
    periods = np.column_stack([arrivals[np.append(True, ends)], empty_at[np.append(ends, True)]])
    return periods[periods[:, 1] <= record._seen_until]
