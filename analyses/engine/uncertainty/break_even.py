"""How far each input, alone, would have to move to put a risk value on its guideline's other side.

Each input is stepped from its best estimate to both ends of its valid range, and the first step
that changes a verdict is narrowed down. Only the side is looked at, so a jump is found as well:
a change of basis, or a special condition that reaches its ten flights.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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
    found = _along(evaluate, [(each, steps) for each, _, steps in lines])
    brackets, moved = [], set()
    for (each, way, steps), (trials, own) in zip(lines, found, strict=True):
        for key in best.above:
            values = trials.values[key][own][trials.valid[own]]
            if (abs(values - best.values[key]) > 1e-9 * abs(best.values[key])).any():
                moved.add((each.path, key))
            bracket = _Bracket(each, key, way, each.best, math.nan, False)
            if _narrowed(bracket, steps, trials, own, best):
                brackets.append(bracket)
    for _ in range(rounds if brackets else 0):
        cuts = [(bracket.each, _cuts(bracket, points)) for bracket in brackets]
        for bracket, (_, steps), run in zip(brackets, cuts, _along(evaluate, cuts), strict=True):
            _narrowed(bracket, steps, *run, best)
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


def _cuts(bracket: _Bracket, points: int) -> Floats:
    near, far, shares = bracket.near, bracket.far, np.arange(1, points + 1) / (points + 1)
    return near * (far / near) ** shares if min(near, far) > 0 else near + (far - near) * shares


def _along(evaluate: Evaluate, lines: list[tuple[Input, Floats]]) -> Iterator[tuple[Trials, slice]]:
    """One batch in which each line's input takes its values while the others stay at their best."""
    ends = np.cumsum([len(steps) for _, steps in lines]).tolist()
    places = [slice(start, end) for start, end in zip([0, *ends], ends, strict=False)]
    moving = {each.path: math.nan if each.is_fitted else each.best for each, _ in lines}
    draws = {path: np.full(ends[-1], best) for path, best in moving.items()}
    for (each, steps), own in zip(lines, places, strict=True):
        draws[each.path][own] = steps
    trials = evaluate(draws)
    return ((trials, own) for own in places)


def _narrowed(bracket: _Bracket, steps: Floats, trials: Trials, own: slice, best: Trials) -> bool:
    """Moves the bracket's ends to the first change among `steps`. False if there is none."""
    valid = trials.valid[own]
    (differs,) = (~valid | (trials.above[bracket.key][own] != best.above[bracket.key])).nonzero()
    first = int(differs[0]) if len(differs) else len(steps)
    if first:
        bracket.near = float(steps[first - 1])
    if len(differs):
        bracket.far, bracket.has_result = float(steps[first]), bool(valid[first])
    return bool(len(differs))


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
