"""What the solvers need of a law beyond its moments: its tail, and integrals against it."""

import math
from typing import Any

import numpy as np

from qlib._inputs import Floats
from qlib.distributions import (
    Deterministic,
    Discrete,
    Distribution,
    Exponential,
    Gamma,
    Hyperexponential,
    ScipyLaw,
    Uniform,
    as_distribution,
)

MAX_BATCH = 100_000
"""The largest batch size, or value of a discrete scipy law, that the exact methods follow."""

_GAUSS_LEGENDRE = np.polynomial.legendre.leggauss(12)
_SMALL_CHANCES = np.array([1e-16, 1e-12, 1e-8, 1e-5, 1e-3, 0.03, 0.2, 0.5])


def is_constant(law: Distribution) -> bool:
    return law.scv < 1e-32


def _is_lattice(law: Distribution) -> bool:
    return isinstance(law, ScipyLaw) and hasattr(law.frozen.dist, "pmf")


def atoms(name: str, law: Distribution) -> tuple[Floats, Floats] | None:
    """The values and chances of a discrete law, or None for a continuous one."""
    if isinstance(law, Discrete):
        return law.values, law.probabilities
    if isinstance(law, ScipyLaw) and _is_lattice(law):
        low = law.frozen.support()[0]
        if hasattr(law.frozen.dist, "xk"):  # built from a table of values
            return law.frozen.dist.xk - law.frozen.dist.xk[0] + low, law.frozen.dist.pk
        for count in (100, 3000, MAX_BATCH):
            values = low + np.arange(float(count))
            chances = law.frozen.pmf(values)
            if chances[-1] < 1e-20 and chances.sum() > 1 - 1e-10:
                return values[chances > 1e-22], chances[chances > 1e-22] / chances.sum()
        raise ValueError(f"{name} takes more than the limit of {MAX_BATCH:,} values")
    return (np.array([law.mean]), np.ones(1)) if is_constant(law) else None


def batch_law(name: str, batch: Any) -> Distribution:
    """A law on the whole numbers from 1 up."""
    law = as_distribution(name, batch)
    if isinstance(law, ScipyLaw) and _is_lattice(law) and not hasattr(law.frozen.dist, "xk"):
        sizes = np.array([law.frozen.support()[0]])
    elif isinstance(law, Discrete | Deterministic) or _is_lattice(law):
        sizes = (atoms(name, law) or (np.zeros(1),))[0]
    else:
        sizes = np.zeros(1)
    if (sizes < 1).any() or (sizes % 1).any():
        raise ValueError(
            f"{name} must be a law on the whole numbers from 1 up, such as Deterministic(3) or "
            f"Discrete({{1: 0.5, 3: 0.5}}), not {law!r}"
        )
    return law


def batch_tail(name: str, batch: Any) -> Floats:
    """P(B > k) for k from 0 to the largest batch size, where it is 0."""
    table = atoms(name, batch_law(name, batch))
    assert table is not None
    sizes, chances = table
    if sizes.max() > MAX_BATCH:
        raise ValueError(f"{name} reaches {sizes.max():g}, above the limit of {MAX_BATCH:,}")
    pmf = np.bincount(sizes.astype(int), chances)
    return np.append(np.cumsum(pmf[:0:-1])[::-1], 0.0)


def survival(law: Distribution, x: Floats) -> Floats:
    """P(X > x), with its relative accuracy kept far into the tail."""
    from scipy.special import gammaincc

    if isinstance(law, ScipyLaw):
        return law.frozen.sf(x)
    if isinstance(law, Hyperexponential):
        return np.exp(-np.multiply.outer(x, law.rates)) @ np.array(law.weights)
    if isinstance(law, Exponential | Gamma) and not is_constant(law):
        return gammaincc(1 / law.scv, x / law.mean / law.scv)
    return 1 - law.cdf(x)


def _landmarks(name: str, law: Distribution) -> Floats:
    """Points at which the cdf jumps or bends, or between which it changes little."""
    if (table := atoms(name, law)) is not None:
        return table[0]
    if isinstance(law, Uniform):
        return np.array([law.low, law.high])
    if isinstance(law, ScipyLaw):
        quantiles = [law.frozen.ppf(_SMALL_CHANCES), law.frozen.isf(_SMALL_CHANCES)]
        return np.concatenate([law.frozen.support(), *quantiles])
    return law.mean * (1 + math.sqrt(law.scv) * np.arange(-9, 10))


def _gauss(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights, a row for each panel."""
    nodes, weights = _GAUSS_LEGENDRE
    half = (high - low)[:, None] / 2
    return low[:, None] + half * (nodes + 1), half * weights


def panels(name: str, law: Distribution, edges: Floats) -> Floats:
    """Add 0 to rising `edges`, and further edges until the law's cdf is smooth between them."""
    if not 0 < edges[0] <= edges[-1] < math.inf:
        raise OverflowError
    marks = _landmarks(name, law)
    edges = np.unique(np.concatenate([[0], edges, marks[(marks > 0) & (marks < edges[-1])]]))

    def area(low: Floats, high: Floats) -> Floats:
        x, weights = _gauss(low, high)
        return (weights * survival(law, x)).sum(axis=1)

    low, high, found = edges[:-1], edges[1:], [edges]
    for _ in range(40):
        middle = low + (high - low) / 2
        error = abs(area(low, high) - area(low, middle) - area(middle, high))
        rough = error > 1e-15 * law.mean + 1e-14 * (high - low)
        if not 0 < rough.sum() < 2000:
            break
        low, middle, high = low[rough], middle[rough], high[rough]
        found.append(middle)
        low, high = np.append(low, middle), np.append(middle, high)
    return np.unique(np.concatenate(found))


def quadrature(edges: Floats) -> tuple[Floats, Floats]:
    """Rising nodes and their weights, to integrate a function that is smooth between `edges`."""
    x, weights = _gauss(edges[:-1], edges[1:])
    return x.ravel(), weights.ravel()


def geometric_edges(low: float, high: float, ratio: float = 1.3) -> Floats:
    """Edges from `low` to `high`, each about `ratio` times the one before."""
    if not 0 < low < high < math.inf:
        raise OverflowError
    return np.geomspace(low, high, 2 + int((math.log(high) - math.log(low)) / math.log(ratio)))
