"""Settle what no single cell can: the decimal mark, the order of a date, and the day of a time."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qlib._inputs import Floats, Ints
from qlib.data.cells import BLANK, CLOCK, DAY, NUMBER, STAMP, UNREADABLE, Cells, parse
from qlib.data.files import Sheet

SERIAL_1970 = 25569
"""The number that a spreadsheet gives to 1 January 1970."""

READ_AS_DECIMAL = "is read as decimal; decimal= says otherwise."
"""The end of the note about a number such as 1.320, whose mark could also set off thousands."""

_ORDERS = ("day, month, year", "month, day, year", "year, month, day")


@dataclass
class Column:
    """A column under one reading: a number or a time of day in `value`, and a date in `day`."""

    heading: str
    kind: Any
    value: Floats
    day: Floats
    examples: dict[str, tuple[int, str]]

    @property
    def holds_numbers(self) -> bool:
        """Whether most of what it holds is plain numbers, and not clock times or dates."""
        return bool((self.kind == NUMBER).sum() > (self.kind >= CLOCK).sum())

    def days(self) -> tuple[Floats, bool]:
        """A column of dates as days since 1970, and True; or as day 1, 2, 3, ..., and False."""
        if not self.holds_numbers:
            return self.day, True
        numbers = np.floor(np.where(self.kind == NUMBER, self.value, np.nan))
        if np.nanmedian(numbers) > 20_000:
            return np.where(
                (numbers > 0) & (numbers < 100_000), numbers - SERIAL_1970, np.nan
            ), True
        return np.where((numbers >= 0) & (numbers < 100_000), numbers, np.nan), False


def read_columns(
    sheet: Sheet,
    chosen: Mapping[str, int],
    *,
    decimal: str | None,
    dayfirst: bool | None,
    yearfirst: bool | None,
    missing: Sequence[str] = (),
    clean: Callable[[str, Sequence[str]], Sequence[str]] = lambda role, texts: texts,
) -> tuple[Ints, dict[str, Column]]:
    """The row numbers, and the column of each role. What is decided goes in the sheet's notes."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    for name, flag in (("dayfirst", dayfirst), ("yearfirst", yearfirst)):
        if flag not in (None, True, False):
            raise ValueError(f"{name} must be True or False, not {flag!r}")
    if dayfirst and yearfirst:
        raise ValueError("dayfirst and yearfirst cannot both be True")
    numbers: list[Ints] = []
    pieces: dict[str, list[Cells]] = {role: [] for role in chosen}
    for rows, columns in sheet.chunks(list(chosen.values())):
        numbers.append(rows)
        for role, texts in zip(chosen, columns, strict=True):
            cells = parse(clean(role, texts), rows, dates=role.endswith("date"))
            _blank_out(cells, texts, missing)
            pieces[role].append(cells)
    if not sum(map(len, numbers)):
        raise ValueError("there are no rows under the header")
    joined = {role: Cells.join(pieces.pop(role)) for role in chosen}
    mark = _decimal_mark(list(joined.values()), decimal, sheet)
    order = _date_order(list(joined.values()), dayfirst, yearfirst, sheet.notes)
    offset = _earliest_offset(list(joined.values()), order, sheet.notes)
    result = {}
    for role, position in chosen.items():
        cells = joined.pop(role)
        value = np.where(cells.kind == NUMBER, cells.value[:, mark], cells.value[:, 0])
        value -= np.nan_to_num(cells.offset - offset)
        day = cells.day[:, order].astype(np.float64)
        lost = np.isnan(value) | (cells.kind == STAMP) & np.isnan(day)
        cells.kind[lost & (cells.kind != BLANK)] = UNREADABLE
        result[role] = Column(sheet.header[position], cells.kind, value, day, cells.examples)
    return np.concatenate(numbers), result


def _blank_out(cells: Cells, texts: Sequence[str], missing: Sequence[str]) -> None:
    """Empty the cells that spell one of `missing`, or mean the same: 0:00:00 is also 00:00."""
    for marker in missing:
        like = parse([marker], [0])
        if like.kind[0] == UNREADABLE:
            same = np.array(
                [text.strip().lower() == marker.strip().lower() for text in texts], bool
            )
        else:
            same = (cells.kind == like.kind[0]) & (cells.value == like.value).any(axis=1)
            if like.kind[0] == STAMP:
                same &= (cells.day == like.day).any(axis=1)
        cells.kind[same], cells.value[same], cells.day[same] = BLANK, np.nan, np.nan


