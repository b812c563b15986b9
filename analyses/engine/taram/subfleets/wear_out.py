"""Sub-fleets that wear out, without replacement (5.5.4.2, 7.3, 7.4)."""

import math

import numpy as np

from analyses.engine.arrays import (
    Floats,
    Mask,
    Values,
    anywhere,
    first,
    highest,
    is_many,
    ratio,
    smallest,
    where,
)
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError
from analyses.engine.life.distributions import Weibull
from analyses.engine.results import known
from analyses.engine.taram.life_model import LifeModel, finding_ages
from analyses.engine.taram.periods import NOW, Horizon, Period
from analyses.engine.taram.schedule import Listed, current_ages
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets.base import FleetModel, Peak, ScheduledFleet


class WearOutFleet(ScheduledFleet):
    """Arrays are in the order of `schedule()`: airplanes neither retired nor found cracked."""

    def __init__(
        self, analysis: TaramAnalysis, index: int, life: LifeModel, listed: Listed | None = None
    ) -> None:
        super().__init__(analysis, index, listed)
        self.distribution, self.age_unit = life.distribution, life.unit
        self._counts: dict[object, Values] = {}
        if listed is None:
            now = current_ages(self.roster, analysis.as_of, life.unit)
            found = finding_ages(self.roster, now, known(analysis.life), self.path)
            self._past_ages = np.where(self.roster.cracked, found, now)

    @property
    def at_risk(self) -> Mask:
        return ~(self.roster.retired | self.roster.cracked)

    def ages(self, period: Period = "life") -> Floats:
        """t: each airplane's age now, in the life model's unit."""
        return self.schedule(period).age(self.age_unit)

    def ageing(self, period: Period, horizon: Horizon) -> Floats:
        """Δt: how much each airplane ages until its horizon or its retirement (7.3.1.3)."""
        schedule = self.schedule(period)
        return schedule.days_flown(horizon, self.age_unit) * schedule.per_day(self.age_unit)

    def probabilities(self, period: Period, horizon: Horizon) -> Floats:
        """Each airplane's term of DA: [F(t + Δt) - F(t)] / [1 - F(t)] (7.3.1.2)."""
        life, now, ageing = self.distribution, self.ages(period), self.ageing(period, horizon)
        with np.errstate(invalid="ignore"):
            added = life.cumulative_hazard(now + ageing) - self._hazard_so_far
        if added.ndim > 1:  # A study can spare a short step's last digits for speed.
            added.clip(0.0, np.inf, out=added)
            added *= ageing > 0
        elif not added.sum() > self._least_rise:
            added = life.added_hazard(now, ageing)
        return -self.share * np.expm1(np.negative(added, out=added), out=added)

    @cached_property
    def _hazard_so_far(self) -> Floats:
        return self.distribution.cumulative_hazard(self.ages())

    @cached_property
    def _least_rise(self) -> float:
        """A smaller rise in the summed hazards would lose digits as a difference."""
        return 0.01 * self._hazard_so_far.sum()

    def count(self, period: Period, horizon: Horizon) -> Values:
        schedule = self.schedule(period)
        if is_many(horizon.days, horizon.threshold, horizon.until):
            return schedule.total(self.probabilities(period, horizon))
        if not horizon.days and horizon == NOW:
            return 0.0
        if (key := (schedule, horizon)) not in self._counts:
            self._counts[key] = schedule.total(self.probabilities(period, horizon))
        return self._counts[key]

    def past_count(self) -> float | None:
        """DA from first delivery until now, or until a crack was found (6.14.11)."""
        if np.isnan(self._past_ages).any():
            return None
        return self.share * float(self.distribution.cdf(self._past_ages).sum())

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None = None) -> Peak:
        flying = self.flying(period, horizon, after)
        if not anywhere(flying):
            return Peak(0.0)
        schedule, unit = self.schedule(period), self.age_unit
        start = schedule.age(unit) if after is None else schedule.age_at(after, unit)
        end = schedule.age_at(horizon, unit)
        hazards = self.hazards_per_hour(period, start, end, flying)
        if hazards.ndim > 1:
            return Peak(highest(hazards))
        top = int(hazards.argmax())
        top = top if hazards[top] else int(flying.argmax())
        age = self._age_of_peak(float(start[top]), float(end[top]))
        hour = float(schedule.per_hour(unit)[top])
        return Peak(float(hazards[top]), schedule.serial(top), age, hour)

    def flying(self, period: Period, horizon: Horizon, after: Horizon | None) -> Mask:
        schedule = self.schedule(period)
        return schedule.flies(horizon, after, self.age_unit) & schedule.has_hours(self.age_unit)

    def hazards_per_hour(self, period: Period, start: Floats, end: Floats, flying: Mask) -> Floats:
        """Each airplane's largest between two ages."""
        hour = self.schedule(period).per_hour(self.age_unit)
        hazards = self._largest_hazard(start, end, hour)
        if flying.ndim > 1 or not flying.all():
            hazards = np.where(flying, hazards, 0.0)
        return hazards * hour

    def _largest_hazard(self, start: Floats, end: Floats, hour: Floats) -> Floats:
        """An early-failure hazard starts unbounded, so it is capped at its first hour's average."""
        hazards, life = self.distribution.largest_hazard(start, end), self.distribution
        if not (isinstance(life, Weibull) and anywhere(early := life.beta < 1)):
            return hazards
        first_hour = ratio((hour / life.eta) ** life.beta, hour)
        return where(early, np.minimum(hazards, first_hour), hazards)

    def _age_of_peak(self, start: float, end: float) -> float:
        life = self.distribution
        if isinstance(life, Weibull):
            return min(max(life.gamma if life.beta < 1 else math.inf, start), end)
        return min(max(life.peak_age, start), end)


class ForecastFleet(FleetModel):
    """DA and hazards from another tool (7.3.1.5): known for its three periods and no other day."""

    knows_any_day = False

    def __init__(self, analysis: TaramAnalysis, index: int) -> None:
        super().__init__(analysis, index)
        self.forecast = known(self.subfleet.forecast)

    def count(self, period: Period, horizon: Horizon) -> Values:
        defects = self.forecast.defect_airplanes
        if horizon.is_whole_life:
            return self.share * defects.life
        if period == "mtcp" or (period != "days_90" and defects.control is None):
            message = "A forecast from another tool gives no DA for this period."
            raise InputError.at((*self.path, "forecast"), message)
        return self.share * (defects.days_90 if period == "days_90" else known(defects.control))

    def past_count(self) -> float | None:
        past = self.forecast.defect_airplanes.past
        return None if past is None else self.share * past

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None = None) -> Peak:
        hazard = self.forecast.hazard_per_hour
        return Peak(hazard.life if horizon.is_whole_life else first(hazard.control, 0.0))

    def airplane_days(self, period: Period, horizon: Horizon) -> Values | None:
        if self.airplanes_now is None or (horizon.is_whole_life and self.life_days is None):
            return None
        return self.airplanes_now * smallest(horizon.days, first(self.life_days, math.inf))

    @property
    def airplanes_now(self) -> Values | None:
        now = self.forecast.airplanes_now
        return None if now is None else self.share * now

    @property
    def life_days(self) -> float | None:
        return self.forecast.life_days
