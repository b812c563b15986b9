"""What the worksheet holds, what the engineer adds, and the full edition."""

import pytest
from django.urls import reverse

from analyses.record import part2
from analyses.record.versions import create_analysis
from analyses.reports import archive
from analyses.reports.input_tables import tables_of
from analyses.reports.standing import within_the_faa
from analyses.reports.worksheet import worksheet_outline, worksheet_pdf
from analyses.worksheet import labels
from tests.support.analyses import analysis_of
from tests.support.files import case
from tests.support.printed import Printed
from tests.support.review import approved

STUDIES = ("methods", "break_even", "design", "life_fit", "leading_airplanes", "uncertainty")
PARAGRAPH = "The fleet's own records were read for this figure, and were found to agree. " * 3


def printed_panels(version, **edition):
    outline = worksheet_outline(version, within_the_faa(version), **edition)
    return {key for key in (*STUDIES, "tara") if f'id="{key}"' in outline}


def tags(element):
    element = element.get_object()
    if isinstance(element, dict) and "/K" in element:
        yield element
        for child in element["/K"]:
            yield from tags(child)


def test_a_reviewed_wear_out_worksheet_is_short_and_tagged(ase):
    document = case("spar-weibayes")
    row = {"source": "Service letter 57-12", "assumptions": PARAGRAPH, "confidence": "medium"}
    document["part2"] = {each.key: row for each in part2.rows_of(document)}
    analysis = create_analysis(actor=ase, document=document).analysis
    version = approved(analysis, choices=("concur", "concur", "dissent")).latest
    pdf = Printed(worksheet_pdf(version, within_the_faa(version)))
    assert len(pdf.pages) <= 7
    parts = ("Part 1", "Worksheet Part 2", "Inputs", "Working", "Cumulative fleet", "Review record")
    assert (places := [pdf.text.index(part) for part in parts]) == sorted(places)
    root = pdf.reader.root_object
    assert root["/MarkInfo"]["/Marked"] and root["/Lang"] == "en"
    tagged = list(tags(root["/StructTreeRoot"]))
    assert {"/H1", "/Table", "/TH"} <= {each.get("/S") for each in tagged}
    risk, uncertainty = (each["/Alt"] for each in tagged if each.get("/S") == "/Figure")
    assert "Cumulative weighted events" in risk and "plausible cases" in uncertainty


def test_a_study_appears_when_it_is_chosen_and_an_empty_one_never(ase, client_for):
    plain = analysis_of(ase, "spar-weibayes").latest
    chosen = analysis_of(ase, "spar-weibayes", show_studies=["break_even", "life_data"]).latest
    assert printed_panels(plain) == set()
    assert printed_panels(chosen) == {"break_even", "life_fit"}
    assert printed_panels(plain, full=True) == set(STUDIES)  # TARA has no inputs.

    def on_page(version, query=""):
        page = client_for(ase).get(f"{version.get_absolute_url()}studies/{query}").text
        return {key for key in STUDIES if f'id="{key}"' in page}

    assert on_page(plain) == {"uncertainty"}
    assert on_page(chosen) == {"uncertainty", "break_even"}
    assert on_page(plain, "?all") == {"uncertainty", "break_even", "methods", "design"}


def test_what_a_study_that_is_not_shown_puts_above_is_still_a_caution(ase, client_for):
    version = analysis_of(ase, "spar-weibayes", not_detected=0.006).latest
    (caution,) = (each for each in version.warnings if each["code"] == "other_fit_above")
    opening = caution["message"][:30]
    assert "life_fit" not in printed_panels(version)
    assert opening in worksheet_outline(version, within_the_faa(version)).partition("Part 2")[0]
    for tab in ("versions/1/studies/", "review/"):
        assert opening in client_for(ase).get(f"/analyses/{version.analysis_id}/{tab}").text


def test_the_full_edition_of_a_decision_leaves_its_stored_pdf_alone(ase, client_for, monkeypatch):
    monkeypatch.setattr(archive, "worksheet_pdf", lambda *_: b"as first printed")
    version = approved(analysis_of(ase)).latest
    address, client = reverse("reports:pdf", args=[version.analysis_id, 1]), client_for(ase)
    assert client.get(address).content == b"as first printed"
    full = Printed(client.get(address, {"edition": "full"}).content)
    assert all("full edition (not the stored record)" in page for page in full.pages)
    assert "What would change a verdict" in full.text and "has not been estimated" not in full.text
    assert client.get(address).content == b"as first printed"


@pytest.mark.parametrize("name", ["verdicts/interim-flag-final", "caam-simulation", "handbook-c1"])
def test_the_tables_of_inputs_hold_each_input_once(name):
    entries = labels.entries(case(name))
    rows = [row for table in tables_of(entries, case(name)) for row in table.rows]
    cells = [cell.path for _, row in rows for cell in row if cell]
    assert sorted(cells) == sorted(entry.path for entry in entries)


def test_two_actions_stand_side_by_side_as_interim_and_final():
    document = case("verdicts/interim-flag-final")
    (table,) = (
        t for t in tables_of(labels.entries(document), document) if "Final program" in t.columns
    )
    assert table.columns == ["Interim action", "Final program"]
    assert [cell.text for cell in dict(table.rows)["Lead time"]] == ["20 days", "700 days"]
