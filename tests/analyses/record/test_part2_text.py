"""What rows of Part 2 take from each other, and when their text is in doubt."""

from unittest import mock

import pytest

from analyses.engine import InputError
from analyses.record import part2, rosters
from analyses.record.cautions.of_version import notices_of
from analyses.record.first_version import copy_analysis, start_analysis
from analyses.record.versions import create_analysis, save_version
from analyses.reports.reading import reading_of
from analyses.reports.summary import part2_rows
from analyses.review import workflow
from fleets.record import snapshots
from tests.support.analyses import analysis_of, form_of, justified, resave
from tests.support.api import api_for
from tests.support.files import case
from tests.support.fleets import condition_of

INTERIM = {"lead_days": 5, "compliance_days": 10, "remaining_risk": 0.03}


def written(**rows):
    document = justified(case("handbook-c1"))
    document["part2"] |= rows
    return document


def lacking(document):
    return {row.key: columns for row, columns in part2.gaps(document)}


def test_a_blank_cell_takes_another_rows_only_where_the_file_says_so():
    assert lacking(written(time={})) == {"time": ["source", "assumptions", "confidence"]}
    document = written(time={"same_as": "utilization", "confidence": "low"})
    assert part2.text_of(document, "time") == {
        "source": "Source of utilization",
        "assumptions": "About utilization",
        "confidence": "low",
    }


def test_the_report_of_a_condition_is_no_source_of_its_fir():
    assert lacking(written(outcomes={"same_as": "condition"})) == {"outcomes": ["source"]}


def test_rows_that_are_the_same_as_each_other_say_nothing():
    document = written(time={"same_as": "fleet_size"}, fleet_size={"same_as": "time"})
    assert lacking(document).keys() == {"time", "fleet_size"}


def test_a_general_source_serves_only_rows_with_no_other_and_gives_no_confidence():
    document = written(time={}, frequency={}, dah={})
    document["part2_sources"] = [
        {},
        {"title": "Report"},
        {"title": "SDRs", "serves": ["frequency"]},
    ]
    sources = [part2.text_of(document, key)["source"] for key in ("time", "frequency", "outcomes")]
    assert sources == ["Report", "SDRs", "Source of outcomes"]
    rest = ["assumptions", "confidence"]
    assert lacking(document) == {"time": rest, "frequency": rest, "dah": ["assumptions"]}


def test_a_computed_row_has_the_lowest_confidence_of_what_it_rests_on():
    computed = ("total_fleet_risk", "control_individual_risk")
    document = written(**{key: {} for key in computed})
    document["part2"]["frequency"]["confidence"] = "medium"
    document["part2"]["control_fleet_risk"]["confidence"] = "low"
    assert [part2.text_of(document, key)["confidence"] for key in computed] == ["medium", "low"]
    del document["part2"]["time"]["confidence"]
    assert "confidence" not in part2.text_of(document, "total_fleet_risk")
    assert lacking(document) == {"time": ["confidence"]}


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"part2": {"time": {"same_as": "hazard"}}}, "part2.time.same_as"),
        ({"part2_sources": [{"serves": ["nothing"]}]}, "part2_sources.0.serves"),
        ({"part2_sources": [{"file": "../report"}]}, "part2_sources.0.file"),
        ({"part2_sources": [3]}, "part2_sources.0"),
    ],
)
def test_a_bad_reference_is_refused_at_its_place(ase, changes, field):
    with pytest.raises(InputError) as refusal:
        create_analysis(actor=ase, document=case("handbook-c1") | changes, incomplete=True)
    assert refusal.value.problems[0].field == field


def test_an_interim_credit_needs_its_own_row_unless_the_version_is_from_before_that_row(ase):
    document = written() | {"interim_action": INTERIM}
    with mock.patch.object(part2, "with_own_rows", lambda document: document):
        old = create_analysis(actor=ase, document=document)
    assert workflow.obstacles(old) == []
    row = next(row for row in part2_rows(old) if row["key"] == "interim_action")
    assert (row["assumptions"], "0.03" in row["value"]) == ("About mtcp", True)
    assert lacking(resave(ase, old.analysis).document).keys() == {"interim_action"}


