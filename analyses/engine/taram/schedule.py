"""When each listed airplane flies, how much, and when it retires (6.7, 6.8.2)."""

import datetime
from collections.abc import Callable
from functools import cached_property

import numpy as np

from analyses.engine.arrays import Floats, Mask
from analyses.engine.document import DAYS_PER_YEAR, Unit
from analyses.engine.errors import InputError, Path
from analyses.engine.roster import Roster, delivery_days
from analyses.engine.taram.periods import Horizon
from analyses.engine.taram.schema.base import MAX_DAYS
from analyses.engine.taram.schema.fleets import FleetInPeriod, Production, Retirement, SubFleet


def current_ages(roster: Roster, as_of: datetime.date, unit: Unit) -> Floats:
    """Each airplane's age, NaN where not given. One that is not yet delivered needs none."""
    delivery = delivery_days(roster, as_of)
    if unit == "days":
        return np.maximum(-delivery, 0.0)
    ages = getattr(roster, unit)
    return np.where(np.isnan(ages) & (delivery > 0), 0.0, ages)


def lacking(roster: Roster, which: Mask, path: Path, unit: Unit, purpose: str) -> InputError:
    """The error for airplanes whose age in a unit is not given."""
    what = "delivery date" if unit == "days" else f"total {unit}"
    message = f"No {what} for {roster.named(which)}. {purpose}"
    return InputError.at((*path, "airplanes"), message, missing=True)


class Schedule:
    """The airplanes at risk: those listed under `flying`, then any future production.

    Days count from the analysis date. A column is checked only when a computation asks for it.
    """

    def __init__(
        self,
        subfleet: SubFleet,
        as_of: datetime.date,
        path: Path,
        flying: Mask,
        period: FleetInPeriod | None = None,
    ) -> None:
        assert subfleet.airplanes is not None
        self.subfleet, self.roster, self.as_of, self.path = (
            subfleet,
            subfleet.airplanes,
            as_of,
            path,
        )
        self.rows = np.flatnonzero(flying)
        self.retirement = subfleet.retirement or Retirement()
        self._period = period
        self._columns: dict[tuple[str, Unit], Floats] = {}
        planned = _planned_deliveries(subfleet.production)
        self._planned = len(planned)
        self._delivery = np.concatenate([delivery_days(self.roster, as_of)[self.rows], planned])
        self.start: Floats = np.fmax(self._delivery, 0.0)

    def age(self, unit: Unit) -> Floats:
        """Age today, or at delivery."""
        return self._column("age", unit, self._age)

    def per_day(self, unit: Unit) -> Floats:
        """Utilization: the airplane's own, else the sub-fleet's."""
        return self._column("per_day", unit, self._per_day)

    @cached_property
    def overdue(self) -> Mask:
        return self._limit_day <= self.start

    @cached_property
    def end(self) -> Floats:
        """The day of retirement."""
        days = self.retirement.overdue_days
        if not self.overdue.any():
            return self._limit_day
        if days is None:
            raise InputError.at(
                (*self.path, "retirement", "overdue_days"),
                f"In service at or past a retirement limit: {self.named(self.overdue)}. Say how "
                "many days such airplanes keep flying, raise the limit, or mark them retired.",
                missing=True,
            )
        return np.where(self.overdue, self.start + days, self._limit_day)

    def last_day(self, horizon: Horizon, unit: Unit = "days") -> Floats:
        """Each airplane's own horizon, retired or not. `unit` is that of a threshold."""
        if horizon.threshold is None:
            return np.full(len(self.start), horizon.days)
        reached = self._day_at_age(horizon.threshold, unit)
        return np.minimum(np.maximum(reached, horizon.days), horizon.until)

    def days_flown(self, horizon: Horizon, unit: Unit = "days") -> Floats:
        last = horizon.days if horizon.threshold is None else self.last_day(horizon, unit)
        return np.maximum(np.minimum(self.end, last) - self.start, 0.0)

    def flies(self, horizon: Horizon, after: Horizon | None, unit: Unit = "days") -> Mask:
        """Which airplanes are in service at some time from `after` to `horizon`."""
        last = self.last_day(horizon, unit)
        first = self.start if after is None else np.maximum(self.start, self.last_day(after, unit))
        within = (first < last) | (first == 0) if after is None else first < last
        return within & (first < self.end)

    def named(self, which: Mask) -> str:
        listed = self._in_roster(which)
        return self.roster.named(listed) if listed.any() else "the future production"

    def serial(self, index: int) -> str:
        if index < len(self.rows):
            return self.roster.serial[self.rows[index]]
        return f"Future production {index - len(self.rows) + 1}"

    @cached_property
    def _limit_day(self) -> Floats:
        limits = self.retirement
        day = np.full(len(self.start), np.inf)
        if not limits.ignore_years:
            self._require(self._delivery, "days", "Retirement by years needs it.")
            day = self._delivery + limits.years * DAYS_PER_YEAR
        by_unit: dict[Unit, tuple[float | None, ...]] = {
            "cycles": (limits.cycles, limits.lov_cycles),
            "hours": (limits.hours, limits.lov_hours),
        }
        for unit, ages in by_unit.items():
            if given := [age for age in ages if age is not None]:
                day = np.minimum(day, self._day_at_age(min(given), unit))
        # Only a parked airplane with no calendar limit would never retire.
        return np.minimum(day, self.start + MAX_DAYS)

    def _day_at_age(self, age: float, unit: Unit) -> Floats:
        left = age - self.age(unit)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self.start + np.where(left > 0, left / self.per_day(unit), 0.0)

    def _column(self, name: str, unit: Unit, build: Callable[[Unit], Floats]) -> Floats:
        if (name, unit) not in self._columns:
            self._columns[name, unit] = build(unit)
        return self._columns[name, unit]

    def _age(self, unit: Unit) -> Floats:
        ages = self._with_production(current_ages(self.roster, self.as_of, unit), 0.0)
        self._require(ages, unit, "The forecast needs it.")
        return ages

    def _per_day(self, unit: Unit) -> Floats:
        if unit == "days":
            return np.ones(len(self.start))
        key = f"{unit}_per_day"
        own, usual = (
            self._with_production(getattr(self.roster, key), np.nan),
            getattr(self.subfleet, key),
        )
        if usual is None and np.isnan(own).any():
            message = (
                f"Needed for {self.named(np.isnan(own))}, with no {unit} per day of their own."
            )
            raise InputError.at((*self.path, key), message, missing=True)
        if usual is None:
            return own
        scale = (getattr(self._period, key, None) or usual) / usual
        return np.where(np.isnan(own), usual, own) * scale

    def _with_production(self, column: Floats, value: float) -> Floats:
        return np.concatenate([column[self.rows], np.full(self._planned, value)])

    def _in_roster(self, which: Mask) -> Mask:
        listed = np.zeros(len(self.roster), dtype=bool)
        listed[self.rows] = which[: len(self.rows)]
        return listed

    def _require(self, values: Floats, unit: Unit, purpose: str) -> None:
        if (absent := np.isnan(values)).any():
            raise lacking(self.roster, self._in_roster(absent), self.path, unit, purpose)


def _planned_deliveries(production: Production | None) -> Floats:
    """Each airplane comes in the middle of its equal share of the production period."""
    if production is None or not production.airplanes:
        return np.empty(0)
    shares = (np.arange(production.airplanes) + 0.5) / production.airplanes
    return production.first_day + shares * (production.last_day - production.first_day)
