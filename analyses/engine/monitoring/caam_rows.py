"""The rows of a CAAM forecast."""

import math
from collections.abc import Callable

import numpy as np

from analyses.engine.arrays import Floats, first
from analyses.engine.caam import cohorts
from analyses.engine.caam.forecasts import curve_of
from analyses.engine.caam.lives import Curve, Fracture, failure_within
from analyses.engine.caam.schema import CaamAnalysis, Population, Program, Simulation
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.planning import fracture_of
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.monitoring.plans import MOST_COHORTS
from analyses.engine.monitoring.rows import Gathering, Life, Rows


class _Parts:
    """A population's rows that still fly, unmerged: the typed ones, then those of its list."""

    def __init__(self, model: CaamAnalysis, given: Population, program: Program) -> None:
        self.roster, self.per_serial = given.roster, given.parts_per_row or 1
        table = cohorts.rows_today(given, model.as_of, first(given.cycles_per_day, math.nan))
        typed, listed = np.split(table, [len(given.parts)])
        _, pace, _, count = listed.T
        self.typed, self.at_risk = len(typed), np.flatnonzero((pace > 0) & (count > 0))
        age, pace, start, count = np.concatenate([typed, listed[self.at_risk]]).T
        horizon = np.maximum(model.fleet_life_years * DAYS_PER_YEAR - start, 0) * pace
        limit = first(given.life_limit, math.inf)
        self.rows = rows = cohorts.Cohort(age, pace, start, horizon, age < 0, count, limit)
        self.flown = np.clip(cohorts.planned_life(rows), 0, horizon)
        self.removed = rows.day_at(cohorts.planned_life(rows, program.forced_removal))
        self.inspected = np.full(len(age), np.inf)
        if inspection := program.inspection:
            self.inspected = rows.day_at(inspection.wait(age))
        # Shop visits come in no order of age.
        self.due = np.minimum(self.removed, self.inspected) * (not program.replace_at_shop_visit)
        self.due = np.nan_to_num(self.due, nan=0.0, posinf=1e9)

    def add_to(self, found: Gathering, due: Floats, life: Curve, onset: Curve | None) -> None:
        rows = self.rows
        span = float(rows.age.min()), float((rows.age + self.flown).max())
        number = found.add(
            Life.of(_hazard(life), *span, _hazard(onset) if onset else None),
            len(rows.age),
            count=rows.count,
            per_serial=self.per_serial,
            turn=np.searchsorted(due, self.due).astype(float),
            age=rows.age,
            per_day=rows.cycles_per_day,
            start=rows.start_day,
            end=rows.day_at(self.flown),
        )
        if self.roster is not None:
            found.name(self.roster.serial.tolist(), self.at_risk, number + self.typed)

    def failed_by(self, days: Floats | float, life: Curve) -> Floats:
        """How many of each row fail with no action."""
        rows = self.rows
        flown = np.clip((days - rows.start_day) * rows.cycles_per_day, 0, self.flown)
        return rows.count * failure_within(life, rows.age, flown)

    def to_find(self, days: Floats, life: Fracture) -> Floats:
        """The cracks that there have been by each day, in parts that the program has inspected."""
        rows, alive = self.rows, np.maximum(1 - life.cdf(self.rows.age), 1e-300)
        gone, found = self.failed_by(self.inspected, life), []
        for day in days.tolist():
            age = rows.age + np.minimum(rows.flown_by(day), self.flown)
            cracked = rows.count * (1 - (1 - life.initiation.cdf(age)) / alive) - gone
            found.append(cracked[self.inspected < np.minimum(self.removed, day)].sum())
        return np.array(found)


def _hazard(life: Curve) -> Callable[[Floats], Floats]:
    return lambda ages: -np.log1p(-np.minimum(life.cdf(ages), 1 - 1e-15))


def _bands(populations: list[_Parts]) -> Floats:
    """The last days of the turns in which parts come due."""
    due = np.concatenate([np.zeros(0), *(each.due for each in populations)])
    if len(distinct := np.unique(due)) <= 2 * MOST_COHORTS:
        return distinct
    return np.unique(np.quantile(due, np.linspace(0, 1, 2 * MOST_COHORTS), method="lower"))


def direct(
    model: CaamAnalysis, days: Floats, events: Floats, sizes: list[float], end: float
) -> Rows:
    """`events` are each population's by day."""
    found, bases = Gathering(), [base for _, _, base in model.bases()]
    listed = {
        number: _Parts(model, life, Program(forced_removal=life.forced_removal))
        for number, base in enumerate(bases)
        if (life := base.life)
    }
    due = _bands(list(listed.values()))
    for number, (base, curve, size) in enumerate(zip(bases, events, sizes, strict=True)):
        if base.life:
            listed[number].add_to(found, due, curve_of(base.life, model), None)
        else:
            found.add(Life.by_day(days, curve), 1, count=size, share=1 / size)
    return found.rows(end)


def simulated(
    model: CaamAnalysis, simulation: Simulation, days: Floats, events: float, cracks: Floats
) -> Rows:
    """The simulated program has `events` in all, and finds `cracks` by `days`."""
    found, given = Gathering(), [each for _, _, each in simulation.populations()]
    populations = [(_Parts(model, each, simulation), fracture_of(each)) for each in given]
    due = _bands([parts for parts, _ in populations])
    for parts, life in populations:
        parts.add_to(found, due, life, life.initiation)
    rows = found.rows(3 * DAYS_PER_YEAR)
    before = sum(parts.failed_by(parts.due, life).sum() for parts, life in populations)
    after = sum(parts.failed_by(np.inf, life).sum() for parts, life in populations) - before
    rows.left = float(np.clip((events - before) / after, 0, 1)) if after > 0 else 1.0
    if inspection := simulation.inspection:
        grown = np.linspace(0, 1, 100)
        pod = Detector(inspection, simulation.crack_size).pod(grown, np.ones(100)).mean()
        rows.left = max(rows.left, 1 - float(pod))
        there = np.sum([parts.to_find(days, life) for parts, life in populations], axis=0)
        # The simulation inspects on the last day allowed. Operators may start at once.
        share = np.minimum(cracks[there > 0] / there[there > 0], 1.0).tolist()
        rows.found = share + share[-1:] * (len(days) - len(share)) or None
    return rows
