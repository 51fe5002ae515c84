import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qlib import RateProfile


def test_rates_are_held_or_joined_at_the_midpoints():
    times = [-1, 0, 1.5, 3, 4.5, 8.9, 9]
    assert list(RateProfile([4, 10, 26], step=3).rate(times)) == [0, 4, 4, 10, 10, 26, 0]
    joined = RateProfile([4, 10, 26], step=3, interpolate=True)
    assert list(joined.rate(times)) == [0, 4, 4, 7, 10, 26, 0]


@given(st.lists(st.integers(0, 40), min_size=1, max_size=5), st.booleans())
def test_cumulative_is_the_integral_of_the_rate(rates, interpolate):
    profile = RateProfile(rates, step=2, interpolate=interpolate)
    edges = np.arange(0, profile.duration + 1.1, 0.25)
    areas = np.cumsum(profile.rate(edges[:-1] + 0.125) * 0.25)
    assert profile.cumulative(edges[1:]) == pytest.approx(areas)
    assert areas[-1] == pytest.approx(2 * sum(rates))


@pytest.mark.parametrize("interpolate", [False, True])
def test_arrivals_follow_the_profile(interpolate):
    profile = RateProfile([0, 20_000, 0, 5_000], step=2, interpolate=interpolate)
    edges = np.arange(0, 8.1, 0.25)
    counts = np.histogram(profile.arrival_times(seed=1), edges)[0]
    expected = np.diff(profile.cumulative(edges))
    assert (abs(counts - expected) <= 4 * np.sqrt(expected)).all()


@pytest.mark.parametrize("rates", [[], [-1], [np.nan], [[1, 2]], ["many"], [1e308, 1e308]])
def test_bad_rates_are_refused(rates):
    with pytest.raises(ValueError, match="rates|number of arrivals"):
        RateProfile(rates)
