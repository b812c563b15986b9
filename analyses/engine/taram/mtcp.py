"""Management time for control program (6.14.6), and the search that it shares with design."""

import math
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

from analyses.engine.results import side_of
from analyses.engine.taram.control import control_guideline, with_interim
from analyses.engine.taram.periods import FLEET_LIFE, Horizon
from analyses.engine.taram.worksheet import Worksheet

Status = Literal["reached", "passed", "never", "unknown", "given", "not_applicable"]
_FARTHEST = 1e15


class Crossing(NamedTuple):
    """Where a risk reaches its guideline. `passed` is above it at zero, `never` stays within it."""

    status: Status
    value: float | None = None


def crossing(risk_at: Callable[[float], float], guideline: float, guess: float) -> Crossing:
    """Searches a risk that never falls as its argument grows from zero to infinity."""
    from scipy.optimize import brentq

    risk = cache(risk_at)
    if side_of(risk(0.0), guideline) == "above":
        return Crossing("passed")
    if side_of(risk(math.inf), guideline) != "above":
        return Crossing("never")
    if risk(0.0) >= guideline:
        return Crossing("reached", 0.0)
    low, high = 0.0, min(max(guess, 1.0), 1e5)
    while risk(high) < guideline:
        low, high = high, high * 3
        if high > _FARTHEST:
            return Crossing("unknown")
    root = brentq(lambda x: risk(x) - guideline, low, high, xtol=1e-300, rtol=1e-13, maxiter=2000)
    return Crossing("reached", float(root))


def first_iteration(sheet: Worksheet, guideline: float) -> float | None:
    """The handbook's starting point: the 90-day risk carried on at the same pace."""
    pace = sheet.ninety_days.on(sheet.basis) / 90
    days = max(guideline - sheet.incurred[sheet.basis], 0.0) / pace if pace else math.inf
    return days if days < _FARTHEST else None


def mtcp(sheet: Worksheet, *, after_interim: bool = False) -> Crossing:
    """The day on which fleet risk, with any already incurred, reaches the control guideline."""
    guideline = control_guideline(sheet, sheet.analysis.control_program)
    if guideline is None:
        return Crossing("not_applicable")
    incurred = sheet.incurred[sheet.basis]

    def risk_at(day: float) -> float:
        risk = with_interim(sheet, "mtcp", Horizon(day)) if after_interim else sheet.risk_by(day)
        return incurred + risk.on(sheet.basis)

    if side_of(incurred, guideline) == "above":
        return Crossing("passed", 0.0)
    if sheet.knows_any_day:
        return crossing(risk_at, guideline, first_iteration(sheet, guideline) or 365.0)
    if side_of(risk_at(FLEET_LIFE.days), guideline) != "above":
        return Crossing("never")
    given = sheet.analysis.forecast_mtcp_days
    return Crossing("unknown") if given is None else Crossing("given", given)
