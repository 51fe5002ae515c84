"""Read an event log (CSV, TSV or xlsx), and print its report and its measures."""

import argparse
import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from qlib.errors import UnavailableError
from qlib.tables import Table

if TYPE_CHECKING:
    from qlib.data import EventLog

_TEXT_OPTIONS = {
    "arrival": "the heading of the arrival times",
    "start": "the heading of the times at which service began",
    "departure": "the heading of the departure times",
    "service": "the heading of the service times",
    "wait": "the heading of the waiting times",
    "abandon": "the heading of the times at which jobs gave up",
    "date": "the heading of the dates that go with clock times",
    "unit": "the unit of the results: seconds, minutes (default), hours or days",
    "file_unit": "the unit of plain numbers in the file, if it is another",
    "decimal": "the decimal mark: . or ,",
    "sheet": "the sheet of a workbook",
    "encoding": "the encoding of a text file, such as cp1251",
}
_MOST_HOURS = 48


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table with a row for each job")
    for name, text in _TEXT_OPTIONS.items():
        parser.add_argument("--" + name.replace("_", "-"), metavar="TEXT", help=text)
    parser.add_argument(
        "--missing", action="append", metavar="TEXT", help="what the file writes for 'never'"
    )
    for name, text in (("dayfirst", "03/04/2025 is 3 April"), ("yearfirst", "250403 is 3 April")):
        parser.add_argument("--" + name, action=argparse.BooleanOptionalAction, help=text)
    parser.add_argument(
        "--tolerance", type=float, metavar="SECONDS", help="repair starts that are this early"
    )
    parser.add_argument("--servers", type=int, metavar="N", help="how many were on duty")
    parser.add_argument("--replay", type=int, metavar="N", help="also replay with N servers")


def _as_flags(message: str) -> str:
    """Put an error's advice, such as dayfirst=True, in the words of the command line."""
    message = message.replace("missing=[]", "--missing=''")
    for name in ("dayfirst", "yearfirst"):
        message = message.replace(f"{name}=True", f"--{name}").replace(
            f"{name}=False", f"--no-{name}"
        )
    for name in (*_TEXT_OPTIONS, "missing", "tolerance", "servers"):
        message = f" {message}".replace(f" {name}=", f" --{name.replace('_', '-')}=")[1:]
    return re.sub(r"(--[a-z-]+=)'([^']*)'", r'\1"\2"', message)  # Windows knows only these quotes


def _hours(log: "EventLog") -> Table:
    profile = log.arrival_profile()
    rows = [(hour, rate * profile.step) for hour, rate in enumerate(profile.rates) if rate]
    title = "Arrivals by hour" + (" of the average day" if log._daily else " since time 0")
    title += f", the first {_MOST_HOURS}" * (len(rows) > _MOST_HOURS)
    return Table(["hour", "arrivals, served or not"], rows[:_MOST_HOURS], title, digits=3)


def _losses(log: "EventLog") -> str:
    text = f"Never served: {log.p_unserved:.1%} of all jobs."
    try:
        text += f" Mean patience, if exponential: {log.mean_patience:.4g} {log.unit}."
    except UnavailableError:
        hint = " Their patience needs the starts and the times of giving up (--abandon)."
        return text + hint if log.p_unserved else text
    if untimed := int(np.isnan(log.waits).sum()):
        text += f"\nUnserved jobs with no time of giving up, left out of that mean: {untimed:,}."
    return text


def _poisson(log: "EventLog") -> str:
    check = log.poisson_check()
    return f"Arrivals, with a rate of their own every {check.step:g} {log.unit}\n{check}"


def _fit(log: "EventLog") -> str:
    fits = log.fit_service()
    verdict = f"Closest: {fits.best.name}."
    if fits.best.distance > fits.noise:
        verdict = "None of these fits. A replay uses the logged times and needs no law."
    return f"Service times, in {log.unit}\n{fits}\n{verdict}"


def run(args: argparse.Namespace) -> int:
    from qlib.data import DataWarning, read_log
    from qlib.measures import measure_table

    names = [*_TEXT_OPTIONS, "missing", "dayfirst", "yearfirst", "tolerance", "servers"]
    options = {name: getattr(args, name) for name in names if getattr(args, name) is not None}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)  # the report says it in full
            log = read_log(args.file, **options)
    except ValueError as error:
        raise ValueError(_as_flags(str(error))) from None
    replay = {} if args.replay is None else {f"{args.replay} servers": log.replay(args.replay)}

    unknown = args.servers is None and bool(np.isnan(log.waits[log.served]).any())

    def measures() -> str:
        columns = {} if replay and unknown else {"as logged": log.measures()}
        for name, path in replay.items():
            columns[name] = path.measures(start=path.arrivals[0], end=path.departures.max())
        title = f"The jobs that were served, in {log.unit}, from first arrival to last departure"
        lines = [repr(measure_table(columns, title))]
        lines.append("- Time averages, throughput and utilization include any closed hours.")
        if replay and log.p_unserved:
            lines.append("- The replay leaves out the unserved jobs, and in it nobody gives up.")
        return "\n".join(lines)

    print(_as_flags(repr(log.report)))
    parts: dict[str, Callable[[], object]] = {
        "measures": measures,
        "losses": lambda: _losses(log),
        "arrivals by hour": lambda: _hours(log),
        "Poisson check": lambda: _poisson(log),
        "fit of the service times": lambda: _fit(log),
    }
    for name, part in parts.items():
        try:
            print(f"\n{part()}")
        except ValueError as error:  # one part that a small log cannot give must not hide the rest
            print(f"\nNo {name}: {_as_flags(str(error))}")
    return 0
