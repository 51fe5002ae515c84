"""Slow, plain routes to the steady state that share no code with qlib.steady."""

import math
from types import SimpleNamespace

import numpy as np
from scipy.linalg import expm
from scipy.stats import poisson

from qlib.measures import SYMBOLS

MEASURES = list(SYMBOLS)


def stationary(rates):
    """Solve the balance equations; the diagonal of `rates` is ignored."""
    generator = rates - np.diag(rates.sum(axis=1))
    generator[:, -1] = 1
    return np.linalg.solve(generator.T, np.eye(len(rates))[-1])


def markovian(
    rate,
    mu,
    servers,
    states,
    *,
    capacity=math.inf,
    batch=None,
    acceptance="partial acceptance",
    population=None,
    balking=None,
    theta=0.0,
):
    """The chain of the number of jobs, and a second chain that follows one job to its exit."""
    n = np.arange(states)
    offered = np.full(states, rate) if population is None else rate * np.maximum(population - n, 0)
    rates, found, arriving = np.zeros((states, states)), np.zeros((states, states)), 0
    for size, chance in (batch or {1: 1}).items():
        arriving += size * chance
        for i in n:
            enter = {
                "partial acceptance": max(min(size, capacity - i), 0),
                "complete rejection": size * (i + size <= capacity),
                "complete acceptance": size * (i <= capacity),
            }[acceptance]
            if i + enter < states:
                flow = offered[i] * chance * (balking(i) if balking else 1)
                rates[i, i + enter] += flow * (enter > 0)
                found[i, i : i + enter] += flow
    rates[n[1:], n[:-1]] = np.minimum(n, servers)[1:] * mu + np.maximum(n - servers, 0)[1:] * theta
    p = stationary(rates)
    total, found = arriving * offered @ p, p @ found

    # Phase i < states: waiting behind i jobs, or in service if i < servers. The last is service.
    tagged = np.zeros((states + 1, states + 1))
    for i in n[n >= servers]:
        ahead = servers * mu + (i - servers) * theta
        tagged[i, i - 1], tagged[i, i] = ahead, -ahead - theta
    serving = np.append(n < servers, True)
    tagged[serving, serving] = -mu
    start = np.append(found / found.sum(), 0)
    waiting = tagged[np.ix_(~serving, ~serving)]

    def moments(start, phases):
        first = np.linalg.solve(-phases, np.ones(len(start)))
        return start @ first, 2 * start @ np.linalg.solve(-phases, first) - (start @ first) ** 2

    wait, sojourn = moments(start[~serving], waiting), moments(start, tagged)
    in_queue, busy = np.maximum(n - servers, 0) @ p, np.minimum(n, servers) @ p
    patient = tagged - np.diag(serving * tagged.diagonal())  # service absorbs
    return SimpleNamespace(
        mean_wait=wait[0],
        mean_sojourn=sojourn[0],
        var_wait=wait[1],
        var_sojourn=sojourn[1],
        mean_in_queue=in_queue,
        mean_in_system=n @ p,
        utilization=busy / servers,
        throughput=busy * mu,
        p_wait=found[n >= servers].sum() / total,
        p_block=1 - found.sum() / total,
        p_abandon=theta * in_queue / total,
        pmf=p,
        arrival_pmf=offered * p / (offered @ p),
        wait_cdf=lambda t: 1 - (start[~serving] @ expm(waiting * t)).sum(),
        served_by=lambda t: start @ expm(patient * t) @ serving,
    )


def phase_type(law):
    """The start vector and the sub-generator of an Erlang or hyperexponential law."""
    if hasattr(law, "phases"):
        k = law.phases
        return np.eye(k)[0], (np.eye(k, k=1) - np.eye(k)) * k / law.mean
    return np.array(law.weights), -np.diag(law.rates)


def m_ph_1(rate, law, capacity):
    """The pmf of M/G/1/K from the chain of (jobs, phase of the service)."""
    start, phases = phase_type(law)
    k, up = len(start), np.eye(capacity, k=1)
    rates = np.zeros((1 + k * capacity, 1 + k * capacity))
    done = -phases.sum(axis=1)
    rates[1:, 1:] = (
        np.kron(up, rate * np.eye(k))
        + np.kron(np.eye(capacity), phases)
        + np.kron(up.T, np.outer(done, start))
    )
    rates[0, 1 : k + 1], rates[1 : k + 1, 0] = rate * start, done
    p = stationary(rates)
    return np.append(p[0], p[1:].reshape(capacity, k).sum(axis=1))


def m_ph_1_wait_cdf(rate, law, t):
    """The wait is a geometric sum of remaining service times, so it is of phase type too."""
    start, phases = phase_type(law)
    first = rate * np.linalg.solve(-phases.T, start)
    return 1 - (first @ expm((phases + np.outer(-phases.sum(axis=1), first)) * t)).sum()


def ph_m_c(law, mu, servers, states):
    """The pmf by time and at arrivals, from the chain of (jobs, phase of the gap)."""
    start, phases = phase_type(law)
    k, come = len(start), -phases.sum(axis=1)
    up = np.eye(states, k=1)
    up[-1, -1] = 1
    down = np.diag(mu * np.minimum(np.arange(1, states), servers), -1)
    rates = (
        np.kron(up, np.outer(come, start))
        + np.kron(np.eye(states), phases)
        + np.kron(down, np.eye(k))
    )
    p = stationary(rates).reshape(states, k)
    return p.sum(axis=1), p @ come / (p @ come).sum()


def m_d_c(offered, servers, states):
    """Crommelin's chain: one service time later, all who were in service have left."""
    n = np.arange(states)
    return stationary(poisson.pmf(n - np.maximum(n - servers, 0)[:, None], offered))
