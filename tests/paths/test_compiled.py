import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from qlib import _compiled
from qlib.distributions import Discrete, Exponential
from qlib.paths import recursions, simulate

ONE = Exponential(rate=1)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"servers": 2},
        {"servers": 400, "batch": Discrete({450: 1})},
        {"discipline": "sjf"},
        {"servers": {0: 1, 50: 0, 70: 2}, "capacity": 6, "patience": ONE, "discipline": "lifo"},
        {"population": 4, "service_batch": Discrete({1: 0.5, 3: 0.5})},
    ],
)
def test_numba_gives_the_very_same_path(options, monkeypatch):
    pytest.importorskip("numba")
    runs = []
    for setting in "01":
        monkeypatch.setenv("QLIB_FAST", setting)
        assert (_compiled.compiled(recursions.first_free_server, 0) is None) == (setting == "0")
        runs.append(simulate(Exponential(rate=0.95), ONE, jobs=35_000, seed=1, **options))
    for name in ("arrivals", "starts", "departures", "blocked", "abandoned"):
        assert_array_equal(getattr(runs[0], name), getattr(runs[1], name))


def test_the_two_single_server_routes_round_alike():
    rng = np.random.default_rng(1)
    arrivals, services = (
        np.cumsum(rng.integers(3, size=35_000)) / 10,
        rng.integers(3, size=35_000) / 10,
    )
    by_block, by_job = np.empty((2, 2, 35_000))
    recursions.single_server(arrivals, services, *by_block)
    recursions.run_plain(recursions.single_server_loop, arrivals, services, *by_job)
    assert_array_equal(by_block, by_job)


@pytest.mark.parametrize("servers", [1, 2, 7])
def test_the_heap_and_the_sorted_list_give_the_same_starts(servers):
    rng = np.random.default_rng(1)
    arrivals = np.cumsum(rng.integers(3, size=3000)) / 10
    services = rng.integers(2 * servers + 1, size=3000) / 10
    by_heap, by_list = np.empty((2, 3000))
    recursions.run_plain(recursions.first_free_server, arrivals, services, servers, by_heap)
    recursions.run_plain(recursions.kiefer_wolfowitz, arrivals, services, servers, by_list)
    assert_array_equal(by_heap, by_list)
    assert (by_heap > arrivals).any()


def test_without_numba_nothing_is_compiled(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setenv("QLIB_FAST", "1")
    assert _compiled.compiled(lambda: 0, 10**9) is None


def test_a_lessons_run_loads_neither_numba_nor_scipy(monkeypatch):
    monkeypatch.delenv("QLIB_FAST", raising=False)
    script = (
        "import sys, qlib; one = qlib.Exponential(rate=1)\n"
        "qlib.paths.simulate(one, one, servers=2, jobs=500_000, seed=1).estimate()\n"
        "qlib.paths.simulate(one, one, capacity=2, jobs=400_000, seed=1)\n"
        "print('numba' in sys.modules, 'scipy' in sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert result.stdout.split() == [b"False", b"False"]


def test_a_job_takes_under_fifty_bytes(monkeypatch):
    monkeypatch.setenv("QLIB_FAST", "0")
    tracemalloc.start()
    try:
        path = simulate(Exponential(rate=0.5), ONE, jobs=1_000_000, seed=1)
        path.measures()
        path.estimate()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 50 * 1_000_000
