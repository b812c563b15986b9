"""Management time for control program (6.14.6)."""

import math
from functools import partial

from analyses.engine.arrays import Values, is_above
from analyses.engine.taram.control import control_guideline, with_interim
from analyses.engine.taram.periods import FLEET_LIFE, Horizon
from analyses.engine.taram.search import FARTHEST, Crossing, crossing
from analyses.engine.taram.worksheet import Worksheet


def risk_so_far(sheet: Worksheet, after_interim: bool, day: Values) -> Values:
    """The fleet risk that MTCP is read from, with any already incurred."""
    risk = with_interim(sheet, "mtcp", Horizon(day)) if after_interim else sheet.risk_by(day)
    return sheet.on_basis(sheet.incurred) + sheet.on_basis(risk.both())


def first_iteration(sheet: Worksheet, guideline: float) -> float | None:
    """The handbook's starting point: the 90-day risk carried on at the same pace."""
    pace = sheet.ninety_days.on(sheet.basis) / 90
    days = max(guideline - sheet.incurred[sheet.basis], 0.0) / pace if pace else math.inf
    return days if days < FARTHEST else None


def mtcp(sheet: Worksheet, *, after_interim: bool = False) -> Crossing:
    """The day on which fleet risk, with any already incurred, reaches the control guideline."""
    guideline = control_guideline(sheet, sheet.analysis.control_program)
    if guideline is None:
        return Crossing("not_applicable")
    risk_at = partial(risk_so_far, sheet, after_interim)
    if is_above(sheet.incurred[sheet.basis], guideline):
        return Crossing("passed", 0.0)
    if sheet.knows_any_day:
        return crossing(risk_at, guideline, first_iteration(sheet, guideline) or 365.0)
    if not is_above(risk_at(FLEET_LIFE.days), guideline):
        return Crossing("never")
    given = sheet.analysis.forecast_mtcp_days
    return Crossing("unknown") if given is None else Crossing("given", given)
