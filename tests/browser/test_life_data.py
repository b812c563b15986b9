from playwright.sync_api import expect

from analyses.studies.models import Study
from tests.support.accessibility import assert_accessible
from tests.support.analyses import analysis_of


def estimate(page, name):
    return page.locator("#estimates tr", has_text=name).locator("td").first


def test_from_typed_rows_to_weibayes_and_on_to_a_file(carb1, sign_in):
    page = sign_in(carb1)
    page.goto("/life-data/")
    page.get_by_role("button", name="Add row").click()
    page.keyboard.type("1,000")
    page.locator("[name=status]").last.select_option("suspended")
    page.locator("[name=count]").last.fill("16")
    page.locator("[name=age]").first.fill("removed")
    page.get_by_role("button", name="Remove row").first.click()
    page.locator("[name=count]").last.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("No finite estimate")
    page.get_by_role("button", name="Aluminum").click()
    expect(estimate(page, "η")).to_have_text("2,191.9")  # 1,000 × (16 / ln 2)^(1/4)

    content = b"hours,cycles,status\n400,200,F\n900,350,F\n950,500,F\n990,600,S\n"
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator("#stale")).to_be_visible()
    page.get_by_role("button", name="Fit again").click()
    page.get_by_role("radio", name="Cycles").check()
    page.get_by_role("button", name="Answer and fit").click()
    expect(estimate(page, "η")).to_have_text("513.57")  # (Σ t⁴ / 3)^(1/4)
    page.get_by_label("Method").select_option("likelihood")
    page.get_by_label("Confidence").press("Enter")
    expect(estimate(page, "β")).to_have_text("2.3298")  # as SciPy fits it
    assert_accessible(page)


def test_a_study_is_cancelled_and_another_runs_to_its_plot(ase, sign_in, run_jobs):
    comparison = {"growth_from_moderate": 6_000}
    version = analysis_of(ase, "spar-weibayes", comparison=comparison).latest
    page = sign_in(ase)
    page.goto(version.get_absolute_url() + "life-data/")
    page.get_by_role("link", name="Studies").click()
    page.get_by_role("link", name="Show every study").click()

    def start(undiscovered):
        page.get_by_role("link", name="Set up a study").click()
        expect(page.get_by_label("Cracks found")).to_have_value("3")
        page.get_by_label("Undiscovered cracks").fill(undiscovered)
        page.get_by_label("Trials").fill("2,000")
        page.get_by_role("button", name="Run the study").click()
        expect(page.locator("#run-a-study progress")).to_be_visible()

    start("1")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#run-a-study")).to_contain_text("was cancelled")
    run_jobs()
    start("3")
    run_jobs(limit=1)
    expect(page.locator("#run-a-study")).to_contain_text("50% done")
    run_jobs()
    expect(page.locator("#study img")).to_be_visible(timeout=20_000)
    expect(page.locator("#study")).to_contain_text("3 undiscovered")
    assert Study.objects.get().scenario["undiscovered"] == 3
    assert_accessible(page)
