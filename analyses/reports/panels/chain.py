"""The causal chain of each unsafe outcome (TARAM Handbook 6.2)."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results, TaramResults
from analyses.models import Version
from analyses.reports.charts.chain import chain_diagram, chain_words
from analyses.reports.panels import Panel, detail

ORDER = 20


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam":
        yield detail("chain", "Causal chain", lambda: _context(results), "6.2, 6.11")


def _context(results: TaramResults) -> dict[str, Any]:
    start = results["occurrences"]
    return {
        "outcomes": [
            {**outcome, "image": chain_diagram(start, outcome), "alt": chain_words(start, outcome)}
            for outcome in results["outcomes"]
        ],
        "wear_out": results["method"] == "wear_out",
    }
