"""Servers for each interval of a changing day: a steady-state plan, checked through time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Ints
from qlib.distributions import Distribution, Exponential, as_distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.profiles import RateProfile
from qlib.tables import ShownAsTable, Table
from qlib.transient import _problem
from qlib.transient._problem import Start
from qlib.transient.methods import solve

MAX_STAFFED_INTERVALS = 1000
"""A week of quarter-hours fits."""
MAX_CHECKS = 400
"""The most transient solutions spent on mending one plan."""


@dataclass(frozen=True, repr=False, eq=False)
class StaffingPlan(ShownAsTable):
    """Arrays with an entry for each interval of `arrivals`.

    `steady_servers` would do if each interval stood alone and lasted for ever, and would then
    reach `promised_levels`. Through the day they reach `steady_levels`. `servers` is that plan
    mended, and reaches `levels`; it takes `rostered` people to supply them.
    """

    arrivals: RateProfile
    target: float
    steady_servers: Ints
    promised_levels: Floats
    steady_levels: Floats
    servers: Ints
    levels: Floats
    rostered: Ints
    method: str
    exact: bool

    @property
    def roster(self) -> dict[float, int]:
        """The mended plan as `{from_time: count}`, for `Queue`, `fifo` or a log's `replay`."""
        return _roster(self.servers, self.arrivals.step)

    @property
    def server_time(self) -> float:
        """The servers of the mended plan times the length of their intervals."""
        return float(self.servers.sum() * self.arrivals.step)

    def table(self) -> Table:
        rates, step = self.arrivals.rates, self.arrivals.step
        columns: dict[str, Any] = {
            "from": [f"{k * step:g}" for k in range(len(rates))],
            "arrivals": _expected(self.arrivals),
            "steady plan": self.steady_servers,
            "promises": self.promised_levels,
            "delivers": self.steady_levels,
            "mended plan": self.servers,
            "reaches": self.levels,
        }
        if (self.rostered != self.servers).any():
            columns["rostered"] = self.rostered
        rows = [row for row in zip(*columns.values(), strict=True) if row[1]]
        how = f"{self.method} ({'exact' if self.exact else 'not exact'})"
        return Table(list(columns), rows, f"Service level {self.target:g}, checked by {how}", 3)


def _expected(arrivals: RateProfile) -> Floats:
    """The mean number of arrivals in each interval."""
    rates = arrivals.rates
    if arrivals.interpolate:
        padded = np.pad(rates, 1, mode="edge")
        rates = 0.75 * rates + padded[:-2] / 8 + padded[2:] / 8
    return rates * arrivals.step


def _roster(servers: Ints, step: float) -> dict[float, int]:
    """The last shift stays until everybody has left; after a closed interval, one server does."""
    counts = [*servers.tolist(), max(int(servers[-1]), 1)]
    return {k * step: n for k, n in enumerate(counts) if k == 0 or n != counts[k - 1]}


def _gauss(points: int, start: float, end: float) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return start + (end - start) * (nodes + 1) / 2, (end - start) * weights / 2


class _Checker:
    """The service level in each interval under any plan, from the transient solution."""

    def __init__(self, arrivals: Any, service: Any, within: float, patience: Any, start: Start):
        if not isinstance(arrivals, RateProfile):
            raise ValueError(
                "arrivals must be a RateProfile; for one constant rate use steady.fewest_servers"
            )
        _inputs.whole("the number of intervals", len(arrivals.rates), most=MAX_STAFFED_INTERVALS)
        law = _problem.clean_law("service", service)
        self.arrivals, self.exact = arrivals, is_exponential(law)
        self.service = law if self.exact else Exponential(mean=law.mean)
        self.within, self.start = _inputs.non_negative("within", within), start
        self.patience = None if patience is None else as_distribution("patience", patience)
        self.giving_up = self.patience.rate if self.patience else 0.0
        self.checks, self.method = 0, ""
        # Cut where the level bends: as the last shift's jobs clear, at a profile's midpoint, and
        # where waits begin to reach into the next shift.
        step = arrivals.step
        cuts = {0, min(4 * self.service.mean, step / 8), step / 2, step - self.within % step, step}
        parts = [_gauss(6, a, b) for a, b in zip(sorted(cuts), sorted(cuts)[1:], strict=False)]
        self.offsets, self.weights = np.concatenate(parts, axis=1)

    def levels(self, servers: Ints, which: Any = slice(None)) -> Floats:
        step = self.arrivals.step
        times = np.arange(len(servers))[which, None] * step + self.offsets
        result = solve(
            self.arrivals,
            self.service,
            times.ravel(),
            servers=_roster(servers, step),
            start=self.start,
            patience=self.patience,
        )
        self.checks += 1
        self.method = result.method + ", as if service were exponential" * (not self.exact)
        missed = result.p_wait_longer(self.within)
        if self.giving_up and self.within:
            # Those who give up in time are misses too: they leave at a fixed rate while they wait.
            longest = min(self.within, 30 / self.giving_up)
            pace = self.giving_up + np.sqrt(servers.max() + 1) / self.service.mean
            points = int(min(5 + longest * pace, 24))
            for wait, weight in zip(*_gauss(points, 0, longest), strict=True):
                missed = missed + self.giving_up * weight * result.p_wait_longer(wait)
        weights = self.arrivals.rate(times) * (self.weights / step)
        total, lost = weights.sum(axis=1), (weights * missed.reshape(times.shape)).sum(axis=1)
        return np.clip(1 - np.divide(lost, total, out=np.zeros_like(total), where=total > 0), 0, 1)


