"""The event-by-event simulation, for a queue with any mix of features."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats, Ints
from qlib.paths._clock import LATE, Flags, Roster
from qlib.paths.recursions import JOB, run, run_plain

WITH_BATCH = -1.0
"""In `Features.room`: this job is admitted if and only if the job before it was."""


def _unused() -> Floats:
    return np.empty(0)


@dataclass
class Features:
    """What makes a queue more than servers and a line: arrays by job, empty if not in use."""

    room: Floats = field(default_factory=_unused)  # admitted if fewer than this are present
    patience: Floats = field(default_factory=_unused)
    takes: Floats = field(default_factory=_unused)  # how many jobs the k-th completion removes
    coins: Floats = field(default_factory=_unused)  # joins if this is below balking(present)
    away: Floats = field(default_factory=_unused)  # how long the job's source then stays away
    first_visits: Floats = field(default_factory=_unused)  # sorted, one for each source
    balking: Callable[[int], float] | None = None

    def __bool__(self) -> bool:
        return any(map(len, (self.room, self.patience, self.takes, self.coins, self.away)))


class _Chances(dict[int, float]):
    """The values of a balking function, each computed and checked once."""

    def __init__(self, balking: Callable[[int], float]):
        self.balking = balking

    def __missing__(self, n: int) -> float:
        chance = self.balking(n)
        chance = float(chance) if isinstance(chance, bool | np.bool_) else chance
        self[n] = _inputs.probability(f"balking({n})", chance)
        return self[n]


def play(
    arrivals: Floats, services: Floats, keys: Ints | None, roster: Roster, features: Features
) -> tuple[Floats, Floats, Flags, Flags]:
    """When each job leaves the queue and the system, who gave up, and who was turned away.

    Without `keys` the order is FIFO. With a finite population, `arrivals` is filled in.
    """
    n, f = len(arrivals), features
    outcome = np.full(n, np.inf), np.full(n, np.inf), np.zeros(n, bool), np.zeros(n, bool)
    arguments = (
        *(arrivals, services, np.empty(0, np.int64) if keys is None else keys),
        *(np.append(roster.times, np.inf), roster.counts),
        *(f.room, f.patience, f.takes, f.coins, f.away, f.first_visits, *outcome),
    )
    if f.balking is None:
        run(_event_loop, 2 * n, *arguments, _unused())
    else:
        run_plain(_event_loop, *arguments, _Chances(f.balking))
    return outcome


def _event_loop(
    arrivals: Any,
    services: Any,
    keys: Any,
    shift_times: Any,
    shift_counts: Any,
    room: Any,
    patience: Any,
    takes: Any,
    coins: Any,
    away: Any,
    first_visits: Any,
    dequeued: Any,
    left: Any,
    abandoned: Any,
    blocked: Any,
    chances: Any,
) -> None:
    """Handle one event a turn. The order of the branches is the order of events that tie."""
    n, never = len(arrivals), math.inf
    fifo, closed = len(keys) == 0, len(away) > 0
    # Four heaps. Each ends in an entry that is never reached, so none is ever empty.
    completions, deadlines, line = [never], [(never, 0)], [2**62]
    returns = [first_visits[i] for i in range(len(first_visits))] + [never]
    now = soon = on_duty = 0.0
    coming = shift = busy = waiting = completed = riders = 0
    while True:
        arrival = never if coming == n else returns[0] if closed else arrivals[coming]
        leaver = -1
        if riders or (
            waiting
            and busy < on_duty
            and min(completions[0], shift_times[shift]) > soon
            # Unless the order is FIFO, a job that arrives at this instant competes too.
            and (fifo or arrival > soon or deadlines[0][0] <= soon)
        ):
            k = heappop(line) & JOB
            if abandoned[k]:
                continue
            leaver, waiting = k, waiting - 1
            dequeued[k] = left[k] = now if now > arrivals[k] * LATE else arrivals[k]
            if riders:  # It leaves in the batch of the job that has just been served.
                riders -= 1
            else:
                left[k] += services[k]
                heappush(completions, left[k])
                busy += 1
        elif completions[0] <= soon:
            heappop(completions)
            if len(takes):
                riders = int(min(takes[completed] - 1, waiting))
            busy, completed = busy - 1, completed + 1
        elif shift_times[shift] <= soon:
            on_duty, shift = shift_counts[shift], shift + 1
        elif deadlines[0][0] <= soon:
            deadline, k = heappop(deadlines)
            if dequeued[k] == never:
                leaver, waiting = k, waiting - 1
                dequeued[k] = left[k] = deadline
                abandoned[k] = True
        elif arrival <= soon:
            k, coming = coming, coming + 1
            if closed:
                arrivals[k] = heappop(returns)
            if len(room):
                blocked[k] = blocked[k - 1] if room[k] == WITH_BATCH else busy + waiting >= room[k]
            if len(coins) and not blocked[k]:
                blocked[k] = coins[k] >= chances[busy + waiting]
            if blocked[k]:
                leaver = k
                dequeued[k] = left[k] = arrival
            else:
                heappush(line, k if fifo else keys[k])
                waiting += 1
                if len(patience):
                    heappush(deadlines, (arrival + patience[k], k))
        else:
            # The deadline of a job that has started must not hurry a server's choice.
            while deadlines[0][0] < never and dequeued[deadlines[0][1]] < never:
                heappop(deadlines)
            now = min(arrival, completions[0], deadlines[0][0], shift_times[shift])
            soon = now * LATE
            if now == never:
                return
        if closed and leaver >= 0:
            heappush(returns, left[leaver] + away[leaver])
