"""The day on which each trial's fleet risk reaches the control program guideline (6.14.6)."""

import math
from collections.abc import Callable

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.uncertainty.trials.arrays import WHOLE_LIFE, Until, Values, is_above
from analyses.engine.uncertainty.trials.sheet import Sheet

_LOG_DAYS = 30.0  # the search runs from exp(-30) to exp(30) days
_TOLERANCE = 1e-8


def mtcp_days(
    sheet: Sheet, of_trials: Callable[[np.ndarray], Sheet], size: int, guess: float, interim: bool
) -> Floats:
    """Infinite where it never does. `of_trials` gives the sheet of those not yet solved."""
    allowance = _allowance(sheet) * np.ones(size)
    reached = is_above(_risk(sheet, WHOLE_LIFE, interim), allowance)
    days = np.where(reached | (allowance < 0), 0.0, math.inf)
    trials = np.flatnonzero(reached & (allowance > 0))
    # Risk is nearly a power of the day, so a secant in logarithms needs few steps.
    x, low, high = (np.full(len(trials), v) for v in (math.log(guess), -_LOG_DAYS, _LOG_DAYS))
    last_x, last_y = x, x
    for step in range(100):
        if not len(trials):
            break
        y = np.log(_risk(of_trials(trials), Until(np.exp(x)), interim) / allowance[trials])
        days[trials] = np.where(x < _LOG_DAYS - 1, np.exp(x), math.inf)
        low, high = np.where(y < 0, x, low), np.where(y < 0, high, x)
        secant = x - (y * (x - last_x) / (y - last_y) if step else y)
        usable = (low < secant) & (secant < high) & (step < 10 or step % 2 == 1)
        going = (np.abs(y) > _TOLERANCE) & (high - low > _TOLERANCE)
        state = (trials, np.where(usable, secant, (low + high) / 2), low, high, x, y)
        trials, x, low, high, last_x, last_y = (each[going] for each in state)
    return days


def _allowance(sheet: Sheet) -> Values:
    return sheet.guideline("control") - sheet.on_own_basis(sheet.incurred)


def _risk(sheet: Sheet, horizon: Until, interim: bool) -> Values:
    risk = sheet.with_interim("mtcp", horizon) if interim else sheet.between("mtcp", None, horizon)
    return sheet.on_own_basis(risk)
