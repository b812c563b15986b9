"""The CAAM panels, on the page and in print."""

import csv
import io
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from analyses.reports.panels import panels_of
from analyses.reports.standing import COPY
from analyses.reports.worksheet import worksheet_pdf
from analyses.simulations import months
from tests.support.caam import VARIED, latest, saved
from tests.support.printed import Printed


def panel(user, name, key):
    html = next(p.html for p in panels_of(latest(saved(user, VARIED[name]))) if p.key == key)
    return " ".join(strip_tags(html.replace("<t", " <t")).split())


def test_appendix_e_reads_as_printed(ase):
    text = panel(ase, "untimed", "caam_risk")
    assert "Uncorrected: high risk 1.3 base events in 1,082,500 flights" in text
    assert "0.3 1.3 × 0.3 = 0.39 Above 0.1 1.3 × 0.3 / 1,082,500 = 3.6E-7 Above 1E-9" in text
    assert "4 or higher 0.3 – 1.3 × 0.3 / 1,082,500 = 3.6E-7 Below 4E-6" in text


def test_a_follow_on_says_which_risk_factors_count_the_risk_incurred(ase):
    words = "risk incurred since the decision of 2020-01-01: 0.3 at level 3, 0.2 at level 4"
    assert words in panel(ase, "subpopulations", "caam_risk")
    assert "incurred" not in panel(ase, "untimed", "caam_risk")


@pytest.mark.parametrize(
    ("name", "finding"),
    [("untimed", "Undecided"), ("subpopulations", "Consider"), ("simulation", "Not called for")],
)
def test_the_60_day_test_has_three_answers(ase, name, finding):
    assert panel(ase, name, "caam_immediate").startswith(finding)


@pytest.mark.parametrize("name", VARIED)
def test_every_kind_of_forecast_has_its_pages(ase, client_for, name):
    version, client = latest(saved(ase, VARIED[name])), client_for(ase)
    html = client.get(version.get_absolute_url()).text
    html += client.get(reverse("analyses:studies", args=[version.analysis_id, 1]) + "?all").text
    found = re.findall(r'<section class="sheet panel" id="(caam_\w+)"', html)
    extra = {
        "mtbf": ["dual", "deadlines"],
        "subpopulations": ["subpopulations", "dual", "deadlines"],
        "weibayes": ["subpopulations", "experience", "rejected", "dual", "deadlines"],
        "simulation": ["subpopulations", "months", "calibration", "programs"],
    }
    always = ["risk", "immediate", "threat", "poisson", "ratios"]
    assert sorted(found) == sorted(f"caam_{key}" for key in always + extra.get(name, []))
    assert "<b>Old" not in html
    assert "<b>Inspect" not in html
    assert ("Changes verdict" in html) is (name == "weibayes")
    assert ("grounding (9.2.5)" in html) is version.results["consider_grounding"]


def test_the_pdf_opens_with_table_1_and_the_brief_is_one_page(ase, client_for):
    analysis = saved(ase, VARIED["untimed"])
    worksheet, brief = (
        Printed(client_for(ase).get(reverse(name, args=[analysis.pk, 1])).content)
        for name in ("reports:pdf", "reports:brief")
    )
    first = worksheet.pages[0]
    assert all(words in first for words in ("Engine and APU", "0.39", "3.6E-7", "Undecided"))
    assert len(brief.pages) == 1
    assert "Threat comparison" in brief.pages[0]


def test_the_months_add_up_in_the_table_and_in_the_file(ase, dah, client_for):
    version = latest(saved(ase, VARIED["simulation"]))
    address = reverse("analyses:months", args=[version.analysis_id, 1])
    text = client_for(ase).get(address).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert {row["program"] for row in rows} == {"No action", "Control program", "'=1+1"}
    control = version.results["programs"][1]
    *periods, total = months.table(version.results["simulation"]["runs"][control["run"]])
    assert [label for label, _ in periods[-2:]] == ["Month 12", "Year 2"]
    for column, key in enumerate(months.QUANTITIES):
        whole = pytest.approx(total[1][column][0], rel=1e-9, abs=0)
        assert sum(float(row[key]) for row in rows if row["role"] == "control") == whole
        assert sum(cells[column][0] for _, cells in periods) == whole
    assert client_for(dah).get(address).status_code == 404


def test_the_grounding_prompt_is_printed_once_with_the_deadline_that_passes(ase):
    version = latest(
        saved(
            ase,
            {
                "life": {
                    "parts": [{"count": 300, "cycles": 4000.0}, {"count": 100, "cycles": 9000.0}],
                    "weibayes": True,
                    "life_limit": 15000.0,
                    "distribution": {"beta": 3.0},
                    "removed_parts": [{"count": 2, "cycles": 8000.0, "failed": True}],
                    "cycles_per_day": 5.0,
                    "forced_removal": {"within_cycles": 1200.0},
                },
                "title": "Disk cracks",
                "format": "taram-analysis/1",
                "method": "caam",
                "condition": "Disk cracks",
                "experience": {"events": 2},
                "sensitivity": [
                    {
                        "low": 0.05,
                        "high": 0.2,
                        "input": "hazard_ratios.level_4",
                        "rationale": "Few events",
                    }
                ],
                "hazard_ratios": {"level_3": 0.5, "level_4": 0.1},
                "rejected_actions": [
                    {
                        "name": "Borescope every 500 cycles",
                        "reason": "REASON: bore is not visible on wing",
                    }
                ],
                "engines_per_airplane": 2,
                "as_of": "2026-01-01",
            },
        )
    )
    (deadline,) = version.results["deadlines"]
    words = f"The solved deadline for removal, {deadline['cycles']:,.0f} cycles, meets"
    assert deadline["cycles"] < 1200 and any(words in w["message"] for w in version.warnings)
    first, second, *_ = Printed(worksheet_pdf(version, COPY)).pages
    assert words in first and "warning" not in first
    # Weibayes: η³ = (300 × 4,000³ + 100 × 9,000³ + 2 × 8,000³) / 2.
    assert "35,976 cycles" in first + second and "Part 2" in second
    assert ("Parts in service" in first) is ("35,976" in first)
