"""Turns handed-in notebooks into rows of marks, and those into a CSV file for a spreadsheet."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qlib.course import kernel, notebooks
from qlib.course.answer_key import checked_exercises, in_order

NOTE_LENGTH = 300


class Row(NamedTuple):
    file: str
    exercise: str
    status: str
    note: str


def grade(path: Path, name: str, seconds: float) -> list[Row]:
    """A row for each checked exercise of a notebook, and one for a fault of the whole file."""
    try:
        notebook = notebooks.read(path)
    except ValueError as error:
        return [Row(name, "", "error", str(error))]
    code = [cell for cell in notebook.cells if cell.kind == "code"]
    run = kernel.run([cell.text for cell in code], seconds)
    home = {number: index for index, cell in enumerate(code) for number in cell.checks}
    numbers = {*notebook.exercises, *home, *run.verdicts} & set(checked_exercises())
    rows = []
    for number in sorted(numbers, key=in_order):
        if number in run.verdicts:
            verdict = run.verdicts[number]
            rows.append(Row(name, number, verdict.status, verdict.message))
        elif error_there := run.errors.get(home.get(number, -1)):
            rows.append(Row(name, number, "not run", f"its cell raised {error_there}"))
        elif number in home and run.stopped:
            rows.append(Row(name, number, "not run", "the notebook stopped before this check"))
        else:
            rows.append(Row(name, number, "not run", "the notebook never calls its check"))
    if run.stopped or not rows:
        rows.append(Row(name, "", "error", run.stopped or "the notebook has no checks"))
    return rows


def _as_text(cell: str) -> str:
    """A spreadsheet takes a cell that starts like this for a formula, unless a quote leads."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def as_csv(rows: Iterable[Row]) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles names that are not ASCII."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(Row._fields)
    for row in rows:
        note = " ".join(row.note.split())[:NOTE_LENGTH]
        writer.writerow(map(_as_text, row._replace(note=note)))
    return text.getvalue().encode("utf-8-sig", errors="backslashreplace")
