"""Turn cells of text into numbers, clock times and dates, many at a time.

Replace every digit by 0, and a million cells fall into a handful of shapes such as '00/00/0000
0:00'. Each shape is matched once, and its digits are then read off for all its cells together.
A cell keeps every reading that it allows; `conventions` picks one for the whole file.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from qlib._inputs import Floats

UNREADABLE, BLANK, NUMBER, CLOCK, STAMP = range(5)
DAY = 86400.0
_WIDEST = 48
_BLANKS = {"", "-", "--", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n"}
_MONTHS = (
    "jan ene|feb fev fév|mar mär mrt maa mrz|apr avr abr|may mai mei|jun juin|jul juil|"
    "aug aoû ago|sep set|oct okt out|nov|dec dez déc dic"
)

_CLOCK = (
    r"(?P<h>0{1,4})(?:[:h](?P<m>00?)(?::(?P<s>00?)(?:[.,](?P<f>0+))?)?|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
)
_DOTTED = r"(?P<h>00?)\.(?P<m>00)\.(?P<s>00)"
_PACKED = r"(?P<h>00)(?P<m>00)(?P<s>00)"
_ZONE = r" ?(?P<zone>z|utc|gmt)?(?:(?P<sign>[+-])(?P<zh>00):?(?P<zm>00)?)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_NAME, _TH, _YEAR = r"(?P<name>[^\W\d]{3,10})\.?", r"(?:st|nd|rd|th|\.)?", r"(?P<y>0000|00)"
_DATES = [
    r"(?P<y>0000)[-/.年] ?(?P<mo>00?)[-/.月] ?(?P<d>00?)日?",
    r"(?P<a>00?)[-/.] ?(?P<b>00?)[-/.] ?(?P<c>0000|00)",
    rf"(?P<d>00?){_TH}[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
    rf"{_NAME}[-/ ](?P<d>00?){_TH},?[-/ ]{_YEAR}",
    rf"(?P<y>0000)[-/ ]{_NAME}[-/ ](?P<d>00?)",
]
_PACKED_DATE = r"(?P<packed>0{8}|0{6})"
_STAMPS = [
    re.compile(_WEEKDAY + date + rf"(?:(?:t|,? +| at |[_:]| - ){clock}{_ZONE})" + optional)
    for clock, optional in ((_CLOCK, "?"), (_DOTTED, ""), (_PACKED, ""))
    for date in (*_DATES, _PACKED_DATE)
]
_CLOCKS = [re.compile(rf"(?:(?P<days>0+) days?,? )?{_CLOCK}"), re.compile(_DOTTED)]


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:0+|0{{1,3}}(?:[{thousands} ']000)+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]0*)?|[{decimal}]0+)(?:e[+-]?0+)?")


_NUMBERS = [(_number_pattern(a, b), a, b) for a, b in ((".", ","), (",", "."))]


@dataclass
class Cells:
    """A column, with NaN for each reading that a cell does not allow."""

    kind: NDArray[np.uint8]
    value: Floats
    """A number with a decimal point and with a decimal comma; or, first, a clock's seconds."""
    day: NDArray[np.float32]
    """Days since 1970, if the day comes first, if the month does, and if the year does."""
    offset: NDArray[np.float32]
    """Seconds ahead of UTC."""
    examples: dict[str, tuple[int, str]] = field(default_factory=dict)
    """The row and text of the first cell with each kind of doubt."""

    @staticmethod
    def join(pieces: Sequence["Cells"]) -> "Cells":
        examples: dict[str, tuple[int, str]] = {}
        for piece in pieces:
            examples = piece.examples | examples
        kind, value, day, offset = (
            np.concatenate([getattr(piece, name) for piece in pieces])
            for name in ("kind", "value", "day", "offset")
        )
        return Cells(kind, value, day, offset, examples)


def parse(texts: Sequence[str], rows: Any, dates: bool = False) -> Cells:
    """Read a column. In one of `dates`, 990207 and 07.02.99 are dates and not times."""
    if not "".join(texts).isascii():
        texts = [unicodedata.normalize("NFKC", text) for text in texts]
    texts = [text.strip(" \t\n\x00\ufeff\u200e'")[: _WIDEST + 1] for text in texts]
    n = len(texts)
    cells = Cells(
        np.full(n, UNREADABLE, np.uint8),
        np.full((n, 2), np.nan),
        np.full((n, 3), np.nan, np.float32),
        np.full(n, np.nan, np.float32),
    )
    if not n:
        return cells
    array = np.array(texts, dtype=str)
    codes = array.view(np.uint32).reshape(n, -1)
    masked = np.where((codes >= ord("0")) & (codes <= ord("9")), np.uint32(ord("0")), codes)
    labels, shapes = pd.factorize(masked.view(array.dtype).ravel().astype(object))
    groups = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
    for shape, at in zip(shapes, groups, strict=True):
        shape = shape.lower()
        if shape in _BLANKS:
            cells.kind[at] = BLANK
        elif len(shape) <= min(_WIDEST, codes.shape[1]) and "0" in shape:
            doubt = _read_shape(cells, at, shape, array[at], codes[at], dates)
            if doubt:
                cells.examples.setdefault(doubt, (int(rows[at[0]]), texts[at[0]]))
    differ = {
        "mark": np.abs(cells.value[:, 0] - cells.value[:, 1]) > 0,
        "order": np.fmax.reduce(cells.day, axis=1) > np.fmin.reduce(cells.day, axis=1),
        "unreadable": cells.kind == UNREADABLE,
    }
    for doubt, where in differ.items():
        if where.any():
            cells.examples[doubt] = (int(rows[where.argmax()]), texts[where.argmax()])
    return cells


