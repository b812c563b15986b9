"""From the brief alone: what was found, why it is above, what is proposed, what is in doubt."""

import html

import pytest
from django.utils.html import strip_tags

from analyses.engine import compute
from analyses.record import rosters
from analyses.record.cautions.notices import Notices
from analyses.record.versions import save_version
from analyses.reports.brief import brief_outline, brief_pdf
from analyses.reports.reading import conclusion, doubt, proposal
from analyses.reports.reading.evidence import Evidence
from analyses.review import service_data
from analyses.worksheet import labels
from tests.support import review
from tests.support.analyses import analysis_of, justified, resave
from tests.support.caam import VARIED
from tests.support.files import case
from tests.support.printed import Printed
from tests.support.spreadsheet_files import OPTIONS
from tests.support.taram_files import constant, outcome, program, summary

COUNTED = {"unit": "hours", "events": 9, "exposure": 8_640_000}


def text_of(markup):
    return " ".join(html.unescape(strip_tags(markup.replace("<td", " <td"))).split())


def in_order(text, *parts):
    places = [text.find(part) for part in parts]
    assert [part for part, place in zip(parts, places, strict=True) if place < 0] == []
    assert places == sorted(places)


def headline(document):
    results = compute(document, studies=False)
    return conclusion.headline(results, Notices.of(results["verdicts"], results["warnings"]))


def test_the_brief_and_the_review_page_answer_the_four_questions_in_order(ase, carb1, client_for):
    rows = justified(case("handbook-c1"))["part2"]
    rows["conditional_probability"]["confidence"] = "low"
    analysis = analysis_of(ase)
    resave(ase, analysis, frequency=COUNTED, part2=rows, recommendation="Replace the board.")
    version = review.submitted(analysis, recommended="nprm").latest
    page = client_for(carb1).get(f"/analyses/{analysis.pk}/review/").text
    for text in (Printed(brief_pdf(version)).pages[0], text_of(page)):
        # Handbook C.1: 0.03 weighted events, from a CP of 0.005.
        in_order(
            text,
            "Left uncorrected, the risk is above the guideline; the proposed program keeps within",
            "0.03 weighted events, 1.5 times its guideline of 0.02",
            "9 events in 8,640,000 flight hours: 1.04E-6 per flight hour. High",
            "Probability 0.005. Low",
            "with a fatal injury ratio of 0.68",
            "Recommended action: NPRM",
            "Replace the board.",
            "lead time 365 days, compliance time 730 days",
            "“Events to date”",
            "confidence is lowest (low) in: Conditional probability",
        )
        assert "2 points more is ten times the 90-day risk, and 20 is 2.55 fatalities" in text
    in_order(page, 'id="result-control_fleet_risk"', 'minor" data-name="fleet_risk_90_days"')


def test_a_resubmission_says_what_changed_in_the_data(ase, carb1, client_for):
    analysis = review.returned(analysis_of(ase, "spar-weibayes"))
    document = rosters.expanded(analysis.latest.document)
    airplanes = {row["serial"]: row for row in document["subfleets"][0]["airplanes"]}
    for serial in ("F001", "F002", "F006"):
        airplanes[serial]["finding"] = "cracked"
    airplanes["F034"]["finding"] = "clean"
    save_version(actor=ase, analysis=analysis, document=document, base=1)
    version = review.submitted(review.fresh(analysis)).latest
    page = client_for(carb1).get(f"/analyses/{analysis.pk}/review/").text
    for text in map(text_of, (page, brief_outline(version))):
        assert "3 cracks, now 5. Newly cracked: F001, F002, F006." in text
        assert "No longer counted as cracked: F034." in text
        assert "5 cracks, 10 clean inspections, 53 listed airplanes" in text
        assert "its confidence were written for other inputs in: " in text
        assert "95% of defects are taken to be found in time anyway (ND 0.05)" in text


def test_counts_that_are_typed_are_compared_too(ase):
    analysis = analysis_of(ase, frequency=COUNTED)
    first = analysis.latest
    resave(ase, analysis, frequency=COUNTED | {"events": 11, "exposure": 9_123_456})
    changes = service_data.changes(first, review.fresh(analysis).latest)
    assert sorted(changes) == ["8,640,000 flight hours, now 9,123,456.", "9 events, now 11."]


def test_an_engines_failures_and_parts_are_counted_by_their_rows():
    parts = [{"cycles": 100, "count": 40}, {"cycles": 200}]
    past = {"failures": [{"date": "2025-01-01", "count": 2}, {"date": "2025-02-01"}]}
    document = {"method": "caam", "simulation": {"parts": parts, "calibration": past}}
    assert service_data.counted(document, {}) == {("", "suspect part"): 41, ("", "failure"): 3}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"control_program": None}, "above the guideline, and no control program has been"),
        ({"control_program": {"lead_days": 0, "compliance_days": 20_000}}, "and so is the risk"),
        ({"frequency": {"unit": "hours", "rate": 1e-9}}, "is not above any guideline;"),
        ({"non_fatal_injury": "Burns"}, "No guideline applies"),
    ],
)
def test_the_conclusion_follows_the_verdicts(change, words):
    assert words in headline(case("handbook-c1") | change)


