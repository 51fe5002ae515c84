"""The GI/M/c queue: independent gaps of any law between arrivals, and exponential service."""

import math
from functools import cache
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, as_distribution
from qlib.steady._laws import geometric_edges, panels, quadrature, survival
from qlib.steady.erlang import m_m_c
from qlib.steady.result import SteadyState, from_mean_wait, require_stable, within_floats

MAX_RENEWAL_SERVERS = 20_000
MAX_PMF_SERVERS = 200
"""The most servers for which the distribution of the number of jobs is computed."""


class _Gaps:
    """Integrals over the gap X between arrivals, with the mean service time as the unit of time."""

    def __init__(self, law: Distribution, service_rate: float, servers: int, ratio: float = 1.3):
        low, high = 1e-13 / servers / service_rate, max(1e14 * law.mean, 50 / service_rate)
        edges = panels("arrivals", law, geometric_edges(low, high, ratio))
        x, weights = quadrature(edges)
        self.law, self.service_rate, self.edges = law, service_rate, edges * service_rate
        self.x, self.weights = x * service_rate, weights * service_rate
        self.longer, self.shorter = self.weights * survival(law, x), self.weights * law.cdf(x)

    def transform(self, s: float) -> float:
        """E exp(-s X)."""
        return float(s * (self.shorter @ np.exp(-s * self.x)))

    def tail_transform(self, s: float) -> float:
        """(1 - E exp(-s X)) / s, without the subtraction."""
        return float(self.longer @ np.exp(-s * self.x))

    def slope(self, s: float, t: float) -> float:
        """The fall of `tail_transform` per unit between s and t, also when they coincide."""
        from scipy.special import exprel

        kernel = self.x * np.exp(-min(s, t) * self.x) * exprel(-abs(s - t) * self.x)
        return float(self.longer @ kernel)


def _drain_rate(gaps: _Gaps, c: int) -> float:
    """c (1 - sigma), where sigma in (0, 1) solves sigma = E exp(-c (1 - sigma) X)."""
    from scipy.optimize import brentq

    def surplus(log_share: float) -> float:
        return c * gaps.tail_transform(c * math.exp(log_share)) - 1

    if surplus(0) >= 0:  # sigma is below the precision of a float
        return float(c)
    if surplus(-28) <= 0:
        raise ValueError("the load is too close to 1, or the arrivals too bursty, to compute with")
    return c * math.exp(brentq(surplus, -28, 0, xtol=1e-16, disp=False))


def _p_wait(gaps: _Gaps, c: int, drain: float) -> float:
    """Takacs's formula, in logarithms.

    Its factor (c (1 - f_j) - j) / (c (1 - sigma) - j) is 0/0 when c (1 - sigma) = j. Written as
    j c times a slope it is regular there, and plainly positive, so the sum loses no digits.
    """
    log_product, logs = 0.0, [0.0]
    for j in range(1, c + 1):
        f, rest = gaps.transform(j), gaps.tail_transform(j)
        if f == 0:
            return 0.0
        log_product += math.log((c - j + 1) * rest) - math.log(f)  # of C(c, j) / C_j
        logs.append(log_product + np.log(drain * gaps.slope(j, drain) / rest))
    return math.exp(-np.logaddexp.reduce(logs))


