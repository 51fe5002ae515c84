"""Makino's comparison of GI/M/S queues of equal total capacity, through Queue.steady()."""

import numpy as np
import pytest

from qlib import Deterministic, Erlang, Exponential, Hyperexponential, Queue
from tests.papers.published import rows

GAPS = {
    "D": Deterministic,
    "E2": lambda mean: Erlang(phases=2, mean=mean),
    "M": lambda mean: Exponential(mean=mean),
    "H2_4": lambda mean: Hyperexponential(mean=mean, scv=4),
    "H2_25": lambda mean: Hyperexponential(mean=mean, scv=25),
    "H2_200": lambda mean: Hyperexponential(mean=mean, scv=200),
}


def pooled(arrivals, load, servers):
    service = Exponential(mean=servers)
    return Queue(arrivals=GAPS[arrivals](1 / load), service=service, servers=int(servers)).steady()


def sigma(steady):
    """A wait that is not zero is exponential with rate 1 - sigma."""
    return 1 - steady.p_wait / steady.mean_wait


def test_values():
    table = rows("makino-values")
    assert len(table) == 60
    for row in table:
        steady = pooled(row.arrivals, row.load, row.servers)
        assert sigma(steady) == pytest.approx(row.sigma, rel=1e-8)
        for name in ("p_wait", "mean_wait", "mean_sojourn", "var_sojourn"):
            assert getattr(steady, name) == pytest.approx(getattr(row, name), rel=1e-8)


@pytest.mark.parametrize("arrivals", GAPS)
@pytest.mark.parametrize("load", [0.05, 0.2, 0.4, 0.5, 0.6, 0.8, 0.9, 0.99])
def test_theorems_lemma_and_variance(arrivals, load):
    results = [pooled(arrivals, load, servers) for servers in range(1, 21)]

    def series(name):
        return np.array([getattr(steady, name) for steady in results])

    assert np.all(np.diff(series("mean_sojourn")) > 0)  # Theorem 1
    assert np.all(np.diff(series("mean_wait")) < 0)  # Theorem 2
    assert np.all(np.diff(series("var_sojourn")) > 0)
    beta = series("p_wait")[:-1] / series("p_wait")[1:]
    assert np.all(beta > 1)
    assert np.all(beta * sigma(results[0]) < 1)  # his alpha


def by_embedded_chain(weights, rates, servers):
    """The chance of waiting, from the chain of what arrivals find, with mixed exponential gaps.

    Each server has rate 1 / servers. The resolvent of the pure death process gives the law of the
    number left after an exponential gap.
    """
    states = servers + 700
    down = np.minimum(np.arange(states + 1), servers) / servers
    deaths = np.diag(-down) + np.diag(down[1:], -1)
    after = sum(
        weight * rate * np.linalg.inv(rate * np.eye(states + 1) - deaths)
        for weight, rate in zip(weights, rates, strict=True)
    )
    # A linear solve leaves an error of 1e-16 in every state, which swamps a wait of 1e-5. The flow
    # up from n - 1 balances the flow down past it, and that gives each chance by additions alone.
    down_past = np.cumsum(after[1:], axis=1)
    found = np.eye(states)[-1]
    for n in range(states - 1, 0, -1):
        found[n - 1] = found[n:] @ down_past[n:, n - 1] / after[n, n]
    found /= found.sum()
    return found[servers:].sum(), found @ np.maximum(np.arange(states) - servers + 1, 0)


@pytest.mark.parametrize("load", [0.5, 0.9])
def test_100_servers_against_the_embedded_chain(load):
    gaps = GAPS["H2_4"](1 / load)
    p_wait, mean_wait = by_embedded_chain(gaps.weights, gaps.rates, 100)
    steady = pooled("H2_4", load, 100)
    assert (steady.p_wait, steady.mean_wait) == pytest.approx((p_wait, mean_wait), rel=1e-9, abs=0)
