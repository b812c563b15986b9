"""`taram.subfleets`, for each trial: occurrences, and the highest frequency per flight hour."""

import math
from typing import Any

import numpy as np

from analyses.engine.document import Unit
from analyses.engine.taram.frequency import (
    EffectiveFrequency,
    events_if_none,
    with_persistence,
)
from analyses.engine.taram.periods import Period, fleet_in
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets import FleetModel
from analyses.engine.uncertainty.trials.airplanes import Airplanes, Flying, planned
from analyses.engine.uncertainty.trials.arrays import (
    WHOLE_LIFE,
    Until,
    Values,
    first,
    largest,
    override,
    ratio,
)
from analyses.engine.uncertainty.trials.lives import Lognormals, Weibulls


class Fleet:
    """One sub-fleet of any form. `refused` gathers the trials that the engine would refuse."""

    def __init__(
        self,
        varied: TaramAnalysis,
        index: int,
        best: FleetModel,
        listed: Airplanes | None,
        lives: Weibulls | Lognormals | None,
    ) -> None:
        self.analysis, self.best, self.lives = varied, best, lives
        self.subfleet: Any = varied.subfleets[index]
        self.share, self.forecast = self.subfleet.affected_share, self.subfleet.forecast
        self.frequency: Any = self.subfleet.frequency or varied.frequency
        self.refused: Values = np.False_
        self._groups = [listed] if listed else []
        if listed and self.subfleet.production:
            self._groups.append(planned(self.subfleet.production))
        self._flying: dict[int, list[Flying]] = {}

    def not_detected(self, period: Period) -> Values:
        own = override(self.analysis.not_detected_by_period, period)
        return first(own, self.subfleet.not_detected, self.analysis.not_detected, 1.0)

    def count(self, period: Period, horizon: Until) -> Values:
        """F × U × Σ × T, or DA."""
        if self.forecast:
            key = (
                "life" if horizon.is_whole_life else "days_90" if period == "days_90" else "control"
            )
            return self.share * first(getattr(self.forecast.defect_airplanes, key), math.nan)
        if self.lives is None:
            exposure = self.exposure(self.frequency.unit, period, horizon)
            return self.effective(period).value * exposure
        total = 0.0
        for each in self._schedules(period):
            added = self.lives.added_hazard(each.age(each.unit), each.ageing(horizon))
            total = total - each.total(np.expm1(-added))
        return self.share * total

    def peak(self, period: Period, horizon: Until, after: Until | None) -> Values:
        if self.forecast:
            hazard = self.forecast.hazard_per_hour
            return hazard.life if horizon.is_whole_life else first(hazard.control, 0.0)
        if self.lives is None:
            per_hour = self.effective(period).value * self.units_per("hours", period)
            return np.where(self._flies(period, horizon, after), per_hour, 0.0)
        peaks = []
        for each in self._schedules(period):
            now, hours = each.age(each.unit), each.per_day("hours")
            ages = (now if after is None else now + each.ageing(after), now + each.ageing(horizon))
            flying = each.flies(horizon, after) & (hours > 0)
            peaks.append(self.lives.peak(*ages, ratio(each.per_day(each.unit), hours), flying))
        return largest(peaks)

    def exposure(self, unit: Unit, period: Period, horizon: Until) -> Values:
        if not self._groups:
            per_day = first(self._stated_per_day(unit, period), math.nan)
            return per_day * self._airplane_days(period, horizon)
        flown = (f.total(f.days_flown(horizon) * f.per_day(unit)) for f in self._schedules(period))
        return self.share * sum(flown)

    @property
    def airplanes_now(self) -> Values:
        if given := self.subfleet.summary or self.forecast:
            return self.share * first(given.airplanes_now, 0.0)
        return self.share * (self.best.airplanes_now or 0.0) / self.best.share

    def per_day(self, unit: Unit, period: Period) -> Values:
        if (stated := self._stated_per_day(unit, period)) is not None:
            return stated
        flown, days = (self.exposure(each, "life", WHOLE_LIFE) for each in (unit, "days"))
        return ratio(flown, days, math.nan)

    def units_per(self, other: Unit, period: Period) -> Values:
        unit = self.frequency.unit
        return 1.0 if unit == other else self.per_day(unit, period) / self.per_day(other, period)

    def effective(self, period: Period) -> EffectiveFrequency:
        given, mel = self.frequency, self.frequency.mel
        rate = given.rate
        if rate is None:
            rate = np.where(given.events > 0, given.events, events_if_none(given)) / given.exposure
        rate, latent = first(override(given.by_period, period), rate), first(given.latent_time, 0.0)
        if not (mel or np.any(latent)):
            return EffectiveFrequency(rate)
        dispatched = mel.probability * mel.max_time if mel else 0.0
        # Where nothing persists, the length of a flight has no effect and need not be known.
        flight = np.where(bool(mel) | (latent > 0), self.units_per("cycles", period), 1e-9)
        self.refused = self.refused | (rate * np.maximum(flight, (latent + dispatched) / 2) > 1)
        remaining = first(mel.remaining_risk if mel else None, 1.0)
        return with_persistence(rate, flight, latent, dispatched, remaining)  # type: ignore[arg-type]

    def _schedules(self, period: Period) -> list[Flying]:
        own = fleet_in(self.subfleet, period)
        if id(own) not in self._flying:
            unit: Any = getattr(self.best, "age_unit", "days")
            self._flying[id(own)] = [
                Flying(each, self.subfleet, own, unit) for each in self._groups
            ]
            for each in self._flying[id(own)]:
                self.refused = self.refused | each.refused
        return self._flying[id(own)]

    def _stated_per_day(self, unit: Unit, period: Period) -> Values:
        if unit == "days":
            return 1.0
        key = f"{unit}_per_day"
        return first(
            getattr(fleet_in(self.subfleet, period), key, None), getattr(self.subfleet, key)
        )

    def _flies(self, period: Period, horizon: Until, after: Until | None) -> Values:
        if self._groups:
            return largest(f.flies(horizon, after).any(axis=0) for f in self._schedules(period)) > 0
        flown = self._airplane_days(period, horizon)
        if after is not None:
            return flown > self._airplane_days(period, after)
        today = first(self._held(period), 0.0) + self.airplanes_now
        return np.where(horizon.days == 0, today, flown) > 0

    def _airplane_days(self, period: Period, horizon: Until) -> Values:
        if self.forecast:
            days = np.minimum(horizon.days, first(self.forecast.life_days, math.inf))
            return self.airplanes_now * days
        summary, held = self.subfleet.summary, self._held(period)
        lifetime = (
            summary.average_airplanes * summary.life_days if summary else self._area(math.inf)
        )
        if horizon.is_whole_life:
            return self.share * lifetime
        flown = self._area(horizon.days) if held is None else held * horizon.days
        return self.share * np.minimum(flown, lifetime)

    def _held(self, period: Period) -> Values:
        own, summary = fleet_in(self.subfleet, period), self.subfleet.summary
        return first(own.airplanes if own else None, summary.airplanes_now if summary else None)

    def _area(self, day: Values) -> Values:
        days, sizes = np.array(self.subfleet.size_by_day).T
        before = np.cumsum([0.0, *(np.diff(days) * (sizes[1:] + sizes[:-1]) / 2)])
        day = np.minimum(day, days[-1])
        last = np.searchsorted(days, day, side="right") - 1
        return before[last] + (day - days[last]) * (sizes[last] + np.interp(day, days, sizes)) / 2
