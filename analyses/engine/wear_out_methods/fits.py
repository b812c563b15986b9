"""Each case's Weibayes fit to an analysis's own findings (DOT/FAA/TC-17/66, section 5.1)."""

from collections.abc import Iterator

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError, Problem
from analyses.engine.life.distributions import Weibull
from analyses.engine.life.known_slope import weibayes
from analyses.engine.results import known
from analyses.engine.taram.frequency import events_if_none
from analyses.engine.taram.life_model import LifeModel, normalized_ages
from analyses.engine.taram.normalizing import lacks_growth
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.wear_out_methods.schema import Comparison

NO_BETA = Problem(
    ("comparison", "beta"), "Give a Weibull shape β: the worksheet's model has none.", missing=True
)
_GROWTH = {
    "growth_from_found": "Give the growth from found to accident size.",
    "growth_from_detectable": "Give the growth from detectable to accident size.",
}


def comparison_of(analysis: TaramAnalysis) -> Comparison:
    return analysis.comparison or Comparison()


def shape_of(analysis: TaramAnalysis, worksheet: LifeModel) -> float | None:
    """The comparison's own beta, else the worksheet's, whether given or fitted."""
    return comparison_of(analysis).beta or getattr(worksheet.distribution, "beta", None)


class Fits:
    def __init__(self, analysis: TaramAnalysis, worksheet: LifeModel) -> None:
        # The report's cases each have their own way with the findings, and one life for the fleet.
        self.life = known(analysis.life).model_copy(update={"hidden_damage": False})
        self.analysis, self.worksheet = analysis.model_copy(update={"life": self.life}), worksheet
        self.ages = normalized_ages(self.analysis)
        self.beta = shape_of(analysis, worksheet)
        self.gamma = self.life.gamma or comparison_of(analysis).growth_from_moderate
        self.failures = int(self.ages.failed.sum())

    def is_worksheet(self, case: str) -> bool:
        own = "6" if self.life.gamma else "1"
        if self.worksheet.hidden_damage or self.worksheet.others:
            return False
        return case == own and self.worksheet.source == "weibayes" and self.beta == self.life.beta

    def weibull(self, case: str) -> Weibull:
        """Raises InputError with everything that this case lacks."""
        if problems := list(self._problems(case)):
            raise InputError(problems)
        assert self.beta is not None
        gamma = (self.gamma or 0.0) if case == "6" else 0.0
        times = np.maximum(self._times(case) - gamma, 0.0) * self.ages.shares ** (1 / self.beta)
        # Eta needs only the sum and r. Giving r apart admits case 4's failures at age zero.
        failures = self.failures or events_if_none(self.life)
        fit = weibayes(times, np.zeros(len(times), bool), self.beta, assumed_failures=failures)
        return Weibull(self.beta, fit.eta, gamma)

    def growth_not_given(self, case: str) -> list[str]:
        """The keys of `life` that this case uses on this fleet and that the file leaves out."""
        any_clean = (self.ages.inspected & ~self.ages.failed).any()
        used = {
            "growth_from_found": case in ("1", "4", "5", "6") and lacks_growth(self.analysis),
            "growth_from_detectable": {"1": any_clean, "4": self.failures, "6": any_clean}.get(
                case
            ),
        }
        return [key for key in _GROWTH if used[key] and key not in self.life.model_fields_set]

    def _times(self, case: str) -> Floats:
        """The age at which each airplane enters the fit. Zero leaves it out."""
        ages = self.ages
        # A clean finding vouches for an airplane only up to its age at that inspection.
        inspected_only = np.where(ages.inspected, ages.finding_age, 0.0)
        cracked, others = {
            "1": (ages.age, ages.age),
            "2": (ages.finding_age, ages.current_age),
            "3": (ages.finding_age, inspected_only),
            "4": (ages.age - self.life.growth_from_detectable, inspected_only),
            "5": (ages.age, ages.current_age),
            "6": (ages.age, ages.age),
        }[case]
        return np.where(ages.failed, cracked, others)

    def _problems(self, case: str) -> Iterator[Problem]:
        if self.beta is None:
            yield NO_BETA
        # A worksheet fitted without a growth time has taken it as zero, and its cases follow it.
        if case == "4" or self.worksheet.source == "given":
            for key in self.growth_not_given(case):
                yield Problem(("life", key), _GROWTH[key], missing=True)
        if case in ("3", "4") and not self.ages.inspected.any():
            message = "This case fits inspected airplanes only, and no airplane has a finding."
            yield Problem(("subfleets",), message, missing=True)
        if case == "4" and not self.growth_not_given(case):
            yield from self._smaller_than_detectable()
        if case == "6":
            yield from self._gamma_problems()

    def _smaller_than_detectable(self) -> Iterator[Problem]:
        ages = self.ages
        small = ages.failed & (ages.age > ages.finding_age + self.life.growth_from_detectable)
        if small.any():
            yield Problem(
                ("life", "growth_from_detectable"),
                f"The crack found in airplane {ages.serial[small][0]} needs longer to reach "
                "accident size than a just detectable crack does.",
            )

    def _gamma_problems(self) -> Iterator[Problem]:
        path = ("life", "gamma") if self.life.gamma else ("comparison", "growth_from_moderate")
        if self.gamma is None:
            message = "Give the growth from moderate to accident size, which is this case's γ."
            yield Problem(path, message, missing=True)
        elif (early := self.ages.failed & (self.ages.age <= self.gamma)).any():
            yield Problem(
                path,
                f"Airplane {self.ages.serial[early][0]} reaches accident size at or before γ = "
                f"{self.gamma:,.0f} {self.life.unit}, which this model does not allow.",
            )