def test_a_shared_rationale_is_flagged_by_any_of_its_rows_and_confirmed_once(ase):
    shared = {"same_as": "utilization"}
    document = written(time=shared, exposed_occupants=shared)
    analysis = create_analysis(actor=ase, document=document).analysis
    document["subfleets"][0] |= {"exposed_occupants": 8, "hours_per_day": 1}
    assert resave(ase, analysis, **document).flagged == ["utilization", "exposed_occupants"]
    document["part2"]["utilization"]["source"] = "Another source, the same reasoning"
    assert resave(ase, analysis, **document).flagged == ["utilization", "exposed_occupants"]
    url, api = f"/api/v1/analyses/{analysis.pk}", api_for(ase)
    headers = {"If-Match": f'"{analysis.pk}-v3"'}
    api.put(f"{url}?confirmed=utilization", document, "application/json", headers=headers)
    rows = {row["key"]: row for row in api.get(f"{url}/versions/4/part2").json()["rows"]}
    assert not any(row["flagged"] or row["lacks"] for row in rows.values())
    assert rows["exposed_occupants"]["assumptions"] == "About utilization"
    assert rows["total_fleet_risk"]["value"].startswith("0.0143")  # 0.03002 / 2.1


def test_a_citation_is_flagged_when_its_figure_is_typed_over():
    before = case("handbook-c1") | {"part2": {"outcomes": {"source": "FIR 0.68: the library"}}}
    after = case("handbook-c1") | {"part2": {"outcomes": before["part2"]["outcomes"].copy()}}
    after["part2"]["outcomes"]["assumptions"] = "A crash"
    assert part2.flagged_after(before, after, flagged=[], confirmed=[]) == []
    after["outcomes"][0]["fir"] = 0.1
    assert part2.flagged_after(before, after, flagged=[], confirmed=[]) == ["outcomes"]


def test_a_copy_under_another_condition_is_flagged_but_for_its_fleet(ase, client_for):
    original = analysis_of(ase, recommendation="Replace the capacitor")
    other = condition_of(ase)
    copy = copy_analysis(actor=ase, original=original.latest, condition=other, title="Copy")
    assert {"condition", "frequency", "conditional_probability", "dah"} <= set(copy.flagged)
    assert not {"utilization", "time"} & set(copy.flagged)
    assert "recommendation" not in copy.document
    client, url = client_for(ase), copy.analysis.get_absolute_url()
    assert "Part 2 is complete" not in client.get(url).text
    client.post(url, form_of(ase, copy.analysis) | {"confirmed": copy.flagged})
    assert "Part 2 is complete" in client.get(url).text


def test_a_copy_under_the_same_condition_keeps_the_flags(ase):
    analysis = analysis_of(ase)
    version = resave(ase, analysis, frequency={"unit": "hours", "rate": 2e-6})
    copy = copy_analysis(actor=ase, original=version, condition=analysis.condition, title="Copy")
    assert copy.flagged == ["frequency"]
    doubts = reading_of(copy, notices_of(copy), {}).doubts
    assert "Part 2 and its confidence were written for other inputs in: Frequency (F)." in doubts


def test_a_newer_snapshot_rewrites_the_products_citation_and_flags_the_text(ase):
    spar = analysis_of(ase, "spar-weibayes")
    [source] = rosters.sources(spar.latest.document).values()
    old = source.snapshot
    first = start_analysis(
        actor=ase, condition=spar.condition, method="wear_out", title="Spar", snapshots=[old]
    )
    document = first.document
    document["part2"]["time"] |= {"source": str(old)}  # Where release 0.1.0 put its citations.
    document["part2"]["airplanes"] |= {"source": f"See {old}, less two"}
    document["part2"]["utilization"] = {"source": f"Mean hours per day of the 9 flying in {old}."}
    options = {"actor": ase, "analysis": first.analysis, "incomplete": True}
    save_version(document=document, base=1, **options)
    new = snapshots.add_snapshot(
        actor=ase,
        fleet=old.fleet,
        as_of=old.as_of,
        airplanes=snapshots.airplane_records(old.pk, None),
    )
    document["subfleets"][0]["airplanes"]["snapshot"] = new.pk
    moved = save_version(document=document, base=2, **options)
    said = {key: each.source for key, each in part2.entries(moved.document).items()}
    assert str(new) in said["fleet_size"] and str(old) not in said["fleet_size"] + said["time"]
    assert str(old) in said["airplanes"] and "Mean" not in said["exposed_occupants"]
    assert {"airplanes", "fleet_size", "utilization"} <= set(moved.flagged)
