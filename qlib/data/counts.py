"""Read counts of arrivals per interval into a rate profile."""

import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints
from qlib.data import headings
from qlib.data.cells import CLOCK, DAY, NUMBER, STAMP
from qlib.data.conventions import READ_AS_DECIMAL, Column, over_midnight, read_columns
from qlib.data.files import SUMMARY, open_sheet
from qlib.data.log import MAX_INTERVALS
from qlib.data.report import DataWarning, some_rows
from qlib.profiles import RateProfile

_TIME = r"\d{1,4}(?:[:h]\d\d(?::\d\d)?)?(?: ?[ap]m)?"
_RANGE = re.compile(rf"\s*({_TIME}) ?(?:-|\u2013|to) ?{_TIME}\s*", re.I)


def read_profile(
    file: Any,
    *,
    count: str | None = None,
    time: str | None = None,
    date: str | None = None,
    step: float | None = None,
    unit: str = "minutes",
    file_unit: str | None = None,
    interpolate: bool = False,
    dayfirst: bool | None = None,
    yearfirst: bool | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> RateProfile:
    """Read a table with a row for each interval: when it begins, and how many jobs arrived.

    The result has rates per `unit`, and its time 0 is the start of the earliest interval. `step`
    is an interval's length in `unit`, needed only if the times do not show it. Intervals without
    a row get rate 0 and a `DataWarning`; a row that cannot be read is an error. The other
    arguments are those of `read_log`.
    """
    size = headings.seconds_in("unit", unit)
    file_size = None if file_unit is None else headings.seconds_in("file_unit", file_unit)
    length = None if step is None else _inputs.positive("step", step) * size
    wanted = {"count": count, "time": time, "date": date}
    with open_sheet(file, wanted, sheet, encoding) as table:
        chosen = headings.choose(table.header, wanted)
        if "count" not in chosen:
            raise ValueError(
                f"no counts were found among the {headings.listed(table.header)}: the file needs "
                "a row of headings, and count= names the right one"
            )
        rows, columns = read_columns(
            table, chosen, decimal=decimal, dayfirst=dayfirst, yearfirst=yearfirst, clean=_starts
        )
    for note in table.notes:
        if note.endswith(READ_AS_DECIMAL):  # a profile has no report to show it in
            warnings.warn(note, DataWarning, stacklevel=2)
    for row, fault in table.faults.items():
        if fault != SUMMARY:
            raise ValueError(f"row {row} cannot be read: {fault}")
        warnings.warn(f"row {row} is left out: {fault}", DataWarning, stacklevel=2)
    keep = ~np.isin(rows, list(table.faults))
    if not keep.any():
        raise ValueError("there are no rows under the header")
    counts = np.where(columns["count"].kind == NUMBER, columns["count"].value, np.nan)[keep]
    _require(counts >= 0, rows[keep], f"{columns['count'].heading!a} must be a count of 0 or more")
    if len(columns) == 1:
        if length is None:
            raise ValueError("no column says when the intervals begin: pass time= or step=")
        if (jumps := np.flatnonzero(np.diff(rows) > 1)).size:
            raise ValueError(f"row {rows[jumps[0]] + 1} is empty: give it a count, or remove it")
        return RateProfile(counts / (length / size), length / size, interpolate)
    begins = _begins(columns, keep, size, file_size)
    _require(~np.isnan(begins), rows[keep], "the interval's time or date cannot be read")
    slots, length = _slots(begins - begins.min(), rows[keep], length)
    if absent := int(slots.max()) + 1 - len(slots):
        message = f"intervals without a row, which get no arrivals: {absent:,}"
        warnings.warn(message, DataWarning, stacklevel=2)
    return RateProfile(np.bincount(slots, counts) / (length / size), length / size, interpolate)


def _starts(role: str, texts: Sequence[str]) -> Sequence[str]:
    """Of '08:00-08:30', keep 08:00."""
    if role != "time":
        return texts
    return [match[1] if (match := _RANGE.fullmatch(text)) else text for text in texts]


def _require(good: Any, rows: Ints, complaint: str) -> None:
    if not good.all():
        raise ValueError(f"row {some_rows(rows[~good])}: {complaint}")


def _begins(columns: dict[str, Column], keep: Any, unit: float, file_unit: float | None) -> Floats:
    """When each interval begins, in seconds."""
    if "time" not in columns:
        dates = columns["date"]
        return (dates.days()[0] * DAY + np.where(dates.kind == STAMP, dates.value, 0))[keep]
    column = columns["time"]
    if column.holds_numbers:
        size = headings.stated_unit(column.heading) or file_unit
        numbers = np.where(column.kind == NUMBER, column.value, np.nan)
        known = np.sort(numbers[keep & ~np.isnan(numbers)])
        if size is None and known.size and (known[0] > 30_000 or np.all(np.diff(known) <= 1)):
            raise ValueError(
                f"the numbers in {column.heading!a} may count intervals, hours or days: "
                "pass file_unit= to say what one stands for"
            )
        clock = np.round(numbers * (size or unit), 3 if size == DAY else 9)
    else:
        clock = np.where(column.kind >= CLOCK, column.value, np.nan)
    day = column.day
    if "date" in columns:
        day = np.where(column.kind == STAMP, day, columns["date"].days()[0])
    if not np.isnan(day).all():
        return ((day - np.nanmin(day)) * DAY + clock)[keep]
    return clock[keep] if column.holds_numbers else over_midnight(clock[keep], [])


def _slots(begins: Floats, rows: Ints, length: float | None) -> tuple[Ints, float]:
    """The number of each row's interval, and the length of an interval."""
    order = np.argsort(begins, kind="stable")
    gaps = np.diff(begins[order])
    _require(gaps > 0, rows[order][1:], "its interval has an earlier row too (is a date missing?)")
    if length is None:
        if not gaps.size:
            raise ValueError("one row does not show how long an interval is: pass step=")
        lengths, times = np.unique(np.round(gaps, 6), return_counts=True)
        length = float(lengths[times.argmax()]) or float(gaps.max())
        if length > 60 and abs(length - round(length)) < 0.1:  # days written with few decimals
            length = float(round(length))
    if float(begins.max()) > MAX_INTERVALS * length:
        raise ValueError(f"the times span more than {MAX_INTERVALS:,} intervals, the limit")
    slots = np.round(begins / length)
    complaint = f"intervals must be equally long, and most are {length / 60:g} minutes"
    _require(np.abs(begins / length - slots) < 0.01, rows, complaint)
    return slots.astype(np.int64), length
