import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.special import ndtr

from qlib import Deterministic, Erlang, Exponential, RateProfile, UnavailableError, Uniform
from qlib import transient as models
from qlib.steady import m_m_c
from qlib.steady.deterministic import m_d_c
from qlib.transient.methods import koopman
from tests.transient.kivestu import DAYS, RUNWAY

UNIT = Exponential(rate=1)
RUSH = RateProfile([1.0, 3.6, 1.5], step=10, interpolate=True)


@pytest.mark.parametrize("law", [UNIT, Deterministic(1)])
def test_simulation_agrees_with_the_exact_law(law):
    times, options = [0, 0.4, 12.3, 21.7], {"servers": 3, "start": {0: 0.5, 5: 0.5}}
    sample = models.simulation(RUSH, law, times, runs=10_000, seed=2, **options)
    exact = models.solve(RUSH, law, times, **options)
    assert sample.mean_in_system == pytest.approx(exact.mean_in_system, rel=0.03)
    assert sample.p_wait_longer(0.7) == pytest.approx(exact.p_wait_longer(0.7), abs=0.018)
    if exact.exact:
        assert (abs(sample.mean_wait - exact.mean_wait) < 1.8 * sample.wait_margin).all()


def test_the_margin_of_a_simulation_covers_95_percent():
    truth = models.solve(0.9, UNIT, 5).mean_wait[0]
    samples = [models.simulation(0.9, UNIT, 5, runs=200, seed=seed) for seed in range(200)]
    covered = np.mean([abs(s.mean_wait[0] - truth) < s.wait_margin[0] for s in samples])
    assert 0.9 < covered < 0.99


def test_fluid():
    steps = models.fluid(RateProfile([0.5, 3, 1], 10), UNIT, [10, 20, 25, 30, 39], servers=2)
    assert steps.mean_in_queue == pytest.approx([0, 10, 5, 0, 0])
    # The rate passes 1 at time 10 and reaches 2 at time 15: a triangle of area 2.5.
    ramp = models.fluid(RateProfile([0, 2], 10, interpolate=True), UNIT, 15)
    assert ramp.mean_wait[0] == pytest.approx(2.5)
    assert models.fluid(0.5, UNIT, [4, 30], start=6).mean_wait == pytest.approx([4, 0])


def test_equilibrium_with_several_servers():
    day = RateProfile([1, 2.5], step=5)
    for law, steady in [(UNIT, m_m_c), (Deterministic(1), m_d_c)]:
        truth = [steady(rate, 1, 3).mean_wait for rate in (1, 1, 2.5, 0)]
        assert models.equilibrium(day, law, [0, 5, 6, 11], servers=3).mean_wait == pytest.approx(
            truth
        )


def test_diffusion_at_and_around_load_one():
    for load in (1 - 1e-9, 1, 1 + 1e-9):
        assert models.diffusion(load, UNIT, 50).mean_wait[0] == pytest.approx(
            math.sqrt(200 / math.pi)
        )
    # The two branches of the formula meet, from a start that is not empty.
    loads = 1 + np.array([-2.1e-6, -1.9e-6, 1.9e-6, 2.1e-6])
    waits = [models.diffusion(load, UNIT, 50, start=7).mean_wait[0] for load in loads]
    slopes = np.diff(waits) / np.diff(loads)
    assert slopes == pytest.approx(slopes[1], rel=0.01)


@pytest.mark.parametrize("load", [0.8, 1.3])
def test_diffusion_has_one_dimensionless_curve(load):
    law, tau = Erlang(phases=3, mean=2), np.array([0, 0.3, 2, 50])
    wait = models.diffusion(load / 2, law, tau * models.relaxation_time(load / 2, law)).mean_wait
    unit = load / 2 * law.moment(2) / (2 * abs(1 - load))
    assert wait / unit == pytest.approx(models.diffusion_curve(tau, overloaded=load > 1))
    assert wait[-1] / unit == pytest.approx(1 if load < 1 else 101)


