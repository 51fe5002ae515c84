"""Lindley's recursion applied to whole distributions, for laws with finitely many values."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Deterministic, Discrete
from qlib.errors import UnstableError

MAX_STEPS = 100_000
MAX_POINTS = 1_000_000
"""The most grid points in a distribution of the wait."""

MAX_WORK = 4_000_000_000
"""The most multiplications in one call: a few seconds of work."""


class _Walk(NamedTuple):
    """The law of S - X on a grid: it is `(i - down) * unit` with chance `chances[i]`."""

    chances: Floats
    down: int
    unit: Fraction
    start: int


def wait_distribution(
    interarrival: Discrete | Deterministic,
    service: Discrete | Deterministic,
    k: int,
    *,
    first_wait: float = 0,
) -> Discrete:
    """The exact law of W_Q,k at one FIFO server, when job 0 waits `first_wait`."""
    walk = _walk(interarrival, service, _inputs.non_negative("first_wait", first_wait))
    pmf = np.append(np.zeros(walk.start), 1.0)
    work = 0
    for _ in range(_inputs.whole("k", k, most=MAX_STEPS)):
        work += len(pmf) * (len(walk.chances) + 10)
        if work > MAX_WORK or len(pmf) > MAX_POINTS:
            raise _too_large("take a smaller k")
        free = np.convolve(pmf, walk.chances)  # W + S - X, which may be negative
        pmf = np.append(free[: walk.down + 1].sum(), free[walk.down + 1 :])
        pmf = pmf[: np.flatnonzero(pmf > 1e-40)[-1] + 1]
    return _on_grid(pmf, walk.unit)


def limiting_wait_distribution(
    interarrival: Discrete | Deterministic, service: Discrete | Deterministic
) -> Discrete:
    """The law that W_Q,k settles to, without the far tail that has a chance below 1e-16."""
    from scipy.linalg import solve_banded

    chances, down, unit, _ = _walk(interarrival, service, 0.0)
    up = len(chances) - 1 - down
    if not up:  # No service is longer than any gap, so nobody ever waits.
        return Discrete({0: 1})
    if service.mean >= interarrival.mean * (1 - 1e-14):
        load = service.mean / interarrival.mean if interarrival.mean else math.inf
        raise UnstableError(
            f"the load is {load:.4g}, so the waits grow without limit: the mean service time "
            "must be below the mean interarrival time"
        )
    size = math.ceil(37 / _decay_rate(chances, np.arange(-down, up + 1))) + up
    band = len(chances)
    if size > MAX_POINTS or size * band > 30 * MAX_POINTS or size * up * band > MAX_WORK:
        raise _too_large("lower the load")
    # T(n) = P(W > n) satisfies T(n) = sum over u of P(S - X = u) T(n - u), with T = 1 below 0.
    diagonals = np.repeat(-chances[:, None], size, axis=1)
    diagonals[down] = np.delete(chances, down).sum()
    from_below = np.zeros(size)
    from_below[:up] = np.cumsum(chances[:down:-1])[::-1]
    tail = solve_banded((up, down), diagonals, from_below)
    return _on_grid(np.maximum(-np.diff(tail, prepend=1.0, append=0.0), 0.0), unit)


def _decay_rate(chances: Floats, steps: np.ndarray) -> float:
    """A rate r with E[exp(r (S - X))] <= 1, so that P(W >= n) <= exp(-r n) by Kingman's bound."""
    rate = min(37.0, 700 / steps[-1])
    while rate > 1e-6 and chances @ np.expm1(rate * steps) > 0:
        rate *= 0.9
    return float(rate)


def _walk(interarrival: object, service: object, first_wait: float) -> _Walk:
    gaps, services = _discrete("interarrival", interarrival), _discrete("service", service)
    exact = {x: _fraction(x) for x in [*gaps.values, *services.values, first_wait]}
    denominator = math.lcm(*(x.denominator for x in exact.values()))
    unit = Fraction(math.gcd(*(int(x * denominator) for x in exact.values())) or 1, denominator)
    if max(exact.values()) > unit * MAX_POINTS:
        raise _too_large("keep first_wait and the values close in size")

    def pmf(law: Discrete) -> Floats:
        points = [int(exact[x] / unit) for x in law.values]
        return np.bincount(points, law.probabilities).astype(float)

    x, s = pmf(gaps), pmf(services)
    if len(x) * len(s) > MAX_WORK:
        raise _too_large("use fewer digits")
    chances = np.convolve(s, x[::-1])
    top = max(np.flatnonzero(chances)[-1], len(x) - 1)
    return _Walk(chances[: top + 1], len(x) - 1, unit, int(exact[first_wait] / unit))


def _discrete(name: str, law: object) -> Discrete:
    if isinstance(law, Deterministic):
        return Discrete({law.value: 1})
    if not isinstance(law, Discrete):
        raise ValueError(f"{name} must be Discrete or Deterministic; simulate() takes any law")
    return law


def _fraction(value: float) -> Fraction:
    fraction = Fraction(value).limit_denominator(MAX_POINTS)
    if abs(fraction - value) > 1e-14 * value or value > 1e200:
        raise ValueError(
            f"{value} is not on a workable grid: use values that are small multiples of one "
            "step, such as 0.25, 0.5 and 2"
        )
    return fraction


def _too_large(advice: str) -> ValueError:
    return ValueError(
        f"this is beyond the limit of {MAX_POINTS:,} grid points and {MAX_WORK:,} operations: "
        f"round the values to a coarser grid, or {advice}"
    )


def _on_grid(pmf: Floats, unit: Fraction) -> Discrete:
    points = np.flatnonzero(pmf)
    values = points * float(unit.numerator) / unit.denominator
    return Discrete(dict(zip(values.tolist(), (pmf[points] / pmf.sum()).tolist(), strict=True)))
