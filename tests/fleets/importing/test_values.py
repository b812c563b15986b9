"""Numbers, dates and headers: the right value, a question, or an error."""

import datetime

import pytest

from fleets.importing import Options, read_fleet
from fleets.importing.headers import field_of

AS_OF = datetime.date(2025, 3, 1)


def read(header, values, **options):
    lines = [f"serial;x;{header}", *(f"{n};x;{value}" for n, value in enumerate(values, 1))]
    return read_fleet("\n".join(lines).encode(), "f", Options(as_of=AS_OF, **options))


def column(reading, key):
    assert reading.ok, reading.obstacles
    return [record.get(key) for record in reading.records]


@pytest.mark.parametrize(
    "text",
    [
        *("41250.5", "41250,5", "41,250.5", "41.250,5", "41 250,5", "41\u202f250.5", "41'250.5"),
        *("41250:30", "41,250:30", "41250:30:00", "41250h30", "4.12505E+04", "41250.5 FH"),
    ],
)
def test_hours(text):
    assert column(read("TSN", [text]), "hours") == [41250.5]


@pytest.mark.parametrize("text", ["-5", "5:75", "1e999", "inf", "1,2,3", "12k", "2000000", "5 FC"])
def test_bad_hours_are_errors_in_their_row(text):
    (error,) = read("TSN", ["1", text]).errors
    assert (error.rows, error.column, error.values) == ([3], "TSN", [text])


@pytest.mark.parametrize(
    ("header", "values", "hours"),
    [
        ("hours", ["1.234", "5.5"], [1.234, 5.5]),
        ("hours", ["1.234", "5,5"], [1234, 5.5]),
        ("hours;cycles", ["1,234;2,345"], [1234]),
        ("hours;cycles", ["1.234;2.345"], [1234]),
        ("hours;hours/day", ["1,234;8,125"], [1.234]),
    ],
)
def test_evidence_settles_the_decimal_mark(header, values, hours):
    assert column(read(header, values), "hours") == hours


@pytest.mark.parametrize(
    "values", [["1,234"], ["1.234", "999"], ["1,234", "5.5", "5,5"], ["12,345", "13,456", "12,34"]]
)
def test_without_enough_evidence_the_decimal_mark_is_asked(values):
    assert [question.option for question in read("hours", values).questions] == ["decimal_mark"]


def test_the_decimal_mark_answer():
    assert column(read("hours", ["1,234"], decimal_mark="."), "hours") == [1234]
    assert column(read("hours", ["1,234"], decimal_mark=","), "hours") == [1.234]
    assert read("hours", ["12,34"], decimal_mark=".").errors[0].rows == [2]


@pytest.mark.parametrize(
    "text",
    [
        *("2004-02-13", "2004/2/13", "20040213", "13/02/2004", "2/13/04", "13.02.2004", "38030"),
        *("13-Feb-04", "13FEB2004", "February 13th, 2004", "Fri, 13 Feb 2004", "13 févr. 2004"),
        *("2/13/2004 12:00:00 AM", "2004-02-13T23:30:00-05:00", "2004年2月13日"),
    ],
)
def test_dates(text):
    assert column(read("delivered", [text]), "delivered") == ["2004-02-13"]


def test_rough_and_missing_dates():
    reading = read("Year built", ["1993", "03/2004", "2025", "5-May-68", "None", "0000"])
    expected = ["1993-07-01", "2004-03-15", "2025-03-01", "1968-05-05", None, None]
    assert column(reading, "delivered") == expected
    assert column(reading, "estimated") == [["delivered"]] * 4 + [None] * 2


@pytest.mark.parametrize(
    "text", ["2004-02-30", "13/13/2004", "1875", "soon", "98", "2004.5", "04-Mar"]
)
def test_bad_dates(text):
    assert read("delivered", [text]).errors[0].rows == [2]


@pytest.mark.parametrize(
    "values",
    [["01/02/2004"], ["01.02.2004"], ["1/2/04", "13/2/04", "2/13/04"], ["15-02-13", "04-02-11"]],
)
def test_day_and_month_are_never_guessed(values):
    reading = read("delivered", values)
    assert [question.option for question in reading.questions] == ["day_first"]
    assert not reading.errors and not reading.records


def test_day_and_month_from_the_column_the_header_or_the_answer():
    assert column(read("delivered", ["1/2/2004", "13/2/2004"]), "delivered")[0] == "2004-02-01"
    assert column(read("Delivered (mm/dd/yyyy)", ["1/2/2004"]), "delivered") == ["2004-01-02"]
    assert column(read("delivered", ["1/2/2004"], day_first=True), "delivered") == ["2004-02-01"]
    assert read("delivered", ["13/2/2004"], day_first=False).errors[0].rows == [2]


HEADERS = {
    "serial": ["MSN", "S/N", "Serial No.", "A/C S/N", "AircraftSerialNumber", "Serial (MSN)"],
    "tail": ["Reg.", "TailNum", "RegistryNNumber", "Tail #"],
    "hours": ["TSN", "FH", "Total Time", "TTAF", "Hours (h:mm)", "FH as of 2024-01-31", "TSN / FH"],
    "cycles": ["CSN", "FC", "Total cycles", "Landings", "CSN (FC)"],
    "hours_per_day": ["hours_per_day", "FH/day", "Hours (per day)"],
    "finding_cycles": ["CSN at inspection", "Finding age (cycles)"],
    None: [
        *("YEAR", "EngineTotalTime", "PartSerialNumber", "Hours since overhaul", "Hours (x1000)"),
        *("TSN (min)", "ACQUISITION_DATE", "issue_date", "Line number", "Hours (cycles)", "FH/FC"),
        *("Hours (2019)", "Hours (engine)", "Cycles (000)", "Hours (hh.mm)"),
    ],
}


@pytest.mark.parametrize("field", HEADERS)
def test_headers(field):
    assert {header: field_of(header) for header in HEADERS[field]} == dict.fromkeys(
        HEADERS[field], field
    )
