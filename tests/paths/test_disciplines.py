import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from qlib.paths import fifo, lifo, lindley, priority, shortest_job_first
from tests.paths.naive import tick

jobs = st.lists(
    st.tuples(st.integers(0, 20), st.integers(1, 6), st.integers(-1, 1), st.integers(1, 8)),
    min_size=1,
    max_size=14,
)
rosters = st.dictionaries(st.integers(0, 25), st.integers(0, 3), min_size=1, max_size=4)


@settings(max_examples=400)
@given(
    jobs,
    st.sampled_from(["fifo", "lifo", "sjf", "priority"]),
    st.sampled_from([1, 2, 3, math.inf]) | rosters,
    st.none() | st.integers(1, 5),
    st.booleans(),
    st.sampled_from([1, 0.1]),
)
def test_every_discipline_matches_a_ticking_clock(rows, rule, servers, capacity, impatient, unit):
    a, s, classes, patience = map(list, zip(*rows, strict=True))
    patience = patience if impatient else None
    rank = {
        "fifo": lambda k: (a[k], k),
        "lifo": lambda k: (-a[k], -k),
        "sjf": lambda k: (s[k], a[k], k),
        "priority": lambda k: (classes[k], a[k], k),
    }[rule]
    starts, departures, fates = tick(a, s, servers, rank, capacity or math.inf, patience)

    # In tenths, the sums carry rounding errors, and the ties must still fall the same way.
    if isinstance(servers, dict):
        servers = {t * unit: count for t, count in servers.items()}
    function = {"fifo": fifo, "lifo": lifo, "sjf": shortest_job_first, "priority": priority}[rule]
    path = function(
        np.multiply(a, unit),
        np.multiply(s, unit),
        *[classes] * (rule == "priority"),
        servers,
        capacity=capacity,
        patience=patience and np.multiply(patience, unit),
    )
    assert_allclose(path.starts, starts * unit)
    assert_allclose(path.departures, departures * unit)
    for fate in ("served", "blocked", "abandoned", "unfinished"):
        assert getattr(path, fate).tolist() == [f == fate for f in fates]


@pytest.mark.parametrize(
    ("arrivals", "services", "roster", "waits", "departures"),
    [
        ([1, 2, 3], [1, 1, 1], {0: 1}, [0, 0, 0], [2, 3, 4]),
        ([1, 6, 7], [1, 2, 2], {0: 1, 5: 0, 10: 1}, [0, 4, 5], [2, 12, 14]),
        ([1, 2, 3, 4], [10] * 4, {0: 1, 5: 3}, [0, 3, 2, 7], [11, 15, 15, 21]),
        ([0, 4, 3, 2], [8, 5, 2, 1], {0: 1}, [0, 7, 6, 6], [8, 16, 11, 9]),
        ([], [], {0: 1}, [], []),
    ],
)
def test_ties_rosters_unsorted_and_empty_input(arrivals, services, roster, waits, departures):
    path = fifo(arrivals, services, roster)
    assert path.waits.tolist() == waits
    assert path.departures.tolist() == departures


def test_lindley_is_the_recursion_across_blocks():
    rng = np.random.default_rng(1)
    x, s = rng.exponential(1, 40_000), rng.exponential(0.95, 40_000)
    expected = [3.0]
    for k in range(1, len(x)):
        expected.append(max(expected[-1] + s[k - 1] - x[k], 0))
    waits = lindley(x, s, first_wait=3)
    assert_allclose(waits, expected, atol=1e-10)
    assert_array_equal(waits == 0, np.array(expected) == 0)
    assert lindley([], []).size == 0
    assert lindley([5], [2], first_wait=1).tolist() == [1]


def test_lindley_does_not_drift():
    n = 3_000_000
    waits = lindley(np.tile([1000.3, 0.1], n // 2), np.full(n, 0.7))
    assert not waits[::2].any()
    assert np.abs(waits[1::2] - 0.6).max() < 1e-8


def test_the_vectorised_server_agrees_with_the_event_loop():
    rng = np.random.default_rng(2)
    a, s = np.cumsum(rng.exponential(1, 20_000)), rng.exponential(0.9, 20_000)
    quick, slow = fifo(a, s), fifo(a, s, capacity=10**6)
    assert_allclose(quick.departures, slow.departures, rtol=1e-12)
    assert_array_equal(quick.waits == 0, slow.waits == 0)
    assert (quick.starts[1:] >= quick.departures[:-1]).all()


@pytest.mark.parametrize("options", [{}, {"capacity": 1}])
def test_rounding_makes_nobody_wait(options):
    path = fifo(np.arange(1, 20_001) * 0.1, np.full(20_000, 0.1), **options)
    assert path.served.all()
    assert not path.waits.any()
    assert path.arrival_fractions().tolist() == [1]


def test_without_patience_a_job_takes_a_free_server_or_leaves():
    for serve in (fifo, lifo):
        path = serve([0, 1, 2], [2, 2, 2], patience=0)
        assert path.abandoned.tolist() == [False, True, False]
        assert path.measures().p_wait == path.measures().p_abandon == 1 / 3


def test_the_patience_of_a_job_in_service_plays_no_part():
    # At time 1 the second job leaves, and its unused patience ends. The newcomer goes next.
    for patience in ([9, 1, 9], None):
        assert lifo([0, 0, 1], [1, 1, 1], patience=patience).starts.tolist() == [2, 0, 1]


def test_a_job_at_the_end_of_its_patience_is_not_passed_by_a_simultaneous_arrival():
    path = lifo([0, 0, 1], [1, 1, 1], patience=[1, 9, 9])
    assert path.starts.tolist() == [1, 0, 2]


def test_the_input_is_neither_changed_nor_shared():
    a, s = np.array([0.0, 1.0]), np.array([2.0, 2.0])
    path = fifo(a, s)
    a[1] = 9
    assert path.waits.tolist() == [0, 1]
    assert s.tolist() == [2, 2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fifo([1, 2], [1]), "equally long"),
        (lambda: fifo([1], np.array([-1.0])), "service_times"),
        (lambda: fifo(np.array([np.nan]), [1]), "arrival_times"),
        (lambda: fifo([1], [1], 0), "servers"),
        (lambda: fifo([1], [1], {}), "roster"),
        (lambda: fifo([1], [1], capacity=0), "capacity"),
        (lambda: fifo([1], [1], patience=-1), "patience"),
        (lambda: fifo([1], [1], horizon=-1), "horizon"),
        (lambda: fifo([1e17], [1]), "rounding"),
        (lambda: priority([1], [1], [1, 2]), "classes"),
        (lambda: lindley([1], [1], first_wait=-1), "first_wait"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
