"""Draws a practice exam from the students' copies of the exercises."""

import ast
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from qlib.course import notebooks
from qlib.course.notebooks import Cell
from qlib.course.workspace import material

EXAM_SECTIONS = ("1.8", "2.14", "4.5")


@dataclass(frozen=True)
class Question:
    """An exercise, with all that it needs from the notebook that it came from."""

    number: str
    source: str
    setup: str
    context: tuple[Cell, ...]
    cells: tuple[Cell, ...]


def questions_in(path: Path) -> Iterator[Question]:
    """The exercises of one notebook in exercises/ or solutions/."""
    opening, *cells = notebooks.read(path).cells
    setup = next(cell.text for cell in cells if "setup" in cell.tags)
    # After its title and links, a set opens with the conventions of all its exercises.
    paragraphs = [p for p in opening.text.split("\n\n")[2:] if not p.startswith("Run the first")]
    conventions = [Cell("markdown", "\n\n".join(paragraphs))] if paragraphs else []
    shared: list[Cell] = []
    for number, group in groupby(cells, _own_number):
        if number:
            is_exam = number.rsplit(".", 1)[0] in EXAM_SECTIONS
            context = shared if is_exam else conventions + shared
            yield Question(number, path.stem, setup, tuple(context), tuple(group))
            continue
        for cell in group:
            if cell.kind == "markdown" and cell.text.startswith("## "):
                shared = []
            if "context" in cell.tags:
                shared.append(cell)


def _own_number(cell: Cell) -> str:
    return "" if "context" in cell.tags else cell.exercise


def _pool(chapter: int) -> list[Question]:
    """A chapter's old exam questions or, if it has none, its exercises."""
    files = sorted((material() / "exercises").glob(f"{chapter}-*.ipynb"))
    if not files:
        last = max(path.name[0] for path in (material() / "exercises").glob("*.ipynb"))
        raise ValueError(f"there is no chapter {chapter}; the chapters are 1 to {last}")
    found = [question for path in files for question in questions_in(path)]
    return [q for q in found if q.number.rsplit(".", 1)[0] in EXAM_SECTIONS] or found


def draw(chapters: Sequence[int], count: int, seed: int) -> list[Question]:
    """`count` different questions, spread evenly over the chapters, in the course's order."""
    pools = [_pool(chapter) for chapter in sorted(set(chapters))]
    everything = [question for pool in pools for question in pool]
    if not 1 <= count <= len(everything):
        raise ValueError(
            f"questions must be 1 to {len(everything)} for these chapters, not {count}"
        )
    # Of Python's generator only random() is promised to give the same draws in every version.
    rng = random.Random(seed)
    shuffled = [sorted(pool, key=lambda _: rng.random()) for pool in pools]
    turns = sorted((turn, i) for i, pool in enumerate(shuffled) for turn in range(len(pool)))
    chosen = {shuffled[i][turn].number for turn, i in turns[:count]}
    return [question for question in everything if question.number in chosen]


def _merged_setup(questions: Sequence[Question]) -> str:
    statements = [
        ast.get_source_segment(question.setup, statement) or ""
        for question in questions
        for statement in ast.parse(question.setup).body
    ]
    return "\n".join(
        sorted(dict.fromkeys(statements), key=lambda s: (not s.startswith(("import ", "from ")),))
    )


def paper(questions: Sequence[Question], origin: str) -> list[Cell]:
    """The cells of an exam. Questions on one case follow it together."""
    opening = (
        f"# Practice exam\n\n{origin} Run the first cell. Then replace each `...` by your answer "
        "and run that cell to have it checked. For exam conditions, leave the hints folded."
    )
    cells = [Cell("markdown", opening), Cell("code", _merged_setup(questions), ("setup",))]
    numbered = enumerate(questions, start=1)
    for (_, context), group in groupby(numbered, lambda n: (n[1].source, n[1].context)):
        part = list(group)
        first, last = part[0][0], part[-1][0]
        title = f"Question {first}" if first == last else f"Questions {first} to {last}"
        cells.append(Cell("markdown", f"## {title}"))
        for cell in context:
            # The exam's own heading takes the place of the one over the case.
            headed = cell.kind == "markdown" and cell.text.startswith("## ")
            cells.append(Cell(cell.kind, "#" + cell.text if headed else cell.text, cell.tags))
        cells += [cell for _, question in part for cell in question.cells]
    where = [
        f"- {', '.join(q.number for q in group)}: `solutions/{source}.ipynb`"
        for source, group in groupby(questions, lambda question: question.source)
    ]
    closing = (
        "## Where to find the solutions\n\n"
        + "\n".join(where)
        + "\n\nQuestions of chapters 1 to 5 "
        "follow Nicky D. van Foreest, *Analysis of Queueing Systems with Sample Paths and "
        "Simulation* (2020)."
    )
    return [c.unlinked() if c.kind == "markdown" else c for c in cells] + [
        Cell("markdown", closing)
    ]
