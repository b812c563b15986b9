"""Lays stored results out as the Part 1 of TARAM Handbook appendix B."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import TaramResults, Variable, VariableGroup, figure
from analyses.engine.results.taram import OutcomeRisks, SubfleetRisks
from analyses.record.dotted_paths import Document
from analyses.reports.arithmetic import lines_of
from analyses.reports.tree_words import cp_working, single_failures
from analyses.reports.words import part_on_basis, verdicts_by_key

# More sub-fleets than this would push the risk values off the sheet.
BOXED_SUBFLEETS = 3
# Lines of arithmetic and rows of boxes that one page holds, and lines with cautions among them.
_ROOM, _VALUES_ALONE = 28, 44
_SIZE = (
    ("Utilization (U)", ("U", "U_90", "U_C")),
    ("Number of airplanes (Σ)", ("Σ", "Σ_90", "Σ_C")),
    ("Time (T)", ("T", "T_90", "T_C")),
)
_BANDS: dict[str, tuple[tuple[str, tuple[str, ...]], ...]] = {
    "constant_rate": (("Frequency of occurrence (F)", ("F", "F_90", "F_C", "F_I", "F_CI")), *_SIZE),
    "wear_out": (
        ("Not detected (ND) and hazard function", ("ND", "h_I", "h_CI")),
        ("Defect airplanes (DA)", ("DA", "DA_90", "DA_C")),
        *_SIZE,
    ),
}
_ND_BY_PERIOD = ("ND_90", "ND_C", "ND_I", "ND_CI")
_CP = ("CP", "CP_90", "CP_C", "CP_I", "CP_CI")
# The probability term of fleet risk and of individual risk, with {0} for the period's subscript.
_PROBABILITY = {
    "constant_rate": ("F{0} × U{0} × Σ{0} × T{0}", "F{0}"),
    "wear_out": ("ND × DA{0}", "ND × h{0}"),
}
_FORM_ROWS = {
    "total_fleet_risk": "Total uncorrected fleet risk",
    "individual_risk": "Uncorrected individual risk",
    "fleet_risk_90_days": "90-day fleet risk",
    "mtcp_days": "Management time for control program",
    "control_fleet_risk": "Control program fleet risk",
    "control_individual_risk": "Control program individual risk",
}


def sheets(document: Document, results: TaramResults | None) -> list[dict[str, Any]]:
    """One for each outcome, after a summary where there are several (6.2.5).

    An incomplete draft gets the blank form.
    """
    if results is None:
        names = [outcome.get("name", "") for outcome in document.get("outcomes", ())]
        return [_sheet(document, [], [], names) | {"rows": _blank_rows(document)}]
    outcomes, fleets = results["outcomes"], results["subfleets"]
    notes = list(_departures(document))
    whole: dict[str, Any] = {"rows": _judged_rows(document, results), "notes": notes}
    whole["actions"] = actions_of(results)
    whole |= _of_trees(results, outcomes[0] if len(outcomes) == 1 else None)
    # Where the page cannot hold both, it is the boxes that run on to the next.
    lines = sum(
        2 + len(line.numbers) // 70 for row in whole["rows"] for line in row.get("lines", ())
    )
    lines += len(whole["cp_working"] + whole["single_failures"]) // 100
    whole["is_crowded"] = lines + 6 * min(len(fleets), BOXED_SUBFLEETS) > _ROOM
    whole["overflows"] = lines > _VALUES_ALONE
    if len(outcomes) == 1:
        return [_sheet(document, fleets, outcomes[0]["variables"], [outcomes[0]["name"]]) | whole]
    summary: dict[str, Any] = {
        "subtitle": f"Summary of {len(outcomes)} unsafe outcomes",
        "is_summary": True,
    }
    summary["parts"] = outcomes
    return [
        _sheet(document, fleets, [], [o["name"] for o in outcomes]) | whole | summary,
        *(
            _sheet(document, fleets, outcome["variables"], [outcome["name"]])
            | {
                "subtitle": f"Unsafe outcome {number} of {len(outcomes)}",
                "rows": _outcome_rows(document, results, outcome),
                "notes": notes,
            }
            | _of_trees(results, outcome)
            for number, outcome in enumerate(outcomes, 1)
        ),
    ]


def _of_trees(results: TaramResults, outcome: OutcomeRisks | None) -> dict[str, str]:
    """With no outcome, for the summary."""
    return {
        "cp_working": cp_working(results, outcome) if outcome else "",
        "single_failures": " ".join(single_failures(results, outcome["name"] if outcome else None)),
    }


def actions_of(results: TaramResults) -> list[VariableGroup]:
    """The times and credit of each action. Beside an interim one, the program is the final one."""
    shared = results["variables"][len(results["subfleets"]) + len(results["outcomes"]) :]
    found = [group for group in shared if group["title"] in ("Interim action", "Control program")]
    if len(found) > 1:
        found[1] = {**found[1], "title": "Final program"}
    return found


def _sheet(
    document: Document, fleets: list[SubfleetRisks], variables: list[Variable], names: list[str]
) -> dict[str, Any]:
    boxed = [fleet["variables"] for fleet in fleets[:BOXED_SUBFLEETS]] or [[]]
    bands = list(_BANDS[document["method"]])
    if any(v["symbol"] in _ND_BY_PERIOD for fleet in boxed for v in fleet):
        bands.insert(1, ("ND in a period, where it differs", _ND_BY_PERIOD))
    return {
        "bands": [_band(title, symbols, boxed) for title, symbols in bands],
        "cp": _band("Conditional probability (CP)", _CP, [variables]),
        "severity": {variable["symbol"]: variable["value"] for variable in variables},
        "outcomes": names,
        "fleets": [fleet["name"] for fleet in fleets[:BOXED_SUBFLEETS]],
        "other_fleets": max(len(fleets) - BOXED_SUBFLEETS, 0),
    }


def _band(title: str, symbols: tuple[str, ...], groups: list[list[Variable]]) -> dict[str, Any]:
    """A row of boxes for each group. A unit that all of them share stands in the title."""
    rows = [_boxes(variables, symbols) for variables in groups]
    units = {box["unit"] for row in rows for box in row if box}
    unit = units.pop() if len(units) == 1 else ""
    return {"title": title, "symbols": symbols, "rows": rows, "unit": unit}


def _boxes(variables: list[Variable], symbols: tuple[str, ...]) -> list[Variable | None]:
    by_symbol = {variable["symbol"]: variable for variable in variables}
    return [by_symbol.get(symbol) for symbol in symbols]


def _formulas(document: Document) -> dict[str, list[str]]:
    """As the blank form prints them."""
    fleet, individual = _PROBABILITY[document["method"]]

    def both(symbol: str, period: str) -> list[str]:
        terms = f"[{fleet.format(period)}] × [CP{period}]"
        return [f"{symbol}f = {terms} × [FIR × EO]", f"{symbol}we = {terms} × [FIR]"]

    return {
        "total_fleet_risk": both("R_T", ""),
        "individual_risk": [f"R_I = [{individual.format('_I')}] × [CP_I] × [FIR]"],
        "fleet_risk_90_days": both("R_90", "_90")[:1],
        "mtcp_days": ["Iterative solution (paragraph 6.14.6)"],
        "control_fleet_risk": both("R_C", "_C"),
        "control_individual_risk": [f"R_CI = [{individual.format('_CI')}] × [CP_CI] × [FIR]"],
    }


def _blank_rows(document: Document, note: str = "") -> list[dict[str, Any]]:
    formulas, blank = _formulas(document), {"value": None, "guideline": None, "note": note}
    return [
        {"key": key, "label": label, "formulas": formulas[key], **blank}
        for key, label in _FORM_ROWS.items()
    ]


def _judged_rows(document: Document, results: TaramResults) -> list[dict[str, Any]]:
    judged = verdicts_by_key(results)
    rows = [{**verdict, "lines": lines_of(results, verdict)} for verdict in judged.values()]
    final = "final " if document.get("interim_action") else ""
    blank = _blank_rows(document, f"No {final}control program is given.")
    return rows + [row for row in blank if row["key"] not in judged]


def _outcome_rows(
    document: Document, results: TaramResults, outcome: OutcomeRisks
) -> list[dict[str, Any]]:
    """One outcome's part. It has no side, because the guidelines apply to the whole."""
    formulas = _formulas(document)
    if document.get("interim_action"):
        for key in ("control_fleet_risk", "control_individual_risk"):
            formulas[key].append("less the interim action's credit, as on the summary")
    return [
        {
            **verdict,
            "formulas": formulas[key],
            "value": part_on_basis(results, key, outcome),
            "side": None,
            "note": f"All outcomes: {figure(verdict['value'], verdict['guideline'])}."
            + (" The guideline is applied on the summary." if verdict["guideline"] else ""),
        }
        for key, verdict in verdicts_by_key(results).items()
        if key in outcome and verdict["value"] is not None
    ]


