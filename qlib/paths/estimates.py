"""Long-run estimates from one run: drop the warm-up, then use the means of 20 long batches.

Successive waits are strongly correlated, but the means of long stretches hardly are.
"""

import warnings
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from qlib._inputs import Floats
from qlib.errors import EstimateWarning
from qlib.measures import Estimate, measure_table
from qlib.paths._clock import amounts
from qlib.paths._record import Record
from qlib.paths.windows import WindowResult, is_plainly_zero, quotient, totals
from qlib.tables import Table

CELLS = 400
"""A run is first cut into this many equal cells. Warm-up and batches consist of whole cells."""

BATCHES = 20
T_QUANTILE = 2.093024054408263  # of Student's t at 97.5%, with BATCHES - 1 degrees of freedom

FEWEST_JOBS = 200
"""With fewer observations than this after the warm-up, a run is always too short."""

MOST_CORRELATION = 0.6
"""A run is too short if neighbouring quarters of a batch are more correlated than this."""


@dataclass(frozen=True, repr=False)
class Estimates(WindowResult[Estimate]):
    """Long-run measures with 95% intervals. The warm-up ended at `start`."""

    method: ClassVar[str] = "batch means of one sample path"
    exact: ClassVar[bool] = False

    def table(self) -> Table:
        title = f"Long-run estimates after the warm-up: {self._span()}"
        return measure_table({"estimate (95% interval)": self}, title)


def mean_estimate(series: ArrayLike) -> Estimate:
    """The long-run mean of a correlated series, such as waits or queue lengths by period."""
    values = amounts("series", series, signed=True)
    if len(values) < 2 * BATCHES:
        raise ValueError(f"series must hold at least {2 * BATCHES} values, but has {len(values)}")
    cells = min(CELLS, len(values))
    top, bottom = _grouped(values, cells), _grouped(np.ones(len(values)), cells)
    skip = warm_up(top / bottom)
    _warn_if_doubtful(top / bottom, skip, int(bottom[skip:].sum()), "series", stacklevel=3)
    return batch_estimate("the mean", top[skip:], bottom[skip:])


def estimate(record: Record) -> Estimates:
    # The emptying of the queue after the last arrival is as untypical as the warm-up.
    came = record.arrivals[record.arrivals <= record._seen_until]
    start, end = (came.min(), came.max()) if len(came) else (0.0, 0.0)
    del came
    if end <= start:
        start, end = 0.0, record.horizon
    edges = np.linspace(start, end, CELLS + 1)
    if not (np.diff(edges) > 0).all():
        raise ValueError("the path is too short for an estimate: simulate more jobs")
    ratios = totals(record, edges)
    in_system = np.divide(*ratios["mean_in_system"])
    skip = warm_up(in_system)
    jobs = int(ratios["p_wait"][1][skip:].sum())
    _warn_if_doubtful(in_system, skip, jobs, "queue", stacklevel=4)

    values = {}
    for name, (top, bottom) in ratios.items():
        if bottom[skip:].any():
            found = batch_estimate(name, top[skip:], bottom[skip:])
            most = max(1.0, found.value) if name.startswith(("p_", "util")) else np.inf
            values[name] = Estimate(found.value, max(found.low, 0.0), min(found.high, most))
        elif is_plainly_zero(name, jobs):
            values[name] = Estimate(0.0, 0.0, 0.0)
    return Estimates(float(edges[skip]), float(end), jobs, values)


def warm_up(means: Floats) -> int:
    """How many cells to drop: a tenth, and more until one is in the second half's range."""
    skip, half = len(means) // 10, len(means) // 2
    low, high = means[half:].min(), means[half:].max()
    while not low <= means[skip] <= high:
        skip += 1
    return skip


def batch_estimate(name: str, top: Floats, bottom: Floats) -> Estimate:
    """The ratio of two sums over the cells, with an interval from its spread over the batches."""
    top, bottom = _grouped(top, BATCHES), _grouped(bottom, BATCHES)
    value = quotient(name, top.sum(), bottom.sum())
    errors = top - value * bottom
    scale = np.abs(errors).max()
    if not scale:
        return Estimate(value, value, value)
    errors /= scale
    spread = errors.std(ddof=1)
    standard_error = quotient(name, scale * spread * BATCHES**0.5, bottom.sum())
    # Queues have long right tails, and a run that misses them looks both low and steady. The
    # Cornish-Fisher term for the skewness widens the interval on the side of the tail.
    skewness = np.mean(errors**3) / np.mean(errors**2) ** 1.5
    extra = float(skewness) * (2 * T_QUANTILE**2 + 1) / (6 * BATCHES**0.5)
    below, above = T_QUANTILE + max(-extra, 0.0), T_QUANTILE + max(extra, 0.0)
    return Estimate(value, value - below * standard_error, value + above * standard_error)


def _grouped(values: Floats, groups: int) -> Floats:
    """Sums over consecutive groups that are as equal in size as can be."""
    return np.add.reduceat(values, np.arange(groups) * len(values) // groups)


def _means(values: Floats, groups: int) -> Floats:
    groups = min(groups, len(values))
    return _grouped(values, groups) / _grouped(np.ones(len(values)), groups)


def _correlation(x: Floats, y: Floats) -> float:
    x, y = x - x.mean(), y - y.mean()
    norm = np.sqrt((x @ x) * (y @ y))
    return float(x @ y / norm) if norm else 0.0


def _warn_if_doubtful(means: Floats, skip: int, count: int, what: str, stacklevel: int) -> None:
    means = means / (np.abs(means).max() or 1.0)
    trend, quarters = _means(means, BATCHES), _means(means[skip:], 4 * BATCHES)
    # In a regular queue, tiny ripples can be strongly correlated and still not matter.
    varies = quarters.std() > 0.01 * abs(quarters.mean())
    if varies and _correlation(trend, np.arange(float(BATCHES))) > 0.9:
        message = (
            f"the {what} is growing throughout the run, so it may have no long-run average and "
            "the estimate means little: check that the load is below 1"
        )
    elif count < FEWEST_JOBS or (
        varies and _correlation(quarters[:-1], quarters[1:]) > MOST_CORRELATION
    ):
        message = (
            f"the run is too short for how slowly the {what} changes, so the interval is "
            "probably too narrow: use a run that is ten times as long"
        )
    else:
        return
    warnings.warn(message, EstimateWarning, stacklevel=stacklevel)
