"""A direct solve of a network's Markov chain, which knows nothing of product form."""

import itertools

import numpy as np


def stationary(states, moves):
    """The stationary chances of `states`, where moves(state) yields (next state, rate)."""
    index = {state: k for k, state in enumerate(states)}
    generator = np.zeros((len(states), len(states)))
    for state in states:
        for target, rate in moves(state):
            if target in index and target != state:
                generator[index[state], index[target]] += rate
    generator -= np.diag(generator.sum(axis=1))
    generator[:, 0] = 1
    return np.linalg.solve(generator.T, np.eye(len(states))[0])


def shifted(state, source=None, target=None):
    return tuple(n - (i == source) + (i == target) for i, n in enumerate(state))


def network_moves(means, servers, routing, outside=()):
    def moves(state):
        for i, rate in enumerate(outside):
            yield shifted(state, target=i), rate
        for i, n in enumerate(state):
            rate = min(n, servers[i]) / means[i]
            yield shifted(state, source=i), rate * (1 - sum(routing[i]))
            for j, chance in enumerate(routing[i]):
                yield shifted(state, i, j), rate * chance

    return moves


def closed_chain(jobs, means, servers, routing):
    """The states as rows of an array, and their chances."""
    grid = itertools.product(range(jobs + 1), repeat=len(means))
    states = [state for state in grid if sum(state) == jobs]
    return np.array(states), stationary(states, network_moves(means, servers, routing))


def near(estimate, truth, widths=2.5):
    """Whether truth lies within some five standard errors: tests compare hundreds of these."""
    return abs(estimate.value - truth) <= widths * (estimate.high - estimate.low) / 2 + 1e-9
