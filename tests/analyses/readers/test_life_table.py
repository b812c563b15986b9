import io

import openpyxl
import pytest

from analyses.readers.life_table import UnreadableLifeTable, read_life_table
from fleets.importing import Options
from tests.support.fleets import workbook_of

CLEAN = "age,status,count\n1200.5,failed,1\n3000,suspended,40\n900,failed_before,2\n"
ROWS = [(1200.5, 1, True, False), (3000, 40, False, False), (900, 2, False, True)]


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_life_table(content, "life.csv", Options(**options))


def rows(table):
    data = table.data
    return list(zip(data.ages, data.counts, data.failed, data.failed_before, strict=True))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        f"Bearing cages\n\n{CLEAN}\nTotal,,43\nSource: the operator\n",
        CLEAN.replace("3000", "age,status,count\n3000"),
        "Qty\tState\tAge (hours)\n\tF\t1200:30\n40\t s \t3 000\n2\tFailed before\t900\n",
    ],
)
def test_saved_forms_read_alike(content):
    assert rows(read(content)) == ROWS


def test_a_workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in CLEAN.splitlines():
        book.active.append([float(c) if c[0].isdigit() else c for c in line.split(",")])
    book.save(content)
    assert rows(read(content.getvalue())) == ROWS


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("0,failed,1", "row 5, column age: A failure at age 0"),
        ("-5,suspended,1", "row 5, column age: Must not be negative"),
        (",failed,1", "row 5, column age: No age"),
        ("soon,failed,1", "row 5, column age: Not a number"),
        ("5,cracked,1", "row 5, column status: The status must be"),
        ("5,1,1", "row 5, column status: The status must be"),
        ("5", "row 5, column status: The status must be"),
        ("5,failed,1.5", "row 5, column count: The count must be a whole number"),
        ("5,failed,n/a", "row 5, column count: The count must be a whole number"),
    ],
)
def test_a_faulty_row_is_named(line, message):
    with pytest.raises(UnreadableLifeTable, match=message):
        read(CLEAN + line)


@pytest.mark.parametrize(("header", "failed"), [("failed", [1, 0]), ("censored", [0, 1])])
def test_flags_mean_what_their_header_says(header, failed):
    assert list(read(f"time,{header}\n5,1\n6,0\n").data.failed) == failed


def test_counts_under_an_unknown_header_are_asked_about():
    content = CLEAN.replace("count", "engines")
    with pytest.raises(UnreadableLifeTable, match="number of units in each row"):
        read(content)
    assert rows(read(content, columns={"count": "engines"})) == ROWS
    assert list(read(content, columns={"count": ""}).data.counts) == [1, 1, 1]


def test_two_clocks_need_a_choice_and_are_both_kept():
    content = "MSN,TSN,CSN,status\n17,900,300,failed\n18,800,400,suspended\n"
    with pytest.raises(UnreadableLifeTable, match="hours and cycles"):
        read(content)
    table = read(content, age_unit="cycles")
    assert (table.unit, list(table.data.ages)) == ("cycles", [300, 400])
    assert list(table.by_unit["hours"].ages) == [900, 800]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("age,status\n", "no rows"),
        ("100,failed\n200,suspended\n", "No column is headed age"),
        ("age,age,status\n1,2,failed\n", "Which column gives the age"),
        ('age,status\n"1,200",failed\n"1,300",failed\n', "ambiguous"),
    ],
)
def test_a_table_that_cannot_be_read(content, message):
    with pytest.raises(UnreadableLifeTable, match=message):
        read(content)


def test_a_title_row_and_decimal_commas():
    content = b"Bearing test\n\nAge;Status\n1.250,5;failed\n2.000;suspended\n"
    assert read_life_table(content, "life.csv").data.ages.tolist() == [1250.5, 2000]
    with pytest.raises(UnreadableLifeTable, match=r"(?i)row 5\b"):
        read_life_table(content.replace(b"2.000", b"soon"), "life.csv")
    with pytest.raises(UnreadableLifeTable, match=r"life\.csv: The file is empty"):
        read_life_table(b"", "life.csv")


@pytest.mark.parametrize(
    ("content", "option"),
    [
        (",At last check\nstatus,age\nF,5\nS,9\n", "headings.At last check"),
        ("Ages in thousands\nage,status\n5,F\n9,S\n", "headings.Ages in thousands"),
        ("Cycles,status,Cycles when cracked\n900,F,500\n800,S,\n", "columns.cycles"),
        ("age,status,RH side\n900,F,\n800,S,cracked\n", "columns.status"),
        ("age,status\n900,F\n800,S\n1700,\n", "rows.4"),
    ],
)
def test_what_could_change_the_fit_is_asked(content, option):
    with pytest.raises(UnreadableLifeTable) as refusal:
        read(content)
    assert option in [question.option for question in refusal.value.reading.questions]


def test_a_scale_a_row_of_units_and_combined_sheets():
    scaled = read("x1000\nage,status\nhours,\n5,F\n9.5,S\n", headings={"x1000": "thousands"})
    assert (scaled.unit, list(scaled.data.ages)) == ("hours", [5000, 9500])
    book = workbook_of(A=[["age", "status"], [5, "F"]], B=[["status", "age"], ["S", 9], ["F", 1]])
    assert rows(read(book, sheet="*", rows={"B!3": "skip"})) == [
        (5, 1, True, False),
        (9, 1, False, False),
    ]
