"""One population under one program, laid out as stints: the planned stays of parts in engines.

Times are cycles on the clock of the part's place in its engine, from the day it is first counted.
"""

from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.cohorts import Cohort, planned_life
from analyses.engine.caam.lives import Fracture
from analyses.engine.caam.schema import CrackSize, Program
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.shop import ShopVisits
from analyses.engine.caam.simulation.tally import MONTH_DAYS, NUDGE, Kind
from analyses.engine.caching import cached_property

NEVER = 1e30  # cycles


@dataclass(frozen=True)
class Stints:
    row: np.ndarray  # of the cohort
    start: Floats
    age: Floats  # at `start`
    end: Floats
    ending: np.ndarray  # a `Kind`
    first_inspection: Floats

    def take(self, index: np.ndarray) -> "Stints":
        return Stints(*(column.take(index) for column in vars(self).values()))

    @classmethod
    def joined(cls, several: list["Stints"]) -> "Stints":
        columns = zip(*(vars(each).values() for each in several), strict=True)
        return cls(*map(np.concatenate, columns))


@dataclass(frozen=True)
class CrackWindow:
    """For each stint, the slice of the initiation distribution that can matter."""

    low: Floats  # probability
    width: Floats
    rate: Floats  # draws from the slice, per part and trial


@dataclass(frozen=True)
class Scenario:
    cohort: Cohort
    life: Fracture
    alive: Floats  # each row's chance of having lasted to its age
    program: Program
    shop: ShopVisits | None
    crack_size: CrackSize | None
    months: int
    parts_per_engine: int
    # In a calibration: the inspection of the rows marked `cohort.removed` as they leave service.
    last_look: Detector | None = None

    @property
    def renews(self) -> bool:
        return self.program.replacement == "same"

    @property
    def draws_every_part(self) -> bool:
        """Where new suspect parts go in at random times, routine work has no closed form."""
        return self.renews and self.program.replace_at_shop_visit

    @property
    def interval(self) -> float:
        inspection = self.program.inspection
        return inspection.interval if inspection and inspection.interval else NEVER

    @cached_property
    def tie(self) -> float:
        """Cycles within which an inspection falls on the same cycle as a removal, by rounding."""
        return 1e-12 * float(self.cohort.horizon.max())

    @cached_property
    def first_month(self) -> Floats:
        return self.cohort.start_day / MONTH_DAYS + NUDGE

    @cached_property
    def months_per_cycle(self) -> Floats:
        return 1 / (self.cohort.cycles_per_day * MONTH_DAYS)

    @cached_property
    def new_part_life(self) -> float:
        """The planned life of a replacement of the same design."""
        forced, limit = self.program.forced_removal, self.cohort.life_limit
        if forced is None or forced.younger_parts == "exempt":
            return limit
        grace = forced.within_cycles if forced.younger_parts == "after_grace" else 0.0
        return min(limit, forced.above_cycles + grace)

    def inspections_before(self, first: Floats | float, time: Floats) -> Floats:
        """How many on-wing inspections fall before `time`; also the number of the next one."""
        if self.program.inspection is None:
            return np.zeros(time.size)
        count = time - (first + self.tie)
        count /= self.interval
        return np.ceil(count, out=count).clip(0.0, np.inf, out=count)  # Quicker than `maximum`.

    def new_parts(self, row: np.ndarray, start: Floats) -> Stints:
        """Stints of replacements, first inspected after one interval or at `from_age`."""
        inspection = self.program.inspection
        first = start + (max(self.interval, inspection.from_age) if inspection else NEVER)
        return self._stints(row, start, np.zeros(row.size), start + self.new_part_life, first)

    def _stints(
        self, row: np.ndarray, start: Floats, age: Floats, due: Floats, first: Floats
    ) -> Stints:
        horizon = self.cohort.horizon[row]
        ending = np.where(due <= horizon, Kind.RETIRED, Kind.OUTLIVED)
        return Stints(row, start, age, np.minimum(due, horizon), ending, first)

    @cached_property
    def stints(self) -> Stints:
        """Today's parts first, then each generation of replacements if nothing cracks."""
        age, inspection = self.cohort.age, self.program.inspection
        first = inspection.wait(age) if inspection else np.full(age.size, NEVER)
        due = planned_life(self.cohort, self.program.forced_removal)
        last = self._stints(np.arange(age.size), np.zeros(age.size), age, due, first)
        generations = [last]
        while self.renews and not self.draws_every_part:
            going = last.end < self.cohort.horizon[last.row]
            if not going.any():
                break
            last = self.new_parts(last.row[going], last.end[going])
            generations.append(last)
        columns = zip(*(vars(each).values() for each in generations), strict=True)
        return Stints(*map(np.concatenate, columns))

    @cached_property
    def planned_inspections(self) -> Floats:
        """How many on-wing inspections each stint has if it runs to its end."""
        return self.inspections_before(self.stints.first_inspection, self.stints.end)

    @cached_property
    def window(self) -> CrackWindow:
        """A stint is drawn when it is the first in its place to hold a crack that can matter.

        Dividing by the chance of having survived to today, and dropping draws that would have
        fractured already, makes lives conditional on the part being in service.
        """
        stints, initiation, rows = self.stints, self.life.initiation, self.cohort.age.size
        low = initiation.cdf(stints.age - self.life.propagation.quantile(1.0))
        high = initiation.cdf(stints.age + self._latest_crack() - stints.start)
        if self.draws_every_part:
            high = np.ones_like(high)
        rate = high - low
        rate[:rows] /= self.alive
        uncracked = np.minimum((1 - high[:rows]) / self.alive, 1.0)
        for generation in self._later_generations():
            row = stints.row[generation]
            rate[generation] *= uncracked[row]
            uncracked[row] *= 1 - high[generation]
        return CrackWindow(low, high - low, rate)

    @cached_property
    def cracks_per_trial(self) -> float:
        """How many are drawn, not counting those in the replacements of cracked parts."""
        return float((self.cohort.count[self.stints.row] * self.window.rate).sum())

    def _latest_crack(self) -> Floats:
        """A crack that starts after this time can neither be found nor fracture in its stint."""
        stints, planned = self.stints, self.planned_inspections
        if self.program.shop_inspection or self.last_look:
            return stints.end
        fracturing = stints.end - self.life.propagation.quantile(0.0)
        last_inspection = stints.first_inspection + (planned - 1) * self.interval
        return np.where(planned > 0, np.maximum(fracturing, last_inspection), fracturing)

    def _later_generations(self) -> list[np.ndarray]:
        row = self.stints.row
        return np.split(np.arange(row.size), np.flatnonzero(np.diff(row) <= 0) + 1)[1:]
