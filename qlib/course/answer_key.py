"""Reads the answer key, which is TOML data in key/. docs/authoring.md gives its format."""

import math
import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

KEY_FOLDER = Path(__file__).with_name("key")
NUMBER = re.compile(r"(\d+)\.(\d+)\.(\d+)")

SLIPS = {
    "wait for sojourn": "That is the wait in the queue alone. The question counts the service too.",
    "sojourn for wait": "That includes the service. The question asks for the wait in the queue.",
    "queue for system": "That counts only the jobs that wait. Include those in service.",
    "system for queue": "That includes the jobs in service. Count only those that wait.",
    "rate for mean": "A rate and a mean time seem to have been swapped: each is 1 over the other.",
    "minutes for hours": "Check the unit of time: minutes and hours seem to have been mixed up.",
    "variance for SCV": "Variance and SCV seem mixed up: the SCV is variance over squared mean.",
}
"""The slips that recur all through the course, by the name that the key uses for them."""

_MATHS = "ceil comb e erf exp factorial floor inf lgamma log pi prod sqrt"
_NAMES = {name: getattr(math, name) for name in _MATHS.split()} | {
    function.__name__: function for function in (abs, int, len, max, min, range, sum, zip)
}


def evaluate(expression: str, variables: dict[str, Any] | None = None) -> Any:
    """The value of one of the key's own expressions. Students' input never comes here."""
    return eval(expression, {"__builtins__": {}, **_NAMES, **(variables or {})})


@dataclass(frozen=True)
class Slip:
    """A typical wrong answer, in the same form as the right one, and what to tell its author."""

    value: Any = None
    formula: str | None = None
    case: int = 1
    gives: Any = None
    name: str | None = None
    says: str = ""

    @property
    def message(self) -> str:
        return " ".join(filter(None, [SLIPS[self.name] if self.name else "", self.says]))


@dataclass(frozen=True)
class Answer:
    """One named part of an exercise's answer."""

    name: str
    value: Any = None
    options: str = ""
    args: list[str] = field(default_factory=list)
    formula: str | None = None
    points: list[list[Any]] = field(default_factory=list)
    cases: list[dict[str, Any]] = field(default_factory=list)
    returns: list[str] = field(default_factory=list)
    step: str = ""
    first: int = 1
    tolerance: float | None = None
    nudge: str = ""
    slips: list[Slip] = field(default_factory=list)

    @property
    def kind(self) -> str:
        if self.formula:
            return "formula"
        if self.cases:
            return "recursion"
        if self.options:
            return "choice"
        return "true_false" if isinstance(self.value, bool) else "number"

    @property
    def inputs(self) -> list[list[Any]]:
        """The arguments of each trial, as the key writes them."""
        return self.points or [case["given"] for case in self.cases]

    def arguments(self, trial: int) -> dict[str, Any]:
        """The arguments of one trial by name; a text that starts with `lambda` is a function."""
        return {
            name: evaluate(value) if str(value).startswith("lambda") else value
            for name, value in zip(self.args, self.inputs[trial], strict=True)
        }

    def expected(self, trial: int, slip: Slip | None = None) -> Any:
        """What a right function gives in one trial, or what one with this slip gives, if known."""
        if slip is None and self.cases:
            return self.cases[trial]["gives"]
        formula = slip.formula if slip else self.formula
        if formula:
            return evaluate(formula, self.arguments(trial))
        return slip.gives if slip and slip.case == trial + 1 else None


@cache
def read_file(path: Path) -> dict[str, dict[str, Answer]]:
    """The answers in one key file, by exercise number and then by name."""
    key: dict[str, dict[str, Answer]] = {}
    for exercise, parts in tomllib.loads(path.read_text(encoding="utf-8")).items():
        for name, part in parts.items():
            slips = [Slip(**slip) for slip in part.get("slips", [])]
            key.setdefault(exercise, {})[name] = Answer(name, **part | {"slips": slips})
    return key


def _read_files(pattern: str) -> dict[str, dict[str, Answer]]:
    files = sorted(KEY_FOLDER.glob(pattern))
    return {exercise: parts for file in files for exercise, parts in read_file(file).items()}


def in_order(exercise: str) -> tuple[int, ...]:
    """A sort key that puts 2.10.1 after 2.9.11."""
    return tuple(map(int, exercise.split(".")))


def checked_exercises() -> list[str]:
    """The number of every exercise that has a check."""
    return sorted(_read_files("*.toml"), key=in_order)


def answers_to(exercise: str) -> dict[str, Answer]:
    """The parts of one exercise's answer, by name."""
    number = NUMBER.fullmatch(exercise) if isinstance(exercise, str) else None
    if not number:
        raise ValueError(f'exercise must be a number in quotes, such as "1.5.8", not {exercise!r}')
    section = _read_files(f"{number[1]}-{int(number[2]):02d}*.toml")
    if exercise not in section:
        known = ", ".join(sorted(section, key=in_order)[:40]) + ", ..." * (len(section) > 40)
        others = f"Its section has checks for {known}." if section else "There is no such section."
        raise ValueError(f"exercise {exercise} has no check. {others}")
    return section[exercise]
