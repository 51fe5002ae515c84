"""Poisson arrivals whose rate changes over time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed


@dataclass(frozen=True, init=False, eq=False, repr=False)
class RateProfile:
    """Poisson arrivals from time 0, with each of `rates` held for `step` units of time.

    With `interpolate=True`, straight lines join the rates at the intervals' midpoints, and the
    first and last half interval are flat. Nobody arrives after `duration`.
    """

    rates: Floats
    step: float
    interpolate: bool

    def __init__(self, rates: ArrayLike, step: float = 1.0, interpolate: bool = False):
        values = _inputs.vector("rates", rates).copy()
        if not values.size:
            raise ValueError("rates must hold at least one rate")
        values.flags.writeable = False
        object.__setattr__(self, "rates", values)
        object.__setattr__(self, "step", _inputs.positive("step", step))
        object.__setattr__(self, "interpolate", bool(interpolate))
        _inputs.real("the duration", self.duration)
        _inputs.real("the expected number of arrivals", 2 * sum(values.tolist()) * self.step)

    def __repr__(self) -> str:
        shown = [f"{rate:g}" for rate in self.rates[:24]] + ["..."] * (len(self.rates) > 24)
        joined = ", interpolate=True" if self.interpolate else ""
        return f"RateProfile([{', '.join(shown)}], step={self.step:g}{joined})"

    @property
    def duration(self) -> float:
        """The end of the last interval."""
        return len(self.rates) * self.step

    def pieces(self) -> tuple[Floats, Floats, Floats]:
        """The rate as straight pieces: their n + 1 edges, and the rate at each start and end."""
        if not self.interpolate:
            edges: Floats = np.arange(len(self.rates) + 1, dtype=float) * self.step
            return edges, self.rates, self.rates
        middles = (np.arange(len(self.rates)) + 0.5) * self.step
        heights = np.concatenate([self.rates[:1], self.rates, self.rates[-1:]])
        return np.concatenate([[0], middles, [self.duration]]), heights[:-1], heights[1:]

    def _locate(self, t: Floats) -> tuple[Any, Floats, Floats]:
        """For each time: its piece, the time since that began, and the rate."""
        edges, first, last = self.pieces()
        t = np.clip(t, 0, self.duration)
        piece = np.minimum(np.searchsorted(edges, t, side="right"), len(first)) - 1
        since = t - edges[piece]
        return piece, since, first[piece] + (last - first)[piece] * (since / np.diff(edges)[piece])

    def rate(self, t: ArrayLike) -> Any:
        """The arrival rate at time t."""
        times = _inputs.numbers("t", t)
        inside = (times >= 0) & (times < self.duration)
        return _inputs.like_input(np.where(inside, self._locate(times)[2], 0.0))

    def cumulative(self, t: ArrayLike) -> Any:
        """The expected number of arrivals up to time t."""
        edges, first, last = self.pieces()
        before = np.concatenate([[0], np.cumsum(np.diff(edges) * (first + last) / 2)])
        piece, since, rate = self._locate(_inputs.numbers("t", t))
        return _inputs.like_input(before[piece] + since * (first[piece] + rate) / 2)

    def arrival_times(self, seed: Seed = None) -> Floats:
        """Draw the sorted arrival times of one run through the profile."""
        rng = _inputs.generator(seed)
        edges, first, last = self.pieces()
        widths = np.diff(edges)
        expected = widths * (first + last) / 2
        _inputs.whole("the number of arrivals", int(expected.sum()), most=_inputs.MAX_DRAWS // 10)
        piece = np.repeat(np.arange(len(widths)), rng.poisson(expected))
        # Within a piece the density is a straight line: invert its quadratic cdf.
        a = 2 * first[piece] / (first + last)[piece]
        u = 1 - rng.random(len(piece))
        share = 2 * u / (a + np.sqrt(a * a + 4 * (1 - a) * u))
        return np.sort(edges[piece] + widths[piece] * share)
