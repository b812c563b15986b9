"""The uncertainty of a life distribution whose slope and scale both come from the findings.

On probability paper the distribution is the line z = slope * (ln age - centre) - offset. The prior
is flat in the offset and in ln(slope), within the slopes that a file accepts. The posterior is
tabulated: the slope's own distribution, then the offset's for each slope.
"""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.life import LifeData, Weibull
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Likelihood
from analyses.engine.uncertainty.fitting import SHIFT, TURN, Fitting
from analyses.engine.uncertainty.spreads import Spread

_SLOPES = 60
# Offsets, in standard deviations from the likeliest: closer together where most of them fall.
_SCORES = 14 * np.sinh(np.linspace(-3, 3, 71)) / math.sinh(3)


class Posterior:
    def __init__(self, likelihood: Likelihood, slopes: tuple[float, float]) -> None:
        top = likelihood.maximum()
        middle, error = math.log(top.point[1]), math.sqrt(top.covariance[1, 1]) / top.point[1]
        low = max(middle - 8 * error, min(math.log(slopes[0]), middle - 1))
        high = min(middle + 5 * error, max(math.log(slopes[1]), middle + 1))
        self._log_slopes = np.linspace(low, high, _SLOPES)
        slope = np.exp(self._log_slopes)
        self._modes = _likeliest_offsets(likelihood, slope)
        self._widths = (-likelihood.at(np.array([self._modes, slope]))[2][0, 0]) ** -0.5
        offsets = self._modes[:, None] + self._widths[:, None] * _SCORES
        rows = zip(offsets, slope, strict=True)
        values = np.array([likelihood.at(np.array([o, np.full_like(o, s)]))[0] for o, s in rows])
        within = _cumulative(np.exp(np.fmax(values - top.value, -700)), _SCORES)
        self._within = within / within[:, -1:]
        overall = _cumulative(within[:, -1] * self._widths, self._log_slopes)
        self._overall = overall / overall[-1]

    def slope(self, u: Floats) -> Floats:
        return np.exp(np.interp(u, self._overall, self._log_slopes))

    def offset(self, slope: Floats, u: Floats) -> Floats:
        grid = np.exp(self._log_slopes)
        nearest = np.rint(np.interp(slope, grid, np.arange(_SLOPES))).astype(int)
        score = np.empty(len(u))
        for row in np.unique(nearest):
            score[nearest == row] = np.interp(u[nearest == row], self._within[row], _SCORES)
        return np.interp(slope, grid, self._modes) + np.interp(slope, grid, self._widths) * score


def fitted_line(fitting: Fitting) -> Spread:
    """Slope and scale are one source, because the findings tie them together."""
    life, ages = fitting.best.distribution, fitting.ages
    if isinstance(life, Weibull):
        paper, slope, log_scale, gamma = WEIBULL, life.beta, math.log(life.eta), life.gamma
        slopes, name, power = (0.05, 100.0), "β", 1
    else:
        paper, slope, log_scale, gamma = LOGNORMAL, 1 / life.sigma, life.mu, 0.0
        slopes, name, power = (1 / 30, 1000.0), "σ", -1
    likelihood = Likelihood.of(LifeData.of(ages.age, ages.failed).beyond(gamma), paper)
    posterior = Posterior(likelihood.condensed(), slopes)
    offset = slope * (log_scale - likelihood.centre)

    def draw(uniforms: Floats) -> dict[str, Floats]:
        drawn = posterior.slope(uniforms[0])
        return {TURN: drawn / slope, SHIFT: posterior.offset(drawn, uniforms[1]) - offset}

    def quantile(u: Floats) -> Floats:
        return posterior.slope(u if power > 0 else 1 - u) ** power

    words = (
        f"From the likelihood of {fitting.best.failures:,} cracked airplanes among "
        f"{len(ages.age):,}, with a prior that is flat in the height of the fitted line and in "
        f"ln {name}. Slope and scale are drawn together; the values shown are those of {name}."
    )
    if fitting.best.source == "rank_regression":
        words += " The best estimate is by rank regression, so it may sit away from the median."
    return Spread(
        "life.fit", "Life fit to the findings", "count", words, slope**power, quantile, draw
    )


def _likeliest_offsets(likelihood: Likelihood, slope: Floats) -> Floats:
    logs = np.concatenate([x for x, _ in likelihood.groups])
    low, high = slope * logs.min() - 40, slope * logs.max() + 40
    for _ in range(30):
        middle = (low + high) / 2
        rising = likelihood.at(np.array([middle, slope]))[1][0] > 0
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return high


def _cumulative(density: Floats, points: Floats) -> Floats:
    areas = (density[..., 1:] + density[..., :-1]) / 2 * np.diff(points)
    return np.insert(np.cumsum(areas, axis=-1), 0, 0.0, axis=-1)
