"""A caution stands beside its verdict wherever that is shown, and is answered on submission."""

import html
import io
from types import SimpleNamespace

import pytest
from openpyxl import load_workbook

from analyses.engine import compute
from analyses.engine.results import notice
from analyses.record import dotted_paths
from analyses.record.cautions.notices import Notices, key_of
from analyses.record.cautions.of_version import notices_of
from analyses.record.sharing import share
from analyses.record.versions import Refused
from analyses.reports.brief import brief_outline, brief_pdf
from analyses.reports.panels import panels_of
from analyses.reports.spreadsheet import summary
from analyses.reports.spreadsheet.of_version import workbook_of
from analyses.reports.standing import COPY, within_the_faa
from analyses.reports.worksheet import worksheet_outline, worksheet_pdf
from analyses.review import workflow
from analyses.review.models import CautionAnswer
from analyses.worksheet.sheet import Sheet
from taram_site.cli import main
from tests.support import review
from tests.support.analyses import analysis_of, form_of, resave
from tests.support.files import CASES, case
from tests.support.printed import Printed

NONE_SEEN = "verdicts/zero-of-nine"  # One caution on two verdicts, and two from the studies.
ADVICE = "recommends a sensitivity study"


def text_of(response):
    """As it is read: without the marks' tooltips."""
    assert response.status_code in (200, 422)
    parts = response.content.decode().split('caution-mark" title="')
    return html.unescape(parts[0] + "".join(part.partition('"')[2] for part in parts[1:]))


def letters(text):
    return "".join(text.split())


@pytest.fixture
def doubted(ase):
    return analysis_of(ase, NONE_SEEN)


def test_every_page_gives_the_text_once_and_marks_each_verdict(doubted, ase, client_for):
    first, client, version = doubted.latest.warnings[0], client_for(ase), doubted.latest
    pages = [
        client.get(doubted.get_absolute_url()),
        client.post(f"/analyses/{doubted.pk}/recalculate/", form_of(ase, doubted)),
        client.get(version.get_absolute_url()),
        client_for(review.person("carb1")).get(f"/analyses/{doubted.pk}/review/"),
    ]
    for text in map(text_of, pages):
        assert text.count(first["message"]) == 1
        for key in first["verdicts"]:
            assert "Caution 1</span>" in text.split(f'id="result-{key}"')[1].split("</summary>")[0]
        assert text.count("of the uncertainty study's trials") == 2
    for page in ("/docket/", "/inbox/", f"{version.get_absolute_url()}studies/"):
        assert text_of(client.get(page)).count(first["message"]) == 1


def test_typing_keeps_what_the_studies_found(doubted, ase, client_for):
    typed = form_of(ase, doubted) | {"control_program.lead_days": "17"}
    text = text_of(client_for(ase).post(f"/analyses/{doubted.pk}/recalculate/", typed))
    assert text.count("From the studies of version 1.") == 2


def test_a_carried_caution_goes_once_its_verdict_is_above(doubted, ase):
    typed = form_of(ase, doubted) | {link_of(doubted): "1"}
    found = Sheet(ase, doubted, typed).notices
    assert [row["side"] for row in found.verdicts if row["key"] == "total_fleet_risk"] == ["above"]
    assert all(row["side"] != "above" for c in found.cautions if c.origin for row in c.verdicts)


def test_carried_cautions_are_numbered_where_they_stand():
    rows = [{"key": key, "side": "above" if key == "a" else "below"} for key in "abc"]
    typed, gone, moved = (notice(keys, (), "", keys, list(keys)) for keys in ("c", "a", "ab"))
    found = Notices.of(rows, [typed])
    found.carry_over([gone, moved], "Saved")
    assert [(each.number, each.home) for each in found.cautions] == [(1, "b"), (2, "c")]


def link_of(analysis):
    chain = analysis.latest.document["outcomes"][0]["chain"]
    return f"outcomes.0.chain.{[link['p'] for link in chain].index(0)}.p"


@pytest.mark.parametrize(
    ("text", "entered", "cases"),
    [("0 in 6", "", 6), ("2 Out of 1,000", "", 1000), ("1 in 20", "40", 40), ("1/9", "", None),
     ("0.1", "", None), ("1 in 1E15", "", None)],
)  # fmt: skip
def test_a_count_gives_its_cases(doubted, ase, text, entered, cases):
    row = link_of(doubted).removesuffix(".p")
    typed = form_of(ase, doubted) | {f"{row}.p": text, f"{row}.out_of": entered}
    assert dotted_paths.get(Sheet(ase, doubted, typed).document, f"{row}.out_of") == cases


