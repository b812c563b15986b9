"""Cumulative fleet risk over time, with and without the control program."""

import numpy as np

from analyses.engine.results.taram import Curves
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import with_interim
from analyses.engine.taram.explain.words import risk_unit
from analyses.engine.taram.mtcp import risk_at_mtcp
from analyses.engine.taram.periods import Horizon
from analyses.engine.uncertainty.model import with_stand_ins

_POINTS = 25


def cumulative_risk(assessment: Assessment) -> Curves | None:
    """None for a forecast from another tool. Every curve starts at any risk already incurred."""
    sheet, program = assessment.sheet, assessment.program
    if not sheet.knows_any_day or not sheet.life_days:
        return None
    # One chart has one unit: that of a program above its guideline, or else MTCP's.
    reached = risk_at_mtcp(sheet, assessment.mtcp)
    failing = program and program.guideline and program.judged.share > 1
    basis = program.judged.basis if program and failing else reached.basis
    start, final = sheet.incurred[basis], program.judged.guidelines if program else None
    focus, days = _days(assessment, sheet.life_days)
    few = with_stand_ins(assessment).program if program and program.inspection else None
    return {
        "basis": basis,
        "unit": risk_unit(sheet, basis),
        "days": days,
        "uncorrected": [start + sheet.risk_by(day).on(basis) for day in days],
        "with_program": program and [start + program.risk_by(day, few).on(basis) for day in days],
        "with_interim": assessment.interim
        and [start + with_interim(sheet, "mtcp", Horizon(day)).on(basis) for day in days],
        "guideline": reached.guidelines[basis] if reached.guidelines else None,
        "program_guideline": final[basis] if final else None,
        "mtcp_days": assessment.mtcp.value,
        "control_days": program and program.horizon.days,
        "focus_days": focus,
    }


def _days(assessment: Assessment, life_days: float) -> tuple[float, list[float]]:
    """Points over the whole life, and as many again up to `focus`, where the decisions lie."""
    marks = [action.horizon.days for action in (assessment.program, assessment.interim) if action]
    marks += [assessment.mtcp.value or 0.0]
    if assessment.interim:
        marks.append(assessment.interim_mtcp.value or 0.0)
    last = max(life_days, *marks)
    focus = min(1.5 * max(marks), last) or last
    grids = [np.linspace(0, end, _POINTS) for end in (focus, last)]
    return focus, np.unique(np.concatenate([*grids, marks])).tolist()
