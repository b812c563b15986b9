"""From an ASE's request, through a DAH's messy file, to a changed risk value."""

import datetime

import pytest
from playwright.sync_api import expect

from analyses.record.versions import create_analysis
from fleets.record import snapshots
from tests.support.accessibility import assert_accessible
from tests.support.files import PUBLIC_DATA, case, expected
from tests.support.fleets import condition_of

PUBLIC = PUBLIC_DATA / "fleets"
HEADER = "MSN;Delivery date;TSN;CSN;FH/day;Daily cycles;Status;Result;CSN at inspection;growth;Base"


def as_saved_in_europe(airplanes):
    """Windows text with a title, semicolons, decimal commas, day-first dates and a total."""

    def number(value, form=",.0f"):
        return "" if value is None else format(value, form).translate(str.maketrans(",.", ".,"))

    rows = [
        [
            row["serial"],
            f"{datetime.date.fromisoformat(row['delivered']):%d.%m.%Y}",
            f"{row['hours']}:00",
            number(row["cycles"]),
            number(row.get("hours_per_day"), ".2f"),
            number(row.get("cycles_per_day"), ".2f"),
            "Scrapped" if row.get("retired") else "Active",
            {"cracked": "Anriss", "clean": "clean", None: ""}[row.get("finding")],
            number(row.get("finding_age")),
            number(row.get("growth")),
            "Köln",
        ]
        for row in airplanes
    ]
    lines = ["Fleet status report", "", HEADER, *map(";".join, rows), f"Total;;;{len(rows)}"]
    return "\r\n".join(lines).encode("cp1252")


def click(page, name, role="button"):
    if "/uploads/" in page.url:  # A preview's questions and warnings depend on the file.
        assert_accessible(page)
    page.get_by_role(role, name=name, exact=True).click()
    page.wait_for_load_state()


def choose_file(page, name, content, as_of):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    page.locator("[name=file]").set_input_files(file)
    page.get_by_label("Date of the data").fill(as_of)


def test_a_dahs_messy_file_changes_the_risk(sign_in, ase, dah):
    document, condition = case("spar-weibayes"), condition_of(ase)
    airplanes = document["subfleets"][0]["airplanes"]
    fleet = snapshots.create_fleet(actor=ase, name="Freighters", organization=dah.organization)
    uninspected = snapshots.add_snapshot(
        actor=ase,
        fleet=fleet,
        as_of=datetime.date(2025, 12, 1),
        airplanes=snapshots.split_findings(airplanes)[0],
    )
    document["as_of"] = "2025-12-01"
    document["subfleets"][0]["airplanes"] = {"snapshot": uninspected.pk, "findings": None}
    analysis = create_analysis(actor=ase, document=document, condition=condition).analysis

    page = sign_in(ase)
    page.goto(condition.get_absolute_url())
    page.get_by_role("link", name="Ask a DAH for data").click()
    page.get_by_label("Design approval holder").select_option(label="First DAH")
    page.get_by_label("Fleet").select_option(label="Freighters")
    page.get_by_label("Due date").fill("2099-01-01")
    page.get_by_label("What you need").fill("Ages and spar inspection results.")
    click(page, "Send the request")

    sign_in(dah).goto("/fleets/requests/")
    page.get_by_role("table").get_by_role("link", name="Data request").click()
    click(page, "Answer", "link")
    click(page, "Add a fleet list", "link")
    choose_file(page, "Flotte.csv", as_saved_in_europe(airplanes), "2026-01-01")
    click(page, "Upload and preview")
    page.get_by_role("group", name="anriss").get_by_label("cracked").first.check()
    click(page, "Update the preview")
    expect(page.locator("#verdict")).to_contain_text("Ready: 53 airplanes")
    click(page, "Add to the submission")
    page.get_by_label("Medium").check()
    page.get_by_label("Basis of that confidence").fill("Reported by the operators.")
    page.get_by_role("button", name="Send to the FAA").dblclick()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Awaiting the ASE")
    submission = page.url

    sign_in(ase).goto(analysis.get_absolute_url())
    expect(page.get_by_role("button", name="Move to it and its date")).to_have_count(0)
    page.goto(submission)
    click(page, "Accept")
    page.get_by_role("link", name="Freighters", exact=True).click()
    click(page, "Changes in snapshot 2", "link")

    # The case's expected results come from a separate implementation.
    right = expected("spar-weibayes")
    shown = f"{right['total_fleet_risk']['weighted_events']:.3g}"
    page.goto(analysis.get_absolute_url())
    risk = page.locator("#result-total_fleet_risk summary strong")
    expect(risk).not_to_have_text(shown)
    page.get_by_role("button", name="Move to it and its date").click()
    expect(risk).to_have_text(shown)
    with page.expect_navigation():
        page.get_by_role("button", name="Save version").click()
    analysis.refresh_from_db()
    for key in ("total_fleet_risk", "individual_risk", "control_fleet_risk"):
        assert analysis.latest.results[key] == pytest.approx(right[key], rel=1e-6, abs=0)
    assert fleet.submissions.count() == 1


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("bts_b43_excerpt.csv", "No column gives the flight cycles"),
        ("faa_sdr_export.xls", "Which row of each is to be kept?"),
        ("plane_data_excerpt.csv", "Are such rows airplanes of this fleet?"),
    ],
)
def test_a_public_file_says_what_it_lacks(sign_in, ase, name, said):
    if not PUBLIC.is_dir():
        pytest.skip("The public fleet files are not beside this checkout")
    page = sign_in(ase)
    page.goto("/fleets/new/")
    page.get_by_label("Name of the fleet").fill(name)
    choose_file(page, name, (PUBLIC / name).read_bytes(), "2026-01-01")
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.locator("main")).to_contain_text(said)
