"""Queue: its checks, its notation and the method that each question goes to."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

import qlib
from qlib import (
    Deterministic,
    Discrete,
    Erlang,
    Exponential,
    Gamma,
    Queue,
    RateProfile,
    UnavailableError,
    Uniform,
    UnstableError,
)

PAIRS, PATIENCE = Deterministic(2), Exponential(rate=1)


def queue(**changes):
    return Queue(**{"arrivals": Exponential(rate=1), "service": Exponential(rate=4), **changes})


def named(notation, **options):
    return Queue.from_kendall(notation, **{"arrival_rate": 1, "service_rate": 4, **options})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"arrivals": 3}, "arrivals must be a distribution"),
        ({"service": None}, "service must be a distribution"),
        ({"service": Exponential(rate=0)}, "service must have a positive rate"),
        ({"service": stats.norm(1, 1)}, "service must .* never be negative"),
        *[({"servers": n}, "servers must") for n in (0, 1.5, -1, math.nan, "2", True, None, {})],
        ({"servers": {0: -1}}, "a count in servers"),
        ({"servers": 3, "capacity": 2}, "capacity counts the jobs in service"),
        ({"capacity": 0}, "capacity must"),
        ({"population": 2.5}, "population must"),
        ({"population": 5, "batch": PAIRS}, "population cannot be combined"),
        ({"batch": Discrete({0: 0.5, 2: 0.5})}, "batch must be a law on the whole numbers"),
        ({"batch": stats.poisson(3)}, "batch must be a law on the whole numbers"),
        ({"service_batch": Uniform(1, 3)}, "service_batch must be a law on the whole numbers"),
        ({"patience": 2}, "patience must be a distribution"),
        ({"acceptance": "all"}, "acceptance must be one of"),
        ({"balking": 0.5}, "balking must be a function"),
        ({"discipline": "random"}, "discipline must be one of"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(ValueError, match=message):
        queue(**changes)


@pytest.mark.parametrize(
    ("notation", "options"),
    [
        *[(text, {}) for text in ("M/M/1", "M/M/3/10", "E2/D/1", "U/M/inf", "M/M/2/inf/9")],
        ("M/M/1-LIFO", {}),
        ("G/H2/2", {"arrival_scv": 0.3, "service_scv": 4}),
        ("M^X/M/1/5", {"batch": PAIRS}),
        ("M/M^Y/1", {"service_batch": PAIRS}),
        ("M/M/2+M", {"patience": PATIENCE}),
    ],
)
def test_notation_is_written_as_it_was_read(notation, options):
    read = named(notation, **options)
    assert read.kendall == notation
    assert (read.arrivals.rate, read.service.rate) == pytest.approx((1, 4))
    assert (
        eval(repr(read), {"inf": math.inf, **{n: getattr(qlib, n) for n in qlib.__all__}}) == read
    )


def test_other_spellings():
    assert named(" m / m / \N{INFINITY} ") == queue(servers=math.inf)
    assert named("M/M/c/c", servers=3) == queue(servers=3, capacity=3)
    assert named("M/M/c/K", servers=2, capacity=math.inf) == queue(servers=2)
    assert named("M/E_k/1", service_scv=1 / 3).service == Erlang(phases=3, mean=0.25)
    assert named("GI/U/1", arrival_scv=2, service_scv=0.1).service.scv == pytest.approx(0.1)
    assert queue(arrivals=RateProfile([1, 2], step=1), servers={0: 1}).kendall == "M(t)/M/c(t)"


@pytest.mark.parametrize(
    ("notation", "options", "message"),
    [
        *[(text, {}, "not of the form") for text in ("MM1", "M/M", "M/Q/1", "M/M/1.5", None)],
        ("M/G/1", {}, "give service_scv"),
        ("M/M/1", {"service_scv": 2}, "M has an SCV of 1"),
        ("M/U/1", {"service_scv": 1}, "at most 1/3"),
        ("M/M/c", {}, "give servers="),
        ("M^X/M/1", {}, "give batch="),
        ("M/M/2", {"servers": 3}, "servers is 3, but M/M/2 says 2"),
        ("M/M/2+M", {"patience": PAIRS}, "patience has the law D"),
        ("M/M/1", {"service_rate": 0}, "service_rate must be positive"),
    ],
)
def test_bad_notation(notation, options, message):
    with pytest.raises(ValueError, match=message):
        named(notation, **options)


def test_load():
    assert queue(servers=2, batch=PAIRS).load == 0.25
    assert queue(service_batch=PAIRS).load == 0.125
    assert queue(population=6).load == 1.5


@pytest.mark.parametrize(
    "changes",
    [
        {"arrivals": RateProfile([1, 2], step=1)},
        {"servers": {0: 1, 5: 2}},
        {"discipline": "sjf"},
        {"patience": Deterministic(1)},
        {"patience": PATIENCE, "service": Uniform(0, 1)},
        {"servers": 2, "capacity": 4, "service": Uniform(0, 1)},
        {"arrivals": Deterministic(1), "capacity": 3},
        {"batch": PAIRS, "service": Deterministic(0.1)},
        {"service_batch": PAIRS, "capacity": 5},
    ],
)
def test_a_queue_without_a_formula_points_to_simulation(changes):
    with pytest.raises(UnavailableError, match=r"simulate\(\)"):
        queue(**changes).steady()
    assert len(queue(**changes).simulate(horizon=2, seed=3).arrivals) > 0


@pytest.mark.parametrize("notation", ["M/M/2", "M/D/2", "M/U/1", "D/M/2", "U/U/2", "D/D/2"])
def test_overload(notation):
    with pytest.raises(UnstableError, match="the load is"):
        named(notation, arrival_rate=9).steady()


def test_only_a_regular_queue_is_stable_at_load_1():
    regular = named("D/D/3", arrival_rate=0.3, service_rate=0.1)
    for found in (regular.steady(), regular.simulate(100).measures(20, 200)):
        assert (found.mean_wait, found.utilization) == pytest.approx((0, 1))


def test_an_approximation_says_so_and_gives_means_only():
    found = named("E2/U/2").steady()
    assert "Sakasegawa's approximation (not exact)" in repr(found)
    for ask in (lambda: found.p_wait, lambda: found.pmf(0), lambda: found.wait_quantile(0.5)):
        with pytest.raises(UnavailableError, match=r"simulate\(\)"):
            ask()


def test_exponential_under_another_name():
    for service in (stats.expon(scale=0.25), Gamma(mean=0.25, scv=1), Erlang(phases=1, mean=0.25)):
        assert queue(service=service, servers=2).steady() == queue(servers=2).steady()


def test_distributions_keep_the_shape_of_their_argument():
    found = queue().steady()
    assert isinstance(found.pmf(1), float)
    assert found.pmf([[-1, 0], [1, math.inf]]) == pytest.approx(np.array([[0, 0.75], [0.1875, 0]]))
    assert found.wait_cdf([-1, 0, math.inf]) == pytest.approx([0, 0.75, 1])
    assert found.wait_quantile([0.5, 0.975]) == pytest.approx([0, math.log(10) / 3])
    for ask, value in [(found.pmf, 0.5), (found.wait_cdf, math.nan), (found.wait_quantile, 1)]:
        with pytest.raises(ValueError, match="must"):
            ask(value)


def test_the_time_dependent_methods_settle_on_the_steady_state():
    for model in (queue(), queue(servers=2, capacity=4, patience=PATIENCE)):
        late = model.transient([40], start=3).mean_in_system[0]
        assert late == pytest.approx(model.steady().mean_in_system, rel=1e-6)
    assert queue().mean_wait_of([0, 300], first_wait=2) == pytest.approx([2, 1 / 12])
    assert queue(servers=math.inf).build_up_time() == pytest.approx(0.25)


def test_the_time_dependent_methods_ignore_no_feature():
    for ask in (
        lambda: queue(batch=PAIRS).transient([1]),
        lambda: queue(capacity=3).build_up_time(),
        lambda: queue(service=Uniform(0, 1)).build_up_time(),
        lambda: queue(servers=2).mean_wait_of(3),
        lambda: queue(arrivals=Deterministic(1)).mean_wait_of(3),
    ):
        with pytest.raises(UnavailableError, match=r"simulate\(\)"):
            ask()


def test_a_queue_can_go_to_another_process():
    model = queue(service=stats.lognorm(0.5, scale=0.3), batch=PAIRS)
    copy = pickle.loads(pickle.dumps(model))
    assert copy.simulate(50, seed=1).waits.tolist() == model.simulate(50, seed=1).waits.tolist()