def test_none_in_six_earns_the_offer_to_six_figures(doubted, ase):
    row = link_of(doubted).removesuffix(".p")
    sheet = Sheet(ase, doubted, form_of(ase, doubted) | {f"{row}.p": "0 in 6", f"{row}.out_of": ""})
    (key,) = (each.key for each in sheet.notices.cautions if each.notice["code"] == "none_seen")
    typed = sheet.with_offer(key).typed
    assert (typed[f"{row}.p"], typed[f"{row}.out_of"]) == ("0.115525", "6")  # ln 2 / 6


def test_the_spreadsheet_puts_a_caution_under_the_row_with_the_guideline():
    rows = [
        SimpleNamespace(key="r", guideline=None),
        SimpleNamespace(key="r_passenger", guideline="g"),
    ]
    for keys in (["r"], ["r", "r_passenger"]):
        cautions = Notices.of([], [notice("code", (), "", "Doubt.", keys)]).cautions
        assert summary._placed(rows, cautions) == {"r_passenger": ["Caution 1. Doubt."]}


def test_advice_stays_with_the_analyst_and_c1_is_quiet(ase, client_for):
    analysis, client = analysis_of(ase), client_for(ase)
    version = analysis.latest
    assert notices_of(version).cautions == []
    assert ADVICE in text_of(client.get(analysis.get_absolute_url()))
    pages = (version.get_absolute_url(), f"/analyses/{analysis.pk}/review/", "/docket/")
    shown = [text_of(client.get(page)) for page in pages]
    for text in (*shown, brief_outline(version), worksheet_outline(version, COPY)):
        assert ADVICE not in text and "Caution" not in text
    assert workflow.submit(actor=ase, version=version).number == 1


def test_a_prompt_to_ground_reaches_the_board(ase):
    assert "grounding" in brief_outline(analysis_of(ase, "verdicts/library-no-level-4").latest)


def test_what_a_study_puts_above_is_a_caution():
    """C.1's individual risk is linear in its rate, so 1,000 times the rate crosses 1E-7."""
    wide = {"input": "frequency.rate", "low": 1e-7, "high": 1.04e-3, "rationale": "Wide"}
    results = compute(case("handbook-c1") | {"sensitivity": [wide]})
    (found,) = (each for each in results["warnings"] if each["code"] == "range_crosses")
    assert 1000 * results["individual_risk"] > 1e-7 > results["individual_risk"]
    assert "individual_risk" in found["verdicts"] and "total_fleet_risk" not in found["verdicts"]

    fits = compute(case("verdicts/beta-contradicted"))["warnings"]
    assert [each["verdicts"] for each in fits if each["code"] == "other_fit_above"] == [
        ["individual_risk"]
    ]


@pytest.mark.parametrize("name", [NONE_SEEN, "verdicts/zero-events-10-subfleets"])
def test_an_offer_settles_its_caution_and_keeps_the_typing(name, ase):
    analysis = analysis_of(ase, name)
    mine = {"title": "Typed since", "subfleets.0.hours_per_day": "20/2"}
    sheet = Sheet(ase, analysis, form_of(ase, analysis) | mine)
    (offered,) = (each.notice for each in sheet.notices.cautions if "offer" in each.notice)
    taken = sheet.with_offer(key_of(offered))
    assert taken.typed.items() >= mine.items()
    assert offered["code"] not in [each["code"] for each in taken.evaluation.results["warnings"]]
    assert taken.with_offer(key_of(offered)) is taken


def test_a_candidate_has_its_own_cautions(ase):
    slow = {"name": "Slower", "lead_days": 10, "compliance_days": 900}
    version = analysis_of(ase, NONE_SEEN, candidates=[slow]).latest
    (own,) = version.results["candidates"][1]["warnings"]
    (design,) = (panel.html for panel in panels_of(version) if panel.key == "design")
    record, candidate = html.unescape(design).split("</table>")[0].split("Slower")
    assert "Caution 1</span>" in record and "Caution 1" not in candidate
    assert "Caution 4</span>" in candidate and f"Caution 4.</strong> {own['message']}" in candidate


