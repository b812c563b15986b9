"""Control program design: candidates side by side, and the most that the fleet guideline allows."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from analyses.engine.arrays import ROUNDING, first, is_below
from analyses.engine.errors import InputError
from analyses.engine.results import cautions, figure, known
from analyses.engine.results.taram import ProgramRisks, Solution, Unknown
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.cautions.exposure import as_growing
from analyses.engine.taram.cautions.fleets import with_later_deliveries
from analyses.engine.taram.cautions.periods import lower_in_control
from analyses.engine.taram.control import Program, guideline_row, lead_days
from analyses.engine.taram.explain.result_warnings import warnings
from analyses.engine.taram.explain.verdicts import control_verdicts, residual_verdicts
from analyses.engine.taram.inspections import refuse_too_large
from analyses.engine.taram.schema.programs import Action
from analyses.engine.taram.search import Crossing, crossing

STATUS: dict[str, Any] = {
    "reached": "limit",
    "passed": "none",
    "never": "any",
    "unknown": "unknown",
}
_NO_LIMIT = ("any", "unknown")
CEILING = (
    "That is a ceiling, not a target: correct as soon as reasonably practical (table 3, note 2)."
)


def candidates(assessment: Assessment) -> list[ProgramRisks]:
    """The program of record first, then each candidate. Empty where there is no candidate."""
    rows = [
        _candidate(assessment, action, index)
        for index, action in enumerate(assessment.analysis.candidates)
    ]
    if rows and assessment.program:
        rows.insert(0, described(assessment.program, "Control program") | {"of_record": True})
    return rows


def _candidate(assessment: Assessment, action: Action, index: int) -> ProgramRisks:
    """It would take the place of the program of record, so it has that one's purpose too."""
    if assessment.program and assessment.program.action.prevents_second_accident:
        action = action.model_copy(update={"prevents_second_accident": True})
    program = assessment.other_program(action)
    refuse_too_large(program.inspected, ("candidates", index))
    row = described(program, f"Candidate {index + 1}")
    keys = {verdict["key"] for verdict in row["verdicts"]}
    found = cautions(warnings(of_record(program), []))
    row["of_record"] = False
    row["warnings"] = [
        each | {"verdicts": [key for key in each["verdicts"] if key in keys]}
        for each in found
        if keys & set(each["verdicts"])
    ]
    return row


def of_record(program: Program) -> Assessment:
    analysis = program.sheet.analysis.model_copy(update={"control_program": program.action})
    return Assessment(analysis, program.sheet.life)


def ceilings(assessment: Assessment) -> dict[Unknown, Solution]:
    """`solve` for each unknown that this analysis allows."""
    program = assessment.program
    if program is None or program.guideline is None or not assessment.sheet.knows_any_day:
        return {}
    unknowns: list[Unknown] = ["compliance_days"]
    if assessment.sheet.life:
        unknowns.append("threshold")
    return {unknown: solve(assessment, unknown) for unknown in unknowns}


def solve(assessment: Assessment, unknown: Unknown = "compliance_days") -> Solution:
    """The longest compliance time, or the highest threshold, with the rest of the program kept.

    `status` is `limit`, `none` (no value is within the guideline) or `any` (every value is).
    """
    program, sheet = solvable(assessment, unknown), assessment.sheet
    found = _limit(assessment, unknown)
    status = STATUS[found.status]
    unit = sheet.life.unit if sheet.life and unknown == "threshold" else "days"
    # With no limit, the risk values shown are those of the quickest program, or the one of record.
    shown = program if status in _NO_LIMIT else _adjusted(assessment, unknown, found.value or 0.0)
    message = _message(program, unknown, status, found.value, unit)
    solved: Solution = {
        "solved_for": unknown,
        "status": status,
        "unit": unit,
        "basis": shown.judged.basis,
        "guideline": known(shown.guideline),
        "message": " ".join([message, *_provisos(assessment, shown, unknown, found, unit)]),
        "program": described(shown, "Control program"),
    }
    solved[unknown] = found.value
    return solved


def as_shown(assessment: Assessment, solved: Solution) -> Assessment:
    """The analysis with the program whose risk values `solve` gave."""
    program, unknown = assessment.program, solved["solved_for"]
    if program is None or solved["status"] in _NO_LIMIT:
        return assessment
    return of_record(_adjusted(assessment, unknown, solved[unknown] or 0.0))


def _limit(assessment: Assessment, unknown: Unknown) -> Crossing:
    entered = getattr(known(assessment.program).action, unknown)
    guess = entered or (365.0 if unknown == "compliance_days" else 1e4)
    found = crossing(lambda value: _adjusted(assessment, unknown, value).judged.share, 1.0, guess)
    if found.value and math.isclose(found.value, entered or 0.0, rel_tol=1e-9, abs_tol=1e-9):
        # The risk may jump just past the program as entered, where no outcome is ruled out.
        return found._replace(value=entered or 0.0)
    return found


