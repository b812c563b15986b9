"""A reviewer chooses a value to comment on, and the engineer meets the comment at its field."""

from playwright.sync_api import expect

from tests.support import review
from tests.support.analyses import analysis_of
from tests.support.worksheet import field

LINKS = [{"name": "Fire", "p": 0.05}, {"name": "Crash", "p": 0.1}]


def test_comments_and_findings_reach_their_fields(ase, sign_in):
    outcomes = [{"name": "Uncontrolled crash", "fir": 0.68, "chain": LINKS}]
    analysis = review.submitted(analysis_of(ase, outcomes=outcomes))
    page = sign_in(review.person("chair"))
    page.goto(analysis.latest.get_absolute_url())
    cell = page.locator('#all-inputs [data-about="input:outcomes.0.chain.1.p"]')
    cell.get_by_role("button", name="0.1").click()
    page.keyboard.type("Where is this from?")
    page.get_by_role("button", name="Add comment").click()
    expect(cell).to_contain_text("Where is this from?")

    page.goto(f"/analyses/{analysis.pk}/review/")
    page.click("#result-individual_risk summary")
    page.locator("#result-individual_risk").get_by_role("button").click()
    page.keyboard.type("Check the units.")
    page.get_by_role("button", name="Add comment").click()
    page.get_by_text("Return with findings").click()
    page.get_by_label("Start a line with a value").select_option("part2:frequency")
    page.get_by_role("button", name="Start it").click()
    page.keyboard.type("cite the report.\nRewrite the whole.")
    page.get_by_role("button", name="Return", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Returned")

    sign_in(ase).goto(analysis.get_absolute_url())
    expect(page.locator("#section-frequency .remark")).to_contain_text("cite the report.")
    expect(page.locator("#remarks .remark")).to_contain_text("Rewrite the whole.")
    page.get_by_role("button", name="Remove link 1").click()
    expect(field(page, "outcomes.0.chain.0.name")).to_have_value("Crash")
    expect(field(page, "row-outcomes.0.chain.0")).to_contain_text("Where is this from?")
    expect(page.locator("#outcome")).not_to_have_attribute("aria-busy", "true")
    expect(page.locator("#result-individual_risk + .remark")).to_contain_text("Check the units.")
