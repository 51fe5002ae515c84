"""Inputs on which factorials, powers and geometric sums break down.

The values were computed with mpmath, except where a test says otherwise.
"""

import math

import mpmath
import pytest

from qlib import Deterministic, Exponential, Gamma, Queue, UnstableError, steady


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def solve(notation, rate, mu=1, **options):
    return Queue.from_kendall(notation, arrival_rate=rate, service_rate=mu, **options).steady()


def means(found):
    return found.mean_wait, found.mean_in_queue, found.mean_sojourn, found.mean_in_system


def test_more_servers_than_a_factorial_holds():
    found = solve("M/M/171", 160)
    assert found.p_wait == close(0.29100264013875066)
    assert means(found) == close(
        (0.026454785467159153, 4.2327656747454645, 1.026454785467159, 164.23276567474545)
    )
    assert steady.erlang_c(10_000, 9900) == close(0.22277692886414824)


@pytest.mark.parametrize("c", [10**6, 10**8])
def test_millions_of_servers(c):
    a = c - math.isqrt(c)
    with mpmath.workdps(30):
        # 1/B is the integral of exp(-x) (1 + x/a)^c.
        pieces = [k * math.isqrt(c) for k in range(16)]
        blocked = 1 / mpmath.quad(lambda x: mpmath.exp(c * mpmath.log1p(x / a) - x), pieces)
        delayed = float(c * blocked / (c - a + a * blocked))
    assert solve(f"M/M/{c}", a).mean_wait == close(delayed / (c - a))
    assert solve(f"M/M/{c}/{c}", a).p_block == close(float(blocked))


@pytest.mark.parametrize(
    ("notation", "rate", "mu", "expected"),
    [
        ("M/M/1/10", 1, 1, (5, 5.5, 0.9090909090909091, 0.09090909090909091, 0.09090909090909091)),
        ("M/M/1/5000", 1.5, 1, (4998, 4998, 1, 0, 0.3333333333333333)),
        (
            "M/M/1/100",
            0.999999999999,
            1,
            (49.99999999915002, 50.49999999916677, 0.990099009900495)
            + (0.00990099009950494, 0.009900990098514863),
        ),
        (  # from Octave's queueing package 1.2.7
            "M/M/3/10",
            5,
            2,
            (4.061424848485882, 0.8452849687536579, 4.804799563009273)
            + (0.053716873572616966, 0.03904008739814543),
        ),
    ],
)
def test_finite_room(notation, rate, mu, expected):
    queue = Queue.from_kendall(notation, arrival_rate=rate, service_rate=mu)
    c, room = queue.servers, queue.capacity
    routes = [
        queue.steady(),
        steady.birth_death(lambda n: rate, lambda n: mu * min(n, c), servers=c, capacity=room),
        steady.batch_arrivals(rate, mu, Deterministic(1), servers=c, capacity=room),
        *([steady.m_g_1(rate, queue.service, capacity=room)] if c == 1 else []),
    ]
    for s in routes:
        found = s.mean_in_system, s.mean_sojourn, s.throughput, s.pmf(0), s.p_block
        assert found == close(expected), s.method


@pytest.mark.parametrize(
    "notation", ["M/M/2", "M/M/2/4", "M/D/1", "M/D/3", "M/U/1/3", "M/U/2/2", "D/M/2", "M/M/inf"]
)
def test_without_arrivals_the_times_are_those_of_a_lone_job(notation):
    found = solve(notation, 0)
    assert (found.p_wait, found.pmf(0), *means(found)) == (0, 1, 0, 0, 1, 0)


def test_errors():
    with pytest.raises(ValueError, match="arrival_rate must not be negative"):
        solve("M/M/2", -1)
    with pytest.raises(UnstableError, match="load is 1.5 .* at least 4 servers"):
        solve("M/M/2", 3)
    with pytest.raises(UnstableError, match="offered load of 15.91 on 14 servers"):
        solve("M/M/14", 44.34 / 1800, 1 / 646)
    with pytest.raises(UnstableError, match="load is 1 "):
        solve("M/M/3", 0.3, 0.1)


def test_erlang_a_in_overload():
    found = solve("M/M/500+M", 550, patience=Exponential(rate=0.5))
    expected = 0.09092440301746224, 0.9990092804489862, 100.01684331920846
    assert (found.p_abandon, found.p_wait, found.mean_in_queue) == close(expected)


def test_m_g_1_from_two_moments():
    found = steady.m_g_1(0.5, Gamma(mean=1, scv=1))
    assert (found.mean_in_system, found.mean_sojourn, found.pmf(0)) == close((1, 2, 0.5))


def test_shrinkage_is_not_rounded_up_twice():
    found = steady.fewest_servers(100 / 1800, 1 / 180, within=20, target=0.8, shrinkage=0.3)
    assert (found.servers, found.rostered) == (14, 20)
    assert found.service_level == close(0.8883500191794669)
