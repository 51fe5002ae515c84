"""The one widget of the course: controls over a figure that follows them."""

import base64
import inspect
import warnings
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
import numpy as np

from qlib import _inputs
from qlib.errors import EstimateWarning, UnstableError
from qlib.views.canvas import DPI, WIDTH, Canvas
from qlib.views.controls import Choice, Slider


class Explorer(widgets.VBox):  # type: ignore[misc]
    """Controls over a figure. `draw(*axes, **values)` plots it and returns a caption.

    Each keyword argument is a `Slider` or a `Choice`, and reaches `draw` under the same name. If
    `draw` has a parameter `rng`, it gets the same random numbers for every picture, so that what
    changes is the effect of the control. `panels` is a number of panels side by side, or
    `(rows, columns)`; `height` is in inches.
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        /,
        *,
        panels: int | tuple[int, int] = 1,
        height: float | None = None,
        seed: int = 1,
        **controls: Slider | Choice,
    ):
        for name, control in controls.items():
            if not isinstance(control, Slider | Choice):
                raise ValueError(f"{name} must be a Slider or a Choice, not {control!r}")
        shape = panels if isinstance(panels, tuple) else (1, panels)
        rows, columns = (_inputs.whole("panels", n, least=1, most=4) for n in shape)
        height = _inputs.positive("height", 1.2 + 2.2 * rows if height is None else height)
        self.draw, self.controls, self.caption = draw, controls, ""
        self.inputs = {name: control.widget() for name, control in controls.items()}
        self.canvas = Canvas(rows, columns, height)
        self._seed = _inputs.whole("seed", seed)
        # A fixed shape keeps the page from jumping while a new picture loads.
        shape_on_page = {"width": f"{WIDTH * DPI:.0f}px", "max_width": "100%"}
        self.picture = widgets.Image(format="png", layout=widgets.Layout(**shape_on_page))
        self._caption = widgets.HTML(layout=widgets.Layout(min_height="3em", **shape_on_page))
        wrapped = widgets.Layout(flex_flow="row wrap", **shape_on_page)
        bar = widgets.Box(list(self.inputs.values()), layout=wrapped)
        super().__init__([bar, self.picture, self._caption])
        self.add_class("qlib-explorer")
        self._redraw()
        for widget in self.inputs.values():
            widget.observe(self._on_change, "value")

    def _values(self) -> dict[str, Any]:
        values = {name: self.controls[name].read(w.value) for name, w in self.inputs.items()}
        if "rng" in inspect.signature(self.draw).parameters:
            values["rng"] = np.random.default_rng(self._seed)
        return values

    def _redraw(self) -> None:
        values = self._values()
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", EstimateWarning)
                caption = self.canvas.paint(lambda *axes: self.draw(*axes, **values))
            notes = dict.fromkeys(f"Note: {warning.message}" for warning in caught)
            self._show("\n".join([caption or "", *notes]).strip())
        except UnstableError as error:
            self.canvas.paint_message(f"No steady state at these settings.\n{error}")
            self._show("No steady state at these settings. Move a control back.")

    def _on_change(self, change: Any) -> None:
        try:
            self._redraw()
        except Exception as error:
            # Jupyter hides errors in callbacks, and the old picture would pass for the new one.
            self.canvas.paint_message(f"{type(error).__name__}: {error}")
            self._show("These settings could not be drawn.")
            raise

    def _show(self, caption: str) -> None:
        self.caption = caption
        self.picture.value = self.canvas.png()
        text = escape(caption).replace("\n", "<br>")
        self._caption.value = f'<div style="line-height: 1.5">{text}</div>'

    def _settings(self) -> str:
        shown = {
            control.label: f"{w.value:g}" if isinstance(control, Slider) else w.value
            for control, w in zip(self.controls.values(), self.inputs.values(), strict=True)
        }
        return "; ".join(f"{label} = {value}" for label, value in shown.items())

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, and beside it a picture and a text for readers who run nothing."""
        bundle = dict(super()._repr_mimebundle_(**options) or {})
        note = f"{self.caption}\nRun the notebook to move the controls: {self._settings()}."
        bundle["image/png"] = base64.b64encode(self.canvas.png(note.strip())).decode("ascii")
        bundle["text/plain"] = f"Explorer: {self._settings()}\n{self.caption}".rstrip()
        return bundle
