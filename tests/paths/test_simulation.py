import math
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from qlib.distributions import Deterministic, Discrete, Exponential, Gamma
from qlib.errors import UnavailableError
from qlib.paths import birth_death_path, merge, poisson_arrivals, renewal_reward, simulate, thin
from qlib.profiles import RateProfile

ONE = Exponential(rate=1)
SIZES = {1: 0.5, 3: 0.5}


def chain(moves, states=60):
    """The stationary law of the chain in which `moves(n)` lists (next state, rate)."""
    q = np.zeros((states, states))
    for n in range(states):
        for m, rate in moves(n):
            q[n, min(max(m, 0), states - 1)] += rate
            q[n, n] -= rate
    q[:, -1] = 1
    return np.linalg.solve(q.T, np.eye(states)[-1])


def batches(lands):
    return lambda n: [(n - 1, 1), *((lands(n, b), 0.4 * p) for b, p in SIZES.items())]


IN_BATCHES = {"batch": Discrete(SIZES), "capacity": 4}
CHAINS = {
    "M/M/1": (0.6, {}, lambda n: [(n + 1, 0.6), (n - 1, 1)]),
    "lifo": (0.6, {"discipline": "lifo"}, lambda n: [(n + 1, 0.6), (n - 1, 1)]),
    "M/M/3": (2, {"servers": 3}, lambda n: [(n + 1, 2), (n - 1, min(n, 3))]),
    "M/M/inf": (3, {"servers": math.inf}, lambda n: [(n + 1, 3), (n - 1, n)]),
    "roster": (2, {"servers": {0: 1, 5: 3}}, lambda n: [(n + 1, 2), (n - 1, min(n, 3))]),
    "M/M/2/4": (
        3,
        {"servers": 2, "capacity": 4},
        lambda n: [(n + 1, 3 * (n < 4)), (n - 1, min(n, 2))],
    ),
    "patience": (
        3,
        {"servers": 2, "patience": Exponential(rate=0.5)},
        lambda n: [(n + 1, 3), (n - 1, min(n, 2) + 0.5 * max(n - 2, 0))],
    ),
    "balking": (
        2,
        {"balking": lambda n: 1 / (n + 1)},
        lambda n: [(n + 1, 2 / (n + 1)), (n - 1, 1)],
    ),
    "population": (
        0.5,
        {"population": 5, "servers": 2},
        lambda n: [(n + 1, 0.5 * max(5 - n, 0)), (n - 1, min(n, 2))],
    ),
    "Engset": (
        0.5,
        {"population": 5, "servers": 2, "capacity": 2},
        lambda n: [(n + 1, 0.5 * (5 - n) * (n < 2)), (n - 1, n)],
    ),
    "batch service": (
        1,
        {"service_batch": Discrete(SIZES)},
        lambda n: [(n + 1, 1), *((n - y, p) for y, p in SIZES.items())],
    ),
    "batch": (
        0.4,
        {"batch": Discrete({1: 0.8, 2: 0.2})},
        lambda n: [(n - 1, 1), (n + 1, 0.32), (n + 2, 0.08)],
    ),
    "partial": (0.4, IN_BATCHES, batches(lambda n, b: min(n + b, 4))),
    "rejection": (
        0.4,
        IN_BATCHES | {"acceptance": "complete rejection"},
        batches(lambda n, b: n + b * (n + b <= 4)),
    ),
    "acceptance": (
        0.4,
        IN_BATCHES | {"acceptance": "complete acceptance"},
        batches(lambda n, b: n + b * (n <= 4)),
    ),
}


@pytest.mark.parametrize("name", CHAINS)
@pytest.mark.parametrize("length", [{"jobs": 30_000}, {"horizon": 20_000}], ids=["jobs", "horizon"])
def test_time_fractions_match_the_markov_chain(name, length):
    rate, options, moves = CHAINS[name]
    path = simulate(Exponential(rate=rate), ONE, seed=1, **options, **length)
    found = path.time_fractions()
    assert_allclose(found, chain(moves)[: len(found)], atol=0.015)
    assert len(path.arrivals) == length.get("jobs", len(path.arrivals))
    assert path.horizon - path.arrivals[-1] < 50


def test_mean_waits_match_pollaczek_khinchine_and_phipps():
    arrivals, service = Exponential(rate=0.3), Discrete(SIZES)
    residual = 0.3 * 5 / 2
    short, long = residual / (1 - 0.15), residual / (1 - 0.15) / (1 - 0.6)
    for discipline, wait in [("fifo", residual / 0.4), ("sjf", (short + long) / 2)]:
        path = simulate(arrivals, service, discipline=discipline, jobs=100_000, seed=2)
        assert path.measures().mean_wait == approx(wait, rel=0.04)


def test_a_fixed_patience_matches_barrers_formula():
    path = simulate(Exponential(rate=0.8), ONE, patience=Deterministic(2), jobs=40_000, seed=3)
    tail = math.exp(-0.2 * 2)
    assert path.measures().p_abandon == approx(0.2 * 0.8 * tail / (1 - 0.64 * tail), rel=0.06)
    assert path.waits.max() == approx(2)


def test_a_seed_fixes_the_run_and_each_law_has_its_own_stream():
    first = simulate(ONE, ONE, jobs=50, seed=4)
    again = simulate(ONE, ONE, jobs=50, seed=np.random.default_rng(4))
    assert_array_equal(first.departures, again.departures)
    other = simulate(ONE, Gamma(mean=2, scv=3), patience=ONE, servers=2, jobs=50, seed=4)
    assert_array_equal(first.arrivals, other.arrivals)
    assert_allclose(first.services, simulate(Gamma(mean=1, scv=2), ONE, jobs=50, seed=4).services)
    assert_allclose(first.arrivals, simulate(ONE, ONE, horizon=900, seed=4).arrivals[:50])


