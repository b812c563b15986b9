"""The results of an engine or APU analysis (AC 39-8A)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from analyses.engine.caam.assessment import run_of
from analyses.engine.caam.programs import passing
from analyses.engine.results import CaamResults, Results, known
from analyses.engine.results.caam import (
    LEVEL,
    MEASURES,
    ByLevel,
    First60Days,
    Period,
    Span,
    Untimed,
)
from analyses.models import Version
from analyses.reports.charts import caam as charts
from analyses.reports.panels import Panel, Picture
from analyses.reports.words import verdicts_by_key
from analyses.simulations import months
from guidelines.hazard_ratios import LEVELS

ORDER = 5
Context = dict[str, Any]
_UNJUDGED = ("key", "guideline", "side", "numbers")

_PERIODS: dict[Literal[Span, "days_60"], str] = {
    "uncorrected": "Uncorrected",
    "days_60": "First 60 days",
    "control_program": "Control program",
    "corrected": "Corrected",
}


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam":
        return

    def panel(key: str, title: str, paragraph: str, context: Any, **extra: Any) -> Panel:
        return Panel(f"caam_{key}", title, "record", lambda: context(results), paragraph, **extra)

    def detail(*arguments: Any) -> Panel:
        return replace(panel(*arguments), tab="studies", study="details")

    def threat(height: float = 2.3) -> Picture:
        return _threat(results, height)

    yield panel("risk", "Risk factors and risk per flight", "AC 39-8A (draft) table 1", _risk)
    yield panel("immediate", "Test for immediate action", "11.3", _immediate)
    yield panel(
        "threat",
        "Threat comparison",
        "section 12",
        lambda _: {"picture": threat(3.4)},
        brief=threat,
    )
    yield detail("poisson", "Chance of events", "14.1", _poisson)
    yield detail("ratios", "Hazard ratios", "appendix C", _ratios)
    if len(results["uncorrected"]["subpopulations"]) > 1:
        yield panel("subpopulations", "Sub-populations", "9.2.1", _subpopulations)
    if results["programs"]:
        yield detail("months", "Month by month", "9.2.6", lambda _: _months(version, results))
    if results["calibration"]:
        yield panel("calibration", "Calibration", "10.3", _calibration)
    if checks := results.get("experience"):
        yield panel("experience", "Calibration", "10.3", lambda _: {"checks": checks})
    if rejected := results.get("rejected_actions"):
        yield panel("rejected", "Actions not taken", "9.2.8", lambda _: {"rejected": rejected})
    if results["dual_engine"]:
        yield panel("dual", "Dual-engine risk and shutdown rate", "11.2", _dual)


def _periods(results: CaamResults) -> list[tuple[str, str, Period | First60Days]]:
    return [(key, name, period) for key, name in _PERIODS.items() if (period := results[key])]


def _whole_periods(results: CaamResults) -> list[tuple[str, Period]]:
    return [(name, p) for k, name in _PERIODS.items() if k != "days_60" and (p := results[k])]


def _risk(results: CaamResults) -> Context:
    """Levels 3 and 4 are their verdicts. Level 5 has none, so it is a bare value."""
    verdicts = verdicts_by_key(results)

    def cell(key: str, kind: str, level: int, values: ByLevel | Untimed) -> object:
        if not (verdict := verdicts.get(f"{key}_{kind}_{level}")):
            return {"value": values[LEVEL[level]]} | dict.fromkeys(_UNJUDGED, "")
        return {**verdict, "numbers": results["trace"][verdict["key"]][-1]["filled"]}

    groups = [
        {
            "name": name,
            "period": period,
            "levels": [
                (
                    level,
                    results["hazard_ratios"][LEVEL[level]],
                    [
                        cell(key, "risk_factor", level, period["risk_factor"]),
                        cell(key, "per_flight", level, period["highest_per_flight_risk"]),
                    ],
                )
                for level in LEVELS
            ],
        }
        for key, name, period in _periods(results)
    ]
    divided = len(results["uncorrected"]["subpopulations"]) > 1
    return {"groups": groups, "divided": divided, **_how_counted(results)}


def _how_counted(results: CaamResults) -> Context:
    """Results of engine 1.0.0 hold the risk incurred in their uncorrected risk factors too."""
    uncorrected = results["uncorrected"]
    return {
        "incurred": results["risk_incurred"],
        "everywhere": uncorrected["risk_factor"] != uncorrected["risk_factor_ahead"],
        "same_engines": results.get("same_engines"),
    }


def _immediate(results: CaamResults) -> Context:
    verdicts = verdicts_by_key(results)
    return {
        "immediate": results["immediate_action"],
        "above": [
            v for k, v in verdicts.items() if k.startswith("days_60") and v["side"] == "above"
        ],
        "time": verdicts["days_to_guideline"],
        "worst": results["days_60"]["worst_age_per_flight_risk"],
        "limits": results["guidelines"],
        "grounding": results.get("consider_grounding"),
        "passing": passing(results.get("deadlines", ())),
        **_how_counted(results),
    }


def _threat(results: CaamResults, height: float) -> Picture:
    words = [f"{name}: {p['threat']} risk." for name, p in _whole_periods(results)]
    if results["risk_incurred"]:
        words.append(
            "For a risk factor that counts the risk incurred, high risk starts at the dashed line."
        )
    return Picture(charts.threat_chart(results, height), " ".join(words))


def _poisson(results: CaamResults) -> Context:
    names = ["Base events", *(f"Level {n} or higher" for n in LEVELS)]
    return {
        "incurred": results["risk_incurred"],
        "groups": [
            (
                name,
                [
                    (label, period["risk_factor_ahead"][key], period["probabilities"][key])
                    for key, label in zip(MEASURES, names, strict=True)
                    if period["probabilities"][key]
                ],
            )
            for name, period in _whole_periods(results)
        ],
    }


def _ratios(results: CaamResults) -> Context:
    group = next(each for each in results["variables"] if each["title"] == "Hazard ratios")
    return {"source": group["variables"][0]["value"], "steps": results["hazard_ratio_steps"]}


def _subpopulations(results: CaamResults) -> Context:
    keys = ("uncorrected", "control_program")
    groups = [(name, period) for key, name, period in _periods(results) if key in keys]
    return {"groups": groups, **_how_counted(results)}


def _months(version: Version, results: CaamResults) -> Context:
    programs = results["programs"]
    program = next((each for each in programs if each["role"] == "control"), programs[0])
    return {
        "version": version,
        "program": program,
        "trials": known(results["simulation"])["trials"],
        "columns": months.QUANTITIES.values(),
        "rows": months.table(run_of(results, program)),
        "chart": charts.monthly_resources_chart(results, programs.index(program)),
    }


def _calibration(results: CaamResults) -> Context:
    calibration = known(results["calibration"])
    return {
        "chart": charts.calibration_chart(results),
        "rows": [("Failures", calibration["failures"]), ("Cracks found", calibration["cracks"])],
    }


def _dual(results: CaamResults) -> Context:
    verdicts, dual = verdicts_by_key(results), known(results["dual_engine"])
    return {
        "verdicts": [verdicts["shutdown_rate"], verdicts["dual_engine_risk"]],
        "by_engines": sorted(dual["by_engines"].items()),
        "highest": max(dual["by_age"], key=lambda row: row["per_flight_risk"], default=None),
        "guideline": verdicts["dual_engine_risk"]["guideline"],
        "chart": charts.dual_engine_chart(results),
    }
