from playwright.sync_api import expect

from analyses.record import sharing
from tests.analyses.trees.test_readers import XML
from tests.support.analyses import analysis_of
from tests.support.fleets import request_to
from tests.support.worksheet import field, save, value


def test_a_dahs_tree_becomes_a_link_and_is_drawn(ase, dah, dah2, sign_in):
    outcome = {"name": "Crash", "fir": 0.68, "chain": [{"name": "Brakes", "p": 0.005}]}
    analysis = analysis_of(ase, outcomes=[outcome])
    page = sign_in(dah)
    page.goto(request_to(dah, ase, analysis.condition).get_absolute_url() + "answer/")
    file = {"name": "ssa.xml", "mimeType": "text/xml", "buffer": XML.encode()}
    page.get_by_label("Fault trees").set_input_files(file)
    page.get_by_label("High").check()
    page.get_by_label("Basis of that confidence").fill("From the SSA")
    page.get_by_role("button", name="Send to the FAA").click()
    expect(page.locator("main")).to_contain_text("Top event top: 4 gates and 4 events.")
    submitted, page = page.url, sign_in(ase)
    page.goto(submitted)
    page.get_by_role("button", name="Accept").click()

    page.goto(analysis.get_absolute_url())
    field(page, "outcomes.0.chain.0.p").fill("")
    page.get_by_text("Fault tree", exact=True).click()
    page.get_by_label("Take a submitted tree").select_option(index=1)
    expect(page.locator("#outcome")).to_contain_text("is marked as the condition under study")
    outline = field(page, "outcomes.0.chain.0.tree")
    outline.fill(outline.input_value().replace("a = 0.1", "a = condition"))
    # Example C.1 gives 0.03 at a CP of 0.005, and this tree's is 0.3.
    expect(value(page, "total_fleet_risk")).to_have_text("1.8")
    save(page)
    analysis.refresh_from_db()
    assert sharing.obstacles(analysis.latest, dah2.organization)
    expect(field(page, "part2.fault_trees.source")).to_be_attached()
    page.goto(analysis.latest.get_absolute_url())
    expect(page.locator("#trees")).to_contain_text("a single failure is enough")
    assert page.locator("#trees img").evaluate("image => image.naturalWidth") > 100
