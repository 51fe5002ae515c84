"""`qlib lab` and `qlib solve`."""

import json
import re

import pytest

from qlib.cli import main
from qlib.commands import lab
from qlib.course.workspace import FOLDERS, START_PAGE, material

RATES = ["--arrival-rate", "5", "--service-rate", "2"]


def test_solve_prints_the_formula_beside_an_interval_that_covers_it(capsys):
    assert main(["solve", "M/M/3", *RATES]) == 0
    row = re.search(r"mean_wait +\S+ +(\S+) +\S+ \((\S+) to (\S+)\)", capsys.readouterr().out)
    exact, low, high = map(float, row.groups())
    assert exact == pytest.approx(125 / 178, abs=1e-4) and low < exact < high


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["G/G/3", *RATES, "--arrival-scv", "2", "--service-scv", "2"], "an approximation"),
        (["D/U/3/4", *RATES, "--jobs", "5000"], "No formula"),
        (["M/M/3", *RATES, "--jobs", "300"], "Warning"),
        (["M/M/1", "--arrival-rate", "0", "--service-rate", "2"], "nothing to simulate"),
    ],
)
def test_solve_says_how_far_to_trust_it(capsys, words, expected):
    assert main(["solve", *words]) == 0
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize(("notation", "cause"), [("M/M/2", "1.25"), ("M-M-3", "notation")])
def test_solve_refuses_in_one_line(capsys, notation, cause):
    assert main(["solve", notation, *RATES]) == 2
    error = capsys.readouterr().err
    assert cause in error and error.count("\n") == 1


def test_lab_adds_what_is_missing_and_replaces_nothing(tmp_path, capsys):
    folder = tmp_path / "mijn cursus \N{LATIN SMALL LETTER E WITH ACUTE}"
    assert main(["lab", str(folder), "--copy-only"]) == 0
    for name in FOLDERS:
        assert len(list((folder / name).iterdir())) == len(list(material().glob(f"{name}/*.ipynb")))
    worked, old = (folder / name / "1-05-single-server.ipynb" for name in FOLDERS[1:])
    worked.write_bytes(worked.read_bytes().replace(b"WQ = ...", b"WQ = [0, 12, 26]"))
    notebook = json.loads(old.read_bytes())
    notebook["metadata"]["qlib"]["edition"] = "an earlier one"
    old.write_text(json.dumps(notebook), encoding="utf-8")
    before = worked.read_bytes(), old.read_bytes()
    (folder / START_PAGE).unlink()
    capsys.readouterr()

    assert main(["lab", "--copy-only", str(folder)]) == 0
    said = capsys.readouterr().out
    assert (worked.read_bytes(), old.read_bytes()) == before and (folder / START_PAGE).exists()
    assert "added 1 " in said
    assert re.findall(r"\S+\.ipynb", said) == ["solutions/1-05-single-server.ipynb"]


def test_lab_refuses_a_file_for_a_folder(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine", encoding="utf-8")
    assert main(["lab", str(tmp_path / "notes"), "--copy-only"]) == 2
    assert "is a file" in capsys.readouterr().err


def test_lab_serves_on_localhost_and_passes_options_on(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(lab, "serve", lambda *call: calls.append(call) or 0)
    monkeypatch.chdir(tmp_path)
    assert main(["lab", "--port", "9000", "--no-browser"]) == 0
    ((module, options),) = calls
    assert module == "jupyterlab" and options[-3:] == ["--port", "9000", "--no-browser"]
    assert f"--ServerApp.root_dir={tmp_path.resolve() / 'my-course'}" in options
    assert "--ServerApp.ip=127.0.0.1" in options and "token" not in " ".join(options)
