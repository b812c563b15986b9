"""The average utilization that a list of airplanes shows (6.6)."""

import datetime
from dataclasses import dataclass

import numpy as np

from analyses.engine.roster import Roster, delivery_days

# The totals of a younger airplane say more about its test flights than about its service.
LEAST_DAYS = 90


@dataclass(frozen=True)
class Utilization:
    per_day: float
    airplanes: int
    # How many of them give no rate of their own, and count at their total over their age.
    from_totals: int


def average_of(roster: Roster, unit: str, as_of: datetime.date) -> Utilization | None:
    """Hours or cycles a day, over the delivered airplanes that are neither retired nor parked."""
    own, age = getattr(roster, f"{unit}_per_day"), -delivery_days(roster, as_of)
    lifetime = getattr(roster, unit) / np.where(age >= LEAST_DAYS, age, np.nan)
    rates = np.where(np.isnan(own), lifetime, own)
    is_parked = (roster.hours_per_day == 0) | (roster.cycles_per_day == 0)
    flying = (rates > 0) & ~(roster.retired | is_parked | (age < 0))
    if not flying.any():
        return None
    from_totals = int(np.isnan(own[flying]).sum())
    return Utilization(float(rates[flying].mean()), int(flying.sum()), from_totals)
