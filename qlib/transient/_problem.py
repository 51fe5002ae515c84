"""The arguments that the models share, cleaned, and the limits on the size of a request."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Discrete, Distribution, as_distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.profiles import RateProfile

Arrivals: TypeAlias = Distribution | RateProfile | float
Start: TypeAlias = int | Discrete | Mapping[int, float] | ArrayLike
Servers: TypeAlias = float | Mapping[Any, int]

MAX_STATES = 2_000_000
"""The most states of a queue that are followed at once."""
MAX_CELLS = 50_000_000
"""The most numbers kept in one table, such as times by states: 400 MB."""
MAX_WORK = 10_000_000_000
"""The most updates of a state's probability in one request: about a minute."""
MAX_SCALE = 1e50
"""The largest time or rate."""
LOOP_COST = 2000
"""What one pass of a Python loop over arrays costs, counted in updates."""
NEGLIGIBLE = 1e-18
"""A tail of a distribution that holds less than this is dropped."""


def check_size(what: str, size: float, limit: float) -> None:
    if not size <= limit:
        raise ValueError(
            f"this request needs about {size:.2g} {what}, above the limit of {limit:.2g}; "
            "ask for fewer or earlier times or a smaller system, or use transient.fluid()"
        )


def in_scale(name: str, value: float) -> float:
    if value > MAX_SCALE:
        raise ValueError(f"{name} is {value:g}, above {MAX_SCALE:g}; choose another time unit")
    return value


def clean_times(times: ArrayLike) -> Floats:
    values = _inputs.vector("times", np.atleast_1d(_inputs.numbers("times", times))).copy()
    if not values.size:
        raise ValueError("times must hold at least one time")
    in_scale("the last of times", values.max())
    return values


def clean_law(name: str, law: Any) -> Distribution:
    cleaned = as_distribution(name, law)
    in_scale(f"the mean of {name}", cleaned.mean)
    in_scale(f"the rate of {name}", cleaned.rate)
    return cleaned


def clean_servers(servers: Any) -> int:
    """A fixed number of servers, for the models that take no roster."""
    if isinstance(servers, Mapping):
        raise UnavailableError("servers must be one number here; solve() takes a roster")
    return _inputs.whole("servers", servers, least=1, most=MAX_STATES)


def start_pmf(start: Start, capacity: int | None = None) -> Floats:
    """The law of the number of jobs at time 0, from a count, a table or a list of chances."""
    if isinstance(start, Mapping):
        try:
            start = Discrete(start)
        except ValueError as error:
            raise ValueError(f"start is not a distribution: {error}") from None
    if isinstance(start, Discrete):
        counts = [_inputs.whole("start", n, most=MAX_STATES) for n in start.values]
        pmf = np.bincount(counts, start.probabilities).astype(float)
    elif isinstance(start, Sequence | np.ndarray) and _inputs.numbers("start", start).ndim:
        pmf = _inputs.vector("start", start)
        total = sum(pmf.tolist())
        if abs(total - 1) > 1e-8:
            raise ValueError(f"start must be a count, or chances that sum to 1, not to {total:g}")
        pmf = pmf[: np.flatnonzero(pmf)[-1] + 1] / total
    else:
        pmf = np.zeros(_inputs.whole("start", start, most=MAX_STATES) + 1)
        pmf[-1] = 1
    if capacity is not None and len(pmf) - 1 > capacity:
        raise ValueError(f"start has up to {len(pmf) - 1} jobs, but capacity is {capacity}")
    return pmf


def trimmed(p: Floats) -> Floats:
    """A distribution without its negligible tail."""
    mass = p if p.ndim == 1 else p.sum(axis=1)
    return p[: max(1, len(p) - int(mass[::-1].cumsum().searchsorted(NEGLIGIBLE)))]


def stacked(rows: Sequence[Floats]) -> Floats:
    """Distributions of different lengths as the rows of one table."""
    width = max(map(len, rows))
    check_size("probabilities", len(rows) * width, MAX_CELLS)
    table = np.zeros((len(rows), width))
    for line, row in zip(table, rows, strict=True):
        line[: len(row)] = row
    return table


def poisson_reach(mean: float) -> int:
    """A count that a Poisson variable exceeds with a chance below 1e-18."""
    return int(mean + 9 * math.sqrt(mean) + 14) if mean else 0


def poisson_pmf(mean: ArrayLike, size: int) -> Floats:
    """The Poisson chances of 0 to size - 1, along a new last axis."""
    from scipy.special import gammaln, xlogy

    counts, means = np.arange(size), np.asarray(mean)[..., None]
    return np.exp(xlogy(counts, means) - means - gammaln(counts + 1))


class Piece(NamedTuple):
    """A stretch of time over which the arrival rate is a straight line."""

    begin: float
    end: float
    first: float
    last: float

    @property
    def rate(self) -> float:
        return (self.first + self.last) / 2


