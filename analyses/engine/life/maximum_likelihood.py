"""Two-parameter fits by maximum likelihood (DOT/FAA/TC-17/66 A.4.1)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import Weibull
from analyses.engine.life.likelihood import WEIBULL, Likelihood, Paper, require_estimate
from analyses.engine.life.result import Fit, line


def fit_weibull(ages: ArrayLike, failed: ArrayLike, counts: ArrayLike | None = None) -> Fit:
    """The two-parameter Weibull of failures and suspensions.

    The result has `beta`, `eta` (in the unit of `ages`), `beta_se` and `eta_se`.
    """
    return by_likelihood(LifeData.of(ages, failed, counts), WEIBULL)


def by_likelihood(data: LifeData, paper: Paper, gamma: float = 0.0) -> Fit:
    """The best fit to the ages beyond a known `gamma`, which must precede every failure."""
    if paper is WEIBULL and not data.failed_before.any():
        return _weibull_by_profile(data, gamma)
    likelihood = Likelihood.of(data.beyond(gamma), paper)
    (offset, slope), value, covariance = likelihood.maximum()
    distribution = line(paper, slope, likelihood.centre + offset / slope, gamma)
    gradient = np.array([1, -offset / slope]) / slope
    scale_error = math.sqrt(gradient @ covariance @ gradient)
    slope_error = math.sqrt(covariance[1, 1])
    if isinstance(distribution, Weibull):
        errors = {"beta": slope_error, "eta": distribution.eta * scale_error}
    else:
        errors = {"mu": scale_error, "sigma": float(slope_error / slope**2)}
    return Fit(distribution, "likelihood", data, errors, value)


def _weibull_by_profile(data: LifeData, gamma: float) -> Fit:
    """Equation A-8 for beta, then A-9 for eta. Ages are scaled by the oldest, so none overflows."""
    used = data.beyond(gamma)
    require_estimate(used)
    oldest, failures = float(used.ages.max()), used.failures
    x = np.log(used.ages / oldest)
    failure_mean = _dot(x, used.counts * used.failed) / failures
    beta, total, mean, variance = _solve_for_beta(x, used.counts, failure_mean)
    relative_scale = math.log(total / failures) / beta
    log_eta = math.log(oldest) + relative_scale
    distribution = line(WEIBULL, beta, log_eta, gamma)
    beta_error = 1 / math.sqrt(failures * (variance + beta**-2))
    scale_error = math.hypot(failures**-0.5, (mean - relative_scale) * beta_error) / beta
    errors = {"beta": beta_error, "eta": math.exp(log_eta) * scale_error}
    each = math.log(beta) - log_eta + (beta - 1) * (failure_mean - relative_scale) - 1
    return Fit(distribution, "likelihood", data, errors, failures * each)


def _solve_for_beta(
    x: Floats, counts: Floats, failure_mean: float
) -> tuple[float, float, float, float]:
    """Beta, the sum of age^beta, and the mean and variance of x under those weights.

    The root is that of beta * (mean - failure_mean) = 1. Newton's steps stay inside a bracket.
    """
    if not -math.inf < failure_mean < 0:
        raise NoEstimate.because("the ages are too alike, or too far apart, to compute with")
    low, high = -1 / failure_mean, math.inf
    beta, weights = 1.5 * low, np.empty_like(x)
    for _ in range(200):
        np.exp(np.multiply(x, beta, out=weights), out=weights)
        weights *= counts
        total = float(weights.sum())
        weights *= x
        mean = float(weights.sum()) / total
        variance = max(_dot(weights, x) / total - mean * mean, 0.0)
        excess = mean - failure_mean - 1 / beta
        step = excess / (variance + beta**-2)
        if abs(step) < 1e-11 * beta:
            return beta, total, mean, variance
        low, high = (low, beta) if excess > 0 else (beta, high)
        beta = beta - step if low < beta - step < high else math.sqrt(low * high)
    raise NoEstimate.because("the search for beta did not converge")


def _dot(left: Floats, right: Floats) -> float:
    # Not `@`, whose BLAS threads cost far more than they save on a busy machine.
    return float(np.einsum("i,i", left, right))
