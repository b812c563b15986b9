"""The periods that the risk values cover, and the variables that table 2 lets differ by period."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from analyses.engine.arrays import Values, first, is_many, largest, smallest
from analyses.engine.taram.schema.fleets import FleetInPeriod, SubFleet
from analyses.engine.taram.schema.occurrence import ProbabilityByPeriod, RateByPeriod

# Which variables apply. `mtcp` has the lifetime values, less the outcomes ruled out for it.
Period = Literal["life", "days_90", "mtcp", "control", "individual", "control_individual"]


@dataclass(frozen=True)
class Horizon:
    """How far a risk value looks, in days from the analysis date.

    With a `threshold` (an age in the life model's unit) an airplane's own horizon is the later of
    `days` and the day it reaches that age (7.3.1.4). No horizon is later than `until`.
    """

    days: Values
    threshold: Values | None = None
    until: Values = math.inf

    @property
    def is_whole_life(self) -> bool:
        return not is_many(self.days) and self.days == math.inf

    def capped(self, day: Values) -> "Horizon":
        if self.threshold is None:
            return Horizon(smallest(self.days, day))
        return replace(self, until=smallest(self.until, day))


NOW = Horizon(0.0)
NINETY_DAYS = Horizon(90.0)
FLEET_LIFE = Horizon(math.inf)


def override(values: RateByPeriod | ProbabilityByPeriod | None, period: Period) -> Values | None:
    """The value given for one period. R_CI without its own takes the larger of R_I's and R_C's."""
    if values is None or period in ("life", "mtcp"):
        return None
    if period == "control_individual" and values.control_individual is None:
        given = [value for value in (values.individual, values.control) if value is not None]
        return largest(*given) if given else None
    return getattr(values, period)


def in_period(
    usual: Values, values: RateByPeriod | ProbabilityByPeriod | None, period: Period
) -> Values:
    return first(override(values, period), usual)


def fleet_in(subfleet: SubFleet, period: Period) -> FleetInPeriod | None:
    """The sub-fleet's own U and Σ for the period, where it has any."""
    if period == "days_90":
        return subfleet.days_90
    return subfleet.control if period in ("control", "control_individual") else None
