"""The measures of a network: one entry a station, and totals for the whole."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.measures import SYMBOLS, Estimate
from qlib.networks.stations import Stations
from qlib.tables import ShownAsTable, Table

TOTALS = {
    "mean_wait": "total_wait",
    "mean_sojourn": "total_sojourn",
    "mean_in_queue": None,
    "mean_in_system": "total_in_system",
    "utilization": None,
    "throughput": "total_throughput",
}
"""Each station measure in a table, with the name of its counterpart for the whole network."""


def _station_table(result: Any, measures: list[str], title: str) -> Table:
    rows = [
        [name, *(getattr(result, measure)[i] for measure in measures)]
        for i, name in enumerate(result.names)
    ]
    rows.append(["network", *(getattr(result, TOTALS[m] or "", None) for m in measures)])
    return Table(["station", *(f"{m} {SYMBOLS[m]}" for m in measures)], rows, title)


@dataclass(frozen=True, repr=False, eq=False)
class NetworkState(ShownAsTable):
    """The long run of a network. A station's times are per visit.

    The totals are per job in an open network, and per cycle in a closed one.
    """

    _stations: Stations
    visits: Floats
    total_throughput: float
    mean_wait: Floats
    method: str
    exact: bool

    @property
    def names(self) -> tuple[str, ...]:
        return self._stations.names

    @property
    def throughput(self) -> Floats:
        return self.total_throughput * self.visits

    @property
    def mean_sojourn(self) -> Floats:
        return self.mean_wait + self._stations.means

    @property
    def mean_in_queue(self) -> Floats:
        return self.throughput * self.mean_wait

    @property
    def mean_in_system(self) -> Floats:
        return self.throughput * self.mean_sojourn

    @property
    def utilization(self) -> Floats:
        return np.minimum(self.throughput * self._stations.means / self._stations.servers, 1)

    @property
    def bottleneck(self) -> int:
        """The station with the highest utilization; of several, the first."""
        return int(np.argmax(self.visits * self._stations.means / self._stations.servers))

    @property
    def total_wait(self) -> float:
        return float(self.visits @ self.mean_wait)

    @property
    def total_sojourn(self) -> float:
        return float(self.visits @ self.mean_sojourn)

    @property
    def total_in_system(self) -> float:
        return float(self.mean_in_system.sum())

    def table(self) -> Table:
        title = f"{self.method} ({'exact' if self.exact else 'not exact'})"
        return _station_table(self, list(TOTALS), title)

    def _counts(self, state: ArrayLike) -> Floats:
        counts = self._stations.values("state", state, zero=True)
        if (counts != np.floor(counts)).any():
            raise ValueError(f"state must hold whole numbers of jobs, but is {counts.tolist()}")
        return counts


def chance_at(chances: Floats, n: ArrayLike) -> Any:
    """Look up one number of jobs, or an array of them; any other value has chance 0."""
    points = _inputs.numbers("n", n)
    inside = (points >= 0) & (points < len(chances)) & (points == np.floor(points))
    return _inputs.like_input(chances[np.where(inside, points, 0).astype(int)] * inside)


@dataclass(frozen=True, repr=False)
class NetworkEstimate(ShownAsTable):
    """The long run as a simulation shows it: an `Estimate` for each station, and for the totals."""

    names: tuple[str, ...]
    mean_wait: tuple[Estimate, ...]
    mean_sojourn: tuple[Estimate, ...]
    mean_in_queue: tuple[Estimate, ...]
    mean_in_system: tuple[Estimate, ...]
    utilization: tuple[Estimate, ...]
    throughput: tuple[Estimate, ...]
    p_wait: tuple[Estimate, ...]
    total_wait: Estimate
    total_sojourn: Estimate
    total_in_system: Estimate
    total_throughput: Estimate
    method: str = "simulation, with 95% intervals"
    exact: bool = False

    def table(self) -> Table:
        shown = ["mean_wait", "mean_sojourn", "mean_in_system", "throughput"]
        return _station_table(self, shown, self.method)
