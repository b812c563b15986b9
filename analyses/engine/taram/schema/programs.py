"""Control programs (6.8.4, 7.3.1.4) and interim actions (6.14.9)."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.document import Amount, Date, Flag, Name, Number, PositiveAmount, Probability
from analyses.engine.taram.schema.base import Days, Part, optional, required

Size = Annotated[Number, Field(ge=1e-9, le=1e9)]


class Action(Part):
    """A mandated action. Give `lead_days`, or the development and rulemaking times behind it."""

    name: Name | None = optional("Name")
    lead_days: Days | None = optional("Days until the compliance time starts")
    development_days: Days | None = optional("Corrective action development, days")
    rulemaking_days: Days | None = optional("Rulemaking, days")
    concurrent: Flag = optional("Development and rulemaking run at the same time", False)
    parts_days: Days = optional("Further days until parts and instructions reach operators", 0.0)
    compliance_days: Days = required("Compliance time or grace period, days")
    average_incorporation_days: Days | None = optional("Known average incorporation time, days")
    incorporation_per_day: PositiveAmount | None = optional("Known rate, airplanes per day")
    prevents_second_accident: Flag = optional("Prevents a second accident", False)
    remaining_risk: Probability | None = optional("Share of the fleet risk that remains after it")
    remaining_individual_risk: Probability | None = optional(
        "Share of the individual risk that remains, if different"
    )


class PodPoint(Part):
    size: Annotated[Number, Field(ge=0, le=1e9)] = required("Crack size")
    pod: Probability = required("POD")


class CrackSize(Part):
    """How a crack grows during `growth_from_detectable`, in the unit of the POD curve's sizes."""

    initial: Size = required("Detectable crack size")
    critical: Size = required("Accident crack size")
    growth: Literal["exponential", "linear"] = optional("Crack growth", "exponential")


class Modification(Part):
    """It ends an airplane's inspections, at the later of the two limits."""

    within_days: Days | None = optional("Modification, days after the lead time")
    threshold: Amount | None = optional("Modification, at age")


class Inspection(Part):
    """The first is at each airplane's own control time. Give `pod`, or `pod_curve`."""

    interval: Annotated[Number, Field(ge=1e-3, le=1e12)] = required("Inspection interval")
    pod: Probability | None = optional("Probability of detection POD")
    pod_curve: list[PodPoint] = optional("POD curve", [], max_length=30)
    crack_size: CrackSize | None = optional("Crack sizes")
    counted_in_nd: Flag | None = optional("ND already counts these inspections")
    modification: Modification | None = optional("Terminating modification")


class ControlProgram(Action):
    """With `inspection`, `remaining_risk` is what the terminating modification leaves."""

    threshold: Amount | None = optional("Threshold, in the life model's unit")
    inspection: Inspection | None = optional("Repeat inspections")


class RiskIncurred(Part):
    """Fleet risk run since an earlier decision. It stays counted against the control guideline."""

    fatalities: Amount = required("Fatalities")
    weighted_events: Amount = required("Weighted events")
    since: Date | None = optional("Date of the earlier decision")
