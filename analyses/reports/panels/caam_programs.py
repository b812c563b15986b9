"""Candidate programs beside doing nothing (AC 39-8A 9.2.4 to 9.2.7), deadlines, section 16."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import CaamResults, Results, figure, side_of
from analyses.engine.results.caam import LEVEL, ByLevel, ComparedProgram, Level, Limit
from analyses.models import Version
from analyses.reports.charts import caam as charts
from analyses.reports.panels import Panel, Picture
from analyses.reports.words import one_line
from analyses.simulations.months import QUANTITIES

ORDER = 6
Context = dict[str, Any]
_RESOURCES = {key: name for key, name in QUANTITIES.items() if key != "events"}


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam":
        return
    if solved := results.get("deadlines"):
        title, paragraph = "Latest deadline", "AC 39-8A (draft) 11.1.2"
        yield Panel(
            "caam_deadlines",
            title,
            "studies",
            {"deadlines": solved}.copy,
            paragraph,
            study="design",
        )
    if len(programs := results["programs"]) < 2:
        return
    yield Panel(
        "caam_programs",
        "Programs beside doing nothing",
        "studies",
        lambda: _programs(results),
        "AC 39-8A (draft) 9.2.4 to 9.2.7",
        brief=lambda: _curves(results, 2.2),
    )
    if alternatives := [each for each in programs if each["amoc"]]:
        context = {"alternatives": alternatives, "mandated": results["control_program"]}
        yield Panel(
            "caam_amoc", "Alternative methods of compliance", "studies", context.copy, "section 16"
        )


def _curves(results: CaamResults, height: float = 3.6) -> Picture:
    totals = "; ".join(
        f"{one_line(each['name'])}, {figure(each['risk_factor']['events'])}"
        for each in results["programs"]
    )
    start = " Each curve starts at the risk already incurred." if results["risk_incurred"] else ""
    words = f"Base events in all: {totals}.{start}"
    return Picture(charts.cumulative_risk_chart(results, height) or "", words)


def _programs(results: CaamResults) -> Context:
    return {
        "rows": [
            {
                "program": each,
                "risks": _judged(each, results["guidelines"]),
                "resources": [each["totals"][key] for key in _RESOURCES],
            }
            for each in results["programs"]
        ],
        "limits": results["guidelines"],
        "incurred": results["risk_incurred"],
        "resources": _RESOURCES.values(),
        "curves": _curves(results),
        "resources_chart": charts.resources_chart(results),
    }


def _judged(program: ComparedProgram, limits: dict[Level, dict[Limit, float]]) -> list[Context]:
    """Its risk factors and then its per-flight risks, each with its short-term guideline."""
    judged: dict[Limit, ByLevel] = {
        "short_risk_factor": program["risk_factor"],
        "short_per_flight": program["highest_per_flight_risk"],
    }
    pairs = [
        (judged[name][key], limits[key][name]) for name in judged for key in (LEVEL[3], LEVEL[4])
    ]
    return [{"value": v, "guideline": limit, "side": side_of(v, limit)} for v, limit in pairs]
