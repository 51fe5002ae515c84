"""What became of every row of a log."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from qlib._inputs import Ints
from qlib.tables import Table


class DataWarning(UserWarning):
    """Some rows of a file were left out, some intervals filled in, or a number was in doubt."""


def some_rows(rows: Ints, most: int = 6) -> str:
    more = f" and {len(rows) - most:,} more" if len(rows) > most else ""
    return ", ".join(map(str, rows[:most])) + more


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """The account of a file: `rows` is `served` + `unserved` + `rejected`.

    A repaired row also counts as served or unserved. Row numbers are those that a spreadsheet
    shows; a DataFrame's first row is row 1.
    """

    served: int
    unserved_rows: Ints
    repairs: Mapping[str, Ints]
    """Each kind of repair, with the numbers of its rows."""
    rejections: Mapping[str, Ints]
    """Each reason for leaving rows out, with their numbers."""
    empty: int
    """Rows with nothing in them. They are not counted in `rows`."""
    notes: tuple[str, ...]
    """Which columns were used, and each decision about how to read them."""

    @property
    def unserved(self) -> int:
        return len(self.unserved_rows)

    @property
    def repaired(self) -> int:
        return sum(map(len, self.repairs.values()))

    @property
    def rejected(self) -> int:
        return sum(map(len, self.rejections.values()))

    @property
    def rows(self) -> int:
        return self.served + self.unserved + self.rejected

    def table(self) -> Table:
        lines: list[list[object]] = [
            ["served", self.served, "", ""],
            ["unserved", self.unserved, "never served" * bool(self.unserved), ""],
        ]
        lines[1][3] = some_rows(self.unserved_rows)
        for name, groups in (("rejected", self.rejections), ("of all, repaired", self.repairs)):
            found = [[name, len(rows), why, some_rows(rows)] for why, rows in groups.items()]
            lines += found or [[name, 0, "", ""]]
        title = f"{self.rows:,} rows" + (f", and {self.empty:,} empty" if self.empty else "")
        return Table(["outcome", "rows", "why", "row numbers"], lines, title)

    def __repr__(self) -> str:
        return "\n".join([repr(self.table()), *(f"- {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return f"{self.table()._repr_html_()}<ul>{notes}</ul>"
