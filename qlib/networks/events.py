"""The event loop of a network of first-come, first-served stations."""

import heapq
import math
from typing import Any


def run_visits(
    entry_times: Any,
    entry_stations: Any,
    services: Any,
    onward: Any,
    next_slot: Any,
    last_slot: Any,
    free: Any,
    first_server: Any,
    most_visits: int,
    arrivals: Any,
    starts: Any,
    owners: Any,
) -> float:
    """Take the visits in order of arrival, and note each one's arrival, start and job.

    Job j enters `entry_stations[j]` at `entry_times[j]`; a last, infinite time ends the list.
    Each visit to station i takes that station's `next_slot`, for which `services` holds a service
    time and `onward` the next station (-1 to leave). Nobody overtakes in a queue, so a visit's
    start is known on arrival and one event a visit is enough. `free` holds the times at which the
    servers come free, a heap for each station from `first_server[i]`; a delay station has none.

    Returns the time of the first visit beyond `most_visits`, infinity if all jobs have left, or
    -1 if a station ran out of slots.
    """
    moves = [(math.inf, 0, 0)]
    entered = 0
    next_entry = entry_times[0]
    for _ in range(most_visits):
        now, job, station = moves[0]
        from_outside = next_entry < now
        if from_outside:
            now, job, station = next_entry, entered, entry_stations[entered]
            entered += 1
            next_entry = entry_times[entered]
        elif now == math.inf:
            return now
        slot = next_slot[station]
        if slot == last_slot[station]:
            return -1.0
        next_slot[station] = slot + 1

        top, end = first_server[station], first_server[station + 1]
        start = now
        if top < end and free[top] > now:
            start = free[top]
        done = start + services[slot]
        if top < end:
            # The first free server is busy until `done`: let it sink to its place in the heap.
            at, child = top, top + 1
            while child < end:
                if child + 1 < end and free[child + 1] < free[child]:
                    child += 1
                if free[child] >= done:
                    break
                free[at] = free[child]
                at, child = child, 2 * child - top + 1
            free[at] = done

        arrivals[slot] = now
        starts[slot] = start
        owners[slot] = job
        target = onward[slot]
        if from_outside:
            if target >= 0:
                heapq.heappush(moves, (done, job, target))
        elif target >= 0:
            heapq.heapreplace(moves, (done, job, target))
        else:
            heapq.heappop(moves)
    return min(next_entry, moves[0][0])
