"""Simulation: draw the random times of a queue, and hand them to the recursions."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Deterministic, Distribution, as_distribution
from qlib.errors import UnavailableError
from qlib.paths._clock import (
    MAX_JOBS,
    MAX_TIME,
    Roster,
    Servers,
    amounts,
    count_or_infinity,
    count_until,
    instant,
)
from qlib.paths._events import WITH_BATCH, Features
from qlib.paths.disciplines import serve
from qlib.paths.sample_path import SamplePath
from qlib.profiles import RateProfile


class _Streams(NamedTuple):
    """A generator for each source of chance, so that changing one law keeps the other draws."""

    gaps: np.random.Generator
    services: np.random.Generator
    batches: np.random.Generator
    patience: np.random.Generator
    takes: np.random.Generator
    coins: np.random.Generator

    @classmethod
    def of(cls, seed: Seed) -> "_Streams":
        entropy = _inputs.generator(seed).integers(2**63, size=2).tolist()
        return cls(*map(np.random.default_rng, np.random.SeedSequence(entropy).spawn(6)))


def simulate(
    arrivals: Any,
    service: Any,
    *,
    servers: Servers = 1,
    capacity: int | None = None,
    batch: Any = None,
    acceptance: str = "partial acceptance",
    service_batch: Any = None,
    population: int | None = None,
    balking: Callable[[int], float] | None = None,
    patience: Any = None,
    discipline: str = "fifo",
    jobs: int | None = None,
    horizon: float | None = None,
    seed: Seed = None,
) -> SamplePath:
    """One run of a queue that starts empty. `qlib.Queue` describes the arguments.

    With `jobs`, that many arrive and the run lasts until they have left. With `horizon`, the
    clock stops at that time. A `RateProfile` needs neither.
    """
    if not isinstance(arrivals, RateProfile):
        arrivals = as_distribution("arrivals", arrivals)
    jobs, horizon = run_length(jobs, horizon, optional=isinstance(arrivals, RateProfile))
    roster, streams = Roster.of(servers), _Streams.of(seed)
    room = math.inf if capacity is None else count_or_infinity("capacity", capacity, 1)
    _inputs.acceptance_rule(acceptance)
    if not isinstance(discipline, str):
        raise ValueError(f"discipline must be 'fifo', 'lifo' or 'sjf', not {discipline!r}")
    if balking is not None and not callable(balking):
        raise ValueError("balking must be a function from the number present to a chance")
    if batch is not None and (balking is not None or population is not None):
        raise UnavailableError("batch cannot be simulated together with balking or a population")
    if service_batch is not None and roster.constant != 1:
        raise UnavailableError("service_batch can be simulated with one server only")

    def draw(n: int) -> dict[str, Floats]:
        """All that n more jobs need, except their arrival times."""
        drawn = {"services": _draw("service", service, n, streams.services)}
        if room < math.inf:
            drawn["room"] = np.full(n, room)
        if patience is not None:
            law = as_distribution("patience", patience)
            limits = law.sample(n, streams.patience)
            drawn["patience"] = np.where(limits > MAX_TIME, np.inf, limits)
        if service_batch is not None:
            drawn["takes"] = _sizes("service_batch", service_batch, n, streams.takes)
        if balking is not None:
            drawn["coins"] = streams.coins.random(n)
        if population is not None:
            drawn["away"] = _draw("arrivals", arrivals, n, streams.gaps)
        return drawn

    def run(times: Floats, drawn: dict[str, Floats]) -> tuple[np.ndarray, ...]:
        extras = {name: values for name, values in drawn.items() if name != "services"}
        features = Features(**extras, balking=balking)
        return times, *serve(times, drawn["services"], discipline, servers, features)

    if population is not None:
        if isinstance(arrivals, RateProfile):
            raise UnavailableError("a population needs the law of the time away, not a profile")
        sources = _inputs.whole("population", population, least=1, most=MAX_JOBS)
        if arrivals.rate:
            first_visits = np.sort(_draw("arrivals", arrivals, sources, streams.gaps))
            cycle = arrivals.mean + as_distribution("service", service).mean
            # Leaving queueing aside; a blocked or impatient job may come back without service.
            pace = sources / cycle if cycle else math.inf
            if room == math.inf and patience is balking is service_batch is None:
                pace = min(pace, float(roster.counts.max()) * as_distribution("", service).rate)
            elif not arrivals.mean and horizon is not None:
                pace = math.inf
            columns = _closed_run(first_visits, pace, jobs, horizon, draw, run)
            return SamplePath._of(*columns, servers, horizon)
        population = None  # No source ever calls.

    times = _arrival_times(arrivals, jobs, horizon, streams.gaps)
    if batch is None:
        drawn = draw(len(times))
    else:
        sizes = _sizes("batch", batch, len(times), streams.batches)
        counts = _batch_counts(sizes, jobs)
        times = np.repeat(times, counts)
        drawn = draw(len(times))
        if room < math.inf and acceptance != "partial acceptance":
            fits = room + 1 - sizes * (acceptance == "complete rejection")
            drawn["room"][:] = WITH_BATCH
            drawn["room"][(np.cumsum(counts) - counts)[counts > 0]] = fits.clip(0)[counts > 0]
    whole_profile = isinstance(arrivals, RateProfile) and jobs is None
    lasts = instant("the profile's duration", arrivals.duration) if whole_profile else 0.0
    return SamplePath._of(*run(times, drawn), servers, horizon, lasts=lasts)


def run_length(
    jobs: int | None, horizon: float | None, optional: bool = False
) -> tuple[int | None, float | None]:
    if (jobs is not None and horizon is not None) or (jobs is horizon is None and not optional):
        raise ValueError("give exactly one of jobs and horizon, such as jobs=100_000")
    return (
        None if jobs is None else _inputs.whole("jobs", jobs, most=MAX_JOBS),
        None if horizon is None else instant("horizon", horizon),
    )


def too_many_jobs() -> ValueError:
    return ValueError(
        f"the run would hold more than the limit of {MAX_JOBS:,} jobs: shorten the horizon"
    )


def _draw(name: str, law: Any, n: int, rng: np.random.Generator) -> Floats:
    return amounts(f"the times drawn for {name}", as_distribution(name, law).sample(n, rng))


def _sizes(name: str, law: Any, n: int, rng: np.random.Generator) -> Floats:
    sizes = _draw(name, law, n, rng)
    if (sizes < 1).any() or (sizes != np.floor(sizes)).any():
        raise ValueError(f"{name} must be a law on the whole numbers from 1 up")
    return sizes


def _batch_counts(sizes: Floats, jobs: int | None) -> np.ndarray:
    """How many jobs of each batch are in the run: the last batch is cut to make `jobs`."""
    if jobs is None and sizes.sum() > MAX_JOBS:
        raise too_many_jobs()
    so_far = np.minimum(np.cumsum(sizes), MAX_JOBS if jobs is None else jobs)
    return np.diff(so_far, prepend=0).astype(np.int64)


def _arrival_times(
    law: Distribution | RateProfile,
    jobs: int | None,
    horizon: float | None,
    rng: np.random.Generator,
) -> Floats:
    if isinstance(law, RateProfile):
        times = amounts("the arrival times", law.arrival_times(rng))
        return times[: jobs if horizon is None else count_until(times, horizon)]
    if horizon is not None:
        return renewal_times(law, horizon, rng)
    assert jobs is not None
    if jobs and not law.rate:
        raise ValueError("at arrival rate 0 no jobs ever come: give a horizon instead of jobs")
    gaps = _draw("arrivals", law, jobs, rng)
    if isinstance(law, Deterministic):  # A product has one rounding error; a long sum has many.
        return np.arange(1.0, jobs + 1) * law.value
    return np.cumsum(gaps, out=gaps)


def renewal_times(gaps: Distribution, horizon: float, rng: np.random.Generator) -> Floats:
    """The running sums of random gaps, up to and including the horizon."""
    if not gaps.mean:
        raise ValueError("the gaps between arrivals are all 0, so the clock never advances")
    if horizon / gaps.mean > MAX_JOBS:
        raise too_many_jobs()
    if isinstance(gaps, Deterministic):
        pieces = [np.arange(1.0, horizon // gaps.value + 2) * gaps.value]
    else:
        pieces, clock, count = [], 0.0, 0
        while clock <= horizon * (1 + 1e-9):
            if count > MAX_JOBS:
                raise too_many_jobs()
            piece = np.minimum(gaps.sample(min(count + 256, 1 << 18), rng), 2 * MAX_TIME)
            piece[0] += clock
            pieces.append(np.cumsum(piece))
            clock, count = pieces[-1][-1], count + len(piece)
    pieces[-1] = pieces[-1][: count_until(pieces[-1], horizon)]
    times = np.concatenate(pieces)
    return times[: count_until(times, horizon)]


def _closed_run(
    first_visits: Floats,
    pace: float,
    jobs: int | None,
    horizon: float | None,
    draw: Callable[[int], dict[str, Floats]],
    run: Callable[[Floats, dict[str, Floats]], tuple[np.ndarray, ...]],
) -> list[np.ndarray]:
    """Run a finite population, with more and more jobs until their arrivals pass the horizon."""
    if horizon is not None and pace == math.inf:
        raise ValueError("sources come back at once, so the clock never advances")
    if horizon is not None and pace * horizon > MAX_JOBS:
        raise too_many_jobs()
    n = jobs if jobs is not None else int(1.1 * pace * (horizon or 0)) + 256
    drawn = draw(n)
    while True:
        columns = run(np.full(n, np.inf), drawn | {"first_visits": first_visits[:n]})
        came = count_until(columns[0], 1e300 if horizon is None else horizon)
        if horizon is None or came < n:
            return [column[:came] for column in columns]
        if n > MAX_JOBS // 2:
            raise too_many_jobs()
        drawn = {name: np.append(drawn[name], more) for name, more in draw(n).items()}
        n *= 2
