"""The Weibull with gamma estimated too (DOT/FAA/TC-17/66 A.3).

Its likelihood grows without limit as gamma nears the first failure, so the estimate is the highest
local maximum before that, and some data have none.
"""

from dataclasses import replace

import numpy as np

from analyses.engine.arrays import Floats, Mask, total
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.likelihood import WEIBULL
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.result import Fit
from analyses.engine.results import known
from analyses.engine.roots import root

_AT_ONCE = 3_000  # rows


def trial_gammas(data: LifeData) -> Floats:
    """From zero to just short of the first failure, ever closer together."""
    return data.first_failure * (1 - np.geomspace(1, 1e-8, 97))


def require_three_ages(data: LifeData) -> None:
    if len(np.unique(data.ages[~data.suspended])) < 3:
        raise NoEstimate.because("three parameters need failures at three or more different ages")


def gamma_runs_into_first_failure(data: LifeData) -> NoEstimate:
    return NoEstimate.because(
        f"gamma runs into the first failure, at age {data.first_failure:,.10g}, so there is no"
        " three-parameter fit. Give gamma from crack growth, or fit two parameters"
    )


def profile(data: LifeData, gamma: float) -> float:
    """The highest log-likelihood at this gamma."""
    return known(by_likelihood(data, WEIBULL, gamma).log_likelihood)


def with_gamma_by_likelihood(data: LifeData) -> Fit:
    """Gamma is held at zero where the data would take it below."""
    require_three_ages(data)
    gammas = trial_gammas(data)
    rising = _rising(data, gammas)
    peaks = [] if rising[0] else [0.0]
    for i in np.flatnonzero(rising[:-1] & ~rising[1:]):
        low, high = gammas[i], gammas[i + 1]
        peaks.append(root(lambda gamma: _profile_slope(gamma, data), low, high, high * 1e-14))
    if not peaks:
        raise gamma_runs_into_first_failure(data)
    best = max(peaks, key=lambda gamma: profile(data, gamma))
    return replace(by_likelihood(data, WEIBULL, best), standard_errors={}, gamma_estimated=True)


def _rising(data: LifeData, gammas: Floats) -> Mask:
    """Whether `profile` rises at each. A short list of known ages is fitted at all at once."""
    if data.failed_before.any() or len(data.ages) > _AT_ONCE:
        return np.array([_profile_slope(gamma, data) > 0 for gamma in gammas])
    by_likelihood(data, WEIBULL)  # Refuses the data that fix no slope.
    beyond = data.ages - gammas[:, None]
    counts, oldest = data.counts * (beyond > 0), beyond.max(axis=1, keepdims=True)
    ages = np.where(beyond > 0, beyond, oldest)
    x = np.log(ages / oldest)
    failure_mean = total(x * counts * data.failed) / data.failures
    low, high = -1 / failure_mean, np.full_like(failure_mean, np.inf)
    beta = 1.5 * low
    for _ in range(200):  # Equation A-8, as `by_likelihood` solves it.
        weights = counts * np.exp(beta * x)
        mean = total(x * (weights := weights / total(weights)))
        excess = mean - failure_mean - 1 / beta
        step = excess / (total(weights * (x - mean) ** 2) + beta**-2)
        if (settled := abs(step) < 1e-11 * beta).all():
            break
        low, high = np.where(excess > 0, low, beta), np.where(excess > 0, beta, high)
        usable = settled | ((low < beta - step) & (beta - step < high))
        beta = np.where(usable, beta - step, np.sqrt(low * high))
    return (((1 - beta) * counts * data.failed + beta * data.failures * weights) / ages).sum(1) > 0


def _profile_slope(gamma: float, data: LifeData) -> float:
    """The derivative of `profile`, which at the best beta and eta is the partial one in gamma."""
    best, used = by_likelihood(data, WEIBULL, gamma), data.beyond(gamma)
    z = best.beta * (np.log(used.ages) - np.log(best.eta))
    per_log_age = np.empty_like(z)
    kinds = (used.failed, used.suspended, used.failed_before)
    for term, rows in zip(WEIBULL.terms, kinds, strict=True):
        per_log_age[rows] = best.beta * term(z[rows])[1]
    slopes = (used.failed - per_log_age) / used.ages
    if (rows := used.failed_between).any():
        start, end = used.last_sound[rows], used.ages[rows]
        width = best.beta * np.log(end / start)
        _, low, high = WEIBULL.between(z[rows] - width, width)
        slopes[rows] = best.beta * (low / start - high / end)
    return float(used.counts @ slopes)
