import builtins
import re

import pytest
from django.urls import reverse

from analyses.engine import compute
from analyses.record import dotted_paths, rosters, sharing
from analyses.record.versions import create_analysis
from analyses.reports import printing, worksheet
from analyses.reports.pdf import pdf_for
from tests.support.analyses import analysis_of, justified
from tests.support.files import case, expected
from tests.support.printed import Printed
from tests.support.review import approved

MARKUP = '<b>x</b><img src="a.png">&amp;{{7}}$a^$'


def url(version, name="pdf"):
    return reverse(f"reports:{name}", args=[version.analysis_id, version.number])


def test_example_c1_prints_as_appendix_b(ase, client_for):
    version = analysis_of(ase).latest
    response = client_for(ase).get(url(version))
    assert response["Content-Type"] == "application/pdf"
    pdf = Printed(response.content)
    first = pdf.pages[0]
    boxes = "CONDITION DESCRIPTION|PROBABILITY|SEVERITY|AFFECTED AIRPLANES|UNSAFE OUTCOME"
    for words in ("Constant Failure Rate Worksheet Part 1", *boxes.split("|")):
        assert words in first
    # The handbook prints 0.03, 3.5E-9, 0.029 and 0.003.
    for row in (
        r"0\.03 weighted events 0\.02 Above",
        r"3\.5\dE-9 per flight hour 1E-7 Below",
        r"0\.029\d fatalities",
        r"0\.003\d* weighted events 0\.02 Below",
    ):
        assert re.search(row, first)
    assert "Worksheet Part 2" in pdf.pages[1] and "About frequency" in pdf.pages[1]
    assert "1.04E-6 × 2.1 × 335 × 12,053" in pdf.text
    for number, page in enumerate(pdf.pages, 1):
        assert "DRAFT: NOT APPROVED" in page and version.hash in page
        assert f"Page {number} of {len(pdf.pages)}" in page


def test_several_outcomes_get_a_summary_and_a_sheet_each(ase, everything):
    pdf = Printed(pdf_for(ase, create_analysis(actor=ase, document=everything), full=True))
    summary, crash, overrun = (page for page in pdf.pages if "Worksheet Part 1" in page)
    # 10 occurrences × 0.02 × 0.5, and 10 × 0.1 × 0.03.
    assert "Summary of 2" in summary and "0.13 weighted events 0.02 Above" in summary
    assert "outcome 1 of 2" in crash and "0.1 weighted events" in crash
    assert "outcome 2 of 2" in overrun and "0.03 weighted events" in overrun
    assert not re.search("Above|Below", crash + overrun)
    for title in ("Causal chain", "special conditions", "Sensitivity study", "program design"):
        assert title in pdf.text


def test_a_long_list_is_cut_and_the_attachment_gives_the_same_results(ase, monkeypatch):
    monkeypatch.setattr(worksheet, "LISTED_AIRPLANES", 5)
    airplanes = case("spar-weibayes")["subfleets"][0]["airplanes"]
    version = analysis_of(ase, "spar-weibayes", show_studies=["airplanes"]).latest
    pdf = Printed(pdf_for(ase, version))
    listed = pdf.text.partition("Fleet data")[2]
    assert f"The other {len(airplanes) - 5} of this list" in listed
    assert sum(row["serial"] in listed for row in airplanes) == 5
    assert all(row["serial"] in listed for row in airplanes if row.get("finding") == "cracked")
    (source,) = rosters.sources(version.document).values()
    assert all(digest in listed for digest in source.hashes)
    assert pdf.attached["subfleets"][0]["airplanes"] == airplanes
    assert compute(pdf.attached)["total_fleet_risk"] == pytest.approx(
        expected("spar-weibayes")["total_fleet_risk"], rel=1e-6, abs=0
    )


@pytest.mark.parametrize("method", ["constant_rate", "wear_out"])
def test_an_empty_draft_prints_the_blank_form(ase, method):
    document = {"format": "taram-analysis/1", "method": method, "condition": "A crack"}
    pdf = Printed(pdf_for(ase, create_analysis(actor=ase, document=document, incomplete=True)))
    assert "This draft is incomplete" in pdf.text
    assert "Total uncorrected fleet risk" in pdf.pages[0]
    assert all("DRAFT" in page for page in pdf.pages)


def test_the_form_says_when_there_is_no_control_program(ase):
    document = case("handbook-c1")
    del document["control_program"]
    pdf = Printed(pdf_for(ase, create_analysis(actor=ase, document=document)))
    assert pdf.pages[0].count("No control program is given.") == 2


