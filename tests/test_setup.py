"""start.py, the environment files and what `import qlib` loads."""

import ast
import subprocess
import sys
import tomllib
from pathlib import Path, PureWindowsPath

import pytest
import yaml

import qlib
import start

ROOT = Path(start.__file__).parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_start_needs_only_the_standard_library():
    nodes = list(ast.walk(ast.parse((ROOT / "start.py").read_bytes())))
    used = {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    used |= {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    assert used and used <= sys.stdlib_module_names


def test_start_finds_python_on_windows():
    found = start.interpreter(PureWindowsPath(r"C:\My Course\.venv"), "nt")
    assert str(found) == r"C:\My Course\.venv\Scripts\python.exe"


@pytest.mark.parametrize(
    ("words", "extra", "module", "ending"),
    [
        ([], "", "qlib", ["lab", str(ROOT / "my-course")]),
        (["--no-browser"], "", "qlib", ["lab", str(ROOT / "my-course"), "--no-browser"]),
        (["test", "-k", "1-05"], "test", "pytest", ["loadfile", "-k", "1-05"]),
        (["solve", "M/M/1"], "", "qlib", ["solve", "M/M/1"]),
        (["lecture", "2.7"], "lecture", "qlib", ["lecture", "2.7"]),
    ],
)
def test_start_routes_its_arguments(words, extra, module, ending):
    needed, arguments = start.plan(words)
    assert (needed, arguments[1], arguments[-len(ending) :]) == (extra, module, ending)


def test_conda_file_installs_the_project_with_an_extra_that_exists():
    environment = yaml.safe_load((ROOT / "environment.yml").read_bytes())
    assert environment["dependencies"][-1] == {"pip": ["-e .[test]"]}
    assert "nbval" in PROJECT["optional-dependencies"]["test"]


def test_the_version_is_stated_alike():
    assert qlib.__version__ == PROJECT["version"]


def test_import_loads_nothing_heavy():
    code = (
        "import sys, qlib\n"
        "heavy = {'matplotlib', 'ipywidgets', 'pandas', 'numba', 'scipy.stats'}\n"
        "assert not heavy & set(sys.modules)\n"
        "queue = qlib.Queue.from_kendall('M/M/2', arrival_rate=1, service_rate=1)\n"
        "queue.steady(), queue.simulate(50_000, seed=1).estimate(), qlib.check('1.5.2', True)\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.strip() == "[]", done.stderr


def test_every_exported_name_loads():
    assert all(getattr(qlib, name) for name in dir(qlib))
    with pytest.raises(AttributeError, match="no attribute 'queue'"):
        qlib.queue  # noqa: B018
