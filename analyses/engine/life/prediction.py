"""Prediction intervals for a count of future failures (DOT/FAA/TC-17/66 A.5.2 gives its mean).

The count is uncertain twice over: by chance, and because the fit is. Its distribution is averaged
over an even lattice of the lives that the data allow, so the same data give the same interval.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats, Values
from analyses.engine.caching import cached_property
from analyses.engine.life.checks import future_failures
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import Distribution, Lognormal, Weibull
from analyses.engine.life.likelihood import WEIBULL, Likelihood, condensed
from analyses.engine.life.posterior import SLOPE_LIMITS, Posterior
from analyses.engine.life.result import Fit
from analyses.engine.life.three_parameter import profile, trial_gammas
from analyses.engine.results.life import FailuresAhead

_LIVES, _STRIDE = 987, 610  # Fibonacci numbers, which spread a lattice most evenly
_GAMMAS = 7
_FEW = 24
_STEPS = 24  # of the horizon, within each of which the modes' hazards keep their ratio


class Count:
    """A count's mean and its sum of squared chances, under each of many equally likely lives."""

    def __init__(self, mean: Floats, squares: Floats) -> None:
        self.mean, self.squares = np.ravel(mean), np.ravel(squares)

    @classmethod
    def of(cls, chances: Floats, counts: Floats) -> "Count":
        return cls((chances * counts).sum(axis=-1), (chances**2 * counts).sum(axis=-1))

    def __add__(self, other: "Count") -> "Count":
        return Count(self.mean + other.mean, self.squares + other.squares)

    @cached_property
    def _binomial(self) -> tuple[Floats, Floats]:
        """The binomial of the same mean and variance. It is exact for units of one age."""
        chance = np.clip(self.squares / np.maximum(self.mean, 1e-300), 1e-12, 1.0)
        return self.mean / chance * (1 - 1e-12), chance

    @cached_property
    @np.errstate(divide="ignore", invalid="ignore")
    def _at_most_few(self) -> Floats:
        """The first terms, summed. That is far quicker than the incomplete beta function."""
        (units, chance), counts = self._binomial, np.arange(_FEW)[:, None]
        left = units - counts
        ways = np.log(left[:-1] * chance / counts[1:]).cumsum(axis=0)
        terms = np.exp(np.insert(ways, 0, 0.0, axis=0) + left * np.log1p(-chance))
        return np.where(left > 0, terms.cumsum(axis=0), 1.0).mean(axis=1)

    def at_most(self, count: int) -> float:
        if count < _FEW:
            return float(self._at_most_few[count])
        from scipy.special import betainc  # Its complement takes ten times as long.

        units, chance = self._binomial
        left = units - count
        more = np.where(left > 0, betainc(count + 1, left.clip(1e-300), chance), 0)
        return 1 - float(more.mean())

    def quantile(self, share: float) -> int:
        low, high = -1, math.ceil(self.mean.max() + 10 * math.sqrt(self.mean.max()) + 10)
        low, high = (low, _FEW - 1) if self.at_most(_FEW - 1) >= share else (_FEW - 1, high)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self.at_most(middle) >= share else (middle, high)
        return high

    def interval(self, confidence: float) -> tuple[int, int]:
        """Each tail holds at most half of what `confidence` leaves."""
        return self.quantile((1 - confidence) / 2), self.quantile((1 + confidence) / 2)


def forecast(fit: Fit, horizon: float, confidence: float) -> FailuresAhead:
    return of_groups([fit], horizon, confidence)[1]


def of_groups(
    fits: Sequence[Fit], horizon: float, confidence: float
) -> tuple[list[FailuresAhead], FailuresAhead]:
    """The forecast of each group's suspended units, and of them all."""
    means = [future_failures(fit, horizon) for fit in fits]
    counts: list[Count | None] = []
    for seed, fit in enumerate(fits):
        (ages, units), lives = _running(fit.data), likely_lives(fit, seed)
        with np.errstate(all="ignore"):
            counts.append(Count.of(_chance(_added(lives, ages, horizon)), units) if lives else None)
    known = [count for count in counts if count]
    whole = sum(known[1:], known[0]) if len(known) == len(fits) else None
    pairs = zip(means, counts, strict=True) if len(fits) > 1 else ()
    total = _ahead(horizon, sum(means), whole, confidence)
    return [_ahead(horizon, *pair, confidence) for pair in pairs] or [total], total


