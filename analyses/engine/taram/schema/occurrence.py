"""How often the condition under study occurs: a frequency (6.10) or a life model (7.1)."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.document import Amount, Flag, Name, Number, PositiveAmount, Probability, Unit
from analyses.engine.taram.schema.base import Part, Rate, optional, required

Fit = Literal["weibayes", "maximum_likelihood", "maximum_likelihood_3p", "rank_regression"]


class RateByPeriod(Part):
    """Values that take the place of F in one risk value (table 2), in the frequency's unit."""

    days_90: Rate | None = optional("F in the next 90 days")
    control: Rate | None = optional("F during the control program")
    individual: Rate | None = optional("F for individual risk")
    control_individual: Rate | None = optional("F for control program individual risk")


class ProbabilityByPeriod(Part):
    """Values that take the place of CP or ND in one risk value (table 2)."""

    days_90: Probability | None = optional("In the next 90 days")
    control: Probability | None = optional("During the control program")
    individual: Probability | None = optional("For individual risk")
    control_individual: Probability | None = optional("For control program individual risk")


class Mel(Part):
    """Dispatch with the condition under study, by the minimum equipment list (6.10.3.2)."""

    probability: Probability = required("Probability of MEL dispatch after a failure")
    max_time: Amount = required("Longest time on MEL, in the frequency's unit")
    remaining_risk: Probability | None = optional(
        "Risk on an MEL flight as a share of the failure flight's, where the procedure mitigates"
    )


class Frequency(Part):
    """F: `rate`, or `events` over `exposure` (6.10.1)."""

    unit: Unit = required("Unit")
    rate: Rate | None = optional("Frequency F")
    events: Amount | None = optional("Events to date")
    exposure: PositiveAmount | None = optional("Exposure to date")
    assume_one_event: Flag = optional("With no events, assume 1 instead of 0.693", False)
    always_present_trigger: Name | None = optional(
        "For an always-present condition, the other condition whose frequency this is"
    )
    latent_time: Amount | None = optional("Longest latency, in the frequency's unit")
    mel: Mel | None = optional("MEL dispatch")
    by_period: RateByPeriod | None = optional("F by period")
    past_exposure: PositiveAmount | None = optional("Past exposure, for validation")


class Life(Part):
    """The life distribution (7.1). Without `fit`, given parameters are used, else Weibayes."""

    unit: Unit = required("Unit")
    distribution: Literal["weibull", "lognormal"] = optional("Distribution", "weibull")
    fit: Fit | None = optional("Fit to the fleet's findings")
    beta: Annotated[Number, Field(ge=0.05, le=100)] | None = optional("Shape β")
    eta: PositiveAmount | None = optional("Characteristic life η")
    gamma: Amount = optional("Shift γ", 0.0)
    mu: Annotated[Number, Field(ge=-30, le=30)] | None = optional("Mean of ln(life) μ")
    sigma: Annotated[Number, Field(ge=0.001, le=30)] | None = optional("Deviation of ln(life) σ")
    growth_from_found: Amount = optional("Growth from found to accident size", 0.0)
    growth_from_detectable: Amount = optional("Growth from detectable to accident size", 0.0)
    hidden_damage: Flag = optional("The damage can stay hidden until an inspection", False)
    assume_one_event: Flag = optional("With no cracks, assume 1 instead of 0.693", False)
