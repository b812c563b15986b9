"""The `comparison` key of a wear-out file: inputs that only the method comparison uses.

None of them changes a value of record. Ages and growth times are in the unit of the life model.
"""

from typing import Annotated

from pydantic import Field

from analyses.engine.document import Amount, Model, Number, PositiveAmount, Probability

Shape = Annotated[Number, Field(ge=0.05, le=100)]


class Comparison(Model):
    beta: Shape | None = Field(None, title="Shape β, if not the worksheet's")
    growth_from_moderate: Amount | None = Field(None, title="Growth from moderate to accident size")

    tara_not_detected: Probability | None = Field(None, title="TARA: not detected ND")
    tara_growth: Amount | None = Field(None, title="TARA: growth from found to condition A1")
    tara_retirement_age: PositiveAmount | None = Field(None, title="TARA: retirement age for PA1")
    tara_pa2: Probability | None = Field(None, title="TARA: PA2")
    tara_breakup_pa3: Probability | None = Field(None, title="In-flight break-up: PA3")
    tara_breakup_pa4: Probability | None = Field(None, title="In-flight break-up: PA4")
    tara_crash_pa3: Probability | None = Field(None, title="Crash: PA3")
    tara_crash_pa4: Probability | None = Field(None, title="Crash: PA4")
    tara_runway_pa3: Probability | None = Field(None, title="Runway departure: PA3")
    tara_runway_pa4: Probability | None = Field(None, title="Runway departure: PA4")
    tara_individual_pa3: Probability | None = Field(None, title="Individual fatality: PA3")
    tara_individual_pa4: Probability | None = Field(None, title="Individual fatality: PA4")
