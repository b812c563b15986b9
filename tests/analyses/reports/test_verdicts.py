"""Each verdict is shown on its own basis, and says which action it belongs to."""

import re

import pytest

from analyses.engine import compute
from analyses.record.versions import create_analysis
from analyses.reports.brief import brief_pdf
from analyses.reports.charts.cumulative import cumulative_chart, cumulative_words, windows
from analyses.reports.panels import panels_of
from analyses.reports.pdf import pdf_for
from analyses.reports.words import on_basis
from analyses.worksheet import labels
from tests.analyses.reports.test_panels import words
from tests.support.files import case
from tests.support.printed import Printed, svg


@pytest.fixture
def saved(ase):
    return lambda name, **more: create_analysis(actor=ase, document=case(f"verdicts/{name}") | more)


def panel(version, key):
    return words(next(each for each in panels_of(version) if each.key == key))


def test_the_parts_of_a_fleet_risk_are_in_its_own_unit(saved):
    version = saved("basis-mixed")
    rows = [part["control_fleet_risk"]["fatalities"] for part in version.results["subfleets"]]
    assert version.results["basis"] == "weighted_events"
    assert re.search(rf"{max(rows):.3g} .* 4\.39 Above 3", panel(version, "breakdown"))


def test_results_of_the_first_engine_take_the_basis_of_the_total():
    results, risk = case("engine-1/rci-end-of-program"), {"fatalities": 140, "weighted_events": 1}
    assert on_basis(results, "control_fleet_risk", risk) == 1
    assert on_basis(results, "fleet_risk_90_days", risk) == 140


def test_candidates_on_different_bases_each_name_their_unit(saved):
    slow = {"name": "Slow", "lead_days": 0, "compliance_days": 30_000}
    text = panel(saved("basis-mixed", candidates=[slow]), "design")
    assert re.search(r"4\.39 Above 3 ?fatalities .* Slow .* Above 0\.02 ?weighted events", text)


def test_a_latent_link_shows_its_ten_flight_test(saved):
    assert "Flights with Backup failed: counts" in panel(saved("latent-link"), "special")


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("interim-only-second-accident", [r"Interim action fleet risk [^:]*?1\.54 fatalities"]),
        (
            "interim-flag-final",
            [r"Interim action fleet risk .*?0\.405 fat", r"fleet risk \(final\) .*?1\.23 fat"],
        ),
        ("rci-end-of-program", [r"1\.39E- ?6 on the last day to comply"]),
    ],
)
def test_part_1_and_the_brief_give_each_actions_values(ase, saved, name, rows):
    version = saved(name)
    for content in (pdf_for(ase, version), brief_pdf(version)):
        text = Printed(content).text.partition("Part 2")[0]
        assert [row for row in rows if not re.search(row, text)] == []


def test_the_inputs_say_which_action_is_to_prevent_a_second_accident():
    named = {each.path: each.label for each in labels.entries(case("verdicts/interim-flag-final"))}
    assert named["interim_action.prevents_second_accident"].startswith("Interim action › ")
    assert named["control_program.lead_days"] == "Lead time"


def test_the_chart_draws_both_guidelines_where_they_differ():
    curves = compute(case("verdicts/interim-flag-final"))["cumulative_risk"]
    assert curves["control_days"] < windows(curves)[0] < 2000
    drawn = svg(cumulative_chart(curves))
    assert "Interim action guideline, 1" in drawn and "Final program guideline, 3" in drawn
    assert "held to the final program guideline of 3" in cumulative_words(curves)
