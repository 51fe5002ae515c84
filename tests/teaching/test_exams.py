"""`qlib exam`: the draw, the notebook, and that each question brings what it needs."""

import re

import matplotlib.pyplot as plt
import nbformat
import pytest

from qlib.cli import main
from qlib.course import exams, notebooks
from qlib.course.checker import CheckResult
from qlib.course.workspace import material
from tests.course.running import run_cells

SETS = sorted((material() / "solutions").glob("*.ipynb"))


def drawn(path, *words):
    assert main(["exam", *words, str(path)]) == 0
    return notebooks.read(path)


def test_an_exam_is_a_blank_notebook_that_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    exam = drawn(tmp_path / "a.ipynb", "--chapters", "1,2", "--questions", "15", "--seed", "7")
    nbformat.validate(nbformat.read(tmp_path / "a.ipynb", 4))
    sections = [number.rsplit(".", 1)[0] for number in exam.exercises]
    assert sections == ["1.8"] * 8 + ["2.14"] * 7
    text = "\n".join(cell.text for cell in exam.cells)
    assert re.findall(r"### Exercise (\S+)", text) == exam.exercises
    assert "**Solution" not in text and not re.search(r"\]\([^)]*ipynb", text)
    with plt.rc_context():
        results = [v for v in run_cells(exam.cells, "exam") if isinstance(v, CheckResult)]
    assert {result.status for result in results} == {"blank"}


def test_the_seed_decides_the_exam(tmp_path):
    first, again, other = (
        drawn(tmp_path / f"{name}.ipynb", "--seed", seed) for name, seed in ("a1", "b1", "c2")
    )
    assert first == again and first.exercises != other.exercises


def test_a_chapter_without_old_exams_gives_its_exercises(tmp_path):
    exam = drawn(tmp_path / "a.ipynb", "--chapters", "3,6", "--questions", "4")
    assert [number[0] for number in exam.exercises] == list("3366")


@pytest.mark.parametrize("path", SETS, ids=lambda path: path.stem)
def test_each_question_runs_with_only_what_an_exam_copies(path, monkeypatch):
    """With the answer filled in, so that it needs all the names that a student's would."""
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    for question in exams.questions_in(path):
        cells = [cell for cell in exams.paper([question], "") if "solution" not in cell.tags]
        with plt.rc_context():
            values = run_cells(cells, question.number)
        checks = [value.status for value in values if isinstance(value, CheckResult)]
        assert checks == ["correct"] * sum(len(cell.checks) for cell in cells), question.number


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["mine.ipynb"], "exists already"),
        (["exam.txt"], "must end in .ipynb"),
        (["a.ipynb", "--chapters", "9"], "no chapter 9"),
        (["a.ipynb", "--chapters", "1", "--questions", "78"], "1 to 77"),
        (["a.ipynb", "--questions", "0"], "not 0"),
    ],
)
def test_refusals_write_nothing(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.ipynb").write_bytes(b"my work")
    assert main(["exam", *words]) == 2
    assert cause in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"my work"]
