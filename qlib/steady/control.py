"""N-policies for M/M/1: the server switches off when empty, and on again once N jobs wait."""

import math
from dataclasses import dataclass

from qlib import _inputs
from qlib.errors import UnstableError
from qlib.steady.result import is_stable
from qlib.tables import ShownAsTable, Table

MAX_THRESHOLD = 10**15


@dataclass(frozen=True, repr=False)
class NPolicy(ShownAsTable):
    """The long run under an N-policy. Times and costs of off and on periods are per cycle."""

    threshold: int
    off_time: float
    on_time: float
    cycle_time: float
    off_cost: float
    on_cost: float
    average_cost: float
    mean_wait: float
    mean_sojourn: float
    mean_in_queue: float
    mean_in_system: float
    utilization: float
    throughput: float
    method: str = "renewal reward over the cycles of an N-policy"
    exact: bool = True

    def table(self) -> Table:
        rows = [(name, x) for name, x in vars(self).items() if name not in ("method", "exact")]
        return Table(["measure", "value"], rows, f"{self.method} (exact)")


def clearing_time(arrival_rate: float, service_rate: float, jobs: int) -> float:
    """The mean time until an M/M/1 queue that now holds `jobs` is first empty."""
    lam, mu = _rates(arrival_rate, service_rate)
    return _inputs.real("the clearing time", _inputs.whole("jobs", jobs) / (mu - lam))


def clearing_cost(
    arrival_rate: float, service_rate: float, jobs: int, *, holding_cost: float = 1.0
) -> float:
    """The mean cost until then, when each job present costs `holding_cost` per unit of time."""
    lam, mu = _rates(arrival_rate, service_rate)
    time = clearing_time(lam, mu, jobs)
    mean_present = (jobs + 1) / 2 + lam / (mu - lam)
    cost = _inputs.non_negative("holding_cost", holding_cost) * time * mean_present
    return _inputs.real("the clearing cost", cost)


def n_policy(
    arrival_rate: float,
    service_rate: float,
    threshold: int,
    *,
    holding_cost: float = 1.0,
    switching_cost: float = 0.0,
) -> NPolicy:
    """The cycle, average cost and measures when the server starts at `threshold` jobs.

    `switching_cost` is paid once a cycle, for switching on and off together.
    """
    lam, mu = _rates(_inputs.positive("arrival_rate", arrival_rate), service_rate)
    n = _inputs.whole("threshold", threshold, least=1, most=MAX_THRESHOLD)
    h = _inputs.non_negative("holding_cost", holding_cost)
    switch = _inputs.non_negative("switching_cost", switching_cost)
    off_time, on_time = n / lam, clearing_time(lam, mu, n)
    off_cost, on_cost = h * off_time * (n - 1) / 2, clearing_cost(lam, mu, n, holding_cost=h)
    cycle = off_time + on_time
    load = lam / mu
    wait = load / (mu - lam) + (n - 1) / (2 * lam)
    policy = NPolicy(
        threshold=n,
        off_time=off_time,
        on_time=on_time,
        cycle_time=cycle,
        off_cost=off_cost,
        on_cost=on_cost,
        average_cost=(off_cost + switch + on_cost) / cycle,
        mean_wait=wait,
        mean_sojourn=wait + 1 / mu,
        mean_in_queue=lam * wait,
        mean_in_system=lam * wait + load,
        utilization=load,
        throughput=lam,
    )
    for name in ("cycle_time", "average_cost", "mean_sojourn", "mean_in_system"):
        _inputs.real(name, getattr(policy, name))
    return policy


def best_threshold(
    arrival_rate: float, service_rate: float, *, holding_cost: float, switching_cost: float
) -> int:
    """The N with the lowest average cost; of two equally good ones, the smaller."""
    lam, mu = _rates(arrival_rate, service_rate)
    ratio = _inputs.non_negative("switching_cost", switching_cost) / _inputs.positive(
        "holding_cost", holding_cost
    )
    # Raising N by one saves money as long as N (N + 1) is below this.
    target = 2 * ratio * lam * ((mu - lam) / mu) if lam else 0.0
    if target > MAX_THRESHOLD**2:
        raise ValueError(
            f"switching_cost is so high that the best N exceeds the limit of {MAX_THRESHOLD:,}"
        )
    n = max(math.isqrt(int(target)), 1)
    return n + 1 if n * (n + 1) < target * (1 - 1e-14) else n


def _rates(arrival_rate: float, service_rate: float) -> tuple[float, float]:
    lam = _inputs.non_negative("arrival_rate", arrival_rate)
    mu = _inputs.positive("service_rate", service_rate)
    if not is_stable(lam / mu, 1):
        raise UnstableError(
            f"the load is {lam / mu:.4g}, so the mean time to clear the queue is infinite: "
            f"service_rate must exceed {lam:g}"
        )
    return lam, mu
