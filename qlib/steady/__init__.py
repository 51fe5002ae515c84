"""Single queues in the long run: formulas and exact recursions."""

from qlib.steady.approximations import sakasegawa, scv_from_counts
from qlib.steady.batches import batch_arrivals, batch_service
from qlib.steady.batching import batch_sojourn, best_batch, smallest_batch
from qlib.steady.chains import MarkovChain
from qlib.steady.control import best_threshold, clearing_cost, clearing_time, n_policy
from qlib.steady.deterministic import m_d_c
from qlib.steady.erlang import erlang_a, erlang_b, erlang_c, m_m_c
from qlib.steady.general_service import (
    arrivals_during_service,
    m_g_1,
    mean_busy_period,
    pollaczek_khinchine,
)
from qlib.steady.interruptions import WithAdjustments, WithFailures
from qlib.steady.level_crossing import birth_death, birth_death_pmf
from qlib.steady.renewal_arrivals import gi_m_c
from qlib.steady.result import SteadyState
from qlib.steady.shifts import cheapest_cover
from qlib.steady.staffing import fewest_servers, service_level

__all__ = [
    "MarkovChain",
    "SteadyState",
    "WithAdjustments",
    "WithFailures",
    "arrivals_during_service",
    "batch_arrivals",
    "batch_service",
    "batch_sojourn",
    "best_batch",
    "best_threshold",
    "birth_death",
    "birth_death_pmf",
    "cheapest_cover",
    "clearing_cost",
    "clearing_time",
    "erlang_a",
    "erlang_b",
    "erlang_c",
    "fewest_servers",
    "gi_m_c",
    "m_d_c",
    "m_g_1",
    "m_m_c",
    "mean_busy_period",
    "n_policy",
    "pollaczek_khinchine",
    "sakasegawa",
    "scv_from_counts",
    "service_level",
    "smallest_batch",
]
