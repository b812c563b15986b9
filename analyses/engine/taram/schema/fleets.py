"""Sub-fleets, in their four forms (6.6 to 6.8, 7.3)."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.document import Count, Flag, Name, Positive, PositiveAmount, Probability
from analyses.engine.roster import MAX_AIRPLANES, Roster
from analyses.engine.taram.schema.base import (
    Airplanes,
    CyclesPerDay,
    Days,
    HoursPerDay,
    Occupants,
    Part,
    Rate,
    Span,
    optional,
    required,
)
from analyses.engine.taram.schema.occurrence import Frequency


class Summary(Part):
    airplanes_now: Airplanes = required("Airplanes now")
    average_airplanes: Airplanes = required("Average airplanes over the fleet's life Σ")
    life_days: Span = required("Remaining fleet life T, days")


class DefectAirplanes(Part):
    life: Airplanes = required("DA over the fleet's life")
    days_90: Airplanes = required("DA in 90 days")
    control: Airplanes | None = optional("DA during the control program")
    past: Airplanes | None = optional("DA from first delivery until now, for validation")


class HazardPerHour(Part):
    life: Rate = required("Largest hazard per flight hour")
    control: Rate | None = optional("Largest hazard per flight hour during the control program")


class Forecast(Part):
    """Wear-out values from another tool (7.3.1.5)."""

    defect_airplanes: DefectAirplanes = required("Defect airplanes")
    hazard_per_hour: HazardPerHour = required("Hazard")
    airplanes_now: Airplanes | None = optional("Airplanes now")
    life_days: Span | None = optional("Remaining fleet life T, days")


class Retirement(Part):
    """An airplane retires at the earliest of these limits (6.8.2)."""

    years: Annotated[Positive, Field(le=200)] = optional("Retirement age, years", 35.0)
    cycles: PositiveAmount | None = optional("Retirement age, cycles")
    hours: PositiveAmount | None = optional("Retirement age, hours")
    lov_cycles: PositiveAmount | None = optional("Limit of validity, cycles")
    lov_hours: PositiveAmount | None = optional("Limit of validity, hours")
    overdue_days: Days | None = optional("Days that airplanes already past a limit keep flying")
    ignore_years: Flag = optional("Retire by cycles or hours only", False)


class Production(Part):
    """Airplanes yet to be built with the condition, delivered evenly over a period (6.7)."""

    airplanes: Annotated[Count, Field(le=MAX_AIRPLANES)] = required("Airplanes to be built")
    first_day: Days = optional("Days until deliveries start", 0.0)
    last_day: Days = required("Days until deliveries end")


class FleetInPeriod(Part):
    """Values that take the place of U and Σ in one period (table 2)."""

    hours_per_day: HoursPerDay | None = optional("Hours per day")
    cycles_per_day: CyclesPerDay | None = optional("Cycles per day")
    airplanes: Airplanes | None = optional("Average airplanes")


class SubFleet(Part):
    name: Name = required("Sub-fleet")
    exposed_occupants: Occupants = required("Exposed occupants EO")
    hours_per_day: HoursPerDay | None = optional("Hours per day")
    cycles_per_day: CyclesPerDay | None = optional("Cycles per day")
    passenger_service: Flag = optional("In commercial passenger service", True)

    summary: Summary | None = optional("Summary figures")
    size_by_day: list[tuple[Days, Airplanes]] | None = optional(
        "Fleet size over time", min_length=2, max_length=2_000
    )
    airplanes: Roster | None = optional("Airplanes")
    forecast: Forecast | None = optional("Forecast from another tool")

    retirement: Retirement | None = optional("Retirement")
    production: Production | None = optional("Future production")
    frequency: Frequency | None = optional("Own frequency")
    not_detected: Probability | None = optional("Own ND")
    own_life: Flag = optional("Its life is fitted to its own findings", False)
    affected_share: Annotated[Probability, Field(gt=0)] = optional(
        "Share of the airplanes that carry the bad batch", 1.0
    )
    batch_airplanes: Literal["known", "unknown"] | None = optional(
        "Whether the batch's airplanes are known by serial"
    )
    batch_exposure: Literal["batch", "whole_fleet"] | None = optional(
        "Whose exposure the frequency or life describes"
    )
    days_90: FleetInPeriod | None = optional("In the next 90 days")
    control: FleetInPeriod | None = optional("During the control program")
