"""The wear-out methods of DOT/FAA/TC-17/66 side by side, and the Monte Carlo studies of them."""

import json
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any

from analyses.engine.document import ShownStudy
from analyses.engine.results import Results, TaramResults
from analyses.models import Version
from analyses.reports.charts.wear_out_methods import comparison_chart, correction_factor_chart
from analyses.reports.panels import Panel
from analyses.studies.models import Study

ORDER = 90
PLOTTED_STUDIES = 3
Context = dict[str, Any]


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or "comparison" not in results:
        return
    comparison = results["comparison"]
    choice: ShownStudy | None = None if version.document.get("comparison") else "methods"
    panel = partial(Panel, tab="studies", paragraph="TC-17/66 5.1")
    title, cases = "Comparison of wear-out methods", partial(_cases, results)
    empty = not comparison or not any(row["total_fleet_risk"] for row in comparison["cases"])
    yield panel("methods", title, context=cases, study=choice, empty=empty)
    if comparison:
        title, empty = "TARA, for comparison only", not comparison["tara"]["total_fleet_risk"]
        paragraph = "TC-17/66 chapter 4"
        yield panel(
            "tara", title, context=comparison.copy, paragraph=paragraph, study=choice, empty=empty
        )
    studies = list(version.studies.defer("scenario").select_related("started_by"))
    for key, title, by_faa in (
        ("study", "Monte Carlo study", True),
        ("study_by_dah", "Monte Carlo study by the DAH", False),
    ):
        if shown := [study for study in studies if (study.organization_id is None) == by_faa]:
            context = partial(_studies, shown, version.document["life"]["unit"])
            yield panel(key, title, context=context, cached=False, faa_only=by_faa)


def _cases(results: TaramResults) -> Context:
    if not (comparison := results["comparison"]):
        return {"skipped": results["skipped"]["comparison"]}
    rows = comparison["cases"]
    if not any(row["is_worksheet"] for row in rows):
        rows = [comparison["worksheet"], *rows]
    notes: dict[str, list[str]] = {}
    for row in comparison["cases"]:
        for note in (*(problem["message"] for problem in row["problems"]), *row["notes"]):
            notes.setdefault(note, []).append(row["case"])
    return {
        **comparison,
        "rows": rows,
        "notes": notes.items(),
        "chart": comparison_chart(comparison),
    }


def _studies(studies: list[Study], unit: str) -> Context:
    plotted = [(study, _chart(json.dumps(study.results))) for study in studies[:PLOTTED_STUDIES]]
    return {"studies": studies, "plotted": plotted, "unit": unit}


@lru_cache(maxsize=32)
def _chart(results: str) -> str:
    return correction_factor_chart(json.loads(results))
