"""The long-run measures of a single queue, whichever method gave them."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlib import _inputs
from qlib._inputs import Floats
from qlib.errors import UnavailableError, UnstableError
from qlib.measures import SYMBOLS, measure_table
from qlib.tables import ShownAsTable, Table

Curve: TypeAlias = Callable[[Floats], Floats]
"""A function of a flat array of finite numbers, none of them negative."""

Lazy: TypeAlias = float | Callable[[], float] | None
"""A number, a function that computes it on request, or None where the method cannot."""

Numbers: TypeAlias = Sequence[float] | NDArray[Any]

MAX_STATES = 2**23
"""The most states that are held in memory at once."""

ROUNDING = 1e-15
"""A load this close to 1 is 1: floats make 0.3 / 0.1 a little less than 3."""

_EXTREME = "the rates and times are too extreme to compute with; try another unit of time"


@contextmanager
def within_floats() -> Iterator[None]:
    """Let infinities stand as limits, and turn arithmetic without an answer into a ValueError."""
    try:
        with np.errstate(over="ignore", under="ignore", divide="ignore", invalid="raise"):
            yield
    except ArithmeticError as error:
        raise ValueError(_EXTREME) from error


@dataclass(frozen=True, repr=False, kw_only=True)
class SteadyState(ShownAsTable):
    """The long run of a queue. `method` says how it was found, and `exact` whether it is exact.

    Times are averages over admitted jobs, and `p_wait`, `p_block` and `p_abandon` are shares of
    all arriving jobs. Distributions are computed only when asked for. What the method cannot give
    raises UnavailableError.
    """

    method: str
    exact: bool = True
    mean_wait: float
    mean_sojourn: float
    mean_in_queue: float
    mean_in_system: float
    utilization: float
    throughput: float
    p_block: float = 0.0
    p_abandon: float = 0.0
    _p_wait: float | None = None
    _var_wait: Lazy = field(default=None, compare=False)
    _var_sojourn: Lazy = field(default=None, compare=False)
    _pmf: Curve | None = field(default=None, compare=False)
    _arrival_pmf: Curve | None = field(default=None, compare=False)
    _wait_tail: Curve | None = field(default=None, compare=False)  # t -> P(wait > t)

    def __post_init__(self) -> None:
        for measure in SYMBOLS:
            name = "_p_wait" if measure == "p_wait" else measure
            if (value := getattr(self, name)) is None:
                continue
            if not math.isfinite(value):
                raise ValueError(f"{measure} is not finite: {_EXTREME}")
            is_share = measure == "utilization" or measure.startswith("p_")
            object.__setattr__(self, name, min(float(value), 1.0) if is_share else float(value))

    def table(self) -> Table:
        """The measures as a table, headed by the method."""
        accuracy = "exact" if self.exact else "not exact"
        return measure_table({"value": self}, f"{self.method} ({accuracy})")

    @property
    def p_wait(self) -> float:
        """The share of arriving jobs that have to wait."""
        return self._given("p_wait", self._p_wait)

    @property
    def var_wait(self) -> float:
        """The variance of an admitted job's time in the queue."""
        return self._variance("var_wait", self._var_wait)

    @property
    def var_sojourn(self) -> float:
        """The variance of an admitted job's time in the system."""
        return self._variance("var_sojourn", self._var_sojourn)

    @overload
    def pmf(self, n: float) -> float: ...
    @overload
    def pmf(self, n: Numbers) -> Floats: ...
    @overload
    def pmf(self, n: ArrayLike) -> float | Floats: ...
    def pmf(self, n: ArrayLike) -> float | Floats:
        """The fraction of time with n jobs in the system, for one n or an array of them."""
        return _at_counts(self._given("pmf", self._pmf), n)

    @overload
    def arrival_pmf(self, n: float) -> float: ...
    @overload
    def arrival_pmf(self, n: Numbers) -> Floats: ...
    @overload
    def arrival_pmf(self, n: ArrayLike) -> float | Floats: ...
    def arrival_pmf(self, n: ArrayLike) -> float | Floats:
        """The fraction of arrivals, admitted or not, that find n jobs; a batch is one arrival."""
        return _at_counts(self._given("arrival_pmf", self._arrival_pmf), n)

    @overload
    def wait_cdf(self, t: float) -> float: ...
    @overload
    def wait_cdf(self, t: Numbers) -> Floats: ...
    @overload
    def wait_cdf(self, t: ArrayLike) -> float | Floats: ...
    def wait_cdf(self, t: ArrayLike) -> float | Floats:
        """The chance that an admitted job spends at most t in the queue."""
        tail, times = self._given("wait_cdf", self._wait_tail), _inputs.numbers("t", t)
        return _inputs.like_input(np.where(times < 0, 0.0, 1 - _chances(tail, times)))

    @overload
    def wait_quantile(self, p: float) -> float: ...
    @overload
    def wait_quantile(self, p: Numbers) -> Floats: ...
    @overload
    def wait_quantile(self, p: ArrayLike) -> float | Floats: ...
    def wait_quantile(self, p: ArrayLike) -> float | Floats:
        """The shortest time in the queue that a share p of the admitted jobs do not exceed."""
        tail, shares = self._given("wait_quantile", self._wait_tail), _inputs.numbers("p", p)
        if ((shares < 0) | (shares >= 1)).any():
            raise ValueError("p must be at least 0 and less than 1")
        times = [_time_with_tail(tail, 1 - share, self.mean_wait) for share in shares.flat]
        return _inputs.like_input(np.reshape(times, shares.shape))

    def _given(self, name: str, value: Any) -> Any:
        if value is None:
            raise UnavailableError(
                f"{name} is not available from this method ({self.method}): "
                "estimate it from the path that simulate() returns"
            )
        return value

    def _variance(self, name: str, lazy: Lazy) -> float:
        with within_floats():
            value = lazy() if callable(lazy) else self._given(name, lazy)
        if not math.isfinite(value):
            raise ValueError(f"{name} is infinite, or too large to compute with")
        return max(float(value), 0.0)


