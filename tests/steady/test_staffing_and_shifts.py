"""The two searches, against trying every possibility."""

import itertools

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from qlib import UnstableError, steady


@given(
    st.integers(1, 200),
    st.sampled_from([60, 90, 180, 646]),
    st.sampled_from([0, 20]),
    st.sampled_from([0.05, 0.8, 0.999]),
    st.sampled_from([0, 0, 1 / 30, 1 / 600]),
)
@example(100, 180, 20, 0.8, 0)
def test_fewest_servers_against_counting_up(calls, seconds, within, target, theta):
    rates, goal = (calls / 1800, 1 / seconds), {"within": within, "patience_rate": theta}
    first = next(c for c in itertools.count() if steady.service_level(*rates, c, **goal) >= target)
    assert steady.fewest_servers(*rates, target=target, **goal).servers == first


def test_service_level_is_the_wait_distribution():
    level = steady.service_level(5, 2, 3, within=0.4)
    assert level == pytest.approx(steady.m_m_c(5, 2, 3).wait_cdf(0.4))


def test_a_load_of_1_but_for_rounding_counts_as_1():
    assert 0.3 / 0.1 < 3
    assert steady.service_level(0.3, 0.1, 3, within=1e20) == 0
    with pytest.raises(UnstableError):
        steady.clearing_time(0.3, 3 * 0.1, 1)


def test_nobody_is_needed_without_arrivals():
    assert steady.fewest_servers(0, 1, within=1, target=0.9).rostered == 0


def on_duty(shifts, periods):
    counts = np.zeros(periods)
    for (plan, start), people in shifts:
        for i, sign in enumerate(plan):
            counts[(start + i) % periods] += people * (sign == "+")
    return counts


@given(st.lists(st.integers(0, 2), min_size=4, max_size=4), st.booleans())
def test_cheapest_cover_against_every_cover(demand, cyclic):
    def cost(plan, start):
        return len(plan) + start / 7

    plans = ["++", "+-+"]
    shifts = [(plan, t) for plan in plans for t in range(4 if cyclic else 5 - len(plan))]
    choices = np.array(list(itertools.product(range(3), repeat=len(shifts))))
    covers = (choices @ [on_duty([(shift, 1)], 4) for shift in shifts] >= demand).all(axis=1)
    found = steady.cheapest_cover(demand, plans, cost=cost, cyclic=cyclic)
    assert found.cost == pytest.approx((choices[covers] @ [cost(*s) for s in shifts]).min())
    assert (found.on_duty == on_duty(found.shifts.items(), 4)).all()
    assert (found.on_duty >= demand).all()


@pytest.mark.parametrize(
    ("demand", "plans", "message"),
    [
        ([1, 1, 1], ["+-+"], "period 1"),
        ([1], ["++"], "fits in 1 periods"),
        ([1, 1], "++", "list of patterns"),
        ([1, 1], None, "list of patterns"),
        ([1, -1], ["+"], "demand must not be negative"),
    ],
)
def test_no_cover(demand, plans, message):
    with pytest.raises(ValueError, match=message):
        steady.cheapest_cover(demand, plans)
