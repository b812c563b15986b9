"""Nothing that could matter is passed over, nothing else is asked, and answers are remembered."""

import pickle

import pytest

from fleets.importing import Options, read_findings, read_fleet
from tests.support.fleets import workbook_of


def sheet(header, *cells):
    ages = ("101,41250,19870", "102,38000,17500", "103,52000,24810", "104,12000,5600")
    return "\n".join([f"MSN,TSN,CSN,{header}", *map(",".join, zip(ages, cells, strict=False))])


def read(text, recall=None, **options):
    return read_fleet(text.encode(), "f", Options(**options), recall)


def asked(reading):
    return [question.option for question in reading.questions]


def findings(reading):
    assert reading.ok, reading.obstacles
    return [record.get("finding") for record in reading.records]


@pytest.mark.parametrize(
    "text",
    [
        sheet("Operator,Base,Seats", "Alpha,ORD,162", "Beta,SEA,189", "Alpha,ORD,162"),
        sheet("Engine TSN,Hours since overhaul", "60000,500", "70000,900", "65000,10"),
        sheet("Last C check,MTOW", "2021-03-04,79015", ",70080", "2023-01-09,75500"),
        sheet("Remarks", "New interior", "", "No cracks"),
        sheet("Finding,Crack length (in),Inspected", "cracked,0.3,Y", "clean,,Y", ",,N"),
        sheet("Status,Date parked", "Scrapped,2019-01-01", "Active,", "Active,"),
        "MSN,TSN\nAlpha Air\n1,10\n2,20\nBeta Cargo\n3,30\n4,60\n",
        "Northwind Air, Technical Records\nMSN,Reg,TSN\n1,N1,10\n",
        "Operator,Northwind,,\nMSN,TSN,CSN,Reg\n1,10,5,N1\n",
        "Reg,TSN\nG-ABCD,10\nG-ABCE,20\nG-ABCF,20\n",
        'MSN,TSN,Notes\n1,10,"new seats,\nnew galley, new paint"\n2,20,\n',
    ],
)
def test_what_could_change_nothing_is_not_asked(text):
    assert read(text).ok, read(text).obstacles


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (sheet("Zone 4", "split at hole", "as new", "as new"), "roles.Zone 4"),
        (sheet("Gone", "Y", "N", "N"), "roles.Gone"),
        (sheet("Ended", "2019-01-01", "", ""), "columns.retired"),
        (sheet("a", "0.35", "", ""), "roles.a"),
        (sheet("Operator", "Alpha", "Scrapped", "Beta"), "columns.retired"),
        (sheet("Finding,That day", "cracked,12000", ",", ","), "roles.That day"),
        (sheet("Read", "2026-11-30", "2026-11-28", "2012-01-01"), "roles.Read"),
        (sheet("Lifetime FH", "61250", "58000", "72000"), "columns.hours"),
        (
            sheet("Base", "A", "A", "A") + "\nNote: 102 was found cracked in May",
            "statements.102: Note: 102 was found cracked in May",
        ),
        (sheet("Base", "A", "A", "A") + "\n3,131250,62180,", "rows.5"),
        ("Engine status report\nS/N,TSN\n7001,9100", "headings.Engine status report"),
        ("Retired aircraft\nMSN,TSN\n1,9100", "headings.Retired aircraft"),
        ("S/N,Airframe no,TSN\n1,501,5\n2,502,9\n3,503,7", "columns.serial"),
    ],
)
def test_what_could_matter_is_asked_whatever_it_is_called(text, option):
    assert asked(read(text)) == [option]


def test_a_total_shows_in_ages_that_are_not_read():
    text = ",Pos 1\nMSN,TSN\nA1,10\nA2,20\nA3,40\n3,70"
    assert asked(read(text, headings={"Pos 1": "other"})) == ["rows.6"]


def test_inspected_separates_clean_from_uninspected():
    text = sheet("Cracked,Inspected?", "Yes,Y", "No,Y", "No,N", "Yes,N")
    reading = read(text, roles={"Inspected?": "inspected"})
    assert findings(reading) == ["cracked", "clean", None, "cracked"]
    assert "roles.Inspected?" in asked(read(text, finding_words={"no": "clean"}))


def test_inspected_alone_makes_no_airplane_clean():
    assert findings(read(sheet("Done", "Y", "Y"), roles={"Done": "inspected"})) == [None, None]


def test_one_side_not_inspected_is_not_clean():
    text = sheet("LH finding,RH finding", "clean,pending", "pending,cracked", "clean,clean")
    assert findings(read(text)) == [None, "cracked", "clean"]


def test_remarks_are_asked_about_one_by_one():
    text = sheet("Remarks", "Crack at STA 360", "Repainted", "Scrapped 2019")
    options = {"roles": {"Remarks": "remarks"}}
    assert asked(read(text, **options)) == [
        "status_words.scrapped 2019",
        "finding_words.crack at sta 360",
    ]
    words = {
        "finding_words": {"crack at sta 360": "cracked"},
        "status_words": {"scrapped 2019": "retired"},
    }
    totals = read(text, **options, **words).totals
    assert totals == {
        **{"airplanes": 3, "cracked": 1, "clean": 0, "not_inspected": 2, "retired": 1},
        "oldest": {
            "hours": {"serial": "103", "age": 52000},
            "cycles": {"serial": "103", "age": 24810},
        },
    }


