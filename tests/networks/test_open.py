import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import qlib
from qlib import Deterministic, Exponential, Gamma, OpenNetwork
from qlib.networks import Tandem, departure_scv, traffic_rates, visit_ratios
from tests.networks.chains import near, network_moves, stationary

SHOP = {
    "arrival_rates": [1, 0.5, 0],
    "service_means": [0.4, 1.2, 2],
    "routing": [[0.1, 0.5, 0.2], [0, 0, 0.6], [0.3, 0.1, 0]],
    "servers": [1, 3, math.inf],
}


def test_against_octave_queueing():
    steady = OpenNetwork(
        arrival_rates=[0.5, 0, 0],
        service_means=[0.1, 0.3, 0.25],
        routing=[[0, 0.4, 0.5], [1, 0, 0], [1, 0, 0]],
    ).steady()
    assert_allclose(steady.throughput, [5, 2, 2.5], rtol=1e-12)
    assert_allclose(steady.mean_in_system, [1, 1.5, 1.6666666666666683], rtol=1e-12)
    assert_allclose(steady.mean_sojourn, [0.2, 0.75, 0.6666666666666671], rtol=1e-12)
    assert steady.total_sojourn == pytest.approx((1 + 1.5 + 5 / 3) / 0.5)
    assert steady.bottleneck == 2
    assert steady.exact


def test_the_joint_distribution_solves_the_markov_chain():
    outside, means, servers, routing = [0.3, 0.1], [0.5, 1.2], [1, 2], [[0.2, 0.5], [0.3, 0]]
    states = list(itertools.product(range(22), repeat=2))
    chances = stationary(states, network_moves(means, servers, routing, outside))
    steady = OpenNetwork(
        arrival_rates=outside, service_means=means, servers=servers, routing=routing
    ).steady()
    assert_allclose([steady.joint_pmf(state) for state in states], chances, atol=1e-10)
    assert_allclose(steady.mean_in_system, chances @ np.array(states), rtol=1e-8)


def test_simulation_agrees_with_jackson():
    network = OpenNetwork(**SHOP)
    steady, estimate = network.steady(), network.simulate(60_000, seed=1).estimate()
    for name in [*qlib.networks.results.TOTALS, "p_wait"]:
        assert all(map(near, getattr(estimate, name), getattr(steady, name)))
    for name in ("total_wait", "total_sojourn", "total_in_system", "total_throughput"):
        found = getattr(estimate, name)
        assert near(found, getattr(steady, name))
        assert found.high - found.low < 0.25 * found.value
    assert "network" in repr(steady) and " to " in repr(estimate)


def test_product_form_fails_with_constant_service():
    spec = {"arrival_rates": [0.8, 0], "routing": [[0, 1], [0, 0]]}
    network = OpenNetwork(services=[Deterministic(1)] * 2, **spec)
    path = network.simulate(30_000, seed=1)
    assert near(path.estimate().mean_wait[0], 2)  # Pollaczek-Khinchine
    assert path.stations[1].waits.max() < 1e-9
    with pytest.raises(qlib.UnavailableError, match="station 0"):
        network.steady()


def test_no_arrivals_and_unvisited_stations():
    spec = {"service_means": [1, 2], "routing": [[0, 0], [0.5, 0]]}
    idle = OpenNetwork(arrival_rates=[0, 0], **spec).steady()
    assert (idle.total_in_system, idle.total_sojourn, idle.joint_pmf([0, 0])) == (0, 1, 1)
    network = OpenNetwork(arrival_rates=[0.5, 0], **spec)
    assert_allclose(network.steady().mean_in_system, [1, 0])
    assert network.simulate(20_000, seed=1).estimate().mean_in_system[1].high == 0


def test_traffic_equations_and_visit_ratios():
    gamma, alpha, back, again = 2, 0.25, 0.3, 0.2
    last = gamma / (1 - back - again)
    rates = traffic_rates([gamma, 0], [[alpha, 1 - alpha], [back, again]])
    assert_allclose(rates, [last * (1 - again) / (1 - alpha), last])
    rework = [[0, 1, 0], [0, 0, 1], [0.5, 0.5, 0]]
    assert_allclose(visit_ratios(rework), [1, 2, 2])
    assert_allclose(visit_ratios(rework, reference=2), [0.5, 1, 1])
    assert_allclose(visit_ratios([[0, 1], [1e-20, 1]]), [1, 1e20])


def test_a_tandem_line_with_textbook_numbers():
    services = [Gamma(mean=20 / 60, scv=0.5), Gamma(mean=25 / 60, scv=0.5)]
    steady = Tandem(Gamma(mean=0.5, scv=2), services).steady()
    assert_allclose(steady.mean_wait, [0.8333333333333334, 1.9097222222222223])
    assert_allclose(steady.arrival_scv, [2, 4 / 3])
    assert steady.total_sojourn == pytest.approx(3.4930555555555554)
    assert steady.total_in_system == pytest.approx(6.986111111111111)
    assert not steady.exact and "not exact" in repr(steady)


def test_a_tandem_line_is_exact_while_its_streams_are_poisson():
    services = [Exponential(mean=2), Deterministic(3), Deterministic(0.7)]
    line = Tandem(Exponential(rate=1), services, servers=[3, math.inf, 1])
    steady, estimate = line.steady(), line.simulate(40_000, seed=1).estimate()
    assert steady.exact
    assert_allclose(steady.mean_wait, [8 / 9, 0, 0.49 / 0.6])
    assert all(map(near, estimate.mean_wait, steady.mean_wait))
    assert (
        not Tandem(Exponential(rate=1), [Deterministic(0.5), Exponential(mean=0.5)]).steady().exact
    )
    assert not Tandem(Exponential(rate=1), [Deterministic(0.5)], servers=2).steady().exact


def test_departure_scv():
    gaps = np.diff(
        Tandem(Exponential(rate=0.8), [Deterministic(1)]).simulate(100_000, seed=1).exits
    )
    assert gaps.var() / gaps.mean() ** 2 == pytest.approx(departure_scv(1, 0, 0.8), rel=0.06)
    assert departure_scv(2, 0.5, 0.8, servers=4) == pytest.approx(1 + 0.36 - 0.64 / 2 * 0.5)
