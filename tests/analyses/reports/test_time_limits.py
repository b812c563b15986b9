"""A time limit is never shown longer than it is."""

import re
from html import unescape

import pytest
from django.template.loader import render_to_string

from analyses.commands import risk_table
from analyses.engine.results.time_limits import figure_for
from analyses.record.cautions.notices import Notices
from analyses.record.versions import create_analysis
from analyses.reports import worksheet
from analyses.reports.brief import brief_outline
from analyses.reports.standing import COPY
from analyses.reports.summary import part2_rows
from tests.support.printed import svg
from tests.support.taram_files import constant, outcome, program, summary


@pytest.mark.parametrize(
    ("days", "shown"),
    [(1059, "1,050"), (999.96, "999"), (35.49, "35.4"), (0.3, "0.3"), (12 - 1e-12, "12"), (0, "0")],
)
@pytest.mark.parametrize("key", ["mtcp_days", "interim_mtcp_days", "days_to_guideline"])
def test_a_time_limit_is_rounded_down(key, days, shown):
    assert figure_for(key, days) == shown


def test_a_risk_is_rounded_to_the_nearest():
    assert figure_for("total_fleet_risk", 1059) == "1,060"


def test_no_page_or_paper_rounds_the_mtcp_up(ase, client_for):
    # 10 hours × 100 airplanes × 0.5 × 200 aboard × this rate is 3 fatalities in 1,059.996 days.
    fleet = {"airplanes_now": 100, "average_airplanes": 100, "life_days": 5000}
    document = constant(
        summary(hours_per_day=10, exposed_occupants=200, summary=fleet),
        frequency={"unit": "hours", "rate": 3e-5 / 1059.996},
        outcomes=[outcome(fir=0.5, chain=[])],
        control_program=program(100, 200),
    )
    version, client = create_analysis(actor=ase, document=document), client_for(ase)
    assert version.results["mtcp_days"] == pytest.approx(1059.996)
    printed = worksheet._context(version, version.document, COPY, False)
    texts = [
        client.get(version.get_absolute_url()).text,
        client.get(version.analysis.get_absolute_url()).text,
        render_to_string("reports/worksheet.html", printed),
        brief_outline(version),
        str([row["value"] for row in part2_rows(version)]),
        str([risk_table._cells(row, Notices([])) for row in version.verdicts]),
    ]
    for text in texts:
        text = re.sub(r'data:image/svg[^"]*', lambda uri: svg(unescape(uri[0])), text)
        assert "1,050" in text and "1,060" not in text
