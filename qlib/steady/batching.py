"""A machine that needs a setup before every batch: the sojourn time and the best batch size."""

import math
from dataclasses import dataclass

from qlib import _inputs
from qlib.distributions import Distribution, as_distribution
from qlib.errors import UnstableError
from qlib.tables import ShownAsTable, Table

MAX_BATCH_SIZE = 10**9

_ROUNDING = 1e-13
"""A load this close to 1 is 1 but for rounding."""


@dataclass(frozen=True, repr=False)
class BatchSojourn(ShownAsTable):
    """The three parts of a job's sojourn time, and the figures of the queue of batches."""

    batch_size: int
    effective_service: float
    utilization: float
    batch_arrival_scv: float
    batch_service_scv: float
    mean_to_form: float
    mean_batch_wait: float
    mean_at_server: float
    mean_sojourn: float
    method: str = "Sakasegawa's formula for the queue of batches"
    exact: bool = False

    def table(self) -> Table:
        rows = [(name, x) for name, x in vars(self).items() if name not in ("method", "exact")]
        return Table(["measure", "value"], rows, f"{self.method} (not exact)")


def smallest_batch(arrival_rate: float, service: Distribution, setup: Distribution) -> int:
    """The smallest batch size at which the load, setups included, is below 1."""
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    load = rate * _law("service", service).mean
    if load >= 1 - _ROUNDING:
        raise UnstableError(
            f"the load is {load:.4g} even without setups, so no batch size will do: "
            "lower arrival_rate or shorten the service"
        )
    bound = rate * _law("setup", setup).mean / (1 - _ROUNDING - load)
    if bound >= MAX_BATCH_SIZE:
        raise ValueError(f"setup is so long that batches exceed the limit of {MAX_BATCH_SIZE:,}")
    return math.floor(bound) + 1


def batch_sojourn(
    arrival_rate: float,
    service: Distribution,
    setup: Distribution,
    batch_size: int,
    *,
    family_rate: float | None = None,
    arrival_scv: float = 1.0,
    leave_together: bool = False,
) -> BatchSojourn:
    """The mean sojourn time of a job that is made in batches, with a setup before each batch.

    Jobs of all families together arrive at `arrival_rate`. The job's own family arrives at
    `family_rate` (by default there is one family). A job leaves as soon as it is done, unless
    the jobs of a batch `leave_together`.
    """
    rate = _inputs.positive("arrival_rate", arrival_rate)
    own = rate if family_rate is None else _inputs.positive("family_rate", family_rate)
    if own > rate:
        raise ValueError(f"family_rate is {own:g}, above the arrival_rate {rate:g} of all jobs")
    size = _inputs.whole("batch_size", batch_size, least=1, most=MAX_BATCH_SIZE)
    service, setup = _law("service", service), _law("setup", setup)
    work = _inputs.positive("the time for a batch", size * service.mean + setup.mean)
    load = rate * work / size
    smallest = smallest_batch(rate, service, setup)
    if size < smallest or load >= 1:
        raise UnstableError(
            f"the load is {load:.4g} with batch_size {size}: it takes {smallest} or more to keep up"
        )
    arrival_scv = _inputs.non_negative("arrival_scv", arrival_scv) / size
    service_scv = (size * service.var + setup.var) / work / work
    to_form = (size - 1) / (2 * own)
    wait = (arrival_scv + service_scv) / 2 * load / (1 - load) * work
    at_server = work if leave_together else setup.mean + (size + 1) / 2 * service.mean
    sojourn = _inputs.real("the sojourn time", to_form + wait + at_server)
    return BatchSojourn(
        size, work / size, load, arrival_scv, service_scv, to_form, wait, at_server, sojourn
    )


def best_batch(
    arrival_rate: float,
    service: Distribution,
    setup: Distribution,
    *,
    family_rate: float | None = None,
    arrival_scv: float = 1.0,
    leave_together: bool = False,
) -> int:
    """The batch size with the shortest `batch_sojourn`; of two equally good ones, the smaller."""

    def sojourn(size: int) -> float:
        return batch_sojourn(
            arrival_rate,
            service,
            setup,
            size,
            family_rate=family_rate,
            arrival_scv=arrival_scv,
            leave_together=leave_together,
        ).mean_sojourn

    # The sojourn time is convex in the batch size, so bisect for the place where it turns up.
    low = high = smallest_batch(arrival_rate, service, setup)
    while sojourn(high + 1) < sojourn(high):
        low, high = high + 1, 2 * high
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if sojourn(middle + 1) < sojourn(middle) else (low, middle)
    return low


def _law(name: str, law: Distribution) -> Distribution:
    law = as_distribution(name, law)
    _inputs.real(f"the variance of {name}", law.var)
    return law
