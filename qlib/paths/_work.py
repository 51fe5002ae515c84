"""The work in the system at any moment, and the wait that it would cause."""

import math
from heapq import heappop, heappush, nlargest

import numpy as np

from qlib._inputs import Floats
from qlib.errors import UnavailableError
from qlib.paths._clock import EARLY, LATE, Roster, count_until, in_order, ordered
from qlib.paths._events import Features, play
from qlib.paths._levels import step_function
from qlib.paths._record import Record


def work_left(record: Record, counts_from: Floats, t: Floats, left: bool) -> Floats:
    """The service still to be done at t, on the jobs whose `counts_from` has passed."""
    takes_server = ~(record.blocked | record._gave_up)
    known = takes_server & (record._left < np.inf)
    since, starts, ends = counts_from[known], record._dequeued[known], record._left[known]
    order = np.argsort(since, kind="stable")
    counted = count_until(since[order], t, left)
    brought = np.append(0.0, np.cumsum((ends - starts)[order]))[counted]

    ends = ordered(ends)
    times, busy = step_function(ordered(starts), ends, 0.0, float(ends.max(initial=0)))
    done = np.interp(t, times, np.append(0.0, np.cumsum(busy[:-1] * np.diff(times))))
    work = np.where(counted > count_until(ends, t), np.maximum(brought - done, 0.0), 0.0)
    endless = count_until(np.sort(counts_from[takes_server & ~known]), t, left)
    return np.where(endless > 0, np.inf, work)


def virtual_wait(record: Record, t: Floats, left: bool) -> Floats:
    """The time from t until fewer of the jobs that came by t remain than there are servers."""
    roster = record._roster
    if roster is None:
        raise UnavailableError("the virtual wait needs the number of servers: pass servers=")
    order = np.argsort(record.arrivals, kind="stable")
    order = order[~(record.blocked | record._gave_up)[order]]
    arrivals, starts, ends = record.arrivals[order], record._dequeued[order], record._left[order]
    if not in_order(starts):  # Another discipline: serve the same jobs again, in FIFO order.
        services = np.subtract(ends, starts, out=np.full(len(ends), np.inf), where=ends < np.inf)
        ends = play(arrivals, services, None, roster, Features())[1]

    came = count_until(arrivals, t, left)
    if roster.constant == 1:
        free = np.append(0.0, np.maximum.accumulate(ends))[came]
        return np.where((free > t * LATE) & (came > 0), free - t, 0.0)
    waits = np.zeros(t.shape)
    present: list[float] = []
    entered = 0
    for i in np.argsort(t, axis=None):
        now = float(t.flat[i])
        for end in ends[entered : came.flat[i]].tolist():
            heappush(present, end)
        entered = came.flat[i]
        while present and present[0] <= now * LATE:
            heappop(present)
        waits.flat[i] = _first_opening(present, roster, now) - now
    return waits


def _first_opening(departures: list[float], roster: Roster, now: float) -> float:
    """The first moment from `now` on with fewer jobs left than servers on duty."""
    if now < 0:
        return now
    shift_ends = np.append(roster.times[1:], np.inf)
    for shift in range(count_until(roster.times, now) - 1, len(roster.times)):
        servers, opening = roster.counts[shift], max(now, float(roster.times[shift]))
        if 0 < servers <= len(departures):
            opening = max(opening, nlargest(int(servers), departures)[-1])
        if servers and opening < shift_ends[shift] * EARLY:
            return opening
    return math.inf
