"""Residual risk against the inspection interval and the threshold.

It need not rise steadily with the interval, since an inspection may fall just before or just after
an airplane's retirement. So the intervals are scanned, many at once, before one is solved for.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Values, is_above
from analyses.engine.caching import cached_property
from analyses.engine.results import known
from analyses.engine.results.taram import InspectionChoices
from analyses.engine.roots import root
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.verdicts import control_verdicts
from analyses.engine.taram.explain.words import risk_unit
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.inspections.damage import MAX_TERMS
from analyses.engine.taram.inspections.misses import MOST_LOOKS
from analyses.engine.taram.periods import FLEET_LIFE, Horizon
from analyses.engine.taram.search import Crossing
from analyses.engine.uncertainty.model import with_stand_ins

_SCANNED, _JUMPS = 160, 24
_THRESHOLDS, _INTERVALS = 14, 30
Share = Callable[[Program], Values]


def fleet_share(program: Program) -> Values:
    return program.judged_residual.share


def individual_share(program: Program) -> Values:
    return program.residual_individual.value / known(program.sheet.guideline("individual"))


def _round_step(least: float) -> float:
    size = 10.0 ** np.floor(np.log10(least))
    return float(next(size * n for n in (1, 2, 2.5, 5, 10, 20) if size * n >= least))


def _around(entered: float, low: float, high: float, most: int) -> list[float]:
    """Round values above `low`, with the one entered in place of its nearest."""
    step = _round_step((high - low) / most)
    values = step * np.arange(np.ceil(low / step + 0.5), np.ceil(high / step) + 1)
    return sorted([*values[abs(values - entered) >= step / 2].tolist(), entered])


class Longest(NamedTuple):
    """Every shorter interval is within the guideline too. `again` is a longer one that is."""

    limit: Crossing
    again: float | None = None


class Intervals:
    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.program = assessment, known(assessment.program)
        self.growth = self.program.inspected[0].misses.growth
        self._sampled = with_stand_ins(assessment)

    def at(self, interval: float) -> Program:
        action = with_values(self.program.action, {"inspection.interval": interval})
        return Program(self.program.sheet, action)

    @cached_property
    def scanned(self) -> Floats:
        """From the shortest that earns credit to one that no airplane completes."""
        fleets = self.program.inspected
        span = max(1.0, *(each.longest_span for each in fleets))
        cells = sum(len(each.fleet.ages()) * len(each.misses.widths) for each in fleets)
        looks = min(MOST_LOOKS, MAX_TERMS / max(cells, 1))
        shortest = max(min(self.growth or span, span) / looks, 1e-3)
        jumps = self.growth / np.arange(1, _JUMPS + 1)
        entered = known(self.program.inspection).interval
        intervals = np.unique([*np.geomspace(shortest, span, _SCANNED), *jumps, entered])
        return intervals[intervals >= min(shortest, entered)]

    def longest(self, share: Share) -> Longest:
        intervals, above = self.scanned, self._above(self._scan, share)

        def over(interval: float) -> bool:
            return is_above(share(self.at(interval)), 1.0)

        # The scan may have stand-ins, so the whole fleet has the last word.
        place = int(above.argmax()) if above.any() else len(intervals) - 1
        while place < len(intervals) and not over(intervals[place]):
            place += 1
        if place == len(intervals):
            return Longest(Crossing("never"))
        while place and over(intervals[place - 1]):
            place -= 1
        later = intervals[place + 1 :][~above[place + 1 :]].tolist()
        again = later[-1] if later and not over(later[-1]) else None
        if not place:
            return Longest(Crossing("passed"), again)
        low, high = intervals[place - 1 : place + 1].tolist()
        return Longest(Crossing("reached", self._between(share, low, high)), again)

    def choices(self, interval: float | None, threshold: float | None) -> InspectionChoices:
        """A grid around the program as entered, and these limits where there are any."""
        program, entered = self.program, known(self.program.inspection).interval
        basis, own = program.judged_residual.basis, program.horizon.threshold
        top = 1.5 * max(entered, interval or min(self.growth, 4 * entered))
        intervals = np.array(_around(entered, 0.0, top, _INTERVALS))
        thresholds = self._thresholds(threshold)
        others = [
            self.assessment.other_program(with_values(program.action, {"threshold": age}))
            for age in thresholds
        ]
        rows = [self._many(intervals, {"threshold": age}) for age in thresholds]
        above = [[row["side"] == "above" for row in control_verdicts(p)] for p in others]
        return {
            "basis": basis,
            "unit": risk_unit(program.sheet, basis),
            "age_unit": known(program.sheet.life).unit,
            "interval": entered,
            "threshold": max(own or 0.0, thresholds[0]),
            "intervals": intervals.tolist(),
            "thresholds": thresholds,
            "control": [each.fleet_risk[basis] for each in others],
            "control_guideline": known(program.judged.guidelines)[basis],
            "residual": [np.ravel(row.residual.on(basis)).tolist() for row in rows],
            "residual_guideline": known(program.judged_residual.guidelines)[basis],
            "fleet_within": [
                (~(self._above(row, fleet_share) | sides[0])).tolist()
                for row, sides in zip(rows, above, strict=True)
            ],
            "individual_within": [
                (~(self._above(row, individual_share) | any(sides[1:]))).tolist()
                for row, sides in zip(rows, above, strict=True)
            ],
        }

    def _thresholds(self, limit: float | None) -> list[float]:
        """From one that delays no airplane's first inspection."""
        fleets, own = self.program.inspected, self.program.horizon.threshold
        soonest = Horizon(self.program.horizon.days)
        low = min(float(each.age_at(soonest).min(initial=np.inf)) for each in fleets)
        high = max(float(each.age_at(FLEET_LIFE).max(initial=1.0)) for each in fleets)
        low = min(low, high / 2)
        low -= low % _round_step((high - low) / 100)
        if limit is not None and limit > low:
            high = min(high, limit + (limit - low) / 2)
        return sorted({low, *_around(max(own or 0.0, low), low, high, _THRESHOLDS)})

    @cached_property
    def _scan(self) -> Program:
        return self._many(self.scanned, {})

    def _many(self, intervals: Floats, values: dict[str, float]) -> Program:
        changed = {**values, "inspection.interval": intervals[:, None]}
        return Program(self._sampled.sheet, with_values(self.program.action, changed))

    @staticmethod
    def _above(program: Program, share: Share) -> np.ndarray:
        shape = np.shape(known(program.inspection).interval)
        return np.broadcast_to(is_above(share(program), 1.0), shape)[:, 0]

    def _between(self, share: Share, low: float, high: float) -> float:
        def miss(interval: float) -> float:
            return share(self.at(interval)) - 1

        # Individual risk jumps just past a whole number of looks.
        if miss(low * (1 + 1e-9)) >= 0:
            return low
        return root(miss, low, high, share=1e-13)
