"""One DAH report from triage to closing, with every step taken on a page."""

from django.core.management import call_command
from django.utils import timezone
from playwright.sync_api import expect

from tests.support.worksheet import field, save, value

TITLE = "Fuel pump wiring chafes"
# 100 airplanes × 10 hours × 1E-6 × 0.1 × 0.5 is 5E-5 weighted events a day.
INPUTS = {
    "outcomes.0.chain.0.name": "Arcing ignites the fuel",
    "outcomes.0.chain.0.p": "0.1",
    "frequency.rate": "1E-6",
    "subfleets.0.exposed_occupants": "100",
    "subfleets.0.hours_per_day": "10",
    "subfleets.0.summary.airplanes_now": "100",
    "subfleets.0.summary.average_airplanes": "80",
    "subfleets.0.summary.life_days": "5,000",
    "control_program.lead_days": "600",
    "control_program.compliance_days": "800",
    "part2_sources.0.title": "The DAH's report",
}
INTERIM = {"lead_days": "5", "compliance_days": "10", "remaining_risk": "25%"}
ROWS = (
    "condition", "conditional_probability", "frequency", "utilization", "control_fleet_risk",
    "interim_action", "dah",
)  # fmt: skip


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name).first.click()


def go(page, name):
    page.get_by_role("navigation", name="Main").get_by_role("link", name=name).click()


def inbox(page):
    page.goto("/inbox/")
    return page


def on_docket(page):
    go(page, "Docket")
    return page.get_by_role("row").filter(has=page.get_by_role("link", name=TITLE, exact=True))


def report(page):
    go(page, "Conditions")
    follow(page, "Record a condition")
    page.get_by_label("Short title").fill(TITLE)
    field(page, "description").fill("The boost pump's wiring chafes in its conduit.")
    field(page, "source").select_option("21.3")
    field(page, "airplane_models").fill("Narrowbody")
    field(page, "urgent").check()
    field(page, "outcomes.0.name").fill("Tank explosion")
    field(page, "outcomes.0.fir").fill("0.5")
    press(page, "Save the condition")
    expect(page.get_by_text("Not taken on so far")).to_be_visible()


def take_on(page):
    expect(page.get_by_role("row", name=TITLE)).to_contain_text("Urgent")
    follow(page, TITLE)
    press(page, "Take it on")
    expect(page.locator(".stages [aria-current]")).to_have_text("Being analysed")


def analyse(page):
    follow(page, "New analysis")
    press(page, "Open the worksheet")
    for name, text in INPUTS.items():
        field(page, name).fill(text)
    page.locator("summary", has_text="Interim action").first.click()
    for name, text in INTERIM.items():
        field(page, f"interim_action.{name}").fill(text)
    for row in ROWS:
        field(page, f"part2.{row}.assumptions").fill("As the DAH reports it.")
        field(page, f"part2.{row}.confidence").select_option("medium")
    expect(value(page, "total_fleet_risk")).to_have_text("0.2")
    save(page)
    follow(page, "Go to review")
    page.get_by_label("Recommended action").select_option("Emergency AD")
    press(page, "Submit")
    expect(on_docket(page)).to_contain_text("Before the board")


def open_meeting(page, members):
    go(page, "Meetings")
    follow(page, "Call a meeting")
    page.get_by_label("Date").fill(str(timezone.localdate()))
    page.get_by_label(TITLE).check()
    press(page, "Call the meeting")
    follow(page, "Go to the first item")
    for name in ("chair", *(member.username for member in members)):
        page.get_by_label(name, exact=True).check()
    press(page, "Take up this item")
    expect(page.get_by_text("Decide", exact=True)).to_be_visible()
    return page.url


def decide(page):
    page.get_by_text("Decide", exact=True).click()
    page.get_by_role("radio", name="Emergency AD").check()
    page.get_by_label("Program of action 1").select_option("interim")
    page.get_by_label("Action 2", exact=True).select_option("NPRM")
    page.get_by_label("Program of action 2").select_option("final")
    press(page, "Approve and record the decision")
    follow(page, "Minutes")
    press(page, "Seal the minutes")
    expect(page.locator("h1 .tag")).to_have_text("Sealed")
    expect(on_docket(page)).to_contain_text("Action under way")


def issue_ad(page, review, number):
    today = str(timezone.localdate())
    page.goto(review)
    follow(page, f"Milestones of action {number}")
    page.get_by_label("AD issued: actual date").fill(today)
    page.get_by_label("AD number").fill(f"TEST-{number}")
    page.get_by_label("AD effective: actual date").fill(today)
    press(page, "Record the milestones")
    follow(page, "Reports from the field")
    follow(page, "Choose who reports")
    page.get_by_label("DAH that reports").select_option(label="First DAH")
    page.get_by_label("What to report on").fill(f"Work of AD {number}")
    press(page, "Save")
    expect(page.get_by_text("First DAH, every 90 days")).to_be_visible()


def send_totals(page, number, events):
    follow(page, f"Work of AD {number}")
    for name, count in {"done": 100, "retired": 0, "events": events, "events_after": 0}.items():
        page.fill(f"[name={name}]", str(count))
    press(page, "Send the report")
    expect(page.get_by_text("The report is on record.")).to_be_visible()


def close(page):
    expect(on_docket(page)).to_contain_text("Findings above forecast")
    follow(page, "Findings above forecast")
    follow(page, "Acknowledge")
    page.get_by_label("Why it needs nothing more").fill("All were found by the inspection.")
    press(page, "Acknowledge")
    on_docket(page).get_by_role("link", name=TITLE).click()
    follow(page, "Close the issue")
    page.get_by_label("Outcome").fill("Every airplane has the new conduit.")
    page.get_by_label("Lesson learned").fill("Sleeve any wire in a conduit.")
    press(page, "Close the issue")
    expect(page.locator(".stages [aria-current]")).to_have_text("Closed")


def test_a_dahs_report_goes_from_triage_to_closing(sign_in, ase, dah, chair, carb1, carb2, carb3):
    members = (carb1, carb2, carb3)
    report(inbox(sign_in(dah)))
    take_on(page := inbox(sign_in(ase)))
    issue = page.url
    analyse(page)

    item = open_meeting(inbox(sign_in(chair)), members)
    review = page.locator(".page-head").get_by_role("link", name="Review").get_attribute("href")
    for member in members:
        sign_in(member).goto(item)
        page.get_by_label("Concur", exact=True).check()
        press(page, "Cast vote")
        expect(page.get_by_text("Change your vote (concur)")).to_be_visible()
    sign_in(chair).goto(item)
    decide(page)

    for number, events in ((1, 3), (2, 0)):
        issue_ad(sign_in(ase), review, number)
        send_totals(inbox(sign_in(dah)), number, events)
    close(inbox(sign_in(ase)))

    for words in ("Emergency AD", "NPRM", "TEST-1", "TEST-2", "All were found by the inspection."):
        expect(page.locator(".timeline")).to_contain_text(words)
    expect(on_docket(page)).to_have_count(0)
    sign_in(dah).goto(issue)
    expect(page.get_by_text("Taken on by the FAA")).to_be_visible()
    expect(page.get_by_role("main")).not_to_contain_text("Sleeve any wire")
    call_command("verify")
