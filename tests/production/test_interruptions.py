import numpy as np
import pytest

import qlib
from qlib import Deterministic, Exponential, Gamma, Uniform
from qlib.paths import simulate_adjustments, simulate_failures
from qlib.steady import WithAdjustments, WithFailures
from tests.networks.chains import near

NET, ADJUSTMENT = Gamma(mean=1.5, scv=1 / 9), Gamma(mean=5, scv=0.16)
REPAIR = Exponential(mean=0.5)


def test_textbook_adjustments():
    service = WithAdjustments(NET, adjustment=ADJUSTMENT, jobs_between=30)
    assert (service.mean, service.var, service.scv) == pytest.approx((5 / 3, 107 / 90, 0.428))
    assert qlib.Queue(arrivals=Exponential(rate=9 / 16), service=service).steady().mean_wait == (
        pytest.approx(17.85)
    )


def test_textbook_failures():
    service = WithFailures(Deterministic(1 / 6), failure_rate=1 / 3, repair=REPAIR)
    assert (service.availability, service.scv) == pytest.approx((6 / 7, 0.7346938775510204))
    steady = qlib.Queue(arrivals=Exponential(rate=4), service=service).steady()
    assert steady.mean_sojourn == pytest.approx(0.7847222222222222)
    with pytest.raises(qlib.UnavailableError, match="cdf"):
        service.cdf(1)


@pytest.mark.parametrize(
    "law",
    [
        WithAdjustments(NET, adjustment=ADJUSTMENT, jobs_between=4.5),
        WithFailures(Uniform(0, 3), failure_rate=0.7, repair=Uniform(0.5, 1)),
        WithAdjustments(
            WithFailures(NET, failure_rate=1, repair=REPAIR), adjustment=NET, jobs_between=2
        ),
    ],
)
def test_moments_match_samples(law):
    sample = law.sample(200_000, seed=1)
    assert law.moment(1) == pytest.approx(law.mean)
    assert law.moment(2) == pytest.approx(law.var + law.mean**2)
    for k in (1, 2, 3, 4):
        assert abs(law.moment(k) - np.mean(sample**k)) < 4 * np.std(sample**k) / len(sample) ** 0.5


def test_simulated_adjustments_meet_the_formula_and_planning_beats_it():
    arrivals, outages = Exponential(rate=0.3), {"adjustment": ADJUSTMENT, "jobs_between": 5}
    formula = qlib.Queue(arrivals=arrivals, service=WithAdjustments(NET, **outages)).steady()
    random, planned = (
        simulate_adjustments(
            arrivals, NET, **outages, jobs=200_000, planned=flag, seed=1
        ).estimate()
        for flag in (False, True)
    )
    assert near(random.mean_wait, formula.mean_wait, widths=1.5)
    assert near(planned.utilization, formula.utilization)
    assert planned.mean_wait.high < 0.9 * formula.mean_wait


def test_simulated_failures_meet_the_formula():
    arrivals, service = Exponential(rate=0.35), WithFailures(NET, failure_rate=0.8, repair=REPAIR)
    path = simulate_failures(
        arrivals, NET, time_to_failure=Exponential(rate=0.8), repair=REPAIR, jobs=200_000, seed=1
    )
    assert path.services.var() == pytest.approx(service.var, rel=0.02)
    formula = qlib.Queue(arrivals=arrivals, service=service).steady()
    assert near(path.estimate().mean_wait, formula.mean_wait, widths=1.5)


def test_failures_follow_the_machines_own_clock():
    def services(uptime):
        laws = {"time_to_failure": uptime, "repair": Deterministic(1)}
        return simulate_failures(Deterministic(10), Deterministic(2), **laws, jobs=5).services

    assert services(Deterministic(4.5)).tolist() == [2, 2, 3, 2, 3]
    assert services(Exponential(rate=0)).tolist() == [2] * 5
    with pytest.raises(ValueError, match="limit"):
        services(Deterministic(0))
