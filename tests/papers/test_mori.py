"""The n-th customer's wait against Mori's tables and against routes that share no code with it."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats

from qlib import Deterministic, Erlang, Exponential, Gamma, UnavailableError, Uniform, UnstableError
from qlib.transient.nth_wait import mean_wait_of, p_no_wait_of
from qlib.transient.settling import critical_first_wait, dip_threshold, time_scales
from tests.papers.published import rows

M, D, E3 = Exponential(mean=1), Deterministic(1), Erlang(phases=3, mean=1)
TABLES = {1: (M, "tau_1"), 2: (M, "tau_2"), 3: (D, "tau_2")}


def equilibrium(load, service):
    return load * (1 + service.scv) / (2 * (1 - load))


def per_cent(load, service, n):
    customers = np.arange(math.ceil(n) + 1)
    wait = np.interp(n, customers, mean_wait_of(load, service, customers))
    return 100 * wait / equilibrium(load, service)


@pytest.mark.parametrize(
    ("table", "printed", "rounding", "close", "worst"),
    [(1, 42, 25, 37, 1.03), (2, 42, 28, 39, 1.02), (3, 45, 21, 36, 1.09)],
)
def test_tables_1_to_3(table, printed, rounding, close, worst):
    service, scale = TABLES[table]
    gaps = []
    for row in rows("mori-tables"):
        if row.table == table:
            tau = getattr(time_scales(row.load, service), scale)
            value = per_cent(row.load, service, row.multiple * tau)
            assert value == pytest.approx(row.computed, rel=1e-9)
            if row.printed is not None:
                gaps.append(abs(value - row.printed))
    assert len(gaps) == printed
    assert sum(gap <= 0.05 for gap in gaps) == rounding
    assert sum(gap <= 0.15 for gap in gaps) == close
    assert round(max(gaps), 2) == worst


def test_tau_columns():
    for row in rows("mori-tau-columns"):
        service, scale = TABLES[row.table]
        tau = getattr(time_scales(row.load, service), scale)
        assert tau == pytest.approx(row.computed, rel=1e-9)
        assert float(f"{tau + 1e-9:.3g}") == row.printed


def test_scales_and_critical_values():
    for row in rows("mori-scales"):
        service = {"M/M/1": M, "M/D/1": D}[row.queue]
        critical, limit = critical_first_wait(row.load, service), equilibrium(row.load, service)
        values = vars(time_scales(row.load, service)) | {
            "critical": critical,
            "critical/equilibrium": critical / limit,
            "threshold/equilibrium": dip_threshold(row.load, service) / limit,
        }
        assert values[row.quantity] == pytest.approx(row.computed, rel=1e-9)


def test_minima_of_section_3_4():
    misprints = []
    for row in rows("mori-minima"):
        limit = equilibrium(row.load, D)
        ratios = mean_wait_of(row.load, D, range(100), first_wait=row.first_wait * limit) / limit
        found = {"lowest": min(ratios), "lowest_at": ratios.argmin()}
        value = (found | {"first_below": (ratios < 1).argmax()})[row.quantity]
        assert value == pytest.approx(row.computed, rel=1e-9)
        if row.printed is not None and round(value, len(str(row.printed)) - 2) != row.printed:
            misprints.append((row.printed, value))
    assert misprints == [(45, 46), (0.9973, pytest.approx(0.99737055))]  # the second is truncated


def test_rule_of_95_per_cent():
    values = [
        per_cent(load, service, 2 * time_scales(load, service).tau_2)
        for service in (M, D)
        for load in np.arange(1, 10) / 10
    ]
    assert (round(min(values), 1), round(max(values), 1)) == (94.3, 98.7)


def by_phases(load, phases, last):
    """Follow the number of service phases that each arrival finds, from an empty start."""
    stay = phases / (phases + load)
    found = np.zeros(int(phases * (max(load - 1, 0) * last + 14 * math.sqrt(last) + 50)))
    found[0] = 1
    for _ in range(last):
        present = np.concatenate([np.zeros(phases), found[:-phases]])
        found = signal.lfilter([1 - stay], [1, -stay], present[::-1])[::-1]
        found[0] /= 1 - stay
    return found @ np.arange(len(found)) / phases, found[0]


@pytest.mark.parametrize("load", [0.001, 0.5, 0.999, 1, 1.5])
@pytest.mark.parametrize(("phases", "last"), [(1, 5000), (3, 300)])
def test_against_the_phases_that_arrivals_find(load, phases, last):
    wait, free = by_phases(load, phases, last)
    service = Erlang(phases=phases, mean=1)
    assert mean_wait_of(load, service, last) == pytest.approx(wait, rel=1e-9)
    assert p_no_wait_of(load, service, last) == pytest.approx(free, abs=1e-11)


def by_departures(load, service, last, first_wait):
    """Follow the number of customers that each departure leaves behind.

    Customer n does not wait if customer n - 1 leaves nobody behind. The server idles for a mean
    of 1 / load each time, and a wait is the first wait plus services and idling less the gaps.
    """
    counts = np.arange(90)
    law = stats.poisson(load) if service.scv == 0 else stats.nbinom(1, 1 / (1 + load))
    during_service = law.pmf(counts)
    left = np.convolve(stats.poisson(load * first_wait).pmf(np.arange(last)), during_service)
    empty = []
    for n in range(last):
        left = left[: last - n]  # a longer queue cannot empty in time
        empty.append(left[0])
        left = np.convolve(np.r_[left[:2].sum(), left[2:]], during_service)
    return first_wait + last * (1 - 1 / load) + math.fsum(empty) / load, empty[-1]


@pytest.mark.parametrize("service", [M, D])
@pytest.mark.parametrize(
    ("load", "first_wait"), [(0.999, 0), (0.999, 60), (1, 100), (1.5, 2.5), (0.7, 2000)]
)
def test_customer_5000_against_the_queue_that_departures_leave(service, load, first_wait):
    wait, free = by_departures(load, service, 5000, first_wait)
    assert mean_wait_of(load, service, 5000, first_wait=first_wait) == pytest.approx(wait, abs=1e-7)
    assert p_no_wait_of(load, service, 5000, first_wait=first_wait) == pytest.approx(
        free, abs=1e-10
    )


def moris_chance(load, service, n, first_wait):
    """His (3.10) and (3.20), term by term, at mpmath's working precision."""
    load = mpmath.mpf(load)
    mean = load * first_wait + (n * load if service is D else 0)
    term, at_most = mpmath.exp(-mean), [0]  # at_most[k] is the chance of at most k - 1
    for k in range(1, n + 1):
        at_most.append(at_most[-1] + term)
        term *= mean / k
    if service is D:
        return at_most[n] - load * at_most[n - 1]
    return sum(
        k * math.comb(2 * n - k, n) * load ** (n - k) / (1 + load) ** (2 * n - k) / (2 * n - k)
        * at_most[k]
        for k in range(1, n + 1)
    )  # fmt: skip


