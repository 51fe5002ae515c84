"""NetworkPath: one simulated history of a network, and the estimates that it gives."""

import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from qlib._inputs import Floats, Ints
from qlib.errors import EstimateWarning, UnavailableError
from qlib.measures import Estimate
from qlib.networks.results import TOTALS, NetworkEstimate
from qlib.networks.stations import Stations, label
from qlib.paths import SamplePath, mean_estimate
from qlib.tables import ShownAsTable, Table, format_value

Result = TypeVar("Result")
_MEASURES = [*TOTALS, "p_wait"]


class Visits(NamedTuple):
    """The visits to one station in order of arrival; `onward` is -1 for a job that leaves."""

    arrivals: Floats
    starts: Floats
    services: Floats
    owners: Ints
    onward: Ints


class NetworkPath(ShownAsTable):
    """A run of a network. `stations[i]` is the `SamplePath` of the visits to station i.

    In an open network, `entries`, `exits`, `waits` and `sojourns` have one entry a job, in order
    of entry, and cover all its visits.
    """

    def __init__(
        self,
        stations: Stations,
        ratios: Floats,
        made: list[Visits],
        *,
        jobs: int,
        entries: Floats | None = None,
        rate: float = 0.0,
        stop: float | None = None,
    ):
        self.names, self.jobs = stations.names, jobs
        self._stations, self._ratios, self._made = stations, ratios, made
        self._entries, self._rate, self._stop = entries, rate, stop

    @cached_property
    def horizon(self) -> float:
        """The end of the run."""
        return float(self.exits.max()) if self._stop is None else self._stop

    @cached_property
    def stations(self) -> tuple[SamplePath, ...]:
        return tuple(
            SamplePath(
                visits.arrivals,
                visits.starts,
                visits.starts + visits.services,
                servers=self._stations.server_count(i),
                horizon=self.horizon,
            )
            for i, visits in enumerate(self._made)
        )

    @property
    def entries(self) -> Floats:
        if self._entries is None:
            raise UnavailableError(
                "no job enters or leaves a closed network: use stations[i] or estimate()"
            )
        return self._entries

    @cached_property
    def exits(self) -> Floats:
        times = np.empty(len(self.entries))
        for visits in self._made:
            last = np.flatnonzero(visits.onward < 0)
            times[visits.owners[last]] = visits.starts[last] + visits.services[last]
        return times

    @cached_property
    def waits(self) -> Floats:
        total = np.zeros(len(self.entries))
        for visits in self._made:
            np.add.at(total, visits.owners, visits.starts - visits.arrivals)
        return total

    @cached_property
    def sojourns(self) -> Floats:
        return self.exits - self.entries

    def in_system(self, t: ArrayLike) -> Ints:
        """The number of jobs at each station at time t; a row for each t of an array."""
        return np.stack([station.in_system(t) for station in self.stations], axis=-1)

    def estimate(self) -> NetworkEstimate:
        """The long-run measures, each with a 95% interval, after removing the warm-up.

        Gives an `EstimateWarning` that names the station if the run is too short for it, or if
        its queue keeps growing.
        """
        doubts: list[str] = []
        found = [
            _noting(doubts, label(i, self.names), self._of_station, i)
            for i in range(len(self.names))
        ]
        if self._entries is None:
            totals = self._closed_totals([station["throughput"] for station in found])
        else:
            totals = _noting(doubts, "the network", self._open_totals)
        if doubts:
            warnings.warn("; ".join(doubts[:3]), EstimateWarning, stacklevel=2)
        measures: dict[str, Any] = {name: tuple(x[name] for x in found) for name in _MEASURES}
        return NetworkEstimate(self.names, **measures, **totals)

    def table(self) -> Table:
        rows = [
            [name, len(visits.arrivals)]
            for name, visits in zip(self.names, self._made, strict=True)
        ]
        title = f"Network path of {self.jobs:,} jobs up to time {format_value(self.horizon)}"
        return Table(["station", "visits"], rows, title)

    def _of_station(self, i: int) -> dict[str, Estimate]:
        if self._ratios[i]:
            estimates = self.stations[i].estimate()
            return {name: getattr(estimates, name) for name in _MEASURES}
        service = _certain(self._stations.means[i])
        return dict.fromkeys(_MEASURES, _certain(0)) | {"mean_sojourn": service}

    def _open_totals(self) -> dict[str, Any]:
        sojourn = mean_estimate(self.sojourns)
        # Stop at the last entry: after it the network empties, which is not its usual state.
        leaving = np.sort(self.exits[self.exits <= self.entries[-1]])
        edges = np.linspace(0, self.entries[-1], 401)
        counts = np.diff(np.searchsorted(leaving, edges, side="right"))
        return {
            "total_wait": _scaled(mean_estimate(self.waits), 1),
            "total_sojourn": _scaled(sojourn, 1),
            "total_in_system": _scaled(sojourn, self._rate),
            "total_throughput": _scaled(mean_estimate(counts), 1 / edges[1]),
        }

    def _closed_totals(self, throughputs: list[Estimate]) -> dict[str, Any]:
        busiest = int(self._ratios.argmax())
        rate = _scaled(throughputs[busiest], 1 / self._ratios[busiest])
        if not rate.low:
            raise ValueError("the run is too short for an estimate: simulate more cycles")
        times = [self.jobs / x for x in (rate.value, rate.high, rate.low)]  # Little's law
        work = float(self._ratios @ self._stations.means)
        return {
            "total_wait": Estimate(*(max(time - work, 0.0) for time in times)),
            "total_sojourn": Estimate(*times),
            "total_in_system": _certain(self.jobs),
            "total_throughput": rate,
        }


def _certain(value: float) -> Estimate:
    return Estimate(float(value), float(value), float(value))


def _scaled(found: Estimate, factor: float) -> Estimate:
    return Estimate(*(max(float(x * factor), 0.0) for x in (found.value, found.low, found.high)))


def _noting(doubts: list[str], who: str, function: Callable[..., Result], *args: Any) -> Result:
    """Call a function, and put the name of its subject on its warnings and errors."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", EstimateWarning)
        try:
            result = function(*args)
        except ValueError as error:
            raise ValueError(
                f"the run shows too little of {who} for an estimate: {error}"
            ) from None
    if caught:
        doubts.append(f"{who}: {caught[0].message}")
    return result
