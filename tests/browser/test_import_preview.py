"""The sheet as a grid: answering about it, changing it in place, and voiding the result."""

from playwright.sync_api import expect

from tests.support.accessibility import assert_accessible

SHEET = b"""Northwind Air fleet status, November 2026
,,,Airframe,,LH Engine,,,
MSN,Reg,Delivered,Time,LDG,TSN,CSN,Finding,Remarks
28001,N401NW,1998-03-25,61250,30125,9100,4200,cracked,Repaired per SRM
28002,N402NW,1998-06-11,58000,27500,12000,5600,clean,
28007,N403NW,1999-01-19,24810,52000,3100,1450,,
28011,N404NW,2001-09-02,47300,22900,15020,7100,clean,
Former fleet
27950,N390NW,1996-02-14,66100,33020,,,,
All,,,257460,165545,,,,
"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def choose(page, name, content):
    page.locator("[name=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def test_a_sheet_is_settled_in_its_grid_and_then_voided(sign_in, ase):
    page = sign_in(ase)
    page.goto("/fleets/new/")
    page.get_by_label("Name").fill("Northwind")
    choose(page, "november.csv", SHEET)
    page.get_by_label("Date of the data").fill("2026-11-30")
    press(page, "Upload and preview")
    assert_accessible(page)
    page.get_by_label("They are retired for good").check()
    page.get_by_label("Neither", exact=True).check()  # The remark on the repair.
    for header, role in {
        "Time": "Flight hours",
        "LDG": "Flight cycles",
        "Finding": "Not used",
    }.items():
        page.get_by_label(f"Use of {header}", exact=True).select_option(label=role)
    page.get_by_label("Fate of row 7", exact=True).select_option(label="Leave out")
    press(page, "Apply these columns and rows")
    page.get_by_label("Not an airplane: leave it out").check()  # It no longer adds up.
    press(page, "Update the preview")
    expect(page.locator("#totals dd")).to_have_text(
        ["4", "0", "0", "4", "1", "66,100 27950", "52,000 28007"]
    )
    expect(page.locator(".grid")).to_contain_text("Hours and cycles look swapped")
    assert_accessible(page)
    press(page, "Import")
    page.get_by_role("link", name="Void").click()
    page.get_by_label("Reason").fill("Hours and cycles of 28007 are swapped.")
    press(page, "Void")
    expect(page.get_by_role("heading", name="No data")).to_be_visible()
    page.get_by_role("link", name="Snapshot 1").click()
    expect(page.locator(".alert-danger")).to_contain_text("28007 are swapped")


def test_a_life_tables_row_is_left_out_in_its_grid(sign_in, ase):
    page = sign_in(ase)
    page.goto("/life-data/")
    choose(page, "lugs.csv", b"Cycles,Status\n21400,cracked\n900,cracked\n18000,cracked\n25000,S\n")
    press(page, "Fit")
    page.get_by_label("Failed at that age", exact=True).check()
    page.get_by_label("Fate of row 3").select_option(label="Leave out")
    assert_accessible(page)
    press(page, "Answer and fit")
    expect(page.locator("#fitted")).to_contain_text("2 failed")
