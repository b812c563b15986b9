"""Listed airplanes and future production, and when they fly in each trial (6.7, 6.8.2)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.engine.document import DAYS_PER_YEAR, Unit
from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.engine.taram.schema.fleets import FleetInPeriod, Production, Retirement, SubFleet
from analyses.engine.uncertainty.trials.arrays import Until, Values, first

MAX_DELIVERIES = 200


@dataclass(frozen=True, eq=False)
class Airplanes:
    """One row an airplane, which counts `weight` times. What the list lacks is NaN."""

    weight: Values
    delivery: Values  # days from the analysis date
    hours: Values = 0.0
    cycles: Values = 0.0
    hours_per_day: Values = np.nan
    cycles_per_day: Values = np.nan
    exists: Values = True


def planned(production: Production) -> Airplanes:
    """Past `MAX_DELIVERIES`, each row stands for an equal run of deliveries."""
    count = np.rint(production.airplanes)
    rows = np.clip(count, 1, MAX_DELIVERIES)
    row = np.arange(np.max(rows))[:, None]
    span = production.last_day - production.first_day
    exists = row < np.minimum(rows, count)
    delivery = production.first_day + np.minimum((row + 0.5) / rows, 1.0) * span
    return Airplanes(exists * count / rows, delivery, exists=exists)


class Flying:
    """`taram.schedule.Schedule`, for each trial. `unit` is that of a threshold."""

    def __init__(
        self, rows: Airplanes, subfleet: SubFleet, period: FleetInPeriod | None, unit: Unit
    ) -> None:
        self.rows, self.subfleet, self.period, self.unit = rows, subfleet, period, unit
        self.retirement = subfleet.retirement or Retirement()
        self.start = np.fmax(rows.delivery, 0.0)
        self._per_day: dict[Unit, Values] = {"days": 1.0}

    def age(self, unit: Unit) -> Values:
        return np.maximum(-self.rows.delivery, 0.0) if unit == "days" else getattr(self.rows, unit)

    def per_day(self, unit: Unit) -> Values:
        if unit not in self._per_day:
            key = f"{unit}_per_day"
            own, usual = getattr(self.rows, key), getattr(self.subfleet, key)
            if usual is not None:
                scale = first(getattr(self.period, key, None), usual) / usual
                own = np.where(np.isnan(own), usual, own) * scale
            self._per_day[unit] = own
        return self._per_day[unit]

    @cached_property
    def refused(self) -> Values:
        """Trials with an airplane past a retirement limit and no word on how long it flies."""
        if self.retirement.overdue_days is not None:
            return False
        return ((self._limit_day <= self.start) & self.rows.exists).any(axis=0)

    @cached_property
    def end(self) -> Values:
        overdue_until = self.start + first(self.retirement.overdue_days, 0.0)
        return np.where(self._limit_day <= self.start, overdue_until, self._limit_day)

    def days_flown(self, horizon: Until) -> Values:
        return np.maximum(np.minimum(self.end, self._last_day(horizon)) - self.start, 0.0)

    def ageing(self, horizon: Until) -> Values:
        return self.days_flown(horizon) * self.per_day(self.unit)

    def flies(self, horizon: Until, after: Until | None) -> Values:
        start = self.start if after is None else np.maximum(self.start, self._last_day(after))
        within = start < self._last_day(horizon)
        if after is None:
            within = within | (start == 0)
        return within & (start < self.end) & self.rows.exists

    def total(self, each: Values) -> Values:
        return (self.rows.weight * each).sum(axis=0)

    def _last_day(self, horizon: Until) -> Values:
        if horizon.threshold is None:
            return horizon.days
        reached = self._day_at_age(horizon.threshold, self.unit)
        return np.minimum(np.maximum(reached, horizon.days), horizon.until)

    @cached_property
    def _limit_day(self) -> Values:
        limits, day = self.retirement, self.start + MAX_DAYS
        if not limits.ignore_years:
            day = np.minimum(day, self.rows.delivery + limits.years * DAYS_PER_YEAR)
        for unit in ("cycles", "hours"):
            for age in (getattr(limits, unit), getattr(limits, f"lov_{unit}")):
                if age is not None:
                    day = np.minimum(day, self._day_at_age(age, unit))
        return day

    def _day_at_age(self, age: Values, unit: Unit) -> Values:
        left = age - self.age(unit)
        return self.start + np.where(left > 0, np.divide(left, self.per_day(unit)), 0.0)
