"""Picks the best numerical method for a queue through time."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats
from qlib.distributions import Distribution, Exponential, Gamma, as_distribution, is_exponential
from qlib.errors import UnavailableError
from qlib.transient import _problem
from qlib.transient._chains import Chain, PhaseChain
from qlib.transient._problem import Arrivals, Demand, Servers, Start
from qlib.transient.forward import forward_equations
from qlib.transient.result import Transient
from qlib.transient.slots import slot_recursion

MAX_PHASES = 200
"""An Erlang law with more phases than this is treated as any other law."""


def _phases(law: Distribution) -> int | None:
    """The number of phases, if the law is Erlang under any name."""
    if not isinstance(law, Gamma) or law.scv < 0.999 / MAX_PHASES:
        return None
    phases = round(1 / law.scv)
    return phases if abs(phases * law.scv - 1) < 1e-12 else None


def solve(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: Servers = 1,
    capacity: int | None = None,
    start: Start = 0,
    patience: Distribution | None = None,
    speed: Mapping[Any, float] | None = None,
) -> Transient:
    """A FIFO queue with Poisson arrivals at each of `times`, at any load (Kivestu's model 5).

    `start` is the number of jobs at time 0, or its distribution. `servers` may be a roster
    {from_time: count}, and `speed` a schedule {from_time: factor} that scales the service rate.
    Exponential service is exact, and so is Erlang service with one server. Constant service is
    exact but for the mean wait. Other laws get Koopman's interpolation.
    """
    demand, law = Demand(arrivals), _problem.clean_law("service", service)
    moments, shifts = _problem.clean_times(times), _problem.clean_shifts(servers, speed)
    if capacity is not None:
        capacity = _inputs.whole("capacity", capacity, least=1, most=1e15)
    first = _problem.start_pmf(start, capacity)
    giving_up = 0.0
    if patience is not None:
        patience = as_distribution("patience", patience)
        if not (is_exponential(patience) and is_exponential(law)):
            raise UnavailableError(
                "patience through time needs exponential patience and service; use simulate()"
            )
        giving_up = _problem.in_scale("the rate of patience", patience.rate)

    if is_exponential(law):
        name = "M/M/c+M" if giving_up else "M/M/c"
        chain = Chain(law.rate, giving_up, capacity)
        return forward_equations(chain, demand, shifts, moments, first, name)
    phases = _phases(law)
    if phases and all(shift.servers == 1 for shift in shifts):
        chain = PhaseChain(law.rate, 0.0, capacity, phases)
        return forward_equations(chain, demand, shifts, moments, first, f"M/E{phases}/1")
    if capacity is not None:
        raise UnavailableError(
            "a finite capacity through time needs exponential service, or Erlang service with "
            "one server; use simulate()"
        )
    if law.scv == 0:
        return slot_recursion(demand, law.mean, shifts, moments, first)
    return koopman(arrivals, law, moments, servers=servers, start=first, speed=speed)


def koopman(
    arrivals: Arrivals,
    service: Distribution,
    times: ArrayLike,
    *,
    servers: Servers = 1,
    start: Start = 0,
    speed: Mapping[Any, float] | None = None,
) -> Transient:
    """Koopman's interpolation: exponential service with weight SCV, and constant for the rest.

    With these weights one server's mean wait tends to the Pollaczek-Khinchine value.
    """
    law = _problem.clean_law("service", service)
    weight = law.scv
    if weight > 1:
        raise UnavailableError(
            f"service has an SCV of {weight:g}, and interpolation between constant and exponential "
            "service covers 0 to 1; use simulate(), transient.simulation() or transient.m_g_1()"
        )
    options: dict[str, Any] = {"servers": servers, "start": start, "speed": speed}
    random = solve(arrivals, Exponential(mean=law.mean), times, **options)
    fixed = solve(arrivals, Gamma(mean=law.mean, scv=0), times, **options)

    def mixed(name: str) -> Floats:
        return weight * getattr(random, name) + (1 - weight) * getattr(fixed, name)

    def pmf() -> Floats:
        both = _problem.stacked([*random.pmf, *fixed.pmf])
        return weight * both[: len(random.times)] + (1 - weight) * both[len(random.times) :]

    def longer(limit: float) -> Floats:
        return weight * random.p_wait_longer(limit) + (1 - weight) * fixed.p_wait_longer(limit)

    names = ("mean_wait", "mean_in_queue", "mean_in_system", "p_wait")
    measures: dict[str, Any] = {"pmf": pmf, **{name: partial(mixed, name) for name in names}}
    method = "Koopman's interpolation between M/M/c and M/D/c"
    return Transient(random.times, method, False, measures, longer)
