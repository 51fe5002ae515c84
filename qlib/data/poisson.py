"""A test of whether arrivals are Poisson, at a rate that may change from block to block."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.data.fitting import cdf_distance
from qlib.distributions import Exponential
from qlib.errors import UnavailableError
from qlib.tables import ShownAsTable, Table

FEWEST_ARRIVALS = 20


@dataclass(frozen=True, repr=False, eq=False)
class PoissonCheck(ShownAsTable):
    """For Poisson arrivals the `gaps` are independent and exponential with mean 1."""

    gaps: Floats
    step: float
    scv: float
    distance: float
    p_value: float

    @property
    def plausible(self) -> bool:
        """Whether the arrivals pass at the 5% level. That does not prove them Poisson."""
        return self.p_value >= 0.05

    def table(self) -> Table:
        verdict = "no evidence against Poisson arrivals"
        if not self.plausible:
            verdict = "not Poisson: too " + ("regular" if self.scv < 1 else "bunched")
        rows = [
            ["SCV of the rescaled gaps", self.scv, "1"],
            ["distance from exponential", self.distance, "near 0"],
            ["p-value", self.p_value, "mostly above 0.05"],
        ]
        title = f"{len(self.gaps):,} gaps in blocks of {self.step:g}: {verdict}"
        return Table(["", "here", "if Poisson"], rows, title, digits=2)


def rescaled_gaps(times: Floats, step: float) -> Floats:
    """Take each block's own rate out of the gaps between sorted times.

    Given their number, Poisson arrivals fall uniformly in a block. If n are still to come, the
    share of the remaining time that the next one leaves is the largest of n uniform numbers, so
    -n log(share) is exponential. The first and last arrival only mark the ends of the data.
    """
    first, last, times = times[0], times[-1], times[1:-1]
    block = times // step
    end = np.minimum((block + 1) * step, last)
    before = np.maximum(block * step, np.concatenate([[first], times[:-1]]))
    to_come = np.searchsorted(block, block, side="right") - np.arange(len(times))
    share = np.divide(end - times, end - before, out=np.ones(len(times)), where=end > before)
    return -to_come * np.log(np.clip(share, 1e-16, 1))


def poisson_check(
    arrival_times: ArrayLike, step: float, *, resolution: float = 0.0, seed: Seed = 0
) -> PoissonCheck:
    """Test arrivals against a Poisson process whose rate is constant in blocks of length `step`.

    Times that were rounded to `resolution` are first spread at random over that length, since
    rounding alone makes a large sample fail.
    """
    from scipy.special import kolmogorov

    times = np.sort(_inputs.vector("arrival_times", arrival_times))
    step, resolution = (
        _inputs.positive("step", step),
        _inputs.non_negative("resolution", resolution),
    )
    if len(times) < FEWEST_ARRIVALS:
        raise UnavailableError(f"the Poisson check needs at least {FEWEST_ARRIVALS} arrivals")
    if not resolution < step < 1e100 or float(times[-1]) > 1e12 * step:
        raise ValueError("step must exceed resolution and 1e-12 of the last time, but not 1e100")
    times = np.sort(times + resolution * _inputs.generator(seed).random(len(times)))
    gaps = rescaled_gaps(times, step)
    distance, root = cdf_distance(np.sort(gaps), Exponential(rate=1)), math.sqrt(len(gaps))
    p_value = float(kolmogorov(distance * (root + 0.12 + 0.11 / root)))
    scv = float(np.var(gaps / gaps.mean(), ddof=1)) if gaps.any() else float(len(gaps))
    return PoissonCheck(gaps, step, scv, distance, p_value)