def service_levels(
    arrivals: RateProfile,
    service: Distribution,
    servers: ArrayLike,
    *,
    within: float,
    patience: Distribution | None = None,
    start: Start = 0,
) -> Floats:
    """For each interval, the share of its arrivals whose service starts `within` this time.

    `servers` has a count for each interval. A job that gives up is a miss, and an interval
    without arrivals has level 1.
    """
    checker = _Checker(arrivals, service, within, patience, start)
    if not checker.exact:
        raise UnavailableError(
            "service levels through time need exponential service; use simulate()"
        )
    counts = [
        _inputs.whole("servers", n, most=_problem.MAX_STATES)
        for n in _inputs.vector("servers", servers)
    ]
    if len(counts) != len(arrivals.rates):
        raise ValueError(f"servers must have a count for each of {len(arrivals.rates)} intervals")
    return checker.levels(np.array(counts))


def _fewest_extra(enough: Callable[[Ints], Any], count: int) -> Ints:
    """For `count` intervals at once: double the extra servers until they do, then bisect."""
    too_few, extra = np.zeros(count, dtype=np.int64), np.ones(count, dtype=np.int64)
    while (short := ~enough(extra)).any():
        too_few, extra = np.where(short, extra, too_few), np.where(short, 2 * extra, extra)
    while (extra - too_few > 1).any():
        middle = (too_few + extra + 1) // 2
        good = enough(middle) | (middle == extra)
        too_few, extra = np.where(good, too_few, middle), np.where(good, middle, extra)
    return extra


def staff_profile(
    arrivals: RateProfile,
    service: Distribution,
    *,
    within: float,
    target: float,
    patience: Distribution | None = None,
    start: Start = 0,
    shrinkage: float = 0.0,
) -> StaffingPlan:
    """Servers such that in every interval a share `target` starts service `within` this time.

    Each interval first gets the fewest servers that its steady state needs (Erlang C, or Erlang A
    with `patience`). The transient solution then checks the whole day from `start` jobs, and each
    interval that falls short, earliest first, gets the fewest extra servers that mend it.
    Service that is not exponential is treated as if it were, and the plan is marked not exact.
    """
    from qlib.steady import fewest_servers

    checker = _Checker(arrivals, service, within, patience, start)
    options = {"within": within, "target": target, "patience_rate": checker.giving_up}
    alone = [
        fewest_servers(count / arrivals.step, checker.service.rate, shrinkage=shrinkage, **options)
        for count in _expected(arrivals).tolist()
    ]
    first = np.array([answer.servers for answer in alone])
    servers = first.copy()
    levels = first_levels = checker.levels(first)
    while (short := levels < target).any():
        # Mending one interval helps the next, so only the first of each run of them is mended.
        heads = np.flatnonzero(short & ~np.append(False, short[:-1]))

        def enough(extra: Ints, heads: Any = heads) -> Any:
            if checker.checks > MAX_CHECKS or extra.max() > _problem.MAX_STATES:
                raise ValueError(
                    f"the plan still misses the target after {checker.checks} checks: "
                    "use fewer, longer intervals or a lower target"
                )
            trial = servers.copy()
            trial[heads] += extra
            return checker.levels(trial, heads) >= target

        servers[heads] += _fewest_extra(enough, len(heads))
        levels = checker.levels(servers)
    rostered = np.ceil(servers / (1 - shrinkage) * (1 - 1e-13))  # 14 / 0.7 is 20, not 21
    return StaffingPlan(
        arrivals=arrivals,
        target=target,
        steady_servers=first,
        promised_levels=np.array([answer.service_level for answer in alone]),
        steady_levels=first_levels,
        servers=servers,
        levels=levels,
        rostered=np.minimum(rostered, 2.0**62).astype(np.int64),
        method=checker.method,
        exact=checker.exact,
    )
