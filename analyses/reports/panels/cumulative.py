"""Cumulative fleet risk over time (TARAM Handbook 6.14.6)."""

from collections.abc import Iterator

from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts.cumulative import cumulative_chart, cumulative_words
from analyses.reports.panels import Panel, Picture

ORDER = 10


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or not (curves := results.get("cumulative_risk")):
        return

    def picture(height: float) -> Picture:
        return Picture(cumulative_chart(curves, height), cumulative_words(curves))

    yield Panel(
        "cumulative",
        "Cumulative fleet risk over time",
        "record",
        lambda: {
            "picture": picture(3.2),
            "curves": curves,
            "inspected": "most_inspections" in results,
        },
        "6.14.6",
        brief=lambda: picture(1.9),
    )
