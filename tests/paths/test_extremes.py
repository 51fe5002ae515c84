"""Extreme numbers give a finite answer or a ValueError."""

import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import paths
from qlib.distributions import Deterministic, Discrete, Exponential

pytestmark = pytest.mark.filterwarnings("ignore::qlib.errors.EstimateWarning")

valid = st.sampled_from([0, 5e-324, 1e-300, 1e-9, 0.5, 1, 3, 1e15, 1e199, 1e300])
extreme = valid | st.sampled_from([1, 2, -1, math.inf, math.nan])
three = st.lists(valid, min_size=3, max_size=3)


def check(*calls, signed=False):
    for call in calls:
        with contextlib.suppress(ValueError):
            values = np.asarray(call(), dtype=float)
            assert np.isfinite(values).all()
            assert signed or (values >= 0).all()


def check_path(make):
    try:
        path = make()
    except ValueError:
        return
    assert repr(path)
    check(
        lambda: list(path.measures().values.values()),
        lambda: [(e.low, e.value, e.high) for e in path.estimate().values.values()],
        lambda: path.in_queue(path.horizon / 2),
        lambda: path.time_with(1),
        *(path.time_fractions, path.arrival_fractions, path.departure_fractions),
        *(path.arrival_rates, path.departure_rates, path.busy_periods, path.little_areas),
    )


def test_a_rate_that_overflows_is_refused():
    path = paths.fifo([0], [5e-324])
    with pytest.raises(ValueError, match="unit of time"):
        path.departure_rates()


@settings(max_examples=200)
@given(three, three, st.just(1) | extreme, st.none() | extreme, st.none() | extreme)
def test_given_times(arrivals, services, servers, patience, horizon):
    for serve in (paths.fifo, paths.shortest_job_first):
        check_path(
            lambda f=serve: f(arrivals, services, servers, patience=patience, horizon=horizon)
        )


@settings(max_examples=200)
@given(
    st.sampled_from([Deterministic, lambda mean: Exponential(mean=mean)]),
    valid,
    valid,
    st.sampled_from(["servers", "capacity", "population", "batch", "patience", "service_batch"]),
    extreme,
    st.booleans(),
)
def test_simulate(law, gap, service, feature, value, by_jobs):
    def make():
        setting = value if feature in ("servers", "capacity", "population") else law(value)
        length = {"jobs": 20} if by_jobs else {"horizon": 20 * gap}
        return paths.simulate(law(gap), law(service), seed=1, **{feature: setting}, **length)

    check_path(make)


@settings(max_examples=200)
@given(three, three, extreme)
def test_recursions_and_streams(a, b, x):
    check(
        lambda: paths.lindley(a, b, first_wait=x),
        lambda: paths.period_queue(a, b, start=x).in_system,
        lambda: paths.period_queue(a, b, room=x).p_block,
        lambda: paths.reflect([*a, -x]),
        lambda: paths.poisson_arrivals(x, a[0], seed=1),
        lambda: paths.thin(a, x, seed=1)[0],
        lambda: paths.renewal_reward(a, b),
        lambda: paths.mean_estimate(a * 20).high,
        lambda: paths.wait_distribution(Deterministic(a[0]), Deterministic(x), 3).mean,
        lambda: (
            paths.limiting_wait_distribution(Deterministic(x), Discrete({0: 0.9, b[0]: 0.1})).mean
        ),
    )
    check_path(lambda: paths.birth_death_path(lambda n: x, lambda n: a[0], jobs=5, seed=1))
