"""The hand-out folder, and lecture mode short of its server (tests/browser has that)."""

import re

import nbformat
import pytest

from qlib.cli import main
from qlib.commands import lecture


def test_a_hand_out_has_no_solutions_and_no_links_to_them(tmp_path, capsys):
    assert main(["lab", str(tmp_path), "--no-solutions", "--copy-only"]) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["exercises", "notebooks"]
    for path in tmp_path.glob("*/*.ipynb"):
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        assert not re.search(r"\]\(\.\./solutions", text), path.name
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    assert "newer version" not in capsys.readouterr().out
    assert main(["lab", str(tmp_path), "--no-solutions", "--copy-only"]) == 0
    assert "already has solutions/" in capsys.readouterr().out


@pytest.mark.parametrize(("given", "name"), [("2.1", "2-01-"), ("2.10", "2-10-")])
def test_a_lecture_is_found_by_its_number(given, name):
    assert lecture.find_lesson(given).name.startswith(name)


def test_an_unknown_lecture_lists_the_lessons(capsys):
    assert main(["lecture", "2.77"]) == 2
    assert "1.5, 1.6" in capsys.readouterr().err


def test_without_voila_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr(lecture, "find_spec", lambda name: None)
    assert main(["lecture", "1.5"]) == 2
    assert "pip install voila" in capsys.readouterr().err
