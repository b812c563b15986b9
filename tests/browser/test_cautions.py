from playwright.sync_api import expect

from analyses.review.rechecks import job
from tests.support import review
from tests.support.analyses import analysis_of
from tests.support.upgrades import stored
from tests.support.worksheet import field, save, value


def test_an_offer_fills_the_form_and_an_answer_reaches_the_board(sign_in, ase, carb1):
    analysis = analysis_of(ase, "verdicts/zero-of-nine")
    page = sign_in(ase)
    page.goto(analysis.get_absolute_url())
    field(page, "title").fill("Typed and not saved")
    expect(value(page, "total_fleet_risk")).to_have_text("0")
    page.get_by_role("button", name="Use 0.693 in 9").click()
    expect(page.locator("#result-total_fleet_risk .tag.above")).to_be_visible()
    expect(field(page, "title")).to_have_value("Typed and not saved")
    assert analysis.versions.count() == 1
    save(page)

    analysis = analysis_of(ase, "verdicts/batch-frequency")
    page.goto(f"/analyses/{analysis.pk}/review/")
    page.get_by_role("button", name="Submit", exact=True).click()
    expect(page.get_by_role("alert").first).to_contain_text("Answer to caution 1")
    page.get_by_label("Answer to caution 1").fill("The hours are those of the batch.")
    page.get_by_role("button", name="Submit", exact=True).click()
    expect(page.locator(".alert-success")).to_be_visible()

    sign_in(carb1).goto(f"/analyses/{analysis.pk}/review/")
    expect(page.locator("#result-total_fleet_risk .marks")).to_contain_text("Caution 1")
    caution = page.locator(".cautions li", has_text="Caution 1.")
    expect(caution).to_contain_text("The hours are those of the batch.")


def test_the_chair_ends_the_flag_of_an_upgrade(sign_in, ase, chair):
    job.run(stored(ase, "basis-mixed", review.approved).head_id)
    page = sign_in(chair)
    page.goto("/inbox/")
    expect(page.locator(".docket")).to_contain_text("now 4.39 fatalities, above 3")
    page.locator(".docket a").click()
    page.get_by_label("Why it stands").fill("The fleet has since been modified.")
    page.get_by_role("button", name="Record the answer").click()
    expect(page.locator(".recheck")).to_contain_text("The fleet has since been modified.")
    page.goto("/docket/")
    expect(page.get_by_text("none flagged")).to_be_visible()