def _found_below_servers(gaps: _Gaps, c: int, sigma: float, drain: float) -> Floats:
    """The chances that an arrival finds 0, ..., c - 1 jobs.

    Arrivals cross a level upwards as often as services cross it downwards, which gives each
    weight from those above it by additions alone.
    """
    from scipy.special import gammaln, xlogy

    keep = (gaps.longer > 0) & (gaps.x < 800)
    x, longer, n = gaps.x[keep], gaps.longer[keep], np.arange(c)

    def still_there(jobs: int, age: Floats) -> Floats:
        """The binomial chances that 0, ..., `jobs` services outlast each age; a row an age."""
        k, age = n[: jobs + 1], age[:, None]
        ways = gammaln(jobs + 1) - gammaln(k + 1) - gammaln(jobs - k + 1)
        return np.exp(ways - k * age + xlogy(jobs - k, -np.expm1(-age)))

    # Gaps that start with c or more jobs drop to c - 1 at age y at rate c exp(-drain y), per unit
    # of weight on c - 1. `later[i]` is the discounted time that a gap lasts beyond x[i].
    later = _discounted_tail(gaps, x, drain)
    time_at = c * (gaps.weights[keep] * later) @ still_there(c - 1, x)
    weights = np.zeros(c)
    weights[c - 1] = 1.0
    for k in range(c - 1, 0, -1):
        up, down = gaps.transform(k), k * time_at[k]
        if down > 1e100 * up:
            weights *= up / down
            time_at *= up / down
            weights[k - 1] = 1.0
        else:
            weights[k - 1] = down / up
        time_at[: k + 1] += weights[k - 1] * (longer @ still_there(k, x))
    return weights / (weights.sum() + weights[-1] * sigma * c / drain)


def _discounted_tail(gaps: _Gaps, x: Floats, drain: float) -> Floats:
    """The integral over y > 0 of exp(-drain y) P(X > x + y), at the first len(x) nodes."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    edges = np.union1d(gaps.x, gaps.edges)
    half = np.diff(edges)[:, None] / 2
    y = half * (nodes + 1)
    tail = survival(gaps.law, (edges[:-1, None] + y) / gaps.service_rate)
    pieces, decays = (half * tail * np.exp(-drain * y)) @ weights, np.exp(-drain * np.diff(edges))
    total = np.zeros(len(edges))
    for i in range(len(edges) - 2, -1, -1):
        total[i] = pieces[i] + decays[i] * total[i + 1]
    return total[np.searchsorted(edges, x)]


@within_floats()
def gi_m_c(arrivals: Any, service_rate: float, servers: int = 1) -> SteadyState:
    """The GI/M/c queue. `arrivals` is the law of the gaps, ours or scipy's."""
    law, mu = as_distribution("arrivals", arrivals), _inputs.positive("service_rate", service_rate)
    c = _inputs.whole("servers", servers, least=1, most=MAX_RENEWAL_SERVERS)
    if law.rate == 0:
        return m_m_c(0, mu, c)
    a = law.rate / mu
    require_stable(a, c)
    gaps = _Gaps(law, mu, c)
    drain = _drain_rate(gaps, c)
    sigma, p_wait = gaps.transform(drain), _p_wait(gaps, c, drain)

    @cache
    def below() -> Floats:
        _inputs.whole("for a pmf, servers", c, most=MAX_PMF_SERVERS)
        fine = _Gaps(law, mu, c, ratio=1 + min(0.3, 1.5 / math.sqrt(c)))
        return _found_below_servers(fine, c, sigma, drain)

    def arrival_pmf(n: Floats) -> Floats:
        head = below()[np.minimum(n, c - 1).astype(int)]
        return head * sigma ** np.maximum(n - c + 1, 0)

    def pmf(n: Floats) -> Floats:
        # Level crossing: arrivals that find n - 1 balance the services that end in state n.
        positive = a * arrival_pmf(np.maximum(n - 1, 0)) / np.clip(n, 1, c)
        occupied = a * (below() @ (1 / np.arange(1, c + 1)) + p_wait / c)
        return np.where(n == 0, 1 - occupied, positive)

    def var_wait() -> float:
        return p_wait * (2 - p_wait) / (drain * mu) ** 2

    return from_mean_wait(
        law.rate,
        1 / mu,
        c,
        p_wait / (drain * mu),
        method=f"GI/M/{c} by the chain at arrivals",
        _p_wait=p_wait,
        _var_wait=var_wait,
        _var_sojourn=lambda: var_wait() + mu**-2,
        _pmf=pmf,
        _arrival_pmf=arrival_pmf,
        _wait_tail=lambda t: p_wait * np.exp(-drain * mu * t),
    )
