from playwright.sync_api import expect

from tests.support.analyses import analysis_of
from tests.support.worksheet import field, save


def test_a_range_typed_on_the_worksheet_gives_the_study(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    page.locator("#section-uncertainty summary").first.click()
    page.get_by_role("button", name="Add uncertain input").click()
    field(page, "uncertainty.inputs.0.input").select_option("outcomes.0.fir")
    field(page, "uncertainty.inputs.0.distribution").select_option("uniform")
    field(page, "uncertainty.inputs.0.low").fill("50%")
    field(page, "uncertainty.inputs.0.high").fill("0.9")
    save(page)
    page.get_by_role("link", name="Studies").click()
    page.get_by_role("link", name="Show every study").click()
    # The risk is 0.03 at a FIR of 0.68, so it is above 0.02 for any FIR over 0.454.
    expect(page.locator("#uncertainty")).to_contain_text("in more than 99 of 100 plausible cases")
    expect(page.locator("#break_even")).to_contain_text("Falls to 0.454")
