"""Assembles each notebook, without output, from its source and the links around it."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat

from authoring import contents, copies, source
from authoring.source import HERE, ROOT, Cell
from qlib.course.exams import EXAM_SECTIONS
from qlib.course.workspace import fingerprint

CONTENTS = "<!-- contents -->"
BOOK = "Nicky D. van Foreest, *Analysis of Queueing Systems with Sample Paths and Simulation*"
HOME = f"[Contents](../notebooks/{contents.START}.ipynb)"


def _practice_links(name: str) -> str:
    return f"[exercises](../exercises/{name}.ipynb) · [solutions](../solutions/{name}.ipynb)"


def _exam_sets() -> list[Path]:
    return [p for p in source.sources("exercises") if contents.section(p.stem) in EXAM_SECTIONS]


def _table_of_contents() -> str:
    lessons = [path for path in source.sources("lessons") if path.stem != contents.START]
    lines = []
    for number, chapter in contents.CHAPTERS.items():
        lines += ["", f"### Chapter {number}. {chapter}", ""]
        for path in (p for p in lessons if p.stem.startswith(f"{number}-")):
            links = (
                "" if path.stem in contents.REFERENCE_PAGES else f" ({_practice_links(path.stem)})"
            )
            lines.append(f"- [{source.title(path)}]({path.stem}.ipynb){links}")
        for path in (p for p in _exam_sets() if p.stem.startswith(f"{number}-")):
            lines.append(f"- {source.title(path)} ({_practice_links(path.stem)})")
    lines += ["", "### To look things up", ""]
    lines += [
        f"- [{source.title(p)}]({p.stem}.ipynb)" for p in lessons if not contents.section(p.stem)
    ]
    return "\n".join(lines).strip()


def _lesson(name: str, cells: list[Cell]) -> list[Cell]:
    if name == contents.START:
        return [replace(c, text=c.text.replace(CONTENTS, _table_of_contents())) for c in cells]
    links = [] if name in contents.REFERENCE_PAGES else [f"**Practise:** {_practice_links(name)}"]
    for exam in _exam_sets():
        if f"../notebooks/{name}.ipynb" in exam.read_text(encoding="utf-8").split("\n# %%")[0]:
            label = source.title(exam).split()[0]
            links.append(f"[exam questions {label}](../exercises/{exam.stem}.ipynb)")
    for following in contents.LESSONS[contents.LESSONS.index(name) + 1 :][:1]:
        label = f"lesson {contents.section(following)}" if following[0].isdigit() else "formulas"
        links.append(f"**Next:** [{label}]({following}.ipynb)")
    return [*cells, Cell("markdown", "---\n\n" + " · ".join([*links, HOME]))]


def _exercise_set(name: str, cells: list[Cell], worked: bool) -> list[Cell]:
    links = [HOME, f"[Lesson](../notebooks/{name}.ipynb)"] if name in contents.LESSONS else [HOME]
    other = "Exercises" if worked else "Solutions"
    links.append(f"[{other}](../{other.lower()}/{name}.ipynb)")
    first, *rest = copies.worked_copy(cells) if worked else copies.students_copy(cells)
    heading, _, introduction = first.text.partition("\n")
    if name in contents.LESSONS:
        heading += ": solutions" if worked else ": exercises"
    elif worked:
        heading += " (solutions)"
    opening = "\n\n".join(filter(None, [heading, " · ".join(links), introduction.strip()]))
    if int(name[0]) in contents.BOOK_CHAPTERS:
        credit = f"Numbers and data follow section {contents.section(name)} of {BOOK} (2020)."
        rest.append(Cell("markdown", f"---\n\n{credit} The wording is ours."))
    return [replace(first, text=opening), *rest]


def _notebook(cells: list[Cell]) -> Any:
    v4: Any = nbformat.v4
    cells = [cell for cell in cells if "verify" not in cell.tags]
    exercises = list(dict.fromkeys(cell.exercise for cell in cells if cell.exercise))
    notebook = v4.new_notebook()
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "qlib": {"edition": fingerprint([cell.text for cell in cells]), "exercises": exercises},
    }
    for number, cell in enumerate(cells):
        metadata: dict[str, Any] = {"tags": sorted(cell.tags)} if cell.tags else {}
        if cell.exercise:
            metadata["qlib"] = {"exercise": cell.exercise}
        new = v4.new_code_cell if cell.kind == "code" else v4.new_markdown_cell
        notebook.cells.append(new(cell.text, id=f"cell-{number}", metadata=metadata))
    return notebook


def notebooks_from(path: Path) -> dict[Path, Any]:
    """The notebooks that one source file gives, by the path where each belongs."""
    name, cells = path.stem, source.read(path)
    if path.parent == HERE / "lessons":
        pages = {"notebooks": _lesson(name, cells)}
    else:
        pages = {
            "exercises": _exercise_set(name, cells, worked=False),
            "solutions": _exercise_set(name, cells, worked=True),
        }
    return {ROOT / folder / f"{name}.ipynb": _notebook(page) for folder, page in pages.items()}
