"""Units, dates, pasted tables, suggestions and what is still needed."""

import datetime
import json

import pytest

from analyses.engine.roster import Roster
from analyses.engine.utilization import average_of
from analyses.record import dotted_paths, limits
from analyses.worksheet import form_data, pasting
from analyses.worksheet.layouts import layout_for
from analyses.worksheet.reading import read
from analyses.worksheet.sheet import Sheet
from tests.support.analyses import analysis_of, form_of
from tests.support.files import case

LIFE = "subfleets.0.summary.life_days"
COMPLIANCE, LEAD = "control_program.compliance_days", "control_program.lead_days"


def typed_of(name):
    document = case(name)
    layout = layout_for(document["method"])
    return layout, form_data.from_document(layout, document)


def reading_of(texts, name="handbook-c1"):
    layout, typed = typed_of(name)
    return read(layout, typed | texts, {})


# The analysis date is 2026-01-01. The eight years to 2034 have two leap days.
@pytest.mark.parametrize(
    ("text", "days", "echo"),
    [
        ("8 years", 2922, "= 2,922 days"),
        ("18 Months", 547.875, "= 547.875 days"),
        ("2y 6mo", 913.125, "= 913.125 days"),
        ("1 year and 2 weeks", 379.25, "= 379.25 days"),
        ("=8*365", 2920, "= 2,920 days"),
        ("=(30-6) months", 730.5, "= 730.5 days"),
        ("2034-01-01", 2922, "= 2,922 days after 2026-01-01"),
        ("1-Jan-2034", 2922, "= 2,922 days after 2026-01-01"),
        ("January 1, 2034", 2922, "= 2,922 days after 2026-01-01"),
        ("12/31/2033", 2921, "= 2,921 days after 2026-01-01"),
        ("12,053", 12053, "about 33 years"),
    ],
)
def test_days_take_units_dates_and_arithmetic(text, days, echo):
    reading = reading_of({LIFE: text})
    assert (dotted_paths.get(reading.document, LIFE), reading.echoes[LIFE]) == (days, echo)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (LIFE, "3/4/2034", "could come first"),
        (LIFE, "2025-12-31", "before 2026-01-01"),
        (LIFE, "2034-02-30", "YYYY-MM-DD"),
        (LIFE, "1-Jan-34", "YYYY-MM-DD"),
        (LIFE, "5000 hours", "is in days"),
        (LIFE, "6 m", "not a number"),
        (LIFE, "2 years 6", "unit after each"),
        (LIFE, "=365+6 months", "brackets"),
        (LIFE, "1,5 years", "ambiguous"),
        (LIFE, "1E308 years", "too large"),
        (COMPLIANCE, "2026-06-01", "before the lead time ends"),
        ("control_program.parts_days", "2027-01-01", "no date"),
        ("frequency.latent_time", "2 years", "is in hours"),
        ("frequency.rate", "1 in 20 years", "no unit"),
    ],
)
def test_what_could_be_misread_is_refused(name, text, cause):
    (problem,) = reading_of({name: text}).problems
    assert problem.field == name and cause in problem.message


def test_a_compliance_date_counts_from_the_end_of_the_whole_lead_time():
    texts = {LEAD: "2027-01-01", "control_program.parts_days": "31", COMPLIANCE: "2028-02-01"}
    program = reading_of(texts).document["control_program"]
    assert (program["lead_days"], program["compliance_days"]) == (365, 365)
    within = "control_program.inspection.modification.within_days"
    wearing = reading_of({LEAD: "31", within: "2027-02-01"}, "handbook-c2")
    assert dotted_paths.get(wearing.document, within) == 365
    assert "lead time first" in reading_of(texts | {LEAD: ""}).problems[0].message


def test_a_unit_follows_the_choice_or_the_input_that_sets_it():
    texts = {"frequency.unit": "days", "frequency.latent_time": "4 years"}
    texts |= {"sensitivity.0._row": "", "sensitivity.0.input": LEAD, "sensitivity.0.low": "2 wk"}
    document = reading_of(texts).document
    assert (document["frequency"]["latent_time"], document["sensitivity"][0]["low"]) == (1461, 14)
    document = reading_of({"fleet_life_years": "30 months"}, "caam-simulation").document
    assert document["fleet_life_years"] == 2.5


def paste(table, at="simulation.parts.0.cycles", name="caam-simulation", **more):
    layout, typed = typed_of(name)
    most = limits.row_limits(case(name)["method"])
    filled, told = pasting.pasted(layout, typed | more, at, table, most)
    return read(layout, filled, {}).document, told


def test_a_table_fills_rows_in_order_or_by_its_headings():
    rows = [{"cycles": 1000 * n, "count": n} for n in range(1, 41)]
    in_order = "".join(f"{row['cycles']:,}\t{row['count']}\r\n" for row in rows)
    headed = "Parts\tCycles since new\n" + "\n".join(f"{r['count']}\t{r['cycles']}" for r in rows)
    for table, told in ((in_order, "1: Cycles since new, 2: Parts"), (headed, "1: Parts, 2: Cy")):
        document, account = paste(table)
        assert document["simulation"]["parts"] == rows and told in account


