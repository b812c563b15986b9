"""A reader with page 1 and a calculator gets every value that it shows."""

import math
import re

import pytest
from django.contrib.staticfiles import finders

from analyses.engine import compute
from analyses.engine.document import SHIPPED
from analyses.record.cautions.notices import Notices
from analyses.reports import part1
from analyses.reports.panels import caam
from analyses.reports.printing import press
from tests.support.caam import VARIED
from tests.support.files import case
from tests.support.printed import Printed
from tests.support.spreadsheet_files import OPTIONS
from tests.support.taram_files import constant, outcome, program, summary

NUMBER = r"\d[\d,]*(?:\.\d+)?(?:E-?\d+)?"
# Read without spaces: "=arithmetic=value." and, in the column beside it, the value of record.
LINE = re.compile(rf"=((?:higherof|log10|E-?|[\d,.×/+−;()\[\]])+)=(-?{NUMBER})\.")
MANY = constant(
    *(summary(f"Fleet {n}", exposed_occupants=100 + 40 * n) for n in range(5)),
    outcomes=[outcome(f"Outcome {n}", fir=0.1 * n) for n in range(1, 7)],
    control_program=program(),
)
# These differ from another only in the life that gives DA, which page 1 takes as a number.
_LIVES = ("beta", "gamma", "life in", "lognormal", "likelihood", "rank", "Weibayes")
FILES = {name: file for name, file in OPTIONS.items() if not name.startswith(_LIVES)}
FILES |= {"spar": case("spar-weibayes"), "many parts": MANY}


def calculated(numbers):
    for sign, python in zip(
        (",", "×", "−", "[", "]", ";", "higherof"),
        ("", "*", "-", "(", ")", ",", "max"),
        strict=True,
    ):
        numbers = numbers.replace(sign, python)
    return eval(numbers, {"log10": math.log10, "max": lambda *each: max(each)})


def printed(template, context):
    with press() as printer:
        return Printed(printer.lay_out(template, context).write_pdf())


def part_1(document):
    results = compute(document, studies=False)
    context = {"document": document | {"guidelines": SHIPPED.model_dump()}, "results": results}
    context |= {"notices": Notices.of(results["verdicts"], results["warnings"])}
    sheets = part1.sheets(document, results)[:1]
    return results, printed("reports/part1_taram.html", context | {"sheets": sheets})


@pytest.mark.parametrize("name", FILES)
def test_the_numbers_beside_each_value_give_it(name):
    results, pdf = part_1(FILES[name])
    # The rows of the few tables that are too long for one page go on in the same way.
    text = pdf.letters if name.startswith(("every", "many")) else pdf.pages[0].replace(" ", "")
    for verdict in results["verdicts"]:
        if verdict["value"] is None:
            continue
        label = re.escape(verdict["label"].replace(" ", ""))
        row = re.search(
            rf"{label}(\(final\))?(?=R|First|The|Outcome|With|Ahead|Missed|\d|\(|Sol|As)", text
        )
        assert row, verdict["label"]
        text = text[row.end() :]
        if verdict["key"].endswith("mtcp_days"):
            continue  # It is searched for. Its first iteration is checked below.
        lines = LINE.finditer(text)
        for _ in part1.lines_of(results, verdict):
            line = next(lines)
        assert calculated(line[1]) == pytest.approx(verdict["value"], rel=3e-3, abs=0), line[0]
    for numbers, value in LINE.findall(pdf.letters):
        assert calculated(numbers) == pytest.approx(calculated(value), rel=3e-3, abs=0), numbers


def test_an_interim_action_is_in_the_formula_and_the_boxes_hold_its_numbers():
    interim = {"lead_days": 0, "compliance_days": 0, "remaining_risk": 0.1}
    fleet = {"airplanes_now": 100, "average_airplanes": 100, "life_days": 5000}
    _, pdf = part_1(
        constant(
            summary(hours_per_day=10, exposed_occupants=200, summary=fleet),
            frequency={"unit": "hours", "rate": 1e-4},
            outcomes=[outcome(fir=0.5, chain=[{"name": "Fire", "p": 0.25}])],
            control_program=program(100, 200),
            interim_action=interim,
        )
    )
    page = pdf.pages[0].replace(" ", "")
    assert "=[1E-4×10×100×200]×0.25×0.5×200=500." in page
    assert "=0+0.1×(500−0)=50." in page and "50fatalities3Above" in page
    assert "TT90TC5,00090200" in page and "Shareoftheriskthatremains:0.1." in page
    # 2.5 fatalities a day reach 3 in 1.2 days, and a tenth of them in 12.
    assert "=0+(1.2−0)/0.1=12." in page
    assert page.index("INTERIMACTIONLeadtime:0days") < page.index("FINALPROGRAMLeadtime:100days")


def test_what_runs_over_a_page_is_followed_at_once_by_the_next_part():
    def pages(lines):
        parts = ("<p>Line</p>" * lines + "<p>Last</p>", "<h1>Next</h1>")
        markup = "".join(f'<section class="part">{each}</section>' for each in parts)
        with press() as printer:
            style = printer.weasyprint.CSS(finders.find("css/pdf.css"))
            pdf = printer.weasyprint.HTML(string=markup).write_pdf(stylesheets=[style])
        return [("Last" in page, "Next" in page) for page in Printed(pdf).pages]

    assert pages(30) == [(True, False), (False, True)]
    assert pages(50) == [(False, False), (True, True)]


@pytest.mark.parametrize("name", VARIED)
def test_an_engine_analysis_gives_each_risk_beside_its_numbers(name):
    results = compute(VARIED[name], studies=False)
    panel = next(caam.panels(None, results))
    text = printed("reports/panels/caam_risk.html", panel.context()).pages[0]
    found = re.findall(
        rf"((?:{NUMBER} ?[×/+] ?)+{NUMBER}) ?= ?({NUMBER})", text.replace("E- ", "E-")
    )
    judged = [v for v in results["verdicts"] if v["key"][-1] in "34" and v["value"] is not None]
    shown = sorted(calculated(numbers) for numbers, _ in found)
    assert shown == pytest.approx(sorted(each["value"] for each in judged), rel=0.015, abs=0)
