"""Control program design: candidates, and the most that the fleet guideline allows."""

import math
from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results, TaramResults
from analyses.engine.results.taram import Solution, Unknown
from analyses.models import Version
from analyses.record.cautions.notices import Notices
from analyses.record.cautions.of_version import notices_of
from analyses.reports.panels import Panel

ORDER = 55
_UNKNOWNS: dict[Unknown, str] = {
    "compliance_days": "Longest compliance time",
    "threshold": "Highest threshold",
}


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam" and (results.get("candidates") or results.get("solve")):
        title = "Control program design"
        yield Panel(
            "design",
            title,
            "studies",
            lambda: _context(version, results),
            "table 3, note 2",
            study=None if version.document.get("candidates") else "design",
        )


def _context(version: Version, results: TaramResults) -> dict[str, Any]:
    solved, programs = results["solve"], results["candidates"]
    units = {program["verdicts"][0]["unit"] for program in programs}
    return {
        "candidates": list(_rows(version, results)),
        # Each program is judged on the basis of its own EO, so they may have no unit in common.
        "risk_unit": units.pop() if len(units) == 1 else "",
        "ceilings": [
            {**solved[key], "title": title, "uses_it_all": _uses_it_all(solved[key])}
            for key, title in _UNKNOWNS.items()
            if key in solved
        ],
        "age_unit": life["unit"] if (life := results.get("life")) else "",
    }


def _rows(version: Version, results: TaramResults) -> Iterator[dict[str, Any]]:
    """A candidate's own cautions are numbered after the version's."""
    taken = len(notices_of(version).cautions)
    for program in results["candidates"]:
        row = {**program, "basis": program["verdicts"][0].get("basis", results["basis"])}
        for kind in ("fleet", "individual"):
            row[kind] = [each for each in program["verdicts"] if kind in each["key"]]
        if "warnings" in program:
            row["notices"] = own = Notices.of(program["verdicts"], program["warnings"], taken + 1)
            taken += len(own.cautions)
        yield row


def _uses_it_all(solved: Solution) -> bool:
    """Not so at a ceiling where the risk jumps, as when an outcome is no longer ruled out."""
    risk = solved["program"]["control_fleet_risk"][solved["basis"]]
    return solved["status"] == "limit" and math.isclose(risk, solved["guideline"], rel_tol=1e-6)