@np.errstate(all="ignore")
def of_modes(
    fits: Sequence[Fit], data: LifeData, horizon: float, confidence: float
) -> tuple[list[FailuresAhead], FailuresAhead]:
    """Of the units that no mode has failed: how many each mode takes first, and the total."""
    running = data.rows(data.suspended)
    best = _first_of([fit.distribution for fit in fits], running.ages, horizon)
    means = (best @ running.counts).tolist()
    counts: list[Count | None] = [None] * (len(fits) + 1)
    lives = [life for seed, fit in enumerate(fits) if (life := likely_lives(fit, seed))]
    if len(lives) == len(fits):
        ages, units = _running(data)
        chances = _first_of(lives, ages, horizon)
        counts = [Count.of(each, units) for each in (*chances, chances.sum(axis=0))]
    pairs = zip([*means, sum(means)], counts, strict=True)
    *each, total = (_ahead(horizon, *pair, confidence) for pair in pairs)
    return each, total


def likely_lives(fit: Fit, seed: int = 0) -> Distribution | None:
    """Parameters as columns, shuffled by `seed`. None where the likelihood has no maximum."""
    place = np.random.default_rng(seed).permutation(_LIVES)
    u, v = (place + 0.5) / _LIVES, (place * _STRIDE % _LIVES + 0.5) / _LIVES
    if fit.method == "given":
        return fit.distribution
    if fit.method == "weibayes":
        return Weibull(fit.beta, _weibayes_eta(fit, u)[:, None], fit.gamma)
    with suppress(NoEstimate), np.errstate(all="ignore"):
        gamma = np.full(_LIVES, fit.gamma)
        if fit.gamma_estimated:
            gamma = _likely_gammas(fit.data)[place % _GAMMAS]
        slope, log_scale = np.empty((2, _LIVES))
        for each in np.unique(gamma):
            likelihood, rows = Likelihood.of(fit.data.beyond(each), fit.paper), gamma == each
            posterior = Posterior(likelihood.condensed(), SLOPE_LIMITS[fit.paper])
            slope[rows] = drawn = posterior.slope(u[rows])
            log_scale[rows] = likelihood.centre + posterior.offset(drawn, v[rows]) / drawn
        columns: Any = slope[:, None], log_scale.clip(-600, 600)[:, None], gamma[:, None]
        if fit.paper is WEIBULL:
            return Weibull(columns[0], np.exp(columns[1]), columns[2])
        return Lognormal(columns[1], 1 / columns[0])
    return None


def effective_failures(fit: Fit) -> float:
    """How many failures at known ages would fix a Weibayes eta as well as these data do."""
    if not fit.data.failed_before.any() or not fit.eta_se:
        return fit.data.failures
    return (fit.eta / fit.eta_se / fit.beta) ** 2


def _weibayes_eta(fit: Fit, u: Floats) -> Values:
    """The expected failures are gamma distributed: Jeffreys's prior, or a flat one with none."""
    from scipy.special import gammaincinv

    seen = effective_failures(fit)
    expected = gammaincinv(max(seen + 0.5, 1.0), u)
    return fit.eta * ((fit.assumed_failures or seen) / expected) ** (1 / fit.beta)


def _likely_gammas(data: LifeData) -> Floats:
    """Even quantiles of the profile likelihood, from zero to the first failure."""
    trials = trial_gammas(data)[:49]
    values = np.array([profile(data, gamma) for gamma in trials])
    heights = np.exp(values - values.max())
    areas = np.cumsum([0.0, *((heights[1:] + heights[:-1]) * np.diff(trials))])
    return np.interp((np.arange(_GAMMAS) + 0.5) / _GAMMAS * areas[-1], areas, trials)


def _running(data: LifeData) -> tuple[Floats, Floats]:
    """The ages and counts of the suspended units, in about a hundred rows."""
    running = data.rows(data.suspended)
    ages, row = np.unique(running.ages, return_inverse=True)
    ages, units = condensed(ages, np.bincount(row, running.counts, len(ages)).astype(float), 25)
    return np.maximum(ages, 0.0), units


def _added(life: Distribution, ages: Floats, span: float) -> Floats:
    """A life under which a unit could not have lasted so long fails it at once."""
    return np.nan_to_num(life.added_hazard(ages, span), nan=1e300, posinf=1e300)


def _chance(added_hazard: Floats) -> Floats:
    return -np.expm1(-added_hazard)


def _first_of(lives: Sequence[Distribution], ages: Floats, horizon: float) -> Floats:
    """For each mode, the chance that it is the one that fails a unit within the horizon."""
    step = horizon / _STEPS
    chances: Any = 0.0
    alive: Any = 1.0
    for start in np.arange(_STEPS) * step:
        added = np.array([_added(life, ages + start, step) for life in lives])
        total = added.sum(axis=0)
        chances = chances + added / np.maximum(total, 1e-300) * alive * _chance(total)
        alive = alive * np.exp(-total)
    return chances


def _ahead(horizon: float, mean: float, count: Count | None, confidence: float) -> FailuresAhead:
    found = FailuresAhead(horizon=horizon, failures=mean)
    if count:
        found["lower"], found["upper"] = count.interval(confidence)
    return found
