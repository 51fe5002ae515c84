"""Build-up times against Sorimachi's table, against each other and against their definition."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize

from qlib import UnstableError
from qlib.transient.build_up import build_up_time, sorimachi
from tests.papers.published import rows


@pytest.mark.parametrize("route", [sorimachi, build_up_time])
def test_the_table(route):
    table, off = rows("sorimachi-table"), []
    for row in table:
        value = route(row.rate, 1, row.servers)
        assert value == pytest.approx(row.computed, rel=1e-9)
        if round(value, 2) != row.printed:
            off.append((row.printed, round(value, 4)))
    assert len(table) == 90
    assert off == [(123.45, 123.4568)]


def test_high_loads_and_other_starts():
    for row in rows("sorimachi-beyond"):
        value = build_up_time(row.load * row.servers, 1, row.servers, start=row.start)
        assert value == pytest.approx(row.computed, rel=1e-9)


@pytest.mark.parametrize(("servers", "load"), [(3, 0.320), (4, 0.400), (5, 0.459), (10, 0.618)])
def test_where_the_closing_rule_is_a_tenth_off(servers, load):
    root = optimize.brentq(lambda rho: sorimachi(rho * servers, 1, servers) - 1.1, 0.1, 0.9)
    assert round(root, 3) == load


@pytest.mark.parametrize("servers", [1, 2, 7, 100, 5000])
@pytest.mark.parametrize("load", [1e-200, 1e-6, 0.3, 0.9, 0.999, 0.999999])
def test_the_two_routes_agree(servers, load):
    model = (2.5 * load * servers, 2.5, servers)
    assert sorimachi(*model) == pytest.approx(build_up_time(*model), rel=1e-9)


def test_formula_30_as_it_stands_in_exact_fractions():
    s, a = 100, Fraction(999, 10)
    weights = [a**n / math.factorial(n) for n in range(s + 1)]
    total = sum(weights[:s]) + weights[s] * s / (s - a)
    p = [weight / total for weight in weights]
    m1 = a + a * (1 - sum(p[:s])) / (s - a)
    m2 = (m1 * (s + a) * (s + 1 - a) - 2 * a**2) / (s - a) - s * a
    inner = np.cumsum([(sum(p[: n + 1]) - 1) / p[n] for n in range(s)])
    terms = sum(p[k] * inner[k - 1] * (s - k) * (k - m1 + a / (s - a)) for k in range(1, s + 1))
    exact = (-2 * m1**2 + m1 * (s + a) / (s - a) + m2 - 2 / a * terms) / (2 * m1 * (s - a))
    assert sorimachi(99.9, 1, 100) == pytest.approx(float(exact), rel=1e-10)


@pytest.mark.parametrize(
    ("rate", "servers", "start", "states", "end"),
    [(0.8, 2, 1, 60, 200), (2.4, 3, 30, 200, 900), (80, 100, 0, 260, 50), (80, 100, 400, 650, 90)],
)
def test_against_the_area_under_the_forward_equations(rate, servers, start, states, end):
    jobs = np.arange(states)
    down = np.minimum(jobs, servers)
    weights = np.r_[1, np.cumprod(rate / down[1:])]
    mean = weights @ jobs / weights.sum()

    def change(_, y):
        p = y[:-1]
        flow = np.r_[0, rate * p[:-1] - down[1:] * p[1:], 0]
        return np.r_[-np.diff(flow), mean - jobs @ p]

    first = np.r_[jobs == start, 0.0]
    solution = integrate.solve_ivp(change, (0, end), first, t_eval=[end], rtol=1e-10, atol=1e-14)
    area = solution.y[-1, -1]
    assert build_up_time(rate, 1, servers, start=start) == pytest.approx(
        area / (mean - start), rel=1e-7
    )


@pytest.mark.parametrize("load", [0.01, 0.4, 0.999])
@pytest.mark.parametrize("start", [0, 1, 1000, 10**9])
def test_one_server_has_a_closed_form(load, start):
    area = start * (start + 1) / (2 * (1 - load)) - load / (1 - load) ** 3
    expected = area / (start - load / (1 - load))
    assert build_up_time(load, 1, start=start) == pytest.approx(expected, rel=1e-9)


def test_limits():
    assert build_up_time(7, 4, math.inf, start=9) == sorimachi(7, 4, math.inf) == 0.25
    assert build_up_time(7, 4, 200, start=9) == pytest.approx(0.25)
    assert build_up_time(0, 4) == sorimachi(0, 4) == 0.25
    assert build_up_time(0, 1, start=3) == pytest.approx(2)  # they leave at 1, 2 and 3 on average


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: build_up_time(3, 1, 3), UnstableError, "load is 1"),
        (lambda: sorimachi(1.5, 1), UnstableError, "load is 1.5"),
        (lambda: build_up_time(0.8, 1, start=4), ValueError, "start equals"),
        (lambda: build_up_time(2, 1, math.inf, start=2), ValueError, "start equals"),
        (lambda: build_up_time(0.5, 1, start=0.5), ValueError, "start"),
        (lambda: build_up_time(0.5, 0), ValueError, "service_rate"),
        (lambda: build_up_time(0.5, 1, 10**9), ValueError, "servers"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


EXTREME = st.sampled_from([0, 5e-324, 1e-300, 1e-9, 0.5, 1, 3, 1e300, -1, math.inf, math.nan])


@settings(max_examples=500)
@given(EXTREME, EXTREME, st.sampled_from([0, 1, 4, 300, math.inf]), EXTREME | st.just(10**15))
def test_extreme_numbers(arrival_rate, service_rate, servers, start):
    try:
        from_empty = sorimachi(arrival_rate, service_rate, servers)
        assert from_empty * service_rate > 0.999999
        assert build_up_time(arrival_rate, service_rate, servers) == pytest.approx(from_empty)
        assert math.isfinite(build_up_time(arrival_rate, service_rate, servers, start=start))
    except ValueError:
        return
