"""What happened to each job: the data under a sample path."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlib import _inputs
from qlib._inputs import Floats
from qlib.paths._clock import LATE, Flags, Roster, Servers, amounts, instant, same_length


def _read_only(array: NDArray[Any]) -> Any:
    array.flags.writeable = False
    return array


def _event_times(name: str, values: ArrayLike) -> Floats:
    """A copy, with infinity for an event that did not happen."""
    try:
        times = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must hold numbers, and NaN for what did not happen") from None
    times[np.isnan(times)] = np.inf
    amounts(name, times[times != np.inf])
    return times


def _flags(name: str, values: ArrayLike | None, n: int) -> Flags:
    flags = np.zeros(n, bool) if values is None else np.array(values)
    if flags.dtype != bool and not np.isin(flags, (0, 1)).all():
        raise ValueError(f"{name} must hold True or False for each job")
    return flags.astype(bool)


def _refuse(wrong: Flags, what: str) -> None:
    if wrong.any():
        raise ValueError(f"the job at index {wrong.argmax()} {what}")


class Record:
    """The times of each job, in input order.

    The private arrays know no horizon and hold no NaN. `_dequeued` is when a job stops waiting
    and `_left` when it leaves: infinity if never, and its arrival time if it is turned away.
    """

    def __init__(
        self,
        arrivals: ArrayLike,
        starts: ArrayLike,
        departures: ArrayLike,
        *,
        servers: Servers | None = None,
        horizon: float | None = None,
        abandoned: ArrayLike | None = None,
        blocked: ArrayLike | None = None,
    ):
        came = amounts("arrivals", arrivals).copy()
        began, left = _event_times("starts", starts), _event_times("departures", departures)
        gave_up = _flags("abandoned", abandoned, len(came))
        refused = _flags("blocked", blocked, len(came))
        same_length(arrivals=came, starts=began, departures=left)
        same_length(arrivals=came, abandoned=gave_up, blocked=refused)
        _refuse(gave_up & refused, "is both abandoned and blocked")
        _refuse(gave_up & (left == np.inf), "is abandoned: its departure must say when it gave up")
        began[gave_up] = left[gave_up]
        began[refused] = left[refused] = came[refused]
        _refuse(left < came, "departs before it arrives")
        _refuse(began * LATE < came, "starts before it arrives")
        _refuse((began == np.inf) & (left < np.inf), "departs with no start: mark it abandoned")
        _refuse(left * LATE < began, "departs before it starts")
        np.clip(began, came, left, out=began)
        self._fill(came, began, left, gave_up, refused, servers, horizon)

    @classmethod
    def _of(cls, *fields: Any, lasts: float = 0.0) -> Self:
        """Adopt arrays that are already in the private form, without checks or copies."""
        record = cls.__new__(cls)
        record._fill(*fields)
        record._lasts = lasts
        return record

    def _fill(
        self,
        arrivals: Floats,
        dequeued: Floats,
        left: Floats,
        abandoned: Flags,
        blocked: Flags,
        servers: Servers | None,
        horizon: float | None,
    ) -> None:
        self.arrivals: Floats = _read_only(arrivals)
        self.blocked: Flags = _read_only(blocked)
        self.servers = servers
        self._dequeued, self._left, self._gave_up = dequeued, left, abandoned
        self._roster = None if servers is None else Roster.of(servers)
        self._stop = math.inf if horizon is None else instant("horizon", horizon)
        self._seen_until = min(self._stop * LATE, 1e300)
        self._lasts = 0.0  # With no horizon, the path still lasts at least this long.

    @cached_property
    def horizon(self) -> float:
        """The end of the path: the horizon that was given, or else the last event."""
        if self._stop < math.inf:
            return self._stop
        last = float(self._left.max(initial=self._lasts))
        if last < math.inf:
            return last
        events = (self.arrivals, self._dequeued, self._left)
        return max(float(t.max(initial=self._lasts, where=t < np.inf)) for t in events)

    def _observed(self, times: Floats, hidden: Flags) -> Floats:
        hidden = hidden | (times > self._seen_until)
        return _read_only(np.where(hidden, np.nan, times) if hidden.any() else times)

    @cached_property
    def starts(self) -> Floats:
        """When each job's service began; NaN if it has not."""
        return self._observed(self._dequeued, self.blocked | self._gave_up)

    @cached_property
    def departures(self) -> Floats:
        """When each job left, served or having given up; NaN if blocked or unfinished."""
        return self._observed(self._left, self.blocked)

    @cached_property
    def waits(self) -> Floats:
        """Each job's time in the queue; NaN if blocked or still waiting."""
        return _read_only(self._observed(self._dequeued, self.blocked) - self.arrivals)

    @cached_property
    def sojourns(self) -> Floats:
        """Each job's time in the system; NaN if blocked or unfinished."""
        return _read_only(self.departures - self.arrivals)

    @cached_property
    def services(self) -> Floats:
        """Each job's time in service; NaN unless it was served to the end."""
        return _read_only(self.departures - self.starts)

    @cached_property
    def abandoned(self) -> Flags:
        """Whether each job gave up waiting."""
        return _read_only(self._gave_up & (self._left <= self._seen_until))

    @cached_property
    def unfinished(self) -> Flags:
        """Whether each job has yet to leave when the path ends."""
        return _read_only(~self.blocked & (self._left > self._seen_until))

    @cached_property
    def served(self) -> Flags:
        """Whether each job completed its service."""
        return _read_only(~(self.blocked | self._gave_up | self.unfinished))

    def _times(self, t: ArrayLike, name: str = "t") -> Floats:
        times = _inputs.numbers(name, t)
        if (times > self._stop * LATE).any():
            raise ValueError(f"{name} must not lie beyond the horizon, {self._stop:g}")
        return np.clip(times, -1e300, 1e300)

    def _window(self, start: float | None, end: float | None) -> tuple[float, float]:
        first = 0.0 if start is None else instant("start", start)
        last = self.horizon if end is None else float(self._times(instant("end", end), "end"))
        if last <= first and (start, end) != (None, None):
            raise ValueError(f"end must come after start, but they are {last:g} and {first:g}")
        return first, last
