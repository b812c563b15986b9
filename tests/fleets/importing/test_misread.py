"""Ordinary layouts that are easy to misread: the right reading of each file in files/misread."""

import datetime
from pathlib import Path

import pytest

from analyses.readers.life_table import UnreadableLifeTable, read_life_table
from fleets.importing import Options, read_findings, read_fleet

FILES = Path(__file__).parent / "files" / "misread"
FIRST, SECOND, THIRD = "101 41250 19870", "102 38000 17500", "103 52000 24810"
TWO, THREE = [FIRST, SECOND], [FIRST, SECOND, THIRD]
HIGHEST = {"repeats": "highest"}

# The options, the questions that must come with their answers, the airplanes, and part of a note.
READ = {
    "crack-lh-rh.csv": ({}, {}, [f"{FIRST} cracked", f"{SECOND} clean"], "any of them"),
    "crack-remarks.csv": (
        {},
        {"columns.finding": "NDT result", "finding_words.crack 0.3 in lh": "cracked"},
        [f"{FIRST} cracked", f"{SECOND} clean", f"{THIRD} clean"],
        "",
    ),
    "crack-length.csv": (
        {},
        {"roles.Crack length (in)": "crack_size", "roles.Inspected": "inspected"},
        [f"{FIRST} cracked", f"{SECOND} clean"],
        "",
    ),
    "ins-age-unknown2.csv": (
        {},
        {"roles.CSN when cracked": "finding_cycles"},
        ["101 cracked 12000"],
        "",
    ),
    "out-of-service.csv": (
        {},
        {"columns.retired": "Out of service date"},
        [f"{FIRST} True", SECOND],
        "",
    ),
    "crack-two-row.csv": (
        {"columns": {"finding": "Finding"}},
        {"roles.Finding (Column D)": "finding"},
        ["101 19870 cracked", "102 17500 cracked"],
        "",
    ),
    "repeat-crack-age.csv": (HIGHEST, {}, ["101 19870 cracked 12000"], "lowest age"),
    "repeat-retired.csv": (HIGHEST, {}, ["101 19870 True"], "counts as retired"),
    "upper-engine-side.xlsx": (
        {},
        {"headings.LH Engine": "other", "columns.hours": "Time", "columns.cycles": "LDG"},
        TWO,
        "",
    ),
    "engine-flat.csv": (
        {},
        {"columns.hours": "Airframe time", "columns.cycles": "Airframe LDG"},
        [FIRST],
        "",
    ),
    "upper-eng.xlsx": ({}, {"headings.ENG 1": "other"}, ["101", "102"], "No column gives"),
    "upper-month.xlsx": ({}, {"headings.This month": "other"}, ["101", "102"], "No column gives"),
    "upper-check.xlsx": (
        {},
        {"headings.At last C check": "other"},
        ["101", "102"],
        "No column gives",
    ),
    "000s-title.csv": (
        {},
        {"headings.Fleet status - hours and cycles in thousands": "thousands"},
        ["101 41000 20000", "102 38000 17000"],
        "converted",
    ),
    "unitrow-swapped.csv": (
        {},
        {"columns.hours": "Total", "columns.cycles": "Total time"},
        [FIRST],
        "",
    ),
    "table-total.xlsx": ({}, {}, THREE, "A total"),
    "subtotal-count.csv": ({}, {}, THREE, "A total"),
    "max-min.csv": ({}, {}, TWO, "A total"),
    "stray-quote.csv": (
        {},
        {"quotes": "rows", 'statements."see AD': "nothing", 'statements.dent 2"': "nothing"},
        THREE,
        "",
    ),
    "superscript.xlsx": (
        {},
        {"statements.102: 1 Estimated by the operator": "nothing"},
        THREE,
        "footnote",
    ),
    "xml2003-hmm-number.xml": ({}, {}, ["101 41250.5 19870"], ""),
    "xml2003-hmm-datetime.xml": ({}, {}, ["101 41250.5 19870"], ""),
    "struck.xlsx": ({}, {}, THREE, "row 3: Struck out"),
    "hidden-col.xlsx": ({}, {"columns.hours": "TSN Nov-26"}, [FIRST], ""),
    "serial-format.xlsx": ({}, {}, ["560-0042 41250 19870", "RB-042 38000 17500"], ""),
    "serial-star.csv": (
        {},
        {"statements.101: * scrapped 2019": "retired"},
        [f"{FIRST} True", SECOND, "103 5 4"],
        "rows 2, 3, 4, column MSN: A footnote mark",
    ),
    "swapped.csv": (
        {},
        {},
        [FIRST, "102 17500 38000", THIRD],
        "row 3: Hours and cycles look swapped",
    ),
    "repeat-typo-wins.csv": (HIGHEST, {}, ["201 21412 91898", "202 6626 27740"], "The ratio"),
    "cycles-impossible.csv": (
        {"as_of": datetime.date(2026, 12, 1)},
        {},
        ["101 3000 198700"],
        "More flight cycles",
    ),
    "retire-before-delivery.csv": (
        {},
        {"status_words.1970-01-01": "in_service"},
        [FIRST, f"{SECOND} True"],
        "before it was delivered",
    ),
    "asof-col.csv": (
        {"as_of": datetime.date(2026, 11, 30)},
        {},
        [FIRST, "102 18000 8500"],
        "row 3, column As of",
    ),
    "sparse-colon.csv": ({}, {}, TWO, ""),
    "section-retired.csv": ({}, {"rows.4": "retired_below"}, [FIRST, f"{SECOND} True"], ""),
    "per-operator.xlsx": ({}, {"sheet": "*"}, [*THREE, "201 9000 4000"], ""),
    "two-row-total-unmerged.xlsx": ({}, {}, TWO, ""),
    "two-row-month-total.xlsx": ({}, {}, TWO, "part of the header"),
    "ldg.csv": ({}, {}, [FIRST], ""),
    "retire-9999.csv": ({}, {}, [FIRST, f"{SECOND} True"], "placeholder"),
    "one-serial-blank.csv": ({}, {"skip_no_serial": "true"}, [FIRST], "row 3: No serial"),
    "template-zero-rows.csv": ({}, {}, [FIRST], "rows 3, 4: A spare row"),
    "flat-package.xlsx": ({}, {}, THREE, ""),
}
REFUSED = {
    "unitrow-ins.csv": ({"age_unit": "cycles"}, "It is in hours"),
    "formula-zero.xlsx": (
        {},
        "rows 2, 3, column TSN: Not a number. Found: '#FORMULA NOT CALCULATED'",
    ),
    "serial-date.csv": ({}, "rows 2, 3, column MSN: A spreadsheet turned this serial into a date"),
}
# The options, the answers, then the failures, the units and part of a note.
LIFE = {
    "life-struck.xlsx": ({}, {"rows.3": "skip"}, 2, 3, "row 3: Not data"),
    "life-failed-n.csv": (
        {"columns": {"count": "Inspected"}},
        {"failed_as": "failed_before"},
        2,
        45,
        "",
    ),
    "life-words.csv": (
        {},
        {"life_words.cracked": "failed", "life_words.clean": "suspended"},
        2,
        3,
        "",
    ),
}


