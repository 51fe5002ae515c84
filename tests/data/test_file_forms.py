"""A file as people save it gives the same log as a clean one, or an error that names the cure."""

import io
from datetime import datetime, time, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qlib import read_log
from qlib.data import DataWarning, files
from tests.data.samples import JOBS, MIDNIGHT, assert_is_the_sample, clocked, stamped, text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
def test_encodings_and_separators(save, encoding, separator):
    rows = [[*row, "José"] for row in stamped()]
    rows[0][0] = "Arrivée"
    assert_is_the_sample(read_log(save(text(rows, separator, "\r\n"), encoding), arrival="arrivée"))


def test_another_code_page_is_named_when_a_heading_needs_it(save):
    file = save(text(stamped()).replace("arrival", "приход"), "cp1251")
    with pytest.raises(ValueError, match="encoding="):
        read_log(file, arrival="приход")
    assert_is_the_sample(read_log(file, arrival="приход", encoding="cp1251"))


@pytest.mark.parametrize(
    "header",
    [
        ["ARRIVAL ", "START", "Departure"],
        ["Arrival Time", "Service Start Time", "Time Service Ends"],
        ["arrivalTime", "startTime", "endTime"],
        ["arrived_at", "answered_at", "completed_at"],
        ["Timestamp", "Begin", "Finish"],
        ["Arrival date", "Start date", "End date"],
    ],
)
def test_obvious_headings(save, header):
    assert_is_the_sample(read_log(save(text([header, *stamped()[1:]]))))


@pytest.mark.parametrize(
    "style",
    [
        "%Y-%m-%dT%H:%M:%S.%f",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M:%S",
        "%d/%m/%y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%d.%m.%Y, %H.%M.%S",
        "%d %b %Y %H:%M:%S",
        "%d-%b-%y %H:%M:%S",
        "%A, %B %d, %Y %H:%M:%S",
        "%Y%m%dT%H%M%S",
    ],
)
def test_spellings_of_time_stamps(save, style):
    log = read_log(save(text(stamped(style), ";")))
    assert_is_the_sample(log)
    assert log.origin == MIDNIGHT


@pytest.mark.parametrize("date", ["%Y-%m-%d", "%Y%m%d", "%d.%m.%Y", "%m/%d/%y", "%d %B %Y"])
@pytest.mark.parametrize("clock", ["%H:%M:%S", "%I:%M:%S %p", "%H.%M.%S"])
def test_clock_times_with_a_date_column(save, date, clock):
    assert_is_the_sample(read_log(save(text(clocked(date, clock)))))


def test_titles_empty_rows_and_any_order_keep_the_row_numbers(save):
    header, *rows = stamped()
    top = [["Arrival, start and end of calls"], ["Date:", "14 March"], [], header]
    log = read_log(save(text([*top, *rows[:2:-1], [], ["", "", ""], *rows[:3], [" "]], ";", "\r")))
    assert_is_the_sample(log)
    assert log.rows.tolist() == [10, 11, 12, 7, 6, 5]
    assert (log.report.empty, log.report.unserved_rows.tolist()) == (3, [12])


@pytest.mark.parametrize(
    "content",
    [
        "arrival;service\n0,5;1,25\n1234,5;2\n",
        "arrival;service\n0,5;1,25\n1.234,5;2\n",
        "arrival;service\n0,5;1,25\n1\xa0234,5;2\n",
        'arrival,service\n.5,1.25\n"1,234.5",2\n',
        "arrival service\n5e-1  1.25\n1234.5 2\n",
        "arrival,service\n(min),(s)\n0.5,75\n1234.5,120\n",
        "arrival,service (sec)\n0.5,75\n1234.5,120\n",
        "arrival,service\n0.5,0:01:15\n1234.5,0:02:00\n",
        "arrival,service (min)\n0.5,1:15\n1234.5,2:00\n",
    ],
)
def test_spellings_of_numbers(save, content):
    log = read_log(save(content))
    assert (log.arrivals.tolist(), log.services.tolist()) == ([0.5, 1234.5], [1.25, 2])


@pytest.mark.parametrize(
    ("rows", "cure", "gap"),
    [
        ("01/02/2025 9:00,1\n01/03/2025 9:00,1", {"dayfirst": True}, 28 * 1440),
        ("01/02/2025 9:00,1\n01/03/2025 9:00,1", {"dayfirst": False}, 1440),
        ("25-03-02 9:00,1\n25-03-03 9:00,1", {"yearfirst": True}, 1440),
        ('"1,200",1\n"1,500",1', {"decimal": "."}, 300),
        ('"1,200",1\n"1,500",1', {"decimal": ","}, 0.3),
        ("45729.375,0.001\n45729.5,0.001", {"file_unit": "days"}, 180),
        ("1741856400,5\n1741856520,5", {"file_unit": "seconds"}, 2),
        ("9:00,3:20\n9:05,1:10", {"file_unit": "minutes"}, 5),
    ],
)
def test_doubt_is_an_error_that_names_its_cure(save, rows, cure, gap):
    file = save("arrival,service\n" + rows)
    with pytest.raises(ValueError, match=next(iter(cure))):
        read_log(file)
    assert np.diff(read_log(file, **cure).arrivals) == pytest.approx([gap])


def test_dates_in_both_orders_are_not_mixed(save):
    file = save("arrival,service\n13/03/2025 9:00,1\n03/14/2025 9:00,1")
    with pytest.raises(ValueError, match="dayfirst"):
        read_log(file)
    with pytest.warns(DataWarning, match="row 3"):
        assert read_log(file, dayfirst=True).report.served == 1


