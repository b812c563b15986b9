"""A compiled diagram, and the probabilities that it gives for one case or many trials."""

from collections import OrderedDict
from collections.abc import Sequence
from contextvars import ContextVar
from threading import Lock

import numpy as np

from analyses.engine.arrays import Floats, Values, is_many
from analyses.engine.trees.building import Built, Structure, build

#: Nodes on the way, and in the finished diagram. Together they take about 300 MB.
MOST_NODES, MOST_KEPT = 4_000_000, 500_000
#: What `build` is allowed where it must be over in a moment: nodes, kept nodes and steps.
AT_ONCE = (50_000, 10_000, 10_000_000)
ADVICE = (
    "Replace a gate whose events occur nowhere else by its probability, or leave out branches "
    "that the condition does not reach."
)
_AT_A_TIME = 4_000_000  # nodes × trials, which bounds the memory used
_REMEMBERED, _FEW_LEVELS = 32, 15


class TooHard(ValueError):
    """Not an `InputError`, which the studies and cautions would take for an impossible case."""


class Watch:
    """Keeps the limit on memory. The engine has no clock, so a caller adds the limit on time."""

    def build(self, structure: Structure) -> Built | None:
        # Making room for a large diagram takes far longer than building a small one.
        return build(structure, *AT_ONCE) or build(structure, MOST_NODES, MOST_KEPT)

    def check(self) -> None:
        """Called between steps of work on a diagram. It may raise `TooHard`."""


watch: ContextVar[Watch | None] = ContextVar("watch", default=None)


def check() -> None:
    (watch.get() or Watch()).check()


class Diagram:
    """Nodes are sorted from the bottom level up, so each comes after all that it depends on."""

    def __init__(self, built: Built) -> None:
        variables, *columns, roots = built
        level, high, low = (np.frombuffer(each, np.intc) for each in columns)
        order = np.argsort(-level, kind="stable")
        place = np.argsort(order)
        self.size, self.roots = len(order), place[roots]
        self.high, self.low = place[high[order]], place[low[order]]
        used, starts = (each[1:].tolist() for each in np.unique(-level[order], return_index=True))
        #: The nodes of each level, and its event, or the complement (~) of its module's node.
        self.levels = [
            (slice(start, end), each if (each := variables[-at]) >= 0 else ~int(place[~each]))
            for at, start, end in zip(used, starts, [*starts[1:], self.size], strict=False)
        ]

    def nodes(self) -> tuple[list[int], list[int], list[int]]:
        """Each node's variable, and the nodes that follow if that is true and false."""
        variables = [each for at, each in self.levels for _ in range(at.start, at.stop)]
        return [0, 0, *variables], self.high.tolist(), self.low.tolist()

    def probabilities(self, p: Sequence[Values]) -> list[Values]:
        """Of each root, from each event's. Exact, for events that are independent."""
        if not is_many(*p):
            return self._values(p, ())[self.roots].tolist()
        trials = max(np.size(each) for each in p)
        flat = [each.ravel() if np.size(each) > 1 else np.ravel(each)[0] for each in p]
        step, parts = max(_AT_A_TIME // self.size, 1), []
        for at in range(0, trials, step):
            some = [each[at : at + step] if is_many(each) else each for each in flat]
            parts.append(self._values(some, (min(step, trials - at),))[self.roots])
        return list(np.hstack(parts)[:, :, None])

    def slopes(self, p: Sequence[float], root: int) -> Floats:
        """Each event's Birnbaum importance, P(top | it) − P(top | not it), in one pass down."""
        values, reach, slopes = self._values(p, ()), np.zeros(self.size), np.zeros(len(p))
        reach[self.roots[root]] = 1.0
        for nodes, variable in reversed(self.levels):
            high, low, here = self.high[nodes], self.low[nodes], reach[nodes]
            slope = here @ (values[high] - values[low])
            chance = p[variable] if variable >= 0 else values[~variable]
            np.add.at(reach, high, here * chance)
            np.add.at(reach, low, here * (1 - chance))
            if variable >= 0:
                slopes[variable] = slope
            else:
                reach[~variable] += slope
        return slopes

    def _values(self, p: Sequence[Values], trials: tuple[int, ...]) -> Floats:
        if len(self.levels) > _FEW_LEVELS:
            check()
        values = np.empty((self.size, *trials))
        values[0], values[1] = 0.0, 1.0
        for nodes, variable in self.levels:
            chance = p[variable] if variable >= 0 else values[~variable]
            high, low = values[self.high[nodes]], values[self.low[nodes]]
            values[nodes] = chance * high + (1 - chance) * low
        return values


_compiled: OrderedDict[Structure, Diagram] = OrderedDict()
_lock = Lock()


def compiled(structure: Structure) -> Diagram:
    """Compiled once for each shape of tree, whatever its events' probabilities."""
    with _lock:
        if structure in _compiled:
            _compiled.move_to_end(structure)
            return _compiled[structure]
    built = (watch.get() or Watch()).build(structure)
    if built is None:
        raise TooHard(
            f"The fault tree is too hard: its decision diagram passes the limit of {MOST_NODES:,} "
            f"nodes while it is built, or {MOST_KEPT:,} when finished. {ADVICE}"
        )
    diagram = Diagram(built)
    with _lock:
        _compiled[structure] = diagram
        while len(_compiled) > _REMEMBERED or sum(d.size for d in _compiled.values()) > MOST_NODES:
            _compiled.popitem(last=False)
    return diagram
