"""The jobs of an event log, and what can be learnt from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints, Seed
from qlib.data.cells import DAY
from qlib.data.fitting import Fits, fit_laws
from qlib.data.headings import SECONDS
from qlib.data.poisson import PoissonCheck, poisson_check
from qlib.data.report import Report
from qlib.distributions import as_distribution
from qlib.errors import UnavailableError
from qlib.paths import SamplePath, fifo
from qlib.profiles import RateProfile

MAX_INTERVALS = 1_000_000
"""The most intervals in a profile, and the most changes in a repeated roster."""


@dataclass(frozen=True, repr=False, eq=False)
class EventLog:
    """Every job that `read_log` accepted, served or not, in order of arrival.

    `services` is NaN for a job that was not served. `waits` is the time in the queue, until the
    start or until giving up, and NaN where the file does not tell. `rows` has the row numbers.
    """

    arrivals: Floats
    waits: Floats
    services: Floats
    rows: Ints
    unit: str
    origin: datetime | None
    """The date and time that is time 0, if the file has dates."""
    servers: Any
    report: Report
    _daily: bool
    _window: tuple[float, float] | None = None

    def __repr__(self) -> str:
        return repr(self.report) + self._narrowed()

    def _repr_html_(self) -> str:
        return self.report._repr_html_() + self._narrowed()

    def _narrowed(self) -> str:
        if self._window is None:
            return ""
        start, end = self._window
        return f"\nOf these, the {len(self.arrivals):,} that arrived from {start:g} until {end:g}."

    @property
    def day(self) -> float:
        """The length of a day in the log's unit."""
        return DAY / SECONDS[self.unit]

    @property
    def served(self) -> Any:
        """For each job, whether it was served."""
        return ~np.isnan(self.services)

    @cached_property
    def path(self) -> SamplePath:
        """The sample path of the jobs that were served."""
        arrivals, waits, services = (
            x[self.served] for x in (self.arrivals, self.waits, self.services)
        )
        if not np.isnan(waits).any():
            starts = arrivals + waits
            return SamplePath(arrivals, starts, starts + services, servers=self.servers)
        if self.servers is None:
            raise UnavailableError(
                "the file does not say when services began: pass servers= to read_log, or use "
                "replay(servers), to work that out for first come, first served"
            )
        return self.replay(self.servers)

    def measures(self) -> Any:
        """The measures of `path` from the first arrival that was served to the last departure."""
        return self.path.measures(start=self.path.arrivals[0], end=self.path.departures.max())

    @property
    def p_unserved(self) -> float:
        """The share of all jobs that were never served."""
        return float(1 - self.served.mean())

    @property
    def mean_patience(self) -> float:
        """The mean of exponential patience: all time spent waiting, per job that gave up."""
        known = ~np.isnan(self.waits)
        gave_up = int((known & ~self.served).sum())
        if not gave_up or not known[self.served].all():
            raise UnavailableError(
                "patience needs the starts, and the times at which jobs gave up: see abandon="
            )
        return float(self.waits[known].sum() / gave_up)

    def between(self, start: float, end: float) -> "EventLog":
        """The jobs that arrived from `start` until just before `end`."""
        start, end = _inputs.non_negative("start", start), _inputs.real("end", end)
        inside = (self.arrivals >= start) & (self.arrivals < end)
        if not (inside & self.served).any():
            raise ValueError(f"no job that was served arrived between {start:g} and {end:g}")
        if self._window:
            start, end = max(start, self._window[0]), min(end, self._window[1])
        parts = {
            name: getattr(self, name)[inside] for name in ("arrivals", "waits", "services", "rows")
        }
        return replace(self, **parts, _window=(start, end))

    def arrival_profile(self, *, step: float | None = None, fold: bool = True) -> RateProfile:
        """The rate of all arrivals, served or not, in each hour or each interval of `step`.

        If the log has clock times, the result is the average day from midnight, over the days
        that have any arrival. With `fold=False`, or plain numbers, it is the whole log from time 0.
        """
        step = self.day / 24 if step is None else _inputs.positive("step", step)
        fold = fold and self._daily
        start, end = self._window or (0.0, math.inf)
        length = self.day if fold else float(self.arrivals[-1])
        if length > MAX_INTERVALS * step:
            raise ValueError(f"step is too short: the limit is {MAX_INTERVALS:,} intervals")
        count = round(length / step) if fold else int(length / step + 1e-9) + 1
        if fold and not math.isclose(count * step, length):
            raise ValueError(f"step must divide a day of {length:g} {self.unit}, but is {step:g}")
        slots = np.floor(self.arrivals / step + 1e-9).astype(np.int64)
        counts = np.bincount(slots % count, minlength=count).astype(float)
        if self._window is None and not self._daily:
            end = length  # nothing shows that anybody watched after the last arrival
        elif self._window is None and slots[-1] - slots[0] < count and fold:
            return RateProfile(counts / step, step)  # at most one day, perhaps across midnight
        edges, watched = np.arange(count + 1) * step, np.zeros(count)
        midnights = np.unique(slots // count) * length if fold else np.zeros(1)
        whole = (midnights >= start) & (midnights + edges[-1] <= end)
        for midnight in midnights[~whole]:
            watched += np.diff(np.clip(midnight + edges, start, end))
        watched += whole.sum() * step
        if not self._daily and count > 1 and watched[-1] < step / 2:  # too short to stand alone
            counts[-2:], watched[-2:] = counts[-2:].sum(), watched[-2:].sum()
        return RateProfile(np.divide(counts, watched, out=counts / step, where=watched > 0), step)

    def poisson_check(self, *, step: float | None = None) -> PoissonCheck:
        """Test whether all arrivals are Poisson, with a constant rate in each block of `step`.

        By default a block is half an hour, doubled until it is five times the median gap.
        """
        grains = np.array([60, 1, 0.1, 0.001]) / SECONDS[self.unit]
        if not self._daily:
            grains = np.array([1, 0.1, 0.01, 0.001, *grains])
        counted = ((grain, self.arrivals[:10_000] / grain) for grain in grains)
        fitting = [grain for grain, n in counted if np.abs(n - n.round()).max() < 1e-3]
        resolution = float(max(fitting, default=0.0))
        if step is None:
            step, gaps = self.day / 48, np.diff(self.arrivals)
            while step < 5 * max(resolution, np.median(gaps) if gaps.size else 0):
                step *= 2
        return poisson_check(self.arrivals, step, resolution=resolution)

    def fit_service(self) -> Fits:
        """The usual laws, fitted to the service times."""
        return fit_laws(self.services[self.served])

    def replay(
        self, servers: Any, *, daily: bool = False, patience: Any = None, seed: Seed = 0
    ) -> SamplePath:
        """Serve the same jobs again, first come first served, with other `servers` or a roster.

        With `daily`, the roster is that of one day and is repeated. Without `patience`, only the
        jobs that were served take part, and nothing is random. With a law of patience, or
        `math.inf`, so do the others, each with the service time of a served job drawn at random.
        """
        if daily and isinstance(servers, Mapping):
            servers = self._every_day(servers)
        served = self.served
        if patience is None:
            return fifo(self.arrivals[served], self.services[served], servers)
        rng, services = _inputs.generator(seed), self.services.copy()
        services[~served] = rng.choice(services[served], int((~served).sum()))
        if isinstance(patience, float) and patience == math.inf:
            return fifo(self.arrivals, services, servers)
        limits = as_distribution("patience", patience).sample(len(services), rng)
        return fifo(self.arrivals, services, servers, patience=limits)

    def _every_day(self, roster: Mapping[Any, Any]) -> dict[float, Any]:
        times = sorted((_inputs.non_negative("a time in servers", t), n) for t, n in roster.items())
        if not times or times[-1][0] > self.day:
            raise ValueError(f"with daily=True, the times in servers must lie in 0 to {self.day:g}")
        days = int(self.arrivals[-1] // self.day) + 2
        _inputs.whole("the number of changes in servers", days * len(times), most=MAX_INTERVALS)
        changes = {0.0: times[-1][1]}  # the evening's staff stay until the first change
        changes |= {k * self.day + t: n for k in range(days) for t, n in times}
        # Whoever is still waiting a day after the last arrival finds the most staff of any hour.
        return changes | {days * self.day: max(n for _, n in times)}
