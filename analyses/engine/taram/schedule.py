"""When each listed airplane flies, how much, and when it retires (6.7, 6.8.2)."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import cast
from weakref import WeakValueDictionary

import numpy as np

from analyses.engine.arrays import (
    Floats,
    Mask,
    Values,
    anywhere,
    first,
    highest,
    ratio,
    refused,
    smallest,
    total,
)
from analyses.engine.caching import cached_property, remembered
from analyses.engine.document import DAYS_PER_YEAR, UNITS, Unit
from analyses.engine.errors import InputError, Path
from analyses.engine.roster import Roster, delivery_days
from analyses.engine.taram.periods import Horizon
from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.engine.taram.schema.fleets import FleetInPeriod, Production, Retirement, SubFleet


def current_ages(roster: Roster, as_of: datetime.date, unit: Unit) -> Floats:
    """Each airplane's age, NaN where not given. One that is not yet delivered needs none."""
    if unit == "days":
        return np.maximum(-delivery_days(roster, as_of), 0.0)
    ages = getattr(roster, unit)
    if anywhere(absent := np.isnan(ages)):
        return np.where(absent & (delivery_days(roster, as_of) > 0), 0.0, ages)
    return ages


def lacking(roster: Roster, which: Mask, path: Path, unit: Unit, purpose: str) -> InputError:
    """The error for airplanes whose age in a unit is not given."""
    what = "delivery date" if unit == "days" else f"total {unit}"
    message = f"No {what} for {roster.named(which)}. {purpose}"
    return InputError.at((*path, "airplanes"), message, missing=True)


@dataclass(frozen=True, eq=False)
class Listed:
    """Some rows of a list of airplanes. Their columns are taken once, for all trials to share."""

    roster: Roster
    as_of: datetime.date
    rows: np.ndarray
    weights: Floats | None = None  # how many airplanes each row stands for, if not one
    most_planned: float = math.inf  # past this, one row stands for an equal run of deliveries
    _columns: dict[str, Floats] = field(default_factory=dict, init=False)
    #: Those in use, for the worksheets that leave a sub-fleet as it is to share.
    schedules: "WeakValueDictionary[object, Schedule]" = field(
        default_factory=WeakValueDictionary, init=False
    )

    def column(self, key: str) -> Floats:
        """`delivery`, an age by its unit, or a column of the list. NaN where not given."""
        if key not in self._columns:
            if key == "delivery":
                whole = delivery_days(self.roster, self.as_of)
            elif key in UNITS:
                whole = current_ages(self.roster, self.as_of, cast(Unit, key))
            else:
                whole = getattr(self.roster, key)
            self._columns[key] = whole[self.rows]
        return self._columns[key]

    def with_columns(self, columns: Mapping[str, Floats]) -> "Listed":
        other = replace(self)
        other._columns.update(columns)
        return other