def _departures(document: Document) -> Iterator[str]:
    """Why the boxes, multiplied as the form says, may not give the values."""
    outcomes, fleets = document["outcomes"], document["subfleets"]
    if len(fleets) > 1:
        yield "Fleet risk adds over sub-fleets; individual risk is their highest (6.14.10)."
        yield "EO is the sub-fleets' mean, weighted by risk."
    if any(outcome.get("without_condition") for outcome in outcomes):
        yield "An incremental risk takes CP × FIR less CP_0 × FIR_0 (5.3.2)."
    if any(outcome.get("exposed_occupants") for outcome in outcomes):
        yield "For a localized threat, individual risk takes FIR_I in place of FIR (5.5.5)."
    if document.get("interim_action") and document.get("control_program"):
        yield "Boxes marked C and CI are the final program's, before the interim credit (6.14.9)."
    if any(fleet.get("batch_exposure") == "whole_fleet" for fleet in fleets):
        yield "F is that of the batch: the whole sub-fleet's, over the batch's share (6.9.1)."
    if document.get("risk_incurred"):
        yield "R_C of all outcomes and MTCP count the risk incurred since an earlier decision."
    if document.get("non_fatal_injury"):
        yield "This analysis is of non-fatal injuries: read FIR as the injury ratio (5.2)."
