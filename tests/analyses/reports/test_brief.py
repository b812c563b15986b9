import pytest
from django.urls import reverse

from analyses.record.versions import create_analysis
from analyses.reports import brief
from analyses.reports.panels import Panel, Picture
from analyses.reports.pdf import pdf_for
from analyses.reports.words import excerpt
from tests.support.analyses import analysis_of
from tests.support.printed import Printed
from tests.support.review import submitted


def test_the_brief_has_the_values_the_chart_and_the_recommendation(ase, carb1, client_for):
    analysis = analysis_of(ase, recommendation="Replace the <b>board</b>.")
    submitted(analysis, recommended="nprm")
    response = client_for(carb1).get(reverse("reports:brief", args=[analysis.pk, 1]))
    (page,) = Printed(response.content).pages
    for words in (
        "PECU capacitor short circuit",
        "0.03 weighted events Above 0.02",
        "Cumulative fleet risk over time",
        "Recommended action: NPRM",
        "Replace the <b>board</b>.",
        "DRAFT",
        analysis.latest.hash,
    ):
        assert words in page
    assert "[cut" not in page


def test_an_engine_analysis_has_a_brief_and_a_worksheet(ase):
    version = analysis_of(ase, "caam-appendix-e").latest
    (page,) = Printed(brief.brief_pdf(version)).pages
    assert "0.39 events Above 0.1" in page  # AC 39-8A appendix E, level 4
    assert "0.39" in Printed(pdf_for(ase, version)).pages[0]


def test_the_longest_texts_still_give_one_letter_page(ase, everything):
    parts = (*everything["outcomes"], *everything["subfleets"], *everything["special_conditions"])
    for number, part in enumerate(parts):
        part["name"] = f"{number}" + "W" * 299
    everything |= {"title": "W" * 300, "condition": "W" * 50_000, "recommendation": "a\n" * 25_000}
    pdf = Printed(brief.brief_pdf(create_analysis(actor=ase, document=everything)))
    (page,) = pdf.reader.pages
    assert [float(side) for side in page.mediabox[2:]] == pytest.approx([612, 792])
    assert pdf.letters.count("[cut:seetheworksheet]") >= 2
    assert "MTCP with the interim action" in pdf.text


def test_another_study_takes_the_place_of_the_tornado_chart(monkeypatch):
    def offering(key, tab):
        return Panel(key, key, tab, dict, brief=lambda: Picture("", key))

    offers = [offering("cumulative", "record"), offering("sensitivity", "studies")]
    monkeypatch.setattr(brief, "panels_of", lambda _, **__: offers)
    assert [title for title, _ in brief.pictures(None)] == ["cumulative", "sensitivity"]
    offers.append(offering("uncertainty", "studies"))
    assert [title for title, _ in brief.pictures(None)] == ["cumulative", "uncertainty"]


def test_a_cut_never_splits_a_number():
    assert excerpt("Inspect within 1,500 cycles", 18, "on") == "Inspect within … [cut: on]"
    assert excerpt("Inspect within 1,500", 20, "on") == "Inspect within 1,500"
