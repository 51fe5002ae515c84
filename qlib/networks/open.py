"""Open networks: jobs come from outside, move among the stations and leave."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution, Exponential
from qlib.errors import UnstableError
from qlib.networks.path import NetworkPath
from qlib.networks.results import NetworkState
from qlib.networks.routing import ROUNDING, open_rates, open_routing
from qlib.networks.simulation import simulate_open
from qlib.networks.stations import HasStations, Stations, label, station_index
from qlib.steady import SteadyState, m_m_c
from qlib.steady.erlang import without_waiting


def require_stable(stations: Stations, rates: Floats) -> Floats:
    """The load of each station, if all are below 1."""
    offered = rates * stations.means
    loads = offered / stations.servers
    i = int(loads.argmax())
    if loads[i] >= 1 - ROUNDING:
        raise UnstableError(
            f"{label(i, stations.names)} is overloaded: jobs reach it at rate {rates[i]:.4g}, "
            f"which gives a load of {loads[i]:.4g}. It needs "
            f"{math.floor(offered[i] * (1 + ROUNDING)) + 1:.15g} servers, or a mean service time "
            f"below {stations.servers[i] / rates[i]:.4g}, or fewer arrivals"
        )
    return loads


@dataclass(frozen=True, repr=False, eq=False)
class OpenState(NetworkState):
    """Jackson's distribution of an open network: independent M/M/c stations."""

    p_wait: Floats
    _queues: tuple[SteadyState, ...]

    def pmf(self, station: int | str, n: ArrayLike) -> Any:
        """The fraction of time with n jobs at a station, for one n or an array of them."""
        return self._queues[station_index(station, self.names)].pmf(n)

    def joint_pmf(self, state: ArrayLike) -> float:
        """The fraction of time with `state[i]` jobs at each station i."""
        return float(math.prod(self.pmf(i, n) for i, n in enumerate(self._counts(state))))


@dataclass(frozen=True, init=False, repr=False, eq=False)
class OpenNetwork(HasStations):
    """First-come, first-served stations, numbered from 0, with Poisson arrivals from outside.

    `arrival_rates[i]` is the rate from outside into station i. `routing[i][j]` is the chance of
    going from i to j, and the rest of a row leaves. Give `service_means` for exponential service,
    or `services` for any laws. `servers` is one number or one for each station; `math.inf` makes
    a delay station.
    """

    arrival_rates: Floats
    routing: Floats
    traffic_rates: Floats
    visits: Floats

    def __init__(
        self,
        *,
        arrival_rates: ArrayLike,
        routing: ArrayLike,
        service_means: ArrayLike | None = None,
        services: Sequence[Distribution] | None = None,
        servers: ArrayLike = 1,
        names: Sequence[str] | None = None,
    ):
        stations = Stations.checked(service_means, services, servers, names)
        outside = stations.values("arrival_rates", arrival_rates, zero=True)
        matrix = open_routing(routing, len(stations), stations.names)
        # Without any arrivals, the visits are those of a job that would enter at station 0.
        entries = outside if outside.any() else np.eye(len(stations))[0]
        rates = open_rates(entries, matrix, stations.names)
        self._set(_stations=stations, arrival_rates=outside, routing=matrix)
        self._set(traffic_rates=rates if outside.any() else outside, visits=rates / entries.sum())
        self.visits.flags.writeable = False

    def __repr__(self) -> str:
        return f"OpenNetwork(arrival rate {self.arrival_rates.sum():g}, {len(self.names)} stations)"

    @property
    def loads(self) -> Floats:
        """The work offered to one server of each station per unit of time; may exceed 1."""
        return self.traffic_rates * self.service_means / self.servers

    def steady(self) -> OpenState:
        """The exact long run, by Jackson's theorem."""
        stations = self._stations
        require_stable(stations, self.traffic_rates)
        stations.require_product_form(np.isfinite(self.servers) & (self.traffic_rates > 0))
        queues = tuple(
            without_waiting(rate, law, count, "M/G/inf", poisson=True)
            if math.isinf(count)
            else m_m_c(rate, law.rate, int(count))
            for rate, law, count in zip(
                self.traffic_rates, self.services, self.servers, strict=True
            )
        )
        return OpenState(
            _stations=stations,
            visits=self.visits,
            total_throughput=float(self.arrival_rates.sum()),
            mean_wait=np.array([queue.mean_wait for queue in queues]),
            method="Jackson's product form",
            exact=True,
            p_wait=np.array([queue.p_wait for queue in queues]),
            _queues=queues,
        )

    def simulate(self, jobs: int, *, seed: Seed = None) -> NetworkPath:
        """Let `jobs` jobs into the empty network and follow them until all have left."""
        gaps = Exponential(rate=float(self.arrival_rates.sum()))
        return simulate_open(
            self._stations, gaps, self.arrival_rates, self.routing, self.visits, jobs, seed
        )
