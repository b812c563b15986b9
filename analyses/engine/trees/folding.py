"""The part of a tree that is drawn: the ways to the events that carry the risk, to fit a page."""

from collections import deque
from collections.abc import Iterator, Mapping

from analyses.engine.results.trees import Drawn
from analyses.engine.taram.chances import link_probability
from analyses.engine.taram.schema.outcomes import Tree
from analyses.engine.trees.building import build
from analyses.engine.trees.diagram import AT_ONCE, Diagram, check
from analyses.engine.trees.structure import Flat, tops

# What is not opened stands in one column under its gate.
MOST_COLUMNS, MOST_INPUTS, MOST_LEVELS = 7, 6, 7
#: By each gate that is opened, the inputs that must show.
Opened = dict[str, set[str]]


def folded(tree: Tree, top_p: float, shares: Mapping[str, float]) -> list[Drawn]:
    """The top first, and each node after its parent. `shares` has each event's part in the risk."""
    shape, opened = _Shape(tree), Opened()
    ranked = sorted(tree.events, key=lambda e: (not e.given, -abs(shares.get(e.name, 0.0))))
    for each in ranked:
        if len(way := shape.way_to(each.name)) <= MOST_LEVELS:
            wider = opened | {gate: opened.get(gate, set()) | {step} for gate, step in way}
            opened = wider if shape.fits(wider) else opened
    events = {event.name: event for event in tree.events}
    nodes, places = list[Drawn](), dict[str, int]()
    opened = opened or {name: set() for name in [shape.top] if name in shape.gates}
    for name, parent in shape.walk(opened):
        node = Drawn(name=name, label="", parent=places.get(parent), kind="more", p=None, count=0)
        if event := events.get(name):
            node["kind"], node["label"] = event.kind, event.label or ""
            node["p"] = link_probability(event) if event.state is None else float(event.state)
        elif gate := shape.gates.get(name):
            node["p"] = _probability(tree, name) if parent else top_p
            node["label"] = gate.label or ""
            if shape.opens(name, parent, opened):
                node["kind"], node["count"], places[name] = gate.kind, len(gate.inputs), len(nodes)
                node.update({"k": gate.k} if gate.k else {})
            else:
                within = shape.reach(name)
                names = [event.name for event in ranked if event.name in within]
                node["kind"], node["count"], node["leading"] = "folded", len(names), names[0]
        else:
            node["count"] = len(shape.gates[parent].inputs) - len(shape.shown(parent, opened))
        nodes.append(node)
    return nodes


class _Shape:
    """A shared gate is opened in the one place that is nearest the top."""

    def __init__(self, tree: Tree) -> None:
        self.top, self.gates = tops(tree)[0], {gate.name: gate for gate in tree.gates}
        self.parents = self.reach(self.top)

    def reach(self, start: str) -> dict[str, str]:
        parents, waiting = {start: ""}, deque([start])
        while waiting:
            gate = self.gates.get(name := waiting.popleft())
            fresh = [each for each in gate.inputs if each not in parents] if gate else []
            parents |= dict.fromkeys(fresh, name)
            waiting += fresh
        return parents

    def way_to(self, name: str) -> list[tuple[str, str]]:
        return [*self.way_to(above), (above, name)] if (above := self.parents[name]) else []

    def opens(self, name: str, parent: str, opened: Opened) -> bool:
        return name in opened and self.parents[name] == parent

    def shown(self, gate: str, opened: Opened) -> list[str]:
        inputs = self.gates[gate].inputs
        if len(inputs) <= MOST_INPUTS + 1:
            return inputs
        return sorted(inputs, key=lambda name: name not in opened[gate])[:MOST_INPUTS]

    def fits(self, opened: Opened) -> bool:
        if any(
            len(own) > MOST_INPUTS + (len(own) == len(self.gates[gate].inputs))
            for gate, own in opened.items()
        ):
            return False
        columns = sum(
            not all(self.opens(name, gate, opened) for name in self.gates[gate].inputs)
            for gate in opened
        )
        return columns <= MOST_COLUMNS

    def walk(self, opened: Opened) -> Iterator[tuple[str, str]]:
        """Each name that is drawn, with its gate. An empty name stands for its other inputs."""
        waiting = [(self.top, "")]
        for name, parent in waiting:
            yield name, parent
            if self.opens(name, parent, opened):
                shown = self.shown(name, opened)
                more = [""] * (len(shown) < len(self.gates[name].inputs))
                waiting += [(each, name) for each in (*shown, *more)]


def _probability(tree: Tree, gate: str) -> float | None:
    """None where the gate's own diagram is not quickly had."""
    check()
    flat = Flat([tree], gate)
    built = build(flat.structure, *AT_ONCE)
    p = [link_probability(event) for event in flat.events]
    return Diagram(built).probabilities(p)[0] if built else None
