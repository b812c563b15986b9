"""A population's parts as columns: from today forward, or from entry into service to today."""

import datetime
import math
from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats, Values, first, is_many, where
from analyses.engine.caam.fields import MAX_ROWS, ForcedRemoval
from analyses.engine.caam.lives import Curve
from analyses.engine.caam.schema import Population, SimulatedParts
from analyses.engine.errors import InputError, Path
from analyses.engine.roster import Roster, delivery_days

IMMEDIATE_DAYS = 60  # AC 39-8A 11.3
LEAST_SURVIVAL = 1e-6
_OWN = -1.0  # stands for the population's utilization, in a row that has none


@dataclass(frozen=True)
class Cohort:
    """Rows of like parts. Each starts flying on `start_day` and is counted for `horizon` cycles."""

    age: Floats
    cycles_per_day: Floats
    start_day: Floats
    horizon: Floats
    removed: np.ndarray  # in a calibration: left service at its horizon
    count: Floats
    life_limit: float

    def flown_by(self, day: float) -> Floats:
        return np.clip((day - self.start_day) * self.cycles_per_day, 0, self.horizon)

    def day_at(self, cycles: Floats) -> Floats:
        """The day by which each row has flown so many more."""
        return self.start_day + cycles / self.cycles_per_day

    def span(self, forced: ForcedRemoval | None = None) -> Floats:
        """The cycles that are counted for each of today's parts."""
        return np.minimum(planned_life(self, forced), self.horizon)


def planned_life(cohort: Cohort, forced: ForcedRemoval | None = None) -> Floats:
    """Cycles until each of today's parts reaches its life limit or its forced removal."""
    left = cohort.life_limit - cohort.age
    if forced is None:
        return left
    to_reach = forced.above_cycles - cohort.age
    younger: Values = {
        "exempt": np.inf,
        "at_age": np.maximum(to_reach, forced.within_cycles),
        "after_grace": to_reach + forced.within_cycles,
    }[forced.younger_parts]
    return np.minimum(left, np.where(to_reach <= 0, forced.within_cycles, younger))


def rows_today(population: Population, as_of: datetime.date, own: float) -> Floats:
    """Age, utilization, first day and count, of the typed rows and then of the list's."""
    rows = [np.array([(p.cycles, own, 0, p.count) for p in population.parts]).reshape(-1, 4)]
    if (roster := population.roster) is not None:
        start = np.nan_to_num(delivery_days(roster, as_of)).clip(min=0)
        count = np.where(roster.retired | roster.cracked, 0, population.parts_per_row or 0)
        columns = (np.nan_to_num(roster.cycles), _utilization(roster, own), start, count)
        rows.append(np.column_stack(columns))
    return np.concatenate(rows)


def in_service(population: Population, path: Path, as_of: datetime.date, days: Values) -> Cohort:
    """The parts that will fly in the next `days`. Retired, cracked and parked rows will not."""
    own, limit = first(population.cycles_per_day, math.nan), first(population.life_limit, math.inf)
    rows = rows_today(population, as_of, _OWN)
    if is_many(own, limit, days):
        return _in_trials(rows, own, limit, days)
    age, pace, start, count = rows.T
    pace = where(pace == _OWN, own, pace)
    horizon = (days - start) * pace
    if not ((count > 0) & (horizon > 0) & (age < limit)).any():
        raise InputError.at((*path, "parts"), "No part has any cycles left to fly.")
    return _merged((age, pace, start, horizon, np.zeros(age.size)), count, limit, path)


def _in_trials(rows: Floats, own: Values, limit: Values, days: Values) -> Cohort:
    """A trial whose life limit some part has passed has no result."""
    rows = rows[(rows[:, 3] > 0) & (rows[:, 1] != 0)]
    like, count = like_rows(rows[:, :3], rows[:, 3])
    age, pace, start = like.T
    pace, limit = where(pace == _OWN, own, pace), where(limit < age.max(), math.nan, limit)
    horizon = np.maximum(days - start, 0) * pace
    return Cohort(age, pace, start, horizon, np.zeros(age.size, bool), count, limit)


def to_date(population: SimulatedParts, path: Path, as_of: datetime.date) -> Cohort:
    """Every part, from new to its age today or at removal. Start days are negative."""
    own = population.cycles_per_day or math.nan
    listed = [(p.cycles, own, 0, 0, p.count) for p in population.parts]
    listed += [(p.cycles, own, (p.date - as_of).days, 1, p.count) for p in population.removed_parts]
    rows = [np.array(listed).reshape(-1, 5)]
    if (roster := population.roster) is not None:
        rows.append(_roster_history(roster, own, as_of, population.parts_per_row or 0))
    cycles, pace, last_day, removed, count = np.concatenate(rows).T
    columns = (np.zeros(cycles.size), pace, last_day - cycles / pace, cycles, removed)
    return _merged(columns, count, math.inf, path)


def _roster_history(roster: Roster, own: float, as_of: datetime.date, per_row: int) -> Floats:
    """A delivery date sets the past utilization of a row in service, and dates a retirement."""
    cycles, given = np.nan_to_num(roster.cycles), _utilization(roster, own)
    pace = np.where(given > 0, given, given[given > 0].mean())
    days = -delivery_days(roster, as_of)
    dated, gone = (days > 0) & (cycles > 0), roster.retired | roster.cracked
    average = np.divide(cycles, days, out=pace.copy(), where=dated)
    pace = np.where(roster.retired, np.maximum(pace, average), average)
    last_day = np.where(dated, np.minimum(cycles / pace - days, 0), 0)
    return np.column_stack((cycles, pace, last_day, gone, np.full(cycles.size, per_row)))


def _utilization(roster: Roster, own: float) -> Floats:
    return np.where(np.isnan(roster.cycles_per_day), own, roster.cycles_per_day)


def like_rows(rows: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Like rows become one, in a fixed order, so that a list's order cannot change a result."""
    order, is_new = np.lexsort(rows.T[::-1]), np.ones(len(rows), bool)
    rows = rows[order]
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return rows[is_new], np.bincount(is_new.cumsum() - 1, counts[order]).astype(float)


def _merged(columns: tuple[Floats, ...], count: Floats, limit: float, path: Path) -> Cohort:
    kept = (count > 0) & (columns[3] > 0)
    rows, total = like_rows(np.column_stack(columns)[kept], count[kept])
    if len(rows) > MAX_ROWS:
        message = f"Has {len(rows):,} different ages and utilizations; the limit is {MAX_ROWS:,}."
        raise InputError.at((*path, "parts"), message)
    age, pace, start, horizon, removed = np.ascontiguousarray(rows.T)
    return Cohort(age, pace, start, horizon, removed > 0, total, limit)


def require_possible(life: Curve, cohort: Cohort, path: Path) -> None:
    """The model must not contradict the fact that the parts are in service (AC 39-8A 10.1)."""
    oldest = float(cohort.age.max())
    if 1 - life.cdf(oldest) < LEAST_SURVIVAL:
        raise InputError.at(
            path,
            f"Parts are in service at {oldest:,.8g} cycles, but by these lives fewer than one in "
            "a million lasts that long. Check the lives and their unit.",
        )
