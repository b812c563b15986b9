"""Control program design: candidates, and the most that the fleet guideline allows."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results, TaramResults
from analyses.engine.results.taram import Unknown
from analyses.models import Version
from analyses.reports.panels import Panel

ORDER = 55
_UNKNOWNS: dict[Unknown, str] = {
    "compliance_days": "Longest compliance time",
    "threshold": "Highest threshold",
}


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam" and (results.get("candidates") or results.get("solve")):
        title = "Control program design"
        yield Panel("design", title, "studies", lambda: _context(results), "table 3, note 2")


def _context(results: TaramResults) -> dict[str, Any]:
    solved = results["solve"]
    return {
        "candidates": results["candidates"],
        "ceilings": [{**solved[key], "title": t} for key, t in _UNKNOWNS.items() if key in solved],
        "age_unit": life["unit"] if (life := results.get("life")) else "",
        "basis": results["basis"],
    }
