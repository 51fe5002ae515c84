import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import qlib
from qlib import ClosedNetwork
from tests.networks.chains import closed_chain, near

MEASURES = "mean_wait mean_sojourn mean_in_queue mean_in_system utilization throughput".split()  # noqa: SIM905


@st.composite
def small_networks(draw):
    count = draw(st.integers(1, 4))

    def each(values):
        return st.lists(values, min_size=count, max_size=count)

    # A ring under the random links keeps every station reachable.
    links = np.array(draw(each(each(st.integers(0, 3))))) + np.roll(np.eye(count), 1, axis=1)
    return {
        "jobs": draw(st.integers(1, 6)),
        "service_means": draw(each(st.floats(0.5, 3))),
        "servers": draw(each(st.sampled_from([1, 1, 2, 3, math.inf]))),
        "routing": links / links.sum(axis=1, keepdims=True),
    }


@pytest.mark.filterwarnings("ignore::qlib.errors.EstimateWarning")
@settings(max_examples=40)
@given(small_networks())
def test_convolution_mva_markov_chain_and_simulation_agree(spec):
    network = ClosedNetwork(**spec)
    means, servers = np.array(spec["service_means"]), np.array(spec["servers"])
    states, chances = closed_chain(spec["jobs"], means, servers, spec["routing"])
    in_system, busy = chances @ states, chances @ np.minimum(states, servers)
    chain = {
        "mean_in_system": in_system,
        "mean_in_queue": in_system - busy,
        "throughput": busy / means,
        "utilization": busy / servers,
        "mean_sojourn": in_system / busy * means,
        "mean_wait": (in_system / busy - 1) * means,
    }
    steady, table = network.steady(), network.mva()
    simulated = network.simulate(round(40_000 / network.visits.sum()), seed=1).estimate()
    for name in MEASURES:
        assert_allclose(getattr(steady, name), chain[name], rtol=1e-9, atol=1e-12)
        assert_allclose(getattr(table, name)[-1], chain[name], rtol=1e-9, atol=1e-12)
        for estimate, truth in zip(getattr(simulated, name), chain[name], strict=True):
            assert near(estimate, truth) or abs(estimate.value - truth) < 0.005
    assert near(simulated.total_sojourn, steady.total_sojourn)
    assert near(simulated.total_throughput, steady.total_throughput)
    assert_allclose([steady.joint_pmf(state) for state in states], chances, atol=1e-12)

    for i in range(len(means)):
        marginal = np.bincount(states[:, i], chances, spec["jobs"] + 1)
        assert_allclose(steady.pmf(i, np.arange(spec["jobs"] + 1)), marginal, atol=1e-12)
        # What arrivals see, from the chain's flows into station i.
        seen = np.zeros(spec["jobs"] + 1)
        for j in range(len(means)):
            flows = chances * np.minimum(states[:, j], servers[j]) / means[j]
            others = np.maximum(states[:, i] - (i == j), 0)
            seen += np.bincount(others, flows * spec["routing"][j, i], len(seen))
        seen /= seen.sum()
        assert_allclose(steady.arrival_pmf(i, np.arange(len(seen))), seen, atol=1e-12)
        must_wait = seen[np.arange(len(seen)) >= servers[i]].sum()
        assert steady.p_wait[i] == pytest.approx(must_wait, abs=1e-12)

    if np.isfinite(servers).any():
        bounds = network.bounds()
        assert bounds.min_throughput - 1e-12 <= steady.total_throughput
        assert steady.total_throughput <= bounds.max_throughput + 1e-12
        cycle_time = network.jobs / steady.total_throughput
        assert bounds.min_cycle_time - 1e-9 <= cycle_time <= bounds.max_cycle_time + 1e-9


