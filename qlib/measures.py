"""The performance measures that every route reports, under the same names."""

from dataclasses import dataclass
from typing import Any

from qlib.errors import UnavailableError
from qlib.tables import Table, format_value

SYMBOLS = {
    "mean_wait": "E[W_Q]",
    "mean_sojourn": "E[W]",
    "mean_in_queue": "E[L_Q]",
    "mean_in_system": "E[L]",
    "utilization": "rho",
    "throughput": "delta",
    "p_wait": "P(wait)",
    "p_block": "P(block)",
    "p_abandon": "P(abandon)",
}
"""Each measure's name, with the textbook's symbol in ASCII so that any console can print it."""

_LOSSES = ("p_block", "p_abandon")


@dataclass(frozen=True, repr=False)
class Estimate:
    """An estimated value with the ends of its 95% confidence interval."""

    value: float
    low: float
    high: float

    def covers(self, truth: float) -> bool:
        """Whether the interval contains `truth`."""
        return bool(self.low <= truth <= self.high)

    def __repr__(self) -> str:
        return f"{format_value(self.value)} ({format_value(self.low)} to {format_value(self.high)})"


def _measure(result: Any, name: str) -> Any:
    try:
        return getattr(result, name, None)
    except UnavailableError:
        return None


def _is_zero(value: Any) -> bool:
    return value is None or bool(getattr(value, "value", value) == 0)


def measure_table(columns: dict[str, Any], title: str = "") -> Table:
    """The measures of some results, a column each. Losses are left out where there are none."""
    rows = []
    for name, symbol in SYMBOLS.items():
        values = [_measure(result, name) for result in columns.values()]
        if all(value is None for value in values):
            continue
        if name not in _LOSSES or not all(map(_is_zero, values)):
            rows.append([name, symbol, *values])
    return Table(["measure", "symbol", *columns], rows, title)


def compare(**results: Any) -> Table:
    """Set the measures of single-queue results side by side, under the names that you give them.

    For instance `compare(formula=queue.steady(), simulation=path.estimate())`. An approximation
    is marked as one in its column's heading.
    """
    columns = {}
    for name, result in results.items():
        if all(_measure(result, measure) is None for measure in SYMBOLS):
            raise ValueError(
                f"{name} has no measures: pass the result of steady(), measures() or estimate()"
            )
        # An interval already says that it is an estimate.
        simulated = isinstance(_measure(result, "mean_wait"), Estimate)
        note = "" if simulated or getattr(result, "exact", True) else " (not exact)"
        columns[name.replace("_", " ") + note] = result
    return measure_table(columns)
