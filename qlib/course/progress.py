"""`progress`: how far a student is, by the verdicts in their saved notebooks."""

import os
import re
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from qlib.course import notebooks
from qlib.course.answer_key import checked_exercises
from qlib.course.checker import VERDICTS
from qlib.course.marking import Status
from qlib.course.workspace import START_PAGE
from qlib.tables import ShownAsTable, Table

_VERDICT = re.compile(rf"^Exercise ([\d.]+): ({'|'.join(VERDICTS.values())})\.$", re.MULTILINE)
_STATUS = {words: status for status, words in VERDICTS.items()}
_RANK: list[Status] = ["blank", "wrong", "correct"]


@dataclass(frozen=True, repr=False)
class Progress(ShownAsTable):
    """The status of every exercise that has a check: "correct", "wrong" or "blank"."""

    status: dict[str, Status]
    unreadable: list[str]

    def table(self) -> Table:
        rows = []
        for section, group in groupby(self.status, key=lambda number: number.rsplit(".", 1)[0]):
            numbers = list(group)
            counts = [[self.status[n] for n in numbers].count(status) for status in _RANK[::-1]]
            wrong = [n for n in numbers if self.status[n] == "wrong"]
            rows.append([section, *counts, ", ".join(wrong)])
        totals = [list(self.status.values()).count(status) for status in _RANK[::-1]]
        title = "Your checked exercises, as last saved"
        if self.unreadable:
            title += f". Could not read {', '.join(self.unreadable)}"
        header = ["section", "correct", "wrong", "untried", "look again at"]
        return Table(header, [*rows, ["all", *totals, ""]], title)


def _course_folder() -> Path:
    here = Path.cwd()
    for folder in (here, *here.parents[:2]):
        if (folder / "my-course" / "exercises").is_dir():  # where `qlib lab` works by default
            return folder / "my-course"
        if (folder / "exercises").is_dir():
            return folder
    raise ValueError(f"there is no course in or around {here}: call progress(folder)")


def progress(folder: str | os.PathLike[str] | None = None) -> Progress:
    """What is correct, wrong and untried in each section, by your saved notebooks.

    It reads the course folder that you are working in, or `folder`, and runs nothing: save first.
    The solutions do not count. An exercise that is in several notebooks gets its best verdict.
    """
    root = _course_folder() if folder is None else Path(folder).expanduser()
    if not root.is_dir():
        raise ValueError(f"folder must be a folder of notebooks, but {root} is not")
    status: dict[str, Status] = dict.fromkeys(checked_exercises(), "blank")
    unreadable = []
    for path in notebooks.find(root):
        try:
            cells = notebooks.read(path).cells
        except ValueError:
            unreadable.append(path.relative_to(root).as_posix())
            continue
        if path.match(START_PAGE) or any("solution" in cell.tags for cell in cells):
            continue
        latest = dict(_VERDICT.findall("\n".join(cell.output for cell in cells)))
        for number in latest.keys() & status.keys():
            status[number] = max(status[number], _STATUS[latest[number]], key=_RANK.index)
    return Progress(status, unreadable)
