"""Example C.1 of the TARAM Handbook, from an empty installation to its approved PDF."""

import io
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.worksheet import field, value

# As the handbook prints them, under the Part 2 row that follows them on the page.
INPUTS = {
    "condition": {},
    "conditional_probability": {
        "part2_sources.0.title": "Example C.1",
        "outcomes.0.chain.0.name": "Burn-through, fire and crash",
        "outcomes.0.chain.0.p": "0.005",
    },
    "frequency": {"frequency.rate": "1.04E-6"},
    "utilization": {
        "subfleets.0.exposed_occupants": "78",
        "subfleets.0.hours_per_day": "2.1",
        "subfleets.0.summary.airplanes_now": "562",
        "subfleets.0.summary.average_airplanes": "335",
        "subfleets.0.summary.life_days": "12,053",
    },
    "control_fleet_risk": {
        "control_program.lead_days": "365.25",
        "control_program.compliance_days": "730.5",
    },
    "dah": {},
}
# tests/cases/handbook-c1.expected.json, to three figures.
VALUES = {
    "total_fleet_risk": "0.03",
    "individual_risk": "3.54E-9",
    "fleet_risk_90_days": "0.0293",
    "priority_rating": "16.7",
    "mtcp_days": "4,790",
    "control_fleet_risk": "0.00305",
    "control_individual_risk": "3.54E-9",
}


def tab_to(page, selector):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    raise AssertionError(f"Tab never reached {selector}")


def type_into(page, name, text):
    tab_to(page, f'[id="{name}"]')
    if name.endswith("confidence"):
        page.keyboard.type(text)
    else:
        page.keyboard.insert_text(text)


def fill_by_keyboard_alone(page):
    for row, inputs in INPUTS.items():
        for name, text in inputs.items():
            type_into(page, name, text)
        type_into(page, f"part2.{row}.assumptions", f"As printed ({row})")
        type_into(page, f"part2.{row}.confidence", "M")


def test_example_c1_from_an_empty_worksheet_to_the_approved_pdf(
    sign_in, ase, carb1, carb2, carb3, chair
):
    page = sign_in(ase)
    page.goto("/conditions/")
    page.get_by_role("link", name="Record a condition").click()
    field(page, "description").fill("PECU capacitor short circuit")
    field(page, "source").select_option(label="14 CFR 21.3 report")
    field(page, "airplane_models").fill("ACME 10P")
    page.get_by_label("Or take it from the library").select_option(
        label="Uncontrolled crash: 0.68 (TARAM Handbook (draft), C.1.6.2)"
    )
    page.get_by_role("button", name="Save the condition").click()
    page.get_by_role("link", name="New analysis").click()
    page.get_by_role("button", name="Open the worksheet").click()
    expect(page.locator("#outcome")).to_contain_text("Still needed")

    assert "C.1.6.2" in field(page, "part2.outcomes.source").input_value()
    fill_by_keyboard_alone(page)
    for key, text in VALUES.items():
        expect(value(page, key)).to_have_text(text)
    expect(page.locator("#result-total_fleet_risk .tag")).to_have_text("Above guideline 0.02")
    expect(page.locator("#outcome")).to_contain_text("Part 2 is complete")
    tab_to(page, ".savebar button")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Saved version 2.")
    pdf = page.get_by_role("link", name="PDF").get_attribute("href")
    assert all("DRAFT" in text for text in pages_of(page, pdf))

    page.get_by_role("link", name="Go to review").click()
    page.get_by_label("Recommended action").select_option("NPRM")
    page.get_by_role("button", name="Submit", exact=True).click()
    expect(page.locator("h1 .tag")).to_have_text("Before the board")
    review = page.url
    for member in (carb1, carb2, carb3):
        sign_in(member).goto(review)
        page.get_by_label("Concur", exact=True).check()
        page.get_by_role("button", name="Cast vote").click()
        expect(page.locator(".alert-success")).to_be_visible()
    sign_in(chair).goto(review)
    page.get_by_label("NPRM").check()
    page.get_by_role("button", name="Approve and record").click()
    expect(page.locator("h1 .tag")).to_have_text("Approved")

    pages = pages_of(page, pdf)
    assert not any("DRAFT" in text for text in pages)
    assert set(VALUES.values()) <= set(re.findall(r"\d[\d,.]*(?:E-\d+)?", pages[0]))
    text = " ".join(" ".join(pages).split())
    for words in ("Part 1", "Part 2", "As printed (frequency)", "carb3", "NPRM"):
        assert words in text


def pages_of(page, url):
    return [
        each.extract_text() for each in PdfReader(io.BytesIO(page.request.get(url).body())).pages
    ]
