"""Control programs (6.8.4, 7.3.1.4) and interim actions (6.14.9)."""

from analyses.engine.document import Amount, Date, Flag, Name, PositiveAmount, Probability
from analyses.engine.taram.schema.base import Days, Part, optional, required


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


class ControlProgram(Action):
    threshold: Amount | None = optional("Threshold, in the life model's unit")


class RiskIncurred(Part):
    """Fleet risk run since an earlier decision. It stays counted against the control guideline."""

    fatalities: Amount = required("Fatalities")
    weighted_events: Amount = required("Weighted events")
    since: Date | None = optional("Date of the earlier decision")
