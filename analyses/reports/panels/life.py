"""The life model that drives a wear-out worksheet, and the ages that it rests on (7.1)."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts.life import probability_plot
from analyses.reports.panels import Panel

ORDER = 60


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or not (stored := results.get("life_data")):
        return
    report, skipped = stored["report"], results["skipped"]

    def fit() -> dict[str, Any]:
        plot = report and probability_plot(report)
        return {**stored, "plot": plot, "units": stored["unit_comparison"], "skipped": skipped}

    yield Panel(
        "life_fit",
        "The fit that drives the worksheet",
        "life",
        fit,
        "7.1",
        study="life_data",
        empty=not report,
    )
    if stored["findings"]:
        ages = {"findings": stored["findings"], "unit": version.document["life"]["unit"]}
        yield Panel(
            "life_ages", "Normalized ages", "life", lambda: ages, "7.1.7", study="life_data"
        )
