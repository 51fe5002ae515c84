"""Every row ends up served, unserved or rejected, and the report says which and why."""

import io
from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from qlib import UnavailableError, read_log
from qlib.data import DataWarning

# Made-up calls in the style of a telephone exchange's export.
EXCHANGE = """\
date\tvru_exit\tq_exit\tser_start\tser_exit
990209\t23:59:50\t0:00:20\t0:00:20\t0:01:00
990208\t10:00:05\t0:00:00\t10:00:03\t10:02:03
990208\t10:01:00\t10:01:45\t0:00:00\t0:00:00
990208\t10:03:00\t0:00:00\t0:00:00\t00:00:00
990209\t0:00:01\t0:00:00\t23:59:59\t0:00:29
990208\t23:59:00\t0:00:00\t23:59:00\t0:01:00
990208\t23:59:30\t0:00:10\t0:00:00\t0:00:00
"""


def read(content, **options):
    return read_log(io.StringIO(content), **options)


def test_packed_dates_zero_for_never_clock_skew_and_midnight():
    log = read(EXCHANGE, arrival="vru_exit", abandon="q_exit", missing="0:00:00", unit="seconds")
    report = log.report
    assert (report.rows, report.served, report.unserved, report.rejected) == (7, 4, 3, 0)
    assert [rows.tolist() for rows in report.repairs.values()] == [[3, 6]]
    assert log.origin == datetime(1999, 2, 8)
    assert log.path.arrivals.tolist() == [36005, 86340, 86401, 172790]
    assert log.path.waits.tolist() == [0, 0, 0, 30]
    assert log.path.services.tolist() == [120, 120, 30, 40]
    np.testing.assert_equal(log.waits[~log.served], [45, np.nan, 40])
    assert log.mean_patience == (30 + 45 + 40) / 2
    assert log.p_unserved == pytest.approx(3 / 7)


def test_zero_for_never_is_not_taken_for_midnight():
    with pytest.raises(ValueError, match="missing='0:00:00'"):
        read(EXCHANGE, arrival="vru_exit")


def test_packed_dates_that_fit_two_orders():
    content = "date,arrival,service\n250313,9:00,1\n250314,9:00,1"
    with pytest.raises(ValueError, match="yearfirst=True"):
        read(content)
    assert read(content, yearfirst=True).origin == datetime(2025, 3, 13)


def test_each_fault_has_its_reason_and_row():
    rows = {
        "9:00:00,9:00:00,9:01:00": None,
        ",9:00:00,9:01:00": "no arrival time",
        "nine,9:00:00,9:01:00": "'arrival' cannot be read, such as 'nine'",
        "9:00:00,9:61:00,9:01:00": "'start' cannot be read",
        "9:00:00,9:00:00,": "start but no departure",
        "9:00:00,9:05:00,9:01:00": "departure is before the start",
        "9:10:00,9:00:00,9:21:00": "starts more than 120 s before",
        "9:00:00,9:00:00,9:01:00,9:02:00": "more cells",
        "Total,9:00:00,9:01:00": "totals",
    }
    with pytest.warns(DataWarning, match="8 of 9 rows"):
        report = read("\n".join(["arrival,start,end", *rows])).report
    reasons = {int(row): why for why, where in report.rejections.items() for row in where}
    for number, expected in enumerate(list(rows.values())[1:], start=3):
        assert expected in reasons[number]
        assert expected in repr(report)


def test_a_row_of_totals_is_not_a_job():
    content = "job,arrival,service\n1,0,2\n2,1,2\nTotal,1,4\n"
    for source in (io.StringIO(content), pd.read_csv(io.StringIO(content))):
        with pytest.warns(DataWarning, match="totals"):
            assert read_log(source).report.served == 2


def test_the_tolerance_divides_repair_from_rejection():
    content = "arrival,start,end\n9:00:00,9:00:00,9:01:00\n9:10:00,9:09:55,9:11:00"
    assert read(content, tolerance=5).report.repaired == 1
    with pytest.warns(DataWarning, match="tolerance"):
        assert read(content, tolerance=4).report.rejected == 1


@pytest.mark.parametrize(
    "columns",
    ["start end", "start service", "wait service", "wait end", "service end", "service"],
)
def test_any_columns_that_fix_the_path(columns):
    frame = pd.DataFrame(
        {
            "arrival": [0.1, 0.2, 5.1],
            "start": [0.1, 0.3, 5.1],
            "end": [0.3, 1.3, 5.8],
            "wait": [0, 0.1, 0],
            "service": [0.2, 1, 0.7],
        }
    )
    log = read_log(frame[["arrival", *columns.split()]], servers=1)
    assert log.path.departures == pytest.approx(frame["end"].to_numpy())
    assert log.report.repaired == 0
    assert log.measures().p_wait == pytest.approx(1 / 3)
    assert log.measures().utilization == pytest.approx(1.9 / 5.7)


def test_without_starts_or_servers_there_is_no_path():
    with pytest.raises(UnavailableError, match="servers="):
        _ = read("arrival,service\n0,1").path


def test_a_night_without_dates_and_a_long_day():
    night = read("arrival,start,end\n0:05,0:05,0:10\n23:50,23:55,0:02")
    assert (night.arrivals.tolist(), night.services.tolist()) == ([1430, 1445], [7, 5])
    assert night.arrival_profile().cumulative(1440) == pytest.approx(2)
    assert read("arrival,start,end\n7:00,7:00,21:00").services.tolist() == [840]


def test_a_departure_with_a_date_of_its_own():
    header = "arrival date,arrival time,service (h),departure date,departure time\n"
    assert read(header + "2025-03-13,9:00,48,2025-03-15,10:00", unit="hours").waits.tolist() == [1]


def test_a_yes_or_no_column_is_not_a_time_of_giving_up():
    log = read("arrival,start,end,abandoned\n0,0,1,0\n0.5,,,1")
    assert log.report.unserved == 1 and np.isnan(log.waits[1])
    assert "'abandoned' holds no times" in repr(log)


@pytest.mark.parametrize(
    "options",
    [{"unit": "weeks"}, {"tolerance": -1}, {"decimal": "x"}, {"arrival": 0}, {"encoding": "none"}],
)
def test_bad_arguments_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        read_log(io.BytesIO(b"arrival,service\n0,1"), **options)
