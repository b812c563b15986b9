"""An engine analysis in the browser."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from analyses.record.conditions import record_condition
from analyses.record.first_version import start_analysis
from tests.support.accessibility import assert_accessible
from tests.support.caam import VARIED, bare, disk, latest, saved
from tests.support.worksheet import field, save, value

MANY_PARTS = bare(
    life={
        "parts": [{"cycles": age} for age in range(7000)],
        "cycles_per_day": 4,
        "distribution": {"beta": 3, "eta": 1e6},
    }
)


def choose(page, option):
    with page.expect_response("**/recalculate/"), page.expect_response("**/redraw/"):
        page.get_by_role("radio", name=option).first.click()
    expect(page.locator("#sections")).not_to_have_attribute("aria-busy", "true")


def test_the_disk_case_goes_through_a_job_to_its_pdf(ase, sign_in, run_jobs, browser_errors):
    page, analysis = sign_in(ase), saved(ase, disk(trials=500))
    page.goto(analysis.get_absolute_url())
    field(page, "simulation.trials").fill("100,000")
    expect(page.locator("#outcome")).to_contain_text("Saving a version starts it")
    save(page)
    field(page, "title").fill("Typed meanwhile")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Run it again").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(field(page, "title")).to_have_value("Typed meanwhile")
    save(page)

    beside = page.context.new_page()
    beside.goto(analysis.get_absolute_url())
    page.get_by_role("link", name="Results").click()
    run_jobs(limit=9)  # The six chunks of the cancelled job, and half of the next.
    expect(page.locator("#simulation")).to_contain_text("50% done")
    run_jobs()
    # E.2.3 and E.2.4 print 0.39 and 0.05, from a ratio rounded down to 0.30.
    expect(value(page, "uncorrected_risk_factor_4")).to_contain_text("0.39", timeout=60_000)
    expect(value(page, "control_program_risk_factor_4")).to_contain_text("0.05")
    expect(value(beside, "uncorrected_risk_factor_4")).to_contain_text("0.39")
    assert_accessible(page)

    address = page.get_by_role("link", name="PDF").get_attribute("href")
    pages = PdfReader(io.BytesIO(page.request.get(address, timeout=120_000).body())).pages
    first, whole = pages[0].extract_text(), " ".join(each.extract_text() for each in pages)
    assert "Typed meanwhile" in first
    assert value(page, "uncorrected_risk_factor_4").inner_text() in first
    for title in ("Threat comparison", "Calibration", "beside doing nothing", "No increase"):
        assert title in whole
    # htmx complains when leaving a page cuts off a poll of the progress bar.
    cut_off = ("htmx:afterRequest", "htmx:sendAbort", "htmx:sendError")
    browser_errors[:] = [error for error in browser_errors if not error.startswith(cut_off)]


def test_appendix_e_from_an_empty_worksheet(ase, sign_in):
    condition = record_condition(actor=ase, description="Disk fracture", outcomes=[])
    version = start_analysis(actor=ase, condition=condition, method="caam", title="E", snapshots=[])
    page = sign_in(ase)
    page.goto(version.analysis.get_absolute_url())
    field(page, "engines_per_airplane").fill("2")
    field(page, "forecast.events").fill("1.3")
    field(page, "forecast.part_cycles").fill("2,165,000")
    row = "Uncontained disk, HPC or IPC, low-bypass turbofan, 1982-2012: 9/13, 4/13, 1/13"
    page.get_by_label("Or start from a row of appendix D").select_option(label=row)
    expect(value(page, "uncorrected_risk_factor_4")).to_have_text("0.4")
    assert "table D-1" in field(page, "part2.hazard_ratios.source").input_value()

    choose(page, "Event history")
    for number, level in enumerate("03"):
        page.get_by_role("button", name="Add event").click()
        field(page, f"event_levels.{number}").select_option(level)
    expect(value(page, "uncorrected_risk_factor_3")).to_have_text("0.65")
    page.get_by_text("What the hazard levels mean").click()
    page.get_by_text("Level 4: Severe").click()
    expect(page.get_by_text("The hull was lost")).to_be_visible()
    assert_accessible(page)


@pytest.mark.parametrize("name", [*VARIED, "many parts"])
def test_a_file_survives_a_save_from_the_browser(ase, sign_in, name):
    page, analysis = sign_in(ase), saved(ase, VARIED.get(name, MANY_PARTS))
    before = latest(analysis)
    page.goto(analysis.get_absolute_url())
    if name in ("simulation", "many parts"):
        choose(page, "From an MTBF")
        choose(page, "By simulation" if name == "simulation" else "From a life distribution")
    save(page)
    after = latest(analysis)
    assert (after.number, after.document, after.results) == (2, before.document, before.results)
    if name == "many parts":
        page.get_by_role("button", name="remove them all").click()
        expect(page.locator("#outcome")).to_contain_text("List the parts")
