"""Kivestu's model 4: the work in the system as a Brownian motion that is reflected at zero."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution
from qlib.transient import _problem
from qlib.transient._problem import Arrivals, Demand, Start, check_size
from qlib.transient.result import Transient

_POINTS = 200
"""The law of the work is handed from one interval to the next on this many points."""


def _above(u: Floats) -> Floats:
    """E max(u + Z, 0) for a standard normal Z."""
    from scipy.special import ndtr

    return u * ndtr(u) + np.exp(-u * u / 2) / math.sqrt(2 * math.pi)


def _mirror(x: Floats, shift: Any, spread: Any) -> Floats:
    """exp(-2 x shift / spread^2) Phi((shift - x) / spread), in a form that cannot overflow."""
    from scipy.special import erfcx, ndtr

    x, shift = x / spread, shift / spread
    far = np.exp(-((x + shift) ** 2) / 2) * erfcx((x - shift) / math.sqrt(2)) / 2
    return np.where(x > shift, far, np.exp(-2 * x * shift) * ndtr(shift - x))


def reflected_mean(x: Floats, drift: float, variance: float, t: Floats) -> Floats:
    """The mean at time t of a reflected Brownian motion that starts at x."""
    from scipy.special import ndtr

    shift, spread = drift * t, np.sqrt(variance * t)
    free, z = (x + shift) / spread, shift / spread
    pushed = (_mirror(x, shift, spread) - ndtr(-free)) / (2 * z)
    # Without drift that is 0 / 0; this is its limit, right to first order in z.
    pushed = np.where(np.abs(z) < 1e-5, _above(-x / spread) * (1 - z * x / spread), pushed)
    return np.where(spread > 0, spread * (_above(free) + pushed), np.maximum(x + shift, 0))


def _carried(
    x: Floats, mass: Floats, drift: float, variance: float, t: float
) -> tuple[Floats, Floats]:
    """The law after time t, on points that are scaled to keep the mean exact."""
    from scipy.special import log_ndtr, ndtr

    shift, spread = drift * t, math.sqrt(variance * t)
    if not spread:
        return np.maximum(x + shift, 0), mass
    low, high = max(x.min() + shift - 6 * spread, 0), x.max() + shift + 6 * spread
    high = max(high, min(6 * spread, 10 * variance / -drift) if drift < 0 else 0)
    edges = np.linspace(low, high, _POINTS + 1)
    # The cdf is that of the free motion, less that of its mirror image.
    y, centre = edges[:, None] / spread, (x + shift) / spread
    image = np.exp(np.minimum(2 * y * shift / spread + log_ndtr(-y - centre), 0))
    below = (ndtr(y - centre) - image) @ mass
    below[0], below[-1] = 0, 1
    # Each pair of cells goes to its two Gauss points, weighted to keep its mass and its mean.
    lower, upper = np.maximum(np.diff(below), 0).reshape(-1, 2).T
    half, sides = (lower + upper) / 2, np.array([[-1], [1]])
    weights = half + sides * np.clip((upper - lower) / math.sqrt(3), -half, half)
    points = edges[1::2] + sides * np.diff(edges[::2]) / math.sqrt(12)
    keep = ~(weights < 1e-10)
    points, weights = points[keep], weights[keep] / weights[keep].sum()
    mean = reflected_mean(x, drift, variance, np.array(t)) @ mass
    return points * (mean / (points @ weights) if mean > 0 else 0), weights


def diffusion(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: int = 1,
    start: Start = 0,
) -> Transient:
    """The mean wait at any load, from the mean and the variance of the work that arrives.

    Several servers count as one fast one. Along a profile, the law of the work is carried from
    each interval into the next; a sloping rate is replaced by eight steps.
    """
    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    moments, servers = _problem.clean_times(times), _problem.clean_servers(servers)
    job, scv = law.mean / servers, _problem.in_scale("the SCV of service", law.scv)
    turns = _problem.first_turns(start, servers)
    x: Floats = np.flatnonzero(turns).astype(float) * job
    mass = turns[turns > 0]
    check_size("numbers", max(len(x), _POINTS) * max(len(moments), _POINTS), _problem.MAX_CELLS / 5)
    sloping = [piece for piece in demand.pieces(moments.max()) if piece.first != piece.last]
    cuts = np.ravel([np.linspace(piece.begin, piece.end, 9) for piece in sloping])
    pieces = list(_problem.held_rates(demand, moments, cuts))
    check_size("updates", len(pieces) * 20 * _POINTS**2, _problem.MAX_WORK)

    waits = np.full(len(moments), x @ mass)
    with np.errstate(all="ignore"):
        for piece, inside, since in pieces:
            drift, variance = piece.rate * job - 1, piece.rate * (1 + scv) * job * job
            waits[inside] = reflected_mean(x, drift, variance, since[:, None]) @ mass
            if piece.end < moments.max():
                x, mass = _carried(x, mass, drift, variance, piece.end - piece.begin)
    return Transient(moments, "diffusion approximation", False, {"mean_wait": waits})


def diffusion_curve(tau: ArrayLike, *, overloaded: bool = False) -> Any:
    """The diffusion without dimensions: one curve for every M/G/1 queue that starts empty.

    `tau` is time in relaxation times. The wait is in units of lambda E[S^2] / (2 |1 - rho|), which
    below load 1 is the steady-state wait, so that the curve then rises from 0 to 1.
    """
    points = _inputs.numbers("tau", tau)
    _problem.in_scale("tau", _inputs.vector("tau", points.ravel()).max(initial=0))
    with np.errstate(all="ignore"):
        half = reflected_mean(np.zeros(()), 1.0 if overloaded else -1.0, 1.0, points)
    return _inputs.like_input(2 * half)


def relaxation_time(arrival_rate: float, service: Distribution, servers: int = 1) -> float:
    """The time scale of the diffusion: lambda E[S^2] / (1 - rho)^2, on either side of load 1.

    Several servers count as one fast one.
    """
    rate = _inputs.non_negative("arrival_rate", arrival_rate)
    law = _problem.clean_law("service", service)
    job = law.mean / _problem.clean_servers(servers)
    load = rate * job
    if load == 1:
        raise ValueError("arrival_rate gives load 1, at which the queue has no time scale")
    return _inputs.real("the relaxation time", load / (1 - load) * job * (1 + law.scv) / (1 - load))
