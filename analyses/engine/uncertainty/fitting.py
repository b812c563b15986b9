"""The life distribution of each trial: as given, or fitted again to the findings (7.1)."""

import math
from collections.abc import Iterator

import numpy as np

from analyses.engine.arrays import Floats, Mask, Values, highest, side_by_side, where
from analyses.engine.caching import cached_property, remembered
from analyses.engine.errors import InputError
from analyses.engine.life.distributions import Lognormal, Weibull
from analyses.engine.life.known_slope import log_sum_of_powers
from analyses.engine.life.result import line_of
from analyses.engine.results import known
from analyses.engine.taram.inputs import with_values
from analyses.engine.taram.life_model import (
    LifeModel,
    NormalizedAges,
    by_life,
    life_model,
    normalized_ages,
)
from analyses.engine.taram.normalizing import weibayes_shares
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.uncertainty.assumed_slope import Evidence, of_failures
from analyses.engine.uncertainty.hidden_fit import alike, best_scale
from analyses.engine.uncertainty.outcome import Draws
from analyses.engine.uncertainty.stand_ins import calibrated

# Draws that are no input of the file. The first takes the place of Weibayes's r. The others turn
# and shift a full fit's line on its probability paper, about the failures' mean log age.
FAILURES, TURN, SHIFT = "fit.failures", "fit.turn", "fit.shift"
ETA = "life.eta"  # NaN in a trial that leaves it to the fit
BEAR_ON_FIT = ("life.gamma", "life.growth_from_found", "life.growth_from_detectable")


