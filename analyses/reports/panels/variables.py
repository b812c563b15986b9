"""The variables of Part 1, each by period (TARAM Handbook table 2)."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results, TaramResults, VariableGroup
from analyses.models import Version
from analyses.reports.panels import Panel, detail

ORDER = 30
_PERIODS = ("", "90", "C", "I", "CI")


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam":
        limit = {"basis_occupants": version.document["guidelines"]["values"].get("basis_occupants")}
        yield detail("variables", "Part 1 variables", lambda: _context(results) | limit, "table 2")


def _context(results: TaramResults) -> dict[str, Any]:
    fleets, outcomes = len(results["subfleets"]), len(results["outcomes"])
    kinds = ["Sub-fleet"] * fleets + ["Unsafe outcome"] * outcomes
    groups = results["variables"]
    return {
        "groups": [
            {"kind": kind, "title": group["title"], "rows": _by_period(group)}
            for kind, group in zip(kinds, groups, strict=False)
        ],
        "shared": groups[len(kinds) :],
    }


def _by_period(group: VariableGroup) -> list[dict[str, Any]]:
    """One row for each variable and unit."""
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    for variable in group["variables"]:
        symbol, _, period = variable["symbol"].partition("_")
        if period not in _PERIODS:
            symbol, period = variable["symbol"], ""
        label = variable["label"].partition(",")[0]
        blank = {**variable, "symbol": symbol, "label": label, "periods": [None] * len(_PERIODS)}
        row = rows.setdefault((symbol, variable["unit"]), blank)
        row["periods"][_PERIODS.index(period)] = variable
    return list(rows.values())