@pytest.mark.parametrize("service", [M, D])
@pytest.mark.parametrize(("load", "first_wait"), [(1e-7, 0), (1e-6, 3), (0.6, 2), (30, 0.1)])
def test_against_moris_sums_in_high_precision(service, load, first_wait):
    with mpmath.workdps(50):
        chances = [moris_chance(load, service, n, first_wait) for n in range(1, 21)]
        wait = first_wait + sum(chance - 1 + load for chance in chances) / load
    assert mean_wait_of(load, service, 20, first_wait=first_wait) == pytest.approx(
        float(wait), rel=1e-7, abs=0
    )
    assert p_no_wait_of(load, service, range(1, 21), first_wait=first_wait) == pytest.approx(
        [float(chance) for chance in chances], abs=1e-13
    )


@pytest.mark.parametrize("service", [M, D, E3, Gamma(mean=1, scv=4)])
def test_against_lindleys_recursion(service):
    rng, runs = np.random.default_rng(5), 100_000
    waits = np.full(runs, 3.0)
    for _ in range(8):
        waits = np.maximum(waits + service.sample(runs, rng) - rng.exponential(1 / 0.7, runs), 0)
    error = 4 / math.sqrt(runs)
    assert abs(mean_wait_of(0.7, service, 8, first_wait=3) - waits.mean()) < error * waits.std()
    assert abs(p_no_wait_of(0.7, service, 8, first_wait=3) - np.mean(waits == 0)) < error / 2


@pytest.mark.parametrize(
    ("service", "first_wait", "n"),
    [(D, 100_000, 300_000), (M, 500, 5000), (Gamma(mean=1, scv=0.01), 500, 5000)],
)
def test_a_long_first_wait_is_forgotten(service, first_wait, n):
    wait = mean_wait_of(0.6, service, n, first_wait=first_wait)
    assert wait == pytest.approx(equilibrium(0.6, service), abs=1e-7)


@pytest.mark.parametrize("service", [M, D, E3])
@pytest.mark.parametrize("load", [1e-5, 2e-4, 0.3, 0.999])
def test_critical_first_wait_is_a_fixed_point(service, load):
    critical = critical_first_wait(load, service)
    assert 0 < critical < equilibrium(load, service)
    assert mean_wait_of(load, service, 1, first_wait=critical) == pytest.approx(critical, rel=1e-9)


