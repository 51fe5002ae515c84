"""Every name that docs/book.md gives for a section or a symbol of the book exists."""

import doctest
import inspect
import re
from operator import attrgetter
from pathlib import Path

import qlib

PAGE = (Path(__file__).resolve().parent.parent / "docs/book.md").read_text(encoding="utf-8")


def rows(first_heading, next_heading):
    """The pieces of code in each row of the tables between two headings."""
    part = PAGE.partition(first_heading)[2].partition(next_heading or "\0")[0]
    found = [re.findall(r"`([^`]+)`", row) for row in part.splitlines() if row.startswith("|")]
    found = [row for row in found if row and row != ["qlib"]]
    assert found
    return found


def test_the_functions_of_each_section_exist():
    for row in rows("## Sections", "## Symbols"):
        for name in row:
            assert attrgetter(name)(qlib) is not None


def test_the_code_for_each_symbol_runs():
    names = {"n": 1, "t": 3.0, "x": 0.5}
    for example in doctest.DocTestParser().get_examples(PAGE):
        exec(example.source, names)
    for row in rows("## Symbols", "### Setups"):
        for code in row:
            assert not callable(eval(code, names)), code


def test_the_arguments_exist():
    for argument, function in rows("### Setups", None):
        assert argument in inspect.signature(attrgetter(function)(qlib)).parameters
