"""Pictures of a sample path, job by job."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qlib.paths import SamplePath
from qlib.views.style import BLUE, ORANGE


def draw_jobs(path: SamplePath, *, unit: str = "minutes", ax: Axes | None = None) -> Axes:
    """Draw a bar for each served job, numbered from 1: thin while it waits, thick in service."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots()[1]
    jobs = np.arange(1, len(path.arrivals) + 1)
    width = min(12.0, 110 / max(len(jobs), 1))
    ax.hlines(jobs, path.arrivals, path.starts, color=ORANGE, lw=width / 2, label="waiting")
    ax.hlines(jobs, path.starts, path.departures, color=BLUE, lw=width, label="in service")
    ax.set(xlabel=f"time ({unit})", ylabel="job number", ylim=(0.4, len(jobs) + 0.6))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="upper left")
    return ax
