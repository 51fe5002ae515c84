"""Poisson probabilities that keep their digits when the mean is in the billions."""

import math

import numpy as np
from numpy.typing import ArrayLike

from qlib._inputs import Floats

_HALF_LOG_TWO_PI = math.log(2 * math.pi) / 2
_SMALL_STIRLING_ERRORS = np.array(
    [math.lgamma(n + 1) - (n + 0.5) * math.log(n) + n - _HALF_LOG_TWO_PI for n in range(1, 31)]
)


def poisson_pmf(n: ArrayLike, mean: float) -> Floats:
    """The chance of n, in the saddle-point form: n log(mean) and log(n!) would cancel."""
    counts = np.asarray(n, dtype=np.float64)
    if mean == 0:
        return (counts == 0).astype(float)
    k = np.clip(counts, 1, 1e300)
    r = 1 / k
    stirling_error = np.where(
        k <= 30,
        _SMALL_STIRLING_ERRORS[np.minimum(k, 30).astype(int) - 1],
        r * (1 / 12 - r * r * (1 / 360 - r * r * (1 / 1260 - r * r / 1680))),
    )
    # The deviance is k log(k/mean) + mean - k. Near the mean, its series has no cancellation.
    v = (k - mean) / (k + mean)
    series = (k - mean) * v + 2 * v**3 * k * np.polyval(1 / np.arange(19, 1, -2), v * v)
    deviance = np.where(abs(v) < 0.1, series, k * (np.log(k) - math.log(mean)) + mean - k)
    chances = np.exp(-stirling_error - deviance - _HALF_LOG_TWO_PI) / np.sqrt(k)
    return np.where(counts == 0, math.exp(-mean), chances)
