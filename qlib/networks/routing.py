"""Routing matrices: their checks, the traffic equations and visit ratios."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qlib import _inputs
from qlib._inputs import Floats
from qlib.networks.stations import MAX_STATIONS, in_scale, label

ROUNDING = 1e-12
"""A row that sums to within this of 1 sums to 1."""

Names = Sequence[str] | None


def traffic_rates(arrival_rates: ArrayLike, routing: ArrayLike) -> Floats:
    """Each station's total arrival rate: the solution of `rates = arrival_rates + rates @ routing`.

    `routing[i][j]` is the chance of going from station i to station j. The rest of a row leaves.
    """
    outside = in_scale("arrival_rates", _inputs.vector("arrival_rates", arrival_rates), None, True)
    return open_rates(outside, open_routing(routing, len(outside)))


def visit_ratios(routing: ArrayLike, *, reference: int = 0) -> Floats:
    """The mean number of visits to each station of a closed network, per visit to `reference`."""
    try:
        count = len(routing)  # type: ignore[arg-type]
    except TypeError:
        count = 1
    matrix = closed_routing(routing, count)
    return closed_visits(matrix, _inputs.whole("reference", reference, most=count - 1))


def open_routing(routing: ArrayLike, count: int, names: Names = None) -> Floats:
    """Check that the rows are chances and that a job can get out from every station."""
    matrix = _matrix(routing, count, names)
    trapped = ~_reaches(matrix, exits(matrix) > 0)
    if trapped.any():
        raise ValueError(
            f"routing traps jobs: from {_several(trapped, names)} no route leads out of the "
            "network. Let one of these rows sum to less than 1, or use a ClosedNetwork"
        )
    return matrix


def closed_routing(routing: ArrayLike, count: int, names: Names = None) -> Floats:
    """Check that nobody leaves and that a job can get from every station to every other."""
    matrix = _matrix(routing, count, names)
    leaks = exits(matrix)
    if leaks.any():
        i = int(leaks.argmax())
        raise ValueError(
            f"the routing row of {label(i, names)} sums to {1 - leaks[i]:.13g}, but in a closed "
            "network nobody leaves: every row must sum to 1 (write 1/3 rather than 0.333)"
        )
    first = np.arange(count) == 0
    trapped = ~_reaches(matrix, first)
    if trapped.any():
        raise ValueError(
            f"routing traps jobs: from {_several(trapped, names)} no route leads back to "
            f"{label(0, names)}"
        )
    missed = ~_reaches(matrix.T, first)
    if missed.any():
        raise ValueError(
            f"routing has no route from {label(0, names)} to {_several(missed, names)}, "
            "but a closed network must keep visiting all its stations"
        )
    return matrix


def exits(routing: Floats) -> Floats:
    """The chance of leaving the network after a visit to each station."""
    rest = 1 - routing.sum(axis=1)
    return np.where(rest > ROUNDING, rest, 0.0)


def open_rates(outside: Floats, routing: Floats, names: Names = None) -> Floats:
    """Solve the traffic equations, as a closed loop through the outside world."""
    total = outside.sum()
    loop = np.zeros((len(outside) + 1,) * 2)
    loop[0, 1:], loop[1:, 0], loop[1:, 1:] = outside / (total or 1), exits(routing), routing
    with np.errstate(all="ignore"):
        rates = total * _eliminate(loop)[1:]
    return in_scale("the arrival rate that routing gives", rates, names, zero=True)


def closed_visits(routing: Floats, reference: int = 0, names: Names = None) -> Floats:
    with np.errstate(all="ignore"):
        visits = _eliminate(routing.copy())
        visits /= visits[reference]
    return in_scale("the visit ratio that routing gives", visits, names)


def _eliminate(p: Floats) -> Floats:
    """Solve v = v @ p with v[0] = 1, overwriting p.

    This is the Grassmann-Taksar-Heyman elimination: it takes out one station at a time and
    reroutes its jobs. It never subtracts, so rare routes keep all their digits.
    """
    for k in range(len(p) - 1, 0, -1):
        into, out = p[:k, k], p[k, :k]
        into /= out.sum()
        p[:k, :k] += into[:, None] * out
    visits = np.ones(len(p))
    for k in range(1, len(p)):
        visits[k] = visits[:k] @ p[:k, k]
    return visits


def _matrix(routing: ArrayLike, count: int, names: Names) -> Floats:
    _inputs.whole("the number of stations in routing", count, least=1, most=MAX_STATIONS)
    shape = f"routing needs a row and a column for each of the {count} stations"
    try:
        lengths = [len(row) for row in routing]  # type: ignore[union-attr, arg-type]
    except TypeError:
        raise ValueError(f"{shape}, but station 0 has no row: give a list of lists") from None
    if len(lengths) < count:
        raise ValueError(f"{shape}, but {label(len(lengths), names)} has no row")
    if len(lengths) > count:
        raise ValueError(f"{shape}, but has {len(lengths)} rows: there is no station {count}")
    for i, length in enumerate(lengths):
        if length != count:
            raise ValueError(f"{shape}, but the row of {label(i, names)} has length {length}")
    matrix = _inputs.numbers("routing", routing).copy()
    if matrix.ndim != 2:
        raise ValueError(f"{shape}, but has shape {matrix.shape}")
    wrong = (matrix < 0) | (matrix > 1 + ROUNDING)
    if wrong.any():
        i, j = np.argwhere(wrong)[0].tolist()
        raise ValueError(
            f"routing from {label(i, names)} to {label(j, names)} is {matrix[i, j]:g}, "
            "but a chance lies between 0 and 1"
        )
    sums = matrix.sum(axis=1)
    if sums.max() > 1 + ROUNDING:
        i = int(sums.argmax())
        raise ValueError(
            f"the routing row of {label(i, names)} sums to {sums[i]:.13g}, which is more than 1. "
            "Row i holds the chances of going from station i to each station"
        )
    matrix.flags.writeable = False
    return matrix


def _reaches(routing: Floats, goal: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """From which stations some route leads to one in `goal`."""
    links, found = routing > 0, goal
    while True:
        wider = found | links @ found
        if wider.all() or (wider == found).all():
            return wider
        found = wider


def _several(stations: NDArray[np.bool_], names: Names) -> str:
    labels = [label(i, names) for i in np.flatnonzero(stations).tolist()]
    return ", ".join(labels[:5]) + (f" and {len(labels) - 5} more" if len(labels) > 5 else "")