def test_each_caution_needs_an_answer(doubted, ase):
    answers = review.answers_to(doubted.latest)
    for given in (None, answers | {next(iter(answers)): " "}):
        with pytest.raises(Refused, match=r"Answer each caution in writing\. Caution 1:"):
            workflow.submit(actor=ase, version=doubted.latest, answers=given)
    assert not doubted.rounds.exists()
    workflow.submit(actor=ase, version=doubted.latest, answers=answers | {"unknown": "Dropped"})
    assert [each.text for each in CautionAnswer.objects.all()] == list(answers.values())


def test_an_answer_is_offered_again_only_while_its_caution_stands(doubted, ase, client_for):
    review.returned(doubted)
    address, client = f"/analyses/{doubted.pk}/review/", client_for(ase)

    def offered():
        (form,) = client.get(address).context["main_forms"]
        return [field.value() for field in form if field.name.startswith("answer-")]

    assert offered() == [f"Weighed, number {number}." for number in (1, 2, 3)]
    old = {f"answer-{key}": "Typed on the old page" for key in review.answers_to(doubted.latest)}
    resave(ase, doubted, control_program=None)
    assert offered() == ["Weighed, number 1.", "Weighed, number 2."]
    assert "The caution has changed since" in client.get(address).content.decode()
    resave(ase, doubted, outcomes=case("handbook-c1")["outcomes"])
    assert offered() == []
    stale = client.post(address, {"act": "submit", "version": 1, **old})
    assert stale.status_code == 409 and "Typed on the old page" in stale.content.decode()


def test_a_dah_sees_the_cautions_but_no_answer(doubted, ase, dah, client_for):
    version = review.submitted(doubted).latest
    share(actor=ase, version=version, organization=dah.organization)
    assert "Weighed, number" in text_of(client_for(ase).get(version.get_absolute_url()))
    pages = (version.get_absolute_url(), f"{version.get_absolute_url()}studies/")
    for text in (
        *(text_of(client_for(dah).get(p)) for p in pages),
        worksheet_outline(version, COPY),
    ):
        assert "Caution 1." in text and "Weighed, number" not in text


def test_page_1_and_the_brief_hold_each_caution_and_answer(doubted):
    version = review.submitted(doubted).latest
    (brief,) = Printed(brief_pdf(version)).pages
    for page in (brief, Printed(worksheet_pdf(version, within_the_faa(version))).pages[0]):
        for each in notices_of(version).cautions:
            assert letters(page).count(letters(each.notice["message"])) == 1
            assert f"Weighed, number {each.number}." in page


def test_an_engine_analysis_has_its_cautions_on_page_1(ase):
    version = review.submitted(analysis_of(ase, "verdicts/two-parts-one-engine")).latest
    page = Printed(worksheet_pdf(version, within_the_faa(version))).pages[0]
    standing = notices_of(version).cautions
    assert standing and "Weighed, number 1." in page
    assert all(letters(each.notice["message"]) in letters(page) for each in standing)


def test_long_answers_cut_nothing_and_push_no_caution_off_page_1(doubted):
    long = "Because. " * 440 + "The end."
    answers = dict.fromkeys(review.answers_to(doubted.latest), long)
    version = review.submitted(doubted, answers=answers).latest
    assert Printed(brief_pdf(version)).letters.count("Theend.") == 3
    printed = Printed(worksheet_pdf(version, within_the_faa(version)))
    assert "Caution 3." in printed.pages[0] and printed.letters.count("Theend.") == 3


def test_the_spreadsheet_sets_it_under_its_value(doubted):
    sheet = load_workbook(io.BytesIO(workbook_of(doubted.latest, "DRAFT")))["Summary"]
    lines = [cell.value for cell in sheet["A"]]
    first = lines.index(f"Caution 1. {doubted.latest.warnings[0]['message']}")
    assert lines[first - 1].startswith("Total uncorrected fleet risk")
    assert lines[lines.index("Caution 1 bears on this value too.") - 1].startswith("Control")


@pytest.mark.parametrize("command", ["compute", "solve"])
def test_the_command_line_sets_it_under_its_value(command, capsys):
    assert main([command, str(CASES / "verdicts/batch-incorporation-rate.json")]) == 0
    lines = capsys.readouterr().out.splitlines()
    first = next(n for n, line in enumerate(lines) if line.startswith("  ! Caution 1."))
    assert "(caution 1" in lines[first - 1]
    assert sum("Caution 1." in line for line in lines) == 1
