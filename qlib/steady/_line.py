"""The wait of a job that joins a line in front of exponential servers."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.steady.result import MAX_STATES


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
