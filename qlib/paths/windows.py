"""The performance measures of a stretch of a sample path."""

import math
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np

from qlib._inputs import Floats
from qlib.errors import UnavailableError
from qlib.measures import measure_table
from qlib.paths._clock import BLOCK, EARLY, LATE, Flags
from qlib.paths._record import Record
from qlib.tables import ShownAsTable, Table, format_value

Value = TypeVar("Value")

_WHY_NOT = {
    "mean_wait": "no job that arrived in the window has finished waiting",
    "mean_sojourn": "no job that arrived in the window has left",
    "utilization": "the number of servers is unknown, or none is on duty in the window",
}


@dataclass(frozen=True, repr=False)
class WindowResult(ShownAsTable, Generic[Value]):
    """The measures from `start` to `end`, when `jobs` arrived; `values` has them by name."""

    start: float
    end: float
    jobs: int
    values: dict[str, Value]

    def _get(self, name: str) -> Value:
        if name not in self.values:
            why = _WHY_NOT.get(name, "the window has no length")
            raise UnavailableError(f"{name} is not available: {why}")
        return self.values[name]

    @property
    def mean_wait(self) -> Value:
        return self._get("mean_wait")

    @property
    def mean_sojourn(self) -> Value:
        return self._get("mean_sojourn")

    @property
    def mean_in_queue(self) -> Value:
        return self._get("mean_in_queue")

    @property
    def mean_in_system(self) -> Value:
        return self._get("mean_in_system")

    @property
    def utilization(self) -> Value:
        return self._get("utilization")

    @property
    def throughput(self) -> Value:
        return self._get("throughput")

    @property
    def p_wait(self) -> Value:
        return self._get("p_wait")

    @property
    def p_block(self) -> Value:
        return self._get("p_block")

    @property
    def p_abandon(self) -> Value:
        return self._get("p_abandon")

    def _span(self) -> str:
        jobs = "1 job" if self.jobs == 1 else f"{self.jobs:,} jobs"
        return f"{jobs}, time {format_value(self.start)} to {format_value(self.end)}"


@dataclass(frozen=True, repr=False)
class Measures(WindowResult[float]):
    """What happened on one path in one window. It makes no claim about the long run."""

    method: ClassVar[str] = "averages over a sample path"
    exact: ClassVar[bool] = True

    def table(self) -> Table:
        return measure_table({"value": self}, f"Sample path: {self._span()}")


def measure(record: Record, start: float, end: float) -> Measures:
    ratios = totals(record, np.array([start, end]))
    jobs = int(ratios["p_wait"][1][0])
    values = {}
    for name, (top, bottom) in ratios.items():
        if bottom[0]:
            values[name] = quotient(name, top[0], bottom[0])
        elif is_plainly_zero(name, jobs):
            values[name] = 0.0
    return Measures(start, end, jobs, values)


def quotient(name: str, top: float, bottom: float) -> float:
    value = float(top) / float(bottom)
    if not math.isfinite(value):
        raise ValueError(f"{name} is too large to compute with: choose another unit of time")
    return value


def is_plainly_zero(name: str, jobs: int) -> bool:
    """Where nobody arrives, nobody waits and nobody is lost."""
    return not jobs and name not in ("mean_sojourn", "utilization")


def totals(record: Record, edges: Floats) -> dict[str, tuple[Floats, Floats]]:
    """Each measure's numerator and denominator, in each cell between two edges.

    A job's wait, sojourn and fate count in the cell where it arrives. Its presence counts in
    every cell that it overlaps.
    """
    sums = np.zeros((11, len(edges) - 1))
    for first in range(0, len(record.arrivals), BLOCK):
        _add_block(sums, record, slice(first, first + BLOCK), edges)
    jobs, lost, quit, delayed, waited, gone, waits, sojourns, completed, queueing, busy = sums
    length, roster = np.diff(edges), record._roster
    if roster is None:
        use = busy, np.zeros_like(length)
    elif roster.constant == math.inf:
        use = np.zeros_like(busy), np.ones_like(length)
    else:
        shift_ends = np.append(roster.times[1:], np.inf)
        overlap = np.diff(np.clip(edges, roster.times[:, None], shift_ends[:, None]))
        use = busy, roster.counts @ overlap
    return {
        "mean_wait": (waits, waited),
        "mean_sojourn": (sojourns, gone),
        "mean_in_queue": (queueing, length),
        "mean_in_system": (queueing + busy, length),
        "utilization": use,
        "throughput": (completed, length),
        "p_wait": (delayed, jobs),
        "p_block": (lost, jobs),
        "p_abandon": (quit, jobs),
    }


