"""`check`: a student's answer to an exercise goes in, a verdict comes out."""

from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

from qlib.course.answer_key import answers_to
from qlib.course.marking import Mark, Status, mark

VERDICTS: dict[Status, str] = {
    "correct": "correct",
    "wrong": "not right yet",
    "blank": "not answered yet",
}
_LOOKS = {
    "correct": ("#009E73", "&#10003;"),
    "wrong": ("#D55E00", "&#10007;"),
    "blank": ("#999999", "&#9675;"),
}


@dataclass(frozen=True, repr=False)
class CheckResult:
    """The verdict on one exercise. `status` is "correct", "wrong" or "blank"."""

    exercise: str
    status: Status
    message: str = ""

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"Exercise {self.exercise}: {VERDICTS[self.status]}.\n{self.message}".rstrip()

    def _repr_html_(self) -> str:
        colour, sign = _LOOKS[self.status]
        verdict, *details = map(escape, repr(self).splitlines())
        style = f"border-left: 4px solid {colour}; background: {colour}18; padding: 6px 10px"
        body = "<br>".join([f"<b>{sign} {verdict}</b>", *details])
        return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


_listeners: list[Callable[[CheckResult], None]] = []
"""Told of every verdict. The grader puts its recorder here."""


def _summary(marks: dict[str, Mark]) -> str:
    """One line for each part that has something to say, then those that are right or open."""
    if len(marks) == 1:
        return next(iter(marks.values())).message
    lines = [
        f"{name}: {part.message or 'not right yet.'}"
        for name, part in marks.items()
        if part.message or part.status == "wrong"
    ]
    if len({part.status for part in marks.values()}) > 1:
        for status, label in (("correct", "Right"), ("blank", "Still to do")):
            names = [name for name, part in marks.items() if part.status == status]
            lines += [f"{label}: {', '.join(names)}."] if names else []
    return "\n".join(lines)


def check(exercise: str, /, *answers: Any, **named: Any) -> CheckResult:
    """Check your answer to an exercise, as in `check("1.5.2", answer=True)`.

    An answer is a number, a list of numbers, True or False, a letter, or a function, as the
    exercise asks. Three significant digits are enough. `...` stands for "not answered yet".
    A wrong answer never raises an error; an unknown exercise or argument name does.
    """
    key = answers_to(exercise)
    expected = f"exercise {exercise} takes {', '.join(key)}"
    if len(answers) > len(key):
        raise ValueError(f"{expected}, but got {len(answers)} answers")
    given = dict(zip(key, answers, strict=False))
    for name in named:
        if name not in key:
            raise ValueError(f"{expected}; it has no answer called {name!r}")
        if name in given:
            raise ValueError(f"{expected}, and got {name} twice")
    given |= named
    marks = {name: mark(answer, given.get(name, ...)) for name, answer in key.items()}
    found = {part.status for part in marks.values()}
    status: Status = "wrong" if "wrong" in found else "blank" if "blank" in found else "correct"
    result = CheckResult(exercise, status, _summary(marks))
    for listener in _listeners:
        listener(result)
    return result
