import numpy as np
import pytest

from qlib import Deterministic, Exponential, Queue, RateProfile
from tests.transient.kivestu import CELL, HOURLY, daily_delay, read_tables, schiphol_daily_delay

TABLES = read_tables()

# The largest gap to print in each table, as docs/validation.md states it.
GAPS = {
    "4.2_one_hour": 1.0,
    "4.2_two_hour": 0.036,
    "4.3_60min": 5.5,
    "4.6": 0.0051,
    "4.7": 0.34,
    "4.8": 3.2,
    "4.10_exact": 0.054,
    "4.10_diffusion": 0.38,
    "4.11": 0.11,
    "4.12": 0.96,
    "4.13": 0.13,
    "4.14": 0.12,
    "4.15": 0.21,
    "4.16": 0.24,
    "4.17": 0.13,
}


@pytest.mark.parametrize("name", CELL)
def test_every_cell_matches_its_recomputed_value(name):
    gaps = []
    for keys, printed, computed in TABLES[name]:
        ours = CELL[name](*keys)
        assert ours == pytest.approx(computed, rel=1e-7, abs=1e-9), keys
        gaps += [] if printed is None else [abs(ours - printed)]
    if name in GAPS:
        assert 0.9 * GAPS[name] < max(gaps) <= GAPS[name] + 1e-9


def test_no_table_is_left_out():
    assert set(TABLES) == set(CELL)
    assert sum(map(len, TABLES.values())) == 490


def test_schiphol_daily_delay():
    assert round(daily_delay("M/M/1", "beta")) == 2862
    assert round(daily_delay("M/D/1", "beta")) == 1905


def test_two_printed_delays_do_not_reproduce():
    for (case,), printed, _ in TABLES["schiphol_daily_delay"]:
        if printed is not None:
            miss = abs(schiphol_daily_delay(case) / printed - 1)
            assert miss > 0.04 if printed in (3161, 2282) else miss < 0.01


def test_schiphol_through_the_front_door():
    day = RateProfile(HOURLY / 60, step=60, interpolate=True)
    result = Queue(arrivals=day, service=Exponential(mean=2)).transient(np.arange(1441))
    assert result.total_wait(day) == pytest.approx(2862.5, abs=1)
    ends = np.arange(2, 1441, 2)
    fixed = Queue(arrivals=day, service=Deterministic(2)).transient(ends)
    assert day.rate(ends - 1) @ fixed.mean_wait * 2 == pytest.approx(1905.2, abs=1)
