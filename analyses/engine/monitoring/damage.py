"""What each wear-out airplane is forecast to show, by the size at which it is seen (7.1.7).

The life model gives the age at accident size. A smaller crack is there earlier by its growth time.
"""

from collections.abc import Callable

import numpy as np

from analyses.engine.arrays import Floats, Values
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.subfleets import WearOutFleet


def shown(
    reaches: Callable[[Floats], Floats],
    service: tuple[Floats, Floats, np.ndarray],
    growth: tuple[float, float],
    missed: Values,
) -> dict[str, Floats]:
    """The chance of a finding by a day: `inspected` on that day, or `uninspected` so far.

    `service` is the age at the analysis, the age on the day, and whether it still flies then.
    Without the program's inspection, the share ND shows itself at accident size. Maintenance
    finds the rest at found size, or, where it is past that already, just before accident size.
    """
    (now, age, in_service), (from_found, from_detectable) = service, growth
    routine = reaches(age + from_found) - reaches(now + from_found)
    routine += reaches(np.minimum(age, now + from_found))
    uninspected = missed * reaches(age) + (1 - missed) * routine
    inspected = np.where(in_service, reaches(age + from_detectable), uninspected)
    return {"inspected": inspected, "uninspected": uninspected}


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
        fleet, schedule = self.fleet, self.fleet.schedule(self.period)
        age = self.now + fleet.ageing(self.period, Horizon(day))
        in_service = (schedule.start <= day) & (day < schedule.end)
        growth = (self.from_found, self.from_detectable)
        missed = fleet.not_detected(self.period)
        return shown(self._reaches, (self.now, age, in_service), growth, missed)

    def _reaches(self, age: Floats) -> Floats:
        life, known = self.fleet.distribution, self.sound_until
        return self.fleet.share * life.conditional_failure(known, np.maximum(age - known, 0.0))
