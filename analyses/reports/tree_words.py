"""What the board is told of fault trees, where there is no room to draw them."""

import math
from collections.abc import Iterator

from analyses.engine.results import Results, figure
from analyses.engine.results.taram import OutcomeRisks
from analyses.engine.results.trees import ChainTrees
from analyses.engine.taram.explain.words import number
from analyses.reports.words import one_line

_NAMED, _NAMED_LINKS, _NAME_LENGTH = 3, 6, 70


def trees_of(results: Results, outcome: str) -> ChainTrees | None:
    return next((each for each in _chains(results) if each["outcome"] == outcome), None)


def are_dependent(trees: ChainTrees) -> bool:
    return not math.isclose(trees["product"], trees["probability"], rel_tol=1e-9)


def single_failures(results: Results, outcome: str | None = None) -> Iterator[str]:
    """One sentence for each outcome whose trees one failure defeats, or that need none."""
    chains = [each for each in _chains(results) if outcome in (None, each["outcome"])]
    weak = [each for each in chains if each["single_failures"] or _needs_none(each)]
    for trees in weak[:_NAMED]:
        barriers = f"every barrier in the fault trees of {_short(trees['outcome'])}"
        labels = {row["name"]: row["label"] for row in trees["importance"]}
        names = [
            f"“{_short(name)}”" + f" ({_short(labels[name])})" * bool(labels[name])
            for name in trees["single_failures"][:_NAMED]
        ]
        if more := len(trees["single_failures"]) - len(names):
            names.append(f"any of {more:,} more")
        if names:
            yield f"With the condition, a single failure defeats {barriers}: {' or '.join(names)}."
        else:
            yield f"With the condition, no further failure is needed to defeat {barriers}."
    if more := len(weak[_NAMED:]):
        yield f"One failure or none is also enough in the trees of {more} more of the outcomes."


def _needs_none(trees: ChainTrees) -> bool:
    return trees["probability"] == 1 or any(not each["events"] for each in trees["cut_sets"])


def link_words(trees: ChainTrees, place: int) -> str:
    """Of the tree at this place among the chain's trees."""
    link = trees["links"][place]
    if figure(link["p"], 1) == figure(link["alone"], 1):
        return "from a fault tree"
    alone = figure(link["alone"], 1)
    return f"from a fault tree, given those before it, with which it shares events ({alone} alone)"


def cp_working(results: Results, outcome: OutcomeRisks) -> str:
    """The product that gives CP, or nothing for a chain with no tree."""
    if not (trees := trees_of(results, outcome["name"])):
        return ""
    links = outcome["chain"]
    terms = (
        number(link["p"])
        + f" ({_short(link['name'])}{', a fault tree' * (link['kind'] == 'tree')})"
        * (len(links) <= _NAMED_LINKS)
        for link in links
    )
    words = f"CP = {' × '.join(terms)} = {number(outcome['cp'])}."
    if are_dependent(trees):
        words += " The trees share events, so each is given those before it (6.11.1.2)."
    return words


def _chains(results: Results) -> list[ChainTrees]:
    return [] if results["method"] == "caam" else results.get("fault_trees", [])


def _short(name: str) -> str:
    name = one_line(name)
    return name if len(name) <= _NAME_LENGTH else f"{name[: _NAME_LENGTH - 1]}…"
