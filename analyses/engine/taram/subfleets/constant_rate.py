"""Sub-fleets in which the condition occurs at a constant rate, with replacement (5.5.4.1)."""

import math
from abc import abstractmethod
from functools import partial
from itertools import pairwise

import numpy as np

from analyses.engine.arrays import (
    Floats,
    Values,
    anywhere,
    first,
    highest,
    is_many,
    ratio,
    refused,
    smallest,
    where,
)
from analyses.engine.caching import cached_property, remembered
from analyses.engine.document import Unit
from analyses.engine.errors import InputError, Path
from analyses.engine.results import known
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
        self.frequency = known(self.subfleet.frequency or analysis.frequency)
        owner = self.path if self.subfleet.frequency else ()
        self.frequency_path: Path = (*owner, "frequency")
        # A frequency over the whole fleet's exposure all falls on the batch's airplanes (6.9.1).
        self.carriers = self.share if self.subfleet.batch_exposure == "whole_fleet" else 1.0

    @abstractmethod
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> Values: ...

    @remembered
    def per_day(self, unit: Unit, period: Period) -> Values:
        """The sub-fleet's U: as stated, else the average of its airplanes."""
        if (stated := self.stated_per_day(unit, period)) is not None:
            return stated
        flown, days = (self.exposure(each, "life", FLEET_LIFE) for each in (unit, "days"))
        message = f"Needed, because no listed airplane has future {unit} to average."
        error = InputError.at((*self.path, f"{unit}_per_day"), message, missing=True)
        return refused(flown == 0, ratio(flown, days), lambda: error)

    def units_per(self, other: Unit, period: Period) -> Values:
        """How many of the frequency's unit go to one hour or one flight."""
        unit = self.frequency.unit
        return 1.0 if unit == other else self.per_day(unit, period) / self.per_day(other, period)

    @remembered
    def effective(self, period: Period) -> EffectiveFrequency:
        if not anywhere(persistent := persists(self.frequency)):
            return EffectiveFrequency(failure_rate(self.frequency, period, self.carriers))
        try:
            flight = self.units_per("cycles", period)
        except InputError as error:  # A trial with no latency needs no length of flight.
            flight = refused(persistent, 1.0, partial(InputError, error.problems))
        return effective_frequency(
            self.frequency, period, flight, self.frequency_path, self.carriers
        )

    def count(self, period: Period, horizon: Horizon) -> Values:
        return self.effective(period).value * self.exposure(self.frequency.unit, period, horizon)

    def peak(self, period: Period, horizon: Horizon, after: Horizon | None = None) -> Peak:
        if not anywhere(flies := self.flies(period, horizon, after)):
            return Peak(0.0)
        per_hour = self.units_per("hours", period)
        rate = where(flies, self.effective(period).value * per_hour, 0.0)
        return Peak(rate, units_per_hour=per_hour)


class ListedFleet(ScheduledFleet, ConstantRateFleet):
    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> Values:
        return highest(self.schedule(period).flies(horizon, after))


class SizedFleet(ConstantRateFleet):
    """A sub-fleet given by summary figures or by its size over time."""

    @property
    def airplanes_now(self) -> Values:
        summary, points = self.subfleet.summary, self.subfleet.size_by_day or []
        return self.share * (summary.airplanes_now if summary else points[0][1])

    @property
    def life_days(self) -> float:
        if self.subfleet.summary:
            return self.subfleet.summary.life_days
        segments = pairwise(self.subfleet.size_by_day or [])
        return max((end for (_, a), (end, b) in segments if a or b), default=0.0)

    @remembered
    def airplane_days(self, period: Period, horizon: Horizon) -> Values:
        """Summary figures hold today's fleet until it has flown the lifetime exposure."""
        summary = self.subfleet.summary
        lifetime = (
            summary.average_airplanes * summary.life_days if summary else self._area(math.inf)
        )
        held = self._held(period)
        if horizon.is_whole_life:
            return self.share * lifetime
        flown = self._area(horizon.days) if held is None else held * horizon.days
        return self.share * smallest(flown, lifetime)

    def flies(self, period: Period, horizon: Horizon, after: Horizon | None) -> Values:
        flown = self.airplane_days(period, horizon)
        if after is not None:
            return flown > self.airplane_days(period, after)
        today = first(self._held(period), 0.0) + self.airplanes_now
        return where(horizon.days == 0, today, flown) > 0

    def _held(self, period: Period) -> Values | None:
        own = fleet_in(self.subfleet, period)
        if own and own.airplanes is not None:
            return own.airplanes
        return self.subfleet.summary.airplanes_now if self.subfleet.summary else None

    def _area(self, day: Values) -> Values:
        """Airplane-days under the straight lines of `size_by_day`, up to a day."""
        days, sizes, slopes, before = self._lines
        line = np.minimum(np.searchsorted(days, day, side="right"), len(slopes)) - 1
        span = smallest(day, days[-1]) - days[line]
        area = before[line] + span * (sizes[line] + slopes[line] * span / 2)
        return area if is_many(area) else float(area)

    @cached_property
    def _lines(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The points, each line's slope, and the airplane-days before each line."""
        days, sizes = np.array(self.subfleet.size_by_day, dtype=float).T
        spans, growth = np.diff(days), np.diff(sizes)
        return days, sizes, growth / spans, np.cumsum([0.0, *(spans * (sizes[:-1] + growth / 2))])
