"""The worksheet keeps the analyst's place, and offers the next step."""

import re

from playwright.sync_api import expect

from tests.support.analyses import analysis_of
from tests.support.worksheet import field, save


def test_a_save_keeps_the_place_and_the_way_to_review_keeps_the_typing(ase, sign_in):
    analysis = analysis_of(ase)
    page = sign_in(ase)
    page.goto(analysis.get_absolute_url())
    field(page, "recommendation").fill("First")
    expect(field(page, "recommendation")).to_be_in_viewport()
    page.keyboard.press("Control+s")
    expect(page.locator(".savebar")).to_contain_text("Version 2 is saved")
    expect(field(page, "recommendation")).to_be_focused()
    expect(field(page, "recommendation")).to_be_in_viewport()
    field(page, "recommendation").fill("Second")
    expect(page.get_by_text("Version 2 is saved")).to_be_hidden()
    page.get_by_role("button", name="Save and go to review").click()
    expect(page).to_have_url(re.compile("/review/$"))
    analysis.refresh_from_db()
    assert analysis.latest.document["recommendation"] == "Second"


def test_menus_and_suggestions_follow_what_was_just_typed(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    for section, row in [("Sensitivity study", "variation"), ("Higher-than", "special condition")]:
        page.get_by_role("heading", name=section).click()
        page.get_by_role("button", name=f"Add {row}").click()
        expect(page.get_by_role("button", name=f"Remove {row} 1")).to_be_visible()
    menu = field(page, "sensitivity.0.input")
    menu.select_option("outcomes.0.chain.0.p")
    field(page, "outcomes.0.chain.0.name").fill("Renamed")
    expect(menu.locator("option:checked")).to_contain_text("Renamed")
    expect(menu).to_have_value("outcomes.0.chain.0.p")
    field(page, "special_conditions.0.link").focus()
    expect(field(page, "special_conditions.0.link-names").locator("option")).to_have_text("Renamed")


def test_what_is_still_needed_is_listed_in_the_order_of_the_page(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    for name in ("subfleets.0.exposed_occupants", "outcomes.0.chain.0.p"):
        field(page, name).fill("")
    save(page)
    expect(page.locator("#outcome > .todo li")).to_have_text(
        ["Outcome 1 › Link 1 › Probability", "Sub-fleet 1 › Exposed occupants"]
    )
