"""A least-squares line through the median ranks (DOT/FAA/TC-17/66 A.4.3 and A.4.4)."""

from dataclasses import replace
from typing import Literal

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError
from analyses.engine.life import three_parameter
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.likelihood import WEIBULL, Paper
from analyses.engine.life.positions import median_ranks
from analyses.engine.life.result import Fit, line

# x is the log of age and y the height on the paper. Equation A-11 is y on x.
Direction = Literal["y_on_x", "x_on_y"]

MOST_FAILURES = 1_000_000


def by_rank_regression(data: LifeData, paper: Paper, gamma: float, direction: Direction) -> Fit:
    """Equations A-11 and A-12, the second as eta = exp(mean x - mean y / beta)."""
    ages, y = _points(data, paper, gamma)
    x = np.log(ages)
    (xx, xy), (_, yy) = np.cov(x, y)
    slope = xy / xx if direction == "y_on_x" else yy / xy
    return Fit(line(paper, slope, x.mean() - y.mean() / slope, gamma), "rank_regression", data)


def with_gamma_by_rank_regression(data: LifeData, direction: Direction) -> Fit:
    """The gamma that makes the plot straightest. The ranks are those of the unshifted ages."""
    from scipy.optimize import minimize_scalar

    ages, y = _points(data, WEIBULL, 0.0)
    three_parameter.require_three_ages(data)

    def scatter(gamma: float) -> float:
        return 1 - float(np.corrcoef(np.log(ages - gamma), y)[0, 1])

    gammas = three_parameter.trial_gammas(data)
    best = int(np.argmin([scatter(gamma) for gamma in gammas]))
    if best == len(gammas) - 1:
        raise three_parameter.gamma_runs_into_first_failure(data)
    span = gammas[max(best - 1, 0)], gammas[best + 1]
    found = minimize_scalar(scatter, bounds=span, options={"xatol": 1e-9 * (span[1] - span[0])})
    gamma = min(float(gammas[best]), float(found.x), key=scatter)
    return replace(by_rank_regression(data, WEIBULL, gamma, direction), gamma_estimated=True)


def r_squared(data: LifeData, paper: Paper, gamma: float = 0.0) -> float | None:
    """How straight the plot is. None where there are no ranks, or too few for it to bend."""
    if data.failed_before.any() or data.failures > MOST_FAILURES or data.first_failure <= gamma:
        return None
    if len(np.unique(np.log(data.ages[data.failed] - gamma))) < 3:
        return None
    ages, y = _points(data, paper, gamma)
    return float(np.corrcoef(np.log(ages), y)[0, 1] ** 2)


def _points(data: LifeData, paper: Paper, gamma: float) -> tuple[Floats, Floats]:
    if data.failed_before.any():
        message = "a failure found at an inspection has no rank: use maximum likelihood or Weibayes"
        raise InputError.at(("method",), message)
    if data.failures > MOST_FAILURES:
        message = f"rank regression takes up to {MOST_FAILURES:,} failures: use maximum likelihood"
        raise InputError.at(("method",), message)
    if len(np.unique(np.log(data.ages[data.failed] - gamma))) < 2:
        raise NoEstimate.because("a line needs failures at two or more different ages")
    ages, fractions = median_ranks(data)
    return ages - gamma, paper.score(fractions)
