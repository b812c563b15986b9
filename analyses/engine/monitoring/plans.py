"""The incorporation that a TARAM control program plans for (6.8.4, 7.3.1.4)."""

from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.forecast import Line
from analyses.engine.taram.control import airplanes_now, control_days, lead_days
from analyses.engine.taram.periods import Horizon
from analyses.engine.taram.schema.programs import Action
from analyses.engine.taram.subfleets import WearOutFleet
from analyses.engine.taram.worksheet import Worksheet

MOST_COHORTS = 20


@dataclass(frozen=True)
class Turns:
    """The cohorts in the order in which they come due. One more holds those that never do."""

    sizes: list[float]
    plans: list[Line]
    # Under a threshold: for each sub-fleet, the cohort of each airplane.
    members: list[np.ndarray] | None = None
    fleet: int | None = None

    @property
    def plan(self) -> Line:
        days = np.unique(np.concatenate([line.days for line in self.plans]))
        parts = [size * line.at(days) for size, line in zip(self.sizes, self.plans, strict=True)]
        return Line(days=days.tolist(), shares=np.sum(parts, axis=0).tolist())


def ramp(sheet: Worksheet, action: Action, decision_day: float) -> Line:
    """Even incorporation, whose average day is the worksheet's T_C after the decision."""
    start, allowed = decision_day + lead_days(action), action.compliance_days
    if action.incorporation_per_day and action.average_incorporation_days is None:
        whole = airplanes_now(sheet) / action.incorporation_per_day
        if whole > allowed:
            end = start + allowed
            return Line.through([(start, 0.0), (end, allowed / whole), (end, 1.0)])
    average = control_days(sheet, action) - lead_days(action)
    half = max(min(average, allowed - average), 0.0)
    return Line.through([(start + average - half, 0.0), (start + average + half, 1.0)])


def turns(sheet: Worksheet, action: Action, decision_day: float) -> Turns:
    """A late decision moves the compliance time, but not the day on which a threshold is met."""
    first, threshold = ramp(sheet, action, decision_day), getattr(action, "threshold", None)
    fleets = [fleet for fleet in sheet.fleets if isinstance(fleet, WearOutFleet)]
    if threshold is None or len(fleets) < len(sheet.fleets):
        return Turns([1.0], [first])
    average = decision_day + control_days(sheet, action)
    each = [_due(fleet, Horizon(average, threshold)) for fleet in fleets]
    due = np.concatenate(each)
    later = np.flatnonzero((due > average) & np.isfinite(due))
    later = later[np.argsort(due[later], kind="stable")]
    groups = [np.flatnonzero(due <= average)]
    groups += [rows for rows in np.array_split(later, MOST_COHORTS) if len(rows)]
    plans = [first] + [Line.through([(due[g[0]], 0.0), (due[g[-1]], 1.0)]) for g in groups[1:]]
    cohort = np.full(len(due), len(groups))
    for number, rows in enumerate(groups):
        cohort[rows] = number
    count = sum(map(len, groups))
    members = np.split(cohort, np.cumsum([len(part) for part in each])[:-1])
    return Turns([len(rows) / max(count, 1) for rows in groups], plans, members, count or None)


def _due(fleet: WearOutFleet, horizon: Horizon) -> Floats:
    """Infinite for an airplane that retires short of the threshold."""
    schedule = fleet.schedule("control")
    due = schedule.last_day(horizon, fleet.age_unit)
    return np.where((due > horizon.days) & (due >= schedule.end), np.inf, due)
