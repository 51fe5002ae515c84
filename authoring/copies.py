"""Turns the cells of an exercise set into the worked copy and the students' copy."""

import ast
import re
from dataclasses import replace
from itertools import groupby

from authoring.source import HEADING, Cell

BLOCK = re.compile(r"^( *)### BEGIN SOLUTION\n(.*?)^ *### END SOLUTION$", re.MULTILINE | re.DOTALL)
MARKER = re.compile(r"^ *### (BEGIN|END) SOLUTION(\n|$)", re.MULTILINE)
PROMPT = "*This exercise has no check. Double-click here to write your answer.*"


def check_call(code: str) -> ast.Call | None:
    """The call of `check` that ends a work cell."""
    match ast.parse(code).body[-1:]:
        case [ast.Expr(ast.Call(func=ast.Name("check")) as call)]:
            return call
    return None


def _fold_hints(cell: Cell) -> Cell:
    if cell.kind != "markdown" or not HEADING.match(cell.text):
        return cell
    statement, *hints = re.split(r"^HINT: *", cell.text, flags=re.MULTILINE)
    folded = [
        f"<details><summary>Hint{f' {i}' if len(hints) > 1 else ''}</summary>\n\n"
        f"{hint.strip()}\n\n</details>"
        for i, hint in enumerate(hints, start=1)
    ]
    return replace(cell, text="\n\n".join([statement.strip(), *folded]))


def _blank(cell: Cell) -> Cell:
    """Replace each solution block by `return ...`, or by `name = ...` for the checked names."""
    if cell.kind != "code":
        return cell
    call = check_call(cell.text)
    checked = [n.id for n in ast.walk(call) if isinstance(n, ast.Name)] if call else []

    def stub(block: re.Match[str]) -> str:
        if block[1]:
            return f"{block[1]}return ..."
        names = [n for n in ast.walk(ast.parse(block[2])) if isinstance(n, ast.Name)]
        assigned = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        return "\n".join(f"{name} = ..." for name in dict.fromkeys(checked) if name in assigned)

    return replace(cell, text=BLOCK.sub(stub, cell.text).strip("\n"))


def worked_copy(cells: list[Cell]) -> list[Cell]:
    return [
        _fold_hints(replace(cell, text=MARKER.sub("", cell.text).strip("\n"))) for cell in cells
    ]


def students_copy(cells: list[Cell]) -> list[Cell]:
    copy = []
    for exercise, group in groupby(cells, key=lambda cell: cell.exercise):
        kept = [_blank(_fold_hints(c)) for c in group if not c.tags & {"solution", "verify"}]
        copy += kept
        if exercise and not any(c.kind == "code" and check_call(c.text) for c in kept):
            copy.append(Cell("markdown", PROMPT, frozenset({"answer"}), exercise))
    return copy