def test_a_row_without_a_serial_never_takes_a_crack_with_it():
    text = "MSN,TSN,Finding\n1,5,clean\n,9,cracked\n"
    assert "could lose a crack" in read(text, skip_no_serial=True).obstacles
    assert findings(read(text, rows={"3": "skip"})) == ["clean"]


def test_any_row_can_be_given_its_fate():
    text = "MSN,TSN\n1,10\n2,20\n7,25\nTotal,55\n"
    reading = read(text, rows={"2": "skip", "3": "retired", "5": "keep"})
    assert [(r["serial"], r.get("retired")) for r in reading.records] == [
        ("2", True),
        ("7", None),
        ("Total", None),
    ]
    assert "no row 9" in read(text, rows={"9": "skip"}).obstacles


def test_sheets_of_different_layouts_combine():
    data = workbook_of(
        Alpha=[["MSN", "CSN"], [1, 10], [2, 20]],
        Beta=[["Beta Air"], ["Landings", "S/N", "Zone 4"], [30, 3, "cracked"], ["x", 4, "clean"]],
        Scrapped=[["MSN", "CSN"], [5, 50]],
    )
    reading = read_fleet(data, "f", Options(sheet="*"))
    assert asked(reading) == ["columns.Beta!finding", "headings.Scrapped"]
    assert reading.errors[0].place == "sheet Beta, row 4, column Landings"
    answers = {"columns": {"Beta!finding": "Zone 4"}, "headings": {"Scrapped": "retired"}}
    assert read_fleet(
        data, "f", Options(sheet="*", rows={"Beta!4": "skip"}, **answers)
    ).records == [
        {"serial": "1", "cycles": 10},
        {"serial": "2", "cycles": 20},
        {"serial": "3", "cycles": 30, "finding": "cracked"},
        {"serial": "5", "cycles": 50, "retired": True},
    ]


def test_a_serial_on_two_sheets_is_a_repeat():
    data = workbook_of(A=[["MSN", "Result"], [1, "clean"]], B=[["MSN", "Result"], [1, "cracked"]])
    assert asked(read_findings(data, "f", Options(sheet="A/B"))) == ["repeats"]
    assert "lose a crack" in read_findings(data, "f", Options(sheet="*", repeats="first")).obstacles


def test_the_grid_is_small_and_has_every_special_row():
    lines = [f"A{n},{n % 97}" for n in range(20_000)]
    lines[7_000], lines[15_000] = "Source: the operators", "A15000,x"
    (grid,) = read("Fleet\nMSN,TSN\n" + "\n".join(lines)).grids
    fates = {row.number: (row.fate, row.why) for row in grid.rows}
    assert [fates[number] for number in (1, 2, 3, 7_003, 15_003)] == [
        *(("title", ""), ("header", ""), ("airplane", "")),
        *(("left out", "A remark"), ("airplane", "Not a number.")),
    ]
    assert len(grid.rows) + sum(row.gap for row in grid.rows) == 20_002
    assert len(pickle.dumps(grid)) < 5_000


NOVEMBER = (
    "MSN,TSN,TSN Nov-26,HFEC,Notes,Depth\nActive aircraft\n"
    "101,900,1000,Sat,cracked galley panel,2\n"
    "102,800,950,Hit,,\nRetired aircraft\n103,700,700,Sat,,\n104,1,1,,,\n104,2,2,,,\n"
)
ANSWERS = {
    "columns": {"hours": "TSN Nov-26", "finding": "HFEC"},
    "roles": {"Notes": "unused", "Depth": "unused"},
    "finding_words": {"sat": "clean", "hit": "cracked"},
    "rows": {"5": "retired_below"},
    "repeats": "last",
}
DECEMBER = (
    NOVEMBER.replace("Nov", "Dec").replace("1000", "1200").replace("102,", "100,5,6,,,\n102,")
)


def remembered(text):
    first = read(NOVEMBER, **ANSWERS)
    assert first.ok, first.obstacles
    return read(text, lambda layout: first.lessons if layout == first.layout else {})


def test_next_months_file_asks_nothing():
    reading = remembered(DECEMBER)
    assert findings(reading) == ["clean", None, "cracked", "clean", None]
    assert [record["hours"] for record in reading.records] == [1200, 6, 950, 700, 2]
    assert reading.totals["retired"] == 2


@pytest.mark.parametrize(
    ("old", "new", "option"),
    [
        ("Hit", "Suspect", "finding_words.suspect"),
        ("100,5,6,,,", "100,5,6,,spar cracked,", "roles.Notes"),
        ("100,5,6,,,", "100,5,6,,,3", "roles.Depth"),
        ("100,", "101,", "repeats"),
        ("104,1,1,,,", "Written off lately\n104,1,1,,,", "rows.8"),
        ("MSN", "Hours in thousands\nMSN", "headings.Hours in thousands"),
    ],
)
def test_what_is_new_is_still_asked(old, new, option):
    assert asked(remembered(DECEMBER.replace(old, new))) == [option]


def test_a_column_that_raised_no_doubt_is_not_remembered_as_harmless():
    first = read(sheet("Crack length,Ship", "0.00,1", "0.00,2"), columns={"tail": "Ship"})
    assert first.ok
    assert asked(read(sheet("Crack length,Ship", "0.00,1", "0.2,2"), lambda _: first.lessons)) == [
        "roles.Crack length"
    ]