def _read_shape(cells: Cells, at: Any, shape: str, texts: Any, codes: Any, dates: bool) -> str:
    """Fill in the cells `at`, which share a shape, and name any doubt about it."""
    numbers = [pattern.fullmatch(shape) for pattern, _, _ in _NUMBERS]
    if dates and re.fullmatch(rf"{_PACKED_DATE}([.,]0)?", shape):
        shape = shape[: len(shape) // 2 * 2 if shape.isdigit() else -2]
    elif any(numbers):
        for reading, (_, decimal, thousands) in enumerate(_NUMBERS):
            if numbers[reading]:
                cells.value[at, reading] = _numbers(texts, shape, decimal, thousands)
        cells.kind[at] = np.where(np.isnan(cells.value[at]).all(axis=1), UNREADABLE, NUMBER)
        return ""
    patterns = _STAMPS + _CLOCKS if dates else _CLOCKS + _STAMPS
    match = next(filter(None, (pattern.fullmatch(shape) for pattern in patterns)), None)
    if match is None:
        return ""
    text = {name: part for name, part in match.groupdict().items() if part}
    part = {name: _digits(codes, *match.span(name)) for name in text if text[name].isdigit()}
    seconds = _seconds(part, text) + np.zeros(len(at))
    if match.re in _CLOCKS:
        cells.value[at, 0] = seconds
        cells.kind[at] = np.where(np.isnan(seconds), UNREADABLE, CLOCK)
        return "three parts" if "s" in text else "two parts"
    days = np.column_stack(_days(part, text))
    valid = (seconds <= DAY) & ~np.isnan(days).all(axis=1)
    cells.kind[at[valid]] = STAMP
    cells.value[at[valid], 0], cells.day[at[valid]] = seconds[valid], days[valid]
    if "zone" in text or "sign" in text:
        ahead = part.get("zh", 0) * 3600 + part.get("zm", 0) * 60
        cells.offset[at] = -ahead if text.get("sign") == "-" else ahead
    return "packed" if "packed" in text else ""


def _numbers(texts: Any, shape: str, decimal: str, thousands: str) -> Floats:
    grouped = [mark for mark in (thousands, " ", "'") if mark in shape]
    for mark in grouped:
        texts = np.strings.replace(texts, mark, "")
    if decimal == "," and "," in shape:
        texts = np.strings.replace(texts, ",", ".")
    values = np.array(texts.tolist(), dtype=np.float64)
    values[~(np.abs(values) < 1e18)] = np.nan
    if grouped:  # nobody writes 125 as 0,125
        values[np.strings.startswith(np.strings.lstrip(texts, "+-"), "0")] = np.nan
    return values


def _digits(codes: Any, start: int, end: int) -> Floats:
    return (codes[:, start:end] - ord("0")) @ 10.0 ** np.arange(end - start - 1, -1, -1)


def _seconds(part: dict[str, Floats], text: dict[str, str]) -> Any:
    hours, minutes, seconds = (part.get(name, np.zeros(1)) for name in "hms")
    valid = (minutes < 60) & (seconds <= 60)
    if "half" in text:
        valid = valid & (hours <= 12)
        hours = hours % 12 + 12 * (text["half"] == "p")
    if "f" in part:
        seconds = seconds + part["f"] / 10.0 ** len(text["f"])
    return np.where(
        valid, part.get("days", 0) * DAY + hours * 3600 + minutes * 60 + seconds, np.nan
    )


def _days(part: dict[str, Floats], text: dict[str, str]) -> list[Floats]:
    """The date under each of the three orders."""
    if "packed" in part:
        number, year = part["packed"], 10.0 ** (len(text["packed"]) - 4)
        a, b, c = number // year // 100, number // year % 100, number % year
        first = day_number(number // 10000, number // 100 % 100, number % 100, year == 100)
        return [day_number(c, b, a, year == 100), day_number(c, a, b, year == 100), first]
    if "a" in part:
        a, b, c, short = part["a"], part["b"], part["c"], len(text["c"]) == 2
        first = day_number(a, b, c, True) if short and len(text["a"]) == 2 else a * np.nan
        return [day_number(c, b, a, short), day_number(c, a, b, short), first]
    month = part.get("mo", np.zeros_like(part["d"]))
    for position, names in enumerate(_MONTHS.split("|"), start=1):
        if text.get("name", "").startswith(tuple(names.split())):
            month = month + position
    return [day_number(part["y"], month, part["d"], len(text["y"]) == 2)] * 3


def day_number(year: Floats, month: Floats, day: Floats, short: bool) -> Floats:
    """Days since 1970, or NaN for no such date. A `short` year lies between 1969 and 2068."""
    if short:
        year = year + np.where(year < 69, 2000, 1900)
    months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    first, following = (
        (months + np.timedelta64(k, "M")).astype("datetime64[D]").astype(np.int64) for k in (0, 1)
    )
    valid = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(valid & (year >= 1800) & (year < 2200), first + day - 1, np.nan)