def brief(record):
    keys = ("serial", "hours", "cycles", "retired", "finding", "finding_age")
    return " ".join(str(record[key]).removesuffix(".0") for key in keys if key in record)


def test_every_file_has_a_reading():
    assert {path.name for path in FILES.iterdir()} == {*READ, *REFUSED, *LIFE}


@pytest.mark.parametrize("name", READ)
def test_read_rightly_or_asked(name):
    given, answers, airplanes, note = READ[name]
    read, options, asked = (
        read_findings if name.startswith("ins-") else read_fleet,
        Options(**given),
        [],
    )
    while (reading := read((FILES / name).read_bytes(), name, options)).questions:
        assert reading.records == []
        for question in reading.questions:
            assert question.option not in asked
            assert answers[question.option] in [choice.value for choice in question.choices]
            asked.append(question.option)
            options = options.answer(question.option, answers[question.option])
    assert sorted(asked) == sorted(answers)
    assert [brief(record) for record in reading.records] == airplanes
    assert note in "\n".join(map(str, reading.problems))


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    options, cause = REFUSED[name]
    assert cause in read_fleet((FILES / name).read_bytes(), name, Options(**options)).obstacles


@pytest.mark.parametrize("name", LIFE)
def test_life_tables(name):
    given, answers, failures, units, note = LIFE[name]
    content, options = (FILES / name).read_bytes(), Options(**given)
    if answers:
        with pytest.raises(UnreadableLifeTable) as refusal:
            read_life_table(content, name, options)
        assert [question.option for question in refusal.value.reading.questions] == list(answers)
    for option, value in answers.items():
        options = options.answer(option, value)
    table = read_life_table(content, name, options)
    data = table.data
    assert (data.counts[data.failed | data.failed_before].sum(), data.counts.sum()) == (
        failures,
        units,
    )
    assert note in "\n".join(table.notes)


def test_one_sheet_of_several_says_what_it_left():
    reading = read_fleet((FILES / "per-operator.xlsx").read_bytes(), "f", Options(sheet="Alpha"))
    assert "Not read: Beta" in str(reading.problems[0])


def test_findings_of_both_wings_combine_unasked():
    reading = read_fleet((FILES / "crack-two-row.csv").read_bytes(), "f")
    assert [record["finding"] for record in reading.records] == ["cracked", "cracked"]
