"""How far each input, alone, would have to move to put a risk value on its guideline's other side.

Each input is stepped from its best estimate to both ends of its valid range, and the first step
that changes a verdict is narrowed down. Only the side is looked at, so a jump is found as well:
a change of basis, or a special condition that reaches its ten flights.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.results.uncertainty import BreakEvenInput, Move
from analyses.engine.uncertainty.outcome import Evaluate, Trials
from analyses.engine.uncertainty.sources import Input

Direction = Literal["down", "up"]
_DIRECTIONS: tuple[Direction, ...] = ("down", "up")
_DECADES = np.array([0.03, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1, 1.5, 2, 3, 4, 6, 9, 13, 20])


@dataclass
class _Bracket:
    """The verdict is as it was at `near`. At `far` it has changed, or there is no result."""

    each: Input
    key: str
    direction: Direction
    near: float
    far: float
    has_result: bool


def break_even(
    evaluate: Evaluate, inputs: Sequence[Input], points: int = 15, rounds: int = 5
) -> list[BreakEvenInput]:
    """Each round cuts a bracket at so many `points`."""
    if not inputs:
        return []
    best = evaluate({})
    lines = [(each, way, _steps(each, way)) for each in inputs for way in _DIRECTIONS]
    found = _Batch(evaluate, best, [(each, steps) for each, _, steps in lines])
    brackets, moved = [], set()
    for key in best.above:
        values = found.trials.values[key]
        differs = found.trials.valid & (
            abs(values - best.values[key]) > 1e-9 * abs(best.values[key])
        )
        moves = np.logical_or.reduceat(differs, found.starts[:-1])
        for line, (each, way, _) in enumerate(lines):
            if moves[line]:
                moved.add((each.path, key))
            if found.narrows(bracket := _Bracket(each, key, way, each.best, math.nan, False), line):
                brackets.append(bracket)
    shares = np.arange(1, points + 1) / (points + 1)
    for _ in range(rounds if brackets else 0):
        found = _Batch(evaluate, best, [(each.each, _cuts(each, shares)) for each in brackets])
        for line, bracket in enumerate(brackets):
            found.narrows(bracket, line)
    return [_row(each, list(best.above), brackets, moved) for each in inputs]


def _steps(each: Input, direction: str) -> Floats:
    end = each.limits.low if direction == "down" else each.limits.high
    if each.limits.low < 0:
        steps = each.best + (end - each.best) * np.geomspace(1e-3, 1, len(_DECADES))
    elif each.best == 0:
        steps = end * 10.0 ** -np.arange(len(_DECADES), 0.0, -1)
    else:
        steps = each.best * 10.0 ** (-_DECADES if direction == "down" else _DECADES)
    inside = steps[(each.limits.low < steps) & (steps < each.limits.high)]
    return np.append(inside, end)


def _cuts(bracket: _Bracket, shares: Floats) -> Floats:
    near, far = bracket.near, bracket.far
    return near * (far / near) ** shares if min(near, far) > 0 else near + (far - near) * shares


class _Batch:
    """Each line's input takes its steps while the others stay at their best."""

    def __init__(self, evaluate: Evaluate, best: Trials, lines: list[tuple[Input, Floats]]) -> None:
        self.lines, self.starts = lines, [0, *accumulate(len(steps) for _, steps in lines)]
        moving = {each.path: math.nan if each.is_fitted else each.best for each, _ in lines}
        draws = {path: np.full(self.starts[-1], value) for path, value in moving.items()}
        for (each, steps), start in zip(lines, self.starts, strict=False):
            draws[each.path][start : start + len(steps)] = steps
        self.trials = trials = evaluate(draws)
        self.changed = {
            key: (~trials.valid | (trials.above[key] != above)).tolist()
            for key, above in best.above.items()
        }

    def narrows(self, bracket: _Bracket, line: int) -> bool:
        """Moves the bracket's ends to the first change on a line. False if there is none."""
        steps, start = self.lines[line][1], self.starts[line]
        first = [*self.changed[bracket.key][start : start + len(steps)], True].index(True)
        if first:
            bracket.near = float(steps[first - 1])
        if first < len(steps):
            bracket.far = float(steps[first])
            bracket.has_result = bool(self.trials.valid[start + first])
        return first < len(steps)


def _row(each: Input, keys: list[str], brackets: list[_Bracket], moved: set[Any]) -> BreakEvenInput:
    verdicts = {}
    for key in keys:
        status: Any = "cannot" if (each.path, key) in moved else "no_effect"
        found = Move(down=None, up=None, stopped_down=None, stopped_up=None, status=status)
        for bracket in (b for b in brackets if b.each is each and b.key == key):
            if bracket.has_result:
                far = float(round(bracket.far)) if each.is_whole else bracket.far
                found[bracket.direction], found["status"] = far, "changes"
            else:
                found["stopped_up" if bracket.direction == "up" else "stopped_down"] = bracket.near
        verdicts[key] = found
    return {"input": each.path, "label": each.label, "best": each.best, "verdicts": verdicts}
