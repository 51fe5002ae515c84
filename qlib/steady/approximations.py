"""Two-moment approximations for the G/G/c queue."""

import math

from numpy.typing import ArrayLike

from qlib import _inputs
from qlib.steady.result import require_stable, within_floats


@within_floats()
def sakasegawa(
    arrival_rate: float,
    mean_service: float,
    servers: int = 1,
    *,
    arrival_scv: float = 1.0,
    service_scv: float = 1.0,
) -> float:
    """Sakasegawa's approximation of the mean wait in the G/G/c queue. It is exact for M/G/1."""
    arrival_rate = _inputs.non_negative("arrival_rate", arrival_rate)
    mean_service = _inputs.non_negative("mean_service", mean_service)
    c = _inputs.whole("servers", servers, least=1)
    arrival_scv = _inputs.non_negative("arrival_scv", arrival_scv)
    service_scv = _inputs.non_negative("service_scv", service_scv)
    require_stable(arrival_rate * mean_service, c)
    load = arrival_rate * mean_service / c
    variability = (arrival_scv + service_scv) / 2
    congestion = load ** (math.sqrt(2 * (c + 1)) - 1) / (c * (1 - load))
    return _inputs.real("the mean wait", variability * congestion * mean_service)


@within_floats()
def scv_from_counts(counts: ArrayLike) -> float:
    """Estimate the SCV of the gaps between events as the variance over the mean of their counts.

    The periods must be equally long, and each must span many gaps: in short periods any stream
    looks like a Poisson stream. The variance divides by the number of periods.
    """
    values = _inputs.vector("counts", counts)
    if len(values) < 2 or not values.any():
        raise ValueError("counts must cover at least two periods and hold at least one event")
    return _inputs.real("the variance of counts", values.var() / values.mean())
