"""Closed networks: a fixed number of jobs that circulate for ever."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution
from qlib.networks import convolution
from qlib.networks.mva import MeanValueTable, mean_value_table
from qlib.networks.path import NetworkPath
from qlib.networks.results import NetworkState, chance_at
from qlib.networks.routing import closed_routing, closed_visits
from qlib.networks.simulation import simulate_closed
from qlib.networks.stations import HasStations, Stations, station_index
from qlib.tables import ShownAsTable, Table

MAX_JOBS = 1_000_000

MAX_CELLS = 10_000_000
"""The most jobs times stations: the size of one table of mean value analysis."""


@dataclass(frozen=True, repr=False, eq=False)
class ClosedState(NetworkState):
    """The Gordon-Newell distribution of a closed network, with its measures."""

    jobs: int
    p_wait: Floats
    _log_demands: Floats
    _log_g: float

    def pmf(self, station: int | str, n: ArrayLike) -> Any:
        """The fraction of time with n jobs at a station, for one n or an array of them."""
        return chance_at(self._marginal(station, self.jobs), n)

    def arrival_pmf(self, station: int | str, n: ArrayLike) -> Any:
        """The chance that an arrival finds n others at a station.

        By the arrival theorem this is the `pmf` of the network with one job fewer.
        """
        return chance_at(self._marginal(station, self.jobs - 1), n)

    def joint_pmf(self, state: ArrayLike) -> float:
        """The fraction of time with `state[i]` jobs at each station i."""
        counts = self._counts(state)
        if counts.sum() != self.jobs:
            return 0.0
        factors = map(
            convolution.station_factors, self._log_demands, self._stations.servers, map(int, counts)
        )
        return min(math.exp(sum(log_f[-1] for log_f in factors) - self._log_g), 1.0)

    def _marginal(self, station: int | str, jobs: int) -> Floats:
        i = station_index(station, self.names)
        return convolution.marginal(self._log_demands, self._stations.servers, jobs, i)


@dataclass(frozen=True, repr=False)
class Bounds(ShownAsTable):
    """What the mean demands alone say about a closed network.

    `min_throughput` and `max_cycle_time` need exponential service. The rest holds for any laws.
    """

    bottleneck: int
    bottleneck_rate: float
    raw_time: float
    critical_wip: float
    min_throughput: float
    max_throughput: float
    min_cycle_time: float
    max_cycle_time: float

    def table(self) -> Table:
        return Table(["measure", "value"], vars(self).items(), "bottleneck bounds")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class ClosedNetwork(HasStations):
    """`jobs` jobs that circulate among first-come, first-served stations, numbered from 0.

    Give `service_means` for exponential service, or `services` for any laws. Give `routing`,
    whose entry [i][j] is the chance of going from i to j, or just the `visits` that a job pays to
    each station in a cycle. With `routing`, a cycle runs from one visit to station 0 to the next.
    `servers` is one number or one for each station; `math.inf` makes a delay station.
    """

    jobs: int
    visits: Floats
    _routing: Floats | None

    def __init__(
        self,
        *,
        jobs: int,
        service_means: ArrayLike | None = None,
        services: Sequence[Distribution] | None = None,
        routing: ArrayLike | None = None,
        visits: ArrayLike | None = None,
        servers: ArrayLike = 1,
        names: Sequence[str] | None = None,
    ):
        stations = Stations.checked(service_means, services, servers, names)
        most = min(MAX_JOBS, MAX_CELLS // len(stations))
        self._set(_stations=stations, jobs=_inputs.whole("jobs", jobs, least=1, most=most))
        if routing is not None and visits is None:
            matrix = closed_routing(routing, len(stations), stations.names)
            self._set(_routing=matrix, visits=closed_visits(matrix, names=stations.names))
        elif visits is not None and routing is None:
            self._set(_routing=None, visits=stations.values("visits", visits))
        else:
            raise ValueError("give exactly one of routing and visits")

    def __repr__(self) -> str:
        return f"ClosedNetwork({self.jobs} jobs, {len(self.names)} stations)"

    @property
    def routing(self) -> Floats:
        """The routing matrix. Given only `visits`, each next station is drawn in their ratio."""
        if self._routing is not None:
            return self._routing
        return np.tile(self.visits / self.visits.sum(), (len(self.visits), 1))

    def steady(self) -> ClosedState:
        """The exact long run, by convolution."""
        log_demands, log_unit = self._scaled_demands()
        log_g, busy = convolution.constants_and_busy(log_demands, self.servers, self.jobs)
        rate = math.exp(log_g[-2] - log_g[-1] - log_unit)
        waiting = convolution.queue_lengths(log_demands, self.servers, log_g, busy)
        return ClosedState(
            _stations=self._stations,
            visits=self.visits,
            total_throughput=rate,
            mean_wait=waiting / (rate * self.visits),
            method="Gordon-Newell product form, by convolution",
            exact=True,
            jobs=self.jobs,
            p_wait=np.minimum(np.exp(busy[:, -2] - log_g[-2]), 1),
            _log_demands=log_demands,
            _log_g=float(log_g[-1]),
        )

    def mva(self) -> MeanValueTable:
        """The exact mean values for each number of jobs up to `jobs`, by mean value analysis."""
        log_demands, _ = self._scaled_demands()
        all_busy = np.zeros((self.jobs + 1, len(self.names)))
        multi = (self.servers > 1) & (self.servers < self.jobs)
        if multi.any():
            log_g, busy = convolution.constants_and_busy(log_demands, self.servers, self.jobs)
            all_busy[:, multi] = np.exp(busy[multi] - log_g).T
        return mean_value_table(self.names, self.visits, self.service_means, self.servers, all_busy)

    def normalising_constants(self, *, log: bool = False) -> Floats:
        """G(0), ..., G(jobs): the sums of the product-form weights, or their logarithms."""
        log_demands, log_unit = self._scaled_demands()
        log_g, _ = convolution.constants_and_busy(log_demands, self.servers, self.jobs)
        log_g += log_unit * np.arange(self.jobs + 1)
        if not log and np.abs(log_g).max() > 700:
            raise ValueError("these constants are beyond the range of a float: pass log=True")
        return log_g if log else np.exp(log_g)

    def bounds(self) -> Bounds:
        """The bottleneck, the critical WIP, and bounds on throughput and cycle time."""
        demands = self.visits * self.service_means
        per_server = demands / self.servers
        raw, slowest = float(demands.sum()), float(per_server.max())
        if not slowest:
            raise ValueError("servers is infinite at every station, so there is no bottleneck")
        best, worst = max(raw, self.jobs * slowest), raw + (self.jobs - 1) * slowest
        return Bounds(
            bottleneck=int(per_server.argmax()),
            bottleneck_rate=1 / slowest,
            raw_time=raw,
            critical_wip=raw / slowest,
            min_throughput=self.jobs / worst,
            max_throughput=self.jobs / best,
            min_cycle_time=best,
            max_cycle_time=worst,
        )

    def simulate(self, cycles: int, *, seed: Seed = None) -> NetworkPath:
        """Run for `cycles` times the visits of one cycle, with any service laws.

        The jobs start spread over the stations, as they roughly are in the long run.
        """
        return simulate_closed(self._stations, self.jobs, self.routing, self.visits, cycles, seed)

    def _scaled_demands(self) -> tuple[Floats, float]:
        """The log demands in units of the bottleneck's, and the log of that unit."""
        self._stations.require_product_form(self.servers < self.jobs)
        demands = self.visits * self.service_means
        unit = (demands / np.minimum(self.servers, self.jobs)).max()
        return np.log(demands / unit), math.log(unit)
