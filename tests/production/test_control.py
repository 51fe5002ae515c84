import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qlib
from qlib import Deterministic, Exponential
from qlib.paths import simulate_n_policy
from qlib.steady import best_threshold, clearing_cost, clearing_time, n_policy
from tests.networks.chains import near, stationary


def test_clearing_time_and_cost_solve_their_recursions():
    lam, mu, top = 2, 3, 200
    system = (lam + mu) * np.eye(top) - lam * np.eye(top, k=1) - mu * np.eye(top, k=-1)
    times = np.linalg.solve(system, np.ones(top))
    costs = np.linalg.solve(system, 1.5 * np.arange(1, top + 1))
    for jobs in (1, 2, 10):
        assert clearing_time(lam, mu, jobs) == pytest.approx(times[jobs - 1])
        assert clearing_cost(lam, mu, jobs, holding_cost=1.5) == pytest.approx(costs[jobs - 1])
    assert clearing_cost(lam, mu, 0) == 0
    with pytest.raises(qlib.UnstableError, match="service_rate must exceed 3"):
        clearing_time(3, 3, 1)


@pytest.mark.parametrize("threshold", [1, 2, 7])
def test_the_average_cost_is_that_of_the_markov_chain(threshold):
    def moves(state):
        n, on = state
        yield (n + 1, on or n + 1 == threshold), 2
        if on:
            yield (n - 1, n > 1), 3

    states = [(n, False) for n in range(threshold)] + [(n, True) for n in range(1, 120)]
    chances = stationary(states, moves)
    in_system = chances @ [n for n, _ in states]
    policy = n_policy(2, 3, threshold, holding_cost=1.5, switching_cost=40)
    assert policy.mean_in_system == pytest.approx(in_system)
    assert policy.utilization == pytest.approx(chances[threshold:].sum())
    assert policy.average_cost == pytest.approx(1.5 * in_system + 40 * 2 * chances[0])


@given(st.floats(0.1, 2.9), st.floats(0.1, 5), st.floats(0, 300))
def test_the_best_threshold_is_the_best_of_a_plain_search(rate, holding, switching):
    costs = {"holding_cost": holding, "switching_cost": switching}
    lowest = min(n_policy(rate, 3, n, **costs).average_cost for n in range(1, 80))
    best = n_policy(rate, 3, best_threshold(rate, 3, **costs), **costs)
    assert best.average_cost == pytest.approx(lowest, rel=1e-12)


def test_a_tie_goes_to_the_smaller_threshold():
    assert best_threshold(1, 2, holding_cost=1, switching_cost=12) == 3


def test_simulation_meets_the_formula():
    costs = {"holding_cost": 1.5, "switching_cost": 40}
    run = simulate_n_policy(Exponential(rate=2), Exponential(rate=3), 6, jobs=200_000, seed=1)
    policy = n_policy(2, 3, 6, **costs)
    assert near(run.average_cost(**costs), policy.average_cost, widths=1.5)
    assert near(run.path.estimate().mean_wait, policy.mean_wait, widths=1.5)
    assert np.mean(run.switch_offs - run.switch_ons) == pytest.approx(policy.on_time, rel=0.04)


def test_an_n_policy_traced_by_hand():
    run = simulate_n_policy(Deterministic(2), Deterministic(0.75), 3, jobs=5)
    assert run.path.starts.tolist() == [6, 6.75, 7.5, 8.25, 14]
    assert (run.switch_ons.tolist(), run.switch_offs.tolist()) == ([6, 14], [9, 14.75])
