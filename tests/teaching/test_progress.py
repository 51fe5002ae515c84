"""`qlib.progress()` reads a student's saved notebooks."""

import nbformat
import pytest

import qlib
from qlib.course.workspace import copy_course

RIGHT = {"A": [10, 15, 21], "WQ": [0, 12, 26], "W": [17, 32, 31], "D": [27, 47, 52]}


def save(path, *results):
    """A notebook as JupyterLab saves it after these checks."""
    cells = [nbformat.v4.new_code_cell("check(...)") for _ in results]
    for cell, result in zip(cells, results, strict=True):
        cell.outputs = [nbformat.v4.new_output("execute_result", {"text/plain": repr(result)})]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def tried(progress):
    return {number: status for number, status in progress.status.items() if status != "blank"}


def test_a_fresh_course_is_untried_although_its_solutions_are_correct(tmp_path, monkeypatch):
    copy_course(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks")
    progress = qlib.progress()
    assert tried(progress) == {} and progress.status["1.5.8"] == "blank"


def test_last_verdict_of_a_notebook_and_best_of_all_notebooks(tmp_path):
    right, wrong = qlib.check("1.5.8", **RIGHT), qlib.check("1.5.8", **RIGHT | {"W": [1, 2, 3]})
    save(tmp_path / "first.ipynb", right, wrong)
    (tmp_path / "cut.ipynb").write_bytes(b"{")
    progress = qlib.progress(tmp_path)
    assert tried(progress) == {"1.5.8": "wrong"}
    row = next(row for row in progress.table().rows if row[0] == "1.5")
    assert row[1:3] == ["0", "1"] and row[4] == "1.5.8" and "cut.ipynb" in repr(progress)
    save(tmp_path / "exam.ipynb", right)
    assert tried(qlib.progress(tmp_path)) == {"1.5.8": "correct"}


def test_it_says_when_it_finds_no_course(tmp_path, monkeypatch):
    (tmp_path / "a" / "b" / "c").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "a" / "b" / "c")
    with pytest.raises(ValueError, match="no course in or around"):
        qlib.progress()
    with pytest.raises(ValueError, match="folder must be"):
        qlib.progress(tmp_path / "nowhere")
