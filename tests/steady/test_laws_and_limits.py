"""What holds for every queue, and what happens far outside the usual numbers."""

import contextlib
import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import Deterministic, Discrete, Exponential, Gamma, Queue, Uniform, steady
from qlib._inputs import ACCEPTANCE_RULES
from tests.steady.oracles import MEASURES

LAWS = [
    lambda mean: Exponential(mean=mean),
    Deterministic,
    lambda mean: Gamma(mean=mean, scv=2),
    lambda mean: Uniform(0, 2 * mean),
]
M, SIZES = LAWS[0], Discrete({1: 0.5, 3: 0.5})


@st.composite
def solvable(draw):
    """A function from the unit of time to a queue for which steady() has a distribution."""
    c, load = draw(st.integers(1, 5)), draw(st.floats(0.05, 0.85))
    law, room = draw(st.sampled_from(LAWS)), c + draw(st.integers(1, 9))
    rule = draw(st.sampled_from(ACCEPTANCE_RULES))
    gaps, service, patience, features = draw(
        st.sampled_from(
            [
                (law, M, None, {}),
                (M, Deterministic, None, {}),
                (M, law, None, {"servers": 1}),
                (M, law, None, {"servers": 1, "capacity": room}),
                (M, law, None, {"capacity": c}),
                (M, M, None, {"population": room}),
                (M, M, M, {"capacity": room, "balking": lambda n: 0.8**n}),
                (M, M, M, {}),
                (M, M, None, {"batch": SIZES, "capacity": room, "acceptance": rule}),
            ]
        )
    )
    features = {"servers": c, **features}
    return lambda unit: Queue(
        arrivals=gaps(unit / load / features["servers"]),
        service=service(unit),
        patience=patience and patience(2 * unit),
        **features,
    )


@given(solvable())
def test_little_and_conservation(build):
    queue = build(1.5)
    found, n = queue.steady(), np.arange(500)
    p = found.pmf(n)
    jobs = queue.population - n @ p if queue.population else 2 if queue.batch else 1
    offered = queue.arrivals.rate * jobs
    admitted, waiting = offered * (1 - found.p_block), np.maximum(n - queue.servers, 0) @ p
    assert p.sum() == pytest.approx(1)
    assert [found.mean_in_system, admitted * found.mean_sojourn] == pytest.approx([n @ p] * 2)
    assert [found.mean_in_queue, admitted * found.mean_wait] == pytest.approx([waiting] * 2)
    assert found.throughput == pytest.approx(admitted - offered * found.p_abandon)
    assert found.utilization * queue.servers == pytest.approx(found.throughput * 1.5)


@given(solvable().filter(lambda build: build(1).service == M(1) and not build(1).batch))
def test_level_crossing(build):
    queue = build(1)
    found, n = queue.steady(), np.arange(queue.capacity or 30)
    sources = queue.population - found.mean_in_system if queue.population else 1
    joins = queue.balking(n) if queue.balking else 1
    up = queue.arrivals.rate * sources * found.arrival_pmf(n) * joins
    busy = np.minimum(n + 1, queue.servers)
    down = (busy + (n + 1 - busy) * (0.5 if queue.patience else 0)) * found.pmf(n + 1)
    assert up == pytest.approx(down)


@given(solvable(), st.sampled_from([1e-60, 1e-7, 3600, 1e60]))
def test_the_unit_of_time_does_not_matter(build, unit):
    plain, scaled = build(1).steady(), build(unit).steady()
    assert scaled.mean_wait / unit == pytest.approx(plain.mean_wait, rel=1e-9)
    assert scaled.pmf(range(9)) == pytest.approx(plain.pmf(range(9)), rel=1e-9)


@given(solvable().filter(lambda build: build(1).service == M(1)), st.floats(0, 0.999))
def test_quantiles_invert_the_wait_distribution(build, share):
    found = build(1).steady()
    reached = found.wait_cdf(found.wait_quantile(share))
    assert reached == pytest.approx(max(share, found.wait_cdf(0)))


INVALID = [-1, math.nan, math.inf, None, "2"]
NUMBERS = st.sampled_from([0.1, 0.5, 1, 3] * 6 + [0, 5e-324, 1e-300, 1e-30, 1e30, 1e300] + INVALID)
COUNTS = st.sampled_from([1, 2, 3, 10] * 5 + [0, 2.5, 10**12, 10**30, 10**400] + INVALID)


def assert_sound(ask):
    try:
        result = ask()
    except ValueError:
        return
    if isinstance(result, steady.SteadyState):
        for name in [*MEASURES, "var_wait", "var_sojourn"]:
            assert_sound(lambda name=name: getattr(result, name))
        assert_sound(lambda: result.wait_quantile(0.9))
        assert_sound(lambda: np.diff(result.wait_cdf([0, 1, 1e300])) + 1e-8)
        for pmf in (result.pmf, result.arrival_pmf):
            assert_sound(lambda pmf=pmf: [*(p := pmf(range(30))), 1 + 1e-9 - p.sum()])
    else:
        values = np.array(result, dtype=float)
        assert np.isfinite(values).all() and (values >= 0).all()