class Schedule:
    """The airplanes at risk: those listed under `flying`, then any future production.

    Days count from the analysis date. A column is checked only when a computation asks for it.
    """

    def __init__(
        self,
        subfleet: SubFleet,
        as_of: datetime.date,
        path: Path,
        flying: Mask | Listed,
        period: FleetInPeriod | None = None,
    ) -> None:
        assert subfleet.airplanes is not None
        self.subfleet, self.roster, self.path = subfleet, subfleet.airplanes, path
        if not isinstance(flying, Listed):
            flying = Listed(self.roster, as_of, np.flatnonzero(flying))
        self.listed, self.rows, self.as_of = flying, flying.rows, as_of
        self.retirement = subfleet.retirement or Retirement()
        self._period = period
        self._reached: tuple[Values, ...] = (None, None)  # the last threshold, and its days
        planned, each = _planned_deliveries(subfleet.production, flying.most_planned)
        self._planned = planned.shape[-1]
        self._delivery = _joined(flying.column("delivery"), planned)
        self.start: Floats = np.fmax(self._delivery, 0.0)
        self._starts_later = anywhere(self.start)
        ones = np.ones(len(self.rows))
        self._weights = _joined(first(flying.weights, ones), each)
        self._exists = _joined(ones, each) > 0

    def total(self, each: np.ndarray) -> Values:
        """The sum over the airplanes."""
        return total(each, self._weights)

    @remembered
    def age(self, unit: Unit) -> Floats:
        """Age today, or at delivery."""
        ages = self._with_production(unit, 0.0)
        self._require(ages, unit, "The forecast needs it.")
        return ages

    @remembered
    def per_day(self, unit: Unit) -> Floats:
        """Utilization: the airplane's own, else the sub-fleet's."""
        if unit == "days":
            return np.ones(self.start.shape[-1])
        key = f"{unit}_per_day"
        own, usual = self._with_production(key, np.nan), getattr(self.subfleet, key)
        if anywhere(absent := np.isnan(own)):
            if usual is None:
                message = f"Needed for {self.named(absent)}, with no {unit} per day of their own."
                raise InputError.at((*self.path, key), message, missing=True)
            own = np.where(absent, usual, own)
        in_period = getattr(self._period, key, None)
        return own if in_period is None else own * (in_period / usual)

    @remembered
    def per_hour(self, unit: Unit) -> Floats:
        """How much each airplane ages in a flight hour."""
        return ratio(self.per_day(unit), self.per_day("hours"))

    @remembered
    def has_hours(self, unit: Unit) -> Mask:
        has_hours = self.per_day("hours") > 0
        if unit == "cycles" and (impossible := ~has_hours & (self.per_day(unit) > 0)).any():
            message = f"Cycles per day but 0 hours per day for {self.named(impossible)}."
            raise InputError.at((*self.path, "airplanes"), message)
        return has_hours

    @cached_property
    def overdue(self) -> Mask:
        return (self._limit_day <= self.start) & self._exists

    @cached_property
    def end(self) -> Floats:
        """The day of retirement."""
        days = self.retirement.overdue_days
        if days is not None:
            return np.where(self.overdue, self.start + days, self._limit_day)
        return refused(highest(self.overdue), self._limit_day, self._overdue_error)

    def last_day(self, horizon: Horizon, unit: Unit = "days") -> Floats:
        """Each airplane's own horizon, retired or not. `unit` is that of a threshold."""
        if horizon.threshold is None:
            return np.zeros(self.start.shape[-1]) + horizon.days
        if self._reached[0] is not horizon.threshold or self._reached[1] != unit:
            self._reached = horizon.threshold, unit, self._day_at_age(horizon.threshold, unit)
        last = np.maximum(self._reached[2], horizon.days)
        return np.minimum(last, horizon.until) if anywhere(horizon.until != math.inf) else last

    def days_flown(self, horizon: Horizon, unit: Unit = "days") -> Floats:
        last = horizon.days if horizon.threshold is None else self.last_day(horizon, unit)
        days = np.minimum(self.end, last)
        if self._starts_later or anywhere(smallest(horizon.days, horizon.until) < 0):
            return np.maximum(days - self.start, 0.0)
        return days

    @remembered
    def age_at(self, horizon: Horizon, unit: Unit) -> Floats:
        """Each airplane's age at its horizon or its retirement. Not for a search over horizons."""
        return self.age(unit) + self.days_flown(horizon, unit) * self.per_day(unit)

    @remembered
    def flies(self, horizon: Horizon, after: Horizon | None, unit: Unit = "days") -> Mask:
        """Which airplanes are in service at some time from `after` to `horizon`."""
        if after is None and not self._starts_later:
            return (self.end > 0) & self._exists
        last = horizon.days if horizon.threshold is None else self.last_day(horizon, unit)
        start = self.start if after is None else np.maximum(self.start, self.last_day(after, unit))
        within = (start < last) | (start == 0) if after is None else start < last
        return within & (start < self.end) & self._exists

    def named(self, which: Mask) -> str:
        listed = self._in_roster(which)
        return self.roster.named(listed) if listed.any() else "the future production"

    def serial(self, index: int) -> str:
        if index < len(self.rows):
            return self.roster.serial[self.rows[index]]
        return f"Future production {index - len(self.rows) + 1}"

    def _overdue_error(self) -> InputError:
        return InputError.at(
            (*self.path, "retirement", "overdue_days"),
            f"In service at or past a retirement limit: {self.named(self.overdue)}. Say how "
            "many days such airplanes keep flying, raise the limit, or mark them retired.",
            missing=True,
        )

    @cached_property
    def _limit_day(self) -> Floats:
        limits = self.retirement
        day: Values = np.inf
        if not limits.ignore_years:
            self._require(self._delivery, "days", "Retirement by years needs it.")
            day = self._delivery + limits.years * DAYS_PER_YEAR
        by_unit: dict[Unit, tuple[float | None, ...]] = {
            "cycles": (limits.cycles, limits.lov_cycles),
            "hours": (limits.hours, limits.lov_hours),
        }
        for unit, ages in by_unit.items():
            if given := [age for age in ages if age is not None]:
                day = np.minimum(day, self._day_at_age(smallest(*given), unit))
        # Only a parked airplane with no calendar limit would never retire.
        return np.minimum(day, self.start + MAX_DAYS)

    def _day_at_age(self, age: Values, unit: Unit) -> Floats:
        left = age - self.age(unit)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self.start + np.where(left > 0, left / self.per_day(unit), 0.0)

    def _with_production(self, key: str, value: float) -> Floats:
        return _joined(self.listed.column(key), np.full(self._planned, value))

    def _in_roster(self, which: Mask) -> Mask:
        listed = np.zeros(len(self.roster), dtype=bool)
        listed[self.rows] = which[: len(self.rows)]
        return listed

    def _require(self, values: Floats, unit: Unit, purpose: str) -> None:
        if (absent := np.isnan(values)).any():
            raise lacking(self.roster, self._in_roster(absent), self.path, unit, purpose)


def _planned_deliveries(production: Production | None, most: float) -> tuple[Floats, Floats]:
    """Each row comes in the middle of its equal share of the period. Gives its day and weight."""
    if production is None or not anywhere(count := np.rint(production.airplanes)):
        return np.empty(0), np.empty(0)
    rows = np.clip(count, 1, most)
    row = np.arange(np.max(rows))
    shares, span = np.minimum((row + 0.5) / rows, 1.0), production.last_day - production.first_day
    return production.first_day + shares * span, (row < np.minimum(rows, count)) * count / rows


def _joined(listed: Floats, planned: Floats) -> Floats:
    if not planned.size:
        return listed
    each = np.broadcast_to(listed, (len(planned), len(listed))) if planned.ndim > 1 else listed
    return np.concatenate([each, planned], axis=-1)
