import io

import numpy as np
import pandas as pd
import pytest

from qlib import read_log, read_profile
from qlib.data import DataWarning


def read(content, **options):
    return read_profile(io.StringIO(content), **options)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("time,calls\n8:00,30\n8:30,60\n9:00,15", {}),
        (
            "Monday\n\nInterval;Number of calls\n09:00-09:30;15\n08:00-08:30;30\n08:30-09:00;60,0",
            {},
        ),
        ("time,count\n23:30,30\n0:00,60\n0:30,15", {}),
        ("date,time,count\n13/3/25,23:30,30\n14/3/25,0:00,60\n14/3/25,0:30,15", {}),
        ("timestamp,arrivals\n2025-03-13 08:00,30\n2025-03-13 08:30,60\n2025-03-13 09:00,15", {}),
        ("hour,customers\n8,30\n8.5,60\n9,15", {}),
        ("start,jobs\n0,30\n30,60\n60,15", {}),
        ("n\n30\n60\n15", {"count": "n", "step": 30}),
    ],
)
def test_counts_become_rates(content, options):
    profile = read(content, **options)
    assert (profile.rates.tolist(), profile.step) == ([1, 2, 0.5], 30)


def test_unit_and_daily_counts():
    assert read("time,calls\n8:00,30\n8:30,60", unit="hours").rates.tolist() == [60, 120]
    assert read("date,calls\n2025-03-13,24\n2025-03-14,48", unit="hours").rates.tolist() == [1, 2]


def test_gaps_and_totals_are_announced():
    with pytest.warns(DataWarning, match="without a row.*1"):
        assert read("time,calls\n8:00,60\n9:00,60\n11:00,120").rates.tolist() == [1, 1, 0, 2]
    with pytest.warns(DataWarning, match="row 4 is left out"):
        assert read("time,calls\n8:00,60\n9:00,60\nTotal,120").rates.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("time,calls\n8:00,1\n9:00,\n", "row 3.*count"),
        ("time,calls\n8:00,-1\n9:00,1", "row 2.*count"),
        ("time,calls\n8:00,1\nnine,1", "row 3.*time"),
        ("time,calls\n8:00,1\n8:00,1", "row 3.*earlier row"),
        ("time,calls\n8:00,1\n9:00,1\n10:00,1\n10:20,1", "row 5.*equally long"),
        ("time,calls\n8:00,1", "step="),
        ("calls\n1\n2", "step="),
        ("calls\n1\n\n2", "step="),
        ("period,calls\n1,5\n2,5", "file_unit="),
        ("time,calls\n0,1\n2,1\n4,1\n1e12,1", "limit"),
        ("a,b\n1,2", "count="),
    ],
)
def test_what_cannot_be_a_profile(content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_an_empty_row_would_shift_counts_that_have_no_times():
    with pytest.raises(ValueError, match="row 3 is empty"):
        read("calls\n1\n\n2", step=5)


def test_a_quiet_first_piece_does_not_hide_a_busy_one():
    profile = read("minute,count\n0,0.25\n5,50")
    assert np.diff(profile.cumulative([0, 5, 10])) == pytest.approx([0.25, 50])
    rng = np.random.default_rng(1)
    counts = [np.histogram(profile.arrival_times(rng), [0, 5, 10])[0] for _ in range(1000)]
    assert (np.abs(np.mean(counts, axis=0) - [0.25, 50]) < 4 * np.sqrt([0.25e-3, 50e-3])).all()


def log_of(arrivals):
    return read_log(pd.DataFrame({"arrival": arrivals, "service": 1}))


def test_the_average_day_skips_days_without_arrivals():
    log = log_of(["2025-03-14 9:00", "2025-03-14 9:59", "2025-03-14 10:00", "2025-03-17 9:30"])
    per_hour = log.arrival_profile().rates * 60
    assert per_hour[9:11] == pytest.approx([1.5, 0.5]) and per_hour.sum() == pytest.approx(2)
    assert np.flatnonzero(log.arrival_profile(fold=False).rates).tolist() == [9, 10, 81]
    # From 9:30 on the first day: the hour from 9:00 was watched one and a half times.
    assert log.between(570, 1e4).arrival_profile().rates[9] * 60 == pytest.approx(2 / 1.5)
    with pytest.raises(ValueError, match="divide a day"):
        log.arrival_profile(step=7)


@pytest.mark.parametrize("last", [170, 181])
def test_a_last_interval_that_is_cut_short_keeps_its_rate(last):
    assert log_of(np.arange(last) + 0.5).arrival_profile().rates == pytest.approx(1, rel=0.02)


def test_a_mark_that_may_set_off_thousands_is_announced():
    content = "time\tcalls\n8:00\t600\n9:00\t1.320"
    with pytest.warns(DataWarning, match="'1.320'.*row 3.*decimal="):
        assert read(content, unit="hours").rates.tolist() == [600, 1.32]
    assert read(content, unit="hours", decimal=",").rates.tolist() == [600, 1320]
