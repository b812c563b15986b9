"""Special conditions, actions that leave some risk, and validation against history."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.document import ShownStudy
from analyses.engine.results import Results, Step, TaramResults
from analyses.models import Version
from analyses.record.dotted_paths import Document
from analyses.reports.panels import Panel, detail
from analyses.reports.words import verdicts_by_key

ORDER = 40
# What each value after an action is to be compared with.
_UNCORRECTED = {
    "fleet_risk": "total_fleet_risk",
    "individual_risk": "individual_risk",
    "mtcp_days": "mtcp_days",
}


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam":
        return
    document = version.document
    if document.get("special_conditions") or _tests(results, "individual_risk"):
        title = "Individual risk under special conditions"
        yield detail("special", title, lambda: _special(document, results), "6.14.5")
    if rows := _after_actions(results):
        inspected = "most_inspections" in results and "interim_action" not in document
        title = "Residual risk" if inspected else "Interim action and residual risk"
        yield detail("residual", title, lambda: _residual(document, rows), "6.14.9")
    validation = results["validation"]
    if validation["predicted"] is not None or validation["observed"] is not None:
        title = "Validation against history"
        study: ShownStudy | None = "details" if validation["observed"] is None else None
        yield Panel("validation", title, "record", lambda: validation, "6.14.11", study=study)


def _special(document: Document, results: TaramResults) -> dict[str, Any]:
    judged = verdicts_by_key(results)
    periods = {
        "individual_risk": "Over the fleet's life",
        "control_individual_risk": "During the control program",
        "interim_control_individual_risk": "Until the interim action is done",
    }
    return {
        "conditions": document.get("special_conditions", ()),
        # Engine 1.0.0, whose verdicts have no basis of their own, took only those entered.
        "implied": "basis" in judged["total_fleet_risk"],
        "periods": [
            {"title": title, "verdict": judged[key], "steps": _tests(results, key)}
            for key, title in periods.items()
            if key in judged
        ],
    }


def _tests(results: TaramResults, key: str) -> list[Step]:
    """The steps that count flights, or that apply a special condition."""
    return [step for step in results["trace"][key] if step["paragraph"].startswith("6.14.5.")]


def _after_actions(results: TaramResults) -> list[dict[str, Any]]:
    judged = verdicts_by_key(results)
    return [
        {"after": verdict, "before": judged[_UNCORRECTED[name]]}
        for key, verdict in judged.items()
        if (name := key.removeprefix("interim_").removeprefix("residual_")) != key
        and name in _UNCORRECTED
    ]


def _residual(document: Document, rows: list[dict[str, Any]]) -> dict[str, Any]:
    actions = {"Interim action": "interim_action", "Control program": "control_program"}
    given = {title: document.get(key) or {} for title, key in actions.items()}
    leaving = {title: a for title, a in given.items() if a.get("remaining_risk") is not None}
    return {"rows": rows, "actions": leaving}
