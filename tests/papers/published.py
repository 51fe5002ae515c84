"""The papers' tables: `printed` is the paper's figure, `computed` a separate recomputation."""

from pathlib import Path
from types import SimpleNamespace


def _value(word):
    try:
        return float(word)
    except ValueError:
        return None if word == "-" else word


def rows(name):
    text = (Path(__file__).parent / "tables" / f"{name}.txt").read_text(encoding="utf-8")
    header, *lines = [line.split() for line in text.splitlines() if not line.startswith("#")]
    return [SimpleNamespace(**dict(zip(header, map(_value, line), strict=True))) for line in lines]
