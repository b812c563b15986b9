"""The fault trees behind each outcome's CP (TARAM Handbook 6.11.1.2)."""

from collections.abc import Iterator
from typing import Any

from analyses.engine.results import Results
from analyses.engine.results.trees import ChainTrees
from analyses.models import Version
from analyses.reports.charts.tree import tree_diagram, tree_words
from analyses.reports.panels import Panel
from analyses.reports.tree_words import are_dependent
from analyses.trees.outline import write_outline

ORDER = 21
LEADING_EVENTS, LEADING_SETS, PRINTED_LINES = 12, 10, 80


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] != "caam" and (chains := results.get("fault_trees")):
        yield Panel(
            "trees",
            "Fault trees",
            "record",
            lambda: {
                "chains": _chains(chains),
                "outlines": _outlines(version),
                "printed_lines": PRINTED_LINES,
            },
            "6.11.1.2",
        )


def _outlines(version: Version) -> list[tuple[str, str]]:
    links = (link for outcome in version.document["outcomes"] for link in outcome.get("chain", ()))
    found = ((link["name"], write_outline(link["tree"])) for link in links if "tree" in link)
    return list(dict.fromkeys(found))


def _chains(chains: list[ChainTrees]) -> list[dict[str, Any]]:
    """Outcomes that have the very same trees are shown together."""
    shown: list[dict[str, Any]] = []
    for chain in chains:
        if same := next((each for each in shown if each["own"] == {**chain, "outcome": ""}), None):
            same["outcome"] += f"; {chain['outcome']}"
        else:
            shown.append(_chain(chain))
    return shown


def _chain(chain: ChainTrees) -> dict[str, Any]:
    named = {r["name"]: f"{r['name']} ({r['label']})" for r in chain["importance"] if r["label"]}
    return {
        **chain,
        "own": {**chain, "outcome": ""},
        "depends": are_dependent(chain),
        "links": [
            {**link, "image": tree_diagram(link["drawn"]), "alt": tree_words(link["drawn"])}
            for link in chain["links"]
        ],
        "cut_sets": [
            {**each, "events": [named.get(name, name) for name in each["events"]]}
            for each in chain["cut_sets"][:LEADING_SETS]
        ],
        "leading": chain["importance"][:LEADING_EVENTS],
        "others": chain["importance"][LEADING_EVENTS:],
    }
