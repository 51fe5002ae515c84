"""Probability laws for interarrival times, service times, patience and batch sizes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed

MAX_MOMENT = 1000


class Distribution(ABC):
    """The law of a random variable that is never negative."""

    mean: float

    @property
    @abstractmethod
    def scv(self) -> float:
        """The squared coefficient of variation: the variance over the squared mean."""

    @property
    def var(self) -> float:
        """The variance."""
        return self.scv * self.mean * self.mean

    @property
    def rate(self) -> float:
        """One over the mean: events per unit of time, if this is the law of the gaps."""
        return 1 / self.mean if self.mean else math.inf

    def moment(self, k: int) -> float:
        """The mean of the k-th power."""
        k = _inputs.whole("k", k, most=MAX_MOMENT)
        with np.errstate(over="ignore"):
            return float(self._moment(k)) if k else 1.0

    def cdf(self, x: ArrayLike) -> Any:
        """The chance of a value of at most x, for one x or an array of them."""
        points = _inputs.numbers("x", x)
        with np.errstate(over="ignore"):
            chances = np.clip(self._cdf(np.maximum(points, 0)), 0, 1)
        return _inputs.like_input(np.where(points < 0, 0.0, chances))

    def sample(self, n: int, seed: Seed = None) -> Floats:
        """Draw n independent values."""
        return self._sample(_inputs.whole("n", n, most=_inputs.MAX_DRAWS), _inputs.generator(seed))

    @abstractmethod
    def _moment(self, k: int) -> float: ...

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _sample(self, n: int, rng: np.random.Generator) -> Floats: ...

    def _set(self, **fields: Any) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)


def _gamma_moment(mean: float, scv: float, k: int) -> float:
    return math.prod(mean * (1 + i * scv) for i in range(k))


@dataclass(frozen=True, init=False, repr=False)
class Exponential(Distribution):
    """The memoryless law. Give `rate=` or `mean=`; as arrivals, rate 0 means that nobody comes."""

    mean: float
    _rate: float

    def __init__(self, *unnamed: float, rate: float | None = None, mean: float | None = None):
        if unnamed or (rate is None) == (mean is None):
            raise ValueError(
                "name exactly one of rate and mean: Exponential(rate=2) or Exponential(mean=0.5)"
            )
        if mean is None:
            rate = _inputs.non_negative("rate", rate)
            mean = _inputs.real("1/rate", 1 / rate) if rate else math.inf
        else:
            mean = _inputs.positive("mean", mean)
            rate = _inputs.real("1/mean", 1 / mean)
        self._set(mean=mean, _rate=rate)

    def __repr__(self) -> str:
        return f"Exponential(rate={self.rate:g})"

    @property
    def rate(self) -> float:
        return self._rate

    @property
    def scv(self) -> float:
        return 1.0

    def _moment(self, k: int) -> float:
        return _gamma_moment(self.mean, 1.0, k)

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.rate * x) if self.rate else np.zeros_like(x)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        if not self.rate:
            return np.full(n, math.inf)
        with np.errstate(over="ignore"):
            return rng.standard_exponential(n) * self.mean  # Quicker than `rng.exponential`.


@dataclass(frozen=True)
class Deterministic(Distribution):
    """Always the same value."""

    value: float

    def __post_init__(self) -> None:
        value = _inputs.non_negative("value", self.value)
        self._set(value=value, mean=value)

    @property
    def scv(self) -> float:
        return 0.0

    def _moment(self, k: int) -> float:
        return _gamma_moment(self.value, 0.0, k)

    def _cdf(self, x: Floats) -> Floats:
        return (x >= self.value).astype(float)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        return np.full(n, self.value)


@dataclass(frozen=True)
class Uniform(Distribution):
    """Every value between `low` and `high` is equally likely."""

    low: float
    high: float

    def __post_init__(self) -> None:
        low, high = _inputs.non_negative("low", self.low), _inputs.positive("high", self.high)
        if high <= low:
            raise ValueError(f"high must exceed low, but they are {high:g} and {low:g}")
        self._set(low=low, high=high, mean=low + (high - low) / 2)

    @property
    def scv(self) -> float:
        ratio = self.low / self.high
        return ((1 - ratio) / (1 + ratio)) ** 2 / 3

    def _moment(self, k: int) -> float:
        # The textbook's difference of powers, divided out so that nothing cancels.
        ratios = (self.low / self.high) ** np.arange(k + 1)
        return _gamma_moment(self.high, 0.0, k) * float(ratios.mean())

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low) / (self.high - self.low)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.uniform(self.low, self.high, n)


@dataclass(frozen=True, init=False, repr=False)
class Gamma(Distribution):
    """The gamma law with a given mean and SCV: the law to use when nothing more is known.

    With `scv=0` it is a constant, and with `scv=1` it is exponential.
    """

    mean: float
    _scv: float

    def __init__(self, *, mean: float, scv: float):
        self._set(mean=_inputs.positive("mean", mean), _scv=_inputs.non_negative("scv", scv))
        _inputs.real("mean * scv", self.mean * self.scv)

    def __repr__(self) -> str:
        return f"Gamma(mean={self.mean:g}, scv={self.scv:g})"

    @property
    def scv(self) -> float:
        return self._scv

    @property
    def _constant(self) -> bool:
        """Whether the spread is below the precision of a float."""
        return self.scv < 1e-32

    def _moment(self, k: int) -> float:
        return _gamma_moment(self.mean, self.scv, k)

    def _cdf(self, x: Floats) -> Floats:
        from scipy.special import gammainc

        if self._constant:
            return (x >= self.mean).astype(float)
        return gammainc(1 / self.scv, x / self.mean / self.scv)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        if self._constant:
            return np.full(n, self.mean)
        return rng.gamma(1 / self.scv, self.mean * self.scv, n)


class Erlang(Gamma):
    """The sum of `phases` equal exponential stages; `mean` is that of the sum."""

    phases: int

    def __init__(self, *, phases: int, mean: float):
        self._set(phases=_inputs.whole("phases", phases, least=1))
        super().__init__(mean=mean, scv=1 / self.phases)

    def __repr__(self) -> str:
        return f"Erlang(phases={self.phases}, mean={self.mean:g})"


@dataclass(frozen=True, init=False, repr=False)
class Hyperexponential(Distribution):
    """A mixture of two exponentials that each carry half of the mean, for an SCV of 1 or more.

    Branch i has chance `weights[i]` and rate `rates[i]`.
    """

    mean: float
    _scv: float
    weights: tuple[float, float]
    rates: tuple[float, float]

    def __init__(self, *, mean: float, scv: float):
        mean, scv = _inputs.positive("mean", mean), _inputs.real("scv", scv)
        if scv < 1:
            raise ValueError(f"scv must be at least 1, but is {scv:g}; Gamma takes a lower one")
        rare = 1 / (scv + 1) / (1 + math.sqrt((scv - 1) / (scv + 1)))
        weights = (1 - rare, rare)
        rates = tuple(_inputs.positive("a branch's rate", 2 * w / mean) for w in weights)
        _inputs.real("a branch's mean", 1 / rates[1])
        self._set(mean=mean, _scv=scv, weights=weights, rates=rates)

    def __repr__(self) -> str:
        return f"Hyperexponential(mean={self.mean:g}, scv={self.scv:g})"

    @property
    def scv(self) -> float:
        return self._scv

    def _moment(self, k: int) -> float:
        return sum(self.weights[i] * _gamma_moment(1 / self.rates[i], 1.0, k) for i in (0, 1))

    def _cdf(self, x: Floats) -> Floats:
        (p, q), (fast, slow) = self.weights, self.rates
        return -p * np.expm1(-fast * x) - q * np.expm1(-slow * x)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        rates = np.where(rng.random(n) < self.weights[0], *self.rates)
        with np.errstate(over="ignore"):
            return rng.standard_exponential(n) / rates


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Discrete(Distribution):
    """A law on finitely many values, given as `{value: probability}`."""

    values: Floats
    probabilities: Floats

    def __init__(self, table: Mapping[Any, float]):
        if not isinstance(table, Mapping) or not table:
            raise ValueError("table must map values to probabilities, as in {1: 0.5, 3: 0.5}")
        values = _inputs.vector("the values", list(table))
        chances = _inputs.vector("the probabilities", list(table.values()))
        total = sum(chances.tolist())
        if abs(total - 1) > 1e-9:
            raise ValueError(f"the probabilities must sum to 1, but sum to {total:.10g}")
        order = np.argsort(values)
        order = order[chances[order] > 0]
        values, chances = values[order], chances[order] / total
        values.flags.writeable = chances.flags.writeable = False
        self._set(values=values, probabilities=chances, mean=float(values @ chances))

    def __repr__(self) -> str:
        pairs = [f"{x:g}: {p:.4g}" for x, p in zip(self.values, self.probabilities, strict=True)]
        return "Discrete({" + ", ".join(pairs[:12] + ["..."] * (len(pairs) > 12)) + "})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Discrete) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[bytes, bytes]:
        return self.values.tobytes(), self.probabilities.tobytes()

    @property
    def scv(self) -> float:
        return float((self.values / self.mean - 1) ** 2 @ self.probabilities) if self.mean else 0.0

    def pmf(self, x: ArrayLike) -> Any:
        """The chance of exactly x."""
        points = _inputs.numbers("x", x)
        at = np.minimum(np.searchsorted(self.values, points), len(self.values) - 1)
        return _inputs.like_input(np.where(self.values[at] == points, self.probabilities[at], 0.0))

    def _moment(self, k: int) -> float:
        return float(self.values**k @ self.probabilities)

    def _cdf(self, x: Floats) -> Floats:
        steps = np.concatenate([[0.0], np.cumsum(self.probabilities[:-1]), [1.0]])
        return steps[np.searchsorted(self.values, x, side="right")]

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        steps = np.cumsum(self.probabilities[:-1])
        return self.values[np.searchsorted(steps, rng.random(n), side="right")]


@dataclass(frozen=True, repr=False)
class ScipyLaw(Distribution):
    """A frozen `scipy.stats` law behind the interface of the others; see `as_distribution`."""

    frozen: Any

    def __post_init__(self) -> None:
        self._set(mean=float(self.frozen.mean()))

    def __repr__(self) -> str:
        return f"scipy.stats.{self.frozen.dist.name}(mean {self.mean:g})"

    @property
    def scv(self) -> float:
        variance = float(self.frozen.var())
        if math.isnan(variance):
            return math.inf
        return variance / self.mean / self.mean if self.mean else 0.0

    def _moment(self, k: int) -> float:
        # scipy's stats() knows when a moment is infinite; its moment() may integrate regardless.
        if k <= 2:
            return self.mean if k == 1 else self.var + self.mean * self.mean
        if not np.isfinite(self.frozen.stats("s" if k == 3 else "k")) and self.scv > 0:
            return math.inf
        return float(self.frozen.moment(k))

    def _cdf(self, x: Floats) -> Floats:
        return self.frozen.cdf(x)

    def _sample(self, n: int, rng: np.random.Generator) -> Floats:
        return np.asarray(self.frozen.rvs(size=n, random_state=rng), dtype=np.float64)


def as_distribution(name: str, law: Any) -> Distribution:
    """Accept one of our laws or a frozen scipy.stats law; `name` is the argument's, for errors."""
    if isinstance(law, Distribution):
        return law
    if not (hasattr(law, "dist") and hasattr(law, "rvs")):
        raise ValueError(
            f"{name} must be a distribution, such as Exponential(rate=2), Deterministic(0.5) "
            f"or a frozen scipy.stats law, not {law!r}"
        )
    if not law.support()[0] >= 0:
        raise ValueError(f"{name} must have valid parameters and never be negative")
    if not math.isfinite(law.mean()):
        raise ValueError(f"{name} must have a finite mean")
    if law.dist.name == "expon" and law.support()[0] == 0:
        return Exponential(mean=float(law.mean()))
    return ScipyLaw(law)


def is_exponential(law: object) -> bool:
    """Whether a law is exponential, under that name or as a special case of another."""
    return isinstance(law, Exponential | Gamma | Hyperexponential) and law.scv == 1
