"""The part of a tree that is drawn: the gates that carry the risk, as many as a page holds."""

from collections.abc import Mapping
from functools import cache

from analyses.engine.results.trees import Drawn
from analyses.engine.taram.chances import link_probability
from analyses.engine.taram.schema.outcomes import Tree
from analyses.engine.trees.building import build
from analyses.engine.trees.diagram import AT_ONCE, Diagram, check
from analyses.engine.trees.structure import Flat, tops

# What is not opened stands in one column under its gate.
MOST_COLUMNS, MOST_INPUTS, MOST_LEVELS = 6, 6, 5


def folded(tree: Tree, top_p: float, shares: Mapping[str, float]) -> list[Drawn]:
    """The top first, and each node after its parent. `shares` has each event's part in the risk."""
    gates = {gate.name: gate for gate in tree.gates}
    events = {event.name: event for event in tree.events}

    @cache
    def below(name: str) -> frozenset[str]:
        return (
            frozenset().union(*map(below, gates[name].inputs))
            if name in gates
            else frozenset([name])
        )

    @cache
    def weight(name: str) -> tuple[bool, float]:
        """The way to the condition under study comes first."""
        given = any(events[each].given for each in below(name))
        return given, min(sum(abs(shares.get(each, 0.0)) for each in below(name)), 1.0)

    def node(name: str, parent: int | None) -> Drawn:
        found = Drawn(name=name, label="", parent=parent, kind="folded", p=None, count=0)
        if event := events.get(name):
            found["kind"] = event.kind
            found["p"] = link_probability(event) if event.state is None else float(event.state)
        else:
            found["count"] = len(below(name))
            found["p"] = top_p if parent is None else _probability(tree, name)
        found["label"] = (event or gates[name]).label or ""
        return found

    nodes, depth = [node(tops(tree)[0], None)], [1]
    opened: dict[str, int] = {}
    while waiting := [
        at
        for at, each in enumerate(nodes)
        if each["kind"] == "folded"
        and each["name"] not in opened
        and depth[at] <= MOST_LEVELS
        and _columns(nodes, {*opened.values(), at}) <= MOST_COLUMNS
    ]:
        at = max(waiting, key=lambda at: weight(nodes[at]["name"]))
        gate = gates[nodes[at]["name"]]
        opened[gate.name], nodes[at]["kind"], nodes[at]["count"] = at, gate.kind, len(gate.inputs)
        if gate.k:
            nodes[at]["k"] = gate.k
        kept = sorted(gate.inputs, key=weight, reverse=True)
        kept = kept if len(kept) <= MOST_INPUTS else kept[: MOST_INPUTS - 1]
        nodes += [node(name, at) for name in gate.inputs if name in kept]
        if more := len(gate.inputs) - len(kept):
            nodes.append(Drawn(name="", label="", parent=at, kind="more", p=None, count=more))
        depth += [depth[at] + 1] * (len(nodes) - len(depth))
    return nodes


def _columns(nodes: list[Drawn], opened: set[int]) -> int:
    """One for each opened gate with an input that is not, and one for a gate about to be."""
    parents = {each["parent"] for each in nodes}
    stacks = {each["parent"] for at, each in enumerate(nodes) if at not in opened}
    return len(stacks | (opened - parents))


def _probability(tree: Tree, gate: str) -> float | None:
    """None where the gate's own diagram is not quickly had."""
    check()
    flat = Flat([tree], gate)
    built = build(flat.structure, *AT_ONCE)
    p = [link_probability(event) for event in flat.events]
    return Diagram(built).probabilities(p)[0] if built else None
