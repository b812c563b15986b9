"""Each risk value beside its table 3 guideline."""

from typing import Any

from analyses.engine.results import Verdict, figure, side_of
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.words import BASIS_LETTERS, PER_HOUR, risk_unit
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.mtcp import Crossing
from analyses.engine.taram.worksheet import Basis, Worksheet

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


def verdicts(assessment: Assessment) -> list[Verdict]:
    sheet, program = assessment.sheet, assessment.program
    fleet_guideline = sheet.guideline(f"fleet_{sheet.basis}")
    rows = [
        fleet_verdict(
            sheet, "total_fleet_risk", sheet.total.both(), fleet_guideline, _basis(sheet)
        ),
        _individual(sheet, "individual_risk", assessment.individual, sheet.guideline("individual")),
        fleet_verdict(sheet, "fleet_risk_90_days", sheet.ninety_days.both(), None),
        verdict("priority_rating", assessment.priority_rating, "", None, _priority(assessment)),
        _mtcp(sheet, "mtcp_days", assessment.mtcp),
        *(control_verdicts(program) if program else []),
    ]
    for prefix, action in assessment.partial_actions.items():
        key, individual = f"{prefix}residual_fleet_risk", action.residual_individual
        rows.append(fleet_verdict(sheet, key, action.residual.both(), fleet_guideline))
        key = f"{prefix}residual_individual_risk"
        rows.append(_individual(sheet, key, individual, sheet.guideline("individual")))
        if prefix:
            rows.append(_mtcp(sheet, "interim_mtcp_days", assessment.interim_mtcp))
    return rows


def fleet_verdict(
    sheet: Worksheet, key: str, risk: dict[Basis, float], guideline: float | None, *notes: str
) -> Verdict:
    """Shows one basis and notes the other. The handbook's worksheets give R_90 in fatalities."""
    basis: Basis = "fatalities" if key == "fleet_risk_90_days" else sheet.basis
    other: Basis = "weighted_events" if basis == "fatalities" else "fatalities"
    also = f"Equal to {figure(risk[other])} {risk_unit(sheet, other)}."
    row = verdict(key, risk[basis], risk_unit(sheet, basis), guideline, also, *notes)
    row["symbol"] += BASIS_LETTERS[basis]
    return row


def control_verdicts(program: Program) -> list[Verdict]:
    sheet = program.sheet
    fleet = fleet_verdict(
        sheet, "control_fleet_risk", program.fleet_risk, program.guideline, *_program_notes(program)
    )
    whole, passenger = program.individual, program.individual.in_passenger_service()
    if passenger and passenger.value == whole.value:
        return [fleet, _in_passenger_service(sheet, "control_individual_risk", passenger)]
    note = "The guidelines of this value are for passenger service, which this fleet is not in."
    rows = [fleet, _individual(sheet, "control_individual_risk", whole, None, note)]
    if passenger:
        rows.append(_in_passenger_service(sheet, "control_individual_risk_passenger", passenger))
    return rows


def _program_notes(program: Program) -> list[str]:
    sheet = program.sheet
    notes = []
    if program.guideline is not None:
        notes.append("The guideline is a ceiling, not a target.")
    if program.guideline != sheet.guideline(f"control_{sheet.basis}"):
        notes.append("It is the lower one, for preventing a second accident.")
    if sheet.analysis.risk_incurred:
        notes.append(f"Includes {figure(sheet.incurred[sheet.basis])} already incurred.")
    if not sheet.knows_any_day:
        notes.append("DA_C is as entered, and does not follow changes to the program's times.")
    return notes


def _in_passenger_service(sheet: Worksheet, key: str, risk: IndividualRisk) -> Verdict:
    urgent = sheet.guideline("control_individual_urgent")
    limit = sheet.guideline("control_individual_limit")
    note = ""
    if limit and side_of(risk.value, limit) == "above":
        note = f"Above {figure(limit)}, at which airplanes should not be in passenger service."
    elif side_of(risk.value, urgent) == "above":
        note = "In passenger service, consider urgent action."
    return _individual(sheet, key, risk, urgent, note)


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


def _basis(sheet: Worksheet) -> str:
    if not sheet.is_fatal:
        return NO_GUIDELINE
    limit = sheet.analysis.guidelines["basis_occupants"]
    side = f"{limit:g} or more" if sheet.basis == "fatalities" else f"below {limit:g}"
    occupants = figure(sheet.exposed_occupants, limit)
    return f"EO is {occupants}, {side}, so the basis is {risk_unit(sheet, sheet.basis)}."


def _priority(assessment: Assessment) -> str:
    if not assessment.sheet.is_fatal:
        return "Not defined for non-fatal injuries."
    return "There is no risk in the next 90 days." if assessment.priority_rating is None else ""


def _mtcp(sheet: Worksheet, key: str, found: Crossing) -> Verdict:
    days = sheet.life_days if found.status == "never" else found.value
    return verdict(key, days, "days", None, _MTCP_NOTES[found.status])
