import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import Deterministic, Erlang, Exponential, Gamma, Hyperexponential, RateProfile
from qlib import transient as models
from qlib.steady.deterministic import m_d_c

UNIT = Exponential(rate=1)
NAMES = ("pmf", "mean_wait", "mean_in_queue", "mean_in_system", "p_wait", "p_block", "wait_margin")
SIZES = st.sampled_from([0.7, 1, 2.5, 0, 1e-300, 1e-30, 1e30, 1e300, math.inf, math.nan, -1])
USUALLY_PLAIN = st.one_of(st.sampled_from([0.7, 1, 2.5]), st.sampled_from([0, 1e-30, 3]), SIZES)
LAWS = [
    lambda mean: Exponential(mean=mean),
    Deterministic,
    lambda mean: Erlang(phases=2, mean=mean),
    lambda mean: Gamma(mean=mean, scv=0.3),
    lambda mean: Hyperexponential(mean=mean, scv=1e30),
]


def assert_sane(result, limit):
    asks = {name: lambda name=name: getattr(result, name) for name in NAMES}
    for name, ask in (asks | {"p_longer": lambda: result.p_wait_longer(limit)}).items():
        with contextlib.suppress(ValueError):
            values = ask()
            assert np.isfinite(values).all() and values.min() >= 0, name
            assert name != "pmf" or np.allclose(values.sum(axis=1), 1)
    assert result.method in repr(result)


@pytest.mark.parametrize(
    "name",
    [
        "solve",
        "simulation",
        "fluid",
        "equilibrium",
        "diffusion",
        "morse",
        "gupta",
        "clarke",
        "m_g_1",
    ],
)
@settings(max_examples=80)
@given(st.tuples(*[USUALLY_PLAIN] * 5), st.sampled_from(LAWS[:1] * 3 + LAWS), st.integers(0, 2))
def test_extreme_numbers(name, numbers, law, kind):
    rate, mean, t, step, limit = numbers
    options = {} if name in ("equilibrium", "m_g_1") else {"start": 3 * kind}
    with contextlib.suppress(ValueError):
        arrivals = RateProfile([rate, 1, 0], step, interpolate=kind == 2) if kind else rate
        assert_sane(getattr(models, name)(arrivals, law(mean), [0, t], **options), limit)


@settings(max_examples=150)
@given(st.tuples(*[USUALLY_PLAIN] * 6), st.sampled_from([None, 1, 4]), st.integers(0, 3))
def test_extreme_rosters_and_patience(numbers, capacity, servers):
    rate, mean, t, change, patience, limit = numbers
    with contextlib.suppress(ValueError):
        options = {"servers": {0: 2, change: servers}, "patience": Exponential(rate=patience)}
        assert_sane(
            models.solve(rate, Exponential(mean=mean), t, capacity=capacity, **options), limit
        )


@given(USUALLY_PLAIN, USUALLY_PLAIN, st.sampled_from([1, 3, 1000, 0, 1e300]), SIZES)
def test_extreme_numbers_in_the_formulas(rate, mean, servers, x):
    for formula in (
        lambda: m_d_c(rate, mean, servers).mean_wait,
        lambda: m_d_c(rate, mean, servers).wait_cdf(x),
        lambda: m_d_c(rate, mean, servers).pmf(x),
        lambda: models.relaxation_time(rate, Deterministic(mean), servers),
        lambda: models.decay_time(rate, mean, capacity=servers),
        lambda: models.diffusion_curve(x, overloaded=servers == 1),
    ):
        with contextlib.suppress(ValueError):
            assert 0 <= formula() < math.inf


@pytest.mark.parametrize(
    "options, message",
    [
        ({"times": []}, "times"),
        ({"times": [-1]}, "times"),
        ({"times": [[1, 2]]}, "times"),
        ({"start": 1.5}, "start"),
        ({"start": [0.5, 0.4]}, "start"),
        ({"start": {1: 0.4}}, "start"),
        ({"start": 5, "capacity": 4}, "capacity is 4"),
        ({"start": 1e12}, "limit"),
        ({"servers": {}}, "servers"),
        ({"speed": 2}, "speed"),
        ({"arrivals": Deterministic(1)}, "Poisson"),
        ({"service": Hyperexponential(mean=1, scv=3)}, "simulate"),
        ({"service": Deterministic(1), "capacity": 3}, "simulate"),
        ({"patience": Deterministic(1)}, "simulate"),
        ({"arrivals": 2, "times": 1e7}, "limit"),
        ({"arrivals": 1, "times": 1e12}, "limit"),
        ({"arrivals": 2, "service": Deterministic(1), "times": 1e12}, "limit"),
    ],
)
def test_refusals_name_their_cause(options, message):
    with pytest.raises(ValueError, match=message):
        models.solve(**{"arrivals": 0.5, "service": UNIT, "times": [1]} | options)
