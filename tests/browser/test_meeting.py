from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from analyses.record.versions import create_analysis
from tests.support import review
from tests.support.analyses import justified


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_meeting_decides_on_two_actions_and_one_slips(sign_in, ase, chair):
    today, members = timezone.localdate(), [review.person(f"carb{n}") for n in (1, 2, 3)]
    document = justified(review.TWO_PROGRAMS | {"title": "Fuel pump", "as_of": str(today)})
    analysis = review.submitted(create_analysis(actor=ase, document=document).analysis)

    page = sign_in(chair)
    page.goto("/meetings/new/")
    page.get_by_label("Date").fill(str(today))
    page.get_by_label("Fuel pump").check()
    press(page, "Call the meeting")
    page.get_by_role("link", name="Go to the first item").click()
    for name in ("chair", "carb1", "carb2", "carb3"):
        page.get_by_label(name, exact=True).check()
    press(page, "Take up this item")
    page.get_by_text("Decide", exact=True).click()
    page.get_by_role("radio", name="Emergency AD").check()
    page.get_by_label("Program of action 1").select_option("interim")
    page.get_by_label("Action 2", exact=True).select_option("NPRM")
    page.get_by_label("Program of action 2").select_option("final")
    # The votes come in while the chair's form is open, and leave it as it is.
    for member in members:
        review.cast(member, analysis)
    expect(page.locator("#roll")).to_contain_text("Quorum of 3 met", timeout=20_000)
    press(page, "Approve and record the decision")
    expect(page.locator(".decision")).to_contain_text("NPRM: Replace the pump")
    page.get_by_role("link", name="Minutes").click()
    press(page, "Seal the minutes")
    expect(page.locator("h1 .tag")).to_have_text("Sealed")

    page = sign_in(ase)
    page.goto(f"/analyses/{analysis.pk}/review/")
    page.get_by_role("link", name="Milestones of action 2").click()
    page.get_by_label("AD effective: planned date").fill(str(today + timedelta(1300)))
    press(page, "Record the milestones")
    expect(page.locator(".alert-warning")).to_contain_text("at least 700 days late")
    page.get_by_role("link", name="Acknowledge").click()
    page.get_by_label("Why it needs nothing more").fill("The board shortens it next week.")
    press(page, "Acknowledge")
    expect(page.locator(".alert-secondary")).to_contain_text("The board shortens it next week.")
    expect(page.get_by_role("row", name="with the slip")).to_contain_text("0.0216")
