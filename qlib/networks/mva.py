"""Mean value analysis: a closed network solved for one job, then two, and so on."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from qlib import _inputs
from qlib._inputs import Floats
from qlib.tables import ShownAsTable, Table


def mean_waits(visits: Floats, means: Floats, servers: Floats, all_busy: Floats) -> Floats:
    """The mean wait per visit at [n, i], with n jobs in the network.

    An arrival sees the network with one job fewer. It waits for a departure for each job in the
    queue, and for one more if all servers are busy. With one server that chance is the
    utilization. With several it is read from `all_busy[n, i]`: the textbook gets it as one minus
    a sum of chances, and that subtraction loses a digit or more with every few jobs.
    """
    waits = np.zeros(all_busy.shape)
    ahead = np.zeros(len(means))
    gap, own_service = means / servers, np.where(servers == 1, means, 0.0)
    for n in range(1, len(waits)):
        waits[n] = ahead * gap
        throughput = visits * (n / (visits @ (waits[n] + means)))
        ahead = throughput * (waits[n] + own_service) + all_busy[n]
    return waits


@dataclass(frozen=True, repr=False, eq=False)
class MeanValueTable(ShownAsTable):
    """The measures at [n, station], and the totals at [n], for each number of jobs n from 0.

    Row 0, the empty network, holds zeros.
    """

    names: tuple[str, ...]
    mean_wait: Floats
    mean_sojourn: Floats
    mean_in_queue: Floats
    mean_in_system: Floats
    utilization: Floats
    throughput: Floats
    total_sojourn: Floats
    total_throughput: Floats
    method: str = "mean value analysis"
    exact: bool = True

    @property
    def jobs(self) -> _inputs.Ints:
        """The number of jobs of each row: 0, 1, ..., N."""
        return np.arange(len(self.total_sojourn))

    def table(self, jobs: Iterable[int] | None = None) -> Table:
        """The rows for these numbers of `jobs`; by default all, or twelve of a long table."""
        last = len(self.total_sojourn) - 1
        if jobs is None:
            spread = np.linspace(0, last, 9).round().astype(int).tolist()
            jobs = range(1, last + 1) if last <= 30 else sorted({1, 2, 3, 4, *spread[1:]})
        header = ["jobs", "throughput", "cycle time"]
        header += [f"E[{symbol}] {name}" for symbol in "WL" for name in self.names]
        rows = [
            [n, self.total_throughput[n], self.total_sojourn[n]]
            + [*self.mean_sojourn[n], *self.mean_in_system[n]]
            for n in (_inputs.whole("jobs", n, most=last) for n in jobs)
        ]
        return Table(header, rows, f"{self.method} (exact)")


def mean_value_table(
    names: tuple[str, ...], visits: Floats, means: Floats, servers: Floats, all_busy: Floats
) -> MeanValueTable:
    """Every measure follows from the waits by Little's law."""
    waits = mean_waits(visits, means, servers, all_busy)
    sojourns = waits + means
    cycle_times = sojourns @ visits
    rates = np.arange(len(waits)) / cycle_times
    sojourns[0] = cycle_times[0] = 0
    throughput = np.outer(rates, visits)
    return MeanValueTable(
        names=names,
        mean_wait=waits,
        mean_sojourn=sojourns,
        mean_in_queue=throughput * waits,
        mean_in_system=throughput * sojourns,
        utilization=np.minimum(throughput * means / servers, 1),
        throughput=throughput,
        total_sojourn=cycle_times,
        total_throughput=rates,
    )
