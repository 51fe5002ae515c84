"""The key agrees with itself: right answers pass, and every listed slip gets its message."""

import pytest

from qlib import check
from qlib.course import answer_key


def imitation(answer, slip=None):
    """An answer that is right, or that is wrong by exactly this slip."""
    if answer.kind not in ("formula", "recursion"):
        return slip.value if slip else answer.value
    trials = iter(range(len(answer.inputs)))

    def function(*arguments):
        trial = next(trials)
        slipped = answer.expected(trial, slip)
        return answer.expected(trial) if slipped is None else slipped

    return function


@pytest.mark.parametrize("path", sorted(answer_key.KEY_FOLDER.glob("*.toml")), ids=lambda p: p.stem)
def test_right_answers_pass_and_slips_get_their_messages(path):
    for exercise, answers in answer_key.read_file(path).items():
        right = {name: imitation(answer) for name, answer in answers.items()}
        assert check(exercise, **right).status == "correct", exercise
        for name, answer in answers.items():
            where = f"{exercise} {name}"
            assert answer.slips or answer.nudge, f"{where}: a wrong answer would get no help"
            if answer.kind in ("formula", "recursion"):
                assert len(answer.inputs) >= (3 if answer.formula else 2), f"{where}: few trials"
                assert check(exercise, **{name: lambda *a: -123.456}).status == "wrong", where
            if answer.kind == "true_false":
                result = check(exercise, **{name: not answer.value})
                assert result.status == "wrong" and answer.nudge in result.message, where
            for slip in answer.slips:
                result = check(exercise, **{name: imitation(answer, slip)})
                assert result.status == "wrong", f"{where}: the slip {slip} passes"
                assert slip.message and slip.message in result.message, f"{where}: {result}"
