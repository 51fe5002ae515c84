"""Effective service times: a job's own work plus the outages that it has to sit through.

Both classes are laws like any other, so `Queue(arrivals, service=WithFailures(...))` has a
`steady()` and a `simulate()`. Their moments and samples are exact.
"""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, as_distribution
from qlib.errors import UnavailableError

MAX_FAILURE_MOMENT = 50
"""The highest moment of `WithFailures`; the work grows with the cube of the order."""


@dataclass(frozen=True)
class _Interrupted(Distribution):
    service: Distribution

    def _law(self, name: str) -> Distribution:
        law = as_distribution(name, getattr(self, name))
        _inputs.real(f"the variance of {name}", law.var)
        self._set(**{name: law})
        return law

    def _set_moments(self, mean: float, var: float) -> None:
        mean = _inputs.positive("the effective service time", mean)
        self._set(mean=mean, _scv=_inputs.real("the effective SCV", var / mean / mean))

    @property
    def scv(self) -> float:
        return self.__dict__["_scv"]

    def _cdf(self, x: Floats) -> Floats:
        raise UnavailableError(
            "an effective service time has moments and samples, but no formula for its cdf: "
            "use sample(), or simulate() the queue"
        )


@dataclass(frozen=True)
class WithAdjustments(_Interrupted):
    """Service at a machine that needs an `adjustment` before a job with chance 1/`jobs_between`.

    The adjustment counts as part of that job's service.
    """

    _: KW_ONLY
    adjustment: Distribution
    jobs_between: float

    def __post_init__(self) -> None:
        net, outage = self._law("service"), self._law("adjustment")
        jobs = _inputs.real("jobs_between", self.jobs_between)
        if jobs < 1:
            raise ValueError(f"jobs_between must be at least 1, but is {jobs:g}")
        share = outage.mean / jobs
        self._set(jobs_between=jobs)
        self._set_moments(
            net.mean + share, net.var + outage.var / jobs + (jobs - 1) * share * share
        )

    def _moment(self, k: int) -> float:
        extra = sum(
            _product(math.comb(k, i), self.service.moment(k - i), self.adjustment.moment(i))
            for i in range(1, k + 1)
        )
        return self.service.moment(k) + extra / self.jobs_between

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        times = self.service.sample(n, rng)
        hit = rng.random(n) * self.jobs_between < 1
        times[hit] += self.adjustment.sample(int(hit.sum()), rng)
        return times


@dataclass(frozen=True)
class WithFailures(_Interrupted):
    """Service at a machine that fails at `failure_rate` while it works.

    After each `repair` the job resumes where it stopped. An idle machine does not fail.
    """

    _: KW_ONLY
    failure_rate: float
    repair: Distribution

    def __post_init__(self) -> None:
        net, repair = self._law("service"), self._law("repair")
        rate = _inputs.non_negative("failure_rate", self.failure_rate)
        stretch = 1 + rate * repair.mean
        self._set(failure_rate=rate)
        self._set_moments(
            net.mean * stretch, net.var * stretch * stretch + rate * repair.moment(2) * net.mean
        )

    @property
    def availability(self) -> float:
        """The fraction of its busy time in which the machine works."""
        return 1 / (1 + self.failure_rate * self.repair.mean)

    def _moment(self, k: int) -> float:
        # Given the net time s, cumulant i of the total is s * slopes[i], so that each moment
        # is a polynomial in s: terms[n][j] is the coefficient of s^j in moment n.
        _inputs.whole("k", k, most=MAX_FAILURE_MOMENT)
        slopes = [_product(self.failure_rate, self.repair.moment(i)) for i in range(k + 1)]
        slopes[1] += 1
        terms = [[1.0]]
        for n in range(1, k + 1):
            row = [0.0] * (n + 1)
            for i in range(1, n + 1):
                for j, term in enumerate(terms[n - i]):
                    row[j + 1] += _product(math.comb(n - 1, i - 1), slopes[i], term)
            terms.append(row)
        return sum(_product(term, self.service.moment(j)) for j, term in enumerate(terms[k]))

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        net = self.service.sample(n, rng)
        if self.failure_rate * float(net.sum()) > _inputs.MAX_DRAWS / 4:
            raise ValueError(
                f"failure_rate is so high that {n:,} jobs meet more than the limit of "
                f"{_inputs.MAX_DRAWS // 4:,} failures"
            )
        victims = np.repeat(np.arange(n), rng.poisson(self.failure_rate * net))
        return net + np.bincount(victims, self.repair.sample(len(victims), rng), minlength=n)


def _product(*factors: float) -> float:
    """A product in which a zero outweighs a moment that has overflowed."""
    return math.prod(map(float, factors)) if all(factors) else 0.0
