"""Open a text file, a workbook or a DataFrame, find its header, and hand out its cells as text."""

import codecs
import csv
import io
import os
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import chain, islice
from operator import itemgetter
from typing import IO, Any
from xml.etree.ElementTree import ParseError

import numpy as np

from qlib._inputs import Ints
from qlib.data import headings

MAX_ROWS = 30_000_000
MAX_BYTES = 4_000_000_000
HEADER_ROWS = 100
"""The header must be among this many rows at the top."""

_CHUNK = 50_000
_TOTAL = re.compile(r"(grand |sub)?(totals?|totaal|sum|summe|gesamt) ?:?", re.I)
_AVERAGE = re.compile(r"(average|avg|mean|median|min|max|count) ?:?", re.I)
_FOOT = 5
SUMMARY = "it is a row of totals or averages"
OVERFULL = "it has more cells than the header"

Wanted = Mapping[str, str | None]
Row = list[str]

# Bytes that are not UTF-8 are read as Windows' Western code page. Digits and separators are the
# same in every code page, so a wrong guess can only garble a heading, which is then not found.
codecs.register_error(
    "qlib.windows",
    lambda e: (e.object[e.start : e.end].decode("cp1252", "replace"), e.end),  # type: ignore
)


def _is_summary(row: Row, at_foot: bool) -> bool:
    label = next(filter(None, map(str.strip, row)), "")
    return bool(_TOTAL.fullmatch(label) or at_foot and _AVERAGE.fullmatch(label))


@dataclass
class Sheet:
    """A table under its header. Rows are numbered from 1 at the top, as a spreadsheet does."""

    header: Row
    body: Any  # an iterator of rows, or a DataFrame
    first_row: int
    separator: str = ""
    empty_rows: int = 0
    faults: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def chunks(self, columns: Sequence[int]) -> Iterator[tuple[Ints, list[Sequence[str]]]]:
        """Row numbers and the chosen columns' cells, a piece at a time, without the empty rows."""
        if hasattr(self.body, "iloc"):
            yield from self._frame_chunks(columns)
            return
        number, width, short = self.first_row, len(self.header), 0
        while rows := list(islice(self.body, _CHUNK)):
            keep = np.ones(len(rows), dtype=bool)
            lengths = np.fromiter(map(len, rows), np.int64, len(rows))
            leads = [row[0].lstrip()[:1] if row else "" for row in rows]
            # Only a row of the wrong length, or that starts with no digit, needs a closer look.
            plain = np.fromiter(map(str.isdigit, leads), bool, len(rows)) & (lengths == width)
            plain[-_FOOT:] = False
            for i in np.flatnonzero(~plain).tolist():
                row = rows[i]
                if not "".join(row).strip(" \t\x00\x1a\xa0`"):
                    keep[i] = False
                elif len(row) > width and "".join(row[width:]).strip():
                    self.faults[number + i] = OVERFULL
                elif _is_summary(row, len(rows) < _CHUNK and i >= len(rows) - _FOOT):
                    self.faults[number + i] = SUMMARY
                elif len(row) <= max(columns) and self.separator:
                    short += 1
                row.extend([""] * (width - len(row)))
            if not keep.all():
                self.empty_rows += int((~keep).sum())
                rows = [row for row, kept in zip(rows, keep, strict=True) if kept]
            yield number + np.flatnonzero(keep), [list(map(itemgetter(i), rows)) for i in columns]
            number += len(keep)
        if short:
            self.notes.append(f"Rows that end early: {short:,}. Their last cells count as empty.")

    def _frame_chunks(self, columns: Sequence[int]) -> Iterator[tuple[Ints, list[Sequence[str]]]]:
        foot = self.body.tail(_FOOT)
        rows = foot.astype(object).where(foot.notna(), "").itertuples(name=None)
        for number, (label, *row) in enumerate(rows, len(self.body) - len(foot) + self.first_row):
            if _is_summary([str(label)], True) or _is_summary(list(map(str, row)), True):
                self.faults[number] = SUMMARY
        for top in range(0, len(self.body), _CHUNK):
            piece = self.body.iloc[top : top + _CHUNK]
            keep = piece.notna().any(axis=1).to_numpy()
            self.empty_rows += int((~keep).sum())
            cells = [piece.iloc[keep, i].astype(str).fillna("").tolist() for i in columns]
            yield top + self.first_row + np.flatnonzero(keep), cells


