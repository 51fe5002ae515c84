"""Times two programs in turns, and reports their ratio beside its target."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Ratio:
    job: str
    peer: str
    ratio: float
    target: float
    detail: str

    @property
    def met(self) -> bool:
        return self.ratio >= self.target

    def __str__(self) -> str:
        verdict = "met" if self.met else "SHORT"
        return (
            f"{self.job:<40} {self.peer:<11} {self.ratio:8.1f} {self.target:7g}  {verdict:<6}"
            f"{self.detail}"
        )


HEADER = f"{'job':<40} {'peer':<11} {'ratio':>8} {'target':>7}"


def seconds(program: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()  # so that one program does not pay for clearing up after another
    start = time.perf_counter()
    result = program()
    return time.perf_counter() - start, result


def race(*programs: Callable[[], Any], rounds: int) -> list[tuple[float, Any]]:
    """The best time and the result of each program. Taking turns evens out a busy machine."""
    laps = [[seconds(program) for program in programs] for _ in range(rounds)]
    return [min(own, key=lambda lap: lap[0]) for own in zip(*laps, strict=True)]


def require_close(job: str, found: float, expected: float, tolerance: float) -> None:
    """A quick wrong answer earns no ratio."""
    if not abs(found - expected) <= tolerance * abs(expected):
        raise SystemExit(f"{job}: {found:.10g} is not within {tolerance:g} of {expected:.10g}")