class Demand:
    """Poisson arrivals at a constant rate or along a profile, behind one interface."""

    def __init__(self, arrivals: Arrivals):
        self.profile = arrivals if isinstance(arrivals, RateProfile) else None
        if isinstance(arrivals, RateProfile):
            self.peak = float(arrivals.rates.max())
        elif isinstance(arrivals, Distribution) or hasattr(arrivals, "dist"):
            law = as_distribution("arrivals", arrivals)
            if not is_exponential(law):
                raise UnavailableError(
                    f"arrivals must be Poisson (Exponential or a RateProfile), not {law!r}; "
                    "use simulate()"
                )
            self.peak = law.rate
        else:
            self.peak = _inputs.non_negative("arrivals", arrivals)
        in_scale("the rate of arrivals", self.peak)

    def cumulative(self, t: Floats) -> Floats:
        """The expected number of arrivals up to each time."""
        return self.profile.cumulative(t) if self.profile else self.peak * np.maximum(t, 0)

    def pieces(self, horizon: float, cuts: ArrayLike = ()) -> Iterator[Piece]:
        """The pieces that cover time 0 to `horizon`, cut also at `cuts`."""
        if self.profile:
            edges, first, last = self.profile.pieces()
            slopes = np.append((last - first) / np.diff(edges), 0.0)
            first = np.append(first, 0.0)
        else:
            edges, first, slopes = np.zeros(1), np.array([self.peak]), np.zeros(1)
        if not np.isfinite(slopes).all():
            raise ValueError("the step of arrivals is too short; choose another time unit")
        marks = np.unique(np.concatenate([edges, np.asarray(cuts, dtype=float), [horizon]]))
        marks = marks[marks <= horizon]
        at = np.searchsorted(edges, marks[:-1], side="right") - 1
        ends = (marks[:-1], marks[1:])
        rates = [np.maximum(first[at] + slopes[at] * (t - edges[at]), 0) for t in ends]
        return map(Piece._make, np.column_stack([*ends, *rates]).tolist())


class Shift(NamedTuple):
    """From `begin` on, this many servers work, each at `speed` times the normal pace."""

    begin: float
    servers: float
    speed: float


def _schedule(name: str, table: Mapping[Any, Any], before: int) -> dict[float, Any]:
    """A table {from_time: value} in which `before` holds until the first entry."""
    entries = {_inputs.non_negative(f"a time in {name}", t): value for t, value in table.items()}
    if not entries:
        raise ValueError(f"{name} must not be empty: write it as {{0: 1, 5: 3}}")
    in_scale(f"the last time in {name}", max(entries))
    return {0.0: before} | entries


def clean_shifts(servers: Servers, speed: Mapping[Any, float] | None) -> list[Shift]:
    """A roster and a schedule of speeds, merged into one list of changes."""
    counts: dict[float, float]
    if isinstance(servers, Mapping):
        roster = _schedule("servers", servers, before=0)
        counts = {t: _inputs.whole("servers", n, most=MAX_STATES) for t, n in roster.items()}
    elif isinstance(servers, float) and servers == math.inf:
        counts = {0.0: math.inf}
    else:
        counts = {0.0: clean_servers(servers)}
    if speed is not None and not isinstance(speed, Mapping):
        raise ValueError("speed must map times to factors, as in {0: 1, 5: 0.5}")
    paces = _schedule("speed", {0: 1.0} if speed is None else speed, before=1)
    shifts, now = [], (0.0, 0.0)
    for t in sorted({*counts, *paces}):
        pace = in_scale("speed", _inputs.non_negative("speed", paces.get(t, now[1])))
        if 0 < pace < 1 / MAX_SCALE:
            raise ValueError(f"speed must be 0 or at least {1 / MAX_SCALE:g}, but is {pace:g}")
        before, now = now, (counts.get(t, now[0]), pace)
        if t == 0 or now != before:
            shifts.append(Shift(t, *now))
    return shifts


def shift_index(shifts: Sequence[Shift], times: Floats) -> Any:
    """Which shift is on at each time."""
    return np.searchsorted([shift.begin for shift in shifts], times, side="right") - 1


def never_served() -> UnavailableError:
    return UnavailableError(
        "mean_wait is infinite: service stops for good, so a job may wait for ever; end the "
        "roster with at least one working server, or use p_wait_longer()"
    )


def held_rates(
    demand: Demand, times: Floats, cuts: ArrayLike = ()
) -> Iterator[tuple[Piece, Any, Floats]]:
    """Each piece, which of the times lie in it (its end included), and how far into it they lie."""
    order = np.argsort(times)
    ordered = times[order]
    for piece in demand.pieces(ordered[-1], cuts):
        inside = order[slice(*ordered.searchsorted(piece[:2], side="right"))]
        yield piece, inside, times[inside] - piece.begin


def first_turns(start: Start, servers: int) -> Floats:
    """The law of the number of departures that an arrival at time 0 must wait for."""
    pmf = start_pmf(start)
    return np.concatenate([[pmf[:servers].sum()], pmf[servers:]])
