"""What a worksheet needs to know of any sub-fleet."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Mask, Values, first
from analyses.engine.caching import cached_property, remembered
from analyses.engine.document import Unit
from analyses.engine.errors import Path
from analyses.engine.results import known
from analyses.engine.taram.periods import NOW, Horizon, Period, fleet_in, in_period
from analyses.engine.taram.schedule import Listed, Schedule
from analyses.engine.taram.schema import TaramAnalysis


class Peak(NamedTuple):
    """The highest F or hazard in a period, and for a listed airplane which one and at what age."""

    per_hour: Values
    serial: str | None = None
    age: float | None = None
    units_per_hour: Values = 1.0
    missed: Values = 1.0  # the share of it that repeat inspections miss


class FleetModel(ABC):
    """Counts include only the share of the airplanes that carries a bad batch (6.9.1)."""

    knows_any_day = True

    def __init__(self, analysis: TaramAnalysis, index: int) -> None:
        self.analysis, self.subfleet = analysis, analysis.subfleets[index]
        self.path: Path = ("subfleets", index)
        self.name, self.share = self.subfleet.name, self.subfleet.affected_share

    @abstractmethod
    def count(self, period: Period, horizon: Horizon) -> Values:
        """F × U × Σ × T (6.14.2), or DA (7.3)."""

    @abstractmethod
    def peak(self, period: Period, horizon: Horizon, after: Horizon | None = None) -> Peak:
        """F_I or h_I per flight hour, from `after` to `horizon`. Zero if nothing flies then."""

    @abstractmethod
    def airplane_days(self, period: Period, horizon: Horizon) -> Values | None:
        """Σ × T. Only a forecast from another tool may not know it."""

    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> Values:
        """U × Σ × T (6.14.1)."""
        return known(self.stated_per_day(unit, period)) * known(self.airplane_days(period, horizon))

    @property
    @abstractmethod
    def airplanes_now(self) -> Values | None: ...

    @property
    @abstractmethod
    def life_days(self) -> float | None:
        """Days until the last airplane retires."""

    def stated_per_day(self, unit: Unit, period: Period) -> Values | None:
        """The sub-fleet's own U in a period, where the file states it."""
        if unit == "days":
            return 1.0
        key = f"{unit}_per_day"
        return first(
            getattr(fleet_in(self.subfleet, period), key, None), getattr(self.subfleet, key)
        )

    @remembered
    def not_detected(self, period: Period) -> Values:
        """ND (7.2). A constant-rate analysis has none, which is the same as 1."""
        usual = first(self.subfleet.not_detected, self.analysis.not_detected, 1.0)
        return in_period(usual, self.analysis.not_detected_by_period, period)

    def occurrences(self, period: Period, horizon: Horizon) -> Values:
        """The predicted number of occurrences (6.14.2.2)."""
        return self.not_detected(period) * self.count(period, horizon)


class ScheduledFleet(FleetModel):
    """A sub-fleet that is listed airplane by airplane."""

    age_unit: Unit = "days"  # of a threshold

    def __init__(self, analysis: TaramAnalysis, index: int, listed: Listed | None = None) -> None:
        super().__init__(analysis, index)
        self.roster = known(self.subfleet.airplanes)
        self.listed = listed or Listed(self.roster, analysis.as_of, np.flatnonzero(self.at_risk))

    @property
    def at_risk(self) -> Mask:
        return ~self.roster.retired

    @remembered
    def schedule(self, period: Period = "life") -> Schedule:
        own, shared = fleet_in(self.subfleet, period), self.listed.schedules
        if (found := shared.get(key := (id(self.subfleet), id(own)))) is None:
            found = Schedule(self.subfleet, self.analysis.as_of, self.path, self.listed, own)
        return shared.setdefault(key, found)

    def airplane_days(self, period: Period, horizon: Horizon) -> Values:
        return self.exposure("days", period, horizon)

    @remembered
    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> Values:
        schedule = self.schedule(period)
        flown = schedule.days_flown(horizon, self.age_unit)
        flown = flown if unit == "days" else flown * schedule.per_day(unit)
        return self.share * schedule.total(flown)

    @cached_property
    def airplanes_now(self) -> Values:
        return self.share * self.schedule().total(self.schedule().flies(NOW, None))

    @cached_property
    def life_days(self) -> float:
        return float(self.schedule().end.max(initial=0.0))
