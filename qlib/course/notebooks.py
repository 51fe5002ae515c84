"""Reads and writes notebook files as plain JSON, whatever a student or an editor did to them."""

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qlib.course.answer_key import NUMBER

_CHECK = re.compile(rf"""^[^#\n]*\bcheck\(\s*["']({NUMBER.pattern})["']""", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    kind: str
    text: str
    tags: tuple[str, ...] = ()
    exercise: str = ""
    output: str = ""

    @property
    def checks(self) -> list[str]:
        """The exercises that this cell's code checks."""
        return [call[1] for call in _CHECK.finditer(self.text)] if self.kind == "code" else []

    def unlinked(self) -> "Cell":
        """This cell with its links to other notebooks as plain text, for use in another folder."""
        return replace(
            self, text=re.sub(r"\[([^][]+)\]\([^()\s]+\.ipynb[^()]*\)", r"\1", self.text)
        )


@dataclass(frozen=True)
class Notebook:
    cells: list[Cell]
    exercises: list[str]
    """Those that it held when it was handed out, even if their cells have been deleted since."""


def _text(value: Any) -> str:
    return "".join(value)  # the format allows a string or a list of lines


def _cell(raw: dict[str, Any]) -> Cell:
    about = raw.get("metadata", {})
    shown = [
        o.get("text") or o.get("data", {}).get("text/plain", "") for o in raw.get("outputs", [])
    ]
    return Cell(
        raw["cell_type"],
        _text(raw["source"]),
        tuple(about.get("tags", [])),
        about.get("qlib", {}).get("exercise", ""),
        "\n".join(map(_text, shown)),
    )


def read(path: Path) -> Notebook:
    """The notebook in a file. Anything else raises a ValueError that says what is wrong."""
    try:
        raw = json.loads(path.read_bytes())
    except OSError as error:
        raise ValueError(f"the file cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise ValueError("the file is not valid JSON") from None
    try:
        listed = raw.get("metadata", {}).get("qlib", {}).get("exercises", [])
        return Notebook(
            [_cell(c) for c in raw["cells"]], [n for n in listed if NUMBER.fullmatch(n)]
        )
    except (AttributeError, KeyError, TypeError):
        raise ValueError("the file is JSON, but not a notebook") from None


def find(folder: Path) -> list[Path]:
    """The notebooks in a folder and below, apart from hidden ones such as Jupyter's checkpoints."""
    found = []
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.name == "__MACOSX":
            continue
        if path.is_dir() and not path.is_symlink():
            found += find(path)
        elif path.suffix.lower() == ".ipynb":
            found.append(path)
    return found


def as_bytes(cells: list[Cell]) -> bytes:
    """The file of a notebook with these cells, not yet run."""
    written = []
    for number, cell in enumerate(cells):
        about: dict[str, Any] = {"tags": list(cell.tags)} if cell.tags else {}
        about |= {"qlib": {"exercise": cell.exercise}} if cell.exercise else {}
        raw: dict[str, Any] = {"cell_type": cell.kind, "id": f"cell-{number}", "metadata": about}
        raw |= {"execution_count": None, "outputs": []} if cell.kind == "code" else {}
        written.append(raw | {"source": cell.text})
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "qlib": {"exercises": list(dict.fromkeys(c.exercise for c in cells if c.exercise))},
    }
    notebook = {"cells": written, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode("utf-8") + b"\n"
