"""The risk values of table 1 for one analysis, each worked out when it is first asked for."""

from functools import cached_property
from typing import Any

from analyses.engine.taram.control import Program, control_guideline
from analyses.engine.taram.individual import IndividualRisk, individual_risk
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.mtcp import Crossing, mtcp
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.validation import Validation, validation
from analyses.engine.taram.worksheet import Basis, Worksheet


class Assessment:
    """`life` replaces the file's life model, for a comparison of methods."""

    def __init__(self, analysis: TaramAnalysis, life: LifeModel | None = None) -> None:
        self.analysis, self.sheet = analysis, Worksheet(analysis, life)
        program, interim = analysis.control_program, analysis.interim_action
        self.program = Program(self.sheet, program) if program else None
        self.interim = Program(self.sheet, interim) if interim else None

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
    def priority_rating(self) -> float | None:
        return max(self.sheet.priority_ratings.values(), default=None)

    @property
    def partial_actions(self) -> dict[str, Program]:
        """The actions that leave some risk, by the prefix of their result keys."""
        actions = {"interim_": self.interim, "": self.program}
        return {key: p for key, p in actions.items() if p and p.action.remaining_risk is not None}

    def headline(self, basis: Basis) -> dict[str, float]:
        """The values that a study varies. It keeps one basis, even where EO crosses 150."""
        values = {
            "total_fleet_risk": self.sheet.total.on(basis),
            "individual_risk": self.individual.value,
        }
        if self.program:
            values["control_fleet_risk"] = self.program.fleet_risk[basis]
            values["control_individual_risk"] = self.program.individual.value
        return values

    def values(self) -> dict[str, Any]:
        sheet, program = self.sheet, self.program
        values = {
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
        return values | self._wear_out_values() | self._residual_values()

    def _wear_out_values(self) -> dict[str, Any]:
        sheet, program = self.sheet, self.program
        if self.analysis.method != "wear_out":
            return {}
        defects = {
            "life": sheet.count("life", FLEET_LIFE),
            "days_90": sheet.count("days_90", NINETY_DAYS),
            "control": program and sheet.count("control", program.horizon),
        }
        return {"defect_airplanes": defects, "life": sheet.life and sheet.life.summary()}

    def _residual_values(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for prefix, action in self.partial_actions.items():
            values[f"{prefix}residual_fleet_risk"] = action.residual.both()
            values[f"{prefix}residual_individual_risk"] = action.residual_individual.value
        if self.interim:
            values["interim_mtcp_days"] = self.interim_mtcp.value
            values["interim_mtcp_status"] = self.interim_mtcp.status
        return values
