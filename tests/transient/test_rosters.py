"""Servers that come and go, and service that speeds up or slows down."""

import math

import numpy as np
import pytest

from qlib import Deterministic, Erlang, Exponential, RateProfile, UnavailableError, fifo
from qlib.transient import solve

UNIT = Exponential(rate=1)


def test_nobody_is_interrupted_when_a_shift_ends():
    # Three jobs are in service when two of the three servers are told to go home.
    result = solve(0, UNIT, 1.0, servers={0: 3, 1e-12: 1}, start=3)
    assert result.mean_in_system[0] == pytest.approx(3 / math.e)
    assert result.mean_in_queue[0] == 0
    # A newcomer needs all three gone.
    waits = solve(0, UNIT, [1e-13, 1e-12], servers={0: 3, 1e-12: 1}, start=3).mean_wait
    assert waits == pytest.approx([1 / 3 + 1 / 2 + 1] * 2)


def test_the_wait_allows_for_a_later_shift():
    result = solve(0, UNIT, 0, servers={0: 1, 2: 2}, start=1)
    assert result.mean_wait[0] == pytest.approx(1 - math.exp(-2))
    assert result.p_wait_longer(1.5)[0] == pytest.approx(math.exp(-1.5))
    assert result.p_wait_longer(2)[0] == 0


def test_nobody_is_on_duty_before_a_roster_begins():
    result = solve(2, UNIT, [0, 1], servers={3: 50})
    assert result.mean_wait == pytest.approx([3, 2])
    assert result.mean_in_queue == pytest.approx([0, 2])


def test_closing_for_good():
    result = solve(1, UNIT, [1, 3], servers={0: 2, 2: 0})
    assert result.p_wait_longer(1e9)[1] == pytest.approx(1)
    assert 0 < result.p_wait_longer(1e9)[0] < 0.1
    with pytest.raises(UnavailableError, match="for ever"):
        _ = result.mean_wait
    patient = solve(1, UNIT, 3, servers={0: 2, 2: 0}, patience=Exponential(mean=5))
    assert patient.mean_wait[0] == pytest.approx(5)


@pytest.mark.parametrize("patience, capacity", [(None, None), (Exponential(mean=2), 6)])
def test_a_roster_against_sample_paths(patience, capacity):
    day, roster = RateProfile([4, 2], step=2), {0: 4, 1.5: 1, 2: 0, 2.5: 2, 3.5: 3}
    runs, t, rng = 2500, 1.8, np.random.default_rng(1)
    rows = []
    for _ in range(runs):
        come = day.arrival_times(rng)
        come = np.append(come[come < t], t)  # the last job is the one we watch
        limits = patience and patience.sample(len(come), rng)
        path = fifo(come, UNIT.sample(len(come), rng), roster, capacity=capacity, patience=limits)
        found = path.in_system(t - 1e-9)
        rows.append([found, np.nan if found == capacity else path.waits[-1]])
    found, waits = np.array(rows).T
    waits = waits[~np.isnan(waits)]
    result = solve(day, UNIT, t, servers=roster, capacity=capacity, patience=patience)
    for sample, exact in [
        (found, result.mean_in_system),
        (waits, result.mean_wait),
        (waits > 1, result.p_wait_longer(1)),
    ]:
        assert abs(sample.mean() - exact[0]) < 3.5 * sample.std() / math.sqrt(len(sample))


def test_the_mean_wait_is_the_area_under_its_tail():
    result = solve(3, UNIT, [0.5, 1, 2.5], servers={0: 4, 1: 2, 1.5: 1, 3: 5}, start=2)
    nodes, weights = np.polynomial.legendre.leggauss(5)
    limits = (np.arange(22)[:, None] + (nodes + 1) / 2).ravel() / 2
    area = np.tile(weights, 22) @ [result.p_wait_longer(x) for x in limits] / 4
    assert result.mean_wait == pytest.approx(area, abs=1e-6)


@pytest.mark.parametrize("law", [UNIT, Erlang(phases=3, mean=1), Deterministic(1)])
def test_a_change_of_speed_is_a_change_of_clock(law):
    slow = solve(0.6, law, [3, 9.4], speed={4: 0.5}, start=1)
    plain = solve(RateProfile([0.6, 1.2], step=4), law, [3, 6.7], start=1)
    assert slow.mean_in_system == pytest.approx(plain.mean_in_system)
    assert slow.mean_wait[1] == pytest.approx(2 * plain.mean_wait[1])
    assert slow.p_wait_longer(2)[0] == pytest.approx(plain.p_wait_longer(1.5)[0])


def test_constant_service_with_a_roster_is_marked_as_approximate():
    result = solve(1.5, Deterministic(1), [5, 200], servers={0: 1, 10: 3})
    assert not result.exact and "roster" in result.method
    assert result.mean_in_system[0] == pytest.approx(solve(1.5, Deterministic(1), 5).mean_in_system)
    assert result.mean_wait[1] == pytest.approx(
        solve(1.5, Deterministic(1), 200, servers=3).mean_wait
    )
    with pytest.raises(UnavailableError, match="simulate"):
        result.p_wait_longer(1)
