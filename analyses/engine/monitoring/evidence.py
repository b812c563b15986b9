"""When findings are too many: a test that stays valid however often it is looked at.

A sound forecast's findings are a Poisson process whose rate is known only as well as the analysis
knows it: a gamma distribution. The test sets that against the same with a higher hazard. The ratio
of the two likelihoods starts at 1 and has no drift, so the chance that it ever reaches 1 / level
is at most that level (Ville's inequality). It is well under, so the bar is lowered to use the rest.
"""

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.forecast import Doubt

# The higher hazards that are looked for, as multiples of the forecast's, and the weight of each.
_MULTIPLES = np.array([[1.25], [1.5], [2.0], [3.0], [5.0], [10.0], [30.0]])
_WEIGHTS = np.array([[0.03], [0.05], [0.12], [0.25], [0.3], [0.2], [0.05]])
# A first or second finding is flagged if so many have a chance of less than this share of the
# level. Against a very small forecast they show a hazard far above any of those multiples.
_FIRST_FINDINGS = 0.1
# The bar, as a share of Ville's, by the gamma's shape. A simulation of forecasts that are watched
# without end sets these so that at most the level is used, and a test holds them to it.
_BARS = {0.5: 0.33, 1.0: 0.4, 2.0: 0.48, 3.5: 0.55, 10.0: 0.63, 30.0: 0.68, 100.0: 0.72}
_EXACT = 1e9  # the shape that stands for no doubt


def limits(forecast: Floats, doubt: Doubt | None, level: float) -> Floats:
    """The lowest count that is flagged, for each number forecast. It never falls as that rises."""
    shape, mean = _terms(forecast, doubt)
    # The log ratio for each multiple is a straight line in the count.
    shrink = np.log1p(mean / shape) - np.log1p(_MULTIPLES * mean / shape)
    slope = np.log(_MULTIPLES) + shrink
    bar = np.interp(np.log(shape), np.log(list(_BARS)), list(_BARS.values())) / level
    start = np.log(_WEIGHTS / bar) + shape * shrink
    count = (-start / slope).min(axis=0)
    for _ in range(8):  # Newton's method, from above
        terms = np.exp(start + slope * count)
        total = terms.sum(axis=0)
        count -= np.log(total) * total / (terms * slope).sum(axis=0)
    count = np.ceil(count)
    rare, of_two = level * _FIRST_FINDINGS, mean**2 * (1 + 1 / shape) / 2  # its upper bound
    return np.select([mean < rare, of_two < rare], [1.0, np.minimum(count, 2.0)], count)


def chance_of(seen: int, forecast: float, doubt: Doubt | None) -> float:
    """Of as many or more at a single look: the negative binomial tail."""
    from scipy.special import betainc

    shape, mean = _terms(np.array([forecast]), doubt)
    return float(betainc(seen, shape, mean[0] / (shape + mean[0]))) if seen else 1.0


def updated(seen: int, forecast: float, doubt: Doubt | None) -> float:
    """The hazard as a multiple of the approved one, with the findings added to its evidence."""
    if doubt is None:
        return 1.0
    behind = doubt.shape / doubt.mean
    return (behind + seen) / (behind + forecast)


def _terms(forecast: Floats, doubt: Doubt | None) -> tuple[float, Floats]:
    mean = np.maximum(forecast, 0.0)
    return (doubt.shape, doubt.mean * mean) if doubt else (_EXACT, mean)
