"""The one shape of result that every model of a queue through time returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.errors import UnavailableError
from qlib.tables import ShownAsTable, Table
from qlib.transient._problem import Arrivals, Demand

_COLUMNS = ("mean_wait", "mean_in_queue", "mean_in_system", "p_wait", "p_block")
_ROWS_SHOWN = 13


@dataclass(frozen=True, repr=False, eq=False)
class Transient(ShownAsTable):
    """A queue through time. Each measure is an array with one entry for each of `times`.

    `method` says how the numbers were made, and `exact` whether all of them are exact. A measure
    that the method cannot give raises `UnavailableError`.
    """

    times: Floats
    method: str
    exact: bool
    # An array, or a function that makes it on first use: waits can cost more than all the rest.
    _measures: Mapping[str, Floats | Callable[[], Floats]]
    _longer: Callable[[float], Floats] | None = None
    _known: dict[str, Floats] = field(default_factory=dict, init=False)

    def _unavailable(self, name: str) -> UnavailableError:
        return UnavailableError(
            f"{name} is not available from this method ({self.method}); use simulate()"
        )

    def _get(self, name: str) -> Floats:
        if name not in self._measures:
            raise self._unavailable(name)
        if name not in self._known:
            source = self._measures[name]
            with np.errstate(all="ignore"):
                values = source() if callable(source) else source
            if not np.isfinite(values).all():
                raise ValueError(f"{name} is too large to compute with; choose another time unit")
            self._known[name] = np.clip(values, 0, 1 if name.startswith("p") else None)
        return self._known[name]

    @property
    def pmf(self) -> Floats:
        """`pmf[i, n]` is the chance of n jobs in the system at `times[i]`."""
        return self._get("pmf")

    @property
    def mean_in_system(self) -> Floats:
        """The mean number of jobs waiting or in service."""
        return self._get("mean_in_system")

    @property
    def mean_in_queue(self) -> Floats:
        """The mean number of jobs waiting."""
        return self._get("mean_in_queue")

    @property
    def mean_wait(self) -> Floats:
        """The mean time in the queue of a job that arrives at that time and is admitted."""
        return self._get("mean_wait")

    @property
    def wait_margin(self) -> Floats:
        """For a simulation: half the width of the 95% confidence interval of `mean_wait`."""
        if "wait_margin" not in self._measures:
            raise UnavailableError("wait_margin is a sampling error: only simulation() has one")
        return self._get("wait_margin")

    @property
    def p_wait(self) -> Floats:
        """The chance that an arrival is admitted and has to wait."""
        return self._get("p_wait")

    @property
    def p_block(self) -> Floats:
        """The chance that an arrival finds the system full."""
        return self._get("p_block") if "p_block" in self._measures else np.zeros(len(self.times))

    def p_wait_longer(self, limit: float) -> Floats:
        """The chance that an admitted arrival is in the queue for longer than `limit`."""
        limit = _inputs.non_negative("limit", limit)
        if self._longer is None:
            raise self._unavailable("p_wait_longer")
        with np.errstate(all="ignore"):
            return np.clip(self._longer(min(limit, 1e150)), 0, 1)

    def total_wait(self, arrivals: Arrivals) -> float:
        """The waits of all jobs that arrive between the first and the last time, added up.

        This is the trapezoid rule on `times`, so it needs a grid that follows the curve.
        """
        order = np.argsort(self.times)
        waits = (self.mean_wait * (1 - self.p_block))[order]
        arrived = Demand(arrivals).cumulative(self.times[order])
        with np.errstate(all="ignore"):
            return _inputs.real("the total wait", np.diff(arrived) @ (waits[1:] + waits[:-1]) / 2)

    def table(self) -> Table:
        """The measures at up to 13 of the times."""
        count = len(self.times)
        rows = np.linspace(0, count - 1, min(count, _ROWS_SHOWN)).round().astype(int)
        columns: dict[str, Any] = {"time": self.times[rows]}
        for name in _COLUMNS:
            try:
                columns[name] = self._get(name)[rows]
            except ValueError:
                continue
        title = f"{self.method} ({'exact' if self.exact else 'not exact'})"
        if len(rows) < count:
            title += f", {len(rows)} of {count} times"
        return Table(list(columns), zip(*columns.values(), strict=True), title)


def count_measures(pmf: Floats, servers: float | Floats) -> dict[str, Any]:
    """What follows from the law of the number of jobs, when no server idles beside a queue."""
    jobs = np.arange(pmf.shape[1])
    beyond = jobs - np.reshape(servers, (-1, 1))
    return {
        "pmf": pmf,
        "mean_in_system": pmf @ jobs,
        "mean_in_queue": (pmf * np.maximum(beyond, 0)).sum(axis=1),
        "p_wait": (pmf * (beyond >= 0)).sum(axis=1),
    }
