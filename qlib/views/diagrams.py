"""Diagrams of Markov chains and of networks: labelled circles or boxes, joined by arrows."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib.views.style import BLUE, GREY

MAX_NODES = 60
Point = tuple[float, float]
_LABEL_BOX = {"facecolor": "white", "edgecolor": "none", "pad": 1}


def _label(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:.3g}"


def _prepare(ax: Axes | None, places: Sequence[Point], margin: Point) -> Axes:
    if len(places) > MAX_NODES:
        raise ValueError(f"a diagram holds at most {MAX_NODES} nodes, not {len(places)}")
    low, high = np.min(places, axis=0) - margin, np.max(places, axis=0) + margin
    if ax is None:
        import matplotlib.pyplot as plt

        width, height = high - low
        scale = min(1.3, 9 / width, 6 / height)
        ax = plt.subplots(figsize=(scale * width, scale * height))[1]
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()
    return ax


def _node(ax: Axes, at: Point, text: str, shape: str) -> Any:
    box = {"boxstyle": shape, "facecolor": "#E3F0F8", "edgecolor": BLUE, "linewidth": 1.4}
    return ax.text(*at, text, ha="center", va="center", bbox=box, zorder=3).get_bbox_patch()


def _arrow(
    ax: Axes, start: Point, end: Point, text: str, bend: float, nodes: Sequence[Any]
) -> None:
    """An arc that bulges to its left by half of `bend` times its length."""
    ax.add_patch(
        FancyArrowPatch(
            start,
            end,
            connectionstyle=f"arc3,rad={-bend}",
            arrowstyle="-|>",
            mutation_scale=13,
            color=GREY,
            patchA=nodes[0],
            patchB=nodes[1],
            zorder=4,  # after the nodes, whose outlines are known only once they are drawn
        )
    )
    (x0, y0), (x1, y1) = start, end
    x, y = (x0 + x1 - bend * (y1 - y0)) / 2, (y0 + y1 + bend * (x1 - x0)) / 2
    if text:
        ax.text(x, y, text, ha="center", va="center", fontsize=9, bbox=_LABEL_BOX, zorder=5)


def _loop(ax: Axes, at: Point, text: str, node: Any) -> None:
    x, y = at
    top = (x, y + 0.62)
    ax.add_patch(
        FancyArrowPatch(
            at,
            top,
            connectionstyle="arc3,rad=-0.8",
            arrowstyle="-",
            color=GREY,
            patchA=node,
            zorder=4,
        )
    )
    _arrow(ax, top, at, "", 0.8, (None, node))
    ax.text(*top, text, ha="center", va="center", fontsize=9, bbox=_LABEL_BOX, zorder=5)


def _state_places(states: list[Any]) -> dict[Any, Point]:
    if all(
        isinstance(s, tuple) and len(s) == 2 and all(isinstance(x, int) for x in s) for s in states
    ):
        return {state: (1.3 * state[0], 1.2 * state[1]) for state in states}
    if all(isinstance(state, int) for state in states):
        return {state: (float(i), 0.0) for i, state in enumerate(sorted(states))}
    radius, turn = max(0.8, len(states) / 4), 2 * math.pi / len(states)
    return {
        state: (-radius * math.cos(i * turn), radius * math.sin(i * turn))
        for i, state in enumerate(states)
    }


def draw_chain(
    chain: Any, *, positions: Mapping[Hashable, Point] | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the transition diagram of a `MarkovChain`, or of a mapping `{(from, to): rate}`.

    A rate may be a text such as `r"$\\lambda$"`. Whole-number states go on a line, pairs of them on
    a grid and others on a circle, unless `positions` places them, about one unit apart.
    """
    rates = getattr(chain, "rates", chain)
    if not isinstance(rates, Mapping) or not rates:
        raise ValueError("chain must be a MarkovChain or a mapping {(from, to): rate}")
    states = list(dict.fromkeys(state for pair in rates for state in pair))
    places = dict(positions or _state_places(states))
    for state in states:
        if state not in places:
            raise ValueError(f"positions has no place for the state {state!r}")
    spans = [math.dist(places[a], places[b]) for a, b in rates]
    ax = _prepare(ax, list(places.values()), (0.5, 0.3 + 0.22 * max(spans)))
    names = {s: ",".join(map(str, s)) if isinstance(s, tuple) else str(s) for s in states}
    nodes = {s: _node(ax, places[s], names[s], "circle,pad=0.5") for s in states}
    in_line = len({y for _, y in places.values()}) == 1
    for (a, b), rate in rates.items():
        if a != b:
            straight = not in_line and (b, a) not in rates and math.dist(places[a], places[b]) < 1.9
            bend = 0 if straight else 0.4
            _arrow(ax, places[a], places[b], _label(rate), bend, (nodes[a], nodes[b]))
    return ax


def draw_network(
    routing: ArrayLike,
    *,
    arrival_rates: ArrayLike | None = None,
    names: Sequence[str] | None = None,
    positions: Sequence[Point] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw stations with their routing chances, outside arrivals and exits.

    Stations go on a line, unless `positions` places them, about two units apart.
    """
    chances = _inputs.numbers("routing", routing)
    if chances.ndim != 2 or chances.shape[0] != chances.shape[1] or not chances.size:
        raise ValueError(f"routing must be a square matrix, but has shape {chances.shape}")
    n = len(chances)
    outside = (
        np.zeros(n) if arrival_rates is None else _inputs.vector("arrival_rates", arrival_rates)
    )
    places = list(positions or [(2.0 * i, 0.0) for i in range(n)])
    names = list(names or [f"station {i}" for i in range(n)])
    for name, values in (("arrival_rates", outside), ("positions", places), ("names", names)):
        if len(values) != n:
            raise ValueError(f"{name} must have one entry for each of the {n} stations")
    spans = [math.dist(places[i], places[j]) for i, j in zip(*np.nonzero(chances), strict=True)]
    ax = _prepare(ax, places, (1.2, max(0.9, 0.2 + 0.2 * max(spans, default=0))))
    nodes = [_node(ax, places[i], names[i], "round,pad=0.55") for i in range(n)]
    for i, (x, y) in enumerate(places):
        for j in np.flatnonzero(chances[i]):
            if i == j:
                _loop(ax, places[i], _label(chances[i, i]), nodes[i])
                continue
            straight = not chances[j, i] and math.dist(places[i], places[j]) < 2.9
            bend = 0 if straight else 0.35
            _arrow(ax, places[i], places[j], _label(chances[i, j]), bend, (nodes[i], nodes[j]))
        leaving = 1 - chances[i].sum()
        if outside[i]:
            _arrow(ax, (x - 0.8, y + 0.62), (x, y), "", 0, (None, nodes[i]))
            ax.text(
                x - 0.8, y + 0.64, f"rate {outside[i]:.3g}", ha="center", va="bottom", fontsize=9
            )
        if leaving > 1e-9:
            _arrow(ax, (x, y), (x + 0.5, y - 0.66), "", 0, (nodes[i], None))
            ax.text(x + 0.5, y - 0.68, f"out {leaving:.3g}", ha="center", va="top", fontsize=9)
    return ax
