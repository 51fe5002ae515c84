import numpy as np
import pytest
from pytest import approx
from scipy.special import stdtrit

from qlib.distributions import Deterministic, Exponential
from qlib.errors import EstimateWarning
from qlib.paths import estimates, fifo, lindley, mean_estimate, simulate

pytestmark = pytest.mark.filterwarnings("error::qlib.errors.EstimateWarning")
ONE = Exponential(rate=1)


def m_m_1(load, jobs, seed):
    return simulate(Exponential(rate=load), ONE, jobs=jobs, seed=seed)


def test_intervals_cover_the_truth_without_being_wide_or_crying_wolf():
    runs = [m_m_1(0.8, 100_000, seed).estimate() for seed in range(100)]
    truth = {"mean_wait": 4, "mean_sojourn": 5, "mean_in_queue": 3.2, "mean_in_system": 4}
    truth |= {"utilization": 0.8, "throughput": 0.8, "p_wait": 0.8}
    for name, value in truth.items():
        found = [getattr(run, name) for run in runs]
        assert sum(estimate.covers(value) for estimate in found) >= 90, name
        width = np.mean([estimate.high - estimate.low for estimate in found])
        assert width < 5.5 * np.std([estimate.value for estimate in found]), name


def test_the_quantile_is_students():
    assert stdtrit(estimates.BATCHES - 1, 0.975) == approx(estimates.T_QUANTILE)


def test_blocking_is_estimated():
    found = simulate(ONE, ONE, capacity=4, jobs=30_000, seed=1).estimate()
    assert found.p_block.value == approx(0.2, abs=0.015)
    assert "p_block" in repr(found)


def test_a_long_warm_up_is_removed():
    rng = np.random.default_rng(1)
    arrivals = np.append(np.zeros(6000), np.cumsum(rng.exponential(2, 20_000)))
    found = fifo(arrivals, rng.exponential(1, 26_000)).estimate()
    assert found.start > 11_000
    assert found.mean_wait.value == approx(1, rel=0.15)


def test_a_growing_queue_is_reported_at_the_callers_line():
    with pytest.warns(EstimateWarning, match="growing") as caught:
        m_m_1(1.1, 20_000, 1).estimate()
    assert caught[0].filename == __file__


@pytest.mark.parametrize(("load", "jobs"), [(0.5, 1), (0.5, 50), (0.97, 3000)])
def test_a_short_run_is_reported(load, jobs):
    with pytest.warns(EstimateWarning, match="too short"):
        m_m_1(load, jobs, 1).estimate()


def test_a_regular_queue_draws_no_warning():
    for jobs in (401, 1000, 8003):
        found = simulate(Deterministic(1), Deterministic(0.7), jobs=jobs).estimate()
        assert found.mean_wait.high == 0
        assert found.utilization.value == approx(0.7, rel=0.01)


def test_the_mean_of_a_correlated_series():
    rng = np.random.default_rng(2)
    covered = 0
    for _ in range(100):
        waits = lindley(rng.exponential(2, 10_000), rng.exponential(1, 10_000), first_wait=300)
        covered += mean_estimate(waits).covers(1)
    assert covered >= 90
    assert mean_estimate(np.full(500, -2.0)).value == -2
    with pytest.warns(EstimateWarning, match="growing"):
        mean_estimate(np.arange(1000))
    with pytest.raises(ValueError, match="at least 40"):
        mean_estimate([1, 2, 3])
