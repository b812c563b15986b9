import csv
import datetime
import io
import json

import openpyxl
import pytest

from fleets.importing import (
    Options,
    csv_template,
    read_findings,
    read_fleet,
    write_csv,
    xlsx_template,
)
from tests.support.files import PUBLIC_DATA

REAL = PUBLIC_DATA / "fleets"
TWO = "serial,delivered,hours,cycles\n1,2001-01-01,10,5\n2,2002-01-01,20,6\n"


def read(text, **options):
    return read_fleet(text.encode(), "f", Options(**options))


def answered(data, answers, reader=read_fleet):
    """Answer as the preview page does, checking that exactly these questions were asked."""
    data = data.encode() if isinstance(data, str) else data
    options = Options()
    questions = reader(data, "f", options).questions
    assert [question.option for question in questions] == list(answers)
    for question in questions:
        assert answers[question.option] in [choice.value for choice in question.choices]
        options = options.answer(question.option, answers[question.option])
    return reader(data, "f", Options.from_json(json.loads(json.dumps(options.to_json()))))


@pytest.mark.parametrize(
    "line",
    [
        *("Total,,30,11", "Grand total:,,30,11", ",,30,11", ",Average,15,5.5", "Total 2,,30,11"),
        *("Source: the operators, 2024", "Prepared by engineering, 2024", "* estimated"),
        *("serial,delivered,hours,cycles", "(2 rows affected)", "---,---,---,---"),
    ],
)
def test_rows_that_are_no_airplanes_are_left_out_and_noted(line):
    reading = read(TWO + line)
    assert [record["serial"] for record in reading.records] == ["1", "2"]
    assert [problem.rows for problem in reading.problems if "left out" in problem.cause] == [[4]]


def test_a_total_that_counts_serials_is_no_airplane():
    fleet = "operator,serial,hours\nA,11,5\nB,12,6\n"
    assert len(read(fleet + "Total,2,11").records) == 2
    assert read(fleet + "Total,7,11").errors[0].rows == [4]


@pytest.mark.parametrize("line", [",2003-01-01,7,7", ",,7,7", "serial,delivered,cycles,hours"])
def test_one_bad_row_stops_the_whole_import(line):
    reading = read(TWO + line)
    assert reading.records == []
    assert {tuple(problem.rows) for problem in reading.errors} == {(4,)}


def test_like_problems_are_grouped():
    (error,) = read("serial,hours\n1,x\n2,5\n3,y\n").errors
    assert str(error) == "rows 2, 4, column hours: Not a number. Found: 'x', 'y'."


@pytest.mark.parametrize(("answer", "count"), [("true", 2), ("false", 3)])
def test_a_lone_cell_is_asked_about(answer, count):
    assert len(answered(TWO + "737-800", {"skip_empty": answer}).records) == count


@pytest.mark.parametrize(("rule", "hours"), [("first", 5), ("highest", 9), ("last", 7)])
def test_repeated_serials(rule, hours):
    reading = answered("serial,hours\na1,5\nA1,9\nA1,7\n", {"repeats": rule})
    assert [record["hours"] for record in reading.records] == [hours]


def test_dropping_a_repeat_never_loses_a_crack():
    reading = read("serial,hours,finding\n1,5,cracked\n1,9,\n", repeats="highest")
    assert "lose a crack" in reading.obstacles


def test_rival_columns_are_asked_about():
    reading = answered("MSN,TSN,TSN\n1,5,6\n", {"columns.hours": "TSN (Column C)"})
    assert reading.records == [{"serial": "1", "hours": 6}]


def test_remapping_and_a_file_without_a_header():
    columns = {"serial": "Column A", "cycles": "Column B", "finding": "Column C"}
    assert read("7,50,cracked\n8,60,\n", columns=columns).records == [
        {"serial": "7", "cycles": 50, "finding": "cracked"},
        {"serial": "8", "cycles": 60},
    ]
    assert "hours" not in read(TWO, columns={"hours": ""}).records[0]
    assert "no column 'TT'" in read(TWO, columns={"hours": "TT"}).obstacles


def test_words_that_could_go_either_way_are_asked_about():
    reading = answered(
        "MSN,Status,Crack found\n1,Active,Yes\n2,Stored,No\n3,Scrapped,\n",
        {"status_words.stored": "in_service", "finding_words.no": "clean"},
    )
    assert reading.records == [
        {"serial": "1", "finding": "cracked"},
        {"serial": "2", "finding": "clean"},
        {"serial": "3", "retired": True},
    ]


def test_cracks_under_an_unknown_header_are_not_dropped():
    reading = answered("MSN,SB 57-1\n1,cracked\n2,clean\n", {"columns.finding": "SB 57-1"})
    assert [record["finding"] for record in reading.records] == ["cracked", "clean"]


def test_retirement_dates():
    text = "MSN,Retired,FH\n1,2020-01-01,1\n2,2031-01-01,1\n3,no,1\n4,Y,1\n"
    reading = read(text, as_of=datetime.date(2025, 1, 1))
    assert [record.get("retired") for record in reading.records] == [True, None, None, True]


def test_missing_ages_are_estimated_visibly():
    text = "serial,delivered,hours,retired\n1,2024-01-01,,\n2,2024-01-01,7,\n3,2024-01-01,,yes\n"
    first, second, retired = read(text, as_of=datetime.date(2024, 1, 11), hours_per_day=8).records
    assert (first["hours"], first["estimated"]) == (80, ["hours"])
    assert second == {"serial": "2", "delivered": "2024-01-01", "hours": 7}
    assert "hours" not in retired
    assert "date of the data" in read(text, hours_per_day=8).obstacles


