"""Streams of events: Poisson arrivals, merging, thinning, rewards, and births and deaths."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qlib import _inputs
from qlib._inputs import Floats, Seed
from qlib.distributions import Exponential
from qlib.paths._clock import MAX_TIME, amounts, count_or_infinity, instant, same_length
from qlib.paths.sample_path import SamplePath
from qlib.paths.simulation import renewal_times, run_length
from qlib.paths.windows import quotient

MAX_JUMPS = 5_000_000
"""The most births and deaths in one path: a few seconds of work."""


def poisson_arrivals(rate: float, horizon: float, *, seed: Seed = None) -> Floats:
    """The sorted times of a Poisson process from 0 to `horizon`."""
    gaps = Exponential(rate=_inputs.non_negative("rate", rate))
    return renewal_times(gaps, instant("horizon", horizon), _inputs.generator(seed))


def merge(*streams: ArrayLike) -> Floats:
    """The times of several streams as one sorted stream."""
    checked = [amounts(f"stream {i}", stream) for i, stream in enumerate(streams, start=1)]
    return np.sort(np.concatenate([np.empty(0), *checked]))


def thin(times: ArrayLike, p: float, *, seed: Seed = None) -> tuple[Floats, Floats]:
    """Split a stream by tossing a coin for each event: `kept` with chance p, and `dropped`."""
    stream = amounts("times", times)
    keep = _inputs.generator(seed).random(len(stream)) < _inputs.probability("p", p)
    return stream[keep], stream[~keep]


class RenewalReward(NamedTuple):
    """The three terms of Y = lambda X."""

    reward_rate: float
    rate: float
    mean_reward: float


def renewal_reward(epochs: ArrayLike, rewards: ArrayLike) -> RenewalReward:
    """Reward per unit of time, epochs per unit of time, and reward per epoch.

    `rewards[k]` is earned in the cycle that ends at `epochs[k]`. Time runs from 0 to the last.
    """
    times, earned = amounts("epochs", epochs), amounts("rewards", rewards, signed=True)
    same_length(epochs=times, rewards=earned)
    end = times.max(initial=0)
    if not end:
        raise ValueError("epochs must hold a time after 0")
    return RenewalReward(
        quotient("the reward rate", earned.sum(), end),
        quotient("the rate", len(times), end),
        float(earned.mean()),
    )


def birth_death_path(
    birth: Callable[[int], float],
    death: Callable[[int], float],
    *,
    jobs: int | None = None,
    horizon: float | None = None,
    start: int = 0,
    servers: float = 1,
    seed: Seed = None,
) -> SamplePath:
    """A path that goes up from n at rate `birth(n)`, and down at rate `death(n)`.

    It runs up to `horizon`, or until `jobs` have been born. The `start` jobs present at first
    arrive at time 0. The rates fix L(t) but not who leaves, so jobs leave in order of arrival.
    `servers` only decides how many of those present count as in service.
    """
    jobs, horizon = run_length(jobs, horizon)
    most_births = math.inf if jobs is None else _inputs.whole("jobs", jobs, most=MAX_JUMPS // 2)
    n = start = _inputs.whole("start", start, most=MAX_JUMPS)
    count = count_or_infinity("servers", servers, 1)
    if not (callable(birth) and callable(death)):
        raise ValueError("birth and death must be functions from the number present to a rate")
    rng = _inputs.generator(seed)

    @functools.cache
    def rates(n: int) -> tuple[float, float]:
        up = instant(f"birth({n})", birth(n))
        return up, up + (instant(f"death({n})", death(n)) if n else 0.0)

    births, deaths = [0.0] * start, list[float]()
    draws: list[tuple[float, float]] = []
    now, end = 0.0, MAX_TIME if horizon is None else horizon
    while len(births) - start < most_births:
        if not draws:
            jumps = len(births) - start + len(deaths)
            # Refuse early if, at the pace so far, the horizon is out of reach by far.
            hopeless = horizon is not None and jumps > 200_000 and jumps * end > 1e9 * now
            if jumps > MAX_JUMPS or hopeless:
                raise ValueError(
                    f"the path would hold more than the limit of {MAX_JUMPS:,} births and "
                    "deaths: shorten the run"
                )
            stays, coins = rng.standard_exponential(1024), rng.random(1024)
            draws = list(zip(stays.tolist(), coins.tolist(), strict=True))
        (stay, coin), (up, total) = draws.pop(), rates(n)
        now += stay / total if total else math.inf
        if now > end:
            if horizon is None:
                raise ValueError(f"the process is stuck at {n}: give a horizon instead of jobs")
            break
        if coin * total < up:
            births.append(now)
            n += 1
        else:
            deaths.append(now)
            n -= 1

    departures = np.append(deaths, np.full(n, np.inf))
    server_free = np.append(np.zeros(int(min(count, len(births)))), departures)[: len(births)]
    starts = np.maximum(births, server_free)
    stop = now if horizon is None else horizon
    return SamplePath(births, starts, departures, servers=servers, horizon=stop)
