"""Queue: describe a queue once, then solve it, follow it through time or simulate it."""

import math
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, overload

from numpy.typing import ArrayLike

from qlib import _inputs, kendall
from qlib._inputs import Floats, Seed
from qlib.distributions import Distribution, as_distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.profiles import RateProfile
from qlib.steady import SteadyState, choice
from qlib.steady._laws import batch_law
from qlib.steady.result import Numbers

if TYPE_CHECKING:
    from qlib.paths import SamplePath
    from qlib.paths.replications import Replications
    from qlib.paths.windows import Measures
    from qlib.transient import Transient
    from qlib.transient._problem import Start

_DISCIPLINES = ("fifo", "lifo", "sjf")


class _Options(TypedDict, total=False):
    """The arguments of Queue that `from_kendall` passes on."""

    servers: float | Mapping[float, int]
    capacity: int | None
    batch: Distribution | None
    patience: Distribution | None
    acceptance: str
    service_batch: Distribution | None
    population: int | None
    balking: Callable[[int], float] | None
    discipline: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Queue:
    """A single queue. Each law is one of qlib's distributions or a frozen scipy.stats law.

    arrivals: the law of the gaps between arrivals, or a RateProfile.
    service: the law of the service times.
    servers: a number, `math.inf`, or a roster `{from_time: count}`.
    capacity: the most jobs in the system, those in service included.
    batch: the law of the number of jobs in one arrival.
    patience: the law of the time after which a waiting job gives up.
    acceptance: what a full queue does with a batch: "partial acceptance" admits what fits,
        "complete rejection" only a batch that fits whole, and "complete acceptance" every batch
        that finds at most `capacity` jobs.
    service_batch: the law of the most jobs that one completed service takes away.
    population: the number of sources; `arrivals` is then the law of one source's time away.
    balking: a function that gives the chance of joining for an arrival who finds n jobs.
    discipline: "fifo", "lifo" or "sjf" (shortest job first); none interrupts a service.
    """

    arrivals: Distribution | RateProfile
    service: Distribution
    servers: float | Mapping[float, int] = 1
    capacity: int | None = None
    batch: Distribution | None = None
    patience: Distribution | None = None
    acceptance: str = "partial acceptance"
    service_batch: Distribution | None = None
    population: int | None = None
    balking: Callable[[int], float] | None = None
    discipline: str = "fifo"

    def __post_init__(self) -> None:
        def clean(name: str, check: Callable[[str, Any], Any], optional: bool = True) -> None:
            if not optional or getattr(self, name) is not None:
                object.__setattr__(self, name, check(name, getattr(self, name)))

        if not isinstance(self.arrivals, RateProfile):
            clean("arrivals", as_distribution, optional=False)
        clean("service", as_distribution, optional=False)
        clean("servers", _servers, optional=False)
        clean("capacity", _limit)
        clean("population", _limit)
        clean("batch", batch_law)
        clean("service_batch", batch_law)
        clean("patience", as_distribution)
        _inputs.acceptance_rule(self.acceptance)
        if math.isinf(self.service.mean):
            raise ValueError("service must have a positive rate")
        if self.discipline not in _DISCIPLINES:
            raise ValueError(f"discipline must be one of {_DISCIPLINES}, not {self.discipline!r}")
        if self.balking is not None and not callable(self.balking):
            raise ValueError("balking must be a function from the number present to a chance")
        if not isinstance(self.servers, Mapping) and (self.capacity or math.inf) < self.servers:
            raise ValueError(
                f"capacity counts the jobs in service too, so it must be at least the "
                f"{self.servers} servers, but is {self.capacity}"
            )
        if self.population and (self.batch or isinstance(self.arrivals, RateProfile)):
            raise ValueError("population cannot be combined with batch or a RateProfile")

    @classmethod
    def from_kendall(
        cls,
        notation: str,
        *,
        arrival_rate: float,
        service_rate: float,
        arrival_scv: float | None = None,
        service_scv: float | None = None,
        **options: Unpack[_Options],
    ) -> "Queue":
        """The queue with this notation, such as "M/M/3/10", "E2/D/1" or "M/G/inf".

        G and H2 need an SCV, and G becomes a gamma law. Any other argument of Queue may follow:
        "M^X/M/c" needs `batch=` and `servers=`.
        """
        return cls(
            **kendall.read(notation, arrival_rate, service_rate, arrival_scv, service_scv, options)
        )

    def __repr__(self) -> str:
        given = [f.name for f in fields(self) if getattr(self, f.name) != f.default]
        return f"Queue({', '.join(f'{name}={getattr(self, name)!r}' for name in given)})"

    @property
    def kendall(self) -> str:
        """This queue in Kendall's notation."""
        return kendall.write(self)

    @property
    def load(self) -> float:
        """The work offered per server and unit of time, before any job is lost.

        For a population it is the load while every source is away.
        """
        arrivals, servers = self._constant("load")
        jobs = arrivals.rate * (self.batch.mean if self.batch else self.population or 1)
        work = self.service.mean / (self.service_batch.mean if self.service_batch else 1)
        return _inputs.real("the load", jobs * work / servers)

    def steady(self) -> SteadyState:
        """The long run, by an exact method if there is one and by Sakasegawa's formula if not."""
        arrivals, _ = self._constant("steady state")
        return choice.solve(self.kendall, arrivals, self.service, **self._features())

    def simulate(
        self, jobs: int | None = None, *, horizon: float | None = None, seed: Seed = None
    ) -> "SamplePath":
        """One run from an empty system, for a number of `jobs` or up to the time `horizon`."""
        from qlib.paths import simulate

        return simulate(
            self.arrivals, self.service, **self._features(), jobs=jobs, horizon=horizon, seed=seed
        )

    def replicate(
        self,
        runs: int,
        *,
        jobs: int | None = None,
        horizon: float | None = None,
        seed: Seed = None,
        executor: Executor | None = None,
        progress: bool = True,
    ) -> "Replications":
        """The measures of independent runs; any `concurrent.futures` executor may run them."""
        from functools import partial

        from qlib.paths.replications import replicate

        run = partial(_measure_one_run, self, jobs, horizon)
        return replicate(run, runs, seed=seed, executor=executor, progress=progress)

    def transient(self, times: ArrayLike, start: "Start" = 0) -> "Transient":
        """The distribution of the number of jobs at each of `times`, from a state or a pmf."""
        from qlib.transient import solve

        self._allow_only("transient", "servers", "capacity", "patience")
        return solve(
            self.arrivals,
            self.service,
            times,
            servers=self.servers,
            capacity=self.capacity,
            start=start,
            patience=self.patience,
        )

    def build_up_time(self, start: int = 0) -> float:
        """The time that an M/M/c queue takes to build up, from `start` jobs to its steady state."""
        from qlib.transient.build_up import build_up_time

        self._allow_only("build_up_time", "servers")
        arrivals, servers = self._constant("build-up time")
        if not (is_exponential(arrivals) and is_exponential(self.service)):
            raise UnavailableError(f"build_up_time() is for M/M/c, not {self.kendall}: simulate()")
        return build_up_time(arrivals.rate, self.service.rate, servers, start=start)

    @overload
    def mean_wait_of(self, n: int, first_wait: float = 0) -> float: ...
    @overload
    def mean_wait_of(self, n: Numbers, first_wait: float = 0) -> Floats: ...
    def mean_wait_of(self, n: ArrayLike, first_wait: float = 0) -> float | Floats:
        """The mean wait of job n at a single server, when job 0 waits `first_wait`."""
        from qlib.transient.nth_wait import mean_wait_of

        self._allow_only("mean_wait_of")
        if isinstance(self.arrivals, RateProfile) or not is_exponential(self.arrivals):
            raise UnavailableError(
                f"mean_wait_of() needs Poisson arrivals at a constant rate, not {self.kendall}: "
                "use simulate()"
            )
        return mean_wait_of(self.arrivals.rate, self.service, n, first_wait=first_wait)

    def _features(self) -> dict[str, Any]:
        """Every field but the arrivals and the service."""
        return {f.name: getattr(self, f.name) for f in fields(self)[2:]}

    def _allow_only(self, method: str, *allowed: str) -> None:
        for f in fields(self)[2:]:
            if f.name not in (*allowed, "acceptance") and getattr(self, f.name) != f.default:
                raise UnavailableError(
                    f"{method}() does not cover {f.name}={getattr(self, f.name)!r}: use simulate()"
                )

    def _constant(self, wanted: str) -> tuple[Distribution, float]:
        """The arrivals and the servers, which must not change over time."""
        if isinstance(self.arrivals, RateProfile) or isinstance(self.servers, Mapping):
            raise UnavailableError(
                f"{self.kendall} changes over time, so it has no single {wanted}: "
                "use transient() or simulate()"
            )
        return self.arrivals, self.servers


def _measure_one_run(
    queue: Queue, jobs: int | None, horizon: float | None, seed: Seed
) -> "Measures":
    return queue.simulate(jobs, horizon=horizon, seed=seed).measures()


def _limit(name: str, value: Any) -> int | None:
    """A whole number from 1 up, or None for infinity."""
    unlimited = isinstance(value, float) and value == math.inf
    return None if unlimited else _inputs.whole(name, value, least=1)


def _servers(name: str, value: Any) -> float | dict[float, int]:
    if not isinstance(value, Mapping):
        return _limit(name, value) or math.inf
    if not value:
        raise ValueError("servers must not be an empty roster; write it as {0: 1, 5: 3}")
    roster = {
        _inputs.non_negative("a time in servers", time): _inputs.whole("a count in servers", count)
        for time, count in value.items()
    }
    return dict(sorted(roster.items()))
