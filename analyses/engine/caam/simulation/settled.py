"""The sampler for scenarios in which every part of a row has the same planned end.

It draws what `sampling` draws and decides as `fate` does, in fewer passes over the cracks: the
planned ends are taken away once for each row and batch, and the arithmetic is done in place.
"""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.lives import Fixed
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.scenario import NEVER, Scenario
from analyses.engine.caam.simulation.tally import Kind, Tally


def suits(scenario: Scenario) -> bool:
    """No shop visits, no suspect replacements, and any POD a constant."""
    inspection = scenario.program.inspection
    plain = not (scenario.shop or scenario.renews or scenario.last_look)
    return plain and not (inspection and inspection.pod_curve)


class Sampler:
    """Each row is one stint, which starts at cycle 0."""

    def __init__(self, scenario: Scenario, tally: Tally, rng: np.random.Generator) -> None:
        self.scenario, self.stints, self.tally, self.rng = scenario, scenario.stints, tally, rng
        inspection = scenario.program.inspection
        self.pod = Detector(inspection, None).constant if inspection else None

    def take_away_planned(self, drawn: np.ndarray) -> None:
        """`drawn` has the number of cracks by batch and row."""
        scenario, end, tally = self.scenario, self.stints.end, self.tally
        months = scenario.first_month + end * scenario.months_per_cycle
        places = np.arange(tally.batches)[:, None] * tally.width + months
        tally.add(np.tile(self.stints.ending, tally.batches), places.ravel(), -drawn.ravel())
        tally.part_cycles -= float((drawn * end).sum())

    def fly(self, row: np.ndarray, offset: np.ndarray | int) -> None:
        """Count one crack for each of `row`, in the batch that starts at `offset`."""
        start, fracture = self._draw(row)
        origin, pace = self.scenario.first_month.take(row), self.scenario.months_per_cycle.take(row)
        origin += offset
        end = self.stints.end.take(row)
        time, unbroken = np.minimum(fracture, end), fracture > end
        if self.pod is None:
            kind = np.full(row.size, Kind.FAILED)
        else:
            found, stand_in, forgone = self._inspect(row, start, time, self.pod)
            np.minimum(stand_in, end, out=stand_in)
            self.tally.add(Kind.INSPECTION, _placed(stand_in, pace, origin), forgone)
            kind = found.astype(np.intp)  # Kind.FAILED is zero, and Kind.FOUND_ON_WING one.
            unbroken &= ~found
        as_planned = np.flatnonzero(unbroken)
        kind[as_planned] = self.stints.ending[row[as_planned]]
        self.tally.part_cycles += float(time.sum())
        self.tally.add(kind, _placed(time, pace, origin), 1)

    def _draw(self, row: np.ndarray) -> tuple[Floats, Floats]:
        """Cycles to each crack, and to its fracture."""
        window, life = self.scenario.window, self.scenario.life
        share = self.rng.random(row.size)
        share *= window.width.take(row)
        share += window.low.take(row)
        start = life.initiation.quantile(share)
        start -= self.stints.age.take(row)
        if isinstance(life.propagation, Fixed):
            fracture = start + life.propagation.cycles
        else:
            fracture = start + life.propagation.quantile(self.rng.random(row.size))
        if fracture.min() <= 0:  # These would have failed already, so their parts keep to plan.
            dropped = fracture <= 0
            start[dropped] = fracture[dropped] = NEVER
        return start, fracture

    def _inspect(
        self, row: np.ndarray, start: Floats, time: Floats, pod: float
    ) -> tuple[np.ndarray, Floats, Floats]:
        """Bring `time` forward to each find.

        Gives which cracks are found, the time of one forgone inspection, picked at random to stand
        for them all, and the change in each part's number of inspections.
        """
        scenario, first = self.scenario, self.stints.first_inspection.take(row)
        number = scenario.inspections_before(first, start)
        made = scenario.inspections_before(first, time)
        if pod < 1e-100:
            number[:] = NEVER
        elif pod < 1:
            # The number of misses before a find is geometric.
            misses = np.log(1 - self.rng.random(row.size))
            misses *= 1 / math.log1p(-pod)
            number += np.floor(misses, out=misses)
        found = number < made
        np.minimum(made, number + 1, out=made)
        np.minimum(time, _placed(number, scenario.interval, first), out=time)
        change = made - scenario.planned_inspections.take(row)
        picked = self.rng.random(row.size)
        picked *= change
        np.subtract(made, np.ceil(picked, out=picked), out=picked)
        return found, _placed(picked, scenario.interval, first), change


def _placed(values: Floats, scale: Floats | float, origin: Floats) -> Floats:
    """`origin + values * scale`, written over `values`."""
    values *= scale
    values += origin
    return values
