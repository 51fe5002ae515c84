"""The cheapest shifts that cover a demand for people."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Ints
from qlib.steady.staffing import round_up
from qlib.tables import ShownAsTable, Table

MAX_COVER_ENTRIES = 5_000_000
"""The most periods times possible shifts in a covering problem."""

MAX_COVER_SECONDS = 60


@dataclass(frozen=True, repr=False, eq=False)
class ShiftCover(ShownAsTable):
    """`shifts` maps (plan, first period) to a number of people; `on_duty` sums them by period."""

    shifts: dict[tuple[str, int], int]
    on_duty: Ints
    cost: float

    def table(self) -> Table:
        rows = [[plan, start, count] for (plan, start), count in self.shifts.items()]
        return Table(["plan", "start", "people"], rows, f"Cheapest cover, at cost {self.cost:g}")


def cheapest_cover(
    demand: ArrayLike,
    plans: Sequence[str],
    *,
    cost: Callable[[str, int], float] | None = None,
    cyclic: bool = False,
) -> ShiftCover:
    """The cheapest shifts that put at least `demand[t]` people at work in each period t.

    A plan such as "++-++" has + for a period of work and - for a break. It may start in any period
    that lets it end in time, or in any at all if the periods are `cyclic`. A shift costs
    `cost(plan, start)`, by default its number of working periods.
    """
    from scipy.optimize import LinearConstraint, milp

    needed = round_up(_inputs.vector("demand", demand))
    periods = _inputs.whole("the number of periods in demand", len(needed), least=1)
    _inputs.whole("the largest demand", needed.max(), most=10**6)
    listed = isinstance(plans, Collection) and not isinstance(plans, str)
    if not listed or not all(
        isinstance(plan, str) and "+" in plan and set(plan) <= {"+", "-"} for plan in plans
    ):
        raise ValueError(f"plans must be a list of patterns such as '++-++', not {plans!r}")
    _inputs.whole("periods times shifts", periods**2 * len(plans), most=MAX_COVER_ENTRIES)
    shifts = [
        (plan, start)
        for start in range(periods)
        for plan in dict.fromkeys(plans)
        if len(plan) + (0 if cyclic else start) <= periods
    ]
    if not shifts:
        raise ValueError(f"plans must hold a plan that fits in {periods} periods")
    works = np.zeros((periods, len(shifts)), dtype=np.int64)
    for column, (plan, start) in enumerate(shifts):
        works[[(start + i) % periods for i, sign in enumerate(plan) if sign == "+"], column] = 1
    if (uncovered := np.flatnonzero((needed > 0) & ~works.any(axis=1))).size:
        raise ValueError(f"none of the plans can put anyone at work in period {uncovered[0]}")
    price = cost or (lambda plan, start: plan.count("+"))
    costs = np.array([_inputs.positive(f"cost{shift}", price(*shift)) for shift in shifts])
    if costs.max() > 1e9 * float(costs.min()):
        raise ValueError("cost must not differ between shifts by more than a factor of 1e9")
    solution = milp(
        costs / costs.min(),
        constraints=LinearConstraint(works, lb=needed),
        integrality=np.ones(len(shifts)),
        options={"mip_rel_gap": 0, "time_limit": MAX_COVER_SECONDS},
    )
    if not solution.success:
        raise ValueError(f"no cover was proved cheapest within the limit of {MAX_COVER_SECONDS} s")
    counts = np.rint(solution.x).astype(np.int64)
    chosen = {shift: int(count) for shift, count in zip(shifts, counts, strict=True) if count}
    return ShiftCover(chosen, works @ counts, float(costs @ counts))