# The first two were computed with mpmath, the third with Octave's queueing package 1.2.7.
HARD_CASES = [
    (
        {"jobs": 5000, "service_means": [2.0, 1.999, 0.5], "visits": [1, 1, 1]},
        0.4999776557887881,
        [3447.387003563452, 1552.2796829680485, 0.33331346849979426],
    ),
    (
        {"jobs": 60, "service_means": [10, 0.45, 0.3], "visits": [1, 1, 1], "servers": [20, 1, 1]},
        1.9978757080620169,
        [49.92191636100009, 8.582863294912245, 1.4952203440876597],
    ),
    (
        {
            "jobs": 12,
            "service_means": [1.0, 2.0, 0.4, 5.0],
            "visits": [1, 0.7, 1.2, 0.5],
            "servers": [2, 3, 1, math.inf],
        },
        1.5638874715745887,
        [2.891490311310567, 2.9976239328208147, 2.2011670769321463, 3.9097186789364717],
    ),
]


@pytest.mark.parametrize(("spec", "throughput", "in_system"), HARD_CASES)
def test_hard_cases(spec, throughput, in_system):
    steady, table = ClosedNetwork(**spec).steady(), ClosedNetwork(**spec).mva()
    assert_allclose([steady.total_throughput, table.total_throughput[-1]], throughput, rtol=1e-10)
    assert_allclose([steady.mean_in_system, table.mean_in_system[-1]], [in_system] * 2, rtol=1e-10)


