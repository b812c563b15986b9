"""Minimal cut sets, as a zero-suppressed diagram made from the compiled one (Rauzy, 1993).

A cut set is a set of failures that brings the top event about when nothing else has failed. With
NOT and XOR gates, what must be working is therefore left out of it.
"""

import heapq
import math
from collections.abc import Sequence
from itertools import count

from analyses.engine.trees.diagram import Diagram, check

MOST_STEPS, MOST_TRIED = 600_000, 300_000
_DEEPEST = 300  # events in one set, as each is a call within a call


class TooMany(Exception):
    """The sets cannot be found within `MOST_STEPS`."""


class CutSets:
    """Node 0 holds no set, and node 1 the empty set. Others split on a level of the diagram."""

    def __init__(self, diagram: Diagram, root: int) -> None:
        self.level, self.high, self.low = [-1, -1], [0, 0], [0, 0]
        self._nodes: dict[tuple[int, int, int], int] = {}
        self._known: dict[int, int] = {}
        sets, highs, lows = [0, 1], diagram.high.tolist(), diagram.low.tolist()
        for level, (nodes, _) in enumerate(diagram.levels):
            check()
            for high, low in zip(highs[nodes], lows[nodes], strict=True):
                sets.append(self._node(level, self._without(sets[high], sets[low], 0), sets[low]))
        self.variables = [each if each >= 0 else ~sets[~each] for _, each in diagram.levels]
        self.top = sets[diagram.roots[root]]
        self._known.clear()

    def _node(self, level: int, high: int, low: int) -> int:
        if not high:
            return low
        node = self._nodes.setdefault((level, high, low), len(self.level))
        if node == len(self.level):
            self.level.append(level)
            self.high.append(high)
            self.low.append(low)
        return node

    def _without(self, sets: int, others: int, depth: int) -> int:
        """The sets that hold none of the others. Neither family has one set within another."""
        level, high, low, known = self.level, self.high, self.low, self._known
        waiting = []
        while True:
            if others == 1 or sets == others or not sets:
                found = 0
            elif not others or sets == 1:
                found = sets
            else:
                found = known.get(key := sets << 32 | others, -1)
            if found >= 0:
                break
            if level[sets] < level[others]:
                waiting.append((key, 0, 0))
                others = low[others]
                continue
            if len(known) > MOST_STEPS or depth > _DEEPEST:
                raise TooMany
            kept = high[sets]
            if level[sets] == level[others]:
                kept, others = self._without(kept, high[others], depth + 1), low[others]
            waiting.append((key, level[sets], self._without(kept, others, depth + 1)))
            sets = low[sets]
        for key, at, kept in reversed(waiting):
            found = known[key] = self._node(at, kept, found) if kept else found
        return found

    def nodes(self) -> tuple[list[int], list[int], list[int]]:
        return [0, 0, *(self.variables[level] for level in self.level[2:])], self.high, self.low

    def count(self) -> int:
        counts = [0, 1]
        for level, high, low in zip(self.level[2:], self.high[2:], self.low[2:], strict=True):
            variable = self.variables[level]
            counts.append((counts[~variable] if variable < 0 else 1) * counts[high] + counts[low])
        return counts[self.top]


def leading(
    sets: CutSets | Diagram, top: int, p: Sequence[float], most: int
) -> list[tuple[float, list[int]]]:
    """The likeliest minimal sets, each with the product of its events' probabilities.

    Paths are followed likeliest first. A diagram's paths hold sets that are not minimal too, but
    each of those comes after a set within it. `MOST_TRIED` may end that search early.
    """
    variables, highs, lows = sets.nodes()
    # Of two sets that are as likely, the smaller comes first.
    weights, best = [math.log(max(each, 1e-300)) - 1e-6 for each in p], [-math.inf, 0.0]
    for variable, high, low in zip(variables[2:], highs[2:], lows[2:], strict=True):
        own = best[~variable] if variable < 0 else weights[variable]
        best.append(max(own + best[high], best[low]))
    found: list[frozenset[int]] = []
    waiting: list[tuple[float, int, frozenset[int], tuple[int, ...]]] = []
    turn, is_minimal = count(), isinstance(sets, CutSets)

    def offer(events: frozenset[int], *nodes: int) -> None:
        """Among equals the newest goes on first, so that one path is followed to its end."""
        if 0 not in nodes and (is_minimal or not any(each <= events for each in found)):
            bound = sum(weights[each] for each in events) + sum(best[node] for node in nodes)
            ahead = tuple(node for node in nodes if node != 1)
            heapq.heappush(waiting, (-round(bound, 8), -next(turn), events, ahead))

    offer(frozenset(), top)
    while waiting and len(found) < most and (is_minimal or next(turn) < MOST_TRIED):
        *_, events, nodes = heapq.heappop(waiting)
        if not nodes:
            found += [events] * (is_minimal or not any(each <= events for each in found))
            continue
        node, *rest = nodes
        offer(events, lows[node], *rest)
        if (variable := variables[node]) < 0:
            offer(events, ~variable, highs[node], *rest)
        else:
            offer(events | {variable}, highs[node], *rest)
    return [(math.prod(p[each] for each in events), sorted(events)) for events in found]
