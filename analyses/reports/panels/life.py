"""The life model that drives a wear-out worksheet, and the ages that it rests on (7.1)."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts.life import lives_plot, probability_plot
from analyses.reports.panels import Panel

ORDER = 60


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or not (stored := results.get("life_data")):
        return
    report, skipped = stored["report"], results["skipped"]

    def fit() -> dict[str, Any]:
        plot = report and probability_plot(report)
        if report and (others := stored.get("other_reports")):
            plot = lives_plot(
                {each["title"].rpartition(": ")[0]: each for each in (report, *others)}
            )
        study: Any = results.get("uncertainty") or {}
        return {
            **stored,
            "counts": study.get("defect_airplanes"),
            "plot": plot,
            "units": stored["unit_comparison"],
            "skipped": skipped,
        }

    panel = partial(Panel, tab="life", study="life_data")
    title = "The fit that drives the worksheet"
    yield panel("life_fit", title, context=fit, paragraph="7.1", empty=not report)
    if stored["findings"]:
        life = version.document["life"]
        ages = {
            "findings": stored["findings"],
            "unit": life["unit"],
            "hidden": life.get("hidden_damage"),
        }
        yield panel("life_ages", "Normalized ages", context=ages.copy, paragraph="7.1.7")
