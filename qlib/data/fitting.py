"""Laws that match a sample's mean and spread, ranked by how closely they follow the rest of it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import (
    Deterministic,
    Distribution,
    Exponential,
    Gamma,
    Hyperexponential,
    as_distribution,
)
from qlib.tables import ShownAsTable, Table


class Fit(NamedTuple):
    """A law, and the largest gap between its cdf and the sample's."""

    name: str
    law: Distribution
    distance: float


@dataclass(frozen=True, repr=False, eq=False)
class Fits(ShownAsTable):
    """A sorted sample and the laws fitted to it, closest first. `fits["gamma"]` picks by name."""

    sample: Floats
    mean: float
    scv: float
    ranked: tuple[Fit, ...]

    @property
    def best(self) -> Fit:
        return self.ranked[0]

    @property
    def noise(self) -> float:
        """The distance that a sample of this size exceeds from its true law one time in twenty."""
        root = math.sqrt(len(self.sample))
        return 1.358 / (root + 0.12 + 0.11 / root)

    def __getitem__(self, name: str) -> Fit:
        for fit in self.ranked:
            if fit.name == name:
                return fit
        raise ValueError(f"name must be one of {[fit.name for fit in self.ranked]}, not {name!r}")

    def table(self) -> Table:
        rows: list[list[Any]] = [["the data", self.mean, self.scv, None]]
        rows += [[fit.name, fit.law.mean, fit.law.scv, fit.distance] for fit in self.ranked]
        title = (
            f"Laws for {len(self.sample):,} times (a distance above {self.noise:.2g} is a misfit)"
        )
        return Table(["law", "mean", "SCV", "distance"], rows, title, digits=3)


def cdf_distance(ordered: Floats, law: Distribution) -> float:
    """Kolmogorov's distance: the largest gap between the cdf of a sorted sample and a law's."""
    steps = np.arange(len(ordered) + 1) / len(ordered)
    above = steps[1:] - law.cdf(ordered)
    below = law.cdf(np.nextafter(ordered, -1)) - steps[:-1]
    return float(max(above.max(), below.max()))


def fit_laws(times: ArrayLike) -> Fits:
    """Fit the usual laws to a sample of durations by their moments.

    Every law gets the sample's mean, and those with a shape also get its SCV, because these two
    numbers are what the queueing formulas use.
    """
    from scipy.stats import lognorm

    sample = np.sort(_inputs.vector("times", times))
    if len(sample) < 2 or not 1e-100 < sample[-1] < 1e100:
        raise ValueError("times must hold two or more times, the longest between 1e-100 and 1e100")
    mean = float(sample.mean())
    scv = float(np.var(sample / mean, ddof=1))
    laws: dict[str, Distribution] = {"exponential": Exponential(mean=mean)}
    if scv < 1e-12:
        sample, scv = np.full_like(sample, mean), 0.0
        laws["deterministic"] = Deterministic(mean)
    else:
        laws["gamma"] = Gamma(mean=mean, scv=scv)
        frozen = lognorm(math.sqrt(math.log1p(scv)), scale=mean / math.sqrt(1 + scv))
        laws["lognormal"] = as_distribution("the lognormal law", frozen)
    if scv > 1:
        laws["hyperexponential"] = Hyperexponential(mean=mean, scv=scv)
    fits = [Fit(name, law, cdf_distance(sample, law)) for name, law in laws.items()]
    return Fits(sample, mean, scv, tuple(sorted(fits, key=lambda fit: fit.distance)))
