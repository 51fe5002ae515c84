"""The M/G/1 queue: Poisson arrivals, any service law and one server."""

import math
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, Exponential, Gamma, Hyperexponential, as_distribution
from qlib.errors import UnavailableError
from qlib.steady._laws import atoms, geometric_edges, is_constant, panels, quadrature, survival
from qlib.steady.deterministic import m_d_c
from qlib.steady.result import (
    Curve,
    SteadyState,
    from_mean_wait,
    lookup,
    require_stable,
    within_floats,
)

MAX_LENGTH = 50_000
"""The largest number of jobs up to which the M/G/1 recursion is run."""


@within_floats()
def pollaczek_khinchine(arrival_rate: float, mean_service: float, service_scv: float) -> float:
    """The mean wait in the M/G/1 queue."""
    arrival_rate = _inputs.non_negative("arrival_rate", arrival_rate)
    mean_service = _inputs.non_negative("mean_service", mean_service)
    service_scv = _inputs.non_negative("service_scv", service_scv)
    load = arrival_rate * mean_service
    require_stable(load, 1)
    return _inputs.real("the mean wait", (1 + service_scv) / 2 * load / (1 - load) * mean_service)


def mean_busy_period(arrival_rate: float, mean_service: float) -> float:
    """The mean time from an arrival at an empty M/G/1 queue until it is empty again."""
    mean_service = _inputs.non_negative("mean_service", mean_service)
    load = _inputs.non_negative("arrival_rate", arrival_rate) * mean_service
    require_stable(load, 1)
    return _inputs.real("the mean busy period", mean_service / (1 - load))


def _count_law(rate: float, law: Distribution, size: int) -> tuple[float, Floats]:
    """P(Y = 0), and P(Y > j) for j < size, where Y counts the arrivals during one service."""
    from scipy.special import betainc, betaincc, gammainc, gammaln

    j = np.arange(size)
    if rate == 0:
        return 1.0, np.zeros(size)
    if (table := atoms("service", law)) is not None:  # a mixture of Poisson laws
        means, chances = rate * table[0], table[1]
        tail = sum(w * gammainc(j + 1, mean) for mean, w in zip(means, chances, strict=True))
        return float(chances @ np.exp(-means)), np.asarray(tail)
    if isinstance(law, Exponential | Gamma):  # negative binomial
        odds = rate * law.mean * law.scv
        none = math.exp(-math.log1p(odds) / law.scv)
        if odds > 1:  # pass the argument that is small: the other may round to 1
            return none, betaincc(1 / law.scv, j + 1, 1 / (1 + odds))
        return none, betainc(j + 1, 1 / law.scv, odds / (1 + odds))
    if isinstance(law, Hyperexponential):  # a mixture of geometric laws
        rates, chances = np.array(law.rates), np.array(law.weights)
        tail = (rate / (rate + rates)) ** (j[:, None] + 1) @ chances
        return float(chances @ (rates / (rate + rates))), np.asarray(tail)
    # Y > j when arrival j + 1 comes before the service ends. Its time has an Erlang density,
    # which is a bump of constant width on the scale of the square root.
    roots = np.arange(1, math.sqrt(size) + 10, 0.5)
    edges = np.append(geometric_edges(1e-15 * min(law.mean, 1 / rate), 1 / rate), roots**2 / rate)
    x, weights = quadrature(panels("service", law, edges))
    y, mass = rate * x, rate * weights * survival(law, x)
    root, log_y, tail = np.sqrt(y), np.log(y), np.zeros(size)
    for k in range(size):
        near = slice(*np.searchsorted(root, [math.sqrt(k) - 9, math.sqrt(k) + 9]))
        tail[k] = mass[near] @ np.exp(k * log_y[near] - y[near] - gammaln(k + 1))
    return float(rate * weights * law.cdf(x) @ np.exp(-y)), tail


@within_floats()
def arrivals_during_service(arrival_rate: float, service: Any, up_to: int) -> Floats:
    """The chances of 0, 1, ..., `up_to` Poisson arrivals during one service."""
    none, tail = _count_law(
        _inputs.non_negative("arrival_rate", arrival_rate),
        as_distribution("service", service),
        _inputs.whole("up_to", up_to, most=MAX_LENGTH) + 1,
    )
    return _inputs.vector("the chances", np.append(none, np.maximum(-np.diff(tail), 0)))


def _left_behind(none: float, tail: Floats) -> Floats:
    """Weights of the number that a departure leaves behind, given P(Y = 0) and P(Y > j).

    Level n is crossed downwards only by a service without arrivals that starts with n + 1 jobs.
    The recursion only adds, so no weight can turn negative.
    """
    reach = int(np.count_nonzero(tail > 1e-300))
    p = np.zeros(len(tail))
    p[0] = 1.0
    for n in range(len(tail) - 1):
        low = max(1, n + 1 - reach)
        up = p[0] * tail[n] + p[low : n + 1] @ tail[n + 1 - low : 0 : -1]
        if up > 1e100 * none:  # in overload the weights grow: scale the earlier ones down
            p[: n + 1] *= none / up
            p[n + 1] = 1.0
        else:
            p[n + 1] = up / none
    return p


