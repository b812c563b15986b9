"""The fault trees of one analysis, in which events of one name are one event."""

from collections.abc import Iterator

from analyses.engine.errors import Path, Problem, Problems, dotted
from analyses.engine.messages import MAX_PROBLEMS
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import BasicEvent, Link, Tree
from analyses.engine.trees.structure import faults

MOST_IN_ANALYSIS = 12_000  # gates and events


def tree_faults(analysis: TaramAnalysis) -> Problems:
    trees = [(path, tree) for path, link in links_of(analysis) if (tree := link.tree)]
    if (size := sum(len(t.gates) + len(t.events) for _, t in trees)) > MOST_IN_ANALYSIS:
        message = f"The trees hold {size:,} gates and events; the limit is {MOST_IN_ANALYSIS:,}."
        yield Problem(("outcomes",), message)
        return
    defined = _definitions(analysis)
    for path, tree in trees:
        links = {each.name for each in analysis.outcomes[int(path[1])].chain if not each.tree}
        found = [*faults(tree), *event_faults(tree, defined), *_also_links(tree, links)]
        for each in found[:MAX_PROBLEMS]:
            yield Problem((*path, "tree", *each.path), each.message, each.missing)


def event_faults(tree: Tree, defined: dict[str, BasicEvent]) -> Problems:
    gates = {gate.name for gate in tree.gates}
    for index, event in enumerate(tree.events):
        path, name, first = ("events", index), f"“{event.name}”", defined.get(event.name)
        forms = [event.p, event.latent, event.mel, event.house, event.given or None]
        if sum(each is not None for each in forms) > 1:
            yield Problem(path, f"{name} takes only one of p, latent, mel, house and given.")
        elif event.out_of is not None and event.p is None:
            yield Problem(path, f"{name} has cases observed, but no probability.")
        elif first is None and event.name not in gates:
            yield Problem(path, f"{name} is undefined: no tree gives its probability.", True)
        elif first and not first.given and _value(event) not in (None, _value(first)):
            message = "has another value in an earlier tree. If it is one event, give it one value."
            yield Problem(path, f"{name} {message} If not, give it another name.")


def with_shared_events(analysis: TaramAnalysis) -> TaramAnalysis:
    """Each tree with its events' values, wherever those were given."""
    defined = _definitions(analysis)
    filled = {
        dotted(path): defined[event.name]
        for path, event in events_of(analysis)
        if _value(event) != _value(defined[event.name])
    }
    return with_values(analysis, filled) if filled else analysis


def _also_links(tree: Tree, links: set[str]) -> Problems:
    for index, event in enumerate(tree.events):
        if event.name in links:
            yield Problem(
                ("events", index),
                f"“{event.name}” is also a link of this chain, and would count twice. Make that "
                "link a fault tree of this one event, so that the two are evaluated together.",
            )


def _definitions(analysis: TaramAnalysis) -> dict[str, BasicEvent]:
    """The condition under study is that in every tree, whatever value another gives it."""
    found: dict[str, BasicEvent] = {}
    for _, event in events_of(analysis):
        if event.given or (event.name not in found and _value(event)):
            found[event.name] = event
    return found


def _value(event: BasicEvent) -> tuple[object, ...] | None:
    value = (event.p, event.out_of, event.latent, event.mel, event.house, event.given or None)
    return value if any(each is not None for each in value) else None


def links_of(analysis: TaramAnalysis) -> Iterator[tuple[Path, Link]]:
    for index, outcome in enumerate(analysis.outcomes):
        for place, link in enumerate(outcome.chain):
            yield ("outcomes", index, "chain", place), link


def events_of(analysis: TaramAnalysis) -> Iterator[tuple[Path, BasicEvent]]:
    for path, link in links_of(analysis):
        for index, event in enumerate(link.tree.events if link.tree else ()):
            yield (*path, "tree", "events", index), event