@pytest.mark.parametrize("service", [M, D])
@pytest.mark.parametrize("load", [0.4, 0.6])
def test_the_dip_ends_at_the_threshold(service, load):
    """The mean wait of a late customer still rises just below it, and falls just above it."""
    threshold = dip_threshold(load, service)
    with mpmath.workdps(120):
        below, above = (moris_chance(load, service, 600, f * threshold) for f in (0.97, 1.001))
        assert below > 1 - mpmath.mpf(load) > above


@pytest.mark.parametrize("service", [M, D, E3])
def test_three_patterns(service):
    def steps(first_wait):
        moves = np.diff(mean_wait_of(0.7, service, range(150), first_wait=first_wait))
        signs = np.sign(moves[np.abs(moves) > 1e-13])
        return [signs[0], *signs[1:][np.diff(signs) != 0]]

    critical, threshold = critical_first_wait(0.7, service), dip_threshold(0.7, service)
    assert steps(0.99 * critical) == [1]
    assert steps(1.01 * critical) == steps(0.85 * threshold) == [-1, 1]
    assert steps(threshold) == [-1]


def test_units_and_shapes():
    minutes = mean_wait_of(0.2, Exponential(mean=4), [[0, 7], [3, 3]], first_wait=10)
    assert minutes.shape == (2, 2)
    assert minutes[0, 0] == 10
    assert minutes[0, 1] == pytest.approx(4 * mean_wait_of(0.8, M, 7, first_wait=2.5))
    assert type(mean_wait_of(0.8, M, 7)) is float
    assert mean_wait_of(0.8, M, []).shape == (0,)
    assert list(mean_wait_of(0, M, [0, 1], first_wait=2)) == [2, 0]
    assert list(p_no_wait_of(0, M, [0, 1], first_wait=2)) == [0, 1]
    assert dip_threshold(0.2, Deterministic(4)) == pytest.approx(4 * dip_threshold(0.8, D))


def test_time_scales_of_another_law():
    scales = time_scales(0.5, Uniform(0, 2))  # moments 1, 4/3 and 2
    assert scales.tau_b == pytest.approx(0.5 * (4 / 3) / (2 * 0.25) + 2 / (3 * 0.5 * 4 / 3))
    assert "tau_2  4.667" in repr(scales)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: mean_wait_of(-1, M, 1), ValueError, "arrival_rate"),
        (lambda: mean_wait_of(1e9, M, 1), ValueError, "load"),
        (lambda: mean_wait_of(1, 2.0, 1), ValueError, "service"),
        (lambda: mean_wait_of(1, Uniform(0, 1), 1), UnavailableError, "simulate"),
        (lambda: mean_wait_of(1, M, 1.5), ValueError, "n must"),
        (lambda: mean_wait_of(1, M, [1, -1]), ValueError, "n must"),
        (lambda: mean_wait_of(1, M, True), ValueError, "n must"),
        (lambda: mean_wait_of(1, M, 10**12), ValueError, "limit"),
        (lambda: mean_wait_of(1, M, 10**6, first_wait=1e4), ValueError, "limit"),
        (lambda: p_no_wait_of(1, M, 1, first_wait=-1), ValueError, "first_wait"),
        (lambda: critical_first_wait(1, M), UnstableError, "load is 1"),
        (lambda: time_scales(0.1, stats.pareto(2.5)), ValueError, "third moment"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


EXTREME = st.sampled_from([0, 5e-324, 1e-300, 1e-9, 0.5, 1, 3, 1e5, 1e300, 1.7e308, -1, math.inf])


@settings(max_examples=500)
@given(EXTREME | st.just(math.nan), EXTREME, st.sampled_from([0, 0.01, 1, 100]), EXTREME)
def test_extreme_numbers(rate, mean, scv, first_wait):
    def service():
        return Gamma(mean=mean, scv=scv) if scv else Deterministic(mean)

    for call, most in [
        (lambda: mean_wait_of(rate, service(), [0, 1, 30], first_wait=first_wait), math.inf),
        (lambda: p_no_wait_of(rate, service(), [0, 1, 30], first_wait=first_wait), 1),
        (lambda: critical_first_wait(rate, service()), math.inf),
        (lambda: dip_threshold(rate, service()), math.inf),
        (lambda: list(vars(time_scales(rate, service())).values()), math.inf),
    ]:
        try:
            values = np.asarray(call())
        except ValueError:
            continue
        assert np.all(np.isfinite(values) & (values >= 0) & (values <= most))
