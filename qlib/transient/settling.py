"""From which side, and after how many customers, the mean wait reaches equilibrium (Mori).

The first wait v decides the pattern. Up to `critical_first_wait` the mean wait only rises. From
there to `dip_threshold` it falls below equilibrium and climbs back. Beyond that it only falls.
"""

import math
from dataclasses import astuple, dataclass

from qlib import _inputs
from qlib.distributions import Distribution, Gamma, as_distribution, is_exponential
from qlib.errors import UnstableError
from qlib.tables import ShownAsTable, Table
from qlib.transient.nth_wait import gamma_family


@dataclass(frozen=True, repr=False)
class TimeScales(ShownAsTable):
    """Four yardsticks for the number of customers that a queue needs to settle from empty."""

    tau_1: float
    tau_2: float
    tau_b: float
    tau_g: float

    def table(self) -> Table:
        rows = [
            ("tau_1", self.tau_1, "variance over squared drift of service minus gap"),
            ("tau_2", self.tau_2, "Mori's choice: about 95% of the mean wait at 2 tau_2"),
            ("tau_b", self.tau_b, "arrivals in twice the build-up time of the workload"),
            ("tau_g", self.tau_g, "arrivals in Gaver's diffusion time"),
        ]
        return Table(["scale", "customers", "meaning"], rows, title="Time scales")


def time_scales(arrival_rate: float, service: Distribution) -> TimeScales:
    """Mori's four time scales of a stable M/G/1 queue, counted in customers."""
    law = as_distribution("service", service)
    load, scv = _stable_load(arrival_rate, law), law.scv
    idle = 1 - load
    tau_g = load**2 * (1 + scv) / idle**2
    scales = TimeScales(
        tau_1=(1 + load**2 * scv) / idle**2,
        tau_2=(1 + load * scv) / idle**2,
        tau_b=tau_g + 2 * load * _third_over_second(law) / (3 * idle),
        tau_g=tau_g,
    )
    if not all(map(math.isfinite, astuple(scales))):
        raise ValueError("service must have a third moment that is finite and not too large")
    return scales


def critical_first_wait(arrival_rate: float, service: Distribution) -> float:
    """The first wait after which customer 1 waits just as long on average.

    It lies below the equilibrium wait. From a shorter one the mean wait rises all the way.
    """
    law = gamma_family(service)
    load, scv = _stable_load(arrival_rate, law), law.scv
    if load < 1e-4:  # the two logarithms below would cancel, so sum their series
        services = sum(load**k * (1 - (-scv) ** k) / (k + 1) for k in range(1, 10))
    else:
        log_no_arrival = -math.log1p(load * scv) / scv if scv else -load
        services = (log_no_arrival - math.log1p(-load)) / load
    return _inputs.real("the critical first wait of this service", services * law.mean)


def dip_threshold(arrival_rate: float, service: Distribution) -> float:
    """The first wait above which the mean wait no longer ends up below equilibrium.

    It is twice the equilibrium wait in M/D/1 and 4 / (1 + load) times that wait in M/M/1. The
    value is where the leading term of a_n - (1 - load), for large n, changes sign.
    """
    law = gamma_family(service)
    load, scv = _stable_load(arrival_rate, law), law.scv
    services = load * (1 + scv) ** 2 / ((1 - load) * (1 + load * scv))
    return _inputs.real("the dip threshold of this service", services * law.mean)


def _stable_load(arrival_rate: float, law: Distribution) -> float:
    load = _inputs.non_negative("arrival_rate", arrival_rate) * law.mean
    if load >= 1:
        raise UnstableError(
            f"the load is {load:g}, so the mean wait never settles: lower arrival_rate below "
            f"{law.rate:g} or shorten the service. mean_wait_of() works at any load"
        )
    return load


def _third_over_second(law: Distribution) -> float:
    """The third moment over the second, in units of the mean."""
    if law.scv == 0 or is_exponential(law) or isinstance(law, Gamma):
        return 1 + 2 * law.scv
    third = law.moment(3)
    if not 1e-300 < third < math.inf:
        raise ValueError(f"service must have a third moment to compute with, but it is {third:g}")
    return third / law.moment(2) / law.mean
