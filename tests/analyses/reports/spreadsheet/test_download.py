import re
from unittest import mock

import pytest
from django.urls import reverse

from analyses.record import sharing
from analyses.record.versions import create_analysis
from analyses.reports.spreadsheet import workbook
from analyses.reports.spreadsheet.book import TooLarge
from tests.support.analyses import analysis_of
from tests.support.files import case
from tests.support.review import approved
from tests.support.spreadsheet_files import OPTIONS, RARE
from tests.support.spreadsheets import cells, exported, named, opened
from tests.support.taram_files import airplane, constant, listed, outcome, summary, wear_out

# All are in Excel 2007 and LibreOffice under these names.
FUNCTIONS = """
ABS AND AVERAGE COUNT COUNTIF EXP IF IFERROR INDEX ISNUMBER LN LOG10 MAX MEDIAN MIN N NA NOT
NORMSDIST NORMSINV OR PI ROW ROWS SLOPE SQRT SUM SUMIF SUMPRODUCT"""


def download(client, version, **options):
    url = reverse("reports:spreadsheet", args=[version.analysis_id, version.number])
    return client.get(url, **options)


def texts(book):
    return [cell.value for cell in cells(book) if cell.data_type == "s"]


def formulas(book):
    return [cell.value for cell in cells(book) if cell.data_type == "f"]


def test_the_workbook_names_its_version_and_holds_part_2(ase, client_for):
    version = analysis_of(ase, "spar-weibayes").latest
    response = download(client_for(ase), version)
    assert response["Content-Disposition"].endswith(f'-{version.analysis_id}-v1.xlsx"')
    book = opened(response.content)
    sheets = "Summary|Inputs|Working|Individual risk|Airplanes 1|Life fit|Part 2"
    assert book.sheetnames == sheets.split("|")
    assert {sheet["A1"].value for sheet in book} == {"DRAFT: NOT APPROVED"}
    assert {version.title, version.hash, "About hazard", "High"} <= set(texts(book))
    stored = named(book, "result_individual_risk").offset(column=1).value
    assert stored == pytest.approx(version.results["individual_risk"], rel=1e-15, abs=0)


def test_a_version_from_an_earlier_engine_says_so(ase, client_for):
    version, note = analysis_of(ase).latest, "Formulas and stored values may differ"
    assert note not in texts(opened(exported(case("handbook-c1"))))
    with mock.patch.object(workbook, "ENGINE_VERSION", "99.0.0"):
        said = " ".join(texts(opened(download(client_for(ase), version).content)))
    assert f"{note} The formulas are today's method, that of engine 99.0.0" in said
    assert f"came from engine {version.result.engine_version}" in said


def test_a_dah_learns_nothing_of_the_review(ase, dah, client_for):
    analysis = analysis_of(ase)
    version, client = analysis.latest, client_for(dah)
    assert download(client, version).status_code == 404
    sharing.share(actor=ase, version=version, organization=dah.organization)
    before = opened(download(client, version).content)
    approved(analysis)
    after = opened(download(client, version).content)
    assert texts(after) == texts(before) and texts(after)[0].startswith("COPY")
    assert after["Summary"].oddHeader.left.text.startswith("COPY")
    assert texts(opened(download(client_for(ase), version).content))[0].startswith("APPROVED")


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (case("caam-appendix-e"), "this is a CAAM analysis"),
        (case("handbook-c1") | {"frequency": {"unit": "hours"}}, "Give the missing inputs"),
        (case("spar-weibayes"), "holds up to 5, future production included"),
    ],
)
def test_a_version_with_no_spreadsheet_says_why(ase, client_for, monkeypatch, document, reason):
    monkeypatch.setattr(workbook, "MAX_AIRPLANES", 5)
    version = create_analysis(actor=ase, document=document, incomplete=True)
    response = download(client_for(ase), version, follow=True)
    assert response.redirect_chain == [(version.get_absolute_url(), 302)]
    assert reason in response.text


def test_the_limits_count_production_and_combinations():
    with pytest.raises(TooLarge, match="10,001 airplanes"):
        exported(constant(listed(airplane(), production={"airplanes": 10_000, "last_day": 9})))
    conditions = [RARE | {"name": str(n)} for n in range(8)]
    outcomes, fleets = [outcome(str(n)) for n in range(20)], [summary("A"), summary("B")]
    with pytest.raises(TooLarge, match="10,240 individual risks"):
        exported(constant(*fleets, outcomes=outcomes, special_conditions=conditions))


@pytest.mark.parametrize("text", ["=1+1", "<r>a & b</r>", '@{=A1} [age] {0} "&P', "a\x01\uffffb"])
def test_users_text_stays_text(text):
    def document(name):
        link = [{"name": name, "p": 0.1}]
        return wear_out(
            listed(airplane(name), name=name),
            life={"unit": "cycles", "beta": 4},
            outcomes=[outcome(name, chain=link)],
            special_conditions=[{"name": name, "per_flight": 0.1, "link": name, "subfleet": name}],
            **dict.fromkeys(("title", "condition", "recommendation", "non_fatal_injury"), name),
        )

    book = opened(exported(document(text)))
    assert formulas(book) == formulas(opened(exported(document("Plain"))))
    shown = text.replace("\x01\uffff", "\ufffd\ufffd")
    assert book["Summary"]["A2"].value.strip() == book["Airplanes 1"]["A5"].value.strip() == shown


def test_text_too_long_for_a_cell_is_all_there():
    condition = "word " * 4_000 + "\n" * 50 + "x" * 29_000
    sheet = opened(exported(constant(condition=condition)))["Part 2"]
    assert "".join(cell.value or "" for cell in sheet["C"][4:]) == condition


def test_a_viewer_that_does_not_recalculate_shows_no_result():
    content = exported(OPTIONS["every wear-out option"])
    pairs = zip(cells(opened(content)), cells(opened(content, data_only=True)), strict=True)
    assert {shown.value for cell, shown in pairs if cell.data_type == "f"} == {"not calculated"}


def test_formulas_and_names_keep_to_what_excel_allows():
    links = [{"name": "Link", "latent": {"rate": 1e-3, "max_time": 9}}] * 30
    more = {"chain": links, "exposed_occupants": 2, "cp_by_period": {"control": 1e-80}}
    largest = constant(
        *(summary(str(n)) for n in range(50)),
        outcomes=[outcome(str(n), **more) for n in range(20)],
        **{
            key: OPTIONS["late interim action"][key]
            for key in ("control_program", "interim_action")
        },
    )
    keys = ("every constant-rate option", "rank regression, lognormal", "beta below 1")
    for document in (largest, *(OPTIONS[key] for key in keys)):
        book = opened(exported(document))
        written = formulas(book)
        assert max(map(len, written)) < 8_192
        assert set(re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join(written))) <= set(FUNCTIONS.split())
        # No name may read as a cell, or differ from another in case alone.
        assert all(re.fullmatch(r"[a-z]{2,}\w{2,200}", name) for name in book.defined_names)
        assert len({name.lower() for name in book.defined_names}) == len(book.defined_names)