class Fitting:
    def __init__(self, analysis: TaramAnalysis, best: LifeModel, size: int, place: int = 0) -> None:
        """A sub-fleet of more than `size` airplanes has stand-ins. `place` is among the lives."""
        self.analysis, *apart = by_life(analysis)
        self.best, self.size = best, size
        pairs = enumerate(zip(apart, best.others, strict=True), start=1)
        self.parts = [self, *(Fitting(part, own, size, number) for number, (part, own) in pairs)]
        self._ending = f".{place}" * bool(place)
        self.is_full_fit = best.source not in ("given", "weibayes")

    @cached_property
    def ages(self) -> NormalizedAges:
        return normalized_ages(self.analysis)

    def key(self, name: str) -> str:
        """Each life has draws of its own."""
        return name + self._ending

    def label(self, words: str) -> str:
        return f"{self.best.name}: {words}" if self.best.name else words

    @cached_property
    def failures(self) -> float:
        """Weibayes's r. Cracks that are only bounded in age count for what they tell of eta."""
        if self.best.hidden_damage and self.best.failures:
            return float(best_scale(*self._counted(self.analysis), self.analysis.life).information)
        return self.best.failures or 0

    def of_slopes(self) -> Evidence:
        if not (self.best.hidden_damage and self.best.failures):
            return of_failures(*self._on_like_terms())
        life, counted = known(self.analysis.life), self._counted(self.analysis)

        def log_likelihood(slopes: Floats) -> Floats:
            trials = life.model_copy(update={"beta": slopes[:, None]})
            return np.fmax(best_scale(*counted, trials).log_likelihood[:, 0], -1e300)

        return Evidence(self.best.failures, log_likelihood)

    def _on_like_terms(self) -> tuple[Floats, Floats, Mask]:
        """The ages past γ, their weights, and which failed, as evidence of the slope.

        Growth added to the cracks alone puts them past the oldest airplanes, so that any slope
        looks steep. Here an airplane with no crack lasts for the growth from found size too.
        """
        ages, life = self.ages, known(self.analysis.life)
        lasted = np.maximum(ages.age, ages.current_age + life.growth_from_found)
        age = np.maximum(np.where(ages.failed, ages.age, lasted) - life.gamma, 0.0)
        # A part that has not flown has shown nothing.
        age = np.where(ages.failed | (ages.current_age > 0), age, 0.0)
        return age, ages.shares, ages.failed

    def life(self, varied: TaramAnalysis, draws: Draws) -> LifeModel:
        """`draws` are columns. The parameters are NaN in a trial that has no fit."""
        if self.best.source == "given":
            return life_model(varied)
        return self.best.refitted([part._distribution(varied, draws) for part in self.parts])

    def _distribution(self, varied: TaramAnalysis, draws: Draws) -> Weibull | Lognormal:
        life: Values = varied.life
        if self.is_full_fit:
            return self._full_fit(draws)
        eta = self._weibayes(varied, draws)
        if ETA in draws:
            eta = np.where(np.isnan(draws[ETA]), eta, draws[ETA])
        return Weibull(life.beta, eta, life.gamma)

    def _weibayes(self, varied: TaramAnalysis, draws: Draws) -> Values:
        life: Values = varied.life
        ages, counts = self._counted(varied)
        age, seen = ages.regrown(life) - life.gamma, self.failures or self.best.assumed_failures
        failures: Values = draws.get(self.key(FAILURES), seen)
        if self.best.hidden_damage and self.best.failures:
            eta = best_scale(ages, counts, life).eta * (seen / failures) ** (1 / life.beta)
        else:
            log_sum = log_sum_of_powers(np.maximum(age, 0.0), counts, life.beta)
            eta = np.exp((log_sum - np.log(failures)) / life.beta)
        return where(highest(ages.failed & (age <= 0)) | ~np.isfinite(eta), np.nan, eta)

    def _counted(self, varied: TaramAnalysis) -> tuple[NormalizedAges, Values]:
        """The rows, and how many airplanes that may be affected each stands for."""
        ages, weights, subfleets = self._findings
        shares = side_by_side([each.affected_share for each in varied.subfleets])[..., subfleets]
        return ages, weights * weibayes_shares(ages.failed, shares)

    @cached_property
    def _findings(self) -> tuple[NormalizedAges, Floats, np.ndarray]:
        """The life data or their stand-ins, with each row's weight and sub-fleet."""
        if self.best.hidden_damage:
            sizes = [len(each.airplanes or ()) for each in self.analysis.subfleets]
            subfleets = np.arange(len(sizes)).repeat(sizes)
            rows, weights = alike(self.ages, subfleets, self.size)
            subfleets = subfleets[rows]
        else:
            rows, weights, subfleets = map(np.concatenate, zip(*self._chosen(), strict=True))
        ages = NormalizedAges(**{key: each[rows] for key, each in vars(self.ages).items()})
        return ages, weights, subfleets

    def _chosen(self) -> Iterator[tuple[np.ndarray, Floats, np.ndarray]]:
        start = 0
        for index, roster in self.analysis.rosters.items():
            rows, weights = np.arange(len(roster)), np.ones(len(roster))
            if len(roster) > self.size:
                rows, weights = self._stand_ins(self.ages.age[start + rows], roster)
            yield start + rows, weights, np.full(len(rows), index)
            start += len(roster)

    def _stand_ins(self, age: Floats, roster: Values) -> tuple[np.ndarray, Floats]:
        best: Values = self.best.distribution
        scaled = np.maximum(age - best.gamma, 0.0) / age.max(initial=1.0)
        probes = [scaled ** (best.beta * times) for times in (1.0, 0.4, 0.7, 1.4, 2.0, 3.0)]
        probes += [probes[0] * roster.cracked, probes[0] * roster.clean]
        kinds = (np.isnan(roster.growth), ~np.isnan(roster.growth))
        youngest = [int(np.where(roster.cracked & kind, age, np.inf).argmin()) for kind in kinds]
        return calibrated(probes, age, self.size, youngest)

    def _full_fit(self, draws: Draws) -> Weibull | Lognormal:
        moved = [path for path in BEAR_ON_FIT if path in draws]
        rows = np.hstack([draws[path] for path in moved]).tolist() if moved else [()]
        lines = np.array([self._line(tuple(zip(moved, row, strict=True))) for row in rows])
        slope, log_scale, gamma, centre = lines.T[..., None] if moved else lines[0].tolist()
        offset = slope * (log_scale - centre) + draws.get(self.key(SHIFT), 0.0)
        slope = slope * draws.get(self.key(TURN), 1.0)
        log_scale = centre + offset / slope
        if not isinstance(best := self.best.distribution, Weibull):
            return Lognormal(log_scale, 1 / slope)
        eta = np.exp(log_scale)
        if ETA in draws:
            fitted = np.isnan(draws[ETA])
            slope, eta = np.where(fitted, slope, best.beta), np.where(fitted, eta, draws[ETA])
            gamma = np.where(fitted, gamma, draws.get("life.gamma", best.gamma))
        return Weibull(slope, eta, gamma)

    @remembered
    def _line(self, values: tuple[tuple[str, float], ...]) -> tuple[float, ...]:
        """Slope, log scale, gamma and the failures' mean log age, from a fit of its own."""
        analysis = with_values(self.analysis, dict(values))
        try:
            life = (life_model(analysis) if values else self.best).distribution
        except InputError:
            return (math.nan,) * 4
        ages = normalized_ages(analysis) if values else self.ages
        line = line_of(life)
        return (*line, float(np.log(ages.age[ages.failed] - line[2]).mean()))
