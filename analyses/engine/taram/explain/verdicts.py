"""Each risk value beside its table 3 guideline."""

import math
from typing import Any

from analyses.engine.arrays import is_above
from analyses.engine.results import Verdict, figure, side_of
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.chain import can_occur
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.words import BASIS_LETTERS, PER_HOUR, risk_unit
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.mtcp import Crossing
from analyses.engine.taram.worksheet import Basis, Judged, Worksheet

# key: label, symbol, role, paragraph
_ROWS: dict[str, tuple[str, str, Any, str]] = {
    "total_fleet_risk": ("Total uncorrected fleet risk", "R_T", "uncorrected", "6.14.4"),
    "individual_risk": ("Uncorrected individual risk", "R_I", "uncorrected", "6.14.5"),
    "fleet_risk_90_days": ("90-day fleet risk", "R_90", "planning", "6.14.7"),
    "priority_rating": ("Priority rating", "", "planning", "5.4.4"),
    "mtcp_days": ("Management time for control program", "MTCP", "planning", "6.14.6"),
    "control_fleet_risk": ("Control program fleet risk", "R_C", "control", "6.14.7"),
    "control_individual_risk": ("Control program individual risk", "R_CI", "control", "6.14.8"),
    "control_individual_risk_passenger": (
        "Control program individual risk in passenger service", "R_CI", "control", "C.2.9",
    ),
    "interim_control_fleet_risk": ("Interim action fleet risk", "R_C", "control", "6.14.7"),
    "interim_control_individual_risk": (
        "Interim action individual risk", "R_CI", "control", "6.14.8",
    ),
    "interim_control_individual_risk_passenger": (
        "Interim action individual risk in passenger service", "R_CI", "control", "C.2.9",
    ),
    "interim_residual_fleet_risk": (
        "Fleet risk after the interim action", "R_R", "residual", "6.14.9",
    ),
    "interim_residual_individual_risk": (
        "Individual risk after the interim action", "R_RI", "residual", "6.14.9",
    ),
    "interim_mtcp_days": ("MTCP with the interim action", "MTCP", "planning", "6.14.9"),
    "residual_fleet_risk": ("Residual fleet risk", "R_R", "residual", "6.14.9"),
    "residual_individual_risk": ("Residual individual risk", "R_RI", "residual", "6.14.9"),
}  # fmt: skip

NO_GUIDELINE = "Non-fatal injuries have no guideline: the branch manager decides each case (5.2.3)."
_MTCP_NOTES = {
    "reached": "The day on which fleet risk reaches the control program guideline.",
    "passed": "The risk already incurred is above the control program guideline.",
    "never": "Fleet risk never passes the control program guideline, so this is the remaining "
    "life of the fleet.",
    "unknown": "Needs the fleet's exposure day by day: list the airplanes, give the size over "
    "time, or enter the MTCP from the tool that gave the forecast.",
    "given": "As entered from the tool that gave the forecast, not calculated here.",
    "not_applicable": NO_GUIDELINE,
}


def verdict(
    key: str, value: float | None, unit: str, guideline: float | None, *notes: str
) -> Verdict:
    label, symbol, role, paragraph = _ROWS[key]
    return Verdict(
        key=key,
        label=label,
        symbol=symbol,
        value=value,
        unit=unit,
        guideline=guideline,
        side=side_of(value, guideline),
        role=role,
        note=" ".join(note for note in notes if note),
        paragraph=paragraph,
    )


def verdicts(assessment: Assessment, *, planning: bool = True) -> list[Verdict]:
    """Without `planning`, only the values that can have a guideline."""
    sheet, program, interim = assessment.sheet, assessment.program, assessment.interim
    rows = [
        _judged(sheet, "total_fleet_risk", sheet.judged_total, _basis(sheet, sheet.judged_total)),
        _individual(sheet, "individual_risk", assessment.individual, sheet.guideline("individual")),
    ]
    if planning:
        rows += [
            fleet_verdict(sheet, "fleet_risk_90_days", sheet.ninety_days.both(), None),
            verdict("priority_rating", assessment.priority_rating, "", None, _priority(assessment)),
            _mtcp(sheet, "mtcp_days", assessment.mtcp),
        ]
    rows += control_verdicts(program, planning=planning) if program else []
    if interim:
        rows += control_verdicts(interim, "interim_", planning=planning)[: 1 if program else None]
    for prefix, action in assessment.partial_actions.items():
        rows += residual_verdicts(action, prefix)
        if prefix and planning:
            rows.append(_mtcp(sheet, "interim_mtcp_days", assessment.interim_mtcp))
    return rows


def fleet_verdict(
    sheet: Worksheet, key: str, risk: dict[Basis, float], guideline: float | None, *notes: str
) -> Verdict:
    """Shows one basis and notes the other. The handbook's worksheets give R_90 in fatalities."""
    basis = "fatalities" if key == "fleet_risk_90_days" else sheet.judged(risk, "fleet").basis
    other: Basis = "weighted_events" if basis == "fatalities" else "fatalities"
    also = f"Equal to {figure(risk[other])} {risk_unit(sheet, other)}."
    row = verdict(key, risk[basis], risk_unit(sheet, basis), guideline, also, *notes)
    row["symbol"] += BASIS_LETTERS[basis]
    row["basis"] = basis
    return row


