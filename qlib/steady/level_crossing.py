"""Birth-death queues: the flow up from state n equals the flow down from state n + 1."""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.errors import UnstableError
from qlib.steady.result import MAX_STATES, Curve, SteadyState, lookup, within_floats

MAX_CALLS = 2**19
"""The most states at which a user's rate function is called."""

Rates: TypeAlias = Callable[[int], float] | Sequence[float] | Floats


@within_floats()
def birth_death_pmf(births: ArrayLike, deaths: ArrayLike) -> Floats:
    """Solve births[n] p(n) = deaths[n] p(n + 1) for p(0), ..., p(K), given K rates of each kind.

    So `births` holds the rates up from states 0 to K - 1, and `deaths` those down from 1 to K.
    """
    up, down = _inputs.vector("births", births), _inputs.vector("deaths", deaths)
    if len(up) != len(down):
        raise ValueError(f"births and deaths must be equally long, not {len(up)} and {len(down)}")
    if not down.all():
        raise ValueError(f"deaths must be positive, but that from state {down.argmin() + 1} is 0")
    steps = np.log(up) - np.log(down)  # log p(n + 1) - log p(n)
    # Add up outwards from the likeliest state, so that nothing overflows or loses digits.
    top = int(np.argmax(np.append(0, np.cumsum(steps))))
    logs = np.concatenate([-np.cumsum(steps[:top][::-1])[::-1], [0], np.cumsum(steps[top:])])
    return np.exp(logs) / np.exp(logs).sum()


def follow_rates(
    birth: Callable[[int], float], death: Callable[[int], float], last: float
) -> tuple[Floats, Floats]:
    """The pmf for rates given as functions, with the birth rate of each of its states.

    It ends at state `last`, at the first birth rate of 0, or where the tail is negligible.
    """
    births: list[float] = []
    deaths: list[float] = []
    checkpoint = 1024
    for n in range(MAX_CALLS + 1):
        births.append(_inputs.non_negative(f"the arrival rate in state {n}", birth(n)))
        if n == last or births[n] == 0:
            return birth_death_pmf(births[:n], deaths), np.array(births)
        if n == checkpoint:
            checkpoint *= 2
            if last > MAX_CALLS:
                p = birth_death_pmf(births[:n], deaths)
                if p[n // 2 :].sum() < 1e-17 and births[n - 1] < deaths[n - 1]:
                    return p, np.array(births)
        deaths.append(_inputs.positive(f"the service rate in state {n + 1}", death(n + 1)))
    if births[-1] >= deaths[-2] and last == math.inf:
        raise UnstableError(
            f"no steady state: with {MAX_CALLS:,} jobs present the load is still "
            f"{births[-1] / deaths[-2]:.4g}, and must fall below 1. Admit fewer jobs, serve "
            "faster, or set a capacity"
        )
    raise ValueError(f"the distribution reaches past the limit of {MAX_CALLS:,} states")


def around_mode(ratio: Curve, last: float) -> tuple[int, Floats]:
    """The first state that matters and the pmf from there, if p(n + 1)/p(n) = ratio(n) never rises.

    Such a pmf has one peak and falls at least geometrically on both sides, so the work depends
    on its width and not on where it lies.
    """
    low, high = 0, int(min(last, 2**53))
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ratio(np.float64(middle)) > 1 else (low, middle)  # type: ignore[arg-type]
    width = 512
    while 2 * width <= MAX_STATES and low < 2**53:
        first, end = max(low - width, 0), min(low + width, last)
        above = np.cumprod(ratio(np.arange(low, end, dtype=float)))
        below = np.cumprod(1 / ratio(np.arange(low - 1, first - 1, -1, dtype=float)))
        weights = np.concatenate([below[::-1], [1], above])
        negligible = 1e-300 if width < 2**16 else 1e-25
        if max(weights[0] * (first > 0), weights[-1] * (end < last)) < negligible:
            return first, weights / weights.sum()
        width *= 2
    raise ValueError(f"the distribution spreads over more than the limit of {MAX_STATES:,} states")


@within_floats()
def birth_death(
    births: Rates, deaths: Rates, *, servers: float = 1, capacity: int | None = None
) -> SteadyState:
    """The queue in which jobs come at rate births(n) and leave at rate deaths(n) with n present.

    Give two functions of n, or two lists as for `birth_death_pmf`. `servers` only says how many
    of the jobs present count as being in service. Arrivals that find `capacity` jobs are lost.
    """
    c = servers if servers == math.inf else _inputs.whole("servers", servers, least=1)
    last = math.inf if capacity is None else _inputs.whole("capacity", capacity, least=1)
    if callable(births) and callable(deaths):
        p, offered = follow_rates(births, deaths, last)
        first_death = _inputs.positive("the service rate in state 1", deaths(1))
    elif callable(births) or callable(deaths) or capacity is not None:
        raise ValueError("births and deaths must be two functions, or two lists and no capacity")
    else:
        p, offered = birth_death_pmf(births, deaths), np.append(_inputs.vector("births", births), 0)
        if len(p) == 1:
            raise ValueError("births and deaths must hold at least one rate each")
        first_death = float(np.asarray(deaths)[0])
    n = np.arange(len(p))
    flow = offered * p
    seen = flow / flow.sum() if flow.any() else p
    throughput = flow[n < last].sum()
    in_service, in_queue = float(np.minimum(n, c) @ p), float(np.maximum(n - c, 0) @ p)
    idle = offered[0] == 0 or in_service < 1e-300  # times are then those of a lone job
    return SteadyState(
        method="birth-death queue by level crossing",
        mean_wait=0.0 if idle else in_queue / throughput,
        mean_sojourn=1 / first_death if idle else (in_queue + in_service) / throughput,
        mean_in_queue=in_queue,
        mean_in_system=in_queue + in_service,
        utilization=in_service / c,
        throughput=throughput,
        p_block=seen[n == last].sum(),
        _p_wait=seen[(n >= c) & (n < last)].sum(),
        _pmf=lookup(p),
        _arrival_pmf=lookup(seen),
    )
