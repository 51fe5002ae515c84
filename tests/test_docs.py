"""The examples in the manual run, and every link there and in the notebooks leads somewhere."""

import doctest
import json
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted([ROOT / "README.md", *ROOT.glob("docs/**/*.md")])
NOTEBOOKS = sorted(
    p for f in ("notebooks", "exercises", "solutions") for p in ROOT.glob(f"{f}/*.ipynb")
)


def prose(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = json.loads(text)["cells"]
        return "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    return text


@pytest.mark.parametrize("page", [p for p in PAGES if ">>>" in prose(p)], ids=lambda p: p.stem)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = re.sub(r"^```$", "", prose(page), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried and not failed


def test_links():
    broken = []
    for path in PAGES + NOTEBOOKS:
        text = re.sub(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", "", prose(path), flags=re.DOTALL)
        for link in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", text):
            target = (path.parent / link).resolve()
            # A student's folder holds the notebooks and nothing else.
            if not (target in NOTEBOOKS if path in NOTEBOOKS else target.exists()):
                broken.append(f"{path.relative_to(ROOT)}: {link}")
    assert broken == []


@pytest.mark.parametrize(
    "package", ["", ".data", ".networks", ".paths", ".steady", ".transient", ".views"]
)
def test_every_public_name_is_in_the_reference(package):
    code = " ".join(
        snippet
        for page in ROOT.glob("docs/reference/*.md")
        for snippet in re.findall(r"```.*?```|`[^`]+`", prose(page), flags=re.DOTALL)
    )
    assert set(import_module(f"qlib{package}").__all__) - set(re.findall(r"\w+", code)) == set()