def exact_mva(jobs, means, servers):
    """The textbook's multi-server MVA, with digits enough to survive its cancellation."""
    with mpmath.workdps(100 + 3 * jobs // 2):
        means = [mpmath.mpf(mean) for mean in means]
        in_system = [0] * len(means)
        low = [[1] + [0] * (c - 1) for c in servers]
        for n in range(1, jobs + 1):
            sojourns = [
                mean / c * (1 + count + sum((c - 1 - j) * p[j] for j in range(c)))
                for mean, c, count, p in zip(means, servers, in_system, low, strict=True)
            ]
            rate = n / sum(sojourns)
            in_system = [rate * sojourn for sojourn in sojourns]
            for mean, c, p in zip(means, servers, low, strict=True):
                p[1:] = [rate * mean / j * p[j - 1] for j in range(1, c)]
                p[0] = 1 - (rate * mean + sum((c - j) * p[j] for j in range(1, c))) / c
        return float(rate), [float(count) for count in in_system]


@pytest.mark.parametrize(
    ("jobs", "means", "servers"),
    [(300, [10, 0.45, 0.3], [20, 1, 1]), (200, [10, 3.4, 1.5, 0.9, 0.4], [20, 7, 3, 2, 1])],
)
def test_multi_server_stations_against_high_precision(jobs, means, servers):
    network = ClosedNetwork(
        jobs=jobs, service_means=means, visits=[1] * len(means), servers=servers
    )
    rate, in_system = exact_mva(jobs, means, servers)
    assert network.steady().total_throughput == pytest.approx(rate, rel=1e-11)
    assert_allclose(network.steady().mean_in_system, in_system, rtol=1e-10)
    assert_allclose(network.mva().mean_in_system[-1], in_system, rtol=1e-10)


def test_twenty_servers_and_5000_jobs():
    # The bottleneck never idles, so the others are M/M/1 queues fed at its rate, 2.
    means, servers = [10, 0.45, 0.3], [20, 1, 1]
    network = ClosedNetwork(jobs=5000, service_means=means, visits=[1, 1, 1], servers=servers)
    table = network.mva()
    for in_system in (network.steady().mean_in_system, table.mean_in_system[-1]):
        assert_allclose(in_system, [4989.5, 9, 1.5], rtol=1e-10)
    assert np.diff(table.total_throughput).min() > -1e-12
    assert table.total_throughput.max() < 2 + 1e-12


def test_5000_jobs_shared_by_three_near_bottlenecks():
    # From a convolution in mpmath with 40 digits.
    rate, at_last = 1.9997188166883319, 822.8850841220249
    network = ClosedNetwork(
        jobs=5000, service_means=[10, 3.499, 0.4995], visits=[1, 1, 1], servers=[20, 7, 1]
    )
    steady, table = network.steady(), network.mva()
    assert_allclose([steady.total_throughput, table.total_throughput[-1]], rate, rtol=1e-10)
    assert_allclose([steady.mean_in_system[2], table.mean_in_system[-1, 2]], at_last, rtol=1e-10)


def test_thousands_of_servers_beside_a_delay_station():
    network = ClosedNetwork(
        jobs=4000, service_means=[1990, 1900, 0.99], visits=[1, 1, 1], servers=[2000, math.inf, 1]
    )
    steady, n = network.steady(), np.arange(4001)
    assert_allclose([n @ steady.pmf(i, n) for i in range(3)], steady.mean_in_system, rtol=1e-9)
    assert_allclose(network.mva().mean_wait[-1], steady.mean_wait, rtol=1e-9)


def test_the_table_holds_every_population():
    spec = {"service_means": [2, 3], "routing": [[0, 1], [0.5, 0.5]]}
    table = ClosedNetwork(jobs=2, **spec).mva()
    assert_allclose(table.total_sojourn, [0, 8, 13])
    assert_allclose(table.mean_in_system, [[0, 0], [1 / 4, 3 / 4], [5 / 13, 21 / 13]])
    assert "5.25" in repr(table)
    table = ClosedNetwork(jobs=40, servers=[2, 5], **spec).mva()
    for jobs in (1, 2, 5, 6, 39):
        steady = ClosedNetwork(jobs=jobs, servers=[2, 5], **spec).steady()
        assert_allclose(table.mean_wait[jobs], steady.mean_wait, rtol=1e-10)
    assert len(table.table().rows) == 12
    assert [row[0] for row in table.table([3, 7]).rows] == ["3", "7"]


def test_normalising_constants():
    network = ClosedNetwork(jobs=2, service_means=[10, 1, 2, 3], visits=[1, 2, 3, 4])
    assert_allclose(network.normalising_constants(), [1, 30, 592])
    large = ClosedNetwork(jobs=500, service_means=[10], visits=[1])
    assert large.normalising_constants(log=True)[-1] == pytest.approx(500 * math.log(10))
    with pytest.raises(ValueError, match="log=True"):
        large.normalising_constants()


def test_critical_wip_is_where_a_deterministic_line_fills_up():
    services = [qlib.Deterministic(time) for time in (2, 3, 2)]
    ring = np.roll(np.eye(3), 1, axis=1)
    for jobs in (1, 2, 3, 5):
        network = ClosedNetwork(jobs=jobs, services=services, routing=ring)
        bounds, path = network.bounds(), network.simulate(2000, seed=1)
        assert (bounds.bottleneck, bounds.raw_time) == (1, 7)
        assert bounds.critical_wip == pytest.approx(7 / 3)
        assert 2000 / path.horizon == pytest.approx(bounds.max_throughput, rel=0.005)


def test_a_delay_station_may_have_any_law_and_a_queue_may_not():
    services = [qlib.Deterministic(4), qlib.Exponential(mean=1)]
    network = ClosedNetwork(
        jobs=5, services=services, routing=[[0, 1], [1, 0]], servers=[math.inf, 1]
    )
    estimate = network.simulate(30_000, seed=2).estimate()
    assert near(estimate.mean_wait[1], network.steady().mean_wait[1])
    assert near(estimate.total_wait, network.steady().total_wait)
    with pytest.raises(qlib.UnavailableError, match=r"station 0 .*simulate\(\)"):
        ClosedNetwork(jobs=5, services=services, visits=[1, 1]).steady()


def test_visits_alone_can_be_simulated_and_set_the_cycle():
    network = ClosedNetwork(jobs=4, service_means=[1, 2], visits=[2, 0.5], names=["cut", "sew"])
    steady, estimate = network.steady(), network.simulate(10_000, seed=3).estimate()
    assert steady.throughput[0] == pytest.approx(2 * steady.total_throughput)
    assert near(estimate.total_sojourn, steady.total_sojourn)
    assert steady.pmf("sew", [-1, 0.5, 5, math.inf]).tolist() == [0, 0, 0, 0]
    assert steady.joint_pmf([1, 1]) == 0
