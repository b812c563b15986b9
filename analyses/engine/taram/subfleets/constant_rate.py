"""Sub-fleets in which the condition occurs at a constant rate, with replacement (5.5.4.1)."""

import math
from abc import abstractmethod
from itertools import pairwise

from analyses.engine.document import Unit
from analyses.engine.errors import InputError, Path
from analyses.engine.taram.frequency import (
    EffectiveFrequency,
    effective_frequency,
    failure_rate,
    persists,
)
from analyses.engine.taram.periods import FLEET_LIFE, Horizon, Period, fleet_in
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets.base import FleetModel, Peak, ScheduledFleet


class ConstantRateFleet(FleetModel):
    def __init__(self, analysis: TaramAnalysis, index: int) -> None:
        super().__init__(analysis, index)
        frequency = self.subfleet.frequency or analysis.frequency
        assert frequency is not None
        self.frequency = frequency
        owner = self.path if self.subfleet.frequency else ()
        self.frequency_path: Path = (*owner, "frequency")

    @abstractmethod
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> bool: ...

    def per_day(self, unit: Unit, period: Period) -> float:
        """The sub-fleet's U: as stated, else the average of its airplanes."""
        if stated := self.stated_per_day(unit, period):
            return stated
        if exposure := self.exposure(unit, "life", FLEET_LIFE):
            return exposure / self.exposure("days", "life", FLEET_LIFE)
        message = f"Needed, because no listed airplane has future {unit} to average."
        raise InputError.at((*self.path, f"{unit}_per_day"), message, missing=True)

    def units_per(self, other: Unit, period: Period) -> float:
        """How many of the frequency's unit go to one hour or one flight."""
        unit = self.frequency.unit
        return 1.0 if unit == other else self.per_day(unit, period) / self.per_day(other, period)

    def effective(self, period: Period) -> EffectiveFrequency:
        if not persists(self.frequency):
            return EffectiveFrequency(failure_rate(self.frequency, period))
        flight = self.units_per("cycles", period)
        return effective_frequency(self.frequency, period, flight, self.frequency_path)

    def count(self, period: Period, horizon: Horizon) -> float:
        return self.effective(period).value * self.exposure(self.frequency.unit, period, horizon)

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None = None) -> Peak:
        if not self.flies(period, horizon, after):
            return Peak(0.0)
        ratio = self.units_per("hours", period)
        return Peak(self.effective(period).value * ratio, units_per_hour=ratio)


class ListedFleet(ScheduledFleet, ConstantRateFleet):
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> bool:
        return bool(self.schedule(period).flies(horizon, after).any())


class SizedFleet(ConstantRateFleet):
    """A sub-fleet given by summary figures or by its size over time."""

    @property
    def airplanes_now(self) -> float:
        summary, points = self.subfleet.summary, self.subfleet.size_by_day or []
        return self.share * (summary.airplanes_now if summary else points[0][1])

    @property
    def life_days(self) -> float:
        if self.subfleet.summary:
            return self.subfleet.summary.life_days
        segments = pairwise(self.subfleet.size_by_day or [])
        return max((end for (_, a), (end, b) in segments if a or b), default=0.0)

    def airplane_days(self, period: Period, horizon: Horizon) -> float:
        """Summary figures hold today's fleet until it has flown the lifetime exposure."""
        summary = self.subfleet.summary
        lifetime = (
            summary.average_airplanes * summary.life_days if summary else self._area(math.inf)
        )
        held = self._held(period)
        if horizon.days == math.inf:
            return self.share * lifetime
        flown = self._area(horizon.days) if held is None else held * horizon.days
        return self.share * min(flown, lifetime)

    def exposure(self, unit: Unit, period: Period, horizon: Horizon) -> float:
        per_day = self.stated_per_day(unit, period)
        assert per_day is not None
        return per_day * self.airplane_days(period, horizon)

    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> bool:
        if after is None and horizon.days == 0:
            return bool(self._held(period) or self.airplanes_now)
        before = self.airplane_days(period, after) if after else 0.0
        return self.airplane_days(period, horizon) > before

    def _held(self, period: Period) -> float | None:
        own = fleet_in(self.subfleet, period)
        if own and own.airplanes is not None:
            return own.airplanes
        return self.subfleet.summary.airplanes_now if self.subfleet.summary else None

    def _area(self, day: float) -> float:
        """Airplane-days under the straight lines of `size_by_day`, up to a day."""
        area = 0.0
        for (start, first), (end, last) in pairwise(self.subfleet.size_by_day or []):
            if start >= day:
                break
            days = min(day, end) - start
            area += days * (first + (last - first) * (days / (end - start)) / 2)
        return area
