"""Management time for control program (6.14.6)."""

import math

from analyses.engine.arrays import Values, is_above
from analyses.engine.caching import remembered
from analyses.engine.results import Basis, known
from analyses.engine.taram.control import guideline_row, with_interim
from analyses.engine.taram.periods import Horizon
from analyses.engine.taram.search import FARTHEST, Crossing, crossing
from analyses.engine.taram.worksheet import Judged, Worksheet


@remembered
def risk_so_far(sheet: Worksheet, after_interim: bool, day: Values) -> Judged:
    """The fleet risk that MTCP is read from, with any already incurred."""
    risk = with_interim(sheet, "mtcp", Horizon(day)) if after_interim else sheet.risk_by(day)
    return sheet.judged(sheet.with_incurred(risk), _row(sheet, after_interim))


def _row(sheet: Worksheet, after_interim: bool) -> str:
    """MTCP is the time for the first response, and after an interim action for the final one."""
    analysis = sheet.analysis
    return guideline_row(
        analysis.control_program, None if after_interim else analysis.interim_action
    )


def risk_at_mtcp(sheet: Worksheet, found: Crossing, after_interim: bool = False) -> Judged:
    """It has MTCP's basis and guideline."""
    solved = found.status in ("reached", "passed") and sheet.knows_any_day
    return risk_so_far(sheet, after_interim, found.value if solved else math.inf)


def first_iteration(sheet: Worksheet, guideline: float, basis: Basis | None = None) -> float | None:
    """The handbook's starting point: the 90-day risk carried on at the same pace."""
    basis = basis or sheet.basis
    pace = sheet.ninety_days.on(basis) / 90
    days = max(guideline - sheet.incurred[basis], 0.0) / pace if pace else math.inf
    return days if days < FARTHEST else None


def mtcp(sheet: Worksheet, *, after_interim: bool = False) -> Crossing:
    """The day on which the risk so far passes the control guideline, on its own basis."""
    if not sheet.is_fatal:
        return Crossing("not_applicable")
    whole = risk_so_far(sheet, after_interim, math.inf)
    if is_above(sheet.judged(sheet.incurred, _row(sheet, after_interim)).share, 1.0):
        return Crossing("passed", 0.0)
    if not is_above(whole.share, 1.0):
        return Crossing("never")
    if not sheet.knows_any_day:
        given = sheet.analysis.forecast_mtcp_days
        return Crossing("unknown") if given is None else Crossing("given", given)
    guess = first_iteration(sheet, known(whole.guideline), whole.basis) or 365.0
    return crossing(lambda day: risk_so_far(sheet, after_interim, day).share, 1.0, guess)