def test_spreadsheet_day_numbers(save):
    rows = clocked()
    for row, job in zip(rows[1:], JOBS, strict=True):
        row[0] = str(45729 + job[0] // 86400)
    assert_is_the_sample(read_log(save(text(rows))))
    serial = [["" if t is None else repr(45729 + t / 86400) for t in job] for job in JOBS]
    log = read_log(save(text([stamped()[0], *serial])), file_unit="days")
    assert_is_the_sample(log)
    assert log.origin == MIDNIGHT


def test_time_zones_and_the_change_to_summer_time(save):
    file = save(
        "arrival,start,end\n2025-03-30T01:50+01:00,2025-03-30T03:05+02:00,2025-03-30T01:10Z"
    )
    log = read_log(file)
    assert (log.arrivals[0], log.waits[0], log.services[0]) == (110, 15, 5)


def test_a_workbook_with_real_dates_and_several_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    page = book.create_sheet("calls")
    for row in (["Calls"], [], ["Date", "Arrival", "Start", "Duration"]):
        page.append(row)
    for arrival, start, end in JOBS:
        came = MIDNIGHT + timedelta(seconds=arrival)
        served = [(MIDNIGHT + timedelta(0, start)).time(), timedelta(0, end - start)] if end else []
        page.append([datetime.combine(came.date(), time()), came.time(), *served])
    file = tmp_path / "log.XLSX"
    book.save(file)
    assert_is_the_sample(read_log(file))
    assert read_log(file).rows[0] == 4
    book.copy_worksheet(page)
    book.save(file)
    with pytest.raises(ValueError, match="sheet="):
        read_log(file)
    assert_is_the_sample(read_log(file, sheet="calls"))


def test_data_frames_and_open_files():
    content = text(stamped())
    assert_is_the_sample(read_log(io.StringIO(content)))
    assert_is_the_sample(read_log(io.BytesIO(content.encode("utf-16"))))
    assert_is_the_sample(read_log(pd.read_csv(io.StringIO(content))))
    frame = pd.read_csv(io.StringIO(content), parse_dates=[0, 1, 2])
    assert_is_the_sample(read_log(frame.set_index("arrival")))
    assert_is_the_sample(read_log(frame.apply(lambda times: times.dt.tz_localize("UTC"))))
    frame["service"] = frame.pop("departure") - frame["start"]
    assert_is_the_sample(read_log(frame))


def test_results_do_not_depend_on_the_size_of_a_piece(save, monkeypatch):
    monkeypatch.setattr(files, "_CHUNK", 1)
    header, *rows = clocked("%d/%m/%Y")
    log = read_log(save(text([header, [], *rows])))
    assert_is_the_sample(log)
    assert log.rows.tolist() == [3, 4, 5, 6, 7, 8]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"arrival,service\n", "no rows"),
        (b"1,2\n3,4\n", "row of headings"),
        (b"arrival,colour\n1,red\n", "service="),
        (b"arrival,arrived,service\n1,1,1\n", "could each be the arrival"),
        (b'arrival,service,note\n1,1,"a\n2,1,b\n3,1,c\n', "line 2.*quotation mark"),
        (b"arrival,service\nx,1\n", "no row holds a job.*'x'"),
        (b"\xd0\xcf\x11\xe0 an old workbook", "save it as CSV or xlsx"),
        (b"PK\x03\x04 cut off", "damaged"),
    ],
)
def test_unusable_files(save, content, cause):
    with pytest.raises(ValueError, match=cause):
        read_log(save(content))


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_BYTES"])
def test_size_limits(save, monkeypatch, limit):
    assert getattr(files, limit) >= 30_000_000
    monkeypatch.setattr(files, limit, 50)
    with pytest.raises(ValueError, match="more than 50 .*limit"):
        read_log(save("arrival,service\n" + "1,1\n" * 200))


def test_an_open_file_that_is_too_large_is_not_read(save, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 50)
    with save("arrival,service\n" + "1,1\n" * 200).open("rb") as file:
        with pytest.raises(ValueError, match="more than 50 bytes"):
            read_log(file)
        assert file.tell() == 0


CELLS = [
    "",
    "0",
    "1",
    "-3",
    "2,5",
    "1.500",
    "1e300",
    "1e-300",
    "inf",
    "x",
    "0:00:00",
    "9:00",
    "23:59:59",
]
CELLS += ["99:99", "2025-03-13", "2025-03-13 09:00", "01/02/03", "990207", "45729.5", "1741856400"]
ROLES = ["start", "end", "service", "wait", "gave up", "date", "end date"]


@pytest.mark.filterwarnings("ignore::qlib.data.DataWarning")
@settings(max_examples=150)
@given(
    st.permutations(ROLES),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=4, max_size=4), min_size=1, max_size=4),
    st.sampled_from([None, "days", "seconds"]),
)
def test_any_cells_give_an_account_or_a_value_error(roles, rows, file_unit):
    content = text([["arrival", *roles[:3]], *rows], ";")
    try:
        log = read_log(io.StringIO(content), file_unit=file_unit)
    except ValueError as error:
        assert type(error) is ValueError and "array" not in str(error)
        return
    assert log.report.rows + log.report.empty == len(rows)
    assert np.isfinite(log.arrivals).all() and (log.arrivals >= 0).all()
    assert not (log.waits < 0).any() and not (log.services < 0).any()
