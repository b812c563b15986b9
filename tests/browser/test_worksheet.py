"""The worksheet's own behaviour. `test_main_job.py` takes one from empty to its PDF."""

from playwright.sync_api import expect

from tests.support.analyses import analysis_of, resave
from tests.support.worksheet import field, save, value


def test_values_follow_the_typing_and_open_to_their_formula(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    page.click("#result-individual_risk summary")
    field(page, "outcomes.0.chain.0.p").fill("1 in 2")
    # 1.04E-6 x 0.5 x 0.68
    expect(value(page, "individual_risk")).to_have_text("3.54E-7")
    expect(page.locator("#result-individual_risk .tag")).to_have_text("Above guideline 1E-7")
    expect(page.locator("#result-individual_risk .steps")).to_be_visible()
    expect(page.locator("#result-individual_risk .steps")).to_contain_text("0.5 × 0.68")
    field(page, "outcomes.0.chain.0.p").fill("2")
    expect(field(page, "outcomes.0.chain.0.p")).to_have_attribute("aria-invalid", "true")
    expect(value(page, "individual_risk")).to_have_count(0)


def test_rows_and_switches_keep_what_was_typed(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    page.get_by_role("button", name="Add link").click()
    expect(field(page, "outcomes.0.chain.1.name")).to_be_focused()
    page.keyboard.type("Second")
    page.keyboard.press("Tab")
    page.keyboard.type("10%")
    page.get_by_role("button", name="Remove link 1").click()
    expect(field(page, "outcomes.0.chain.0.p")).to_have_value("10%")
    page.locator("#section-frequency").get_by_label("Events over exposure").check()
    field(page, "frequency.events").fill("0")
    field(page, "frequency.exposure").fill("1,000,000")
    # 0.693 / 1E6 x 0.1 x 0.68
    expect(value(page, "individual_risk")).to_have_text("4.71E-8")
    page.locator("#section-frequency").get_by_label("A rate").check()
    expect(value(page, "individual_risk")).to_have_text("7.07E-8")


def test_a_library_pick_fills_the_value_and_cites_it(ase, sign_in):
    page = sign_in(ase)
    page.goto(analysis_of(ase, "spar-weibayes").get_absolute_url())
    page.get_by_label("Or take β from the material").select_option(label="Titanium: 3")
    expect(field(page, "life.beta")).to_have_value("3")
    assert "7.1.8.2" in field(page, "part2.defect_airplanes.source").input_value()
    save(page)
    expect(page.locator(".doubt:visible")).to_have_count(2)  # β moves DA and the hazard.


def test_leaving_warns_and_a_second_editor_loses_nothing(ase, ase2, sign_in):
    analysis = analysis_of(ase)
    page = sign_in(ase)
    page.goto(analysis.get_absolute_url())
    field(page, "title").click()
    field(page, "title").fill("Mine")
    warnings = []
    page.once("dialog", lambda dialog: (warnings.append(dialog.type), dialog.dismiss()))
    page.get_by_role("link", name="Guidelines").click(no_wait_after=True)
    expect(field(page, "title")).to_have_value("Mine")
    resave(ase2, analysis, recommendation="Theirs")
    page.get_by_role("button", name="Save version").click()
    expect(page.get_by_role("alert").first).to_contain_text("saved version 2 while you were typing")
    save(page)
    analysis.refresh_from_db()
    assert warnings == ["beforeunload"]
    assert (analysis.title, analysis.latest.document["recommendation"]) == ("Mine", "Theirs")


def test_no_numbers_stay_on_show_when_the_server_does_not_answer(ase, sign_in, browser_errors):
    page = sign_in(ase)
    page.goto(analysis_of(ase).get_absolute_url())
    page.route("**/recalculate/", lambda route: route.abort())
    field(page, "outcomes.0.fir").fill("1")
    expect(page.get_by_text("The server did not answer")).to_be_visible()
    expect(value(page, "individual_risk")).to_have_count(0)
    browser_errors.clear()