def _provisos(
    assessment: Assessment, shown: Program, unknown: Unknown, found: Crossing, unit: str
) -> Iterator[str]:
    """What the limit owes to entries that were made for the program of record."""
    if found.status not in ("reached", "never"):
        return
    doubt, limit = Doubt(assessment), first(found.value, math.inf)
    last_day = math.inf if found.value is None else shown.last_day
    others: dict[str, Mapping[str, object]] = {
        "Without the lower values entered for the control program": lower_in_control(doubt),
        "If the growing fleet grew until mid-life": as_growing(doubt),
        "If later deliveries queue too": with_later_deliveries(doubt, "control_program", last_day),
    }
    if unknown == "compliance_days" and shown.action.average_incorporation_days is not None:
        opening = "With half the compliance time in place of the known average (6.8.4)"
        others[opening] = {"control_program.average_incorporation_days": None}
    if limit <= (getattr(known(assessment.program).action, unknown) or 0.0):
        others = {"With the outcomes that are ruled out": assessment.not_ruled_out}
    for opening, values in others.items():
        if values:
            shorter = _limit(assessment.varied(values), unknown)
            if shorter.status == "passed":
                yield f"{opening}, none does."
            elif shorter.value is not None and is_below(shorter.value, limit):
                yield f"{opening}, the limit is {whole(shorter.value)} {unit}."
    for row in control_verdicts(shown)[1:]:
        if found.value is not None and row["side"] == "above":
            yield f"Individual risk is then {figure(known(row['value']))}, above its guideline."
    for row in residual_verdicts(shown):
        if row["side"] == "above":
            value = figure(known(row["value"]), row["guideline"])
            yield f"{row['label']} is then {value}, above its guideline."


def whole(value: float) -> str:
    return f"{math.floor(value * (1 + ROUNDING)):,}" if value >= 1 else figure(value)


def solvable(assessment: Assessment, unknown: Unknown) -> Program:
    program, sheet = assessment.program, assessment.sheet
    if program is None:
        message = "Give the control program's lead time, so that there is a program to solve."
        raise InputError.at(("control_program", "lead_days"), message, missing=True)
    if program.guideline is None:
        raise InputError.at(
            ("non_fatal_injury",), "Non-fatal injuries have no guideline to solve for."
        )
    for fleet in sheet.fleets:
        if not fleet.knows_any_day:
            message = "Solving needs DA on any day. List the airplanes in place of this forecast."
            raise InputError.at((*fleet.path, "forecast"), message)
    if unknown == "threshold" and sheet.life is None:
        raise InputError.at(("method",), "Only a wear-out analysis has a threshold.")
    return program


def _adjusted(assessment: Assessment, unknown: Unknown, value: float) -> Program:
    """A known average incorporation time keeps its share of a compliance time above 0."""
    action = known(assessment.program).action
    update: dict[str, float | None] = {unknown: value}
    if unknown == "compliance_days" and (average := action.average_incorporation_days) is not None:
        share = average / action.compliance_days if action.compliance_days else None
        update["average_incorporation_days"] = share and share * value
    return assessment.other_program(action.model_copy(update=update))


def _message(
    program: Program, unknown: Unknown, status: str, value: float | None, unit: str
) -> str:
    what = "compliance time" if unknown == "compliance_days" else "threshold"
    if status == "unknown":
        return "No airplane is in service today. Give the fleet's size over time to solve this."
    if status == "any":
        by_rate = unknown == "compliance_days" and program.action.incorporation_per_day
        pace = " at the known incorporation rate" if by_rate else ""
        return (
            f"Any {what} stays within the fleet guideline{pace}. Still correct as soon as "
            "reasonably practical (table 3, note 2), and check the individual risk."
        )
    if value is None:
        return (
            f"No {what} can meet the fleet guideline: even at 0 the risk is above it. "
            + _remedy(program, unknown)
        )
    most = "longest" if unknown == "compliance_days" else "highest"
    return f"The {most} {what} within the fleet guideline is {whole(value)} {unit}. {CEILING}"


def _remedy(program: Program, unknown: Unknown) -> str:
    sheet = program.sheet
    if sheet.judged(sheet.incurred, guideline_row(program.action)).share >= 1:
        return "The risk already incurred has used the whole guideline."
    if unknown == "threshold":
        return "Shorten the lead time or the grace period, or add an interim action."
    lower = ", lower the threshold" if program.horizon.threshold else ""
    return f"Shorten the lead time{lower} or add an interim action."


def described(program: Program, name: str) -> ProgramRisks:
    action = program.action
    return {
        "name": action.name or name,
        "lead_days": lead_days(action),
        "compliance_days": action.compliance_days,
        "threshold": program.horizon.threshold,
        "control_days": program.horizon.days,
        "control_fleet_risk": program.fleet_risk,
        "control_individual_risk": program.individual.value,
        "residual_fleet_risk": program.residual.both() if program.leaves_risk else None,
        "verdicts": control_verdicts(program) + residual_verdicts(program),
        "interval": program.inspection.interval if program.inspection else None,
    }
