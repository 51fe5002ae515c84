"""Each law's moments, cdf and samples must tell the same story."""

import contextlib
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from qlib import Deterministic, Discrete, Erlang, Exponential, Gamma, Hyperexponential, Uniform
from qlib.distributions import as_distribution

LAWS = [
    (Exponential(rate=2), 0.5, 1),
    (Exponential(mean=3), 3, 1),
    (Deterministic(0.5), 0.5, 0),
    (Uniform(4, 6), 5, 1 / 75),
    (Erlang(phases=3, mean=1), 1, 1 / 3),
    (Gamma(mean=2, scv=2.5), 2, 2.5),
    (Gamma(mean=2, scv=0), 2, 0),
    (Hyperexponential(mean=1, scv=4), 1, 4),
    (Discrete({3: 0.5, 1: 0.5}), 2, 0.25),
    (as_distribution("law", stats.lognorm(0.5)), math.exp(1 / 8), math.expm1(1 / 4)),
]


@pytest.mark.parametrize(("law", "mean", "scv"), LAWS, ids=lambda x: str(x)[:20])
def test_moments_cdf_and_samples_agree(law, mean, scv):
    assert (law.mean, law.scv, law.var) == pytest.approx((mean, scv, scv * mean**2))
    for k in (1, 2, 3):
        area, _ = integrate.quad(
            lambda x, k=k: k * x ** (k - 1) * (1 - law.cdf(x)), 0, 200, points=[0.5, 1, 2, 3, 4, 6]
        )
        assert law.moment(k) == pytest.approx(area, rel=1e-6)
    draws = law.sample(20_000, seed=1)
    grid = mean * np.array([-1, 0.3, 0.9, 1.1, 2])
    assert (draws[:, None] <= grid).mean(axis=0) == pytest.approx(law.cdf(grid), abs=0.012)
    assert np.array_equal(draws, pickle.loads(pickle.dumps(law)).sample(20_000, seed=1))


def test_a_heavy_tail_has_infinite_moments():
    law = as_distribution("service", stats.pareto(2.5))
    assert law.moment(2) == pytest.approx(5) and law.moment(3) == math.inf


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Exponential(2), "rate and mean"),
        (lambda: Exponential(rate=2, mean=0.5), "rate and mean"),
        (lambda: Exponential(rate=-1), "rate must not be negative"),
        (lambda: Deterministic(math.nan), "value must be finite"),
        (lambda: Uniform(6, 4), "high must exceed low"),
        (lambda: Erlang(phases=1.5, mean=1), "phases must be a whole number"),
        (lambda: Hyperexponential(mean=1, scv=0.5), "scv must be at least 1"),
        (lambda: Discrete({1: 0.5, 2: 0.4}), "sum to 0.9"),
        (lambda: Uniform(0, 1).sample(10**12), "above the limit"),
        (lambda: as_distribution("service", 2.0), "service must be a distribution"),
        (lambda: as_distribution("service", stats.norm(5, 1)), "never be negative"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


extreme = st.sampled_from(
    [0, 5e-324, 1e-300, 1e-9, 1, 3, 1e9, 1e300, 1.7e308, -1, math.inf, math.nan]
)


@given(extreme, extreme, extreme)
def test_extreme_parameters_give_a_law_or_a_value_error(a, b, x):
    for make in (
        lambda: Exponential(mean=a),
        lambda: Deterministic(a),
        lambda: Uniform(a, b),
        lambda: Erlang(phases=a, mean=b),
        lambda: Gamma(mean=a, scv=b),
        lambda: Hyperexponential(mean=a, scv=b),
        lambda: Discrete({a: 0.5, b: 0.5}),
    ):
        with contextlib.suppress(ValueError):
            law = make()
            assert math.isfinite(law.mean) and law.scv >= 0 and law.moment(3) >= 0
            assert (law.sample(5, seed=1) >= 0).all() and 0 <= law.cdf(x) <= 1
