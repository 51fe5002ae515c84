"""A figure that is redrawn quickly: the axes are painted once, and only the data each time."""

import io
import textwrap
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from qlib.views.style import STYLE

DPI = 100
WIDTH = 9.0
# Margins and the gap between panels, in inches. Fixed, because automatic layout doubles the time.
LEFT, RIGHT, TOP, BOTTOM, GAP = 0.8, 0.2, 0.35, 0.55, 0.85
_STYLE: dict[Any, Any] = STYLE | {
    "figure.constrained_layout.use": False,
    "figure.autolayout": False,
    "axes.titley": 1,
}


def _data(ax: Axes) -> list[Artist]:
    legend = ax.get_legend()
    drawn = [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts, *ax.artists]
    return sorted(drawn + ([legend] if legend else []), key=Artist.get_zorder)


def _frame(ax: Axes) -> list[Any]:
    """All that the empty axes look like. While this is unchanged, so is their picture."""
    frame: list[Any] = [ax.axison, ax.get_aspect(), ax.get_xlim(), ax.get_ylim()]
    for axis in (ax.xaxis, ax.yaxis):
        ticks = list(axis.get_majorticklocs())
        labels = axis.get_major_formatter().format_ticks(ticks)
        frame += [axis.get_scale(), axis.get_label_text(), ticks, labels]
    return frame


def _png(pixels: Any) -> bytes:
    buffer = io.BytesIO()
    Image.fromarray(pixels).convert("RGB").save(buffer, "png", compress_level=1)
    return buffer.getvalue()


class Canvas:
    """`rows` by `columns` of panels that persist from one picture to the next."""

    def __init__(self, rows: int, columns: int, height: float):
        with matplotlib.rc_context(_STYLE):
            self.figure = Figure(figsize=(WIDTH, height), dpi=DPI)
            self._agg: Any = FigureCanvasAgg(self.figure)
            grid = self.figure.subplots(rows, columns, squeeze=False)
        self.axes: list[Axes] = list(grid.flat)
        self.figure.subplots_adjust(
            left=LEFT / WIDTH,
            right=1 - RIGHT / WIDTH,
            bottom=BOTTOM / height,
            top=1 - TOP / height,
            wspace=GAP * columns / (WIDTH - LEFT - RIGHT - GAP * (columns - 1)),
            hspace=GAP * rows / (height - TOP - BOTTOM - GAP * (rows - 1)),
        )
        self._frames: list[Any] = []
        self._background: Any = None

    def _clear(self) -> None:
        for ax in self.axes:
            for artist in _data(ax):
                artist.remove()
            ax.containers.clear()
            ax.title.set_text("")
            ax.set_prop_cycle(None)
            ax.relim()
            ax.set_autoscale_on(True)

    def _paint_background(self) -> None:
        hidden = [a for ax in self.axes for a in [*_data(ax), ax.title] if a.get_visible()]
        for artist in hidden:
            artist.set_visible(False)
        self._agg.draw()
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
        for artist in hidden:
            artist.set_visible(True)

    def paint(self, draw: Callable[..., Any]) -> Any:
        """Replace the data by what `draw(*axes)` plots, and return what it returns."""
        with matplotlib.rc_context(_STYLE):
            self._clear()
            result = draw(*self.axes)
            if len(self.figure.axes) != len(self.axes):
                raise ValueError("draw must not add axes (twinx, colorbar); use more panels")
            frames = [_frame(ax) for ax in self.axes]
            if frames != self._frames:
                self._paint_background()
                self._frames = frames
            self._agg.restore_region(self._background)
            for ax in self.axes:
                for artist in [*_data(ax), ax.title]:
                    ax.draw_artist(artist)
        return result

    def paint_message(self, message: str) -> None:
        """Write a message across the empty axes."""
        with matplotlib.rc_context(_STYLE):
            self._clear()
            if self._background is None:
                self._paint_background()
            self._agg.restore_region(self._background)
            text = self.figure.text(
                0.5, 0.55, textwrap.fill(message, 75), ha="center", va="center", parse_math=False
            )
            text.set(fontsize=12, bbox={"facecolor": "white", "edgecolor": "grey", "pad": 12})
            self.figure.draw_artist(text)
            text.remove()

    def png(self, footnote: str = "") -> bytes:
        """The picture, with a footnote added below it if one is given."""
        pixels = np.asarray(self._agg.buffer_rgba())
        if footnote:
            lines = [part for line in footnote.splitlines() for part in textwrap.wrap(line, 120)]
            with matplotlib.rc_context(_STYLE):
                strip = Figure(figsize=(WIDTH, (len(lines) * 18 + 12) / DPI), dpi=DPI)
                strip.text(0.02, 0.5, "\n".join(lines), va="center", fontsize=9.5, parse_math=False)
                agg: Any = FigureCanvasAgg(strip)
                agg.draw()
            pixels = np.vstack([pixels, np.asarray(agg.buffer_rgba())])
        return _png(pixels)
