"""What all sample paths share: limits, the rule for ties, and the servers on duty."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlib import _inputs
from qlib._inputs import Floats

Flags: TypeAlias = NDArray[np.bool_]
Servers: TypeAlias = float | Mapping[Any, int]

MAX_JOBS = 50_000_000
"""The most jobs in one run: about 2 GB for a plain queue."""

MAX_TIME = 1e200
"""The largest time or amount, so that no sum over the jobs can overflow."""

TIE = 2.0**-46
"""Times that differ by less than this share are one instant, so that 0.1 + 0.2 ties with 0.3."""

LATE, EARLY = 1 + TIE, 1 - TIE

BLOCK = 1 << 14
"""Long arrays are worked through in blocks of this size, which fit the processor's cache."""


def amounts(name: str, values: ArrayLike, signed: bool = False) -> Floats:
    """A flat array of times or amounts that are safe to add up."""
    if isinstance(values, np.ndarray) and values.dtype == float and values.ndim == 1:
        least = -MAX_TIME if signed else 0.0
        if least <= values.min(initial=0) and values.max(initial=0) <= MAX_TIME:
            return np.asarray(values)  # The usual case, settled in two passes; NaN fails it.
    array = _inputs.vector(name, values, signed)
    if array.size and (array.max() > MAX_TIME or (signed and array.min() < -MAX_TIME)):
        raise ValueError(f"{name} must stay below {MAX_TIME:g}: choose a larger unit")
    return array


def instant(name: str, value: Any) -> float:
    """One time or amount that is safe to add up."""
    return float(amounts(name, [_inputs.non_negative(name, value)])[0])


def same_length(**arrays: NDArray[Any]) -> None:
    if len({array.shape for array in arrays.values()}) > 1:
        sizes = ", ".join(f"{name} has {array.size}" for name, array in arrays.items())
        raise ValueError(f"the arrays must be flat and equally long, but {sizes}")


def count_until(sorted_times: Floats, t: Any, left: bool = False) -> Any:
    """How many times are at most t, or below t if `left`."""
    if left:
        return np.searchsorted(sorted_times, t * EARLY, side="left")
    return np.searchsorted(sorted_times, t * LATE, side="right")


def in_order(times: Floats) -> bool:
    return bool((times[1:] >= times[:-1]).all())


def ordered(times: Floats) -> Floats:
    return times if in_order(times) else np.sort(times)


def count_or_infinity(name: str, value: Any, least: int) -> float:
    if isinstance(value, float) and value == math.inf:
        return math.inf
    return float(_inputs.whole(name, value, least, most=2**53))


@dataclass(frozen=True)
class Roster:
    """From `times[i]` on, `counts[i]` servers are on duty. The first time is 0."""

    times: Floats
    counts: Floats

    @classmethod
    def of(cls, servers: Servers) -> "Roster":
        """Read a number of servers, or `{from_time: count}` with nobody on duty before it."""
        if not isinstance(servers, Mapping):
            return cls(np.zeros(1), np.array([count_or_infinity("servers", servers, 1)]))
        if not servers:
            raise ValueError("servers must not be an empty roster: write it as {0: 1, 5: 3}")
        shifts = {0.0: 0} | {
            instant("a time in servers", time): _inputs.whole("servers", count, most=2**53)
            for time, count in servers.items()
        }
        times = sorted(shifts)
        return cls(np.array(times), np.array([shifts[time] for time in times], dtype=float))

    @property
    def constant(self) -> float | None:
        """The number of servers, if there are any and it never changes."""
        first = float(self.counts[0])
        return first if first and (self.counts == first).all() else None
