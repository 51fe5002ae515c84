"""M/G/1, GI/M/c and M/D/c against chains with phases, closed forms and each other."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import brentq

from qlib import (
    Deterministic,
    Discrete,
    Erlang,
    Exponential,
    Gamma,
    Hyperexponential,
    Queue,
    UnavailableError,
    Uniform,
    steady,
)
from tests.steady import oracles

PHASE_TYPE = [Erlang(phases=3, mean=2), Hyperexponential(mean=2, scv=3)]
OF_MEAN_1 = [
    Deterministic(1),
    Exponential(mean=1),
    Gamma(mean=1, scv=0.001),
    Gamma(mean=1, scv=2.5),
    Hyperexponential(mean=1, scv=3),
    Uniform(0.5, 1.5),
    Discrete({0: 0.5, 1.5: 0.25, 2.5: 0.25}),
    stats.lognorm(0.5, scale=math.exp(-0.125)),
    stats.weibull_min(0.8, scale=1 / math.gamma(2.25)),
    stats.triang(0.25, scale=2.4),
    stats.expon(loc=0.5, scale=0.5),
    stats.poisson(1),
]


def label(law):
    return law.dist.name if hasattr(law, "dist") else str(law)


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("law", OF_MEAN_1, ids=label)
def test_recursion_matches_pollaczek_khinchine_at_load_99_percent(law):
    found, n = steady.m_g_1(0.99, law), np.arange(8000)
    p = found._pmf(n.astype(float))  # before pmf() clips it
    assert p.min() >= 0
    assert (p[0], p.sum(), n @ p) == close((0.01, 1, found.mean_in_system))
    # The jobs that a departure leaves behind came during its sojourn.
    assert (n * (n - 1)) @ p / 0.99**2 == close(found.var_sojourn + found.mean_sojourn**2)


@pytest.mark.parametrize("law", PHASE_TYPE, ids=label)
def test_m_g_1_against_phases(law):
    found = steady.m_g_1(0.25, law)
    assert found.pmf(range(151)) == close(oracles.m_ph_1(0.25, law, 150))
    for t in (0, 1e-6, 0.5, 3, 40):
        assert found.wait_cdf(t) == pytest.approx(oracles.m_ph_1_wait_cdf(0.25, law, t), abs=1e-9)


@pytest.mark.parametrize("law", PHASE_TYPE, ids=label)
@pytest.mark.parametrize("rate", [0.1, 0.5, 3, 200])
@pytest.mark.parametrize("capacity", [1, 2, 12])
def test_m_g_1_k_against_phases(law, rate, capacity):
    found, p = steady.m_g_1(rate, law, capacity=capacity), oracles.m_ph_1(rate, law, capacity)
    assert found.pmf(range(capacity + 1)) == close(p)
    assert found.mean_sojourn == close(np.arange(capacity + 1) @ p / (rate * (1 - p[-1])))
    assert (found.p_block, found.p_wait) == close((p[-1], p[1:-1].sum()))


@pytest.mark.parametrize("scv", [0.02, 0.5, 6])
def test_a_scipy_law_gives_what_ours_gives(scv):
    ours, theirs = Gamma(mean=2, scv=scv), stats.gamma(1 / scv, scale=2 * scv)
    counts = stats.nbinom.pmf(range(31), 1 / scv, 1 / (1 + 0.8 * scv))
    for law in (ours, theirs):
        assert steady.arrivals_during_service(0.4, law, 30) == close(counts)
    assert steady.gi_m_c(theirs, 0.3, 3).mean_wait == close(steady.gi_m_c(ours, 0.3, 3).mean_wait)


def test_heavy_tails():
    found = steady.m_g_1(0.3, stats.pareto(2.5))
    assert found.mean_wait == close(0.3 * 5 / (2 * 0.5))
    with pytest.raises(ValueError, match="infinite"):
        _ = found.var_wait
    with pytest.raises(UnavailableError, match="infinite variance"):
        steady.m_g_1(0.1, stats.pareto(1.5))
    none = quad(lambda x: math.exp(-0.1 * x) * 1.5 * x**-2.5, 1, math.inf)[0]
    blocked = steady.m_g_1(0.1, stats.pareto(1.5), capacity=2).p_block
    assert blocked == pytest.approx(1 - 1 / (none + 0.3), rel=1e-7)


def test_busy_and_idle_periods_alternate():
    busy = steady.mean_busy_period(0.3, 2)
    assert busy / (busy + 1 / 0.3) == close(0.6)


@pytest.mark.parametrize("law", PHASE_TYPE, ids=label)
@pytest.mark.parametrize("c", [1, 2, 5, 40])
def test_gi_m_c_against_phases(law, c):
    mu, n = 1 / (1.2 * c), np.arange(c + 140)
    found, (p, seen) = steady.gi_m_c(law, mu, c), oracles.ph_m_c(law, mu, c, len(n))
    assert found.pmf(n) == close(p)
    assert found.arrival_pmf(n) == close(seen)
    assert (found.p_wait, found.mean_in_system) == close((seen[c:].sum(), n @ p))
    assert found.wait_cdf(2) == close(1 - seen[c:] @ stats.poisson.cdf(n[c:] - c, 2 * c * mu))


@pytest.mark.parametrize("load", [0.3, 0.9, 0.999])
def test_d_m_1(load):
    sigma = brentq(lambda s: math.exp((s - 1) / load) - s, 0, 1 - 1e-6, xtol=1e-16)
    assert steady.gi_m_c(Deterministic(1 / load), 1).mean_wait == close(sigma / (1 - sigma))


@pytest.mark.parametrize("law", OF_MEAN_1, ids=label)
def test_gi_m_c_has_one_mean_by_two_formulas(law):
    found, n = steady.gi_m_c(law, 0.35, 4), np.arange(600)
    assert (found.pmf(n).sum(), found.arrival_pmf(n).sum()) == close((1, 1))
    assert n @ found.pmf(n) == close(found.mean_in_system)


@pytest.mark.parametrize(("c", "a"), [(2, 1), (10, 5), (200, 190), (5000, 4950)])
def test_gi_m_c_with_poisson_arrivals_is_erlang_c(c, a):
    """With a whole offered load, one term of Takacs's sum is 0/0."""
    assert steady.gi_m_c(Exponential(rate=a), 1, c).p_wait == close(steady.erlang_c(c, a))