def _judged(sheet: Worksheet, key: str, risk: Judged, *notes: str) -> Verdict:
    own = "" if risk.basis == sheet.basis else _basis(sheet, risk, "Its own EO")
    return fleet_verdict(sheet, key, risk.both, risk.guideline, own, *notes)


def control_verdicts(program: Program, prefix: str = "", *, planning: bool = True) -> list[Verdict]:
    sheet, key = program.sheet, f"{prefix}control_individual_risk"
    fleet = _judged(sheet, f"{prefix}control_fleet_risk", program.judged, *_program_notes(program))
    whole, passenger = program.individual, program.individual.in_passenger_service()
    last = ""
    if planning and sheet.hazard_varies:
        latest = program.individual_on_last_day.value
        if is_above(latest, whole.value):
            last = f"It is {figure(latest)} on the last day to comply."
    if passenger and passenger.value == whole.value:
        return [fleet, _in_passenger_service(sheet, key, passenger, last)]
    note = "The guidelines of this value are for passenger service, which this fleet is not in."
    rows = [fleet, _individual(sheet, key, whole, None, f"{last} {note}".strip())]
    if passenger:
        rows.append(_in_passenger_service(sheet, f"{key}_passenger", passenger))
    return rows


def residual_verdicts(program: Program, prefix: str = "") -> list[Verdict]:
    """Empty where the action is taken as a full correction (6.14.9.1)."""
    if not program.leaves_risk:
        return []
    sheet, key, note = program.sheet, f"{prefix}residual_individual_risk", ""
    if program.inspection:
        end = "the modification" if program.corrected else "retirement"
        note = f"What the inspections miss until {end}"
        note += "." if program.action.remaining_risk is None else ", and what that leaves."
    return [
        _judged(sheet, f"{prefix}residual_fleet_risk", program.judged_residual, note),
        _individual(sheet, key, program.residual_individual, sheet.guideline("individual")),
    ]


def _program_notes(program: Program) -> list[str]:
    sheet = program.sheet
    notes = []
    if program.inspection:
        notes.append("Up to each airplane's first inspection: the residual risk follows it.")
    if program.guideline is not None:
        notes.append("The guideline is a ceiling, not a target.")
    if program.guideline is not None and program.action.prevents_second_accident:
        notes.append("It is the lower one, for preventing a second accident.")
    if sheet.analysis.risk_incurred:
        notes.append(f"Includes {figure(sheet.incurred[program.judged.basis])} already incurred.")
    if ruled_out := [o.name for o in sheet.analysis.outcomes if not can_occur(o, "control")]:
        notes.append(f"Leaves out, as unable to occur in this program: {'; '.join(ruled_out)}.")
    if not sheet.knows_any_day:
        notes.append("DA_C is as entered, and does not follow changes to the program's times.")
    return notes


def _in_passenger_service(
    sheet: Worksheet, key: str, risk: IndividualRisk, last: str = ""
) -> Verdict:
    urgent = sheet.guideline("control_individual_urgent")
    limit = sheet.guideline("control_individual_limit")
    note = ""
    if limit and side_of(risk.value, limit) == "above":
        note = f"Above {figure(limit)}, at which airplanes should not be in passenger service."
    elif side_of(risk.value, urgent) == "above":
        note = "In passenger service, consider urgent action."
    return _individual(sheet, key, risk, urgent, f"{last} {note}".strip())


def _individual(
    sheet: Worksheet, key: str, risk: IndividualRisk, guideline: float | None, note: str = ""
) -> Verdict:
    highest, notes = risk.highest, []
    if len(sheet.fleets) > 1 and risk.value:
        notes.append(f"Highest in {highest.fleet.name}.")
    if highest.combination.conditions:
        notes.append(f"On flights with: {'; '.join(highest.combination.names)}.")
    if len(highest.risks) > 1:
        notes.append(f"The outcomes' mean, weighted by CP. Their sum is {figure(risk.plain_sum)}.")
    return verdict(key, risk.value, PER_HOUR, guideline, *notes, note if sheet.is_fatal else "")


def _basis(sheet: Worksheet, risk: Judged, name: str = "EO") -> str:
    if not sheet.is_fatal:
        return NO_GUIDELINE
    limit = sheet.analysis.guidelines["basis_occupants"]
    side = f"{limit:g} or more" if risk.basis == "fatalities" else f"below {limit:g}"
    occupants = figure(risk.occupants, limit) if math.isfinite(risk.occupants) else "unbounded"
    return f"{name} is {occupants}, {side}, so the basis is {risk_unit(sheet, risk.basis)}."


def _priority(assessment: Assessment) -> str:
    if not assessment.sheet.is_fatal:
        return "Not defined for non-fatal injuries."
    return "There is no risk in the next 90 days." if assessment.priority_rating is None else ""


def _mtcp(sheet: Worksheet, key: str, found: Crossing) -> Verdict:
    days = sheet.life_days if found.status == "never" else found.value
    return verdict(key, days, "days", None, _MTCP_NOTES[found.status])
