"""Repeat inspections, from an empty form to the choices that the board sees."""

from playwright.sync_api import expect

from tests.support.analyses import analysis_of
from tests.support.worksheet import field, save, value

AT = "control_program.inspection"


def test_inspections_are_typed_saved_and_charted(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase, "spar-weibayes").get_absolute_url())
    page.locator("#section-control summary", has_text="Repeat inspections").first.click()
    field(page, f"{AT}.interval").fill("3,500")
    field(page, f"{AT}.pod").fill("70%")
    # The value of the case spar-repeat-inspection.
    expect(value(page, "residual_fleet_risk")).to_have_text("0.0163")
    expect(page.get_by_text("Say whether ND already counts").first).to_be_visible()
    field(page, f"{AT}.counted_in_nd").select_option(label="No")
    expect(page.get_by_text("Say whether ND already counts")).to_have_count(0)
    save(page)
    page.get_by_role("link", name="Results", exact=True).click()
    expect(page.get_by_text("within its guideline is 4,325 cycles")).to_be_visible()
    expect(page.get_by_role("img", name="within both fleet guidelines")).to_be_visible()
