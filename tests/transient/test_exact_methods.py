"""Each exact method against a second route, far outside the published tables."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import eigh_tridiagonal, expm
from scipy.sparse import diags
from scipy.sparse.linalg import expm_multiply
from scipy.special import ive, lambertw, pdtrc
from scipy.stats import binom, poisson, skellam

from qlib import (
    Deterministic,
    Discrete,
    Erlang,
    Exponential,
    Hyperexponential,
    Queue,
    RateProfile,
    UnavailableError,
    Uniform,
)
from qlib.steady.deterministic import m_d_c
from qlib.transient import clarke, decay_time, m_g_1, morse, simulation, solve

UNIT = Exponential(rate=1)
LONG = [0.5, 100, 10_000]


def assert_same_law(a, b, tolerance=1e-10):
    a, b = np.atleast_2d(a), np.atleast_2d(b)
    width = max(a.shape[1], b.shape[1])
    a, b = (np.pad(x, [(0, 0), (0, width - x.shape[1])]) for x in (a, b))
    assert a.min() >= 0
    assert np.abs(a - b).max() < tolerance


def generator(lam, servers, size, patience=0.0):
    n = np.arange(1, size)
    down = np.minimum(n, servers) + patience * np.maximum(n - servers, 0)
    q = np.diag(np.full(size - 1, float(lam)), 1) + np.diag(down, -1)
    return q - np.diag(q.sum(axis=1))


@pytest.mark.parametrize("load", [0.999, 1, 1.5])
def test_m_m_1_by_three_routes_up_to_time_10000(load):
    forward, bessel = solve(load, UNIT, LONG), clarke(load, UNIT, LONG)
    assert forward.exact and bessel.exact
    assert_same_law(forward.pmf, bessel.pmf)
    assert forward.mean_wait == pytest.approx(bessel.mean_wait, abs=1e-7)
    assert forward.mean_wait == pytest.approx(m_g_1(load, UNIT, LONG).mean_wait, abs=1e-7)
    assert forward.p_wait_longer(50) == pytest.approx(bessel.p_wait_longer(50), abs=1e-9)
    if load <= 1:
        waves = morse(load, UNIT, LONG)
        assert_same_law(waves.pmf, forward.pmf)
        assert waves.mean_wait == pytest.approx(forward.mean_wait, abs=1e-7)


def test_load_one_has_a_closed_mean():
    t = np.array(LONG)
    mean = (2 * t + 0.5) * ive(0, 2 * t) + 2 * t * ive(1, 2 * t) - 0.5
    assert solve(1, UNIT, t).mean_in_system == pytest.approx(mean, abs=1e-8)


@pytest.mark.parametrize("load", [0.01, 0.5, 1, 3])
@pytest.mark.parametrize("start", [1500, {0: 0.5, 300: 0.5}])
def test_starts_far_from_empty(load, start):
    times = [0, 3, 600] + [3000] * (load < 1)
    forward, bessel = (model(load, UNIT, times, start=start) for model in (solve, clarke))
    assert_same_law(forward.pmf, bessel.pmf)
    assert forward.mean_in_system == pytest.approx(bessel.mean_in_system, abs=1e-7)


@pytest.mark.parametrize("load", [0.3, 1, 1.5])
def test_morse_in_a_finite_room(load):
    times = [0.1, 4, 10_000]
    truth = [expm(generator(load, 1, 13) * t)[5] for t in times]
    waves, forward = (model(load, UNIT, times, capacity=12, start=5) for model in (morse, solve))
    assert_same_law(waves.pmf, truth)
    assert_same_law(forward.pmf, truth)
    for name in ("mean_wait", "p_wait", "p_block", "mean_in_queue"):
        assert getattr(waves, name) == pytest.approx(getattr(forward, name), abs=1e-10)
    slowest = np.sort(np.linalg.eigvals(generator(load, 1, 13)).real)[-2]
    assert decay_time(load, 1, capacity=12) == pytest.approx(-1 / slowest)


def test_morse_is_right_or_refuses():
    refused = 0
    for load in (0.05, 0.4, 0.9, 1.2, 1.5, 4):
        for start in (0, 8, 25, 120):
            for t in (0.3, 20, 150):
                try:
                    waves = morse(load, UNIT, t, start=start)
                except UnavailableError:
                    refused += 1
                    continue
                truth = clarke(load, UNIT, t, start=start)
                assert_same_law(waves.pmf, truth.pmf, 2e-9)
                assert waves.mean_wait == pytest.approx(truth.mean_wait, abs=1e-7)
    assert 0 < refused < 36


@pytest.mark.parametrize("model", [clarke, morse])
def test_closed_forms_step_across_intervals(model):
    day, times = RateProfile([0.5, 1.2, 0, 0.8], step=15), [70, 0, 15, 22.2, 40, 15]
    assert_same_law(model(day, UNIT, times, start=2).pmf, solve(day, UNIT, times, start=2).pmf)
    assert not model(RateProfile([0.5, 0.9], 10, interpolate=True), UNIT, 12).exact


@pytest.mark.parametrize("lam, patience", [(99.9, 0), (100, 0), (150, 0), (150, 0.5)])
def test_a_hundred_servers(lam, patience):
    law = Exponential(rate=patience) if patience else None
    result = solve(lam, UNIT, 4, servers=100, start=60, patience=law)
    truth = expm(generator(lam, 100, 560, patience) * 4)[60]
    assert_same_law(result.pmf, truth)
    turns = np.maximum(np.arange(560) - 99, 0)
    assert result.mean_wait[0] == pytest.approx(truth @ (turns / (100 + patience * turns)))


@pytest.mark.parametrize("load", [0.999, 1, 1.5])
def test_a_hundred_servers_up_to_time_10000(load):
    n = np.arange(1300)
    down = np.minimum(n, 100) / 100
    if load <= 1:  # by the eigenvectors of the generator, made symmetric
        rates, modes = eigh_tridiagonal(-load - down, np.sqrt(load * down[1:]))
        scale = np.sqrt(np.cumprod([1, *(load / down[1:])]))
        truth = modes @ (modes[200] * np.exp(rates * 10_000)) * scale / scale[200]
    else:  # after time 1000 no server idles, and the queue moves as a free walk
        flows = diags([load, -load - down, down[1:]], [-1, 0, 1], (1300, 1300), "csr", float)
        early = expm_multiply(flows * 1000, 1.0 * (n == 200))
        truth = np.convolve(early, skellam.pmf(np.arange(6000), load * 9000, 9000))
    result = solve(load, Exponential(mean=100), 10_000, servers=100, start=200)
    assert_same_law(result.pmf, truth)
    turns = np.maximum(np.arange(len(truth)) - 99, 0)
    assert result.mean_wait[0] == pytest.approx(truth @ turns, abs=1e-7)


def test_infinitely_many_servers():
    truth = np.convolve(
        binom.pmf(range(31), 30, math.exp(-2)), poisson.pmf(range(99), 9 - 9 / math.e**2)
    )
    result = solve(9, UNIT, 2, servers=math.inf, start=30)
    assert_same_law(result.pmf, truth)
    assert result.mean_wait == result.p_wait_longer(0) == 0
    fixed = solve(9, Deterministic(1), [0.5, 7.3], servers=math.inf, start=30)
    assert fixed.exact and fixed.mean_in_system == pytest.approx([34.5, 9])


@pytest.mark.parametrize("capacity", [6, None])
def test_sloping_rates_against_an_ode_solver(capacity):
    day, size = RateProfile([1, 14, 0, 3], step=2, interpolate=True), (capacity or 89) + 1
    still = generator(0, 3, size)
    arriving = generator(1, 3, size) - still
    times = np.linspace(0, 7.9, 9)
    truth = solve_ivp(
        lambda t, p: p @ (still + np.interp(t, [1, 3, 5, 7], day.rates) * arriving),
        (0, 7.9), np.eye(size)[0], "DOP853", times, rtol=1e-12, atol=1e-13,
    )  # fmt: skip
    assert_same_law(solve(day, UNIT, times, servers=3, capacity=capacity).pmf, truth.y.T, 1e-9)


@pytest.mark.parametrize("load", [0.999, 1, 1.5])
def test_erlang_service_against_the_transform(load):
    law, times = Erlang(phases=2, mean=1), LONG
    assert solve(load, law, times).mean_wait == pytest.approx(
        m_g_1(load, law, times).mean_wait, abs=1e-7
    )


@pytest.mark.parametrize("load", [0.999, 1, 1.5])
def test_constant_service_against_the_ballot_theorem(load):
    t = 10_000.25
    n = np.arange(10_001)
    idle = poisson.pmf(n, load * t) @ (1 - n / t)
    assert solve(load, Deterministic(1), t).pmf[0, 0] == pytest.approx(idle, abs=1e-10)
    # The mean work is the integral over u of E max(arrivals by u - u, 0) / u.
    nodes, weights = np.polynomial.legendre.leggauss(8)
    u = np.arange(10_000)[:, None] + (nodes + 1) / 2
    work = (load * pdtrc(u // 1 - 1, load * u) - pdtrc(u // 1, load * u))[1:] @ weights / 2
    first = (load + np.expm1(-load * u[0])) @ weights / 2
    truth = first + work.sum()
    assert m_g_1(load, Deterministic(1), 10_000).mean_wait[0] == pytest.approx(truth, abs=1e-7)


def test_the_true_wait_with_constant_service_is_not_koopmans():
    result = solve(0.9, Deterministic(1), 5)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    limits = (np.arange(22)[:, None] + (nodes + 1) / 2).ravel()
    area = np.tile(weights, 22) @ [result.p_wait_longer(x)[0] for x in limits] / 2
    assert area == pytest.approx(m_g_1(0.9, Deterministic(1), 5).mean_wait[0], abs=1e-7)
    assert result.mean_wait[0] - area == pytest.approx(0.0205, abs=5e-4)
    assert not result.exact and "Koopman" in result.method


@pytest.mark.parametrize("servers, load", [(1, 0.7), (2, 0.1), (3, 0.8), (100, 0.7), (100, 0.95)])
def test_m_d_c_is_the_limit_of_the_recursion(servers, load):
    steady = m_d_c(load * servers / 2, 2, servers)
    late = solve(load * servers / 2, Deterministic(2), 1400.7, servers=servers)
    assert_same_law(steady.pmf(np.arange(1000)), late.pmf)
    assert steady.mean_in_queue == pytest.approx(late.mean_in_queue[0], abs=1e-9)
    assert steady.p_wait == pytest.approx(late.p_wait[0], abs=1e-10)
    for limit in (0.03, 2, 4.5):
        assert 1 - steady.wait_cdf(limit) == pytest.approx(late.p_wait_longer(limit)[0], abs=1e-10)


@pytest.mark.parametrize("load", [1e-9, 0.15, 0.17, 0.9, 0.999, 1 - 1e-7])
def test_m_d_1_is_pollaczek_khinchine(load):
    steady = m_d_c(load, 1, 1)
    assert steady.mean_wait == pytest.approx(load / (1 - load) / 2, rel=1e-9)
    assert steady.p_wait == pytest.approx(load, rel=1e-9)
    assert steady.wait_cdf(0.5) == pytest.approx((1 - load) * math.exp(load / 2), abs=1e-10)


@pytest.mark.parametrize("servers, load", [(100, 0.99), (7, 0.99), (10_000, 0.995), (50, 0.3)])
def test_m_d_c_against_crommelins_series(servers, load):
    """Closer to load 1 the series needs n above 1e7, where SciPy's far Poisson tail is 12% low."""
    n = np.arange(1, int(70 / (servers * (1 - load) ** 2)) + 9) * float(servers)
    series = (pdtrc(n - 1, n * load) - pdtrc(n, n * load) / load).sum()
    assert m_d_c(load * servers, 1, servers).mean_wait == pytest.approx(series, rel=1e-7)


