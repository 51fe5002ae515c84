"""Sample paths: build the history of a queue job by job, and read its measures from it."""

from qlib.paths.disciplines import fifo, lifo, priority, shortest_job_first
from qlib.paths.estimates import Estimates, mean_estimate
from qlib.paths.interrupted import simulate_adjustments, simulate_failures, simulate_setups
from qlib.paths.periods import PeriodPath, period_queue, reflect
from qlib.paths.processes import birth_death_path, merge, poisson_arrivals, renewal_reward, thin
from qlib.paths.recursions import lindley
from qlib.paths.replications import Replications, replicate
from qlib.paths.sample_path import SamplePath
from qlib.paths.simulation import simulate
from qlib.paths.switching import simulate_n_policy
from qlib.paths.wait_laws import limiting_wait_distribution, wait_distribution
from qlib.paths.windows import Measures

__all__ = [
    "Estimates",
    "Measures",
    "PeriodPath",
    "Replications",
    "SamplePath",
    "birth_death_path",
    "fifo",
    "lifo",
    "limiting_wait_distribution",
    "lindley",
    "mean_estimate",
    "merge",
    "period_queue",
    "poisson_arrivals",
    "priority",
    "reflect",
    "renewal_reward",
    "replicate",
    "shortest_job_first",
    "simulate",
    "simulate_adjustments",
    "simulate_failures",
    "simulate_n_policy",
    "simulate_setups",
    "thin",
    "wait_distribution",
]
