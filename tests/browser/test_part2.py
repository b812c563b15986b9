"""Part 2 in a browser. The page itself counts each field that is typed in and each choice made."""

from playwright.sync_api import expect

from analyses.models import Analysis
from analyses.record import part2
from analyses.record.conditions import record_condition
from analyses.review import workflow
from tests.support.analyses import analysis_of
from tests.support.worksheet import field, save, value

COUNTER = """() => {
  window.entered = new Set();
  const count = ({ target }) => target.closest(".part2, #section-sources") && entered.add(target);
  document.addEventListener("input", count);
  document.addEventListener("click", (e) => e.target.closest("summary, button") && count(e));
}"""
OF_THE_CONDITION = {
    "outcomes.0.chain.0.name": "Burn-through, fire and crash",
    "outcomes.0.chain.0.p": "0.005",
    "frequency.rate": "1.04E-6",
    "control_program.lead_days": "365.25",
    "control_program.compliance_days": "730.5",
}
OF_THE_FLEET = {
    "subfleets.0.exposed_occupants": "78",
    "subfleets.0.hours_per_day": "2.1",
    "subfleets.0.summary.airplanes_now": "562",
    "subfleets.0.summary.average_airplanes": "335",
    "subfleets.0.summary.life_days": "12,053",
}
JUDGED = {
    "condition": "high",
    "conditional_probability": "low",
    "frequency": "high",
    "control_fleet_risk": "medium",
}


def begin(page, ase, description, fleet=""):
    condition = record_condition(
        actor=ase,
        description=description,
        airplane_models="ACME 10P",
        source="21.3",
        outcomes=[("Uncontrolled crash", 0.68)],
    )
    page.goto(f"/conditions/{condition.pk}/analyse/")
    if fleet:
        page.get_by_label(fleet).check()
    page.get_by_role("button", name="Open the worksheet").click()
    expect(page.locator("#outcome")).to_contain_text("to finish before review")
    page.evaluate(COUNTER)


def finish(page, inputs, judged):
    """Gives the entries made in Part 2, and what each row of the saved version says."""
    for name, text in inputs.items():
        field(page, name).fill(text)
    for key, confidence in judged.items():
        field(page, f"part2.{key}.assumptions").fill(f"Judged ({key})")
        field(page, f"part2.{key}.confidence").select_option(confidence)
    field(page, "part2.dah.assumptions").fill("ACME supplied the fleet data")
    expect(value(page, "total_fleet_risk")).to_have_text("0.03")
    expect(page.locator("#outcome")).to_contain_text("Part 2 is complete")
    expect(page.locator("#why-total_fleet_risk .note")).to_contain_text("Confidence low")
    count = page.evaluate("entered.size")
    save(page)
    version = Analysis.objects.latest("pk").latest
    assert workflow.obstacles(version) == [] and version.flagged == []
    said = {
        row.key: part2.text_of(version.document, row.key) for row in part2.rows_of(version.document)
    }
    assert [key for key, text in said.items() if len(text) < 3] == ["dah"]
    return count, said


def test_example_c1_takes_at_most_18_entries_and_10_once_its_fleet_is_known(sign_in, ase):
    page = sign_in(ase)
    begin(page, ase, "PECU capacitor short circuit")
    judged = JUDGED | {"utilization": "medium"}
    for key in judged.keys() - {"condition"}:
        field(page, f"part2.{key}.source").fill(f"Source of {key}")
    field(page, "part2_sources.0.title").fill("ACME's answer to the 21.3 report")
    page.get_by_label("keep these figures as a fleet").check()
    count, _ = finish(page, OF_THE_CONDITION | OF_THE_FLEET, judged)
    assert count == 17

    begin(page, ase, "Galley chiller arcing", fleet="ACME 10P, snapshot 1")
    field(page, "part2_sources.0.title").fill("ACME report R-7")
    count, said = finish(page, OF_THE_CONDITION, JUDGED)
    assert count == 10
    assert (said["frequency"]["source"], said["time"]["assumptions"]) == (
        "ACME report R-7",
        "Judged (utilization)",
    )


def test_a_stale_row_shows_as_one_types_and_a_file_is_attached(sign_in, ase, dah):
    analysis = analysis_of(ase, part2_sources=[{}])
    page = sign_in(ase)
    page.goto(analysis.get_absolute_url())
    holds = page.get_by_label("Frequency (F): Still holds")
    expect(holds).to_be_hidden()
    field(page, "frequency.rate").fill("2E-6")
    expect(page.locator("#outcome")).to_contain_text("1 row written for other inputs")
    holds.check()
    expect(page.locator("#outcome")).to_contain_text("Part 2 is complete")

    page.get_by_text("Interim action", exact=True).click()
    expect(page.locator("#why-interim_action")).to_be_hidden()
    field(page, "interim_action.remaining_risk").fill("3%")
    expect(page.locator("#why-interim_action")).to_be_visible()
    field(page, "interim_action.remaining_risk").fill("")

    page.get_by_text("Attach a file").click()
    report = {"name": "R-7.txt", "mimeType": "text/plain", "buffer": b"Nine events"}
    field(page, "part2_sources.0.file-upload").set_input_files(report)
    expect(page.locator(".upload-note")).to_contain_text("Say whose data")
    page.get_by_role("button", name="Save version").click()
    expect(page.locator(".upload-note")).to_contain_text("Not saved: this file is not attached")
    page.get_by_label("Whose data does it hold?").select_option(label=str(dah.organization))
    link = page.get_by_role("link", name="R-7.txt")
    assert page.request.get(link.get_attribute("href")).body() == b"Nine events"
    save(page)
    analysis.refresh_from_db()
    assert analysis.latest.flagged == []
    assert analysis.latest.enclosures.get().file.organization == dah.organization


def test_a_chosen_file_stays_with_its_source_as_rows_come_and_go(sign_in, ase, dah):
    page = sign_in(ase)
    page.goto(analysis_of(ase, part2_sources=[{"title": "First"}, {}]).get_absolute_url())
    page.get_by_text("Attach a file").last.click()
    report = {"name": "R-7.txt", "mimeType": "text/plain", "buffer": b"Nine events"}
    field(page, "part2_sources.1.file-upload").set_input_files(report)
    field(page, "add-part2_sources").click()
    expect(field(page, "part2_sources.2.title")).to_be_visible()
    page.get_by_role("button", name="Remove source 1").click()
    expect(field(page, "part2_sources.2.title")).to_have_count(0)
    expect(page.locator(".upload-note").first).to_contain_text("Say whose data")
    field(page, "part2_sources.0.file-holder").select_option(label=str(dah.organization))
    expect(field(page, "row-part2_sources.0").get_by_role("link")).to_have_text("R-7.txt")
