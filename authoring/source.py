"""Reads a jupytext source file into cells."""

import re
from dataclasses import dataclass
from pathlib import Path

import jupytext

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
HEADING = re.compile(r"### Exercise (\d+\.\d+\.\d+)$", re.MULTILINE)
TAGS = {"solution", "verify", "context", "setup", "answer"}


@dataclass(frozen=True)
class Cell:
    kind: str
    text: str
    tags: frozenset[str] = frozenset()
    exercise: str = ""


def sources(folder: str) -> list[Path]:
    """The source files of the "lessons" or of the "exercises"."""
    return sorted((HERE / folder).glob("*.py"))


def read(path: Path) -> list[Cell]:
    """The cells of a source file, each with the exercise that it belongs to."""
    notebook = jupytext.reads(path.read_text(encoding="utf-8"), fmt="py:percent")
    cells: list[Cell] = []
    exercise = ""
    for raw in notebook.cells:
        text, tags = raw.source.strip("\n"), set(raw.metadata.get("tags", []))
        if tags - TAGS:
            raise ValueError(f"{path.name}: unknown tag {sorted(tags - TAGS)[0]}")
        if raw.cell_type == "markdown":
            if heading := HEADING.match(text):
                exercise = heading[1]
            elif text.startswith("## "):
                exercise = ""
        elif not any(cell.kind == "code" for cell in cells):
            tags.add("setup")
        cells.append(Cell(raw.cell_type, text, frozenset(tags), exercise))
    return cells


def title(path: Path) -> str:
    """The first heading of a source file."""
    found = re.search(r'^r?"""\n# (.+)$', path.read_text(encoding="utf-8"), re.MULTILINE)
    if not found:
        raise ValueError(f"{path.name}: the first cell must open with a `# ` heading")
    return found[1]
