"""Small tables that read well in a notebook and in a terminal."""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral, Real
from typing import Any


def format_value(value: Any, digits: int = 4) -> str:
    """A value as a table shows it: `digits` significant digits, and no lost whole digits."""
    if value is None:
        return "-"
    if isinstance(value, Real) and not isinstance(value, Integral):
        number = float(value) + 0.0  # adding zero turns -0.0 into 0.0
        return f"{number:.0f}" if 10**digits - 1 <= abs(number) < 1e15 else f"{number:.{digits}g}"
    return str(value)


class Table:
    """Rows under a header, with numbers rounded to `digits` significant digits."""

    def __init__(
        self, header: Sequence[Any], rows: Iterable[Iterable[Any]], title: str = "", digits: int = 4
    ):
        self.title = title
        self.header = [str(name) for name in header]
        self.rows = [[format_value(value, digits) for value in row] for row in rows]
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.header):
                raise ValueError(
                    f"row {number} has {len(row)} entries, but the header has {len(self.header)}"
                )

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        text = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        return "\n".join([self.title, *text] if self.title else text)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        title = f"<p><b>{escape(self.title)}</b></p>" if self.title else ""
        body = "".join(line("td", row) for row in self.rows)
        return (
            f"{title}<table><thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table>"
        )


class ShownAsTable:
    """A result that shows as its `table()`. A dataclass that inherits this needs `repr=False`."""

    def table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
