"""Logs as a student with a watch writes them down."""

import io

import numpy as np
import pytest

import qlib


def dotted(minutes):
    return f"{minutes // 60}.{minutes % 60:02}"


def read(rows, header="arrival,start,end", **options):
    return qlib.read_log(io.StringIO("\n".join([header, *rows])), **options)


DOTTED = [",".join(dotted(t + lag) for lag in (0, 2, 5)) for t in range(580, 640, 7)]


def test_hours_and_minutes_with_a_point_are_not_taken_for_decimals():
    with pytest.raises(ValueError, match=r"such as 9\.40, look like hours and minutes"):
        read(DOTTED)


def test_a_stated_unit_settles_that_they_are_decimals():
    assert read(DOTTED, file_unit="hours").arrivals[0] == pytest.approx(9.4 * 60)


def test_ordinary_decimals_are_read_without_a_question():
    arrivals = np.arange(100, 2000, 37) / 100
    log = read([f"{t},0.2" for t in arrivals], "arrival,service")
    np.testing.assert_allclose(log.arrivals, arrivals)


@pytest.mark.parametrize(("last", "noted"), [("1:10", True), ("13:10", False), ("1:10 PM", False)])
def test_an_afternoon_without_pm_is_noted(last, noted):
    log = read(["11:50,4", "12:40,3", f"{last},5"], "arrival,service")
    assert any("write 13:10" in note for note in log.report.notes) == noted


def test_an_empty_column_is_named():
    with pytest.raises(ValueError, match="'service' is empty"):
        read(["1,0,", "2,1,"], "arrival,wait,service")
