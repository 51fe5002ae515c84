"""A queue that ticks through whole time units: slow, and independent of qlib's recursions."""

import math

import numpy as np


def tick(arrivals, services, servers=1, rank=None, capacity=math.inf, patience=None):
    """Starts, departures (NaN if none) and fates. Times are whole, services and patience > 0."""
    n = len(arrivals)
    roster = servers if isinstance(servers, dict) else {0: servers}
    rank = rank or (lambda k: (arrivals[k], k))
    starts, departures, fates = np.full(n, np.nan), np.full(n, np.nan), ["unfinished"] * n
    line, busy, on_duty = [], [], 0

    def start_some(t):
        while line and len(busy) < on_duty:
            k = min(line, key=rank)
            line.remove(k)
            busy.append(k)
            starts[k], departures[k], fates[k] = t, t + services[k], "served"

    for t in range(max([*arrivals, *roster]) + sum(services) + max(patience or [0]) + 1):
        busy[:] = [k for k in busy if departures[k] > t]
        on_duty = roster.get(t, on_duty)
        due = [k for k in line if patience and arrivals[k] + patience[k] == t]
        if due:
            start_some(t)
        for k in due:
            if k in line:
                line.remove(k)
                departures[k], fates[k] = t, "abandoned"
        for k in (k for k in range(n) if arrivals[k] == t):
            if len(line) + len(busy) < capacity:
                line.append(k)
            else:
                fates[k] = "blocked"
        start_some(t)
    return starts, departures, fates
