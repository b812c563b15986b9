"""What stands beside a field as one types, and a table from the clipboard."""

from playwright.sync_api import expect

from tests.support.analyses import analysis_of
from tests.support.worksheet import field, save, value


def paste(page, name, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    field(page, name).focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def test_help_echo_suggestion_and_index(ase, sign_in):
    analysis, page = analysis_of(ase, "spar-weibayes"), sign_in(ase)
    page.goto(analysis.get_absolute_url())
    index = page.get_by_role("navigation", name="Sections")
    field(page, "subfleets.0.cycles_per_day").fill("")
    expect(field(page, "subfleets.0.cycles_per_day-help")).to_be_visible()
    expect(index.get_by_role("link", name="Affected airplanes")).to_contain_text("1 needed")
    field(page, "subfleets.0.cycles_per_day-echo").get_by_role("button").click()
    expect(index.get_by_role("link", name="Affected airplanes")).to_contain_text("Part 2 to write")
    expect(index.get_by_role("link", name="Unsafe outcomes")).to_contain_text("done")
    field(page, "control_program.compliance_days").fill("8 years")
    expect(field(page, "control_program.compliance_days-echo")).to_have_text("= 2,922 days")
    page.get_by_label("Show all help").check()
    expect(field(page, "not_detected-help")).to_contain_text("Example: 0.05", use_inner_text=True)
    save(page)
    saved = analysis.versions.get(number=2).document
    assert saved["control_program"]["compliance_days"] == 2922
    assert "Mean cycles per day" in str(saved["part2"]["utilization"])


def test_a_pasted_table_fills_rows_or_says_why_not(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    paste(page, "outcomes.0.chain.0.name", "Fire\t0,5\r\nCrash\t0,1\r\n")
    expect(page.locator("#pasted")).to_contain_text("Nothing was pasted. Row 1, column 2")
    expect(field(page, "outcomes.0.chain.0.p")).to_have_value("0.005")
    paste(page, "outcomes.0.chain.0.name", "Fire\t50%\r\nCrash\t0.1\r\n")
    expect(value(page, "individual_risk")).to_have_text("3.54E-8")  # 1.04E-6 x 0.05 x 0.68
    page.get_by_role("button", name="Undo").click()
    expect(value(page, "individual_risk")).to_have_text("3.54E-9")
