import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qlib
from qlib import ClosedNetwork, Exponential, Gamma, OpenNetwork
from qlib.networks import Tandem, departure_scv, traffic_rates, visit_ratios
from qlib.networks.results import TOTALS

OPEN = {
    "arrival_rates": [1, 0, 0],
    "service_means": [0.1, 0.1, 0.1],
    "routing": [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
    "names": ["saw", "drill", "paint"],
}
CLOSED = {"jobs": 3, "service_means": [1, 1, 1], "routing": [[0, 1, 0], [0, 0, 1], [1, 0, 0]]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"routing": [[0, 1, 0], [0.5, 0, 0.6], [0, 0, 0]]}, r"station 1 \(drill\) sums to 1.1"),
        ({"routing": [[0, 0.5, 0], [0, 0, 1], [0, 1, 0]]}, r"traps jobs: from station 1 .*paint"),
        ({"routing": [[0, 1, 0], [0, 0], [0, 0, 0]]}, r"station 1 \(drill\) has length 2"),
        ({"routing": [[0, 1, 0], [0, 0, 1]]}, r"station 2 \(paint\) has no row"),
        ({"routing": np.zeros((4, 4))}, "no station 3"),
        ({"routing": [0, 1, 0]}, "list of lists"),
        ({"routing": [[0, 1, 0], [0, 0, -0.1], [0, 0, 0]]}, r"from station 1 .* is -0.1"),
        ({"arrival_rates": [1, -1, 0]}, "arrival_rates is -1 at station 1"),
        ({"arrival_rates": [1, 0]}, "arrival_rates .* station 2 has none"),
        ({"arrival_rates": 1}, "arrival_rates must be a list"),
        ({"service_means": [1, 1, 0]}, "service_means is 0 at station 2"),
        ({"service_means": [1, [1, 2], 1]}, "service_means must"),
        ({"service_means": None}, "exactly one of service_means"),
        ({"service_means": None, "services": [1, 2, 3]}, "service of station 0"),
        ({"servers": [1, 0, 1]}, r"servers is 0 at station 1 .*math.inf"),
        ({"servers": [1, 1.5, 1]}, "servers is 1.5 at station 1"),
        ({"names": ["a", "a", "b"]}, "names must all differ"),
    ],
)
def test_open_network_errors_name_the_station(change, message):
    with pytest.raises(ValueError, match=message):
        OpenNetwork(**OPEN | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"routing": [[0, 1, 0], [0, 0, 0.9], [1, 0, 0]]}, "station 1 sums to 0.9"),
        ({"routing": [[0, 1, 0], [0, 0, 1], [0, 0, 1]]}, "traps jobs: from station 1, station 2"),
        ({"routing": [[0, 1, 0], [1, 0, 0], [1, 0, 0]]}, "no route from station 0 to station 2"),
        ({"visits": [1, 1, 1]}, "exactly one of routing and visits"),
        ({"routing": None, "visits": [1, 0, 1]}, "visits is 0 at station 1"),
        ({"jobs": 0}, "jobs must be a whole number of at least 1"),
        ({"jobs": 10**12}, "above the limit"),
    ],
)
def test_closed_network_errors_name_the_station(change, message):
    with pytest.raises(ValueError, match=message):
        ClosedNetwork(**CLOSED | change)


def test_an_overloaded_station_is_named_with_its_cure():
    network = OpenNetwork(**OPEN | {"service_means": [0.1, 2, 0.1]})
    with pytest.raises(qlib.UnstableError, match=r"station 1 \(drill\).*load of 2.*3 servers"):
        network.steady()
    with pytest.raises(qlib.UnstableError, match="station 1"):
        Tandem(Exponential(rate=1), [Exponential(mean=0.5), Exponential(mean=1)]).steady()


def test_requests_that_cannot_finish_are_refused():
    endless = OpenNetwork(arrival_rates=[1], service_means=[1e-12], routing=[[1 - 1e-10]])
    crowded = ClosedNetwork(**CLOSED | {"jobs": 10**6, "servers": 10**5})
    for request in (
        lambda: OpenNetwork(**OPEN).simulate(10**12),
        lambda: ClosedNetwork(**CLOSED).simulate(10**12),
        lambda: endless.simulate(1),
        crowded.steady,
        crowded.mva,
    ):
        with pytest.raises(ValueError, match="limit"):
            request()


USUAL = st.sampled_from([0.3, 1, 2])
EXTREME = st.sampled_from([0, 1e-300, 1e-50, 1e-9, 1e9, 1e50, 1e300, math.inf, math.nan, -1])
NUMBERS = st.one_of(USUAL, USUAL, USUAL, EXTREME)
PAIRS = st.lists(NUMBERS, min_size=2, max_size=2)
SERVERS = st.lists(st.sampled_from([1, 1, 2, 3, 1e9, 1e300, math.inf]), min_size=2, max_size=2)
CHANCES = st.sampled_from([0, 1e-300, 1e-30, 0.3, 0.5, 1 - 1e-11, 1])


def assert_sane(*values):
    for value in values:
        assert np.isfinite(value).all() and (np.asarray(value) >= 0).all()


def exercise(network):
    with contextlib.suppress(ValueError):
        steady = network.steady()
        assert_sane(*(getattr(steady, name) for name in [*TOTALS, *filter(None, TOTALS.values())]))
        if not isinstance(network, Tandem):
            chances = [*steady.pmf(0, [0, 1, 5]), *steady.p_wait, steady.joint_pmf([2, 3])]
            assert all(0 <= chance <= 1 for chance in chances)
    with contextlib.suppress(ValueError):
        path = network.simulate(150, seed=1)
        assert_sane(*(station.sojourns[station.served] for station in path.stations))
        estimate = path.estimate()
        for found in (*estimate.mean_wait, estimate.total_sojourn, estimate.total_throughput):
            assert_sane(found.value, found.low, found.high)


@pytest.mark.filterwarnings("ignore::qlib.errors.EstimateWarning")
@settings(max_examples=200)
@given(PAIRS, PAIRS, SERVERS, CHANCES, CHANCES, st.sampled_from([1, 2, 5, 60]))
def test_extreme_numbers_give_a_finite_answer_or_a_value_error(rates, means, servers, p, q, jobs):
    spec = {"service_means": means, "servers": servers}
    with contextlib.suppress(ValueError):
        exercise(OpenNetwork(arrival_rates=rates, routing=[[0, p], [q, 0]], **spec))
    with contextlib.suppress(ValueError):
        services = [Gamma(mean=mean, scv=scv) for mean, scv in zip(means, rates, strict=True)]
        exercise(Tandem(Exponential(rate=p), services, servers=servers))
    for links in ({"visits": rates}, {"routing": [[1 - p, p], [q, 1 - q]]}):
        with contextlib.suppress(ValueError):
            network = ClosedNetwork(jobs=jobs, **links, **spec)
            exercise(network)
            table = network.mva()
            assert_sane(*(getattr(table, name) for name in TOTALS))
            assert table.mean_in_system[-1].sum() == pytest.approx(jobs)
            assert network.steady().total_in_system == pytest.approx(jobs)
            assert_sane(*vars(network.bounds()).values())
    with contextlib.suppress(ValueError):
        assert_sane(traffic_rates(rates, [[0, p], [q, 0]]), visit_ratios([[1 - p, p], [q, 1 - q]]))
    with contextlib.suppress(ValueError):
        assert_sane(departure_scv(*means, p, servers=servers[0]))
