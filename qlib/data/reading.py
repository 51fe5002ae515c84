"""Read an event log: a row for each job, and an account of every row."""

import warnings
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints
from qlib.data import headings
from qlib.data.cells import BLANK, CLOCK, DAY, NUMBER, UNREADABLE
from qlib.data.conventions import read_columns
from qlib.data.files import Sheet, open_sheet
from qlib.data.log import EventLog
from qlib.data.report import DataWarning, Report, some_rows
from qlib.data.timeline import Timeline

_LAYOUTS = (
    ("start", "departure"),
    ("start", "service"),
    ("wait", "service"),
    ("wait", "departure"),
    ("service", "departure"),
    ("service",),
)


def read_log(
    file: Any,
    *,
    arrival: str | None = None,
    start: str | None = None,
    departure: str | None = None,
    service: str | None = None,
    wait: str | None = None,
    abandon: str | None = None,
    date: str | None = None,
    missing: Any = None,
    unit: str = "minutes",
    file_unit: str | None = None,
    servers: Any = None,
    dayfirst: bool | None = None,
    yearfirst: bool | None = None,
    decimal: str | None = None,
    tolerance: float | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> EventLog:
    """Read a CSV, TSV or xlsx file, or a DataFrame, that has a row for each job.

    `arrival` to `date` name the columns; usual headings are found without that. `missing` is what
    the file writes for "never happened", or a list of such. Results are in `unit`, and so are the
    file's plain numbers unless their heading or `file_unit` says otherwise. `servers` is the
    number on duty or a roster, if known. A start at most `tolerance` seconds before its arrival
    is repaired: by default 120 for clock times, and 10 for plain numbers.

    Where the file can be read in two ways, the error names the argument that settles it.
    `log.report` accounts for every row, and a `DataWarning` says if any was rejected.
    """
    size = headings.seconds_in("unit", unit)
    file_size = None if file_unit is None else headings.seconds_in("file_unit", file_unit)
    if tolerance is not None:
        tolerance = _inputs.non_negative("tolerance", tolerance)
    markers = missing if isinstance(missing, list | tuple | set) else [missing]
    wanted = {"arrival": arrival, "start": start, "departure": departure, "service": service}
    wanted |= {"wait": wait, "abandon": abandon, "date": date}
    with open_sheet(file, wanted, sheet, encoding) as table:
        rows, columns = read_columns(
            table,
            _layout(table, wanted),
            decimal=decimal,
            dayfirst=dayfirst,
            yearfirst=yearfirst,
            missing=[str(marker) for marker in markers if marker is not None],
        )
    line = Timeline(columns, size, file_size, missing is not None, table.notes)
    if "abandon" in columns and abandon is None and not line.holds_times("abandon"):
        table.notes.append(f"{columns.pop('abandon').heading!a} holds no times and is not used.")
    used = ", ".join(f"{role} {column.heading!a}" for role, column in columns.items())
    table.notes.insert(0, f"Columns: {used}.")

    ledger = _Ledger(rows, table.faults)
    if tolerance is None:
        tolerance = 10 if line.numeric else 120
    arrivals, waits, services = _jobs(line, ledger, tolerance)
    served = ledger.kept & ~np.isnan(services)
    if not served.any():
        why = "; ".join(f"{k} (row {some_rows(v, 3)})" for k, v in ledger.rejections.items())
        empty = [c.heading for c in columns.values() if (c.kind == BLANK).all()]
        why = "".join(f"{heading!a} is empty. " for heading in empty) + why
        raise ValueError(f"no row holds a job that was served. {table.notes[0]} {why}".strip())

    origin = None
    if line.daily:  # the first day may have had rejected rows only
        skipped = arrivals[ledger.kept].min() // DAY
        arrivals = arrivals - skipped * DAY
        if line.first_day is not None:
            origin = datetime(1970, 1, 1) + timedelta(days=line.first_day + skipped)
        zero = f"on {origin:%d %B %Y}" if origin else "on the first day"
        table.notes.append(f"Times are in {headings.unit_name(size)} from 0:00 {zero}.")
    report = Report(
        int(served.sum()),
        rows[ledger.kept & ~served],
        ledger.repairs,
        ledger.rejections,
        table.empty_rows,
        tuple(table.notes),
    )
    if report.rejected:
        why, where = next(iter(report.rejections.items()))
        warnings.warn(
            f"{report.rejected:,} of {report.rows:,} rows were rejected, such as row {where[0]}: "
            f"{why}. log.report lists them",
            DataWarning,
            stacklevel=2,
        )
    order = np.flatnonzero(ledger.kept)
    order = order[np.lexsort((services[order], waits[order], arrivals[order]))]
    times = (arrivals[order] / size, waits[order] / size, services[order] / size)
    return EventLog(
        *times, rows[order], headings.unit_name(size), origin, servers, report, line.daily
    )


def _layout(sheet: Sheet, wanted: Mapping[str, str | None]) -> dict[str, int]:
    """The columns to read: the fewest that fix each job's times, by preference those named."""
    found = headings.choose(sheet.header, wanted)
    if "arrival" not in found:
        raise ValueError(
            f"no arrival times were found among the {headings.listed(sheet.header)}: the file "
            "needs a row of headings, and arrival= names the right one"
        )
    layouts = [layout for layout in _LAYOUTS if set(layout) <= set(found)]
    if not layouts:
        raise ValueError(
            f"no service times follow from the {headings.listed(sheet.header)}: "
            "name the columns with start= and departure=, or with service="
        )
    layout = max(layouts, key=lambda roles: sum(wanted[role] is not None for role in roles))
    for role in ("start", "departure", "service", "wait"):
        if role in found and role not in layout:
            sheet.notes.append(f"{sheet.header[found.pop(role)]!a} is not needed and not read.")
            found.pop(f"{role} date", None)
    if len(set(found.values())) < len(found):
        sheet.notes.append("One column plays two roles.")
    return found


class _Ledger:
    """Which rows are still in, and why the others are not. A row's first fault is its reason."""

    def __init__(self, rows: Ints, faults: Mapping[int, str]):
        self.rows = rows
        self.kept = np.ones(len(rows), dtype=bool)
        self.rejections: dict[str, Ints] = {}
        self.repairs: dict[str, Ints] = {}
        for why in dict.fromkeys(faults.values()):
            self.reject(np.isin(rows, [row for row in faults if faults[row] == why]), why)

    def reject(self, where: Any, why: str) -> None:
        where = where & self.kept
        if where.any():
            self.rejections[why] = self.rows[where]
            self.kept &= ~where


def _jobs(line: Timeline, ledger: _Ledger, tolerance: float) -> tuple[Floats, Floats, Floats]:
    """Each row's arrival, wait and service time in seconds, with NaN for unknown or never."""
    columns = line.columns
    arrival = line.arrivals()
    never = np.full(len(arrival), np.nan)

    def readable(role: str, times: Floats, where: Any = True) -> Floats:
        column = columns[role]
        bad = np.isnan(times) & (column.kind != BLANK) & where & ledger.kept
        row, text = column.examples.get("unreadable", (0, ""))
        example = f", such as {text!a}" if row in ledger.rows[bad] else ""
        ledger.reject(bad, f"{column.heading!a} cannot be read{example}")
        return times

    def moments(role: str, earlier: Floats, where: Any = True) -> Floats:
        return readable(role, line.moments(role, earlier), where) if role in columns else never

    def durations(role: str) -> Floats:
        if role not in columns:
            return never
        lengths = readable(role, line.durations(role))
        ledger.reject(lengths < 0, f"the {role} time is negative")
        return lengths

    kind = columns["arrival"].kind
    ledger.reject(kind == BLANK, "it has no arrival time")
    if "date" in columns and line.daily:
        undated = np.isnan(arrival) & (kind == (NUMBER if line.numeric else CLOCK))
        ledger.reject(undated & (kind != UNREADABLE), "its date is empty or cannot be read")
    readable("arrival", arrival)
    ledger.reject((arrival < 0) & line.numeric, "the arrival time is negative")

    wait = moments("start", arrival) - arrival if "start" in columns else durations("wait")
    service = durations("service")
    stay = moments("departure", np.where(np.isnan(wait), arrival, arrival + wait)) - arrival
    noise = 8 * np.spacing(np.abs(arrival) + line.shift + np.abs(np.nan_to_num(stay)))
    if "service" not in columns:
        service = stay - wait
        if "start" in columns:
            ledger.reject(~np.isnan(wait) & np.isnan(stay), "it has a start but no departure")
        ledger.reject(service < -noise, "the departure is before the start")
    elif "departure" in columns:
        ledger.reject((service > 0) & np.isnan(stay), "it has a service time but no departure")
        service = np.where(np.isnan(stay), np.nan, service)
        wait = stay - service
    elif "start" in columns or "wait" in columns:
        ledger.reject((service > 0) & np.isnan(wait), "it has a service time but no start")
        if "start" in columns:
            ledger.reject(~np.isnan(wait) & np.isnan(service), "it has a start but no service time")
        service = np.where(np.isnan(wait), np.nan, service)

    unserved = np.isnan(service)
    if (unserved & ledger.kept & ~np.isnan(stay)).any():
        line.notes.append("A departure without a service is read as the moment of giving up.")
    gave_up = moments("abandon", arrival, unserved) - arrival
    for known in (stay, gave_up):
        wait = np.where(unserved & ~np.isnan(known), known, wait)

    events = ((~unserved, "starts"), (unserved, "gives up"))
    for jobs, event in events:
        why = f"it {event} more than {tolerance:g} s before it arrives (see tolerance=)"
        ledger.reject(jobs & (wait < -tolerance - noise), why)
    for jobs, event in events:
        early = jobs & ledger.kept & (wait < -noise)
        if early.any():
            why = f"it {event} up to {-wait[early].min():.3g} s before it arrives: wait set to 0"
            ledger.repairs[why] = ledger.rows[early]
    return arrival, np.where(wait < noise, 0.0, wait), np.maximum(service, 0)
