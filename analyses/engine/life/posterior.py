"""How likely each line on probability paper is, given the data.

The line is z = slope * (ln age - centre) - offset. The prior is flat in the offset and in
ln(slope), within the slopes that a file accepts. The posterior is tabulated: the slope's own
distribution, then the offset's for each slope.
"""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Likelihood

SLOPE_LIMITS = {WEIBULL: (0.05, 100.0), LOGNORMAL: (1 / 30, 1000.0)}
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
        values = np.array([likelihood.at(np.array([o, np.full_like(o, s)]), 0)[0] for o, s in rows])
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


def _likeliest_offsets(likelihood: Likelihood, slope: Floats) -> Floats:
    logs = likelihood.logs
    low, high = slope * logs.min() - 40, slope * logs.max() + 40
    for _ in range(30):
        middle = (low + high) / 2
        rising = likelihood.at(np.array([middle, slope]), 1)[1][0] > 0
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return high


def _cumulative(density: Floats, points: Floats) -> Floats:
    areas = (density[..., 1:] + density[..., :-1]) / 2 * np.diff(points)
    return np.insert(np.cumsum(areas, axis=-1), 0, 0.0, axis=-1)
