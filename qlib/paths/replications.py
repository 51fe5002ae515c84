"""Independent runs of one simulation, on this core or on any `concurrent.futures` executor."""

import math
import pickle
from collections.abc import Callable, Mapping
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from numbers import Real
from typing import Any, ClassVar

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.errors import UnavailableError
from qlib.measures import SYMBOLS, Estimate
from qlib.tables import ShownAsTable, Table

MAX_RUNS = 100_000

Run = Callable[[np.random.Generator], Any]


@dataclass(frozen=True, repr=False, eq=False)
class Replications(ShownAsTable):
    """`values[name]` has a measure's value in each run, and `result.name` is its `Estimate`."""

    runs: int
    values: Mapping[str, Floats]
    method: ClassVar[str] = "independent runs"
    exact: ClassVar[bool] = False

    def estimate(self, name: str) -> Estimate:
        """The mean over the runs, with Student's 95% interval."""
        from scipy.special import stdtrit

        if name not in self.values:
            raise UnavailableError(
                f"not every run gave {name}; they all gave {', '.join(self.values)}"
            )
        scale = float(np.abs(self.values[name]).max()) or 1.0
        values = self.values[name] / scale
        mean = float(values.mean())
        margin = float(stdtrit(self.runs - 1, 0.975) * values.std(ddof=1)) / math.sqrt(self.runs)
        low, high = (mean - margin) * scale, (mean + margin) * scale
        if name in SYMBOLS:
            low, high = max(low, 0.0), min(high, 1.0) if name.startswith("p_") else high
        return Estimate(mean * scale, low, high)

    def __getattr__(self, name: str) -> Estimate:
        if name in SYMBOLS or name in self.__dict__.get("values", ()):
            return self.estimate(name)
        raise AttributeError(f"the runs have no measure {name!r}")

    def table(self) -> Table:
        rows = [
            [name, self.estimate(name)]
            for name, values in self.values.items()
            if name not in ("p_block", "p_abandon") or values.any()
        ]
        return Table(["measure", "mean (95% interval)"], rows, f"{self.runs:,} independent runs")


def _one_run(run: Run, rng: np.random.Generator) -> dict[str, float]:
    """Boil a run down to its numbers where it ran, so that little has to travel back."""
    result = run(rng)
    if isinstance(result, Real | np.bool_):
        result = {"value": result}
    if not isinstance(result, Mapping):
        found = {}
        for name in SYMBOLS:
            try:
                found[name] = getattr(result, name, None)
            except UnavailableError:
                continue
        result = {name: getattr(x, "value", x) for name, x in found.items() if x is not None}
    if not result:
        raise ValueError("run must return a number, a dict of numbers, or a path's measures()")
    return {
        str(name): _inputs.real(
            f"a run's {name}", float(x) if isinstance(x, bool | np.bool_) else x
        )
        for name, x in result.items()
    }


def replicate(
    run: Run,
    runs: int,
    *,
    seed: Seed = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> Replications:
    """Call `run(rng)` `runs` times, each with a stream of its own, and average what it returns.

    `run` returns a number, a dict of numbers or a path's measures. Run k always gets the k-th
    stream spawned from `seed`, so the result does not depend on the executor or on its workers.
    """
    from tqdm import tqdm

    if not callable(run):
        raise ValueError(f"run must be a function of a random generator, not {run!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError(
            "executor must be a concurrent.futures executor; for Dask, pass client.get_executor()"
        )
    if isinstance(executor, ProcessPoolExecutor):
        try:
            pickle.dumps(run)
        except (pickle.PicklingError, AttributeError, TypeError):
            raise ValueError(
                "run cannot be sent to another process: define it at the top of a module"
            ) from None
    runs = _inputs.whole("runs", runs, least=2, most=MAX_RUNS)
    streams = _inputs.generator(seed).spawn(runs)
    futures = [executor.submit(_one_run, run, rng) for rng in streams] if executor else []
    results = []
    try:
        with tqdm(total=runs, unit="run", ascii=True, leave=False, disable=not progress) as bar:
            for k, rng in enumerate(streams):
                results.append(futures[k].result() if futures else _one_run(run, rng))
                bar.update()
    finally:
        for future in futures[len(results) :]:  # after an error or an interrupt
            future.cancel()
    shared = [name for name in results[0] if all(name in result for result in results)]
    if not shared:
        raise ValueError("run must return the same measures every time")
    values = {name: np.array([result[name] for result in results]) for name in shared}
    return Replications(runs, values)
