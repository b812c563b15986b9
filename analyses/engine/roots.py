"""Where a function is zero. SciPy's `brentq` does this, but takes a quarter second to import."""

import math
from collections.abc import Callable


def root(
    function: Callable[[float], float],
    start: float,
    end: float,
    within: float = 1e-300,
    share: float = 1e-15,
) -> float:
    """Between ends of opposite sign, to `within` plus a `share` of itself (Brent, 1973, chapter 4).

    The zero lies between `best` and `far`, and `last` was the best before. Steps are interpolated
    for as long as they shrink quickly, and otherwise halve the bracket.
    """
    last, best = float(start), float(end)
    at_last, at_best = float(function(last)), float(function(best))
    if not (at_last <= 0 <= at_best or at_best <= 0 <= at_last):
        raise ValueError("The function has the same sign at both ends.")
    far, at_far, step, step_before = last, at_last, best - last, best - last
    while not math.isnan(at_best):
        if abs(at_far) < abs(at_best):
            (last, at_last), (best, at_best) = (best, at_best), (far, at_far)
            far, at_far = last, at_last
        least, half = (within + share * abs(best)) / 2, (far - best) / 2
        if not at_best or abs(half) <= least:
            return best
        tried = math.inf
        if abs(step_before) > least and abs(at_best) < abs(at_last):
            near, wide = (at_last - at_best) / (last - best), (at_far - at_best) / (far - best)
            if last == far:
                tried = -at_best * (best - last) / (at_best - at_last)
            elif curved := wide * near * (at_far - at_last):
                tried = -at_best * (at_far * wide - at_last * near) / curved
        shrinks = 2 * abs(tried) < min(abs(step_before), 3 * abs(half) - least)
        step_before, step = (step, tried) if shrinks else (half, half)
        last, at_last = best, at_best
        best += step if abs(step) > least else math.copysign(least, half)
        at_best = float(function(best))
        if (at_best < 0) != (at_last < 0):
            far, at_far, step, step_before = last, at_last, best - last, best - last
    raise ValueError("The function has no value at a point between the ends.")
