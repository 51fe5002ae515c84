import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx

from qlib.errors import UnavailableError
from qlib.paths import SamplePath, fifo, lifo, shortest_job_first

nan = math.nan
times = st.integers(0, 30).map(lambda k: k / 10) | st.floats(0.001, 3)


@st.composite
def paths(draw):
    rows = draw(st.lists(st.tuples(times, times), min_size=1, max_size=15))
    return draw(st.sampled_from([fifo, lifo, shortest_job_first]))(
        *zip(*rows, strict=True),
        draw(st.sampled_from([1, 2, math.inf, {0: 2, 1: 0, 2: 1}])),
        capacity=draw(st.none() | st.integers(1, 4)),
        patience=draw(st.none() | times),
    )


@settings(max_examples=150)
@given(paths(), st.floats(0, 4), st.floats(0.1, 9))
def test_littles_law(path, start, length):
    areas = path.little_areas(start, start + length)
    assert areas.by_time == approx(areas.by_job, abs=1e-9)
    assert path.measures(start, start + length).mean_in_system * length == approx(areas.by_job)
    if path.horizon:
        m, rate = path.measures(), (~path.blocked).sum() / path.horizon
        assert m.mean_in_system == approx(rate * m.mean_sojourn)
        assert m.mean_in_queue == approx(rate * m.mean_wait)
        p = path.time_fractions()
        assert p @ np.arange(len(p)) == approx(m.mean_in_system)


@settings(max_examples=150)
@given(paths(), times)
def test_level_crossing(path, t):
    for n in range(6):
        crossed = path.arrivals_finding(n, t) - path.departures_leaving(n, t)
        assert crossed == (path.in_system(t) > n)
    assert sum(path.time_with(n, t) for n in range(16)) == approx(t)
    assert_array_equal(path.arrival_fractions(admitted=True), path.departure_fractions())
    assert path.in_system(t) == path.arrived(t, admitted=True) - path.departed(t)
    assert path.in_system(t) == path.in_queue(t) + path.in_service(t)


@settings(max_examples=100)
@given(
    st.lists(st.tuples(st.integers(0, 15), st.integers(1, 5)), max_size=10),
    st.sampled_from([1, 2, 3, math.inf, {0: 2, 4: 0, 9: 1}, {3: 1, 6: 3}]),
    st.sampled_from([fifo, lifo]),
)
def test_the_virtual_wait_is_the_wait_of_an_extra_job(rows, servers, serve):
    a, s = [row[0] for row in rows], [row[1] for row in rows]
    grid = np.arange(0, 20, 1.5)
    expected = [fifo([*a, t], [*s, 1], servers).waits[-1] for t in grid]
    path = serve(a, s, servers)
    assert_allclose(path.virtual_wait(grid), expected)
    starts, ends = path.starts[:, None], path.departures[:, None]
    to_do = (ends - np.maximum(starts, grid)).clip(0)
    assert_allclose(path.workload(grid), (to_do * (path.arrivals[:, None] <= grid)).sum(0))
    assert_allclose(path.remaining_service(grid), (to_do * (starts <= grid)).sum(0))


def test_a_small_path():
    path = fifo([1, 2, 7], [3, 1, 2])  # served 1-4, 4-5 and 7-9
    assert path.in_system([1, 2, 4, 5]).tolist() == [1, 2, 1, 0]
    assert path.in_system([1, 2, 4, 5], left=True).tolist() == [0, 1, 2, 1]
    assert (path.virtual_wait(2), path.virtual_wait(2, left=True)) == (3, 2)
    assert path.busy_periods().tolist() == [[1, 5], [7, 9]]
    assert path.departure_gaps().tolist() == [1, 4]
    assert [x.tolist() for x in path.steps(3, 8)] == [[3, 4, 5, 7, 8], [2, 1, 0, 1, 1]]
    assert_allclose(path.time_fractions(), [3 / 9, 4 / 9, 2 / 9])
    assert_allclose(path.arrival_fractions(), [2 / 3, 1 / 3])
    assert_allclose(path.arrival_rates(), [2 / 3, 1 / 4, 0])
    assert_allclose(path.departure_rates(), [0, 2 / 4, 1 / 2])
    m = path.measures(2, 7)
    assert (m.jobs, m.mean_wait, m.throughput, m.utilization) == (2, 1, 2 / 5, 3 / 5)
    assert pickle.loads(pickle.dumps(m)) == m
    assert "E[W_Q]" in repr(m)
    assert "3 jobs" in repr(path)


