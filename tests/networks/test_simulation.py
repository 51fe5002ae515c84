import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import qlib
from qlib import ClosedNetwork, Deterministic, Exponential, OpenNetwork
from qlib.networks import Tandem, simulation
from tests.networks.chains import near
from tests.networks.test_open import SHOP


def test_a_line_traced_by_hand():
    line = Tandem(Deterministic(1), [Deterministic(3), Deterministic(2)], servers=[2, 1])
    path = line.simulate(4)
    assert_array_equal(path.entries, [1, 2, 3, 4])
    assert_array_equal(path.stations[0].starts, [1, 2, 4, 5])
    assert_array_equal(path.stations[1].starts, [4, 6, 8, 10])
    assert_array_equal(path.exits, [6, 8, 10, 12])
    assert_array_equal(path.waits, [0, 1, 2, 3])
    assert_array_equal(path.sojourns, [5, 6, 7, 8])
    assert_array_equal(path.in_system([4.5, 9]), [[3, 1], [0, 2]])


@pytest.mark.parametrize("servers", [1, 2, 7, 10**9])
def test_each_station_serves_as_a_fifo_queue_would(servers):
    spec = SHOP | {"servers": servers, "service_means": np.array([0.4, 0.5, 0.6]) * min(servers, 7)}
    path = OpenNetwork(**spec).simulate(2000, seed=1)
    for station in path.stations:
        alone = qlib.fifo(station.arrivals, station.departures - station.starts, min(servers, 999))
        assert_allclose(station.starts, alone.starts, rtol=1e-10)
    assert path.sojourns.sum() == pytest.approx(sum(s.sojourns.sum() for s in path.stations))


def test_a_closed_network_keeps_its_jobs():
    spec = {"service_means": [1, 2, 3], "visits": [1, 2, 1], "servers": [1, 2, math.inf]}
    path = ClosedNetwork(jobs=7, **spec).simulate(500, seed=1)
    assert set(path.in_system(np.linspace(0, path.horizon, 200, endpoint=False)).sum(axis=1)) == {7}
    with pytest.raises(qlib.UnavailableError, match="closed"):
        _ = path.sojourns


def test_running_out_of_random_numbers_does_not_bias_a_run(monkeypatch):
    monkeypatch.setattr(simulation, "_stock", lambda visits, spread: np.full(len(visits), 9000))
    network = OpenNetwork(**SHOP)
    path = network.simulate(30_000, seed=1)
    assert len(path.stations[0].arrivals) > 3 * 9000
    assert near(path.estimate().total_sojourn, network.steady().total_sojourn)


def test_numba_gives_the_same_run(monkeypatch):
    pytest.importorskip("numba")
    closed = ClosedNetwork(jobs=9, service_means=[1, 2], visits=[1, 2], servers=[1, 4])
    for network in (OpenNetwork(**SHOP), closed):
        runs = []
        for setting in "01":
            monkeypatch.setenv("QLIB_FAST", setting)
            runs.append(network.simulate(3000, seed=5))
        for plain, fast in zip(runs[0].stations, runs[1].stations, strict=True):
            assert_array_equal(plain.arrivals, fast.arrivals)
            assert_array_equal(plain.departures, fast.departures)


def test_an_overloaded_station_can_be_simulated_but_not_estimated_in_silence():
    line = Tandem(Exponential(rate=1), [Exponential(mean=0.5), Exponential(mean=1.3)])
    path = line.simulate(20_000, seed=1)
    assert path.waits[-1] == pytest.approx(0.3 * 20_000, rel=0.15)
    with pytest.warns(qlib.EstimateWarning, match="station 1"):
        path.estimate()
