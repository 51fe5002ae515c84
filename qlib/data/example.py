"""A simulated log to practise on."""

from typing import Any

import numpy as np
import pandas as pd

from qlib import _inputs
from qlib._inputs import Seed
from qlib.paths import fifo
from qlib.profiles import RateProfile

_CALLS_PER_HOUR = (30, 66, 78, 54, 30, 36, 48, 36, 18)
_AGENTS = 5
_OPENS = 8 * 60


def example_log(*, days: int = 5, seed: Seed = 7) -> Any:
    """A SIMULATED call log of a help desk, as a DataFrame of text, like a file just opened.

    Five agents take calls from 08:00 to 17:00. Arrivals are Poisson at a rate that changes by the
    hour, calls are lognormal with mean 4 minutes and SCV 0.6, and patience is exponential with
    mean 8 minutes. A few faults are put in on purpose: every 150th call that is answered at once
    seems to start 2 seconds early, one call has no end, and one has a mistyped arrival.
    """
    rng = _inputs.generator(seed)
    days = _inputs.whole("days", days, least=1, most=1000)
    profile = RateProfile(np.array(_CALLS_PER_HOUR) / 60, step=60)
    arrivals = np.concatenate([1440 * k + _OPENS + profile.arrival_times(rng) for k in range(days)])
    spread = np.log1p(0.6)
    services = rng.lognormal(np.log(4) - spread / 2, np.sqrt(spread), len(arrivals))
    patience = rng.exponential(8, len(arrivals))
    path = fifo(arrivals, services, _AGENTS, patience=patience)
    served = ~path.abandoned
    starts, ends = (np.where(served, times, np.nan) for times in (path.starts, path.departures))
    early = np.flatnonzero(starts == arrivals)[149::150]
    starts[early] -= 2 / 60
    ends[early] -= 2 / 60

    def written(minutes: Any, style: str = "%H:%M:%S") -> Any:
        moments = pd.Timestamp("2025-03-03") + pd.to_timedelta(np.floor(minutes * 60), unit="s")
        return pd.Series(moments.strftime(style)).fillna("")

    table = pd.DataFrame(
        {
            "date": written(arrivals, "%Y-%m-%d"),
            "arrival": written(arrivals),
            "start": written(starts),
            "end": written(ends),
            "gave up": written(np.where(served, np.nan, arrivals + patience)),
        }
    )
    cut_off, mistyped = np.flatnonzero(served)[[40, 200]]
    table.loc[cut_off, "end"] = ""
    table.loc[mistyped, "arrival"] = table.loc[mistyped, "arrival"].replace(":", ";", 1)
    table.index += 1  # the row numbers of the report
    return table
