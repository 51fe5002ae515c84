"""Tandem lines of G/G/c stations, linked by the variability of their departures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution, as_distribution, is_exponential
from qlib.networks.open import require_stable
from qlib.networks.path import NetworkPath
from qlib.networks.results import NetworkState
from qlib.networks.simulation import simulate_open
from qlib.networks.stations import HasStations, Stations, in_scale, label
from qlib.steady import erlang_c, sakasegawa


def departure_scv(
    arrival_scv: float, service_scv: float, load: float, *, servers: int = 1
) -> float:
    """An approximation of the SCV of the times between departures from a G/G/c station."""
    arrival = _inputs.non_negative("arrival_scv", arrival_scv)
    service = _inputs.non_negative("service_scv", service_scv)
    weight = _inputs.probability("load", load) ** 2
    share = 1 / math.sqrt(_inputs.whole("servers", servers, least=1))
    return (1 - weight) * arrival + weight * (share * service + (1 - share))


@dataclass(frozen=True, repr=False, eq=False)
class TandemState(NetworkState):
    """The measures of a tandem line, with the SCV of the stream into and out of each station."""

    arrival_scv: Floats
    departure_scv: Floats


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Tandem(HasStations):
    """Stations in a row, with unlimited room between them. `arrivals` is the law of the gaps."""

    arrivals: Distribution

    def __init__(
        self,
        arrivals: Distribution,
        services: Sequence[Distribution],
        *,
        servers: ArrayLike = 1,
        names: Sequence[str] | None = None,
    ):
        stations = Stations.checked(None, services, servers, names)
        self._set(_stations=stations, arrivals=as_distribution("arrivals", arrivals))
        in_scale("the rate of arrivals", np.array([self.arrivals.rate]), stations.names, zero=True)

    def __repr__(self) -> str:
        return f"Tandem({self.arrivals}, {list(self.services)})"

    def steady(self) -> TandemState:
        """Sakasegawa's formula at each station, fed by the departure SCV of the one before.

        A line with Poisson arrivals and exponential service is a Jackson network and is solved
        exactly. So is one whose last station alone is different, if that has a single server.
        """
        stations, rate = self._stations, self.arrivals.rate
        loads = require_stable(stations, np.full(len(stations), rate))
        scvs, waits = [self.arrivals.scv], []
        poisson = exact = is_exponential(self.arrivals)
        for i, service in enumerate(self.services):
            if math.isinf(self.servers[i]):
                waits.append(0.0)
                scvs.append(scvs[-1])
                continue
            count = int(self.servers[i])
            exact = poisson and (count == 1 or is_exponential(service))
            poisson = poisson and is_exponential(service)
            if poisson:
                wait = erlang_c(count, rate * service.mean) * service.mean / count / (1 - loads[i])
            else:
                wait = sakasegawa(
                    rate, service.mean, count, arrival_scv=scvs[-1], service_scv=service.scv
                )
            waits.append(_inputs.real(f"the wait at {label(i, self.names)}", wait))
            scvs.append(departure_scv(scvs[-1], service.scv, loads[i], servers=count))
        state = TandemState(
            _stations=stations,
            visits=np.ones(len(stations)),
            total_throughput=rate,
            mean_wait=np.array(waits),
            method="Burke's theorem" if exact else "Sakasegawa's formula, linked by departure SCVs",
            exact=exact,
            arrival_scv=np.array(scvs[:-1]),
            departure_scv=np.array(scvs[1:]),
        )
        _inputs.real("the number of jobs waiting", sum(waits) * max(rate, 1))
        return state

    def simulate(self, jobs: int, *, seed: Seed = None) -> NetworkPath:
        """Let `jobs` jobs into the empty line and follow them until all have left."""
        count = len(self.names)
        entries, routing = np.eye(count)[0], np.eye(count, k=1)
        return simulate_open(
            self._stations, self.arrivals, entries, routing, np.ones(count), jobs, seed
        )
