"""Simulations of one machine that loses time to setups, adjustments or failures.

They act out what happens at the machine, and use none of the formulas that they are held against.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints, Seed
from qlib.distributions import Distribution, as_distribution
from qlib.measures import Estimate
from qlib.paths._clock import amounts
from qlib.paths.disciplines import fifo
from qlib.paths.estimates import mean_estimate
from qlib.paths.sample_path import SamplePath
from qlib.tables import ShownAsTable, Table

MAX_EVENTS = 20_000_000
"""The most jobs, or failures, in one run."""


def draw_times(name: str, law: Distribution, n: int, rng: np.random.Generator) -> Floats:
    law = as_distribution(name, law)
    if math.isinf(law.mean):
        raise ValueError(f"{name} has rate 0, so its times never end")
    return amounts(name, law.sample(n, rng))


def _draw_jobs(
    arrivals: Distribution, service: Distribution, jobs: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The arrival times and the service times of this many jobs."""
    jobs = _inputs.whole("jobs", jobs, least=1, most=MAX_EVENTS)
    times = np.cumsum(draw_times("arrivals", arrivals, jobs, rng))
    return times, draw_times("service", service, jobs, rng)


def simulate_adjustments(
    arrivals: Distribution,
    service: Distribution,
    *,
    adjustment: Distribution,
    jobs_between: float,
    jobs: int,
    planned: bool = False,
    seed: Seed = None,
) -> SamplePath:
    """A FIFO machine that needs an `adjustment` before a job with chance 1/`jobs_between`.

    If `planned`, the adjustments come at regular counts of jobs. An adjustment is part of the
    service of the job that follows it.
    """
    every = _inputs.real("jobs_between", jobs_between)
    if every < 1:
        raise ValueError(f"jobs_between must be at least 1, but is {every:g}")
    rng = _inputs.generator(seed)
    times, work = _draw_jobs(arrivals, service, jobs, rng)
    if planned:
        hit = np.diff(np.floor(np.arange(len(work) + 1) / every)) > 0
    else:
        hit = rng.random(len(work)) * every < 1
    work[hit] += draw_times("adjustment", adjustment, int(hit.sum()), rng)
    return fifo(times, work)


def simulate_failures(
    arrivals: Distribution,
    service: Distribution,
    *,
    time_to_failure: Distribution,
    repair: Distribution,
    jobs: int,
    seed: Seed = None,
) -> SamplePath:
    """A FIFO machine that fails after each `time_to_failure` of work, which may have any law.

    After the `repair` the job resumes where it stopped; repairs count as part of its service.
    """
    rng = _inputs.generator(seed)
    times, work = _draw_jobs(arrivals, service, jobs, rng)
    uptime = as_distribution("time_to_failure", time_to_failure)
    # The machine's own clock runs only while it works. Job k is done when it shows worked[k].
    worked = np.cumsum(work)
    total, failures = float(worked[-1]), np.zeros(1)
    while failures[-1] < total and uptime.mean < math.inf:
        if total - failures[-1] >= (MAX_EVENTS - len(failures)) * uptime.mean:
            raise ValueError(
                f"time_to_failure is so short that the run exceeds the limit of "
                f"{MAX_EVENTS:,} failures"
            )
        more = int((total - failures[-1]) / uptime.mean) + len(failures) // 4 + 10
        ups = draw_times("time_to_failure", uptime, more, rng)
        failures = np.append(failures, failures[-1] + np.cumsum(ups))
    victims = np.searchsorted(worked, failures[1:][failures[1:] < total], side="right")
    repairs = draw_times("repair", repair, len(victims), rng)
    return fifo(times, work + np.bincount(victims, repairs, minlength=len(work)))


@dataclass(frozen=True, repr=False)
class SetupEstimate(ShownAsTable):
    """The parts of a job's sojourn time, under the names that `batch_sojourn` gives them."""

    mean_to_form: Estimate
    mean_batch_wait: Estimate
    mean_at_server: Estimate
    mean_sojourn: Estimate

    def table(self) -> Table:
        return Table(["measure", "estimate (95% interval)"], vars(self).items(), "Setups simulated")


@dataclass(frozen=True, repr=False, eq=False)
class SetupPath(ShownAsTable):
    """A run of a machine with setups. The arrays have one entry a job, batch after batch.

    A job's batch is complete at `formed` and its setup begins at `setup_starts`. `batches` is the
    path of the queue of batches, whose service includes the setup.
    """

    families: Ints
    arrivals: Floats
    formed: Floats
    setup_starts: Floats
    departures: Floats
    batches: SamplePath

    def estimate(self, family: int | None = None) -> SetupEstimate:
        """The long-run means for the jobs of one family, numbered from 0, or for all jobs."""
        chosen = self.families >= 0
        if family is not None:
            chosen = self.families == _inputs.whole("family", family)
        size = len(self.arrivals) // len(self.batches.arrivals)
        if chosen.sum() < 40 * size:
            raise ValueError(
                f"an estimate needs 40 batches, but family {family} has {chosen.sum() // size}: "
                "simulate more jobs"
            )

        def between(begin: Floats, end: Floats) -> Estimate:
            found = mean_estimate((end - begin)[chosen].reshape(-1, size).mean(axis=1))
            return Estimate(found.value, max(found.low, 0.0), found.high)

        return SetupEstimate(
            between(self.arrivals, self.formed),
            between(self.formed, self.setup_starts),
            between(self.setup_starts, self.departures),
            between(self.arrivals, self.departures),
        )

    def table(self) -> Table:
        rows = enumerate(np.bincount(self.families))
        return Table(["family", "jobs"], rows, f"Run of {len(self.batches.arrivals):,} batches")


def simulate_setups(
    arrivals: Distribution | Sequence[Distribution],
    service: Distribution,
    *,
    setup: Distribution,
    batch_size: int,
    jobs: int,
    leave_together: bool = False,
    seed: Seed = None,
) -> SetupPath:
    """Jobs gather in batches by family, and a FIFO machine does a `setup` before each batch.

    `arrivals` is the law of the gaps between jobs, or a list of such laws, one for each family.
    The run covers the first `jobs // batch_size` batches.
    """
    laws = arrivals if isinstance(arrivals, Sequence) else [arrivals]
    size = _inputs.whole("batch_size", batch_size, least=1)
    count = _inputs.whole("jobs", jobs, least=size, most=MAX_EVENTS // max(len(laws), 1)) // size
    if not laws:
        raise ValueError("arrivals must hold a law for at least one family")
    rng = _inputs.generator(seed)
    # A row for each batch. Any family could supply them all, so draw that many of each.
    streams = [np.cumsum(draw_times("arrivals", law, count * size, rng)) for law in laws]
    came = np.concatenate(streams).reshape(-1, size)
    first = np.argsort(came[:, -1], kind="stable")[:count]
    came = came[first]
    done = np.cumsum(draw_times("service", service, count * size, rng).reshape(-1, size), axis=1)
    done += draw_times("setup", setup, count, rng)[:, None]
    batches = fifo(came[:, -1], done[:, -1])
    if leave_together:
        done[:] = done[:, -1:]
    return SetupPath(
        families=np.repeat(first // count, size),
        arrivals=came.ravel(),
        formed=np.repeat(batches.arrivals, size),
        setup_starts=np.repeat(batches.starts, size),
        departures=(batches.starts[:, None] + done).ravel(),
        batches=batches,
    )
