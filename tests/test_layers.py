"""The layers of docs/architecture.md: who may import what."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import qlib

PACKAGE = Path(qlib.__file__).parent
LAYERS = [
    "__init__ __main__",
    "cli",
    "commands",
    "course",
    "views",
    "data",
    "model kendall",
    "networks",
    "transient",
    "steady",
    "paths",
    "distributions profiles measures",
    "errors tables _inputs _compiled",
]
DEPTH = {name: depth for depth, names in enumerate(LAYERS) for name in names.split()}
ONLY_IMPORTER = {"matplotlib": "views", "ipywidgets": "views", "pandas": "data"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_each_part_imports_only_from_its_own_layer_or_below():
    faults = []
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, *rest in imports(path):
            upward = top == "qlib" and rest and DEPTH.get(rest[0], 0) < DEPTH[part]
            if upward or ONLY_IMPORTER.get(top, part) != part:
                faults.append(f"{path.relative_to(PACKAGE)} imports {top} {rest}")
    assert faults == []


@pytest.mark.parametrize("use", ["qlib", "qlib.Queue, qlib.OpenNetwork, qlib.check, qlib.fifo"])
def test_importing_qlib_loads_nothing_heavy(use):
    code = f"import sys, qlib; {use}; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    loaded = set(run.stdout.split())
    assert "qlib" in loaded
    assert not loaded & {"matplotlib", "ipywidgets", "pandas", "numba", "scipy.stats"}