@contextmanager
def open_sheet(
    file: Any, wanted: Wanted, sheet: str | None, encoding: str | None
) -> Iterator[Sheet]:
    """Open a path, an open file or a DataFrame at the row that best names the `wanted` columns."""
    for role, name in wanted.items():
        if not isinstance(name, str | None):
            raise ValueError(f"{role} must be the heading of a column, not {name!r}")
    if hasattr(file, "iloc") and hasattr(file, "columns"):
        _refuse_above(len(file), MAX_ROWS, "rows")
        if any(file.index.names) and not set(file.index.names) & set(file.columns):
            file = file.reset_index()
        yield Sheet([str(name) for name in file.columns], file, first_row=1)
        return
    with ExitStack() as stack:
        stream: IO[bytes]
        if isinstance(file, str | os.PathLike):
            path = os.path.expanduser(file)
            if os.path.exists(path) and not os.path.isfile(path):
                raise ValueError(f"{path!a} is not an ordinary file")
            stream = stack.enter_context(open(path, "rb"))
        elif hasattr(file, "read"):
            with suppress(AttributeError, OSError):  # not every open file is on a disk
                _refuse_above(os.fstat(file.fileno()).st_size, MAX_BYTES, "bytes")
            content = file.read()
            if isinstance(content, str):
                content, encoding = content.encode("utf-8", "replace"), None
            stream = io.BytesIO(content)
        else:
            raise ValueError(
                f"file must be a path, an open file or a DataFrame, not a {type(file).__name__}"
            )
        _refuse_above(stream.seek(0, os.SEEK_END), MAX_BYTES, "bytes")
        stream.seek(0)
        head = stream.read(4096)
        stream.seek(0)
        if head.startswith(b"PK\x03\x04"):
            yield _workbook(stream, wanted, sheet, stack)
        elif head.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF", b"PAR1", b"\x89PNG")):
            raise ValueError(
                "the file is neither text nor an xlsx workbook: save it as CSV or xlsx"
            )
        elif sheet is not None:
            raise ValueError(f"sheet={sheet!a} was given, but the file is text and has no sheets")
        else:
            yield _text(stream, wanted, encoding or _encoding(head), stack)