def _pmf(rate: float, law: Distribution) -> Curve:
    known = np.zeros(0)

    def pmf(n: Floats) -> Floats:
        nonlocal known
        while n.max() >= len(known) and (not known.size or known[-1] > 1e-300):
            if len(known) > MAX_LENGTH:
                raise ValueError(f"n is {n.max():g}, above the limit of {MAX_LENGTH:,}")
            size = min(max(4 * len(known), 128), MAX_LENGTH + 1)
            known = (1 - rate * law.mean) * _left_behind(*_count_law(rate, law, size))
        return lookup(known)(n)

    return pmf


def _wait_tail(rate: float, law: Distribution) -> Curve | None:
    """Invert the transform of the wait by Euler summation, for laws whose density is smooth."""
    if is_constant(law):
        return m_d_c(rate, law.mean, 1)._wait_tail
    if not isinstance(law, Exponential | Gamma | Hyperexponential) or law.scv < 0.01:
        return None
    load = rate * law.mean

    def residual(s: Any) -> Any:
        """The transform of the remaining service time, with the mean service time as the unit."""
        from scipy.special import expm1, log1p

        if isinstance(law, Hyperexponential):
            return sum(0.5 / (1 + s / (branch * law.mean)) for branch in law.rates)
        return -expm1(-log1p(s * law.scv) / law.scv) / s

    damping, terms, averaged = 22.0, 200, 20
    k = np.arange(terms + averaged + 1)
    shares = np.array([math.comb(averaged, i) for i in range(averaged + 1)]) / 2**averaged
    signs = np.where(k == 0, 0.5, (-1.0) ** k)

    def tail(t: Floats) -> Floats:
        z = damping / 2 + 1j * math.pi * k
        r = residual(z / np.clip(t / law.mean, 1e-30, 1e30)[:, None])
        series = signs * (load * (1 - r) / (1 - load * r) / z).real
        chances = math.exp(damping / 2) * np.cumsum(series, axis=1)[:, terms:] @ shares
        return np.where(t == 0, load, np.minimum(chances, load))

    return tail


@within_floats()
def m_g_1(arrival_rate: float, service: Any, *, capacity: int | None = None) -> SteadyState:
    """The M/G/1 queue, or M/G/1/K. `service` is a distribution, ours or scipy's."""
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    law = as_distribution("service", service)
    load = rate * _inputs.positive("the mean of service", law.mean)
    if capacity is not None:
        return _finite(rate, law, _inputs.whole("capacity", capacity, least=1, most=MAX_LENGTH))
    require_stable(load, 1)
    if math.isinf(law.scv):
        raise UnavailableError("service has an infinite variance, so the mean wait is infinite")
    wait, pmf = pollaczek_khinchine(rate, law.mean, law.scv), _pmf(rate, law)

    def var_wait() -> float:
        return wait * wait + rate * law.moment(3) / (3 * (1 - load)) if rate else 0.0

    return from_mean_wait(
        rate,
        law.mean,
        1,
        wait,
        method="M/G/1 by the Pollaczek-Khinchine formula",
        _p_wait=load,
        _var_wait=var_wait,
        _var_sojourn=lambda: var_wait() + law.var,
        _pmf=pmf,
        _arrival_pmf=pmf,
        _wait_tail=_wait_tail(rate, law),
    )


def _finite(rate: float, law: Distribution, capacity: int) -> SteadyState:
    load = rate * law.mean
    none, tail = _count_law(rate, law, capacity + 200)
    left = _left_behind(none, tail[:capacity])
    left /= left.sum()
    # A service that starts with m jobs loses the arrivals beyond the first K - m.
    beyond = max(load - tail.sum(), 0) if tail[-1] > 1e-18 * load else 0.0
    overflow = np.cumsum(tail[::-1])[::-1] + beyond
    lost = left @ overflow[capacity - np.maximum(np.arange(capacity), 1)]
    p = np.append(left, lost) / (1 + lost)
    in_queue, throughput = np.arange(capacity) @ p[1:], rate / (1 + lost)
    wait = in_queue / throughput if rate else 0.0
    return from_mean_wait(
        throughput,
        law.mean,
        1,
        wait,
        method=f"M/G/1/{capacity} by level crossing at departures",
        p_block=p[-1],
        _p_wait=p[1:-1].sum(),
        _pmf=lookup(p),
        _arrival_pmf=lookup(p),
    )
