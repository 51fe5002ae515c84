"""Kivestu's models 6 and 8: the closed forms of Morse and of Clarke for M/M/1."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.transient import _problem
from qlib.transient._problem import Arrivals, Demand, Start, check_size
from qlib.transient.result import Transient, count_measures

MORSE_TOLERANCE = 1e-9
"""Morse's sum is refused when rounding may have moved more probability than this."""


def morse_pmf(p: Floats, lam: float, mu: float, t: Floats, capacity: int | None = None) -> Floats:
    """The law at each time t, from the law p at time 0, as a sum of decaying waves.

    Without a capacity the sum is an integral. The rectangle rule turns that into the sum for a
    finite room, and is exact to rounding once the queue cannot fill that room.
    """
    rho, reach = lam / mu, _reach(lam, mu, t.max(), len(p))
    room = int(reach if capacity is None else min(capacity, reach))
    check_size("numbers", room * (room + len(t)), _problem.MAX_CELLS / 5)
    n, y = np.arange(room + 1), np.arange(1, room + 1)[:, None] * math.pi / (room + 1)
    waves = np.sin(n * y) - math.sqrt(rho) * np.sin((n + 1) * y)
    decay = (math.sqrt(lam) - math.sqrt(mu)) ** 2 + 4 * mu * math.sqrt(rho) * np.sin(y.T / 2) ** 2
    fading = 2 * mu / (room + 1) * np.exp(-decay * t[:, None]) / decay
    weights, scale = np.where(p > 0, p * rho ** (-n[: len(p)] / 2), 0), rho ** (n / 2)
    steady = rho ** (n - (room if rho > 1 else 0.0))
    pmf = steady / steady.sum() + (fading * (waves[:, : len(p)] @ weights)) @ waves * scale

    # The factor rho^((n - start) / 2) magnifies rounding. Drop what has drowned in it, and refuse
    # if that was, or may have been, anything that matters.
    noise = 4e-16 * weights.sum() * (fading @ np.abs(waves).max(axis=1) ** 2)[:, None] * scale
    pmf = np.where(pmf > 4 * noise, pmf, 0)
    doubt = np.abs(pmf.sum(axis=1) - 1) + np.where(pmf > 0, noise, 0).sum(axis=1)
    if not doubt.max() < MORSE_TOLERANCE:
        raise UnavailableError(
            f"Morse's sum drowns in rounding at load {rho:.4g} with these times and this start; "
            "use clarke() or solve()"
        )
    return pmf


def _reach(lam: float, mu: float, t: float, size: int) -> float:
    """A number of jobs that a queue of fewer than `size` will not reach by time t."""
    climb = max(lam - mu, 0) * t + 9 * math.sqrt((lam + mu) * t) + 14
    climb = min(climb, _problem.poisson_reach(lam * t) + 1)
    return size + (min(climb, 42 / math.log(mu / lam)) if lam < mu * (1 - 1e-9) else climb)


def _log_bessel(orders: int, v: Floats) -> Floats:
    """log(exp(-v) I_k(v)) for k below `orders`, from the ratios I_k / I_(k-1); none underflows."""
    from scipy.special import i0e

    ratios = np.empty((orders, len(v)))
    ratio = v / (orders + np.hypot(orders, v))
    for k in range(orders - 1, 0, -1):
        ratios[k] = ratio = v / (2 * k + v * ratio)
    ratios[0] = i0e(v)
    return np.log(ratios).T.cumsum(axis=1)


def clarke_pmf(p: Floats, lam: float, mu: float, t: Floats) -> Floats:
    """The law at each time t, from the law p at time 0, by Bessel functions.

    It is the law of a walk that may go below zero, plus what the barrier at zero sends back.
    """
    top, log_rho = len(p) - 1, math.log(lam) - math.log(mu)
    size = int(_reach(lam, mu, t.max(), len(p))) + 1
    spread = abs(lam - mu) * t.max() + 12 * math.sqrt((lam + mu) * t.max()) + 40
    orders = int(max(size + top + 42, spread))
    check_size("numbers", orders * (len(t) + 10), _problem.MAX_CELLS / 2)
    check_size("updates", len(t) * size * len(p) / 4, _problem.MAX_WORK)
    k = np.arange(orders)
    common = _log_bessel(orders, 2 * t * math.sqrt(lam) * math.sqrt(mu))
    common -= (math.sqrt(lam) - math.sqrt(mu)) ** 2 * t[:, None]
    up, down = common + k * log_rho / 2, common - k * log_rho / 2  # log P(the walk moves by +-k)
    tail = np.logaddexp.accumulate(down[:, ::-1], axis=1)[:, ::-1]

    # The powers of rho are shared out so that every factor stays below 1.
    m = k[: size + top]
    lift = m * max(log_rho, 0)
    back = np.exp(down[:, m + 1] + lift) + (1 - lam / mu) * np.exp(tail[:, m + 2] + lift)
    weights = p * np.exp(-k[: len(p)] * max(log_rho, 0))
    walks = np.exp(np.hstack([down[:, top:0:-1], up[:, :size]]))
    free = np.array([np.convolve(walk, p, "valid") for walk in walks])
    sent_back = np.array([np.correlate(row, weights, "valid") for row in back])
    pmf = np.maximum(free + sent_back * np.exp(k[:size] * min(log_rho, 0)), 0)
    return pmf / pmf.sum(axis=1, keepdims=True)


