"""Turns gates into a binary decision diagram, with OxiDD.

A module is a gate whose events occur nowhere else. Each has a diagram of its own and stands as one
variable in those above it, which keeps them small.

This file imports nothing of the project, so that a child process can run it and start at once.
"""

import os
from array import array
from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_, xor
from typing import Any

# OxiDD would reserve 1 GB of address space for its thread, which counts against a job's limit.
os.environ.setdefault("OXIDD_STACK_SIZE", str(2**25))

#: Its kind, the k of `at_least`, and its inputs. With none, `and` is true and `or` is false.
Gate = tuple[str, int, tuple[int, ...]]
#: The number of events, the gates, and the roots. Events are numbered first, then the gates, and a
#: gate comes after its inputs.
Structure = tuple[int, tuple[Gate, ...], tuple[int, ...]]
#: For each level, its event or the negative of its module's node. Then three arrays of C ints: each
#: node's level, and the nodes that follow if it is true and false. Then the roots' nodes.
#: Nodes 0 and 1 are false and true.
Built = tuple[list[int], bytes, bytes, bytes, list[int]]

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {"and": and_, "or": or_, "xor": xor}


def build(structure: Structure, room: int, kept: int, steps: int | None = None) -> Built | None:
    """None if it needs `room` nodes on the way or `kept` at the end, or could take more `steps`."""
    from oxidd.bdd import BDDManager

    events, gates, roots = structure
    order, modules = _order_and_modules(structure)
    manager = BDDManager(room, min(room, 2**20), 1)
    manager.add_vars(len(order))
    level = {node: place for place, node in enumerate(order)}
    applying, inner = _Applying(manager, steps), {}
    try:
        made = [manager.var(level[event]) if event in level else None for event in range(events)]
        for node, (kind, least, inputs) in enumerate(gates, events):
            function = applying.gate(kind, least, [made[each] for each in inputs])
            if node in modules and function.satisfiable():
                inner[node], function = function, manager.var(level[node])
            made.append(function)
        nodes = _Nodes(manager, len(order), kept)
        variables = [
            node if node < events else -nodes.number(inner.get(node, manager.false())) - 1
            for node in order
        ]
        tops = [nodes.number(made[root]) for root in roots]
    except MemoryError:
        return None
    return variables, nodes.level.tobytes(), nodes.high.tobytes(), nodes.low.tobytes(), tops


class _Applying:
    def __init__(self, manager: Any, steps: int | None) -> None:
        self.true, self.false, self.steps = manager.true(), manager.false(), steps

    def gate(self, kind: str, least: int, inputs: list[Any]) -> Any:
        if kind == "not":
            return ~inputs[0]
        # From the bottom of the order up, so that each step works on little of what is there.
        inputs.sort(key=lambda function: -(function.node_level() or 0))
        if kind != "at_least":
            start = self.true if kind == "and" else self.false
            return reduce(lambda so_far, each: self.apply(kind, each, so_far), inputs, start)
        at_least = [self.true] + [self.false] * least
        for each in inputs:
            for k in range(least, 0, -1):
                with_it = self.apply("and", each, at_least[k - 1])
                at_least[k] = self.apply("or", with_it, at_least[k])
        return at_least[least]

    def apply(self, kind: str, one: Any, other: Any) -> Any:
        if self.steps is not None:
            self.steps -= one.node_count() * other.node_count() + 200
            if self.steps < 0:
                raise MemoryError
        return _OPERATORS[kind](one, other)


class _Nodes:
    def __init__(self, manager: Any, bottom: int, most: int) -> None:
        self.numbers, self.most = {manager.false(): 0, manager.true(): 1}, most
        self.level, self.high, self.low = (array("i", [at, at]) for at in (bottom, 0, 0))

    def number(self, function: Any) -> int:
        numbers, waiting = self.numbers, [function]
        if function in numbers:
            return numbers[function]
        if len(numbers) + function.node_count() > 2 * self.most:
            raise MemoryError
        root = numbers[function] = len(numbers)
        for each in waiting:
            self.level.append(each.node_level())
            for child, edges in zip(each.cofactors(), (self.high, self.low), strict=True):
                fresh = len(numbers)
                edges.append(found := numbers.setdefault(child, fresh))
                if found == fresh:
                    waiting.append(child)
        if len(numbers) > self.most:
            raise MemoryError
        return root


def _order_and_modules(structure: Structure) -> tuple[list[int], set[int]]:
    """The variables depth first, and the modules by the times of a visit (Dutuit and Rauzy, 1996).

    A gate that holds when nothing has failed is no module, as cut sets could not be read from it.
    """
    events, gates, roots = structure
    inputs = [()] * events + [gate[2] for gate in gates]
    idle = [False] * events
    for kind, least, own in gates:
        idle.append(_holds(kind, least, [idle[each] for each in own]))
    entered: dict[int, int] = {}
    left, last = {}, {}
    waiting, clock = [(root, False) for root in roots[::-1]], 0
    while waiting:
        (node, is_leaving), clock = waiting.pop(), clock + 1
        last[node] = clock
        if is_leaving:
            left[node] = clock
        elif node not in entered:
            entered[node] = clock
            waiting.append((node, True))
            own_events_first = sorted(inputs[node], key=lambda each: each >= events)
            waiting += [(each, False) for each in own_events_first[::-1]]
    earliest, latest, modules = dict(entered), dict(last), set()
    for node in sorted(entered):
        if own := inputs[node]:
            low, high = min(earliest[e] for e in own), max(latest[e] for e in own)
            if entered[node] < low and high < left[node] and not idle[node]:
                modules.add(node)
            else:
                earliest[node], latest[node] = min(low, entered[node]), max(high, last[node])
    return [node for node in entered if node < events or node in modules], modules


def _holds(kind: str, least: int, inputs: Sequence[bool]) -> bool:
    count = sum(inputs)
    if kind in ("not", "xor"):
        return count % 2 == (kind == "xor")
    return count >= {"and": len(inputs), "or": 1}.get(kind, least)
