"""The committed notebooks: up to date with their sources, well formed, and free of leaks."""

import ast
import re
from itertools import groupby

import nbformat
import pytest

from authoring import copies, outputs, pages, source
from authoring.source import ROOT
from qlib.course import answer_key

SETS = pytest.mark.parametrize("path", source.sources("exercises"), ids=lambda path: path.stem)
ALL = pytest.mark.parametrize(
    "path",
    source.sources("lessons") + source.sources("exercises"),
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)


def stored(folder, path):
    return nbformat.read(ROOT / folder / f"{path.stem}.ipynb", 4)


def verdicts(notebook):
    return re.findall(r"^Exercise ([\d.]+): (.+)\.$", outputs.as_text(notebook), re.MULTILINE)


def key_of(path):
    return answer_key.read_file(answer_key.KEY_FOLDER / f"{path.stem}.toml")


@ALL
def test_notebooks_match_their_source(path):
    for target, fresh in pages.notebooks_from(path).items():
        built = nbformat.read(target, 4)
        assert built.metadata == fresh.metadata, f"run: python -m authoring {path.stem}"
        assert [(c.source, c.metadata) for c in built.cells] == [
            (c.source, c.metadata) for c in fresh.cells
        ]
        for cell in outputs.code_cells(built):
            assert cell.execution_count, "nbval ignores a cell that was never run"
            for output in cell.outputs:
                assert output.get("name") != "stderr", output.text
                assert outputs.WIDGET not in output.get("data", {})
        assert not re.search(r" at 0x|np\.float64|np\.int64", outputs.as_text(built))


@ALL
def test_mathematics_will_render(path):
    for cell in (cell for cell in source.read(path) if cell.kind == "markdown"):
        text = re.sub(r"```.*?```|`[^`]*`", "", cell.text, flags=re.DOTALL)
        assert not re.search(r"\\\$|(?<!\\)\\[(\[]|[\a\b\f\t\v\r]", text), cell.text
        assert text.count("$") % 2 == 0, cell.text
        for formula in re.findall(r"\$\$.+?\$\$|\$.+?\$", text, flags=re.DOTALL):
            bare = re.sub(r"\\[{}]", "", formula)
            assert bare.count("{") == bare.count("}"), formula
            assert "\n\n" not in formula, formula


@SETS
def test_each_exercise_has_a_hint_a_solution_and_the_check_that_its_key_expects(path):
    key, checked = key_of(path), []
    for exercise, group in groupby(source.read(path), key=lambda cell: cell.exercise):
        cells = list(group)
        if not exercise:
            continue
        assert "\nHINT:" in cells[0].text, f"{exercise} has no hint"
        written = [c.text for c in cells if c.kind == "markdown" and "solution" in c.tags]
        assert written and written[0].startswith("**Solution.**"), f"{exercise} has no solution"
        assert len(" ".join(written).split()) >= 25, f"{exercise}: the solution explains nothing"
        for call in filter(None, [copies.check_call(c.text) for c in cells if c.kind == "code"]):
            assert [argument.value for argument in call.args] == [exercise]
            assert [word.arg for word in call.keywords] == list(key[exercise])
            assert all(isinstance(word.value, ast.Name) for word in call.keywords), exercise
            checked.append(exercise)
    assert sorted(checked) == sorted(key)


@SETS
def test_stored_verdicts_are_correct_for_solutions_and_blank_for_students(path):
    """nbval confirms that these are also the verdicts of a fresh run."""
    numbers = sorted(key_of(path))
    assert sorted(verdicts(stored("solutions", path))) == [(n, "correct") for n in numbers]
    blank = stored("exercises", path)
    assert sorted(verdicts(blank)) == [(n, "not answered yet") for n in numbers]
    assert "Right:" not in outputs.as_text(blank)


@SETS
def test_students_copy_holds_no_answers(path):
    cells = stored("exercises", path).cells
    everything = "\n".join(cell.source for cell in cells)
    assert not re.search(r"SOLUTION|\*\*Solution|HINT:|says\(", everything)
    for cell in source.read(path):
        assert "solution" not in cell.tags or cell.text not in [c.source for c in cells]
    for cell in (cell for cell in cells if cell.cell_type == "code"):
        if not (call := copies.check_call(cell.source)):
            continue
        stubs = set()
        for statement in ast.parse(cell.source).body:
            match statement:
                case ast.Assign([ast.Name(name)], ast.Constant(value)) if value is ...:
                    stubs.add(name)
                case ast.FunctionDef(name, body=[*_, last]) if ast.unparse(last) == "return ...":
                    stubs.add(name)
        assert {word.value.id for word in call.keywords} <= stubs, cell.source