def _drained(p: Floats, mu: float, t: Floats) -> Floats:
    """The limit of both forms when nobody arrives."""
    check_size("updates", len(t) * len(p) ** 2 / 4, _problem.MAX_WORK)
    served = _problem.poisson_pmf(mu * t, len(p))
    pmf = np.array([np.convolve(p[::-1], row)[: len(p)][::-1] for row in served])
    pmf[:, 0] = np.maximum(1 - pmf[:, 1:].sum(axis=1), 0)
    return pmf


def _stepped(
    form: Callable[[Floats, float, float, Floats], Floats],
    method: str,
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    start: Start,
    capacity: int | None,
) -> Transient:
    """Apply a closed form to each interval in turn, starting from where the last one ended."""
    from scipy.special import pdtr

    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    if not is_exponential(law):
        raise UnavailableError(f"service must be exponential for {method}; use solve()")
    moments, p = _problem.clean_times(times), _problem.start_pmf(start, capacity)
    rows, exact = [p] * len(moments), True
    with np.errstate(all="ignore"):
        for piece, inside, since in _problem.held_rates(demand, moments):
            exact &= piece.first == piece.last
            since = np.append(since, piece.end - piece.begin)
            check_size("probabilities", len(since) * len(p), _problem.MAX_CELLS)
            if piece.rate * since[-1] < _problem.NEGLIGIBLE:
                laws = _drained(p, law.rate, since)
            else:
                laws = form(p, piece.rate, law.rate, since)
            for i, row in zip(inside, laws, strict=False):
                rows[i] = _problem.trimmed(row)
            p = _problem.trimmed(laws[-1])
    pmf = _problem.stacked(rows)
    measures = count_measures(pmf, 1)
    found = pmf[:, :capacity].copy()
    if capacity is not None:
        measures["p_block"], measures["p_wait"] = pmf[:, capacity:].sum(1), found[:, 1:].sum(1)
        found[~found.any(axis=1), -1] = 1  # certainly full: take the first arrival that will fit
    found /= found.sum(axis=1, keepdims=True)
    ahead = np.arange(found.shape[1])
    measures["mean_wait"] = found @ ahead * law.mean

    def longer(limit: float) -> Floats:
        return found[:, 1:] @ pdtr(ahead[:-1], law.rate * limit)

    method += "" if exact else ", each sloping rate held at its mean"
    return Transient(moments, method, exact, measures, longer)


def morse(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    capacity: int | None = None,
    start: Start = 0,
) -> Transient:
    """M/M/1 and M/M/1/K as the steady state plus decaying waves (Kivestu's model 6).

    Far from load 1 the waves of a long queue cancel beyond what floats can hold. The request is
    then refused, and `clarke` or `solve` will take it.
    """
    if capacity is not None:
        capacity = _inputs.whole("capacity", capacity, least=1, most=1e15)
    form = partial(morse_pmf, capacity=capacity)
    return _stepped(form, "Morse's sum", arrivals, service, times, start, capacity)


def clarke(
    arrivals: Arrivals, service: Distribution, times: ArrayLike, *, start: Start = 0
) -> Transient:
    """M/M/1 at any load by Clarke's Bessel form, stepped across intervals (Kivestu's model 8)."""
    return _stepped(clarke_pmf, "Clarke's Bessel form", arrivals, service, times, start, None)


def decay_time(arrival_rate: float, service_rate: float, *, capacity: int | None = None) -> float:
    """The time in which the slowest of Morse's waves in M/M/1 shrinks by a factor e."""
    lam = _problem.in_scale("arrival_rate", _inputs.non_negative("arrival_rate", arrival_rate))
    mu = _problem.in_scale("service_rate", _inputs.positive("service_rate", service_rate))
    rate = ((lam - mu) / (math.sqrt(lam) + math.sqrt(mu))) ** 2
    if capacity is not None:
        angle = math.pi / (_inputs.whole("capacity", capacity, least=1) + 1)
        rate += 4 * math.sqrt(lam) * math.sqrt(mu) * math.sin(angle / 2) ** 2
    if not rate:
        raise ValueError("arrival_rate gives load 1, at which only a finite room decays this way")
    return _inputs.real("the decay time", 1 / rate)