def test_findings_take_the_unit_of_the_analysis():
    text = "S/N,Result,FH,FC\n007,Crack found,900,400\n008,not inspected,5,5\n"
    reading = answered(text, {"age_unit": "cycles"}, read_findings)
    assert reading.records == [{"serial": "007", "finding": "cracked", "finding_age": 400}]
    hours_only = b"S/N,Result,FH\n7,clean,900\n"
    assert read_findings(hours_only, "f").age_unit == "hours"
    assert "in cycles" in read_findings(hours_only, "f", Options(age_unit="cycles")).obstacles


@pytest.mark.parametrize("values", [{"day_first": "maybe"}, {"hours_per_day": 25}, {"shet": "A"}])
def test_bad_options_are_named(values):
    with pytest.raises(ValueError, match=next(iter(values))):
        Options.from_json(values)


def test_filled_in_templates_import():
    row = ["0042", "N1", "200", "2004-02-13", 9, 8, 7, 6, "yes", "cracked", 5, 4]
    book, out = openpyxl.load_workbook(io.BytesIO(xlsx_template())), io.BytesIO()
    book["Fleet"].append(row)
    book.save(out)
    headers = [cell.value for cell in book["Fleet"][1]]
    expected = dict(zip(headers, row, strict=True)) | {"retired": True}
    for data in (out.getvalue(), csv_template() + ",".join(map(str, row)).encode()):
        assert read_fleet(data, "f").records == [expected]


def test_formula_like_text_stays_text():
    written = write_csv([["=1+1", " @A1", "-x", "\t+1", -1.5, None, "a,b"]]).decode("utf-8-sig")
    assert next(csv.reader([written])) == ["'=1+1", "' @A1", "'-x", "'\t+1", "-1.5", "", "a,b"]


@pytest.mark.skipif(not REAL.exists(), reason="The public fleet files are not beside the project")
@pytest.mark.parametrize(
    ("name", "answers", "index", "expected", "lacks"),
    [
        (
            "bts_b43_excerpt.csv",
            {},
            2,
            {"serial": "560-6108", "delivered": "2012-07-01", "retired": None, "finding": None},
            "flight hours",
        ),
        (
            "plane_data_excerpt.csv",
            {"skip_empty": "true"},
            1,
            {"serial": "N102UW", "delivered": "1998-07-01", "finding": None},
            "flight cycles",
        ),
        (
            "faa_sdr_export.xls",
            {"repeats": "highest"},
            0,
            {"serial": "38720", "tail": "939DZ", "hours": 28623, "cycles": 15567},
            "delivery date",
        ),
    ],
)
def test_public_files(name, answers, index, expected, lacks):
    reading = answered((REAL / name).read_bytes(), answers)
    assert {key: reading.records[index].get(key) for key in expected} == expected
    assert any(f"No column gives the {lacks}" in problem.cause for problem in reading.problems)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",Airframe,,Engine,\nMSN,TSN,CSN,TSN,CSN\n1,5,6,3,4", {"hours": 5, "cycles": 6}),
        ("MSN,Total,Total\n,Hours,Cycles\n1,5,6", {"hours": 5, "cycles": 6}),
        (",Since overhaul,\nMSN,Hours,Cycles\n1,5,6", {}),
        ("Part 25 fleet,,2024\nMSN,Hours,Cycles\n1,5,6", {"hours": 5, "cycles": 6}),
    ],
)
def test_headers_of_two_rows(text, expected):
    assert read(text).records == [{"serial": "1"} | expected]


def test_a_serial_formatted_with_thousands_matches_the_plain_one():
    assert read('MSN,FH\n"23,180",5').records[0]["serial"] == "23180"


def test_a_retirement_among_findings_is_not_lost():
    reading = read("MSN,Status\n1,cracked\n2,retired", finding_words={"retired": "uninspected"})
    assert reading.errors[0].rows == [3]


@pytest.mark.parametrize(
    "header", ["last_clean_age", "Cycles at last clean inspection", "Last clean age (cycles)"]
)
def test_the_last_clean_inspection_is_read(header):
    rows = "1,cracked,900,400\n2,clean,,300\n3,cracked,800,\n"
    text = f"serial,finding,cycles at inspection,{header}\n{rows}"
    reading = read_findings(text.encode(), "f", Options())
    assert reading.ok and [
        (r["finding_age"], r.get("last_clean_age")) for r in reading.records
    ] == [(900, 400), (300, None), (800, None)]


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("last_clean_age", "cracked,900,900", "must be before the crack"),
        ("last_clean_age", ",,400", "but no finding"),
        ("Hours at last clean", "cracked,900,400", "In hours, but cycles are needed"),
    ],
)
def test_a_last_clean_inspection_that_cannot_be_is_refused(header, row, words):
    text = f"serial,finding,cycles at inspection,{header}\n1,{row}\n2,clean,50,\n"
    assert words in str([*map(str, read_findings(text.encode(), "f", Options()).errors)])


def test_an_earlier_row_of_a_cracked_airplane_is_its_last_clean_inspection():
    text = b"serial,finding,cycles at inspection\n1,clean,200\n1,clean,400\n1,cracked,900\n"
    [record] = read_findings(text, "f", Options(repeats="highest")).records
    assert (record["finding_age"], record["last_clean_age"]) == (900, 400)