def _refuse_above(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise ValueError(f"the file has more than {limit:,} {what}, which is the limit: split it")


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(odd - even) > len(head) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8-sig"


def _best_header(rows: Sequence[Row], wanted: Wanted) -> tuple[int, int, int]:
    """The roles that the likeliest header names, its width, and minus its position."""

    def merit(row: Row) -> tuple[int, int]:
        names = [cell for cell in row[:1000] if re.search(r"[^\W\d]", cell) and len(cell) < 200]
        named = [cell for cell in row[:1000] if cell.strip() in wanted.values()]
        return len(headings.candidates([*names, *named], wanted)), sum(map(bool, row))

    return max(((*merit(row), -i) for i, row in enumerate(rows)), default=(0, 0, 0))


def _under_header(rows: Iterator[Row], position: int, separator: str = "") -> Sheet:
    top = list(islice(rows, position + 2))
    header = [cell.strip(" \t\x00\ufeff") for cell in top[position]]
    sheet = Sheet(header, chain(top[position + 1 :], rows), position + 2, separator)
    if position:
        sheet.notes.append(f"The header is row {position + 1}; what is above it is not read.")
    if top[position + 1 :] and headings.is_unit_row(top[-1]):
        for i, unit in enumerate(top[-1][: len(header)]):
            header[i] += f" ({unit.strip()})" if headings.stated_unit(unit) else ""
        sheet.body, sheet.first_row = rows, position + 3
        sheet.notes.append(f"Row {position + 2} gives the units of the columns.")
    return sheet


def _text(stream: IO[bytes], wanted: Wanted, encoding: str, stack: ExitStack) -> Sheet:
    feeds = returns = 0
    while block := stream.read(1 << 24):
        feeds, returns = feeds + block.count(b"\n"), returns + (0 if feeds else block.count(b"\r"))
        _refuse_above(max(feeds, returns) - HEADER_ROWS, MAX_ROWS, "rows")
    stream.seek(0)
    try:
        text = stack.enter_context(io.TextIOWrapper(stream, encoding, "qlib.windows"))
    except (LookupError, TypeError):
        raise ValueError(f"encoding={encoding!a} is not the name of a text encoding") from None
    lines = [text.readline(1 << 16) for _ in range(HEADER_ROWS)]
    if not "".join(lines).strip():
        raise ValueError("the file is empty")

    def merit(separator: str) -> tuple[int, int, int]:
        cells = [next(csv.reader([line], delimiter=separator), []) for line in lines]
        return _best_header(cells, wanted)

    merits = {separator: merit(separator) for separator in ",;\t|"}
    separator = max(merits, key=lambda key: merits[key])
    if merits[separator][0] < 2 <= (spaced := merit(" "))[0]:
        separator, merits[" "] = " ", spaced
    position = -merits[separator][2]
    text.seek(0)
    above = [[text.readline()] for _ in range(position)]
    return _under_header(chain(above, _records(text, separator, position)), position, separator)


def _records(text: IO[str], separator: str, above: int) -> Iterator[Row]:
    """The rows of a text file. A quotation mark that is left open must not swallow any."""
    reader = csv.reader(text, delimiter=separator, skipinitialspace=True)
    line, width = 0, 0
    try:
        for row in reader:
            width = width or len(row)
            if reader.line_num > line + 1:
                inner = [part for cell in row for part in cell.split("\n")[1:]]
                if any(part and part.count(separator) >= width - 1 for part in inner):
                    raise csv.Error
            line = reader.line_num
            yield row
    except csv.Error:
        raise ValueError(
            f"line {above + line + 1} cannot be split into cells: "
            "look for a quotation mark that is never closed"
        ) from None


def _cell_text(value: Any) -> str:
    if isinstance(value, timedelta):
        return f"{value.days} days {timedelta(0, value.seconds, value.microseconds)}"
    return "" if value is None else str(value)


def _workbook(stream: IO[bytes], wanted: Wanted, name: str | None, stack: ExitStack) -> Sheet:
    import openpyxl

    damage = (zipfile.BadZipFile, KeyError, OSError, ParseError, EOFError, zipfile.zlib.error)  # type: ignore[attr-defined]
    complaint = "the file is not an xlsx workbook, or is damaged: save it again as CSV or xlsx"

    def rows(page: Any) -> Iterator[Row]:
        page.reset_dimensions()  # some programs record a wrong size
        try:
            for row in page.iter_rows(values_only=True):
                yield [_cell_text(value) for value in row]
        except damage:
            raise ValueError(complaint) from None

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(stream).infolist())
        _refuse_above(unpacked, MAX_BYTES, "bytes")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles, which are not read
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
    except damage:
        raise ValueError(complaint) from None
    stack.callback(book.close)
    pages = {page.title: page for page in book.worksheets}
    if name is not None and name not in pages:
        raise ValueError(f"sheet={name!a} is not among the sheets {list(pages)!a}")
    merits = {
        title: _best_header(list(islice(rows(page), HEADER_ROWS)), wanted)
        for title, page in pages.items()
        if name in (None, title)
    }
    merits = {title: merit for title, merit in merits.items() if merit[1]}
    if not merits:
        raise ValueError("the file is empty")
    most = max(merit[0] for merit in merits.values())
    best = [title for title, merit in merits.items() if merit[0] == most]
    if len(best) > 1:
        raise ValueError(f"the sheets {best!a} could each be meant: choose one with sheet=")
    sheet = _under_header(rows(pages[best[0]]), -merits[best[0]][2])
    if len(merits) > 1:
        sheet.notes.append(f"Only the sheet {best[0]!a} is read.")
    return sheet