@settings(max_examples=150)
@given(NUMBERS, NUMBERS, NUMBERS, COUNTS, COUNTS)
def test_functions_give_a_finite_answer_or_a_value_error(a, b, x, c, k):
    """Those for setups, interruptions and N-policies are in tests/production."""
    for ask in [
        lambda: steady.erlang_b(c, a),
        lambda: steady.erlang_c(c, a),
        lambda: steady.erlang_a(a, b, c, x),
        lambda: steady.m_m_c(a, b, c, capacity=k),
        lambda: steady.m_d_c(a, b, c),
        lambda: steady.gi_m_c(Gamma(mean=a, scv=x), b, c),
        lambda: steady.m_g_1(a, Gamma(mean=b, scv=x), capacity=k),
        lambda: steady.arrivals_during_service(a, Uniform(b, x), k),
        lambda: steady.pollaczek_khinchine(a, b, x),
        lambda: steady.mean_busy_period(a, b),
        lambda: steady.batch_arrivals(a, b, Deterministic(c), capacity=k),
        lambda: steady.batch_service(a, b, Deterministic(c)),
        lambda: steady.birth_death([a, x], [b, b], servers=c),
        lambda: steady.birth_death(lambda n: a if n < 4 else 0, lambda n: b, capacity=k),
        lambda: steady.birth_death_pmf([a, x], [b, a]),
        lambda: steady.MarkovChain({(0, 1): a, (1, 2): b, (2, 0): x}).mean(float),
        lambda: steady.sakasegawa(a, b, c, arrival_scv=x),
        lambda: steady.scv_from_counts([a, b, x]),
        lambda: steady.service_level(a, b, c, within=x, patience_rate=x),
        lambda: steady.fewest_servers(a, b, within=x, target=0.8, shrinkage=x).rostered,
        lambda: steady.cheapest_cover([a, b], ["+", "++"], cost=lambda plan, start: x).cost,
    ]:
        assert_sound(ask)


@settings(max_examples=400)
@given(
    st.sampled_from(["M/M", "M/M", "M/M", "M/D", "M/G", "M/U", "D/M", "H2/M", "G/G", "D/D"]),
    *[NUMBERS] * 3,
    *[COUNTS] * 2,
    st.sets(st.sampled_from(["capacity", "population", "batch", "service_batch", "patience"])),
)
def test_a_queue_gives_a_finite_answer_or_a_value_error(laws, a, b, x, c, k, features):
    with contextlib.suppress(ValueError):
        options = {}
        for name in sorted(features)[:2]:
            law = Deterministic(k) if "batch" in name else k
            options[name] = Exponential(rate=x) if name == "patience" else law
        for role, symbol in zip(("arrival", "service"), laws.split("/"), strict=True):
            options[f"{role}_scv"] = x if symbol in ("G", "H2") else None
        queue = Queue.from_kendall(
            f"{laws}/c", arrival_rate=a, service_rate=b, servers=c, **options
        )
        assert_sound(lambda: queue.load)
        assert_sound(queue.steady)


def test_a_gamma_law_with_almost_all_its_work_in_rare_jobs():
    assert steady.m_g_1(0.1, Gamma(mean=0.1, scv=1e30)).pmf(range(50)).sum() == pytest.approx(0.99)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: steady.m_m_c(1, 1, 1, capacity=10**12),
        lambda: steady.m_m_c(1, 1, 10**12),
        lambda: steady.erlang_a(2, 1, 1, 1e-14),
        lambda: steady.m_g_1(1, Uniform(0, 1), capacity=10**9),
        lambda: steady.m_d_c(1, 1, 10**9),
        lambda: steady.gi_m_c(Deterministic(1), 1, 10**9),
        lambda: steady.batch_arrivals(1, 1, SIZES, capacity=10**12),
        lambda: steady.batch_service(1, 1, Deterministic(10**12)),
        lambda: steady.MarkovChain({(n, n + 1): 1 for n in range(4000)}),
        lambda: steady.cheapest_cover(np.ones(10**5), ["+"]),
    ],
)
def test_too_many_states_are_refused_before_memory_fills(ask):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="limit of"):
            ask()
        assert tracemalloc.get_traced_memory()[1] < 4e8
    finally:
        tracemalloc.stop()


def test_huge_limits_that_are_never_reached_cost_nothing():
    assert steady.m_m_c(1, 2, 1, capacity=10**15).mean_in_system == pytest.approx(1)
    assert steady.batch_arrivals(1, 4, SIZES, capacity=10**15).mean_in_system == pytest.approx(1.75)
    assert steady.m_m_c(2, 1, 1, capacity=10**9).mean_in_system == pytest.approx(
        10**9 - 1, abs=1e-3
    )
