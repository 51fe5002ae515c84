import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import Exponential, Gamma, paths, steady

USUAL = st.sampled_from([0.1, 0.5, 1, 3])
EXTREME = st.sampled_from([0, 1e-300, 1e-100, 1e-12, 1e12, 1e100, 1e300, math.inf, math.nan, -1])
NUMBERS = st.one_of(USUAL, USUAL, EXTREME)


def fields(result):
    values = [x for x in vars(result).values() if not isinstance(x, str)]
    return [fields(x) if hasattr(x, "low") else x for x in values]


def law_figures(law):
    return [law.mean, law.scv, *law.sample(5, seed=1), not math.isnan(law.moment(3)) or -1]


@pytest.mark.filterwarnings("ignore::qlib.errors.EstimateWarning")
@settings(max_examples=400)
@given(NUMBERS, NUMBERS, NUMBERS, NUMBERS, NUMBERS)
def test_extreme_numbers_give_a_finite_answer_or_a_value_error(a, b, c, d, n):
    costs, run = {"holding_cost": c, "switching_cost": d}, {"jobs": 150, "seed": 1}
    calls = [
        lambda: steady.clearing_time(a, b, n),
        lambda: steady.clearing_cost(a, b, n, holding_cost=c),
        lambda: fields(steady.n_policy(a, b, n, **costs)),
        lambda: steady.best_threshold(a, b, **costs),
    ]
    with contextlib.suppress(ValueError):
        gaps, net, outage = Exponential(rate=a), Gamma(mean=b, scv=0.5), Gamma(mean=c, scv=d)
        calls += [
            lambda: law_figures(steady.WithAdjustments(net, adjustment=outage, jobs_between=n)),
            lambda: law_figures(steady.WithFailures(net, failure_rate=a, repair=outage)),
            lambda: steady.smallest_batch(a, net, outage),
            lambda: steady.best_batch(a, net, outage, arrival_scv=n),
            lambda: fields(steady.batch_sojourn(a, net, outage, n, arrival_scv=d)),
            lambda: (
                paths.simulate_adjustments(
                    gaps, net, adjustment=outage, jobs_between=n, **run
                ).waits
            ),
            lambda: (
                paths.simulate_failures(net, net, time_to_failure=gaps, repair=outage, **run).waits
            ),
            lambda: fields(
                paths.simulate_setups(gaps, net, setup=outage, batch_size=n, **run).estimate()
            ),
            lambda: fields(paths.simulate_n_policy(gaps, net, n, **run).average_cost(**costs)),
        ]
    for call in calls:
        with contextlib.suppress(ValueError):
            values = np.array(call(), dtype=float)
            assert np.isfinite(values).all() and (values >= 0).all()