def _add_block(sums: Floats, record: Record, block: slice, edges: Floats) -> None:
    """Add some jobs to the sums, which have a column for each cell and the rows of `totals`."""
    came, began, left = record.arrivals[block], record._dequeued[block], record._left[block]
    blocked, gave_up = record.blocked[block], record._gave_up[block]
    delayed = gave_up | (began > came * LATE)
    cell = int(np.searchsorted(edges[:-1], came.min(), side="right")) - 1
    if cell >= 0 and left.max() < edges[cell + 1] and not (blocked.any() or gave_up.any()):
        # The common case in a long run: all were served, and within one cell.
        n, waits, busy = len(came), (began - came).sum(), (left - began).sum()
        late = int(np.count_nonzero(delayed))
        sums[:, cell] += n, 0, 0, late, n, n, waits, waits + busy, n, waits, busy
        return
    has_waited = ~blocked & (began <= record._seen_until)
    has_left = ~blocked & (left <= record._seen_until)
    by_arrival = _Cells(came, edges)
    sums += [
        by_arrival.count(np.ones(len(came), bool)),
        by_arrival.count(blocked),
        by_arrival.count(gave_up & has_left),
        by_arrival.count(delayed),
        by_arrival.count(has_waited),
        by_arrival.count(has_left),
        by_arrival.add(began - came, has_waited),
        by_arrival.add(left - came, has_left),
        _Cells(left, edges).count(has_left & ~gave_up),
        time_per_cell(came, began, edges),
        time_per_cell(began, left, edges),
    ]


class _Cells:
    """Counts and sums by the cell in which each of some times falls."""

    def __init__(self, times: Floats, edges: Floats):
        self.size = len(edges) - 1
        self.inside = (times >= edges[0] * EARLY) & (times <= edges[-1] * LATE)
        self.cell = np.searchsorted(edges[1:-1], times, side="right") if self.size > 1 else None

    def count(self, chosen: Flags) -> Floats:
        chosen = chosen & self.inside
        if self.cell is None:
            return np.array([np.count_nonzero(chosen)], dtype=float)
        return np.bincount(self.cell[chosen], minlength=self.size).astype(float)

    def add(self, values: Floats, chosen: Flags) -> Floats:
        chosen = chosen & self.inside
        if self.cell is None:
            return (values if chosen.all() else values[chosen]).sum(keepdims=True)
        return np.bincount(self.cell[chosen], values[chosen], self.size).astype(float)


def time_per_cell(begins: Floats, ends: Floats, edges: Floats) -> Floats:
    """The total overlap of some intervals with each cell."""
    begins, ends = begins.clip(edges[0], edges[-1]), ends.clip(edges[0], edges[-1])
    size = len(edges) - 1
    if size == 1:
        return (ends - begins).sum(keepdims=True)
    first = np.searchsorted(edges[1:-1], begins, side="right")
    last = np.searchsorted(edges[1:-1], ends, side="right")
    heads = np.bincount(first, np.minimum(ends, edges[first + 1]) - begins, size)
    crosses = last > first
    first, last, ends = first[crosses], last[crosses], ends[crosses]
    tails = np.bincount(last, ends - edges[last], size)
    through = np.cumsum(np.bincount(first + 1, minlength=size) - np.bincount(last, minlength=size))
    return heads + tails + through * np.diff(edges)