def test_quoted_text_counts_and_dates_are_read_as_a_spreadsheet_means_them():
    document, _ = paste(
        '"A ""hot""\npart"\t1 in 9\nB\t5%', "outcomes.0.chain.0.name", "handbook-c1"
    )
    assert document["outcomes"][0]["chain"] == [
        {"name": 'A "hot" part', "p": 1 / 9, "out_of": 9},
        {"name": "B", "p": 0.05},
    ]
    row = {"simulation.removed_parts.0._row": ""}
    document, _ = paste(
        "1.250\t1\t3/4/2024\n0.5\t2\t3/31/2024", "simulation.removed_parts.0.cycles", **row
    )
    first = document["simulation"]["removed_parts"][0]
    assert first == {"cycles": 1.25, "count": 1, "date": "2024-03-04"}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("1000\t2\n1,5\t3", r"Row 2, column 1 \(Cycles since new\), “1,5”.*ambiguous"),
        ("12.000\t2\n15.500\t3", "Row 1, column 1.*thousands or decimals"),
        ("1000\t2.5", "whole number"),
        ("1000\t2\n####\t3", "Row 2.*not a number"),
        ("1\t1000\t2", "3 columns, and 2 fit"),
        ("Hours\tParts\n1000\t2", "heading “Hours” is not known"),
        ("Parts\tCount\n1000\t2", "repeated"),
        ("Age\tQty\n1000\t2", "no known heading"),
        ("1000\t2\n2000", "Row 2 has 1 cell"),
        ("Parts\tCycles", "0 rows"),
        ('"1000\t2', "quotation mark"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_place(table, cause):
    with pytest.raises(pasting.Refused, match=cause):
        paste(table)


@pytest.mark.parametrize(
    ("at", "table", "cause"),
    [
        ("frequency.rate", "562\t335", "one value"),
        ("outcomes.0.chain.0.name", "A\t0.1\nTotal\t0.1", "totals"),
        ("outcomes.0.chain.0.name", "A\t0.1\n" * 31, "room for 30"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(at, table, cause):
    with pytest.raises(pasting.Refused, match=cause):
        paste(table, at, "handbook-c1")


def test_utilization_is_the_mean_of_those_that_fly():
    old = {"delivered": "2025-01-01", "hours": 730}
    rows = [
        old,  # 2 a day
        old | {"hours_per_day": 7},
        old | {"retired": True},
        old | {"cycles_per_day": 0},
        {"delivered": "2025-12-30", "hours": 40},
        {"delivered": "2026-06-01", "hours_per_day": 12},
    ]
    roster = Roster.from_records([row | {"serial": str(n)} for n, row in enumerate(rows)])
    found = average_of(roster, "hours", datetime.date(2026, 1, 1))
    assert (found.per_day, found.airplanes, found.from_totals) == (4.5, 2, 1)
    assert average_of(roster, "cycles", datetime.date(2026, 1, 1)) is None


@pytest.mark.parametrize(
    ("name", "blanks"),
    [
        (
            "handbook-c1",
            [
                f"subfleets.0.summary.{k}"
                for k in ("airplanes_now", "average_airplanes", "life_days")
            ],
        ),
        ("spar-weibayes", ["outcomes.0.fir", "subfleets.0.cycles_per_day", "life.beta"]),
        ("spar-weibayes", ["subfleets.0.airplanes", "life.beta"]),
        ("growing-fleet-two-outcomes", ["frequency.events", "frequency.exposure"]),
        ("caam-appendix-e", ["engines_per_airplane", "forecast.events", "forecast.part_cycles"]),
        (
            "caam-simulation",
            [
                "title",
                "simulation.cycles_per_day",
                "simulation.initiation.beta",
                "simulation.initiation.eta",
            ],
        ),
    ],
)
def test_still_needed_is_every_blank_at_once_and_no_other(ase, name, blanks):
    analysis = analysis_of(ase, name)
    outcome = Sheet(ase, analysis, form_of(ase, analysis) | dict.fromkeys(blanks, "")).outcome()
    assert [note["name"] for note in outcome["missing"]] == blanks
    assert outcome["results"] is None and "stand-in" not in str(outcome["missing"])


def test_the_index_tells_done_from_unfinished_and_unused(ase):
    analysis = analysis_of(ase)
    texts = {"frequency.rate": "TBD", LIFE: "", "part2.outcomes.assumptions": ""}
    aids = Sheet(ase, analysis, form_of(ase, analysis) | texts).outcome()["aids"]
    words = {key: words for key, (_, words) in json.loads(aids)["progress"].items()}
    assert [words[key] for key in ("frequency", "fleet", "outcomes", "control", "sensitivity")] == [
        "1 to correct", "1 needed", "Part 2 to write", "done", "not used",
    ]  # fmt: skip
