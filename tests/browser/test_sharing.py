from playwright.sync_api import expect

from analyses.models import Analysis
from analyses.record.first_version import copy_analysis
from tests.support.analyses import analysis_of, resave


def test_a_share_is_refused_or_previewed(ase, dah, dah2, sign_in):
    draft = analysis_of(dah, "spar-weibayes")
    version = copy_analysis(
        actor=ase, original=draft.latest, condition=draft.condition, title="Spar"
    )
    page = sign_in(ase)

    def preview(name):
        page.goto(version.get_absolute_url())
        page.get_by_label("Organization").select_option(label=name)
        page.get_by_role("button", name="Preview and share").click()

    preview("Second DAH")
    expect(page.get_by_role("alert")).to_contain_text("cannot be shared with Second DAH")
    expect(page.get_by_role("link", name=f"Draft analysis {draft.pk}")).to_be_visible()
    preview("First DAH")
    expect(page.locator("#preview")).to_contain_text("Risk values")
    assert not version.shares.exists()
    page.get_by_role("button", name="Share with First DAH").click()
    expect(page.get_by_role("button", name="Stop sharing")).to_be_visible()
    assert sign_in(dah).goto(version.get_absolute_url()).status == 200


def test_a_second_click_and_a_stale_tab(ase, sign_in):
    analysis, page = analysis_of(ase), sign_in(ase)
    page.goto(f"/analyses/{analysis.pk}/versions/1/copy/")
    # The first click, whose answer the browser drops.
    page.locator("main form").dispatch_event("submit")
    page.evaluate(
        "fetch('', {method: 'POST', body: new FormData(document.querySelector('main form'))})"
    )
    page.get_by_role("button", name="Make the copy").click()
    expect(page.locator("#worksheet")).to_be_visible()
    assert Analysis.objects.count() == 2

    page.goto(f"/analyses/{analysis.pk}/review/")
    resave(ase, analysis, title="Newer")
    page.get_by_text("Withdraw the analysis").click()
    page.get_by_label("Why it is withdrawn").fill("Overtaken")
    page.get_by_role("button", name="Withdraw", exact=True).click()
    expect(page.get_by_text("Version 2 has been saved since")).to_be_visible()
    expect(page.get_by_label("Why it is withdrawn")).to_have_value("Overtaken")
