"""Repeat inspections: the longest interval, and the thresholds and intervals that pass."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts import inspections as charts
from analyses.reports.panels import Panel, Picture

ORDER = 8


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or not (choices := results.get("inspection_choices")):
        return
    solved = results["solve"]["interval"]

    def risks(height: float) -> Picture:
        return Picture(charts.risk_chart(choices, height), charts.risk_words(choices))

    def context() -> dict[str, Any]:
        passing = Picture(charts.choices_chart(choices), charts.choices_words(choices))
        return {"solved": solved, "pictures": [risks(2.8), passing]}

    title = "Inspection threshold and interval"
    yield Panel("inspections", title, "record", context, "6.14.9", brief=lambda: risks(2.4))
