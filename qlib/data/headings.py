"""Which column holds what: the headings that are understood without being told."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

SECONDS = {"milliseconds": 0.001, "seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}
"""The length of each unit of time."""

_UNITS = {
    word: unit
    for unit, spellings in {
        "milliseconds": "ms msec millisecond milliseconds",
        "seconds": "s sec secs second seconds",
        "minutes": "min mins minute minutes",
        "hours": "h hr hrs hour hours",
        "days": "day days",
    }.items()
    for word in spellings.split()
}
_FILLERS = (
    "time times timestamp stamp datetime ts t at of the no nr num n per "
    "call job customer patient hh mm ss utc"
)
_NAMES = {
    "arrival": "arrival, arrivals, arrive, arrived, arrives, arr, entry, enter, entered, "
    "queue entry, joined, join, queued, check in, checkin, created, received, submitted, in",
    "start": "start, started, starts, begin, begins, began, service start, start service, "
    "service begin, service begins, begin service, service starts, service started, ser start, "
    "answered, answer",
    "departure": "departure, departures, depart, departed, dep, end, ended, ends, finish, "
    "finished, exit, leave, left, done, completed, completion, service end, end service, "
    "service ends, service finish, ser exit, ser end, check out, checkout, out",
    "service": "service, services, service duration, duration, handle, handling, ser, "
    "processing, talk",
    "wait": "wait, waits, waiting, waited, queueing, queuing, in queue, delay",
    "abandon": "abandon, abandoned, abandonment, gave up, give up, hang up, hangup, hung up, "
    "reneged, renege",
    "date": "date, day, datum",
    "count": "count, counts, arrivals, calls, customers, jobs, patients, volume, number, offered, "
    "calls offered, offered calls, number calls, number arrivals, number customers, "
    "arrival count, arrivals count, demand, visitors, requests, orders, contacts",
    "time": "interval, interval start, start interval, start, from, period, slot, hour, minute, "
    "half hour, begin",
}
_ALIASES = {role: set(names.split(", ")) for role, names in _NAMES.items()}
_BARE_TIME = {"time", "timestamp", "datetime", "date time", "time stamp", "time of day", "t"}
_EVENTS = ("arrival", "start", "departure")


def seconds_in(name: str, unit: object) -> float:
    """The length in seconds of the unit that the argument `name` gives."""
    if not isinstance(unit, str) or unit.lower() not in _UNITS:
        raise ValueError(f"{name} must be one of {', '.join(SECONDS)}, not {unit!r}")
    return SECONDS[_UNITS[unit.lower()]]


def unit_name(seconds: float) -> str:
    return next(name for name, length in SECONDS.items() if length == seconds)


def words(heading: str) -> list[str]:
    """The words of a heading, whatever its letter case and punctuation."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", heading))
    return re.findall(r"[^\W_]+", text.casefold())


def stated_unit(heading: str) -> float | None:
    """The seconds in the unit that ends a heading such as 'service (min)'."""
    last = words(heading)[-1:]
    return SECONDS[_UNITS[last[0]]] if last and last[0] in _UNITS else None


def is_unit_row(cells: Sequence[str]) -> bool:
    """Whether a row only gives the units of the headings above it."""
    text = " ".join(cells)
    return not re.search(r"\d", text) and any(
        len(words(cell)) == 1 and stated_unit(cell) for cell in cells
    )


def _without_unit(heading: str) -> list[str]:
    parts = words(heading)
    if len(parts) > 1 and parts[-1] in _UNITS and parts != ["half", "hour"]:
        return parts[:-2] if parts[-2] == "in" and len(parts) > 2 else parts[:-1]
    return parts


def _means(heading: str, role: str) -> bool:
    parts = _without_unit(heading)
    if role.endswith(" date"):
        rest = " ".join(part for part in parts if part != "date")
        return "date" in parts and _means(rest, role.removesuffix(" date"))
    if role == "bare time":
        return " ".join(parts) in _BARE_TIME
    joined = "".join(part for part in parts if part not in _FILLERS.split())
    return any(joined in (alias, alias + "time") for alias in _squeezed(role))


def _squeezed(role: str) -> set[str]:
    return {alias.replace(" ", "") for alias in _ALIASES[role]}


def _named(headings: Sequence[str], name: str) -> list[int]:
    """The columns called `name`: exactly, or else but for case, spacing and a unit."""
    key = "".join(words(name))
    return (
        [i for i, heading in enumerate(headings) if heading == name]
        or [i for i, heading in enumerate(headings) if key and "".join(words(heading)) == key]
        or [i for i, text in enumerate(headings) if key and "".join(_without_unit(text)) == key]
    )


def candidates(headings: Sequence[str], wanted: Mapping[str, str | None]) -> dict[str, list[int]]:
    """The columns that could play each role. `wanted` has the user's name for it, or None."""
    found = {role: _named(headings, name) for role, name in wanted.items() if name is not None}

    def free(meaning: str) -> list[int]:
        taken = {i for columns in found.values() for i in columns}
        return [i for i, text in enumerate(headings) if i not in taken and _means(text, meaning)]

    for role in wanted:
        if role not in found:
            found[role] = free(role)
            if role in ("arrival", "time") and not found[role]:
                found[role] = free("bare time")
    if len(found.get("date", [])) > 1:  # beside a date, a 'day' is the day of the week
        found["date"] = [i for i in found["date"] if words(headings[i]) != ["day"]]
    for event in _EVENTS:
        # An 'arrival date' goes with an 'arrival time', or else holds the whole time stamp.
        role = event if not found.get(event) else "date" if event == "arrival" else f"{event} date"
        if event in wanted and wanted.get(role) is None and not found.get(role):
            found[role] = free(f"{event} date")
    return {role: columns for role, columns in found.items() if columns}


def choose(headings: Sequence[str], wanted: Mapping[str, str | None]) -> dict[str, int]:
    """The one column of each role that has any; doubt is an error."""
    found = candidates(headings, wanted)
    for role, name in wanted.items():
        if name is not None and role not in found:
            hint = "" if "".join(headings).isascii() else " (if they look garbled, pass encoding=)"
            raise ValueError(f"{role}={name!a} is not among the {listed(headings)}{hint}")
    for role, columns in found.items():
        if len(columns) > 1:
            names = " and ".join(ascii(headings[i]) for i in columns)
            raise ValueError(
                f"the columns {names} could each be the {role}: give them different "
                f"headings, and name the right one with {role.split()[-1]}="
            )
    return {role: columns[0] for role, columns in found.items()}


def listed(headings: Sequence[str]) -> str:
    shown = [ascii(heading[:40]) for heading in headings[:30] if heading]
    return "columns " + ", ".join(shown + ["..."] * (len(headings) > 30))
