"""From a service level to a number of servers."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.steady._line import line_of
from qlib.steady.erlang import MAX_SERVERS, erlang_c
from qlib.steady.level_crossing import around_mode
from qlib.steady.result import is_stable, within_floats
from qlib.tables import ShownAsTable, Table


@within_floats()
def service_level(
    arrival_rate: float,
    service_rate: float,
    servers: int,
    *,
    within: float,
    patience_rate: float = 0.0,
) -> float:
    """The share of all arrivals at an M/M/c queue whose service starts `within` this time.

    A job that gives up counts as a miss, however soon it does so. An overloaded queue of jobs
    that never give up has service level 0.
    """
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    mu, t = _inputs.positive("service_rate", service_rate), _inputs.non_negative("within", within)
    c = _inputs.whole("servers", servers, most=MAX_SERVERS)
    theta = _inputs.non_negative("patience_rate", patience_rate)
    if rate == 0 or c == 0:
        return float(rate == 0)
    if theta == 0:
        a = rate / mu
        return 1 - erlang_c(c, a) * math.exp(-(c - a) * (mu * t)) if is_stable(a, c) else 0.0
    first, p = around_mode(
        lambda n: rate / (np.minimum(n + 1, c) * mu + np.maximum(n + 1 - c, 0) * theta), math.inf
    )
    line = line_of(np.arange(first, first + len(p), dtype=float), p, c, mu, theta)
    return max(_inputs.real("the service level", 1 - line.not_served_by(t)), 0.0)


@dataclass(frozen=True, repr=False)
class Staffing(ShownAsTable):
    """`servers` at work reach `service_level`; it takes `rostered` people to supply them."""

    servers: int
    service_level: float
    rostered: int

    def table(self) -> Table:
        return Table(list(vars(self)), [vars(self).values()])


@within_floats()
def fewest_servers(
    arrival_rate: float,
    service_rate: float,
    *,
    within: float,
    target: float,
    patience_rate: float = 0.0,
    shrinkage: float = 0.0,
) -> Staffing:
    """The fewest servers for which `service_level` is at least `target`.

    `shrinkage` is the share of rostered time that goes to breaks, training and absence.
    """
    if not 0 < _inputs.real("target", target) < 1:
        raise ValueError(f"target must be a share above 0 and below 1, such as 0.8, not {target}")
    if _inputs.probability("shrinkage", shrinkage) == 1:
        raise ValueError("shrinkage must be less than 1")

    def level(c: int) -> float:
        return service_level(
            arrival_rate, service_rate, c, within=within, patience_rate=patience_rate
        )

    if level(0) >= target:
        return Staffing(0, 1.0, 0)
    a = arrival_rate / service_rate
    _inputs.whole("the offered load", min(a, 1e300) // 1, most=MAX_SERVERS // 2)
    # Step outwards from the offered load until the answer is bracketed, then bisect.
    too_few, enough, step = int(a), int(a) + 1, 1
    while level(enough) < target:
        too_few, enough, step = enough, enough + step, 2 * step
    while level(too_few) >= target:
        too_few, enough, step = max(too_few - step, 0), too_few, 2 * step
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if level(middle) >= target else (middle, enough)
    return Staffing(enough, level(enough), int(round_up(enough / (1 - shrinkage))))


def round_up(amount: ArrayLike) -> Floats:
    """The ceiling, but 14 / (1 - 0.3) is 20, although floats make it a little more."""
    return np.ceil(np.multiply(amount, 1 - 1e-13))
