"""The exact mean wait of an M/G/1 queue that starts empty, by inverting a Laplace transform.

The mean wait is the work that has come, less the time that has passed, plus the time spent idle.
The chance of being idle has transform 1 / eta(s), where eta = s + lambda (1 - E exp(-eta S)).
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import distributions as laws
from qlib._inputs import Floats
from qlib.distributions import Distribution
from qlib.errors import UnavailableError
from qlib.transient import _problem
from qlib.transient._problem import Arrivals, Demand, check_size
from qlib.transient.result import Transient

MAX_SERVICES = 1e9
"""The latest time, in mean service times and in mean gaps; beyond it rounding would show."""
_DAMPING = 14.0
_AVERAGED = 16


def _one_minus_transform(law: Distribution, s: Any) -> Any:
    """1 - E exp(-s S), without cancellation near s = 0."""
    from scipy.special import expm1, log1p

    if law.scv < 1e-32:
        return -expm1(-s * law.mean)
    if isinstance(law, laws.Exponential | laws.Gamma):
        return -expm1(-log1p(s * law.mean * law.scv) / law.scv)
    if isinstance(law, laws.Hyperexponential):
        return sum(w * s / (s + rate) for w, rate in zip(law.weights, law.rates, strict=True))
    if isinstance(law, laws.Discrete):
        return -sum(p * expm1(-s * x) for x, p in zip(law.values, law.probabilities, strict=True))
    if isinstance(law, laws.Uniform):
        u = s * (law.high - law.low)
        series = -sum((-u) ** k / math.factorial(k + 1) for k in range(1, 9))
        part = np.where(np.abs(u) < 0.05, series, 1 + expm1(-u) / u)
        return part * np.exp(-s * law.low) - expm1(-s * law.low)
    raise UnavailableError(
        f"the Laplace transform of service {law!r} is not known; use transient.simulation()"
    )


def _eta(lam: float, law: Distribution, s: Any) -> Any:
    """The root with positive real part, by Newton's method from the right."""
    eta = s + lam
    for _ in range(80):
        value, h = _one_minus_transform(law, eta), 1e-5 * eta.real
        slope = (_one_minus_transform(law, eta + h) - _one_minus_transform(law, eta - h)) / (2 * h)
        miss = eta - s - lam * value
        better = eta - miss / (1 - lam * slope)
        eta = np.where(better.real >= s.real, better, s + lam * value)
        if (np.abs(miss) <= 1e-13 * np.abs(eta)).all():
            return eta
    raise UnavailableError("the Laplace transform could not be evaluated; use solve()")


def _inverse(lam: float, law: Distribution, t: float, terms: int) -> float:
    """Abate and Whitt's Euler sum for the mean wait, less its growth at the fluid rate."""
    k = np.arange(terms + _AVERAGED + 1)
    s = (_DAMPING / 2 + 1j * math.pi * k) / t
    transform = (1 / _eta(lam, law, s) - max(1 - lam * law.mean, 0) / s) / (s * t)
    sums = np.cumsum(np.where(k, (-1.0) ** k, 0.5) * transform.real)[terms:]
    weights = [math.comb(_AVERAGED, j) / 2**_AVERAGED for j in range(_AVERAGED + 1)]
    return math.exp(_DAMPING / 2) * float(sums @ weights)


def m_g_1(arrivals: Arrivals, service: Distribution, times: ArrayLike) -> Transient:
    """The exact mean wait of M/G/1 from empty, at a constant arrival rate and any load."""
    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    if demand.profile:
        raise UnavailableError("arrivals must have a constant rate here; solve() takes a profile")
    lam, moments = demand.peak, _problem.clean_times(times)
    check_size("events", moments.max() * max(lam, law.rate), MAX_SERVICES)
    # A law with a jump or a corner puts corners in the curve, and those need many more terms.
    smooth = law.scv >= 0.01 and not isinstance(law, laws.Discrete | laws.Uniform)
    terms = 60 if smooth else 3000
    cost = 1000 * terms * (len(law.values) if isinstance(law, laws.Discrete) else 1)
    check_size("updates", len(moments) * cost, _problem.MAX_WORK)

    def wait(t: float) -> float:
        if t * max(lam, law.rate) < 1e-12:  # no time yet to serve anything
            return lam * law.mean * t
        # The sum's own error is exp(-damping) times the value at 3 t; take that out.
        rest = _inverse(lam, law, t, terms) - math.exp(-_DAMPING) * _inverse(lam, law, 3 * t, 60)
        return max(lam * law.mean - 1, 0) * t + rest

    with np.errstate(all="ignore"):
        waits: Floats = np.array([wait(t) if lam else 0.0 for t in moments])
    return Transient(moments, "Laplace inversion for M/G/1", True, {"mean_wait": waits})
