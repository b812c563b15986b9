"""Repeat inspections of a wear-out fleet, and the damage that all of them miss (6.14.9.2)."""

import math
from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats, Values, highest
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError, Path
from analyses.engine.taram.inspections.damage import MAX_TERMS, missed_damage, missed_hazard, terms
from analyses.engine.taram.inspections.misses import Misses
from analyses.engine.taram.periods import FLEET_LIFE, Horizon
from analyses.engine.taram.subfleets import Peak, WearOutFleet


@dataclass(frozen=True, eq=False)
class InspectedFleet:
    """A sub-fleet that is first inspected at `first`, and from then on until `until`.

    Arrays are in the order of the fleet's schedule.
    """

    fleet: WearOutFleet
    misses: Misses
    first: Horizon
    until: Horizon = FLEET_LIFE

    def age_at(self, horizon: Horizon) -> Floats:
        return self.fleet.schedule().age_at(horizon, self.fleet.age_unit)

    def damage(self, by: Horizon = FLEET_LIFE) -> Floats:
        """Each airplane's chance of accident-size damage that every inspection missed, by then."""
        fleet = self.fleet
        end = np.minimum(self.age_at(self.until), fleet.ages() + fleet.ageing("life", by))
        ages = (fleet.ages(), self.age_at(self.first), end)
        return fleet.share * missed_damage(fleet.distribution, self.misses, *ages)

    @property
    def longest_span(self) -> float:
        """The most that any airplane ages under the inspections."""
        return highest(self.age_at(self.until) - self.age_at(self.first))

    @property
    def most_inspections(self) -> int:
        return math.ceil(self.longest_span / self.misses.interval)

    @cached_property
    def count(self) -> Values:
        """Residual DA, which ND still multiplies."""
        return self.fleet.schedule().total(self.damage())

    @cached_property
    def hazards(self) -> tuple[Floats, Floats]:
        """Each airplane's highest hazard per flight hour × share missed, and that share.

        An airplane that cannot have the fleet's highest may be given less than its own.
        """
        fleet, ages = self.fleet, (self.age_at(self.first), self.age_at(self.until))
        flying = fleet.flying("life", self.until, self.first)
        return missed_hazard(
            lambda start, end: fleet.hazards_per_hour("life", start, end, flying),
            self.misses,
            *ages,
            many=np.ndim(fleet.hazards_per_hour("life", *ages, flying)) > 1,
        )

    @property
    def peak(self) -> Peak:
        hazards, missed = self.hazards
        if hazards.ndim > 1 or not hazards.any():
            return Peak(highest(hazards))
        top = int(hazards.argmax())
        serial, share = self.fleet.schedule().serial(top), float(missed[top])
        return Peak(float(hazards[top]) / share, serial, missed=share)


def refuse_too_large(fleets: list[InspectedFleet], program: Path) -> None:
    needed = sum(len(each.fleet.ages()) * terms(each.misses) for each in fleets)
    if needed > MAX_TERMS:
        raise InputError.at(
            (*program, "inspection", "interval"),
            f"These inspections need {needed:,} terms for this fleet, and the limit is "
            f"{MAX_TERMS:,}. Use a longer interval, fewer points on the curve, or a constant POD.",
        )
