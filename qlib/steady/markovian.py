"""M/M/c with finite room, a finite population, balking or abandonment, in any combination."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.steady.level_crossing import MAX_STATES, around_mode, follow_rates
from qlib.steady.result import SteadyState, lookup, within_floats


@dataclass(frozen=True)
class Line:
    """The wait of an admitted job, who takes place `places[i]` in line with chance `chances[i]`.

    Place 1 is the head; the chances sum to that of having to wait. A job in place k leaves that
    place at rate `service + k * patience`, where `service` is the rate of all servers together.
    """

    places: Floats
    chances: Floats
    service: float
    patience: float = 0.0

    def _leaving(self, places: Floats) -> Floats:
        return self.service + places * self.patience

    def _sum_up_to_place(self, term: Callable[[Floats], Floats]) -> Floats:
        last = _inputs.whole("the queue's length", self.places.max(initial=0), most=MAX_STATES)
        return np.cumsum(term(np.arange(1.0, last + 1)))[self.places.astype(int) - 1]

    @property
    def mean(self) -> float:
        return float(self.chances @ (self.places / self._leaving(self.places)))

    def variance(self) -> float:
        if not self.patience:  # a sum of `place` exponential times
            spread = self.chances @ (self.places + (self.places - self.mean * self.service) ** 2)
            return float(spread / self.service**2 + max(1 - self.chances.sum(), 0) * self.mean**2)
        means = self._sum_up_to_place(lambda k: k / self._leaving(k))
        return float(2 * self.chances @ (means / self._leaving(self.places)) - self.mean**2)

    def sojourn_variance(self, service_rate: float) -> float:
        if not self.patience:
            return self.variance() + service_rate**-2
        served = self.chances * self.service / self._leaving(self.places)
        share = 1 - self.patience * self.mean
        waits = self._sum_up_to_place(lambda k: 1 / self._leaving(k))  # of those who are served
        covariance = (served @ waits - share * self.mean) / service_rate
        return float(self.variance() + share * (2 - share) / service_rate**2 + 2 * covariance)

    def _done_by(self, t: float, places: Floats, extra: float) -> Floats:
        """The cdf of a sum of exponentials at rates service + (extra + j) patience, j < place."""
        from scipy.special import betainc, betaincc, gammainc

        if self.patience <= 1e-30 * self.service:
            return gammainc(places, self.service * t)
        shape, decay = self.service / self.patience + extra, self.patience * t
        if decay > 1:  # exp(-patience * sum) has a beta law; pass the argument that is small
            return betaincc(shape, places, math.exp(-decay))
        return betainc(places, shape, -math.expm1(-decay))

    def tail(self, times: Floats) -> Floats:
        """The chance of still being in line at each of `times`."""
        keep = self.chances > 1e-25
        places, chances = self.places[keep], self.chances[keep]
        unserved = [chances @ (1 - self._done_by(t, places, 0)) for t in times]
        return np.exp(-self.patience * times) * unserved

    def not_served_by(self, t: float) -> float:
        """The chance of giving up, or of a service that starts later than t."""
        keep = self.chances > 1e-25
        places, chances = self.places[keep], self.chances[keep]
        served = self.service / self._leaving(places) * self._done_by(t, places, 1)
        return float(chances @ (1 - served))


def line_of(
    n: Floats, found: Floats, servers: float, service_rate: float, patience_rate: float = 0.0
) -> Line:
    """The line for admitted jobs that find `n` others present with chances `found`."""
    waits = (n >= servers) & (found > 0)
    total_rate = servers * service_rate if waits.any() else 1.0
    return Line(n[waits] - servers + 1, found[waits], total_rate, patience_rate)


@within_floats()
def markovian_queue(
    arrival_rate: float,
    service_rate: float,
    servers: float,
    *,
    capacity: int | None = None,
    population: int | None = None,
    balking: Callable[[int], float] | None = None,
    patience_rate: float = 0.0,
) -> SteadyState:
    """Solve the birth-death queue with these features. The caller has checked the arguments."""
    c, last = float(servers), float(min(capacity or math.inf, population or math.inf))

    def sources(n: Any) -> Any:
        return 1.0 if population is None else float(population) - n

    def death(n: Any) -> Any:
        busy = min(n, c) if isinstance(n, int | float) else np.minimum(n, c)
        return busy * service_rate + (n - busy) * patience_rate

    if balking is None:
        first, p = around_mode(lambda n: arrival_rate * sources(n) / death(n + 1), last)
        joins = np.ones(len(p))
    else:
        chances: list[float] = []

        def birth(n: int) -> float:
            chances.append(_inputs.probability(f"balking({n})", balking(n)) if n < last else 0.0)
            return arrival_rate * sources(n) * chances[n]

        first, p, joins = 0, follow_rates(birth, death, last)[0], np.array(chances)
    n = np.arange(first, first + len(p), dtype=float)
    joins[n == last] = 0
    seen = sources(n) * p / (sources(n) * p).sum()
    admitted = float(seen @ joins)
    if admitted == 0:
        raise ValueError("no job is admitted, so there is no wait to average")
    line = line_of(n, seen * joins / admitted, c, service_rate, patience_rate)
    busy, in_queue = np.minimum(n, c) @ p, np.maximum(n - c, 0) @ p
    # The share of admitted jobs that are served, summed so that nothing cancels.
    served = (seen * joins) @ np.where(n < c, 1, line.service / death(np.maximum(n + 1, 1)))
    name = f"M/M/{servers}" + (f"/{capacity}" if capacity else "") + "+M" * (patience_rate > 0)
    features = [f"{population} sources"] * bool(population) + ["balking"] * bool(balking)
    return SteadyState(
        method=name + " with " * bool(features) + " and ".join(features) + " by level crossing",
        mean_wait=line.mean,
        mean_sojourn=line.mean + served / admitted / service_rate,
        mean_in_queue=in_queue,
        mean_in_system=in_queue + busy,
        utilization=busy / c,
        throughput=busy * service_rate,
        p_block=seen @ (1 - joins),
        p_abandon=admitted * patience_rate * line.mean,
        _p_wait=admitted * line.chances.sum(),
        _var_wait=line.variance,
        _var_sojourn=lambda: line.sojourn_variance(service_rate),
        _pmf=lookup(p, first),
        _arrival_pmf=lookup(seen, first),
        _wait_tail=line.tail,
    )
