"""The life distribution of a wear-out analysis, from its findings or as given (7.1)."""

import datetime
from dataclasses import asdict, dataclass
from typing import cast

import numpy as np

from analyses.engine import life as life_data
from analyses.engine.arrays import Floats, Mask, Values
from analyses.engine.document import Unit
from analyses.engine.errors import InputError, Path, Problem
from analyses.engine.life.distributions import Lognormal, Weibull
from analyses.engine.results.life import LifeParameters, LifeSummary
from analyses.engine.roster import Roster
from analyses.engine.taram.frequency import events_if_none
from analyses.engine.taram.schedule import current_ages, lacking
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.occurrence import Life

SOURCES = {
    "given": "Given parameters",
    "weibayes": "Weibayes",
    "maximum_likelihood": "Maximum likelihood",
    "maximum_likelihood_3p": "Maximum likelihood, three parameters",
    "rank_regression": "Rank regression",
}


@dataclass(frozen=True, eq=False)
class NormalizedAges:
    """Listed airplanes, retired ones too, with their ages normalized to accident size (7.1.7)."""

    serial: np.ndarray
    age: Floats
    failed: Mask
    inspected: Mask
    current_age: Floats
    finding_age: Floats  # the current age where there is no finding
    affected_share: Floats
    growth: Values = np.nan  # a crack's own, NaN where it has none

    def regrown(self, life: Life) -> Floats:
        """The ages again, with these growth times."""
        clean = self.inspected & ~self.failed
        return _at_accident_size(
            self.current_age, self.finding_age, self.growth, self.failed, clean, life
        )


@dataclass(frozen=True)
class LifeModel:
    distribution: Weibull | Lognormal
    unit: Unit
    source: str = "given"  # a key of SOURCES
    failures: int | None = None
    suspensions: int | None = None
    assumed_failures: float | None = None

    def summary(self) -> LifeSummary:
        return {
            **cast(LifeParameters, asdict(self.distribution)),
            "distribution": "weibull" if isinstance(self.distribution, Weibull) else "lognormal",
            "unit": self.unit,
            "fit": self.source,
            "failures": self.failures,
            "suspensions": self.suspensions,
            "assumed_failures": self.assumed_failures,
        }


def normalized_ages(analysis: TaramAnalysis, unit: Unit | None = None) -> NormalizedAges:
    """All listed airplanes of a wear-out analysis, in the file's order.

    In a unit other than the life model's, finding ages and growth are converted by each
    airplane's own ratio of the two ages to date (7.1.3).
    """
    life = analysis.life
    assert life is not None
    parts = [
        _normalized(s.airplanes, s.affected_share, analysis.as_of, life, unit, ("subfleets", index))
        for index, s in enumerate(analysis.subfleets)
        if s.airplanes
    ]
    if not parts:
        raise InputError.at(("subfleets",), "Life data need a list of airplanes.", missing=True)
    columns = {key: np.concatenate([getattr(p, key) for p in parts]) for key in vars(parts[0])}
    return NormalizedAges(**columns)


def life_model(analysis: TaramAnalysis) -> LifeModel:
    life = analysis.life
    assert life is not None
    if life.mu is not None and life.sigma is not None:
        return LifeModel(Lognormal(life.mu, life.sigma), life.unit)
    if life.beta is not None and life.eta is not None:
        return LifeModel(Weibull(life.beta, life.eta, life.gamma), life.unit)
    ages = normalized_ages(analysis)
    _refuse_failures_before_gamma(ages, life)
    try:
        fit = fit_to_ages(ages, life)
    except InputError as error:
        field = ("life", "fit" if life.fit else "eta")
        raise InputError(Problem(field, problem.message) for problem in error.problems) from None
    failures = int(ages.failed.sum())
    counts = (failures, len(ages.age) - failures, fit.assumed_failures)
    return LifeModel(fit.distribution, life.unit, life.fit or "weibayes", *counts)


def fit_to_ages(ages: NormalizedAges, life: Life) -> life_data.Fit:
    """Weibayes where the file gives beta, and otherwise the fit that it asks for."""
    if life.beta is not None:
        scale = weibayes_shares(ages.failed, ages.affected_share) ** (1 / life.beta)
        return life_data.weibayes(
            life.gamma + np.maximum(ages.age - life.gamma, 0.0) * scale,
            ages.failed,
            life.beta,
            gamma=life.gamma,
            assumed_failures=events_if_none(life),
        )
    return life_data.fit(
        ages.age,
        ages.failed,
        method="rank_regression" if life.fit == "rank_regression" else "likelihood",
        distribution="weibull3" if life.fit == "maximum_likelihood_3p" else life.distribution,
        gamma=life.gamma,
    )


def weibayes_shares(failed: Mask, affected_share: Values) -> Floats:
    """An uncracked airplane that may not carry the batch adds only its share of t^beta."""
    return np.where(failed, 1.0, affected_share)


def _refuse_failures_before_gamma(ages: NormalizedAges, life: Life) -> None:
    impossible = np.flatnonzero(ages.failed & (ages.age <= life.gamma))
    if len(impossible):
        row = impossible[0]
        raise InputError.at(
            ("life", "gamma" if life.gamma else "growth_from_found"),
            f"Airplane {ages.serial[row]} is a failure at {ages.age[row]:,.0f} {life.unit}, but "
            f"this model allows none at or before {life.gamma:,.0f}.",
        )


def finding_ages(roster: Roster, ages: Floats, life: Life, path: Path) -> Floats:
    """The age at each finding, which is the current age unless it is given."""
    late = np.flatnonzero(roster.finding_age > ages)
    if len(late):
        raise InputError(
            Problem(
                (*path, "airplanes", row, "finding_age"),
                f"Airplane {roster.serial[row]} has a finding at {roster.finding_age[row]:,.0f} "
                f"{life.unit}, later than its current age of {ages[row]:,.0f}.",
            )
            for row in late[:20].tolist()
        )
    return np.where(np.isnan(roster.finding_age), ages, roster.finding_age)


def _normalized(
    roster: Roster, share: float, as_of: datetime.date, life: Life, unit: Unit | None, path: Path
) -> NormalizedAges:
    now = _every_age(roster, as_of, life.unit, path)
    found = finding_ages(roster, now, life, path)
    age = _at_accident_size(now, found, roster.growth, roster.cracked, roster.clean, life)
    if unit not in (None, life.unit):
        other = _every_age(roster, as_of, unit or life.unit, path)
        ratio = np.divide(other, now, out=np.zeros(len(now)), where=now > 0)
        age, found = (np.where(now > 0, column * ratio, other) for column in (age, found))
        now = other
    inspected = roster.cracked | roster.clean
    shares = np.full(len(roster), share)
    return NormalizedAges(
        roster.serial, age, roster.cracked, inspected, now, found, shares, roster.growth
    )


def _at_accident_size(
    now: Floats, found: Floats, growth: Floats, cracked: Mask, clean: Mask, life: Life
) -> Floats:
    """7.1.7: a crack is a failure once grown, and a clean airplane lasts until one could be."""
    grown = found + np.where(np.isnan(growth), life.growth_from_found, growth)
    cleared = np.maximum(found + life.growth_from_detectable, now)
    return np.where(cracked, grown, np.where(clean, cleared, now))


def _every_age(roster: Roster, as_of: datetime.date, unit: Unit, path: Path) -> Floats:
    ages = current_ages(roster, as_of, unit)
    if (absent := np.isnan(ages)).any():
        raise lacking(roster, absent, path, unit, "The fit needs the age of every airplane.")
    return ages
