import re

import pytest

from analyses.reports.charts import caam as charts
from tests.analyses.engine.caam.files import document, results_of, simulation
from tests.support.printed import svg

FORECAST = {"events": 1.3, "part_cycles": 2e6}


def words_in(image):
    return " ".join(re.findall(r"<text.*?>(.*?)</text>", svg(image)))


@pytest.fixture(scope="module")
def simulated():
    inspection = {"first_in": 100, "interval": 500, "pod": 0.9}
    candidates = [{"name": "_Plan $1 or $2", "forced_removal": {"within_cycles": 0}}]
    file = simulation(inspection=inspection, candidates=candidates, calibration={})
    return results_of(file | {"dual_engine": {}})


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (charts.threat_chart, "High: above 4E-6, or risk factor above 0.1"),
        (charts.cumulative_risk_chart, "Level 4 risk factor"),
        (charts.resources_chart, "_Plan $1 or $2"),
        (charts.monthly_resources_chart, "Control program"),
        (charts.calibration_chart, "predicted, 0 actual"),
        (charts.dual_engine_chart, "Long-term level 4 guideline, 1E-9"),
    ],
)
def test_each_chart_names_what_it_shows(simulated, draw, words):
    assert words in words_in(draw(simulated))


def test_without_a_simulation_only_the_threat_chart_is_drawn():
    parts = [
        {"name": "A", "forecast": FORECAST | {"control_events": 0, "control_part_cycles": 1e5}},
        {"name": "B", "forecast": FORECAST | {"events": 0}},
    ]
    results = results_of(document(subpopulations=parts, hazard_ratios={"level_3": 0.5}))
    words = words_in(charts.threat_chart(results))
    assert "Uncorrected, sub-populations" in words
    assert "Control program (zero, at the edge)" in words
    assert "level 4" not in words
    others = (charts.cumulative_risk_chart, charts.resources_chart, charts.monthly_resources_chart,
              charts.calibration_chart, charts.dual_engine_chart)  # fmt: skip
    assert [draw(results) for draw in others] == [None] * 5
