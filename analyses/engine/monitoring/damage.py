"""What each wear-out airplane is forecast to show, by the size at which it is seen (7.1.7).

The life model gives the age at accident size. A smaller crack is there earlier by its growth time.
"""

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.subfleets import WearOutFleet


class Damage:
    """Arrays are in the order of the fleet's schedule."""

    def __init__(self, fleet: WearOutFleet, period: Period) -> None:
        life = fleet.analysis.life
        assert life is not None
        self.fleet, self.period, self.now = fleet, period, fleet.ages(period)
        self.from_found = life.growth_from_found
        self.from_detectable = max(life.growth_from_detectable, life.growth_from_found)
        # An airplane found clean could not reach accident size within the growth time.
        rows, roster = fleet.schedule(period).rows, fleet.roster
        listed = self.now[: len(rows)]
        inspected = np.where(np.isnan(roster.finding_age[rows]), listed, roster.finding_age[rows])
        cleared = np.where(roster.clean[rows], inspected + life.growth_from_detectable, 0.0)
        self.sound_until = np.concatenate([np.maximum(listed, cleared), self.now[len(rows) :]])

    def by(self, day: float) -> dict[str, Floats]:
        """The chance of a finding by a day: `inspected` on that day, or `uninspected` so far.

        Without the program's inspection, the share ND shows itself at accident size. Maintenance
        finds the rest at found size, or, where it is past that already, just before accident size.
        """
        fleet, growth = self.fleet, self.from_found
        age = self.now + fleet.ageing(self.period, Horizon(day))
        routine = self._reaches(age + growth) - self._reaches(self.now + growth)
        routine += self._reaches(np.minimum(age, self.now + growth))
        missed = fleet.not_detected(self.period)
        uninspected = missed * self._reaches(age) + (1 - missed) * routine
        schedule = fleet.schedule(self.period)
        in_service = (schedule.start <= day) & (day < schedule.end)
        inspected = np.where(in_service, self._reaches(age + self.from_detectable), uninspected)
        return {"inspected": inspected, "uninspected": uninspected}

    def _reaches(self, age: Floats) -> Floats:
        life, known = self.fleet.distribution, self.sound_until
        return self.fleet.share * life.conditional_failure(known, np.maximum(age - known, 0.0))
