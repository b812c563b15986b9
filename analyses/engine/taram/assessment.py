"""The risk values of table 1 for one analysis, each worked out when it is first asked for."""

from collections.abc import Mapping
from typing import Any

from analyses.engine.arrays import Values, largest
from analyses.engine.caching import cached_property
from analyses.engine.results.taram import TaramValues, Validation
from analyses.engine.taram.chain import can_occur
from analyses.engine.taram.control import Program, control_guideline
from analyses.engine.taram.individual import IndividualRisk, individual_risk
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.inspections import refuse_too_large
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.mtcp import Crossing, mtcp
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schedule import Listed
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.programs import Action
from analyses.engine.taram.validation import validation
from analyses.engine.taram.worksheet import Basis, Judged, Worksheet

_OF_AN_ACTION = {
    "control_fleet_risk": "judged",
    "control_individual_risk": "individual",
    "residual_fleet_risk": "judged_residual",
    "residual_individual_risk": "residual_individual",
}


class Assessment:
    """The arguments are those of `Worksheet`."""

    def __init__(
        self,
        analysis: TaramAnalysis,
        life: LifeModel | None = None,
        listed: Mapping[int, Listed] | None = None,
    ) -> None:
        self.analysis, self.sheet = analysis, Worksheet(analysis, life, listed)
        program, interim = analysis.control_program, analysis.interim_action
        self.program = Program(self.sheet, program) if program else None
        self.interim = Program(self.sheet, interim) if interim else None

    def varied(self, values: Mapping[str, object], life: LifeModel | None = None) -> "Assessment":
        """With other values at these dotted paths, and the same airplanes and fit."""
        sheet = self.sheet
        return Assessment(with_values(self.analysis, values), life or sheet.life, sheet.listed)

    @cached_property
    def individual(self) -> IndividualRisk:
        return individual_risk(self.sheet, "individual", FLEET_LIFE)

    @cached_property
    def mtcp(self) -> Crossing:
        return mtcp(self.sheet)

    @cached_property
    def interim_mtcp(self) -> Crossing:
        return mtcp(self.sheet, after_interim=True)

    @cached_property
    def validation(self) -> Validation:
        return validation(self.sheet)

    @property
    def control_guideline(self) -> float | None:
        return control_guideline(self.sheet, self.analysis.control_program)

    @property
    def priority_rating(self) -> Values | None:
        ratings = self.sheet.priority_ratings.values()
        return largest(*ratings) if ratings else None

    @property
    def horizons(self) -> dict[Period, Horizon]:
        """Of the periods that have a fleet risk."""
        found: dict[Period, Horizon] = {"life": FLEET_LIFE, "days_90": NINETY_DAYS}
        return found | {"control": self.program.horizon} if self.program else found

    @property
    def partial_actions(self) -> dict[str, Program]:
        """The actions that leave some risk, by the prefix of their result keys."""
        actions = {"interim_": self.interim, "": self.program}
        return {key: p for key, p in actions.items() if p and p.leaves_risk}

    def risk(self, key: str) -> Any:
        """A risk that has a guideline, by the key of its verdict. None where there is no such."""
        name = key.removeprefix("interim_")
        if name in ("total_fleet_risk", "individual_risk"):
            return self.individual if name == "individual_risk" else self.sheet.judged_total
        action = self.program if name == key else self.interim
        if action is None or ("residual" in key and not action.leaves_risk):
            return None
        if key == "interim_control_individual_risk" and self.program:
            return None  # A final program's R_CI holds the time before an interim action too.
        return getattr(action, _OF_AN_ACTION[name])

    def _risks(self, first: str, kind: str) -> dict[str, Any]:
        keys = (
            f"{by}{when}_{kind}_risk" for when in ("control", "residual") for by in ("interim_", "")
        )
        return {key: risk for key in (first, *keys) if (risk := self.risk(key))}

    @cached_property
    def fleet_risks(self) -> dict[str, Judged]:
        return self._risks("total_fleet_risk", "fleet")

    @cached_property
    def individual_risks(self) -> dict[str, IndividualRisk]:
        return self._risks("individual_risk", "individual")

    def other_program(self, action: Action) -> Program:
        """An outcome is ruled out only for the program as entered, or a quicker one (6.4.2)."""
        other, entered = Program(self.sheet, action), self.program or self.interim
        return (
            other if entered and other.is_within(entered) else Program(self.every_outcome, action)
        )

    @property
    def not_ruled_out(self) -> dict[str, bool]:
        """The values with which no outcome is ruled out of the control program."""
        ruled_out = [i for i, o in enumerate(self.analysis.outcomes) if not can_occur(o, "control")]
        return {f"outcomes.{index}.cannot_occur.control": False for index in ruled_out}

    @cached_property
    def every_outcome(self) -> Worksheet:
        return self.varied(self.not_ruled_out).sheet if self.not_ruled_out else self.sheet

    def headline(
        self, basis: Basis, control_basis: Basis | None = None, residual_basis: Basis | None = None
    ) -> dict[str, float]:
        """The values that a study varies. Each keeps one basis, even where EO crosses 150."""
        values = {
            "total_fleet_risk": self.sheet.total.on(basis),
            "individual_risk": self.individual.value,
        }
        if self.program:
            values["control_fleet_risk"] = self.program.fleet_risk[control_basis or basis]
            values["control_individual_risk"] = self.program.individual.value
        if self.program and self.program.inspection:
            values["residual_fleet_risk"] = self.program.residual.on(residual_basis or basis)
            values["residual_individual_risk"] = self.program.residual_individual.value
        return values

    def values(self) -> TaramValues:
        sheet, program = self.sheet, self.program
        if program:
            refuse_too_large(program.inspected, ("control_program",))
        values: TaramValues = {
            "method": self.analysis.method,
            "basis": sheet.basis,
            "exposed_occupants": sheet.exposed_occupants,
            "total_fleet_risk": sheet.total.both(),
            "individual_risk": self.individual.value,
            "individual_risk_sum": self.individual.plain_sum,
            "fleet_risk_90_days": sheet.ninety_days.both(),
            "priority_rating": self.priority_rating,
            "mtcp_days": self.mtcp.value,
            "mtcp_status": self.mtcp.status,
            "fleet_life_days": sheet.life_days,
            "control_days": program and program.horizon.days,
            "control_fleet_risk": program and program.fleet_risk,
            "control_individual_risk": program and program.individual.value,
            "control_individual_risk_sum": program and program.individual.plain_sum,
        }
        if self.analysis.method == "wear_out":
            values["defect_airplanes"] = {
                "life": sheet.count("life", FLEET_LIFE),
                "days_90": sheet.count("days_90", NINETY_DAYS),
                "control": program and sheet.count("control", program.horizon),
            }
            values["life"] = sheet.life.summary() if sheet.life else None
        if program and sheet.hazard_varies:
            values["control_individual_risk_last_day"] = program.individual_on_last_day.value
        if interim := self.interim:
            values["interim_control_fleet_risk"] = interim.fleet_risk
            if not program:
                values["interim_control_individual_risk"] = interim.individual.value
            values["interim_residual_fleet_risk"] = interim.residual.both()
            values["interim_residual_individual_risk"] = interim.residual_individual.value
            values["interim_mtcp_days"] = self.interim_mtcp.value
            values["interim_mtcp_status"] = self.interim_mtcp.status
        if final := self.partial_actions.get(""):
            values["residual_fleet_risk"] = final.residual.both()
            values["residual_individual_risk"] = final.residual_individual.value
        if program and program.inspection:
            values["residual_defect_airplanes"] = sum(each.count for each in program.inspected)
            values["most_inspections"] = max(each.most_inspections for each in program.inspected)
        return values
