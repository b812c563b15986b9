"""Where the risk lies: by unsafe outcome, by sub-fleet and by airplane."""

from collections.abc import Iterator, Sequence
from typing import Any

from analyses.engine.results import Results, TaramResults, known
from analyses.engine.results.taram import OutcomeRisks, SubfleetRisks
from analyses.models import Version
from analyses.reports.panels import Panel, detail
from analyses.reports.words import part_on_basis, verdicts_by_key

ORDER = 35


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam":
        return
    if len(results["outcomes"]) > 1 or len(results["subfleets"]) > 1:
        title = "Risk by unsafe outcome and sub-fleet"
        yield Panel(
            "breakdown", title, "record", lambda: _parts(version, results), "6.2.5, 6.14.10"
        )
    if results.get("leading_airplanes"):
        title = "Airplanes that carry the most risk"
        yield detail("leading_airplanes", title, lambda: _leading(results), "7.3")


def _parts(version: Version, results: TaramResults) -> dict[str, Any]:
    columns = [v for key, v in verdicts_by_key(results).items() if key in results["outcomes"][0]]
    groups: dict[str, Sequence[OutcomeRisks | SubfleetRisks]] = {
        "Unsafe outcome": results["outcomes"],
        "Sub-fleet": results["subfleets"],
    }
    return {
        "columns": columns,
        "groups": {
            title: [
                (part["name"], [part_on_basis(results, c["key"], part) for c in columns])
                for part in parts
            ]
            for title, parts in groups.items()
            if len(parts) > 1
        },
        "results": results,
        "incurred": version.document.get("risk_incurred"),
    }


def _leading(results: TaramResults) -> dict[str, Any]:
    rows = results["leading_airplanes"]
    return {
        "rows": [{**row, "percent": 100 * row["share"]} for row in rows],
        "percent": sum(100 * row["share"] for row in rows),
        "age_unit": known(results["life"])["unit"],
        "risk_unit": verdicts_by_key(results)["total_fleet_risk"]["unit"],
        "several": len(results["subfleets"]) > 1,
    }
