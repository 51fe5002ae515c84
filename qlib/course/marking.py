"""Marks one part of an answer against the key, and words the feedback."""

import copy
import inspect
import math
import traceback
from collections.abc import Callable, Iterator
from numbers import Real
from typing import Any, Literal, NamedTuple

from qlib.course.answer_key import SLIPS, Answer

Status = Literal["correct", "wrong", "blank"]

NUMBER_TOLERANCE = 0.005
TWO_DIGIT_TOLERANCE = 0.021  # lets 0.17 pass for 1/6, but not 10 for 10.4
FUNCTION_TOLERANCE = 1e-4


class Mark(NamedTuple):
    status: Status
    message: str = ""


CORRECT, BLANK = Mark("correct"), Mark("blank")


def _wrong(*sentences: str) -> Mark:
    return Mark("wrong", " ".join(filter(None, sentences)))


def _plain(value: Any) -> Any:
    """Arrays, tuples and NumPy scalars as plain lists and numbers."""
    if hasattr(value, "tolist") and not isinstance(value, type):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value


def _is_blank(value: Any) -> bool:
    if isinstance(value, list):
        return any(item is ... or (isinstance(item, list) and _is_blank(item)) for item in value)
    return value is ... or value is None


def _show(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join([*map(_show, value[:20]), *["..."] * (len(value) > 20)]) + "]"
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    return repr(value)[:80] if isinstance(value, Real | str | None) else f"a {type(value).__name__}"


def _near(given: Any, right: float, tolerance: float) -> bool:
    try:
        return isinstance(given, Real) and math.isclose(
            given, right, rel_tol=max(tolerance, 1e-9), abs_tol=0 if right else 1e-9
        )
    except OverflowError:
        return False


def _same(given: Any, right: Any, close: Callable[[Any, Any], bool]) -> bool:
    if not isinstance(right, list):
        return close(given, right)
    if not isinstance(given, list) or len(given) != len(right):
        return False
    return all(_same(g, r, close) for g, r in zip(given, right, strict=True))


def _rounds(given: Any, right: float, tolerance: float | None) -> bool:
    """Whether `given` is `right` after sensible rounding. A whole number in the key is exact."""
    if tolerance is not None:
        return _near(given, right, tolerance)
    if isinstance(right, int):
        return _near(given, right, 0)
    two_digits = _near(given, float(f"{right:.2g}"), 0) and _near(given, right, TWO_DIGIT_TOLERANCE)
    return two_digits or _near(given, right, NUMBER_TOLERANCE)


def _first_difference(answer: Answer, given: Any, right: Any, close: Any, step: str) -> str:
    """Say where a wrong value first departs from the right one, without giving the right one."""
    if not isinstance(right, list):
        return f"{_show(given)} is not right." if isinstance(given, Real) else _not_number(given)
    if not isinstance(given, list):
        return f"Expected a list of {len(right)} values, not {_show(given)}."
    if len(given) != len(right):
        start = f" The first is that of {step} {answer.first}." if step != "entry" else ""
        return f"Expected {len(right)} values, not {len(given)}.{start}"
    at = _first_wrong(given, right, close)
    return (
        f"The first difference is at {step} {at + answer.first}, where you have {_show(given[at])}."
    )


def _first_wrong(given: Any, right: Any, close: Any) -> int:
    if not (isinstance(given, list) and isinstance(right, list) and len(given) == len(right)):
        return -1
    return next(i for i, r in enumerate(right) if not _same(given[i], r, close))


def _not_number(given: Any) -> str:
    quotes = " Leave out the quotes." if isinstance(given, str) else ""
    return f"Expected a number, not {_show(given)}.{quotes}"


def _usual_slips(right: Any) -> Iterator[tuple[float, str]]:
    """Slips that any single number invites, whether or not the key lists them."""
    if isinstance(right, list) or not right or math.isinf(right):
        return
    for factor in (60, 1 / 60):
        yield right * factor, "That is off by a factor of 60. " + SLIPS["minutes for hours"]
    if 0 < right < 1:
        yield right * 100.0, "That looks like a percentage. Give a fraction between 0 and 1."
    yield 1 / right, "Is a ratio upside down, or did you take a rate for a mean time?"


def _mark_number(answer: Answer, given: Any) -> Mark:
    def close(value: Any, right: float) -> bool:
        return not isinstance(value, bool) and _rounds(value, right, answer.tolerance)

    if isinstance(given, bool):
        return _wrong(_not_number(given))
    if _same(given, answer.value, close):
        return CORRECT
    listed = [(slip.value, slip.message) for slip in answer.slips]
    for value, message in listed:
        if _same(given, value, close):
            return _wrong(message)
    if _same(given, answer.value, lambda g, r: close(g, r) or _coarse(g, r)):
        return _wrong("That is close. If you rounded, keep three significant digits.", answer.nudge)
    for value, message in _usual_slips(answer.value):
        if close(given, value):
            return _wrong(message)
    step = answer.step or "entry"
    return _wrong(_first_difference(answer, given, answer.value, close, step), answer.nudge)


def _coarse(given: Any, right: float) -> bool:
    """Whether a wrong number could be the right one rounded too far."""
    if isinstance(right, int):
        return False
    return _near(given, right, 0.05) or _near(given, float(f"{right:.1g}"), 0)


def _mark_true_false(answer: Answer, given: Any) -> Mark:
    if isinstance(given, str):
        given = {"true": True, "false": False}.get(given.strip().lower(), given)
    if not isinstance(given, bool):
        return _wrong(f"Answer True or False, not {_show(given)}.")
    return CORRECT if given == answer.value else _wrong(answer.nudge)


def _letters(given: Any) -> set[str]:
    text = "".join(map(str, given)) if isinstance(given, list | set) else str(given)
    return set(text.lower().replace(" and ", "")) - set(" (),.")


def _mark_choice(answer: Answer, given: Any) -> Mark:
    chosen = _letters(given)
    if not chosen or not chosen <= set(answer.options):
        options = ", ".join(f'"{letter}"' for letter in answer.options)
        return _wrong(f"Choose from {options}; {_show(given)} is not among them.")
    if chosen == _letters(answer.value):
        return CORRECT
    slips = [slip.message for slip in answer.slips if _letters(slip.value) == chosen]
    return _wrong(slips[0] if slips else answer.nudge)


def _call(function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Call by name if the student kept the names, in any order, and by position otherwise."""
    arguments = copy.deepcopy(arguments)
    try:
        by_name = set(inspect.signature(function).parameters) == set(arguments)
    except (TypeError, ValueError):
        by_name = False
    result = function(**arguments) if by_name else function(*arguments.values())
    return _plain(result)


def _describe(answer: Answer, trial: int) -> str:
    pairs = zip(answer.args, answer.inputs[trial], strict=True)
    return ", ".join(f"{name}={v if isinstance(v, str) else _show(v)}" for name, v in pairs)


def _crash(error: BaseException, function: Any) -> str:
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [at.line for at in traceback.extract_tb(error.__traceback__) if at.filename == file]
    where = f" in the line `{lines[-1]}`" if lines and lines[-1] else ""
    return f"your function raised {type(error).__name__} ({error}){where}."


def _function_difference(answer: Answer, given: Any, right: Any, close: Any) -> str:
    step = answer.step or ("period" if answer.cases else "entry")
    if not answer.returns:
        if isinstance(given, Real) and not isinstance(right, list):
            return f"It gives {_show(given)}, which is not right."
        return _first_difference(answer, given, right, close, step)
    if not isinstance(given, list) or len(given) != len(right):
        return f"Return {len(right)} things, in this order: {', '.join(answer.returns)}."
    wrong = [i for i, part in enumerate(right) if not _same(given[i], part, close)]
    i = min(wrong, key=lambda i: _first_wrong(given[i], right[i], close))
    return f"Look at {answer.returns[i]}. " + _first_difference(
        answer, given[i], right[i], close, step
    )


def _mark_function(answer: Answer, function: Any) -> Mark:
    def close(value: Any, right: Any) -> bool:
        if isinstance(right, str):
            return isinstance(value, str) and value == right
        return _near(value, right, answer.tolerance or FUNCTION_TOLERANCE)

    if not callable(function):
        return _wrong(
            f"Pass a function of ({', '.join(answer.args)}) by its name alone, without calling it."
        )
    results = []
    for trial in range(len(answer.inputs)):
        try:
            results.append(_call(function, answer.arguments(trial)))
        except (Exception, SystemExit) as error:
            return _wrong(f"With {_describe(answer, trial)}, {_crash(error, function)}")
    if all(result is None for result in results):
        return Mark("blank", "Your function returns nothing. Is a `return` missing?")
    if all(map(_is_blank, results)):
        return BLANK
    right = [_plain(answer.expected(trial)) for trial in range(len(results))]
    wrong = [trial for trial, got in enumerate(results) if not _same(got, right[trial], close)]
    if not wrong:
        return CORRECT
    trial = wrong[0]
    where = f"Tried with {_describe(answer, trial)}."
    difference = _function_difference(answer, results[trial], right[trial], close)
    for slip in answer.slips:
        slipped = [_plain(answer.expected(t, slip)) for t in range(len(results))]
        if all(s is None or _same(got, s, close) for got, s in zip(results, slipped, strict=True)):
            return _wrong(slip.message, *([where, difference] if answer.cases else []))
    return _wrong(where, difference, answer.nudge)


def mark(answer: Answer, given: Any) -> Mark:
    """Mark one part. Whatever the student passed, this returns and does not raise."""
    given = _plain(given)
    if _is_blank(given):
        return BLANK
    markers = {"number": _mark_number, "true_false": _mark_true_false, "choice": _mark_choice}
    return markers.get(answer.kind, _mark_function)(answer, given)
