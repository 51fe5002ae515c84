"""The recursions that turn arrival and service times into waits and starts.

The loops take any indexable arrays and fill in their last argument, so that the same code runs
in plain Python and under numba.
"""

from collections.abc import Callable
from heapq import heappop, heappush, heappushpop, heapreplace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qlib._compiled import compiled
from qlib._inputs import Floats
from qlib.paths._clock import BLOCK, LATE, TIE, amounts, instant, same_length

JOB = 2**32 - 1
"""A key holds a job's rank in its high bits, and the job's index in these low bits."""


def lindley(
    interarrival_times: ArrayLike, service_times: ArrayLike, *, first_wait: float = 0
) -> Floats:
    """The waits at a single FIFO server: W[k] = max(W[k-1] + S[k-1] - X[k], 0).

    Takes X_1..X_n and S_1..S_n, and returns W_Q,1..W_Q,n. The first job waits `first_wait`, so
    X_1 and S_n play no part.
    """
    gaps = amounts("interarrival_times", interarrival_times)
    services = amounts("service_times", service_times)
    same_length(interarrival_times=gaps, service_times=services)
    waits = np.empty(len(gaps))
    waits[:1] = instant("first_wait", first_wait)
    np.subtract(services[:-1], gaps[1:], out=waits[1:])
    return reflect_steps(waits)


def reflect_steps(steps: Floats) -> Floats:
    """Overwrite steps U with W[k] = max(W[k-1] + U[k], 0), starting from 0.

    W is the random walk minus its lowest point so far, which is exactly 0 at each new low. The
    walk starts afresh in each block, so rounding errors do not grow with the length of the run.
    """
    level = 0.0
    for first in range(0, len(steps), BLOCK):
        block = steps[first : first + BLOCK]
        block[0] = max(block[0] + level, 0.0)
        walk = np.cumsum(block)
        block[:] = walk - np.minimum(np.fmin.accumulate(walk), 0.0)
        level = block[-1]
    return steps


def single_server(arrivals: Floats, services: Floats, starts: Floats, departures: Floats) -> None:
    """One FIFO server, by the reflected walk of `reflect_steps`, a block of jobs at a time."""
    wait = 0.0
    starts[:1] = arrivals[:1]
    for first in range(1, len(arrivals), BLOCK):
        last = min(first + BLOCK, len(arrivals))
        jobs, before = slice(first, last), slice(first - 1, last - 1)
        walk = arrivals[before] - arrivals[jobs]
        walk += services[before]
        walk[0] += wait
        np.cumsum(walk, out=walk)
        walk -= np.minimum(np.fmin.accumulate(walk), 0.0)
        wait = walk[-1]
        walk *= walk > TIE * arrivals[jobs]
        np.add(arrivals[jobs], walk, out=starts[jobs])
        # Rounding must not let a service end after the next one starts, or before its own start.
        ends = np.minimum(starts[before] + services[before], starts[jobs])
        np.maximum(ends, starts[before], out=departures[before])
    departures[-1:] = starts[-1:] + services[-1:]


def single_server_loop(arrivals: Any, services: Any, starts: Any, departures: Any) -> None:
    """`single_server` job by job, for numba. It does the same sums in the same order."""
    wait, start = 0.0, arrivals[0]
    starts[0] = start
    for first in range(1, len(arrivals), BLOCK):
        walk, lowest = wait, 0.0
        for k in range(first, min(first + BLOCK, len(arrivals))):
            walk += arrivals[k - 1] - arrivals[k] + services[k - 1]
            lowest = min(lowest, walk)
            wait = walk - lowest
            previous, start = start, arrivals[k] + wait * (wait > TIE * arrivals[k])
            starts[k] = start
            departures[k - 1] = max(min(previous + services[k - 1], start), previous)
    departures[-1] = start + services[-1]


def first_free_server(arrivals: Any, services: Any, servers: int, starts: Any) -> None:
    """FIFO with many servers: each job in turn takes the server that is free first."""
    free = [0.0] * servers
    for k, arrival in enumerate(arrivals):
        start = free[0]
        if start <= arrival * LATE:
            start = arrival
        starts[k] = start
        heapreplace(free, start + services[k])


def kiefer_wolfowitz(arrivals: Any, services: Any, servers: int, starts: Any) -> None:
    """`first_free_server` on a sorted list, which numba runs without a branch to mispredict."""
    free = np.zeros(servers + 1)
    free[servers] = np.inf
    for k, arrival in enumerate(arrivals):
        start = arrival if free[0] <= arrival * LATE else free[0]
        starts[k] = start
        end = start + services[k]
        free[0] = min(end, free[1])
        for i in range(1, servers):  # Earlier times move up one place, and `end` fills the gap.
            free[i] = min(max(free[i], end), free[i + 1])


def lowest_key_first(arrivals: Any, services: Any, keys: Any, servers: int, starts: Any) -> None:
    """Each free server takes the waiting job with the lowest key. `key & JOB` is its index."""
    n = len(arrivals)
    free = [0.0] * servers
    waiting = [keys[0]]
    now, coming = arrivals[0], 1
    for _ in range(n):
        if free[0] > now * LATE:
            now = free[0]
        if not waiting and arrivals[coming] > now:
            now = arrivals[coming]
        first = coming  # The first newcomer is held back, as it may need no place in the heap.
        while coming < n and arrivals[coming] <= now * LATE:
            if coming > first:
                heappush(waiting, keys[coming])
            coming += 1
        k = (heappushpop(waiting, keys[first]) if coming > first else heappop(waiting)) & JOB
        start = now if now > arrivals[k] * LATE else arrivals[k]
        starts[k] = start
        heapreplace(free, start + services[k])


def run(loop: Callable[..., Any], size: float, *arguments: Any) -> Any:
    """Run a loop of `size` steps, compiled if that pays."""
    fast = compiled(loop, size)
    if fast is not None:
        return fast(*arguments)
    return run_plain(loop, *arguments)


def run_plain(loop: Callable[..., Any], *arguments: Any) -> Any:
    # Python indexes a memoryview several times faster than an array, and nothing is copied.
    return loop(*(a.data if isinstance(a, np.ndarray) else a for a in arguments))
