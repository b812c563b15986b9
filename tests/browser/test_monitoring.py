"""From the decision, through the DAH's report, to a follow-on analysis."""

from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from analyses.record.versions import create_analysis
from tests.analyses.monitoring.test_monitoring import ask, decided, url
from tests.support.analyses import justified
from tests.support.review import approved, fresh
from tests.support.taram_files import airplane, close, constant, listed, outcome, program


def test_a_late_program_comes_back_to_the_docket(page, sign_in, ase, dah):
    start = timezone.localdate() - timedelta(days=300)
    document = constant(as_of=str(start), outcomes=[outcome(p=0.1)], control_program=program())
    version = create_analysis(actor=ase, document=justified(document))
    analysis = approved(version.analysis, decided_on=start)

    sign_in(ase).goto(reverse("monitoring:monitoring", args=[analysis.pk]))
    page.get_by_role("link", name="Choose who reports").click()
    page.get_by_label("DAH that reports").select_option(label="First DAH")
    page.get_by_label("What to report on").fill("Pump replacement")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("First DAH, every 90 days")).to_be_visible()

    sign_in(dah).goto(reverse("review:inbox"))
    page.get_by_role("link", name="Pump replacement").click()
    for name, count in {"done": "200", "retired": "0", "events": "4", "events_after": "0"}.items():
        page.fill(f"[name={name}]", count)
    page.get_by_role("button", name="Send the report").click()
    expect(page.get_by_text("More than the fleet of 100 airplanes.")).to_be_visible()
    page.get_by_label("Airplanes done").fill("20")
    page.get_by_role("button", name="Send the report").click()
    expect(page.get_by_text("The report is on record.")).to_be_visible()

    sign_in(ase).goto(reverse("review:docket"))
    page.get_by_role("link", name="Findings above forecast").click()
    expect(page.locator("img.chart")).to_have_count(3)
    page.get_by_role("link", name="Start a follow-on analysis").click()
    page.get_by_label("Reason").fill("The program is late.")
    page.get_by_role("button", name="Open the worksheet").click()
    shown = page.locator("[name='risk_incurred.weighted_events']").input_value()
    assert float(shown) == close(5e-5 * (100 + 200 * 0.9))
    assert fresh(analysis).revision == 2


def test_a_file_of_serials_is_mended_in_the_box(page, sign_in, ase, dah):
    fleet = listed(airplane("A1"), airplane("A2"), airplane("A3"))
    baseline = ask(ase, decided(ase, constant(fleet, control_program=program())), dah)
    sign_in(dah).goto(url("report", baseline))
    file = {"name": "done.csv", "mimeType": "text/csv", "buffer": b"Serial\nA1\nB2\n"}
    page.get_by_label("Or a file of them").set_input_files(file)
    for name in ("retired", "events", "events_after"):
        page.fill(f"[name={name}]", "0")
    page.get_by_role("button", name="Send the report").click()
    expect(page.get_by_text("Not in the approved analysis's list: B2.")).to_be_visible()
    expect(page.get_by_label("Serials done to date")).to_have_value("A1\nB2")
    page.get_by_label("Serials done to date").fill("A1\nA2")
    page.get_by_role("button", name="Send the report").click()
    expect(page.get_by_text("2 serials")).to_be_visible()