def test_the_conclusion_does_not_stand_alone_where_a_caution_could_reverse_it():
    assert "could reverse a verdict" in headline(case("verdicts/batch-incorporation-rate"))


def test_an_interim_actions_credit_is_given_with_what_it_buys():
    document = case("verdicts/interim-flag-final")
    credit = Evidence(document, compute(document, studies=False), {}).groups()["Credit taken"]
    # 1E-5 × 9 × 100 × 0.005 × 180 is 0.0081 a day: 1,065 days, or 50 and a tenth of the rest.
    assert "leave 10% of the fleet risk" in credit[0].text and "from 8.63 to 1.23" in credit[0].text


def test_a_modification_that_is_taken_to_be_perfect_is_named_as_credit():
    document = case("spar-repeat-inspection")
    inspection = document["control_program"]["inspection"]

    def credit():
        evidence = Evidence(document, compute(document, studies=False), {})
        evidence.inputs = []  # Their labels need the stored lists.
        return {item.name: item.text for item in evidence.groups()["Credit taken"]}

    assert "Terminating modification" not in credit()
    inspection["modification"] = {"within_days": 2_000}
    assert "remove all of the risk" in credit()["Terminating modification"]


@pytest.mark.parametrize("name", [*OPTIONS, *VARIED])
def test_every_option_has_its_links_and_a_confidence_for_each_item(name):
    document = justified((OPTIONS | VARIED)[name])
    results = compute(document, studies=False)
    evidence = Evidence(document, results, {})
    evidence.inputs = []  # Their labels need the stored lists.
    items = [item for group in evidence.groups().values() for item in group]
    links = {
        link["name"] for each in document.get("outcomes", ()) for link in each.get("chain", ())
    }
    assert links <= {item.name for item in items}
    assert {item.confidence for item in items} == {"high"}
    words = [*conclusion.reasons(results), *doubt.sentences(results, evidence.part2.values())]
    words += [text for _, text in proposal.actions(evidence)] + [item.text for item in items]
    assert [each for each in words if "None" in each or not each.strip().endswith(".")] == []


def doubts_of(document):
    results = compute(document)
    return " ".join(doubt.sentences(results, Evidence(document, results, {}).part2.values()))


def test_a_program_that_passes_only_by_an_interim_credit_is_the_first_doubt():
    # 1E-5 × 10 × 100 × 0.005 × 200 is 0.01 a day: 4 in the program's 400 days, and 0.4 with credit.
    fleet = {"airplanes_now": 100, "average_airplanes": 100, "life_days": 3100}
    document = constant(
        summary(hours_per_day=10, exposed_occupants=200, summary=fleet),
        frequency={"unit": "hours", "events": 10, "exposure": 1e7},
        outcomes=[outcome(fir=1, chain=[{"name": "Fire", "p": 0.05}])],
        control_program=program(200, 400),
        interim_action={"lead_days": 0, "compliance_days": 0, "remaining_risk": 0.1},
    )
    words = doubts_of(document)
    assert words.startswith("The final program is within its guideline only by the interim")
    assert "its fleet risk is 4 fatalities, above 3." in words
    # The 3.1 that the interim action would leave is the closest call, and decides nothing.
    assert "after the interim action" not in words
    assert "only by the interim" not in doubts_of(document | {"control_program": program(100, 200)})
    fleet = Evidence(document, compute(document, studies=False), {}).groups()["What was found"][-1]
    assert "100 on average until then, each flying 10 hours per day" in fleet.text


def test_an_outcome_is_no_surer_than_the_chain_that_gives_its_share():
    document = justified(case("handbook-c1"))
    document["part2"]["conditional_probability"]["confidence"] = "low"
    chain = Evidence(document, compute(document, studies=False), {}).groups()["From there to harm"]
    assert "0.5% of occurrences" in chain[-1].text and chain[-1].confidence == "low"


def test_a_resubmitted_brief_names_a_changed_judgment_though_the_data_are_the_same(ase):
    analysis = review.returned(analysis_of(ase))
    outcomes = [analysis.latest.document["outcomes"][0] | {"fir": 0.03}]
    resave(ase, analysis, outcomes=outcomes, title="Reworded")
    text = text_of(brief_outline(review.submitted(review.fresh(analysis)).latest))
    assert "Other inputs changed: Outcome 1 › Fatal injury ratio: 0.68, now 0.03." in text


def test_an_input_is_read_with_its_unit_and_as_a_decimal(db):
    document = constant(summary(hours_per_day=2600 / 365), frequency=COUNTED)
    texts = {each.path: each.text for each in labels.entries(document)}
    assert texts["frequency.exposure"] == "8,640,000 hours"
    assert texts["subfleets.0.hours_per_day"] == "7.1233 (520/73)"
