import html
import json
from importlib.resources import files

import pytest
from django.utils.html import strip_tags

from analyses.record.versions import create_analysis
from analyses.reports import brief
from analyses.reports.charts.uncertainty import how_often
from analyses.reports.panels import panels_of
from tests.support.files import case
from tests.support.printed import Printed
from tests.support.taram_files import constant, summary, with_every_option
from tests.support.uncertainty import ranged


@pytest.fixture
def shown(ase):
    def words(document, key="uncertainty"):
        version = create_analysis(actor=ase, document=document)
        panel = next(panel for panel in panels_of(version) if panel.key == key)
        return " ".join(html.unescape(strip_tags(panel.html.replace("<", " <"))).split())

    return words


@pytest.mark.parametrize(
    ("chance", "trials", "words"),
    [
        (0, 2_000, "fewer than 1 of 100"),
        (1, 2_000, "more than 99 of 100"),
        (1, 100, "more than 97 of 100"),
        (0.031, 2_000, "about 3 of 100"),
        (0.79, 2_000, "about 79 of 100"),
        (0.988, 2_000, "about 99 of 100"),
    ],
)
def test_a_chance_is_never_put_as_a_certainty(chance, trials, words):
    assert how_often(chance, trials) == words


def test_the_panel_gives_the_chance_and_what_was_held_fixed(shown):
    """The risk is above 0.02 where FIR is above 0.5: in 80% of this range."""
    row = ranged("outcomes.0.fir", 0.4, 0.9, "uniform") | {"rationale": "<b>Few</b> accidents"}
    words = shown(constant(uncertainty={"inputs": [row], "trials": 20_000}))
    assert "above its guideline in about 80 of 100 plausible cases" in words
    assert "held fixed: “Crash: Link: Probability”;" in words
    assert "Under 0.1% no trial" in words
    assert "Never reached" in words
    assert "<b>Few</b> accidents" in words


def test_a_value_that_nothing_moves_is_given_no_chance(shown):
    row = ranged("subfleets.0.summary.average_airplanes", 60, 100)
    assert "5E-9 in every trial, so no spread" in shown(constant(uncertainty={"inputs": [row]}))


def test_break_even_values_are_shown_with_their_factor(shown):
    words = shown(constant(summary(average=160)), "break_even")
    assert "Fatal injury ratio FIR 0.5 Falls to 0.25 ÷ 2 No value can" in words


def test_other_kinds_of_analysis(shown):
    assert "give ranges under Uncertainty" in shown(case("handbook-c1"))
    assert "Residual fleet risk" in shown(with_every_option("wear_out"))
    assert "Hazard ratio, level 3" in shown(case("caam-event-history"))


def test_the_brief_of_the_demo_has_the_picture_and_its_sentence(ase):
    document = json.loads((files("analyses.demo") / "pecu.json").read_text(encoding="utf-8"))
    (page,) = Printed(brief.brief_pdf(create_analysis(actor=ase, document=document))).pages
    assert "Of the 4 inputs that were varied" in page
    assert "of 100 plausible cases" in page


def test_the_briefs_chart_opens_with_the_verdicts_in_doubt(ase, monkeypatch):
    version = create_analysis(actor=ase, document=case("verdicts/zero-of-nine"))
    drawn = []
    monkeypatch.setattr("analyses.reports.panels.uncertainty._IN_THE_BRIEF", 1)
    monkeypatch.setattr(
        "analyses.reports.panels.uncertainty.range_chart",
        lambda rows, trials: drawn.extend(row["key"] for row in rows) or "",
    )
    next(panel for panel in panels_of(version) if panel.key == "uncertainty").brief()
    doubted = [w["verdicts"][0] for w in version.warnings if w["code"].startswith("likely_above")]
    assert len(doubted) == 2 and drawn[:2] == doubted
