"""What makes a tree sound, and its gates as the numbers that a diagram is built from."""

from collections import Counter
from collections.abc import Container, Sequence
from graphlib import CycleError, TopologicalSorter

from analyses.engine.errors import Problem, Problems
from analyses.engine.taram.schema.outcomes import BasicEvent, Gate, Tree
from analyses.engine.trees import building

MOST_DEPTH = 100
MOST_CHARACTERS = 900_000  # as an outline
_INPUTS = {"not": (1, "one input"), "xor": (2, "two inputs")}


def faults(tree: Tree) -> Problems:
    """Each path starts within the tree."""
    paths = {}
    for key in ("gates", "events"):
        for index, node in enumerate(getattr(tree, key)):
            if node.name in paths:
                yield Problem((key, index, "name"), f"“{node.name}” is defined twice.")
            paths[node.name] = (key, index)
    for index, gate in enumerate(tree.gates):
        for message in _gate_faults(gate, paths):
            yield Problem(("gates", index), f"Gate “{gate.name}” {message}")
    try:
        order = list(TopologicalSorter({g.name: g.inputs for g in tree.gates}).static_order())
    except CycleError as error:
        gate_name, message = cycle_of(error)
        yield Problem(paths[gate_name], message)
        return
    if len(found := tops(tree)) > 1:
        names = ", ".join(f"“{name}”" for name in found[:10])
        message = f"A tree has one top event, but these are inputs of no gate: {names}."
        yield Problem(paths[found[1]], message)
    yield from _size_faults(tree, order)


def cycle_of(error: CycleError, most: int | None = None) -> tuple[str, str]:
    """Its first gate, and a message that names the `most`."""
    cycle = error.args[1][::-1]
    return cycle[0], f"The gates form a cycle: {' → '.join(cycle[:most])}."


def _gate_faults(gate: Gate, defined: Container[str]) -> list[str]:
    found = [f"has the undefined input “{name}”." for name in gate.inputs if name not in defined]
    count, kind = len(gate.inputs), gate.kind.upper()
    if gate.kind in _INPUTS and count != _INPUTS[gate.kind][0]:
        found.append(f"is {kind}, which takes {_INPUTS[gate.kind][1]}, and has {count}.")
    if (gate.kind == "at_least") != (gate.k is not None):
        found.append("needs its k." if gate.k is None else f"is {kind}, which takes no k.")
    elif (gate.k or 0) > count:
        found.append(f"needs {gate.k} of its inputs, and has only {count}.")
    [(name, times)] = Counter(gate.inputs).most_common(1)
    if times > 1:
        found.append(f"has “{name}” twice. One name is one event: give two parts two names.")
    return found


def _size_faults(tree: Tree, order: list[str]) -> Problems:
    inputs, depth = {gate.name: gate.inputs for gate in tree.gates}, Counter[str]()
    for name in reversed(order):
        for each in inputs.get(name, ()):
            depth[each] = max(depth[each], depth[name] + 1)
    if max(depth.values(), default=0) > MOST_DEPTH:
        yield Problem(("gates",), f"The tree is deeper than the limit of {MOST_DEPTH} gates.")
    size = sum(len(each) + 2 * depth[each] + 1 for own in inputs.values() for each in own)
    size += sum(len(node.label or "") + 90 for node in _nodes(tree))
    if size > MOST_CHARACTERS:
        message = f"The tree's outline is longer than the limit of {MOST_CHARACTERS:,} characters."
        yield Problem(("gates",), message)


def _nodes(tree: Tree) -> list[Gate | BasicEvent]:
    return [*tree.gates, *tree.events]


def tops(tree: Tree) -> list[str]:
    """A sound tree has one. With no gates, it is the one event."""
    used = {name for gate in tree.gates for name in gate.inputs}
    return [node.name for node in _nodes(tree) if node.name not in used]


class Flat:
    """Trees that are evaluated together. Events of one name are one event; gates are a tree's own.

    The roots are each tree's top, and then the first two together, the first three, and so on.
    `start` takes another gate of the one tree as its top.
    """

    def __init__(self, trees: Sequence[Tree], start: str | None = None) -> None:
        named = {event.name: event for tree in trees for event in tree.events}
        self.events: list[BasicEvent] = [each for each in named.values() if each.state is None]
        self._numbers = {event.name: number for number, event in enumerate(self.events)}
        self._states = {name: each.state for name, each in named.items() if each.state is not None}
        self._gates: list[building.Gate] = []
        roots = [
            self._number(start or tops(tree)[0], {gate.name: gate for gate in tree.gates}, {})
            for tree in trees
        ]
        self.together = [0, *range(len(trees), 2 * len(trees) - 1)]
        for top in roots[1:]:
            so_far = roots[-1] if len(roots) > len(trees) else roots[0]
            roots.append(self._gate("and", 0, (so_far, top)))
        self.structure = (len(self.events), tuple(self._gates), tuple(roots))

    def _number(self, name: str, gates: dict[str, Gate], seen: dict[str, int]) -> int:
        if gate := gates.get(name):
            if name not in seen:
                inputs = tuple([self._number(each, gates, seen) for each in gate.inputs])
                seen[name] = self._gate(gate.kind, gate.k or 0, inputs)
            return seen[name]
        if name in self._states:
            return self._gate("and" if self._states[name] else "or", 0, ())
        return self._numbers[name]

    def _gate(self, kind: str, least: int, inputs: tuple[int, ...]) -> int:
        self._gates.append((kind, least, inputs))
        return len(self.events) + len(self._gates) - 1
