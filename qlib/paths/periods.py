"""Queues in discrete time: so many jobs arrive in each period, and so many can be served."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.paths._clock import amounts, instant, same_length
from qlib.tables import ShownAsTable, Table


@dataclass(frozen=True, repr=False, eq=False)
class PeriodPath(ShownAsTable):
    """A queue by period. Entry 0 of each array belongs to period 1.

    `arrivals`, `capacities`, `departures` and `lost` are a_k, c_k, d_k and the jobs turned away.
    `in_system` is L_k, at the end of the period, and `start` is L_0.
    """

    arrivals: Floats
    capacities: Floats
    departures: Floats
    lost: Floats
    in_system: Floats
    start: float
    same_period: bool

    @property
    def mean_in_system(self) -> float:
        """The average of L_1, ..., L_n."""
        return float(self.in_system.mean()) if len(self.in_system) else self.start

    @property
    def p_block(self) -> float:
        """The share of all arrivals that is lost."""
        return float(self.lost.sum() / self.arrivals.sum()) if self.lost.any() else 0.0

    def wait_bounds(self) -> tuple[Floats, Floats]:
        """The FIFO waits, in periods, of the first and the last job admitted in each period.

        A job served in the period of its arrival waits 0. For a period without arrivals, both
        are the wait of an imagined job. A wait that outlasts the given periods is infinite.
        """
        k = np.arange(len(self.arrivals))
        if not len(k):
            return np.empty(0), np.empty(0)
        admitted = self.arrivals - self.lost
        ahead = np.append(self.start, self.in_system[:-1])
        offered = np.append(0.0, np.cumsum(self.capacities))
        if not self.same_period:  # This period's capacity is of use to earlier jobs only.
            ahead = ahead - self.departures
        target = offered[k + (not self.same_period)] + ahead
        rounding = 1e-13 * (target + admitted)
        first = np.searchsorted(offered[1:], target + rounding, side="right")
        last = np.searchsorted(offered[1:], target + admitted - rounding, side="left")
        last = np.maximum(first, last)
        shortest, longest = (np.where(m < len(k), m - k, np.inf) for m in (first, last))
        return shortest, longest

    def table(self, rows: int = 12) -> Table:
        """The first periods, a row each."""
        n = len(self.arrivals)
        shown = min(n, _inputs.whole("rows", rows))
        columns = {"arrivals": self.arrivals, "capacity": self.capacities}
        columns["departures"] = self.departures
        if self.lost.any():
            columns["lost"] = self.lost
        columns["in system"] = self.in_system
        body = [[k + 1, *(column[k] for column in columns.values())] for k in range(shown)]
        title = f"{n:,} period{'s' * (n != 1)}, starting with {self.start:g} in the system"
        return Table(["period", *columns], body, title + f" (the first {shown})" * (shown < n))


def period_queue(
    arrivals: ArrayLike,
    capacities: ArrayLike | Callable[[int, float], float],
    *,
    start: float = 0,
    same_period: bool = False,
    room: float | None = None,
) -> PeriodPath:
    """Run L_k = L_{k-1} + a_k - d_k from L_0 = `start`.

    Departures are d_k = min(L_{k-1}, c_k); with `same_period`, a job can be served in the period
    of its arrival, and d_k = min(L_{k-1} + a_k, c_k). Whatever exceeds `room` at the end of a
    period is lost. `capacities` is one number, one for each period, or a rule
    `capacities(k, queue)` that gets the period's index, from 0, and the queue at its beginning.
    """
    came = amounts("arrivals", arrivals).copy()
    start = instant("start", start)
    most = math.inf if room is None or room == math.inf else instant("room", room)
    if start > most:
        raise ValueError(f"start must not exceed room, but they are {start:g} and {most:g}")
    rule = _capacity_rule(capacities, came)

    history = np.empty((len(came), 4))
    queue = start
    for k, arriving in enumerate(came.tolist()):
        capacity = rule(k, queue)
        departures = min(queue + arriving if same_period else queue, capacity)
        wanting_room = queue + arriving - departures
        queue = min(wanting_room, most)
        history[k] = capacity, departures, wanting_room - queue, queue
    offered, departed, lost, in_system = history.T.copy()
    return PeriodPath(came, offered, departed, lost, in_system, start, bool(same_period))


def _capacity_rule(capacities: Any, arrivals: Floats) -> Callable[[int, float], float]:
    if callable(capacities):

        def checked(k: int, queue: float) -> float:
            return min(_inputs.non_negative("what capacities returns", capacities(k, queue)), 1e200)

        return checked
    given = _inputs.numbers("capacities", capacities)
    given = amounts("capacities", given if given.ndim else np.full(len(arrivals), given))
    same_length(arrivals=arrivals, capacities=given)
    values = given.tolist()
    return lambda k, queue: values[k]


def reflect(walk: ArrayLike) -> Floats:
    """The reflection map L_k = Z_k - min(0, Z_0, ..., Z_k): a free walk, held at or above 0."""
    free = amounts("walk", walk, signed=True)
    return free - np.minimum(np.minimum.accumulate(free), 0)
