"""Finite continuous-time Markov chains with labelled states."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.steady.result import within_floats
from qlib.tables import ShownAsTable, Table

MAX_CHAIN_STATES = 3000


def _eliminate(rates: Floats) -> Floats:
    """The stationary law of an irreducible chain, by the method of Grassmann, Taksar and Heyman.

    States are removed one at a time and their flow is rerouted. Nothing is subtracted, so even
    the smallest probabilities keep their digits.
    """
    size, leaving = len(rates), np.ones(len(rates))
    for k in range(size - 1, 0, -1):
        leaving[k] = rates[k, :k].sum()
        sources = np.flatnonzero(rates[:k, k])
        rates[sources, :k] += np.outer(rates[sources, k], rates[k, :k] / leaving[k])
    p = np.zeros(size)
    p[0] = 1.0
    for k in range(1, size):
        p[k] = p[:k] @ rates[:k, k] / leaving[k]
        p[: k + 1] /= p[: k + 1].sum()
    return p


class MarkovChain(ShownAsTable):
    """A chain given as `{(from_state, to_state): rate}`; a state is any hashable label.

    `states` lists the labels in order of first appearance, and `rates` holds the transitions
    whose rate is positive.
    """

    def __init__(self, rates: Mapping[tuple[Any, Any], float]):
        if not isinstance(rates, Mapping) or not rates:
            raise ValueError(
                "rates must map pairs of states to rates, as in {(0, 1): 2, (1, 0): 3}"
            )
        self.rates: dict[tuple[Any, Any], float] = {}
        for pair, rate in rates.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise ValueError(f"each key of rates must be a pair (from, to), not {pair!r}")
            if pair[0] == pair[1]:
                raise ValueError(f"rates has a transition from {pair[0]!r} to itself: leave it out")
            if _inputs.non_negative(f"the rate of {pair!r}", rate) > 0:
                self.rates[pair] = float(rate)
        self.states: tuple[Hashable, ...] = tuple(dict.fromkeys(s for pair in rates for s in pair))
        _inputs.whole("the number of states", len(self.states), most=MAX_CHAIN_STATES)
        _inputs.real("the sum of the rates", sum(self.rates.values()))

    @property
    def generator(self) -> Floats:
        """The matrix of rates in the order of `states`, with rows that sum to 0."""
        index = {state: i for i, state in enumerate(self.states)}
        matrix = np.zeros((len(index), len(index)))
        for (source, target), rate in self.rates.items():
            matrix[index[source], index[target]] = rate
        return matrix - np.diag(matrix.sum(axis=1))

    @within_floats()
    def steady(self) -> dict[Any, float]:
        """The long-run fraction of time in each state; 0 for one that the chain leaves for good."""
        from scipy.sparse.csgraph import connected_components

        rates = np.maximum(self.generator, 0)
        count, group = connected_components(rates > 0, connection="strong")
        sources, targets = group[np.array(np.nonzero(rates))]
        closed = np.setdiff1d(np.arange(count), sources[sources != targets])
        if len(closed) > 1:
            one, other = (self.states[int(np.argmax(group == g))] for g in closed[:2])
            raise ValueError(
                f"the long run depends on the start: neither of {one!r} and {other!r} can be "
                "reached from the other"
            )
        inside, p = group == closed[0], np.zeros(len(rates))
        p[inside] = _eliminate(rates[np.ix_(inside, inside)])
        return dict(zip(self.states, p.tolist(), strict=True))

    def mean(self, value: Callable[[Any], float]) -> float:
        """The long-run time average of `value(state)`."""
        return float(sum(p * value(state) for state, p in self.steady().items()))

    def table(self) -> Table:
        """The transitions and their rates."""
        rows = [[str(source), str(target), rate] for (source, target), rate in self.rates.items()]
        return Table(["from", "to", "rate"], rows, f"Markov chain on {len(self.states)} states")