@pytest.mark.parametrize("servers, load", [(100, 0.999), (7, 0.99), (100, 0.999999)])
def test_m_d_c_against_the_roots_of_its_generating_function(servers, load):
    turns = np.exp(2j * math.pi * np.arange(1, servers) / servers)
    roots, offered = -lambertw(-load * math.exp(-load) * turns) / load, load * servers
    queue = (1 / (1 - roots)).sum().real + (servers / (servers - offered) - servers - offered) / 2
    assert m_d_c(offered, 1, servers).mean_in_queue == pytest.approx(queue, rel=1e-9)


@pytest.mark.parametrize(
    "law", [Hyperexponential(mean=1, scv=4), Uniform(0.5, 1.5), Discrete({0: 0.5, 2: 0.5})]
)
def test_the_transform_for_other_laws(law):
    exact = m_g_1(0.7, law, [0, 4, 1e5]).mean_wait
    sample = simulation(0.7, law, 4, runs=20_000, seed=1)
    assert exact[0] == 0
    assert abs(exact[1] - sample.mean_wait[0]) < 2 * sample.wait_margin[0]
    assert exact[2] == pytest.approx(0.7 * law.moment(2) / 0.6, abs=1e-7)


@pytest.mark.parametrize(
    "options",
    [
        {"servers": 3},
        {"servers": 2, "capacity": 7},
        {"servers": 2, "patience": Exponential(rate=0.3)},
    ],
)
def test_late_times_give_the_steady_state(options):
    queue = Queue(arrivals=Exponential(rate=2.4), service=UNIT, **options)
    late, steady = queue.transient(1e12, start=4), queue.steady()
    for name in ("mean_wait", "mean_in_queue", "mean_in_system", "p_wait", "p_block"):
        assert getattr(late, name)[0] == pytest.approx(getattr(steady, name), abs=1e-9)
    assert late.p_wait_longer(0.8)[0] == pytest.approx(1 - steady.wait_cdf(0.8), abs=1e-9)


def test_erlang_service_in_a_room_for_one_is_erlangs_loss_system():
    result = solve(2, Erlang(phases=3, mean=1), 100, capacity=1)
    assert result.p_block[0] == pytest.approx(2 / 3)
    assert result.mean_wait[0] == 0
