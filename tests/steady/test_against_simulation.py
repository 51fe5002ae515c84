"""Every exact method of Queue.steady() against a run of Queue.simulate()."""

import math

import numpy as np
import pytest
from scipy import stats

from qlib import (
    Deterministic,
    Discrete,
    Erlang,
    Exponential,
    Gamma,
    Hyperexponential,
    Queue,
    UnavailableError,
    Uniform,
    steady,
)
from qlib._inputs import ACCEPTANCE_RULES
from tests.steady.oracles import MEASURES


def model(rate, service=None, **features):
    arrivals = Exponential(rate=rate) if isinstance(rate, int | float) else rate
    return Queue(arrivals=arrivals, service=service or Exponential(rate=2), **features)


SIZES, SLOW = Discrete({1: 0.5, 2: 0.2, 4: 0.3}), Exponential(rate=0.8)
MODELS = [
    ("M/M/1 by level", model(1.2)),
    ("Erlang's C", model(4, servers=3)),
    ("M/M/2/5", model(5, servers=2, capacity=5)),
    ("M/M/3/3", model(5, servers=3, capacity=3)),
    ("M/G/inf", model(3, Uniform(0, 2), servers=math.inf)),
    ("Erlang's B", model(3, stats.lognorm(0.8), servers=4, capacity=4)),
    ("6 sources", model(0.7, servers=2, population=6)),
    ("M/M/2/4 with 6 sources", model(1, servers=2, capacity=4, population=6)),
    ("balking", model(4, balking=lambda n: 1 / (n + 1))),
    ("M/M/3+M", model(7, servers=3, patience=SLOW)),
    (
        "M/M/2/5+M with 8 sources and balking",
        model(1, servers=2, capacity=5, population=8, patience=SLOW, balking=lambda n: 0.9**n),
    ),
    ("M^X/M/1", model(0.4, batch=SIZES)),
    ("M^X/M/3", model(1, servers=3, batch=stats.geom(0.4))),
    *[
        (rule, model(1.5, servers=2, capacity=5, batch=SIZES, acceptance=rule))
        for rule in ACCEPTANCE_RULES
    ],
    ("Little's law", model(1, Uniform(0, 2), servers=math.inf, batch=SIZES)),
    ("M/M^Y/1", model(2, service_batch=SIZES)),
    ("Pollaczek", model(0.6, Deterministic(1))),
    ("Pollaczek", model(0.5, Gamma(mean=1, scv=1.6))),
    ("Pollaczek", model(0.5, stats.lognorm(0.4))),
    ("M/G/1/4", model(1.1, Uniform(0, 2), capacity=4)),
    ("M/D/3", model(2, Deterministic(1), servers=3)),
    ("GI/M/1", model(Deterministic(0.7))),
    ("GI/M/3", model(Hyperexponential(mean=0.35, scv=3), servers=3)),
    ("GI/M/2", model(stats.uniform(0, 0.8), servers=2)),
    ("GI/M/2", model(Discrete({0: 0.5, 1: 0.5}), servers=2)),
    ("G/G/inf", model(Erlang(phases=2, mean=1), Uniform(0, 5), servers=math.inf)),
    ("last in first out", model(0.6, Uniform(0, 2), discipline="lifo")),
    ("last in first out", model(5, servers=2, patience=SLOW, discipline="lifo")),
]


@pytest.mark.parametrize(("method", "queue"), MODELS, ids=[q.kendall for _, q in MODELS])
def test_formula_and_simulation_agree(method, queue):
    exact, path = queue.steady(), queue.simulate(80_000, seed=1)
    assert method in exact.method and exact.exact
    estimates = path.estimate()
    for name in MEASURES:
        found = getattr(estimates, name)  # the whole width is about four standard errors
        assert abs(getattr(exact, name) - found.value) <= found.high - found.low + 1e-12, name

    admitted = ~path.blocked
    waits, by_time = path.waits[admitted], path.time_fractions()
    seen = path.arrival_fractions(per_batch=queue.batch is not None)
    times = np.array([1e-9, 0.3, 1.2])
    checks = [
        (lambda: exact.pmf(range(len(by_time))), by_time, 0.012),
        (lambda: exact.arrival_pmf(range(len(seen))), seen, 0.012),
        (lambda: exact.wait_cdf(times), (waits <= times[:, None]).mean(axis=1), 0.015),
        (lambda: exact.var_wait, waits.var(), 0.15 * waits.var() + 1e-12),
        (lambda: exact.var_sojourn, (v := path.sojourns[admitted].var()), 0.15 * v),
    ]
    for i, (formula, simulated, tolerance) in enumerate(checks):
        try:
            value = formula()
        except UnavailableError:
            continue
        assert value == pytest.approx(simulated, abs=tolerance), i


def test_mean_busy_period():
    periods = model(0.6, Uniform(0, 2)).simulate(200_000, seed=1).busy_periods()
    assert np.diff(periods).mean() == pytest.approx(steady.mean_busy_period(0.6, 1), rel=0.02)


@pytest.mark.parametrize("theta", [0, 0.8])
def test_service_level(theta):
    path = model(4.5, servers=3, patience=Exponential(rate=theta)).simulate(200_000, seed=1)
    level = steady.service_level(4.5, 2, 3, within=0.25, patience_rate=theta)
    assert np.mean(path.starts - path.arrivals <= 0.25) == pytest.approx(level, abs=0.012)


def test_sakasegawa_is_near_in_heavy_traffic():
    queue = model(Erlang(phases=2, mean=0.4), Gamma(mean=1, scv=0.7), servers=3)
    simulated = queue.simulate(400_000, seed=1).estimate().mean_wait.value
    assert queue.steady().mean_wait == pytest.approx(simulated, rel=0.15)