@pytest.mark.parametrize(("c", "load"), [(1, 0.1), (1, 0.9), (3, 0.4), (3, 0.9), (60, 0.92)])
def test_m_d_c_against_crommelins_chain(c, load):
    found, n = steady.m_d_c(load * c / 2, 2, c), np.arange(320)
    p = oracles.m_d_c(load * c, c, len(n))
    assert found.pmf(n) == close(p)
    assert (found.p_wait, found.mean_in_system) == close((p[c:].sum(), n @ p))
    assert found.wait_cdf([2, 4]) == close([p[: 2 * c].sum(), p[: 3 * c].sum()])


@pytest.mark.parametrize("load", [0.01, 0.5, 0.99, 1 - 1e-6])
def test_m_d_1_two_ways(load):
    found, truth = steady.m_d_c(load, 1, 1), steady.m_g_1(load, Deterministic(1))
    assert (found.mean_wait, found.var_wait) == close((truth.mean_wait, truth.var_wait))
    terms = [(load * (k - 2.5)) ** k / math.factorial(k) * math.exp(-load * k) for k in range(3)]
    assert found.wait_cdf(2.5) == close((1 - load) * math.exp(2.5 * load) * sum(terms))


def test_m_d_c_wait_distribution_has_the_stated_moments():
    found, (nodes, weights) = steady.m_d_c(2.1, 1, 3), np.polynomial.legendre.leggauss(10)
    t = np.arange(20)[:, None] + (nodes + 1) / 2
    tail = (1 - found.wait_cdf(t)) * weights / 2
    assert tail.sum() == close(found.mean_wait)
    assert (2 * t * tail).sum() == close(found.var_wait + found.mean_wait**2)


def test_sakasegawa():
    by_hand = (0.5 + 2) / 2 * 0.75 ** (8**0.5 - 1) / (3 * 0.25) * 1.5
    assert steady.sakasegawa(1.5, 1.5, 3, arrival_scv=0.5, service_scv=2) == close(by_hand)
    queue = Queue(arrivals=Gamma(mean=2 / 3, scv=0.5), service=Gamma(mean=1.5, scv=2), servers=3)
    assert queue.steady().mean_wait == close(by_hand)
    assert not queue.steady().exact
    assert steady.sakasegawa(0.4, 2, service_scv=3) == close(steady.pollaczek_khinchine(0.4, 2, 3))


def test_scv_from_counts():
    assert steady.scv_from_counts([1, 3, 5]) == close(8 / 9)
    times = Gamma(mean=1, scv=0.3).sample(400_000, seed=1).cumsum()
    counts = np.bincount((times // 100).astype(int))[:-1]
    assert steady.scv_from_counts(counts) == pytest.approx(0.3, rel=0.07)
