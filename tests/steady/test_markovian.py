"""Queues with exponential times, against a direct solve of their Markov chains."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from qlib import Discrete, Exponential, Gamma, Queue, UnstableError, steady
from qlib._inputs import ACCEPTANCE_RULES
from tests.steady import oracles

RATES = st.sampled_from([0.3, 1, 1.7, 4])
BATCHES = st.sampled_from([{1: 1}, {2: 1}, {1: 0.5, 3: 0.5}, {1: 0.2, 2: 0.3, 7: 0.5}])


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-11)


def assert_same(found, truth):
    for name in [*oracles.MEASURES, "var_wait", "var_sojourn"]:
        assert getattr(found, name) == close(getattr(truth, name)), name
    n = np.arange(len(truth.pmf))
    assert found.pmf(n) == close(truth.pmf)
    assert found.arrival_pmf(n) == close(truth.arrival_pmf)
    for t in (0, 0.3, 4):
        assert found.wait_cdf(t) == close(truth.wait_cdf(t))


def queue(rate, mu, **features):
    return Queue(arrivals=Exponential(rate=rate), service=Exponential(rate=mu), **features)


@pytest.mark.parametrize("servers", [1, 2, 7])
def test_m_m_c(servers):
    found = queue(1.2 * servers, 2, servers=servers).steady()
    assert_same(found, oracles.markovian(1.2 * servers, 2, servers, 90))


@given(
    RATES,
    RATES,
    st.integers(1, 4),
    st.integers(0, 8),
    st.sampled_from([None, 1, 3, 9]),
    st.sampled_from([None, lambda n: 1 / (n + 1), lambda n: 0.7 * (n < 5)]),
    st.sampled_from([0, 0.2, 5]),
)
def test_room_sources_balking_and_patience_combine(rate, mu, c, room, population, balking, theta):
    shared = {"capacity": c + room, "population": population, "balking": balking}
    found = queue(rate, mu, servers=c, patience=Exponential(rate=theta), **shared).steady()
    assert_same(found, oracles.markovian(rate, mu, c, c + room + 2, theta=theta, **shared))


@pytest.mark.parametrize(("rate", "c", "theta"), [(2, 3, 0.5), (9, 3, 0.4), (1, 1, 30)])
def test_erlang_a_and_its_service_level(rate, c, theta):
    truth = oracles.markovian(rate, 1.5, c, 80, theta=theta)
    assert_same(steady.erlang_a(rate, 1.5, c, theta), truth)
    for t in (0, 0.2, 3):
        level = steady.service_level(rate, 1.5, c, within=t, patience_rate=theta)
        assert level == close(truth.served_by(t))


def test_erlang_a_is_poisson_when_patience_equals_service():
    found, n = steady.erlang_a(1e6, 1, 999_000, 1), np.arange(997_000, 1_003_000, 500)
    assert found.pmf(n) == pytest.approx(stats.poisson.pmf(n, 1e6), rel=1e-7)
    assert found.p_wait == close(stats.poisson.sf(998_999, 1e6))


def test_erlang_a_with_endless_patience_is_erlang_c():
    found, truth = steady.erlang_a(9, 1, 10, 1e-14), steady.m_m_c(9, 1, 10)
    for name in ("mean_wait", "p_wait", "var_wait", "var_sojourn"):
        assert getattr(found, name) == close(getattr(truth, name))
    assert found.wait_quantile(0.9) == close(truth.wait_quantile(0.9))


def test_discouraged_arrivals_are_poisson():
    found = queue(6, 2, balking=lambda n: 1 / (n + 1)).steady()
    assert found.pmf(range(20)) == close(stats.poisson.pmf(range(20), 3))


def test_independent_sources_are_binomial():
    found = queue(1, 3, servers=math.inf, population=40).steady()
    assert found.pmf(range(41)) == close(stats.binom.pmf(range(41), 40, 0.25))
    assert found.arrival_pmf(range(41)) == close(stats.binom.pmf(range(41), 39, 0.25))


@pytest.mark.parametrize("c", [1, 30, 1000, 1001, 40_000])
@pytest.mark.parametrize("load", [0.8, 0.999, 1, 1.001, 5])
def test_erlang_b_and_c_against_the_incomplete_gamma_function(c, load):
    with mpmath.workdps(40):
        a = mpmath.mpf(load * c)
        blocked = a**c * mpmath.exp(-a) / mpmath.gammainc(c + 1, a)
        delayed = blocked / (1 - a / c * (1 - blocked)) if load < 1 else None
    assert steady.erlang_b(c, load * c) == pytest.approx(float(blocked), rel=1e-11, abs=0)
    if delayed is not None:
        assert steady.erlang_c(c, load * c) == pytest.approx(float(delayed), rel=1e-11, abs=0)


def test_loss_and_infinite_server_queues_depend_only_on_the_mean_service():
    laws = {"arrivals": Exponential(rate=2), "service": Gamma(mean=1.5, scv=3)}
    weights = stats.poisson.pmf(range(5), 3)
    assert Queue(**laws, servers=math.inf).steady().pmf(range(5)) == close(weights)
    loss = Queue(**laws, servers=4, capacity=4).steady()
    assert loss.pmf(range(5)) == close(weights / weights.sum())
    assert (loss.p_block, loss.var_sojourn) == close((steady.erlang_b(4, 3), 6.75))


@given(RATES, BATCHES, st.integers(1, 3), st.integers(1, 9), st.sampled_from(ACCEPTANCE_RULES))
def test_batches_with_finite_room(rate, batch, c, room, rule):
    shared = {"capacity": c + room, "acceptance": rule}
    found = queue(rate, 2, servers=c, batch=Discrete(batch), **shared).steady()
    assert_same(found, oracles.markovian(rate, 2, c, c + room + 9, batch=batch, **shared))


@pytest.mark.parametrize("c", [1, 3])
def test_batches_with_unlimited_room(c):
    batch = {1: 0.5, 2: 0.2, 4: 0.3}
    found = queue(0.4 * c, 2, servers=c, batch=Discrete(batch)).steady()
    assert_same(found, oracles.markovian(0.4 * c, 2, c, 130, batch=batch))


def test_geometric_batches_at_load_99_percent():
    found, n = steady.batch_arrivals(0.33, 1, stats.geom(1 / 3)), np.arange(15_000)
    p, decay = found.pmf(n), 1 - 0.01 / 3
    assert p[1:] == pytest.approx(0.01 * 0.33 * decay ** n[:-1], rel=1e-9)
    assert (p.sum(), n @ p) == close((1, found.mean_in_system))


@pytest.mark.parametrize("takes", [{1: 1}, {3: 1}, {1: 0.5, 4: 0.5}])
def test_batch_service(takes):
    n, rate = np.arange(120), 1.2 * Discrete(takes).mean ** 0.5
    rates = rate * np.eye(120, k=1)
    for size, chance in takes.items():
        rates[n[1:], np.maximum(n[1:] - size, 0)] += 2 * chance
    p, found = oracles.stationary(rates), queue(rate, 2, service_batch=Discrete(takes)).steady()
    assert found.pmf(n) == close(p)
    assert found.mean_sojourn == close(n @ p / rate)
    assert found.mean_wait == close(np.maximum(n - 1, 0) @ p / rate)


@given(st.lists(st.tuples(RATES, RATES), min_size=1, max_size=12), st.integers(1, 3))
def test_birth_death_from_lists_and_from_functions(pairs, c):
    up, down = zip(*pairs, strict=True)
    p, n = oracles.stationary(np.diag(up, 1) + np.diag(down, -1) * 1.0), np.arange(len(up) + 1)
    assert steady.birth_death_pmf(up, down) == close(p)
    for found in (
        steady.birth_death(up, down, servers=c),
        steady.birth_death(lambda n: (*up, 0)[n], lambda n: down[n - 1], servers=c),
    ):
        assert found.pmf(n) == close(p)
        assert found.mean_sojourn == close(n @ p / (p[1:] @ down))
        assert found.arrival_pmf(n[:-1]) == close(p[1:] * down / (p[1:] @ down))


@pytest.mark.parametrize(("rate", "capacity"), [(2.97, None), (4, 8)])
def test_birth_death_gives_m_m_c(rate, capacity):
    found = steady.birth_death(lambda n: rate, lambda n: min(n, 3), servers=3, capacity=capacity)
    truth = steady.m_m_c(rate, 1, 3, capacity=capacity)
    for name in oracles.MEASURES:
        assert getattr(found, name) == close(getattr(truth, name)), name


def test_birth_death_in_overload():
    with pytest.raises(UnstableError, match="load is still 1.5"):
        steady.birth_death(lambda n: 3, lambda n: 2)


@given(st.integers(2, 7), st.integers(0, 1000))
def test_markov_chain_against_a_linear_solve(size, seed):
    rng = np.random.default_rng(seed)
    rates = rng.random((size, size)) * (rng.random((size, size)) < 0.5) * (1 - np.eye(size))
    rates += np.roll(np.eye(size), 1, axis=1)
    chain = steady.MarkovChain({(f"s{i}", f"s{j}"): rates[i, j] for i, j in np.argwhere(rates)})
    p = oracles.stationary(rates)
    assert [chain.steady()[f"s{i}"] for i in range(size)] == close(p)
    assert chain.mean(lambda state: int(state[1:])) == close(np.arange(size) @ p)


def test_markov_chain_with_states_that_it_leaves_for_good():
    chain = steady.MarkovChain({("new", "up"): 1, ("up", "down"): 1, ("down", "up"): 3})
    assert chain.steady() == close({"new": 0, "up": 0.75, "down": 0.25})
    with pytest.raises(ValueError, match="depends on the start"):
        steady.MarkovChain({(0, 1): 1, (0, 2): 1}).steady()
