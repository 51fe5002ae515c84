"""M/M/c with finite room, a finite population, balking or abandonment, in any combination."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from qlib import _inputs
from qlib.steady._line import line_of
from qlib.steady.level_crossing import around_mode, follow_rates
from qlib.steady.result import SteadyState, lookup, within_floats


@within_floats()
def markovian_queue(
    arrival_rate: float,
    service_rate: float,
    servers: float,
    *,
    capacity: int | None = None,
    population: int | None = None,
    balking: Callable[[int], float] | None = None,
    patience_rate: float = 0.0,
) -> SteadyState:
    """Solve the birth-death queue with these features. The caller has checked the arguments."""
    c, last = float(servers), float(min(capacity or math.inf, population or math.inf))

    def sources(n: Any) -> Any:
        return 1.0 if population is None else float(population) - n

    def death(n: Any) -> Any:
        busy = min(n, c) if isinstance(n, int | float) else np.minimum(n, c)
        return busy * service_rate + (n - busy) * patience_rate

    if balking is None:
        first, p = around_mode(lambda n: arrival_rate * sources(n) / death(n + 1), last)
        joins = np.ones(len(p))
    else:
        chances: list[float] = []

        def birth(n: int) -> float:
            chances.append(_inputs.probability(f"balking({n})", balking(n)) if n < last else 0.0)
            return arrival_rate * sources(n) * chances[n]

        first, p, joins = 0, follow_rates(birth, death, last)[0], np.array(chances)
    n = np.arange(first, first + len(p), dtype=float)
    joins[n == last] = 0
    seen = sources(n) * p / (sources(n) * p).sum()
    admitted = float(seen @ joins)
    if admitted == 0:
        raise ValueError("no job is admitted, so there is no wait to average")
    line = line_of(n, seen * joins / admitted, c, service_rate, patience_rate)
    busy, in_queue = float(np.minimum(n, c) @ p), float(np.maximum(n - c, 0) @ p)
    # The share of admitted jobs that are served, summed so that nothing cancels.
    served = (seen * joins) @ np.where(n < c, 1, line.service / death(np.maximum(n + 1, 1)))
    name = f"M/M/{servers}" + (f"/{capacity}" if capacity else "") + "+M" * (patience_rate > 0)
    features = [f"{population} sources"] * bool(population) + ["balking"] * bool(balking)
    return SteadyState(
        method=name + " with " * bool(features) + " and ".join(features) + " by level crossing",
        mean_wait=line.mean,
        mean_sojourn=line.mean + served / admitted / service_rate,
        mean_in_queue=in_queue,
        mean_in_system=in_queue + busy,
        utilization=busy / c,
        throughput=busy * service_rate,
        p_block=seen @ (1 - joins),
        p_abandon=admitted * patience_rate * line.mean,
        _p_wait=admitted * line.chances.sum(),
        _var_wait=line.variance,
        _var_sojourn=lambda: line.sojourn_variance(service_rate),
        _pmf=lookup(p, first),
        _arrival_pmf=lookup(seen, first),
        _wait_tail=line.tail,
    )
