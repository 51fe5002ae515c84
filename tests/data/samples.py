"""One small log, and the many ways to write it down."""

from datetime import datetime, timedelta

import numpy as np

MIDNIGHT = datetime(2025, 3, 13)
# Seconds since MIDNIGHT. The third job is never served, and the fifth crosses midnight.
ARRIVALS = [32400, 32430, 32500, 50000, 86370, 86400 + 30000]
STARTS = [32400, 32580, None, 50015, 86385, 86400 + 30000]
ENDS = [32580, 32700, None, 50105, 86400 + 45, 86400 + 30330]
JOBS = list(zip(ARRIVALS, STARTS, ENDS, strict=True))


def stamp(seconds, style="%Y-%m-%d %H:%M:%S"):
    return "" if seconds is None else (MIDNIGHT + timedelta(seconds=seconds)).strftime(style)


def stamped(style="%Y-%m-%d %H:%M:%S"):
    return [["arrival", "start", "departure"]] + [[stamp(t, style) for t in job] for job in JOBS]


def clocked(date="%Y-%m-%d", clock="%H:%M:%S"):
    rows = [[stamp(job[0], date), *(stamp(t, clock) for t in job)] for job in JOBS]
    return [["date", "arrival", "start", "departure"], *rows]


def text(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def assert_is_the_sample(log, per_unit=60):
    assert (log.report.served, log.report.unserved, log.report.repaired) == (5, 1, 0)
    served = np.array([job for job in JOBS if job[1]]) / per_unit
    path = log.path
    np.testing.assert_allclose(
        np.column_stack([path.arrivals, path.starts, path.departures]), served
    )
