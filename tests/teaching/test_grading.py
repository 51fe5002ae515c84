"""`qlib grade` on what a class really hands in. .ci/wheel grades the whole course."""

import csv
import shutil

import pytest

from qlib.cli import main
from qlib.course import grading, notebooks
from qlib.course.notebooks import Cell
from qlib.course.workspace import material

IMPORT = "from qlib import check"
RIGHT = 'check("1.5.8", A=[10, 15, 21], WQ=[0, 12, 26], W=[17, 32, 31], D=[27, 47, 52])'
WRONG = RIGHT.replace("W=[17, 32, 31]", "W=[0, 12, 26]")
LATER = 'check("1.5.2", ...)'
SET = "1-05-single-server.ipynb"


def hand_in(path, *code):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(notebooks.as_bytes([Cell("code", text) for text in (IMPORT, *code)]))


def read(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """The rows of one run over a folder with every kind of trouble, by file."""
    folder = tmp_path_factory.mktemp("handed in")
    for name in ("solutions", "exercises"):
        shutil.copy(material() / name / SET, folder / f"{name}.ipynb")
    # The stored output of this one says "correct" all through.
    forged = (folder / "solutions.ipynb").read_bytes().replace(b"WQ=WQ", b"WQ=[9, 9, 9]")
    (folder / "forged.ipynb").write_bytes(forged)
    hand_in(folder / "crashes.ipynb", RIGHT, "import os; os._exit(1)", LATER)
    hand_in(folder / "=Zoë 李.ipynb", WRONG, "open('left.txt', 'w').close()", "input()", RIGHT)
    hand_in(folder / "group" / "raises.ipynb", "1 / 0\n" + LATER, WRONG)
    hand_in(folder / ".ipynb_checkpoints" / "old.ipynb", RIGHT)
    (folder / "cut.ipynb").write_bytes(forged[:500])
    (folder / "list.ipynb").write_bytes(b"[]")
    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    out = tmp_path_factory.mktemp("out") / "grades.csv"
    assert main(["grade", str(folder), "--out", str(out)]) == 0
    assert {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()} == before
    header, *rows = read(out)
    assert header == ["file", "exercise", "status", "note"]
    return {name: {r[1]: r[2:] for r in rows if r[0] == name} for name, *_ in rows}


def statuses(rows):
    return {exercise: status for exercise, (status, _) in rows.items()}


def test_solutions_are_correct_and_the_students_copy_is_blank(graded):
    solved, blank = statuses(graded["solutions.ipynb"]), statuses(graded["exercises.ipynb"])
    assert set(solved.values()) == {"correct"} and set(blank.values()) == {"blank"}
    assert solved.keys() == blank.keys()


def test_stored_output_counts_for_nothing(graded):
    assert statuses(graded["forged.ipynb"])["1.5.8"] == "wrong"


def test_a_crash_keeps_the_marks_before_it(graded):
    rows = graded["crashes.ipynb"]
    assert statuses(rows) == {"1.5.8": "correct", "1.5.2": "not run", "": "error"}
    assert "crashed in code cell 3" in rows[""][1]


def test_an_error_costs_only_its_own_cell(graded):
    rows = graded["group/raises.ipynb"]
    assert statuses(rows) == {"1.5.2": "not run", "1.5.8": "wrong"}
    assert "ZeroDivisionError" in rows["1.5.2"][1] and "service too" in rows["1.5.8"][1]


def test_the_last_check_counts_and_the_name_stays_text(graded):
    assert statuses(graded["'=Zoë 李.ipynb"]) == {"1.5.8": "correct"}


def test_broken_files_get_a_row_and_checkpoints_get_none(graded):
    assert graded["cut.ipynb"] == {"": ["error", "the file is not valid JSON"]}
    assert graded["list.ipynb"] == {"": ["error", "the file is JSON, but not a notebook"]}
    assert not any("old" in name for name in graded)


def test_a_hang_keeps_the_marks_before_it(tmp_path):
    hand_in(tmp_path / "hangs.ipynb", RIGHT, "while True: print('still here')", LATER)
    rows = grading.grade(tmp_path / "hangs.ipynb", "hangs", seconds=5)
    assert [row[1:3] for row in rows] == [("1.5.2", "not run"), ("1.5.8", "correct"), ("", "error")]
    assert "timed out after 5 seconds" in rows[-1].note


@pytest.mark.parametrize("name", ["=1+1", "+a", "-a", "@a", "\t=a"])
def test_a_spreadsheet_takes_no_cell_for_a_formula(name, tmp_path):
    (tmp_path / "out.csv").write_bytes(grading.as_csv([grading.Row(name, "", "error", name)]))
    file, _, _, note = read(tmp_path / "out.csv")[1]
    assert file == f"'{name}" and note.startswith("'")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nowhere"], "does not exist"),
        (["empty"], "holds no notebooks"),
        (["class", "--timeout", "0"], "--timeout"),
        (["class", "--jobs", "0"], "--jobs"),
        (["class", "--out", "no/grades.csv"], "no folder"),
        (["class", "--out", "class/work.ipynb"], "not a file of grades"),
    ],
)
def test_refusals(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    hand_in(tmp_path / "class" / "work.ipynb", RIGHT)
    assert main(["grade", *words]) == 2
    assert cause in capsys.readouterr().err
