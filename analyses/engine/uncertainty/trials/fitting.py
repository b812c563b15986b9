"""The life distribution of each trial: as given, or fitted again to the findings (7.1)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.engine.errors import InputError
from analyses.engine.life.distributions import Weibull
from analyses.engine.taram.life_model import LifeModel, NormalizedAges, life_model, normalized_ages
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.uncertainty.trials.arrays import Draws, Values, with_values
from analyses.engine.uncertainty.trials.lives import Lognormals, Weibulls
from analyses.engine.uncertainty.trials.stand_ins import calibrated

# Draws that are no input of the file. The first takes the place of Weibayes's r. The others turn
# and shift a full fit's line on its probability paper, about the failures' mean log age.
FAILURES, TURN, SHIFT = "fit.failures", "fit.turn", "fit.shift"
ETA = "life.eta"  # NaN in a trial that leaves it to the fit
BEAR_ON_FIT = ("life.gamma", "life.growth_from_found", "life.growth_from_detectable")


@dataclass(frozen=True, eq=False)
class _Findings:
    """One sub-fleet's life data, a row an airplane."""

    subfleet: int
    weight: Values
    now: Values
    found: Values
    growth: Values
    cracked: Values
    clean: Values


class Fitting:
    def __init__(self, analysis: TaramAnalysis, best: LifeModel, scale: float, size: int) -> None:
        """`scale` is a typical age. A sub-fleet of more than `size` airplanes has stand-ins."""
        self.analysis, self.best, self.scale, self.size = analysis, best, scale, size
        self.is_full_fit = best.source not in ("given", "weibayes")
        self._refits: dict[tuple[tuple[str, float], ...], tuple[float, ...]] = {}

    @cached_property
    def ages(self) -> NormalizedAges:
        return normalized_ages(self.analysis)

    def lives(self, varied: TaramAnalysis, draws: Draws) -> Weibulls | Lognormals:
        """The parameters are NaN in a trial that has no fit."""
        life: Values = varied.life
        if self.is_full_fit:
            return self._full_fit(life, draws)
        if life.distribution == "lognormal":
            return Lognormals(life.mu, life.sigma)
        if self.best.source == "given":
            return Weibulls(life.beta, np.log(life.eta), life.gamma, self.scale)
        log_eta = self._weibayes(varied, draws)
        if ETA in draws:
            log_eta = np.where(np.isnan(draws[ETA]), log_eta, np.log(draws[ETA]))
        return Weibulls(life.beta, log_eta, life.gamma, self.scale)

    def _weibayes(self, varied: TaramAnalysis, draws: Draws) -> Values:
        life: Values = varied.life
        total, impossible = 0.0, np.False_
        for rows in self._findings:
            grown = rows.found + np.where(
                np.isnan(rows.growth), life.growth_from_found, rows.growth
            )
            clear = np.maximum(rows.found + life.growth_from_detectable, rows.now)
            age = np.where(rows.cracked, grown, np.where(rows.clean, clear, rows.now))
            share = np.where(rows.cracked, 1.0, varied.subfleets[rows.subfleet].affected_share)
            powers = (np.maximum(age - life.gamma, 0.0) / self.scale) ** life.beta
            total = total + (rows.weight * share * powers).sum(axis=0)
            impossible = impossible | (rows.cracked & (age <= life.gamma)).any(axis=0)
        failures: Values = draws.get(FAILURES, self.best.failures or self.best.assumed_failures)
        log_eta = math.log(self.scale) + np.log(total / failures) / life.beta
        return np.where(impossible | ~np.isfinite(log_eta), np.nan, log_eta)

    @cached_property
    def _findings(self) -> list[_Findings]:
        ages, found, start = self.ages, [], 0
        for index, subfleet in enumerate(self.analysis.subfleets):
            if not (roster := subfleet.airplanes):
                continue
            own = slice(start, start := start + len(roster))
            rows, weight = np.arange(len(roster)), np.ones(len(roster))
            if len(roster) > self.size:
                rows, weight = self._stand_ins(ages.age[own], roster)
            now, at = ages.current_age[own], ages.finding_age[own]
            table = (now, at, roster.growth, roster.cracked, roster.clean)
            found.append(_Findings(index, weight[:, None], *(each[rows, None] for each in table)))
        return found

    def _stand_ins(self, age: Values, roster: Values) -> tuple[np.ndarray, Values]:
        best: Values = self.best.distribution
        scaled = np.maximum(age - best.gamma, 0.0) / self.scale
        probes = [scaled ** (best.beta * times) for times in (1.0, 0.4, 0.7, 1.4, 2.0, 3.0)]
        probes += [probes[0] * roster.cracked, probes[0] * roster.clean]
        kinds = (np.isnan(roster.growth), ~np.isnan(roster.growth))
        youngest = [int(np.where(roster.cracked & kind, age, np.inf).argmin()) for kind in kinds]
        return calibrated(probes, age, self.size, youngest)

    def _full_fit(self, life: Values, draws: Draws) -> Weibulls | Lognormals:
        moved = [path for path in BEAR_ON_FIT if path in draws]
        rows = zip(*(draws[path].tolist() for path in moved), strict=True) if moved else [()]
        lines = [self._line(tuple(zip(moved, row, strict=True))) for row in rows]
        slope, log_scale, gamma, centre = np.array(lines).T
        offset = slope * (log_scale - centre) + draws.get(SHIFT, 0.0)
        slope = slope * draws.get(TURN, 1.0)
        log_scale = centre + offset / slope
        if not isinstance(best := self.best.distribution, Weibull):
            return Lognormals(log_scale, 1 / slope)
        if ETA in draws:
            fitted = np.isnan(draws[ETA])
            slope = np.where(fitted, slope, best.beta)
            log_scale = np.where(fitted, log_scale, np.log(draws[ETA]))
            gamma = np.where(fitted, gamma, draws.get("life.gamma", best.gamma))
        return Weibulls(slope, log_scale, gamma, self.scale)

    def _line(self, values: tuple[tuple[str, float], ...]) -> tuple[float, ...]:
        """Slope, log scale, gamma and the failures' mean log age, from the engine's own fit."""
        if values not in self._refits:
            analysis = with_values(self.analysis, dict(values))
            try:
                life = (life_model(analysis) if values else self.best).distribution
            except InputError:
                return self._refits.setdefault(values, (math.nan,) * 4)
            ages = normalized_ages(analysis) if values else self.ages
            if isinstance(life, Weibull):
                line = (life.beta, math.log(life.eta), life.gamma)
            else:
                line = (1 / life.sigma, life.mu, 0.0)
            self._refits[values] = (*line, float(np.log(ages.age[ages.failed] - line[2]).mean()))
        return self._refits[values]