def test_jobs_in_a_batch_find_those_before_them():
    path = fifo([1, 1, 1], [1, 1, 1])
    assert_allclose(path.arrival_fractions(), [1 / 3] * 3)
    assert path.arrival_fractions(per_batch=True).tolist() == [1]


def test_a_departure_makes_room_for_an_arrival_at_the_same_time():
    path = fifo([1, 2, 3], [1, 1, 1])
    assert path.in_queue(np.arange(0, 5, 0.5)).max() == 0
    assert path.time_fractions().tolist() == [0.25, 0.75]


def test_an_unfinished_job_counts_in_time_averages_only():
    path = fifo([0, 6], [10, 10], horizon=12)
    assert_array_equal(path.departures, [10, nan])
    assert path.unfinished.tolist() == [False, True]
    assert path.measures().mean_sojourn == 10
    assert path.measures().mean_in_system == approx(4 / 3)
    assert path.virtual_wait(12) == 8
    assert path.busy_periods().shape == (0, 2)
    assert "unfinished" in repr(path)
    with pytest.raises(ValueError, match="horizon"):
        path.in_system(13)
    with pytest.raises(UnavailableError, match="mean_sojourn"):
        _ = path.measures(5, 12).mean_sojourn


def test_utilization_is_busy_time_over_time_on_duty():
    path = fifo(np.arange(2, 301, 2), np.ones(150), {0: 2, 100: 0, 200: 1}, horizon=300)
    assert path.measures().utilization == approx(149 / 300)


def test_a_window_counts_earlier_jobs_while_they_are_present():
    assert fifo([0, 1, 12], [8, 6, 2]).measures(10, 20).mean_in_system == approx(0.8)


def test_measures_of_a_long_path_are_those_of_its_arrays():
    rng = np.random.default_rng(3)
    path = fifo(np.cumsum(rng.exponential(1, 70_000)), rng.exponential(1.6, 70_000), 2)
    m, inside = path.measures(100, 60_000), (path.arrivals >= 100) & (path.arrivals <= 60_000)
    assert m.mean_wait == approx(path.waits[inside].mean())
    assert m.mean_sojourn == approx(path.sojourns[inside].mean())
    assert m.p_wait == approx((path.waits[inside] > 0).mean())
    assert m.mean_in_system == approx(path.little_areas(100, 60_000).by_time / 59_900)
    assert m.throughput == approx((path.departed(60_000) - path.departed(100)) / 59_900)


def test_an_empty_path():
    path = fifo([], [])
    assert path.in_system(3) == path.virtual_wait(3) == path.workload(3) == 0
    assert path.measures().mean_wait == path.measures().mean_in_system == 0
    assert path.time_fractions(0, 1).tolist() == [1]
    with pytest.raises(ValueError, match="no arrivals"):
        path.arrival_fractions()


def test_a_path_from_observations():
    path = SamplePath(
        [3, 0, 1, 2],
        [4, 0, nan, nan],
        [nan, 4, 3, nan],
        abandoned=[False, False, True, False],
        blocked=[False, False, False, True],
        horizon=5,
    )
    assert_array_equal(path.waits, [1, 0, 2, nan])
    m = path.measures()
    assert (m.mean_wait, m.p_abandon, m.p_block, m.throughput) == (1, 0.25, 0.25, 0.2)
    assert path.workload([2, 3]).tolist() == [2, math.inf]
    with pytest.raises(UnavailableError, match="servers"):
        _ = m.utilization
    with pytest.raises(UnavailableError, match="servers"):
        path.virtual_wait(1)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ((2, 1, 3), "starts before it arrives"),
        ((1, 3, 2), "departs before it starts"),
        ((1, nan, 2), "no start"),
        ((nan, 1, 2), "arrivals"),
    ],
)
def test_impossible_observations_are_refused(row, message):
    with pytest.raises(ValueError, match=message):
        SamplePath(*([time] for time in row))