@pytest.mark.parametrize("load", [0.3, 0.9, 1, 1.4])
def test_diffusion_carries_its_law_across_intervals(load):
    times = [7, 20.5, 33, 60]
    stepped = models.diffusion(RateProfile([load] * 6, 10), UNIT, times, start=9)
    assert stepped.mean_wait == pytest.approx(
        models.diffusion(load, UNIT, times, start=9).mean_wait, rel=1e-4
    )


@pytest.mark.parametrize("load", [0.3, 1, 1.4])
def test_diffusion_against_the_area_under_its_tail(load):
    t, start = 20.5, 9
    shift, spread = (load - 1) * t, math.sqrt(2 * load * t)

    def above(y):
        image = math.exp(y * (load - 1) / load) * ndtr((-y - start - shift) / spread)
        return ndtr((start + shift - y) / spread) + image

    result = models.diffusion(load, UNIT, t, start=start)
    assert result.mean_wait[0] == pytest.approx(quad(above, 0, 100)[0], abs=1e-8)


def test_diffusion_is_close_in_heavy_traffic():
    day, times = RateProfile([0.95, 1.1, 0.9], 400, interpolate=True), [300, 700, 1100]
    assert models.diffusion(day, UNIT, times, start=30).mean_wait == pytest.approx(
        models.solve(day, UNIT, times, start=30).mean_wait, rel=0.025
    )


@pytest.mark.parametrize(
    "method, fast, area",
    [("alpha", True, 3099), ("beta", True, 2781), ("alpha", False, 3397), ("beta", False, 2966)],
)
def test_gupta_on_the_schiphol_day(method, fast, area):
    queue = models.gupta(DAYS[method], RUNWAY, np.arange(1441), fast_drain=fast).mean_in_queue
    assert np.trapezoid(queue) == pytest.approx(area, rel=1e-3)


def test_gupta_against_an_ode_solver_and_the_steady_state():
    def slope(t, q):
        x = math.sqrt(q[0] ** 2 + 2 * q[0]) - q[0]
        return (1 - x / 2) * (0.8 - x)

    truth = solve_ivp(slope, (0, 10), [0], rtol=1e-9).y[0, -1]
    result = models.gupta(0.8, Deterministic(1), [10, 500])
    assert result.mean_in_queue == pytest.approx([truth, 1.6], rel=2e-3)
    assert result.mean_wait[1] == pytest.approx(2)


def test_koopman_interpolates():
    law, times = Erlang(phases=3, mean=1), [20, 1000]
    mixed, exact = koopman(0.8, law, times), models.solve(0.8, law, times)
    assert exact.exact and not mixed.exact
    assert mixed.mean_wait[0] == pytest.approx(exact.mean_wait[0], rel=0.03)
    assert mixed.mean_wait[1] == pytest.approx(exact.mean_wait[1], rel=1e-6)
    # The steady tails of M/M/1 and, by Erlang's formula, of M/D/1, mixed one to two.
    fixed = 1 - 0.2 * (math.exp(1.6) - 0.8 * math.exp(0.8))
    tails = mixed.p_wait_longer(2)
    assert tails[1] == pytest.approx(0.8 * math.exp(-0.4) / 3 + 2 / 3 * fixed, abs=1e-7)
    # The mixture has the right mean but not the right shape: docs/reference/transient.md.
    assert exact.p_wait_longer(2) - tails == pytest.approx([0.022, 0.025], abs=5e-4)
    assert mixed.pmf @ np.arange(mixed.pmf.shape[1]) == pytest.approx(mixed.mean_in_system)
    assert "Koopman" in models.solve(0.8, Uniform(0, 2), times).method


def test_a_measure_that_a_model_lacks_points_to_simulation():
    result = models.fluid(2, UNIT, np.arange(100))
    for ask in (lambda: result.pmf, lambda: result.p_wait_longer(1)):
        with pytest.raises(UnavailableError, match="simulate"):
            ask()
    assert "fluid approximation (not exact), 13 of 100 times" in repr(result)
