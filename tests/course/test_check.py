"""`check` as a student meets it."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qlib import check
from qlib.course.answer_key import Answer
from qlib.course.marking import mark

TRACE = {"A": [10, 15, 21], "WQ": [0, 12, 26], "W": [17, 32, 31], "D": [27, 47, 52]}


@pytest.mark.parametrize(
    ("right", "accepted", "refused"),
    [
        (1 / 3, [0.33, 0.333, Fraction(1, 3), np.float32(1 / 3)], [0.3, 0.34, 33.3, 3, "0.33"]),
        (2 / 3, [0.67, 0.666, 0.667], [0.66, 0.7]),
        (1 / 6, [0.17, 0.167], [0.16, 0.2]),
        (10.4, [10.4, 10.42], [10, 10.5]),
        (2.5e-7, [2.5e-7], [0, 2.7e-7]),
        (1000, [1000, 1000.0, np.int64(1000)], [1001, 999.9]),
        (1, [1], [True]),
        (0.0, [0, 1e-15], [0.001]),
        (math.inf, [math.inf], [1e300, -math.inf]),
    ],
)
def test_sensible_rounding(right, accepted, refused):
    answer = Answer("x", value=right)
    assert {mark(answer, value).status for value in accepted} == {"correct"}
    assert {mark(answer, value).status for value in [*refused, math.nan, 10**400]} == {"wrong"}


@pytest.mark.parametrize(
    ("given", "words"),
    [(15.0, "minutes and hours"), (4, "rate for a mean"), (25, "percentage"), (0.26, "close")],
)
def test_common_slips_are_named_without_being_listed(given, words):
    message = mark(Answer("x", value=0.25), given).message
    assert words in message and "0.25" not in message


def test_parts_are_marked_one_by_one():
    assert check("1.5.8", **TRACE).status == "correct"
    assert check("1.5.8", *map(np.array, TRACE.values()))
    partly = check("1.5.8", A=TRACE["A"], WQ=...)
    assert partly.status == "blank" and not partly
    assert partly.message == "Right: A.\nStill to do: WQ, W, D."
    swapped = check("1.5.8", **TRACE | {"W": TRACE["WQ"]})
    assert swapped.status == "wrong" and "counts the service too" in swapped.message
    assert "32" not in swapped.message


@pytest.mark.parametrize("blank", [..., None, [..., ..., ...]])
def test_a_blank_is_not_answered_yet(blank):
    assert repr(check("1.5.8", A=blank)) == "Exercise 1.5.8: not answered yet."


def test_true_false_and_choice_take_their_usual_spellings():
    assert all(check("1.5.2", answer) for answer in (True, np.True_, "true", " True "))
    assert all(check("1.5.16", answer) for answer in ("b", "B", "(b)", ["b"]))
    assert "True or False" in check("1.5.2", 1).message
    assert 'Choose from "a", "b"' in check("1.5.16", "z").message
    assert not check("1.5.16", "ab")


def test_a_recursion_is_told_its_first_wrong_step():
    result = check("1.5.5", lambda X, S: [0, 2, 7, 7, 7])
    assert "X=[1, 2, 1, 9, 3]" in result.message and "at job 3, where you have 7" in result.message
    assert "Expected 5 values, not 1" in check("1.5.5", lambda X, S: [0]).message


def test_a_formula_may_rename_or_reorder_its_arguments():
    assert check("1.5.12", lambda a, b, c: max(b + c - a, 0))
    assert check("1.5.12", lambda W_last, t, A_last: max(A_last + W_last - t, 0))
    assert "without calling it" in check("1.5.12", 4).message
    assert "`return` missing" in check("1.5.12", lambda t, a, w: None).message


def test_an_exception_is_reported_with_its_line():
    def broken(X, S):
        return X[99]

    result = check("1.5.5", broken)
    assert result.status == "wrong"
    assert "IndexError" in result.message and "return X[99]" in result.message
    assert "TypeError" in check("1.5.5", lambda: 0).message


def test_a_function_cannot_spoil_the_key():
    check("1.5.5", lambda X, S: X.clear())
    assert "X=[1, 2, 1, 9, 3]" in check("1.5.5", lambda X, S: []).message


def test_what_the_student_wrote_is_escaped():
    assert "<b>x" not in check("1.5.2", "<b>x")._repr_html_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: check("9.9.9", 1), "no such section"),
        (lambda: check("1.5.1", 1), "has checks for 1.5.2, 1.5.4"),
        (lambda: check(1.5, 1), "in quotes"),
        (lambda: check("1.5.8", wait=1), "takes A, WQ, W, D; it has no answer called 'wait'"),
        (lambda: check("1.5.2", True, False), "got 2 answers"),
        (lambda: check("1.5.2", True, answer=True), "twice"),
    ],
)
def test_misuse_is_a_clear_error(call, words):
    with pytest.raises(ValueError, match=words):
        call()


anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text() | st.complex_numbers(),
    lambda inner: st.lists(inner) | st.tuples(inner, inner) | st.dictionaries(st.text(), inner),
    max_leaves=6,
)


@given(anything)
def test_no_answer_raises(value):
    results = [check("1.5.9", value, value, lambda k: value, value), check("1.5.8", value)]
    results += [check("1.5.7", lambda X, S: value), check("1.5.10", value)]
    assert all(result.status in ("wrong", "blank") for result in results)
    assert check("1.5.16", value)._repr_html_() and check("1.5.2", value)._repr_html_()