def test_a_method_without_its_own_form_gets_a_general_one():
    document = case("caam-appendix-e")
    context = {"document": document, "results": compute(document)}
    with printing.press() as printer:
        pdf = Printed(printer.lay_out("reports/part1_generic.html", context).write_pdf())
    # AC 39-8A appendix E prints a level 4 risk factor of 0.39, and 3.6E-7 per flight.
    assert re.search(r"0\.3(9|8[5-9])", pdf.text) and re.search(r"3\.(6|5[5-9])\d?E-7", pdf.text)
    assert all(group["title"].upper() in pdf.text for group in context["results"]["variables"])


def test_a_dah_copy_says_nothing_of_the_review(ase, dah, dah2, client_for):
    version = create_analysis(
        actor=ase, document=justified(case("handbook-c1")), reason="Whispered reason"
    )
    approved(version.analysis, "saib", choices=("concur", "concur", "dissent"))
    sharing.share(actor=ase, version=version, organization=dah.organization)
    pdf = Printed(client_for(dah).get(url(version)).content)
    root = pdf.reader.root_object
    everywhere = f"{pdf.text} {pdf.reader.metadata} {pdf.attached} {pdf.reader.outline}".lower()
    everywhere += root["/Metadata"].get_data().decode().lower()
    for secret in ("whispered", "approved", "saib", "dissent", "understated", "review", "carb1"):
        assert secret not in everywhere
    assert all("COPY: NOT THE RECORD" in page for page in pdf.pages)
    assert client_for(dah).get(url(version, "brief")).status_code == 404
    assert client_for(dah2).get(url(version)).status_code == 404


def test_markup_in_every_text_field_stays_text(ase, everything):
    document, typed = justified(everything), {}
    texts = r"(title|condition|recommendation|name|rationale|source|assumptions)$"
    for path, _ in list(dotted_paths.leaves(document)):
        if re.search(texts, path):
            typed[path] = f"{len(typed)}:{MARKUP}"
            dotted_paths.put(document, path, typed[path])
    version = create_analysis(actor=ase, document=document, reason=f"why:{MARKUP}")
    choices = ("concur", "concur", "dissent")
    approved(version.analysis, choices=choices, dissent=f"no:{MARKUP}", rationale=f"so:{MARKUP}")
    pdf = Printed(pdf_for(ase, version))
    for text in (*typed.values(), f"why:{MARKUP}", f"no:{MARKUP}", f"so:{MARKUP}"):
        assert text.replace(" ", "") in pdf.letters
    assert pdf.reader.metadata.title.startswith(typed["title"])


def test_long_text_and_unbroken_words_are_whole_and_within_the_margins(ase):
    document = justified(case("handbook-c1")) | {"title": "Ж" * 300, "condition": "Щ" * 3000}
    document["part2"]["frequency"]["assumptions"] = " ".join(f"w{n}" for n in range(5000))
    document["part2"]["time"]["source"] = "Ю" * 5000
    pdf = Printed(pdf_for(ase, create_analysis(actor=ase, document=document)))
    assert re.findall(r"\bw(\d+)", pdf.text) == [str(n) for n in range(5000)]
    assert pdf.text.count("Ю") == 5000
    assert "[cut:infullunderInputs]" in pdf.letters
    assert pdf.text.partition("Worksheet Part 2")[2].count("Щ") == 3000
    # A letter at 8 points is at least 6 wide, and the page has 526 between its margins.
    lines = [line for page in pdf.lines for line in page.splitlines()]
    assert max(len(re.findall("[ЖЩЮ]", line)) for line in lines) <= 526 / 6


def test_a_page_may_refer_to_no_file(tmp_path, monkeypatch):
    (own := tmp_path / "own.svg").write_text("<svg/>")
    monkeypatch.setattr(printing, "render_to_string", lambda *_: f'<img src="{own.as_uri()}">')
    with pytest.raises(RuntimeError, match="nothing outside itself"), printing.press() as printer:
        printer.lay_out("", {})


def test_without_pango_the_page_names_the_install_line(ase, client_for, monkeypatch):
    version, real = analysis_of(ase).latest, builtins.__import__

    def without_pango(name, *args, **kwargs):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *args, **kwargs)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    response = client_for(ase).get(url(version))
    assert response.status_code == 503
    assert "apt-get install libpango-1.0-0" in response.text
