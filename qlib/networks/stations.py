"""The stations of a network: their names, service laws and servers, checked once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, Exponential, as_distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.steady.erlang import MAX_SERVERS

MAX_STATIONS = 1000

MAX_SCALE = 1e50
"""Rates, means and visit ratios lie within this factor of 1, so that their products are safe."""


def label(station: int, names: Sequence[str] | None = None) -> str:
    """How a message refers to a station."""
    named = names is not None and names[station] != str(station)
    return f"station {station}" + (f" ({names[station]})" if names and named else "")


def in_scale(name: str, values: Floats, names: Sequence[str] | None, zero: bool = False) -> Floats:
    """A read-only copy of one value a station, each positive (or `zero`) and of a sane size."""
    good = (values >= 1 / MAX_SCALE) & (values <= MAX_SCALE) | (zero & (values == 0))
    if not good.all():
        i = int(good.argmin())
        raise ValueError(
            f"{name} is {values[i]:g} at {label(i, names)}, but must be "
            f"{'0 or ' * zero}a positive number between {1 / MAX_SCALE:g} and {MAX_SCALE:g}"
        )
    values = values.copy()
    values.flags.writeable = False
    return values


def _listed(name: str, values: Any) -> list[Any]:
    if isinstance(values, str) or not np.iterable(values):
        raise ValueError(f"{name} must be a list with one entry for each station")
    return list(values)


def _one_each(name: str, given: int, count: int) -> None:
    if given != count:
        culprit = f"station {given} has none" if given < count else f"there is no station {count}"
        raise ValueError(
            f"{name} needs one entry for each of the {count} stations, but has {given}: {culprit}"
        )


def _flat(name: str, values: ArrayLike, count: int) -> Floats:
    array = _inputs.numbers(name, values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a list with one number for each station")
    _one_each(name, len(array), count)
    return array


def _values(name: str, values: ArrayLike, names: Sequence[str], zero: bool = False) -> Floats:
    return in_scale(name, _flat(name, values, len(names)), names, zero)


@dataclass(frozen=True, eq=False)
class Stations:
    """One entry a station in each field. A delay station has `math.inf` servers."""

    names: tuple[str, ...]
    services: tuple[Distribution, ...]
    means: Floats
    servers: Floats

    @classmethod
    def checked(
        cls,
        service_means: ArrayLike | None,
        services: Sequence[Distribution] | None,
        servers: ArrayLike,
        names: Sequence[str] | None,
    ) -> "Stations":
        if (service_means is None) == (services is None):
            raise ValueError(
                "give exactly one of service_means (for exponential service) and services (laws)"
            )
        name = "service_means" if services is None else "services"
        given = _listed(name, service_means if services is None else services)
        count = _inputs.whole(f"the length of {name}", len(given), least=1, most=MAX_STATIONS)
        titles = tuple(map(str, range(count) if names is None else _listed("names", names)))
        _one_each("names", len(titles), count)
        if len(set(titles)) < count:
            raise ValueError(f"names must all differ, but are {titles}")
        if services is None:
            means = _values(name, given, titles)
            laws: tuple[Distribution, ...] = tuple(Exponential(mean=m) for m in means.tolist())
        else:
            laws = tuple(
                as_distribution(f"the service of {label(i, titles)}", law)
                for i, law in enumerate(given)
            )
            means = in_scale("the mean of services", np.array([x.mean for x in laws]), titles)
        counts = _inputs.numbers("servers", servers)
        counts = (
            np.full(count, counts) if counts.ndim == 0 else _flat("servers", counts, count).copy()
        )
        good = (counts >= 1) & (counts == np.floor(counts))
        good &= (counts <= MAX_SERVERS) | np.isinf(counts)
        if not good.all():
            i = int(good.argmin())
            raise ValueError(
                f"servers is {counts[i]:g} at {label(i, titles)}, but must be a whole number from "
                f"1 to {MAX_SERVERS:,}, or math.inf for a delay station"
            )
        counts.flags.writeable = False
        return cls(titles, laws, means, counts)

    def __len__(self) -> int:
        return len(self.names)

    def values(self, name: str, values: ArrayLike, zero: bool = False) -> Floats:
        """Check an argument that gives a number for each station."""
        return _values(name, values, self.names, zero)

    def server_count(self, station: int) -> float:
        count = float(self.servers[station])
        return count if math.isinf(count) else int(count)

    def require_product_form(self, may_queue: ArrayLike) -> None:
        """Refuse a service law that is not exponential at a station where jobs may queue."""
        for i in np.flatnonzero(may_queue).tolist():
            if not is_exponential(self.services[i]):
                raise UnavailableError(
                    f"{label(i, self.names)} has service {self.services[i]}, and product form "
                    "needs exponential service wherever jobs queue: use simulate(), or give "
                    "service_means to see what the exponential model says"
                )


class HasStations:
    """What every kind of network tells about its stations."""

    _stations: Stations

    @property
    def names(self) -> tuple[str, ...]:
        return self._stations.names

    @property
    def services(self) -> tuple[Distribution, ...]:
        return self._stations.services

    @property
    def service_means(self) -> Floats:
        return self._stations.means

    @property
    def servers(self) -> Floats:
        return self._stations.servers

    def _set(self, **fields: Any) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)


def station_index(station: int | str, names: Sequence[str]) -> int:
    """The number of a station that is given by its number or its name."""
    if not isinstance(station, str):
        return _inputs.whole("station", station, most=len(names) - 1)
    if station not in names:
        raise ValueError(f"there is no station {station!r}: the names are {', '.join(names)}")
    return names.index(station)