def test_a_seed_gives_the_run_that_the_stored_notebooks_show():
    path = simulate(ONE, ONE, patience=ONE, batch=Discrete(SIZES), jobs=6, seed=1)
    assert_allclose(
        path.departures, [2.330918, 2.543524, 3.958173, 4.790037, 5.994879, 6.440788], atol=1e-6
    )


@pytest.mark.parametrize("unit", [1, 0.1])
def test_events_at_the_horizon_count(unit):
    path = simulate(Deterministic(unit), Deterministic(unit), horizon=24 * unit)
    end = path.horizon
    assert (path.arrived(end), path.departed(end)) == (24, 23)
    assert (path.arrived(end, left=True), path.departed(end, left=True)) == (23, 22)
    assert path.waits.max() == 0


def test_a_quiet_first_piece_does_not_hide_the_busy_one():
    profile = RateProfile([0.05, 10], step=5)
    runs = [simulate(profile, ONE, servers=math.inf, seed=seed) for seed in range(300)]
    early, late = np.mean([np.diff(path.arrived([0, 5, 10])) for path in runs], axis=0)
    assert early == approx(0.25, abs=0.09)
    assert late == approx(50, abs=1.3)
    assert simulate(RateProfile([1, 0], step=50), Deterministic(0.1), seed=1).horizon == 100
    assert simulate(profile, ONE, horizon=7, seed=1).arrivals.max() <= 7


@pytest.mark.parametrize("options", [{}, {"population": 3}, {"batch": Deterministic(2)}])
def test_nobody_arrives_at_rate_zero(options):
    m = simulate(Exponential(rate=0), ONE, horizon=10, **options).measures()
    assert m.mean_in_system == m.mean_wait == m.utilization == m.throughput == 0


@pytest.mark.parametrize(
    ("arrivals", "options", "message"),
    [
        (Deterministic(0), {"horizon": 10}, "never advances"),
        (Deterministic(0), {"horizon": 10, "population": 2, "capacity": 1}, "never advances"),
        (Exponential(rate=0), {"jobs": 10}, "horizon"),
        (Exponential(rate=0), {"jobs": 10, "population": 2}, "horizon"),
        (ONE, {"jobs": 10**12}, "limit"),
        (ONE, {"horizon": 1e12}, "limit"),
        (ONE, {"horizon": 1e12, "population": 2}, "limit"),
        (ONE, {"horizon": 100, "batch": Deterministic(1e9)}, "limit"),
        (ONE, {}, "exactly one"),
        (ONE, {"jobs": 5, "horizon": 5}, "exactly one"),
        (ONE, {"jobs": 5, "batch": ONE}, "whole numbers"),
        (ONE, {"jobs": 5, "balking": lambda n: 2}, "balking"),
        (ONE, {"jobs": 5, "discipline": "random"}, "discipline"),
        (ONE, {"jobs": 5, "acceptance": "some"}, "acceptance"),
    ],
)
def test_a_run_that_cannot_be_made_is_refused(arrivals, options, message):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=message):
            simulate(arrivals, ONE, seed=1, **options)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2_000_000, "the refusal must come before the jobs are drawn"


@pytest.mark.parametrize(
    "options",
    [
        {"batch": Deterministic(2), "population": 3},
        {"service_batch": Deterministic(2), "servers": 2},
    ],
)
def test_undefined_combinations_are_refused(options):
    with pytest.raises(UnavailableError):
        simulate(ONE, ONE, jobs=5, **options)


def test_merged_and_thinned_streams_are_poisson():
    both = merge(poisson_arrivals(1, 20_000, seed=1), poisson_arrivals(3, 20_000, seed=2))
    kept, dropped = thin(both, 0.3, seed=3)
    assert_array_equal(merge(kept, dropped), both)
    for stream, rate in [(both, 4), (kept, 1.2), (dropped, 2.8)]:
        counts = np.bincount(stream.astype(int))
        assert (counts.mean(), counts.var()) == approx((rate, rate), rel=0.04)
    assert poisson_arrivals(0, 5).size == 0


def test_renewal_reward_gives_the_utilization():
    path = simulate(Exponential(rate=0.5), ONE, jobs=500, seed=5)
    found = renewal_reward(path.departures, path.services)
    assert found.reward_rate == approx(path.measures().utilization)
    assert found.reward_rate == approx(found.rate * found.mean_reward)


def test_a_birth_death_path_shows_its_rates():
    path = birth_death_path(lambda n: 3 / (n + 1), lambda n: 1 + n, horizon=20_000, start=4, seed=6)
    assert path.in_system(0) == 4
    assert_allclose(path.arrival_rates()[:3], [3, 1.5, 1], rtol=0.05)
    assert_allclose(path.departure_rates()[:3], [0, 2, 3], rtol=0.05)
    assert path.measures().utilization == approx(1 - path.time_fractions()[0])
    assert len(birth_death_path(lambda n: 1, lambda n: 2, jobs=30, seed=1).arrivals) == 30
    with pytest.raises(ValueError, match="stuck"):
        birth_death_path(lambda n: 0, lambda n: 1, jobs=5)
    with pytest.raises(ValueError, match="limit"):
        birth_death_path(lambda n: 1, lambda n: 2, horizon=1e12, seed=1)
