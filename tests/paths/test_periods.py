import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from pytest import approx

from qlib.paths import mean_estimate, period_queue, reflect

rows = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=15)


def test_both_arrival_conventions():
    path = period_queue([5, 4, 9], 7, start=8)
    assert (path.departures.tolist(), path.in_system.tolist()) == ([7, 6, 4], [6, 4, 9])
    path = period_queue([5, 4, 9], 7, start=8, same_period=True)
    assert (path.departures.tolist(), path.in_system.tolist()) == ([7, 7, 7], [6, 3, 5])


@given(rows, st.integers(0, 4), st.booleans(), st.none() | st.integers(4, 8))
def test_against_a_line_of_numbered_jobs(rows, start, same_period, room):
    a, c = zip(*rows, strict=True)
    line, waits, lengths, lost = [None] * start, [[] for _ in a], [], []
    for k in range(len(a)):
        ready = len(line) + a[k] * same_period
        line += [k] * a[k]
        for _ in range(min(ready, c[k])):
            if (came := line.pop(0)) is not None:
                waits[came].append(k - came)
        lost.append(len(line) - len(line[:room]))
        line = line[:room]
        lengths.append(len(line))
    for came in line:
        if came is not None:
            waits[came].append(math.inf)

    path = period_queue(a, c, start=start, same_period=same_period, room=room)
    assert (path.in_system.tolist(), path.lost.tolist()) == (lengths, lost)
    assert path.p_block == sum(lost) / max(sum(a), 1)
    shortest, longest = path.wait_bounds()
    for k, found in enumerate(waits):
        if found:
            assert (shortest[k], longest[k]) == (min(found), max(found))


@given(rows, st.integers(0, 9))
def test_the_queue_is_the_reflected_walk(rows, start):
    a, c = np.array(rows).T
    path = period_queue(a, c, start=start, same_period=True)
    assert_array_equal(reflect(start + np.cumsum(a - c)), path.in_system)


def test_capacity_can_follow_the_queue():
    path = period_queue([3] * 4, lambda k, queue: 5 if queue >= 4 else k)
    assert path.capacities.tolist() == [0, 1, 5, 3]
    assert path.in_system.tolist() == [3, 5, 3, 3]
    assert "4 periods" in repr(path)


def test_a_slotted_poisson_queue_is_not_m_m_1():
    rng = np.random.default_rng(1)
    path = period_queue(rng.poisson(8, 200_000), rng.poisson(10, 200_000), same_period=True)
    assert path.mean_in_system == approx(2.460199474, rel=0.03)
    assert mean_estimate(path.in_system).high < 3.2


@pytest.mark.parametrize(
    ("capacities", "options", "message"),
    [
        ([1], {}, "equally long"),
        (lambda k, queue: -1, {}, "capacities"),
        (1, {"start": 5, "room": 2}, "room"),
    ],
)
def test_bad_input_is_named(capacities, options, message):
    with pytest.raises(ValueError, match=message):
        period_queue([1, 2], capacities, **options)
