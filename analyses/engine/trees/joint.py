"""The trees of one causal chain, evaluated together (6.11.1.2)."""

from collections import deque
from collections.abc import Mapping, Sequence

from analyses.engine.arrays import Values, largest, ratio, smallest
from analyses.engine.caching import remembered
from analyses.engine.taram.chances import link_probability
from analyses.engine.taram.schema.outcomes import Link, Tree
from analyses.engine.trees.diagram import compiled
from analyses.engine.trees.structure import Flat


class Joint:
    """Every probability is given the condition under study."""

    def __init__(self, trees: Sequence[Tree]) -> None:
        flat = Flat(trees)
        self.trees, self.events, self.diagram = trees, flat.events, compiled(flat.structure)
        self.p = [link_probability(event) for event in self.events]
        self.numbers = {event.name: number for number, event in enumerate(self.events)}
        self.root, roots = flat.together[-1], self.diagram.probabilities(self.p)
        #: Of each tree's top event alone, and of all of them.
        self.alone, self.all = roots[: len(trees)], roots[self.root]
        so_far = [roots[each] for each in flat.together]
        #: Of each, given those before it as well. Their product is `all`.
        self.in_turn = [
            smallest(1.0, ratio(now, before))
            for before, now in zip([1.0, *so_far], so_far, strict=False)
        ]

    def with_raised(self, raised: Mapping[str, Values]) -> Values:
        """With these events at least so likely. Under a NOT gate that is no credit."""
        own = {self.numbers[name]: p for name, p in raised.items() if name in self.numbers}
        return self._with(tuple(sorted(own.items()))) if own else self.all

    @remembered
    def _with(self, raised: tuple[tuple[int, Values], ...]) -> Values:
        own = dict(raised)
        p = [largest(each, own[n]) if n in own else each for n, each in enumerate(self.p)]
        return largest(self.all, self.diagram.probabilities(p)[self.root])


_recent: deque[Joint] = deque(maxlen=20)


def joint_of(chain: Sequence[Link]) -> Joint | None:
    """A tree never changes, so the answer is kept for the very same ones."""
    if not (trees := [link.tree for link in chain if link.tree]):
        return None
    for joint in tuple(_recent):
        if list(map(id, joint.trees)) == list(map(id, trees)):
            return joint
    _recent.appendleft(joint := Joint(trees))
    return joint