def _example(columns: Sequence[Cells], doubt: str) -> tuple[int, str] | None:
    return min((c.examples[doubt] for c in columns if doubt in c.examples), default=None)


def _decimal_mark(columns: Sequence[Cells], decimal: str | None, sheet: Sheet) -> int:
    """0 for a decimal point, 1 for a decimal comma."""
    if decimal is not None:
        return ".,".index(decimal)
    point, comma = sum(np.isnan(c.value[c.kind == NUMBER]).sum(axis=0) for c in columns)[::-1]  # type: ignore[index]
    example = _example(columns, "mark")
    if point and comma:
        if example is None:  # as in 1.5 and 2,5: each cell has one reading only
            for cells in columns:
                cells.value[:, 0] = np.fmax(cells.value[:, 0], cells.value[:, 1])
            sheet.notes.append("Both points and commas are read as decimal marks.")
            return 0
    elif point or comma or example is None:
        return int(comma > 0)
    elif (usual := "," if sheet.separator == ";" else ".") in example[1]:
        sheet.notes.append(f"The mark in {example[1]!a} (row {example[0]}) {READ_AS_DECIMAL}")
        return ".,".index(usual)
    raise ValueError(
        f"the mark in {example[1]!a} (row {example[0]}) may be decimal or may set off thousands: "
        "pass decimal='.' or decimal=','"
    )


def _date_order(
    columns: Sequence[Cells], dayfirst: bool | None, yearfirst: bool | None, notes: list[str]
) -> int:
    """The position in `_ORDERS` of the one order that fits the dates, or that the user gave."""
    days = np.concatenate([cells.day[cells.kind == STAMP] for cells in columns])
    days = days[~((days[:, 0] == days[:, 1]) & (days[:, 1] == days[:, 2]))]
    if not len(days):
        return 0
    if yearfirst:
        return 2
    fits = [k for k in range(3) if not np.isnan(days[:, k]).any()]
    if dayfirst is not None and (fits != [2] or yearfirst is not None):
        return 0 if dayfirst else 1
    if 2 in fits and len(fits) > 1:
        # 13/03/25 is hardly ever 25 March 2013, unless that brings the dates closer together.
        closest = np.ptp(days[:, 2]) < min(np.ptp(days[:, k]) for k in fits[:-1])
        if yearfirst is False or not (closest or _example(columns, "packed")):
            fits.remove(2)
    if fits and all((days[:, k] == days[:, fits[0]]).all() for k in fits):
        notes.append(f"Dates are read as {_ORDERS[fits[0]]}.")
        return fits[0]
    if not fits:
        raise ValueError(
            "some dates have the day first and others do not: pass dayfirst=True or "
            "dayfirst=False, and the rows that do not fit will be listed"
        )
    row, text = _example(columns, "order") or (0, "")
    options = [("dayfirst=True", "dayfirst=False", "yearfirst=True")[k] for k in fits]
    raise ValueError(
        f"the date in {text!a} (row {row}) can be read as "
        f"{' or as '.join(_ORDERS[k] for k in fits)}: pass {' or '.join(options)}"
    )


def _earliest_offset(columns: Sequence[Cells], order: int, notes: list[str]) -> float:
    """The distance from UTC of the earliest time stamp that states one."""
    for cells in columns:
        when = cells.day[:, order].astype(np.float64) * DAY + cells.value[:, 0] - cells.offset
        if not np.isnan(when).all():
            offset = float(cells.offset[np.nanargmin(when)])
            notes.append(f"All times are on the clock of the earliest, UTC{offset / 3600:+g}.")
            return offset
    return 0.0


def over_midnight(clock: Floats, notes: list[str]) -> Floats:
    """Clock times without dates as one stretch: 23:50, 23:55, 00:05 is a night, not a whole day."""
    known = np.unique(clock[~np.isnan(clock)])
    if len(known) > 1 and known[-1] < DAY:
        gaps = np.diff(known)
        if gaps.max() > max(DAY / 4, 2 * (known[0] + DAY - known[-1])):
            notes.append("There are no dates: the rows are read as one night, across midnight.")
            return np.where(clock <= known[gaps.argmax()], clock + DAY, clock)
    notes.append("There are no dates: the rows are read as one day.")
    return clock