def _chances(curve: Curve, points: Floats) -> Floats:
    """A curve's values as probabilities, and 0 at negative and infinite points."""
    inside = (points >= 0) & (points < math.inf)
    chances = np.zeros(points.shape)
    if inside.any():
        with within_floats():
            chances[inside] = curve(points[inside])
    if np.isnan(chances).any():
        raise ValueError(_EXTREME)
    return np.clip(chances, 0, 1)


def _at_counts(curve: Curve, n: ArrayLike) -> Any:
    counts = _inputs.numbers("n", n)
    if (counts != np.floor(counts)).any():
        raise ValueError("n must hold whole numbers only")
    return _inputs.like_input(_chances(curve, counts))


def _time_with_tail(tail: Curve, chance: float, mean: float) -> float:
    from scipy.optimize import brentq

    def excess(multiple: float) -> float:
        return float(_chances(tail, np.array([multiple * mean]))[0] - chance)

    if mean == 0 or excess(0.0) <= 0:
        return 0.0
    high = 1.0
    while excess(high) > 0:  # ends by 1/chance, by Markov's inequality
        high *= 2
    return _inputs.real("the quantile", mean * brentq(excess, 0, high, xtol=1e-14, disp=False))


def from_mean_wait(
    arrival_rate: float, mean_service: float, servers: float, mean_wait: float, **more: Any
) -> SteadyState:
    """The measures of a queue that loses nobody: Little's law gives them from the mean wait."""
    return SteadyState(
        mean_wait=mean_wait,
        mean_sojourn=mean_wait + mean_service,
        mean_in_queue=arrival_rate * mean_wait,
        mean_in_system=arrival_rate * (mean_wait + mean_service),
        utilization=arrival_rate * mean_service / servers,
        throughput=arrival_rate,
        **more,
    )


def lookup(chances: Floats, first: int = 0) -> Curve:
    """The pmf that has `chances` from state `first` on, and 0 elsewhere."""

    def pmf(n: Floats) -> Floats:
        inside = (n >= first) & (n < first + len(chances))
        return np.where(inside, chances[np.where(inside, n - first, 0).astype(int)], 0.0)

    return pmf


def is_stable(offered_load: float, servers: float) -> bool:
    """Whether the load is below 1 by more than rounding."""
    return offered_load < servers * (1 - ROUNDING)


def require_stable(offered_load: float, servers: float) -> None:
    """Raise UnstableError, with the load and its cures, unless the servers can keep up."""
    if is_stable(offered_load, servers):
        return
    load = offered_load / servers
    if not math.isfinite(load):
        raise UnstableError("no steady state: the load is infinite; slow the arrivals down")
    faster = "faster" if f"{load:.4g}" == "1" else f"more than {load:.4g} times as fast"
    raise UnstableError(
        f"no steady state: the load is {load:.4g} and must be below 1 (an offered load of "
        f"{offered_load:.4g} on {servers:,} server{'s' * (servers != 1)}). Use at least "
        f"{max(offered_load * (1 + ROUNDING), servers) // 1 + 1:,.12g} servers, make service "
        f"{faster}, or set a capacity"
    )
