"""What each listed airplane says of the age at which damage reaches accident size (7.1.7)."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from analyses.engine.arrays import Floats, Mask, Values, largest
from analyses.engine.document import Unit
from analyses.engine.errors import InputError, Path, Problem
from analyses.engine.life import LifeData
from analyses.engine.results import known
from analyses.engine.roster import Roster
from analyses.engine.taram.schedule import current_ages, lacking
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.occurrence import Life


@dataclass(frozen=True, eq=False)
class NormalizedAges:
    """Listed airplanes, retired ones too, with their ages normalized to accident size (7.1.7).

    Where a failure is `bounded`, it lies between `from_age` and `age`.
    """

    serial: np.ndarray
    age: Floats
    failed: Mask
    inspected: Mask
    current_age: Floats
    finding_age: Floats  # the current age where there is no finding
    affected_share: Floats
    growth: Values = np.nan  # a crack's own, NaN where it has none
    last_clean_age: Values = np.nan
    from_age: Values = 0.0
    bounded: Values = False

    @property
    def shares(self) -> Floats:
        return weibayes_shares(self.failed, self.affected_share)

    def regrown(self, life: Life) -> Floats:
        """7.1.7: a crack is a failure once grown, and a clean airplane lasts until one could be.

        Of hidden damage, an inspection tells only whether it was detectable yet. So every result
        moves by the same growth, and an airplane that nobody has looked at enters at age 0.
        """
        now, found = self.current_age, self.finding_age
        if life.hidden_damage:
            return np.where(self.inspected, found + hidden_growth(life), 0.0)
        grown = found + np.where(np.isnan(self.growth), life.growth_from_found, self.growth)
        cleared = np.maximum(found + life.growth_from_detectable, now)
        return np.where(self.failed, grown, np.where(self.inspected, cleared, now))

    def regrown_from(self, life: Life) -> Floats:
        """`from_age`, with these growth times."""
        clean = self.last_clean_age
        if not life.hidden_damage:
            return np.zeros(len(clean))
        return np.where(np.isnan(clean), 0.0, clean + hidden_growth(life))

    def life_data(self) -> LifeData:
        """An uncracked airplane counts by its affected share."""
        bounded, since = np.broadcast_arrays(self.bounded, self.from_age, self.age)[:2]
        return replace(LifeData.of(self.age, self.failed, None, bounded, since), counts=self.shares)


def weibayes_shares(failed: Mask, affected_share: Values) -> Floats:
    """An uncracked airplane that may not carry the batch adds only its share of t^beta."""
    return np.where(failed, 1.0, affected_share)


def normalized_ages(analysis: TaramAnalysis, unit: Unit | None = None) -> NormalizedAges:
    """All listed airplanes of a wear-out analysis, in the file's order.

    In a unit other than the life model's, finding ages and growth are converted by each
    airplane's own ratio of the two ages to date (7.1.3).
    """
    parts = [_normalized(analysis, index, unit) for index in analysis.rosters]
    if not parts:
        raise InputError.at(("subfleets",), "Life data need a list of airplanes.", missing=True)
    if len(parts) == 1:
        return parts[0]
    columns = {key: np.concatenate([getattr(p, key) for p in parts]) for key in vars(parts[0])}
    return NormalizedAges(**columns)


def finding_ages(roster: Roster, ages: Floats, life: Life, path: Path) -> Floats:
    """The age at each finding, which is the current age unless it is given."""
    undated = np.isnan(roster.finding_age)
    found = ages if undated.all() else np.where(undated, ages, roster.finding_age)
    problems = [
        Problem(
            (*path, "airplanes", row, "finding_age"),
            f"Airplane {roster.serial[row]} has a finding at {roster.finding_age[row]:,.0f} "
            f"{life.unit}, later than its current age of {ages[row]:,.0f}.",
        )
        for row in np.flatnonzero(roster.finding_age > ages)[:20].tolist()
    ] + [
        Problem(
            (*path, "airplanes", row, "last_clean_age"),
            f"Airplane {roster.serial[row]} was last clean at {roster.last_clean_age[row]:,.0f} "
            f"{life.unit}, which is not before its crack was found, at {found[row]:,.0f}.",
        )
        for row in np.flatnonzero(roster.last_clean_age >= found)[:20].tolist()
    ]
    if problems:
        raise InputError(problems)
    return found


def hidden_growth(life: Life) -> Values:
    """From detectable to accident size, which cannot be less than from the size found."""
    return largest(life.growth_from_detectable, life.growth_from_found)


def lacks_growth(analysis: TaramAnalysis) -> bool:
    """Whether any crack has no growth of its own."""
    return any((each.cracked & np.isnan(each.growth)).any() for each in analysis.rosters.values())


def _normalized(analysis: TaramAnalysis, index: int, unit: Unit | None) -> NormalizedAges:
    subfleet, life, path = analysis.subfleets[index], known(analysis.life), ("subfleets", index)
    roster = known(subfleet.airplanes)
    now = _every_age(roster, analysis.as_of, life.unit, path)
    found, clean = finding_ages(roster, now, life, path), roster.last_clean_age
    inspected, shares = roster.cracked | roster.clean, np.full(len(roster), subfleet.affected_share)
    as_found = NormalizedAges(
        roster.serial, found, roster.cracked, inspected, now, found, shares, roster.growth, clean
    )
    age, since = as_found.regrown(life), as_found.regrown_from(life)
    if unit and unit != life.unit:
        other = _every_age(roster, analysis.as_of, unit, path)
        ratio = np.divide(other, now, out=np.zeros(len(now)), where=now > 0)
        age, found = (np.where(now > 0, column * ratio, other) for column in (age, found))
        since = since * ratio
        as_found = replace(
            as_found, current_age=other, finding_age=found, last_clean_age=clean * ratio
        )
    return replace(as_found, age=age, from_age=since, bounded=roster.cracked & life.hidden_damage)


def _every_age(roster: Roster, as_of: datetime.date, unit: Unit, path: Path) -> Floats:
    ages = current_ages(roster, as_of, unit)
    if (absent := np.isnan(ages)).any():
        raise lacking(roster, absent, path, unit, "The fit needs the age of every airplane.")
    return ages
