import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import Deterministic, Exponential, RateProfile, UnavailableError, fifo
from qlib.steady import service_level
from qlib.transient import service_levels, staff_profile

CLINIC = RateProfile(np.array([3, 12, 16, 6, 2]) / 60, step=60)
SLOW = Exponential(mean=40)


def test_the_call_centre_example():
    calls = RateProfile([100 / 1800], step=1800)
    plan = staff_profile(calls, Exponential(mean=180), within=20, target=0.8, shrinkage=0.3)
    assert (plan.servers.tolist(), plan.rostered.tolist()) == ([14], [20])
    assert plan.promised_levels[0] == pytest.approx(0.8883500191794669)
    assert plan.levels[0] > plan.promised_levels[0]  # it starts empty


@pytest.mark.parametrize("giving_up", [0, 0.7])
def test_a_constant_rate_settles_on_the_steady_level(giving_up):
    patience = Exponential(rate=giving_up) if giving_up else None
    flat = RateProfile([2.0] * 3, step=40)
    levels = service_levels(flat, Exponential(rate=1), [4] * 3, within=0.8, patience=patience)
    assert levels[-1] == pytest.approx(service_level(2, 1, 4, within=0.8, patience_rate=giving_up))


def test_a_plan_that_fails_after_the_peak_is_mended_with_no_server_to_spare():
    plan = staff_profile(CLINIC, SLOW, within=10, target=0.8)
    assert plan.promised_levels.min() >= 0.8 > 0.6 > plan.steady_levels.min()
    assert plan.levels.min() >= 0.8 and plan.exact
    assert plan.server_time == 60 * plan.servers.sum()
    for k in np.flatnonzero(plan.servers > plan.steady_servers):
        fewer = plan.servers - (np.arange(5) == k)
        assert service_levels(CLINIC, SLOW, fewer, within=10).min() < 0.8


@pytest.mark.parametrize(("service", "patience"), [(SLOW, None), (SLOW, Exponential(mean=30))])
def test_levels_agree_with_simulated_days(service, patience):
    plan = staff_profile(CLINIC, service, within=10, target=0.8, patience=patience)
    rng, good, came = np.random.default_rng(1), [], []
    for _ in range(800):
        arrivals = CLINIC.arrival_times(rng)
        limits = patience.sample(len(arrivals), rng) if patience else None
        path = fifo(arrivals, service.sample(len(arrivals), rng), plan.roster, patience=limits)
        hours = (arrivals // 60).astype(int)
        good.append(np.bincount(hours, path.served & (path.waits <= 10), minlength=5))
        came.append(np.bincount(hours, minlength=5))
    residual = np.array(good) - plan.levels * np.array(came)
    assert (np.abs(residual.mean(axis=0)) < 4 * residual.std(axis=0) / math.sqrt(800) + 0.003).all()


def test_other_service_laws_never_pass_for_exact():
    plan = staff_profile(CLINIC, Deterministic(40), within=10, target=0.8)
    assert not plan.exact and "as if service were exponential (not exact)" in repr(plan)
    with pytest.raises(UnavailableError, match="simulate"):
        service_levels(CLINIC, Deterministic(40), plan.servers, within=10)


def test_closed_hours_get_nobody_and_nobody_is_stranded():
    plan = staff_profile(RateProfile([0, 1, 0], step=60), Exponential(mean=3), within=1, target=0.8)
    assert plan.roster == {0: 0, 60: 5, 120: 0, 180: 1}


def test_bad_requests():
    with pytest.raises(ValueError, match="RateProfile"):
        staff_profile(3, SLOW, within=1, target=0.8)
    with pytest.raises(ValueError, match="target"):
        staff_profile(CLINIC, SLOW, within=1, target=80)
    with pytest.raises(ValueError, match="limit"):
        staff_profile(RateProfile(np.ones(5000)), SLOW, within=1, target=0.8)
    with pytest.raises(ValueError, match="each of 5 intervals"):
        service_levels(CLINIC, SLOW, [1, 2], within=1)


EXTREMES = st.sampled_from([1, 2, 0.5, 0, 1e-300, 1e300, -1, math.inf, math.nan])


@settings(max_examples=150)
@given(EXTREMES, EXTREMES, EXTREMES, EXTREMES)
def test_extreme_numbers(rate, step, mean, within):
    try:
        plan = staff_profile(
            RateProfile([rate, 1], step), Exponential(mean=mean), within=within, target=0.8
        )
    except ValueError:
        return
    assert ((plan.levels >= 0.8) & (plan.levels <= 1)).all()
