"""The controls of an Explorer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import ipywidgets as widgets

from qlib import _inputs


def _look() -> dict[str, Any]:
    return {"style": {"description_width": "215px"}, "layout": widgets.Layout(width="440px")}


@dataclass(frozen=True)
class Slider:
    """A slider from `low` to `high` that starts at `value`. It gives ints if all four are ints."""

    label: str
    low: float
    high: float
    value: float
    step: float = 1

    def __post_init__(self) -> None:
        low, high = _inputs.real("low", self.low), _inputs.real("high", self.high)
        _inputs.positive("step", self.step)
        if not low <= _inputs.real("value", self.value) <= high:
            raise ValueError(f"value must lie between {low:g} and {high:g}, but is {self.value:g}")

    def _numbers(self) -> tuple[float, ...]:
        return self.low, self.high, self.value, self.step

    def _decimals(self) -> int:
        exponents = [Decimal(f"{x:.10g}").as_tuple().exponent for x in self._numbers()]
        return max(0, -min(map(int, exponents)))

    def widget(self) -> Any:
        ends = {"min": self.low, "max": self.high, "value": self.value, "step": self.step}
        if all(isinstance(x, int) for x in self._numbers()):
            return widgets.IntSlider(description=self.label, **ends, **_look())
        shown = f".{self._decimals()}f"
        return widgets.FloatSlider(description=self.label, readout_format=shown, **ends, **_look())

    def read(self, position: Any) -> Any:
        """The value for `draw`. A browser may report 0.9999999999999999 for 1.00."""
        return round(position, self._decimals())

    def ends(self) -> list[Any]:
        return [self.low, self.high]


@dataclass(frozen=True)
class Choice:
    """A menu of texts. With a mapping, `draw` gets the value that belongs to the chosen text."""

    label: str
    options: Sequence[str] | Mapping[str, Any]
    value: str | None = None

    def __post_init__(self) -> None:
        if not self.options or not all(isinstance(option, str) for option in self.options):
            raise ValueError("options must be a list of texts, or a mapping from texts to values")
        if self.value is not None and self.value not in self.options:
            raise ValueError(f"value must be one of {self.ends()}, not {self.value!r}")

    def widget(self) -> Any:
        value = self.ends()[0] if self.value is None else self.value
        return widgets.Dropdown(description=self.label, options=self.ends(), value=value, **_look())

    def read(self, position: Any) -> Any:
        return self.options[position] if isinstance(self.options, Mapping) else position

    def ends(self) -> list[Any]:
        return list(self.options)
