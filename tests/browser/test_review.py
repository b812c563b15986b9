import pytest
from playwright.sync_api import expect

from analyses.review.models import Vote
from tests.support import review
from tests.support.analyses import analysis_of, resave


@pytest.fixture
def open_from_inbox(sign_in):
    def as_user(user):
        page = sign_in(user)
        page.goto("/inbox/")
        page.get_by_role("link", name="Capacitor").click()
        page.get_by_role("link", name="Review", exact=True).click()
        expect(page.get_by_role("heading", name="Where it stands")).to_be_visible()
        return page

    return as_user


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    expect(page.locator(".alert-success")).to_be_visible()


def test_check_return_resubmission_and_approval(open_from_inbox, ase, ase2, carb1, chair):
    analysis = analysis_of(ase, title="Capacitor", frequency={"unit": "hours", "rate": 1e-6})

    page = open_from_inbox(ase)
    page.get_by_label("Recommended action").select_option("NPRM")
    page.get_by_label("Independent check").select_option("ase2")
    press(page, "Submit")

    open_from_inbox(ase2)
    page.get_by_text("Add a comment").click()
    page.get_by_label("About").select_option("part2:frequency")
    page.locator("#comment-text").fill("Two events are missing.")
    press(page, "Add comment")
    page.get_by_text("Return with findings").click()
    page.get_by_label("Findings").fill("Count the two new events.\nName the source.")
    page.get_by_role("button", name="Return", exact=True).click()
    expect(page.locator("h1 .tag")).to_have_text("Returned")

    written = analysis.latest.document["part2"]
    written["frequency"]["source"] = "Source of reports"
    resave(ase, analysis, frequency={"unit": "hours", "rate": 1.25e-6}, part2=written)
    open_from_inbox(ase)
    expect(page.locator("#since .findings li")).to_have_count(2)
    page.get_by_label("Your answer").fill("Both are counted now.")
    press(page, "Resolve")
    page.get_by_label("Independent check").select_option("ase2")
    press(page, "Submit")
    expect(page.locator("h1 .tag")).to_have_text("Independent check")

    open_from_inbox(ase2)
    expect(page.locator("#since ins")).to_have_text(["1.25E-6", "reports"])
    expect(page.locator("#since .change").first).to_have_text("+25%")
    press(page, "Pass to the board")

    open_from_inbox(carb1)
    page.get_by_label("Dissent", exact=True).check()
    page.get_by_label("Reasons").fill("CP rests on judgment.")
    page.get_by_role("button", name="Cast vote").dblclick()
    expect(page.locator(".votes .tag")).to_have_text("Dissent")
    assert Vote.objects.count() == 1
    for name in ("carb2", "carb3"):
        review.cast(review.person(name), analysis)

    open_from_inbox(chair)
    page.get_by_label("SAIB").check()
    page.get_by_role("button", name="Approve and record").click()
    expect(page.get_by_role("alert")).to_contain_text("needs a written rationale (8.1.1)")
    page.get_by_label("NPRM").check()
    press(page, "Approve and record the decision")
    expect(page.locator("h1 .tag")).to_have_text("Approved")
    expect(page.locator(".decision")).to_contain_text("2 concur, 1 dissent")
    expect(page.locator(".decision")).to_contain_text("ase2 (Aviation safety engineer)")
