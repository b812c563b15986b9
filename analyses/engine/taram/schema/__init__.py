"""The analysis file of the constant-failure-rate and wear-out methods.

These models check each field alone. `analyses.engine.parse` adds the checks between fields.
"""

from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.document import BaseAnalysis, Count, Name, Probability
from analyses.engine.roster import Roster
from analyses.engine.taram.schema.base import Days, Part, optional, required
from analyses.engine.taram.schema.fleets import SubFleet
from analyses.engine.taram.schema.occurrence import Frequency, Life, ProbabilityByPeriod
from analyses.engine.taram.schema.outcomes import Outcome, SpecialCondition
from analyses.engine.taram.schema.programs import Action, ControlProgram, RiskIncurred
from analyses.engine.taram.schema.sensitivity import Variation
from analyses.engine.taram.schema.uncertainty import Uncertainty
from analyses.engine.wear_out_methods.schema import Comparison


class TaramAnalysis(BaseAnalysis, Part):
    method: Literal["constant_rate", "wear_out"] = required("Method")
    outcomes: list[Outcome] = required("Unsafe outcomes", min_length=1, max_length=20)
    subfleets: list[SubFleet] = required("Sub-fleets", min_length=1, max_length=50)

    frequency: Frequency | None = optional("Frequency")

    life: Life | None = optional("Life model")
    not_detected: Probability | None = optional("Not detected ND")
    not_detected_by_period: ProbabilityByPeriod | None = optional("ND by period")
    forecast_mtcp_days: Days | None = optional("MTCP from the tool that gave the forecast, days")

    non_fatal_injury: Name | None = optional("The injury, where no fatality is expected")
    special_conditions: list[SpecialCondition] = optional("Special conditions", [], max_length=8)

    control_program: ControlProgram | None = optional("Control program")
    interim_action: Action | None = optional("Interim action")
    candidates: list[ControlProgram] = optional("Candidate programs", [], max_length=10)
    risk_incurred: RiskIncurred | None = optional("Risk incurred since an earlier decision")

    observed_outcomes: Annotated[Count, Field(le=1_000_000)] | None = optional(
        "Unsafe outcomes observed to date"
    )
    sensitivity: list[Variation] = optional("Sensitivity study", [], max_length=20)
    comparison: Comparison | None = optional("Method comparison")
    uncertainty: Uncertainty | None = optional("Uncertainty")

    @property
    def rosters(self) -> dict[int, Roster]:
        """The lists of airplanes, by the place of their sub-fleet."""
        return {index: s.airplanes for index, s in enumerate(self.subfleets) if s.airplanes}
