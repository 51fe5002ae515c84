"""Programs and saved notebooks that work with a release keep working."""

import pytest

from tests.promises.promised import promised, today


def still_takes(old, new):
    """Whether every call that fits the old parameters fits the new ones."""
    by_position = [[p.rstrip("=") for p in ps if not p.startswith("*")] for ps in (old, new)]
    required = [{p.strip("*=") for p in ps if not p.endswith("=")} for ps in (old, new)]
    return (
        by_position[1][: len(by_position[0])] == by_position[0]
        and {p.strip("*=") for p in old} <= {p.strip("*=") for p in new}
        and required[1] <= required[0]
    )


def test_every_promise_is_kept_and_everything_public_is_promised():
    then, now = promised(), today()
    broken = [name for name in then if name not in now or not still_takes(then[name], now[name])]
    assert broken == []
    assert now.keys() - then.keys() == set(), "run: python tests/promises/promised.py"


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        (["a", "b=", "*c=", "*d="], True),
        (["a=", "b=", "c="], True),
        (["b=", "a", "*c="], False),
        (["a", "b", "*c="], False),
        (["a", "*b=", "*c="], False),
        (["a", "b="], False),
        (["a", "b=", "*c=", "*d"], False),
    ],
)
def test_what_counts_as_a_break(new, fits):
    assert still_takes(["a", "b=", "*c="], new) == fits
