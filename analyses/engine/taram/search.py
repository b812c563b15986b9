"""Where a risk that never falls reaches its guideline, for MTCP and for control program design."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Values, is_above
from analyses.engine.results.taram import MtcpStatus
from analyses.engine.roots import root

Risk = Callable[[Values], Values]
FARTHEST = 1e15
_LOG_RANGE = 30.0  # many trials are searched from exp(-30) to exp(30)
_TOLERANCE = 1e-8


class Crossing(NamedTuple):
    """Where a risk reaches its guideline. `passed` is above it at zero, `never` stays within it."""

    status: MtcpStatus
    value: float | None = None


def crossing(risk_at: Risk, guideline: float, guess: float) -> Crossing:
    """Searches from zero to infinity, to the last digits."""
    risk = cache(risk_at)
    if is_above(risk(0.0), guideline):
        return Crossing("passed")
    if not is_above(risk(math.inf), guideline):
        return Crossing("never")
    if risk(0.0) >= guideline:
        return Crossing("reached", 0.0)
    low, high = 0.0, min(max(guess, 1.0), 1e5)
    while risk(high) < guideline:
        low, high = high, high * 3
        if high > FARTHEST:
            return Crossing("unknown")
    return Crossing("reached", root(lambda x: risk(x) - guideline, low, high, share=1e-13))


def crossings(of_trials: Callable[[np.ndarray], Risk], size: int, guess: float) -> Floats:
    """The same for many trials at once: 0 where passed, and infinite where never reached.

    `of_trials` gives the risk of those not yet solved, as a share of the guideline.
    """
    share = of_trials(np.arange(size))
    start, end = (np.broadcast_to(share(x), (size, 1))[:, 0] for x in (0.0, math.inf))
    found = np.where(is_above(end, 1.0), 0.0, math.inf)
    trials = np.flatnonzero(is_above(end, 1.0) & (start < 1))
    # Risk is nearly a power of the day, so a secant in logarithms needs few steps.
    x, low, high = (np.full(len(trials), v) for v in (math.log(guess), -_LOG_RANGE, _LOG_RANGE))
    last_x, last_y = x, x
    for step in range(100):
        if not len(trials):
            break
        risk = of_trials(trials)(np.exp(x)[:, None] if step else guess)
        y = np.log((np.ravel(risk) - start[trials]) / (1 - start[trials]))
        found[trials] = np.where(x < _LOG_RANGE - 1, np.exp(x), math.inf)
        low, high = np.where(y < 0, x, low), np.where(y < 0, high, x)
        secant = x - (y * (x - last_x) / (y - last_y) if step else y)
        usable = (low < secant) & (secant < high) & (step < 10 or step % 2 == 1)
        going = (np.abs(y) > _TOLERANCE) & (high - low > _TOLERANCE)
        state = (trials, np.where(usable, secant, (low + high) / 2), low, high, x, y)
        trials, x, low, high, last_x, last_y = (each[going] for each in state)
    return found
