"""The life distribution of a wear-out analysis, from its findings or as given (7.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np

from analyses.engine import life as life_data
from analyses.engine.arrays import Values
from analyses.engine.document import Unit
from analyses.engine.errors import InputError, Problem
from analyses.engine.life.distributions import Lognormal, Weibull
from analyses.engine.results import known
from analyses.engine.results.life import LifeParameters, LifeSummary
from analyses.engine.taram.frequency import events_if_none
from analyses.engine.taram.normalizing import NormalizedAges, finding_ages, normalized_ages
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.occurrence import Life

__all__ = ["LifeModel", "NormalizedAges", "finding_ages", "life_model", "normalized_ages"]

SOURCES = {
    "given": "Given parameters",
    "weibayes": "Weibayes",
    "maximum_likelihood": "Maximum likelihood",
    "maximum_likelihood_3p": "Maximum likelihood, three parameters",
    "rank_regression": "Rank regression",
}


FITS_HIDDEN_DAMAGE = ("weibayes", "maximum_likelihood")


@dataclass(frozen=True)
class LifeModel:
    """The life that the sub-fleets share. `others` are those of sub-fleets fitted apart."""

    distribution: Weibull | Lognormal
    unit: Unit
    source: str = "given"  # a key of SOURCES
    failures: int | None = None
    suspensions: int | None = None
    assumed_failures: float | None = None
    hidden_damage: bool = False
    subfleets: Mapping[int, str] = field(default_factory=dict, hash=False)  # if lives are several
    others: tuple["LifeModel", ...] = ()
    #: The ages and the fit that it came from, unless it was given or has been changed since.
    found: tuple[NormalizedAges, life_data.Fit] | None = field(
        default=None, compare=False, repr=False
    )

    @property
    def lives(self) -> tuple["LifeModel", ...]:
        """In the order of `by_life`."""
        return (replace(self, others=()), *self.others) if self.others else (self,)

    @property
    def name(self) -> str:
        """Of its sub-fleets, or empty if it is the only life."""
        return ", ".join(self.subfleets.values())

    @property
    def method(self) -> str:
        return SOURCES[self.source] + ", for hidden damage" * self.hidden_damage

    def of(self, subfleet: int) -> "LifeModel":
        return next((own for own in self.others if subfleet in own.subfleets), self)

    def refitted(self, distributions: Sequence[Weibull | Lognormal], **changes: Any) -> "LifeModel":
        """With another distribution for each of `lives`."""
        pairs = zip(self.lives, distributions, strict=True)
        first, *others = (replace(own, distribution=d, found=None, **changes) for own, d in pairs)
        return replace(first, others=tuple(others))

    def summary(self) -> LifeSummary:
        found: LifeSummary = {
            **cast(LifeParameters, self.distribution.parameters),
            "distribution": "weibull" if isinstance(self.distribution, Weibull) else "lognormal",
            "unit": self.unit,
            "fit": self.source,
            "failures": self.failures,
            "suspensions": self.suspensions,
            "assumed_failures": self.assumed_failures,
        }
        if self.hidden_damage:
            found["hidden_damage"] = True
        if self.subfleets:
            found["subfleets"] = list(self.subfleets.values())
        if self.others:
            found["others"] = [own.summary() for own in self.others]
        return found


def by_life(analysis: TaramAnalysis) -> list[TaramAnalysis]:
    """A copy for each life, listing only its airplanes. That of the shared life comes first."""
    listed = {index: s.own_life for index, s in enumerate(analysis.subfleets) if s.airplanes}
    sharing = [index for index, own in listed.items() if not own]
    groups = [sharing] * bool(sharing) + [[index] for index, own in listed.items() if own]
    return [only(analysis, group) for group in groups] if len(groups) > 1 else [analysis]


def only(analysis: TaramAnalysis, kept: Sequence[int]) -> TaramAnalysis:
    """For fitting. The other sub-fleets keep their places, so that a path means the same."""
    subfleets = [
        each if index in kept else each.model_copy(update={"airplanes": None})
        for index, each in enumerate(analysis.subfleets)
    ]
    return analysis.model_copy(update={"subfleets": subfleets})


def life_model(analysis: TaramAnalysis) -> LifeModel:
    life = known(analysis.life)
    if life.mu is not None and life.sigma is not None:
        return LifeModel(Lognormal(life.mu, life.sigma), life.unit)
    if life.beta is not None and life.eta is not None:
        return LifeModel(Weibull(life.beta, life.eta, life.gamma), life.unit)
    parts = by_life(analysis)
    first, *others = (_fitted(part, life, named=len(parts) > 1) for part in parts)
    return replace(first, others=tuple(others)) if others else first


def _fitted(part: TaramAnalysis, life: Life, named: bool) -> LifeModel:
    ages = normalized_ages(part)
    names = {index: s.name for index, s in enumerate(part.subfleets) if s.airplanes and named}
    whose = f"{', '.join(names.values())}: " * named
    _refuse_failures_before_gamma(ages, life)
    if life.hidden_damage and not ((ages.inspected & ~ages.failed) | (ages.from_age > 0)).any():
        message = f"{whose}The fit for hidden damage needs an inspection that found no crack."
        raise InputError.at(("life", "hidden_damage"), message)
    try:
        fit = fit_to_ages(ages, life)
    except InputError as error:
        path = ("life", "fit" if life.fit else "eta")
        raise InputError(Problem(path, whose + each.message) for each in error.problems) from None
    failures = int(ages.failed.sum())
    counted = int(ages.inspected.sum()) if life.hidden_damage else len(ages.age)
    counts = (failures, counted - failures, fit.assumed_failures)
    source = life.fit or "weibayes"
    return LifeModel(
        fit.distribution, life.unit, source, *counts, life.hidden_damage, names, found=(ages, fit)
    )


def fit_to_ages(ages: NormalizedAges, life: Life) -> life_data.Fit:
    """Weibayes where the file gives beta, and otherwise the fit that it asks for."""
    found = (
        {"failed_before": ages.bounded, "from_ages": ages.from_age} if life.hidden_damage else {}
    )
    if life.beta is not None:
        scale: Values = 1.0
        if ages.affected_share.min() < 1:
            scale = ages.shares ** (1 / life.beta)
        return life_data.weibayes(
            life.gamma + np.maximum(ages.age - life.gamma, 0.0) * scale,
            ages.failed,
            life.beta,
            gamma=life.gamma,
            assumed_failures=events_if_none(life),
            **found,
        )
    return life_data.fit(
        ages.age,
        ages.failed,
        method="rank_regression" if life.fit == "rank_regression" else "likelihood",
        distribution="weibull3" if life.fit == "maximum_likelihood_3p" else life.distribution,
        gamma=life.gamma,
        **found,
    )


def _refuse_failures_before_gamma(ages: NormalizedAges, life: Life) -> None:
    impossible = np.flatnonzero(ages.failed & (ages.age <= life.gamma))
    if len(impossible):
        row = impossible[0]
        raise InputError.at(
            ("life", "gamma" if life.gamma else "growth_from_found"),
            f"Airplane {ages.serial[row]} is a failure at {ages.age[row]:,.0f} {life.unit}, but "
            f"this model allows none at or before {life.gamma:,.0f}.",
        )
