"""Likelihood-ratio tests of whether several sets of life data need lives of their own."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.known_slope import ScaleLikelihood
from analyses.engine.life.likelihood import WEIBULL, Paper
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.posterior import SLOPE_LIMITS
from analyses.engine.results import known


class Ratio(NamedTuple):
    """Twice the log-likelihood that so many more parameters gain."""

    statistic: float
    freedom: int

    @classmethod
    def of(cls, apart: float, together: float, freedom: int) -> "Ratio":
        return cls(max(2 * (apart - together), 0.0), freedom)

    @property
    def p_value(self) -> float:
        from scipy.special import chdtrc

        return float(chdtrc(self.freedom, self.statistic))


def own_lines(whole: LifeData, parts: Sequence[LifeData], paper: Paper, gamma: float) -> Ratio:
    """A slope and a scale for each part. Raises `NoEstimate` if a part cannot fix both."""
    together, *apart = (_best(data, paper, gamma) for data in (whole, *parts))
    return Ratio.of(sum(apart), together, 2 * (len(parts) - 1))


def own_scales(
    whole: LifeData, parts: Sequence[LifeData], beta: float | None, gamma: float
) -> Ratio:
    """An eta for each part, with one Weibull slope: `beta`, or else the likeliest."""
    parts = [part for part in parts if (part.ages > gamma).any()]
    if len(parts) < 2:
        raise NoEstimate.because("fewer than two groups have any age", offer_weibayes=False)
    heights = [_at_one_slope(sets, gamma) for sets in (parts, [whole])]
    apart, together = (height(beta) if beta else _over_slopes(height) for height in heights)
    return Ratio.of(apart, together, len(parts) - 1)


def own_slopes(modes: Sequence[LifeData], gamma: float) -> Ratio:
    """Competing Weibull modes of one slope add up to a single Weibull, so that is the null."""
    apart = sum(_best(data, WEIBULL, gamma) for data in modes)
    return Ratio.of(apart, _over_slopes(_at_one_slope(modes, gamma)), len(modes) - 1)


def _best(data: LifeData, paper: Paper, gamma: float) -> float:
    return known(by_likelihood(data, paper, gamma).log_likelihood)


def _at_one_slope(sets: Sequence[LifeData], gamma: float) -> Callable[[float], float]:
    """A set with no failures, or with nothing known to have lasted, can be fitted perfectly."""
    telling = [data for data in sets if data.failures and (data.last_sound > gamma).any()]
    return lambda beta: sum(ScaleLikelihood(data, beta, gamma).highest() for data in telling)


def _over_slopes(height: Callable[[float], float]) -> float:
    from scipy.optimize import minimize_scalar

    low, high = map(math.log, SLOPE_LIMITS[WEIBULL])
    found = minimize_scalar(
        lambda u: -height(math.exp(u)),
        bounds=(low, high),
        method="bounded",
        options={"xatol": 1e-4},
    )
    return -float(found.fun)
