"""What each release promises: public calls, command-line options, and what `check` takes.

`python tests/promises/promised.py` adds what is new to promised.json. It never changes an entry.
"""

import argparse
import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

from qlib import cli
from qlib.course import answer_key, notebooks
from qlib.course.workspace import material

FILE = Path(__file__).with_name("promised.json")
PACKAGES = [
    "qlib",
    *(f"qlib.{p}" for p in ["data", "networks", "paths", "steady", "transient", "views"]),
]


def _parameters(function):
    """`name` can go by position, `*name` only by keyword, and `name=` has a default."""
    found = []
    for p in inspect.signature(function).parameters.values():
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) and not p.name.startswith(("_", "self")):
            found.append(
                "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
            )
    return found


def _ours(thing):
    return getattr(thing, "__module__", "").startswith("qlib")


def _calls():
    for package in PACKAGES:
        module = import_module(package)
        for name in module.__all__:
            thing = getattr(module, name)
            is_error = inspect.isclass(thing) and issubclass(thing, Exception)
            yield (
                f"{package}.{name}",
                _parameters(thing) if callable(thing) and not is_error else [],
            )
            if not inspect.isclass(thing):
                continue
            members = {m for base in thing.__mro__ if _ours(base) for m in vars(base)}
            if dataclasses.is_dataclass(thing):
                members |= {field.name for field in dataclasses.fields(thing)}
            for member in sorted(m for m in members if not m.startswith("_")):
                value = getattr(thing, member, None)
                is_method = inspect.isfunction(value) or inspect.ismethod(value)
                yield f"{package}.{name}.{member}", _parameters(value) if is_method else []


def _options():
    commands = next(a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        for action in parser._actions:
            yield f"qlib {command} {(action.option_strings or [action.dest])[-1]}", []


def _exercises():
    for path in sorted((material() / "exercises").glob("*.ipynb")):
        key = answer_key.read_file(answer_key.KEY_FOLDER / f"{path.stem}.toml")
        for number in notebooks.read(path).exercises:
            answers = key.get(number, {}).items()
            yield (
                number,
                [f"{name}({', '.join(a.args)})" if a.args else name for name, a in answers],
            )


def today():
    return dict([*_calls(), *_options(), *_exercises()])


def promised():
    return json.loads(FILE.read_bytes()) if FILE.exists() else {}


if __name__ == "__main__":
    entries = (today() | promised()).items()
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(value)}" for name, value in entries)
    FILE.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
