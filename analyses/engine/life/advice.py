"""What an analyst should know before relying on a fit."""

from collections.abc import Iterator

import numpy as np

from analyses.engine.life.bounds import Bounds, beta_bounds
from analyses.engine.life.data import NoEstimate
from analyses.engine.life.likelihood import WEIBULL
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.result import Fit
from analyses.engine.results import Notice, figure, in_full, notice
from analyses.engine.results.life import PresentRisk

FEW_FAILURES = 20


def about_the_fit(fit: Fit, present_risk: PresentRisk, confidence: float) -> Iterator[Notice]:
    failures = fit.data.failures
    if fit.method not in ("weibayes", "given") and failures < FEW_FAILURES:
        yield notice(
            "few_failures",
            (),
            "TC-17/66 A.4.2",
            f"With fewer than {FEW_FAILURES} failures ({failures} here) a fitted slope is"
            " uncertain. Weibayes is recommended where the failure mode's beta is known.",
        )
    if fit.assumed_failures is not None:
        yield notice(
            "no_failures",
            (),
            "TC-17/66 A.4.2",
            f"There are no failures, so eta assumes {figure(fit.assumed_failures)}; assuming 1 is"
            " the conservative choice. The lower bounds are one-sided.",
        )
    if fit.data.first_failure <= fit.gamma:
        yield notice(
            "failure_before_gamma",
            (),
            "7.1.8.2",
            f"A failure at age {in_full(fit.data.first_failure)} is not beyond gamma, before which"
            " the model allows none. It is counted as a failure. Check gamma and the ages.",
        )
    if fit.gamma_estimated and fit.gamma == 0:
        message = "The data show no failure-free period, so this is the two-parameter fit."
        yield notice("gamma_is_zero", (), "TC-17/66 A.3", message)
    if not present_risk["agrees"]:
        yield notice(
            "present_risk",
            (),
            "TC-17/66 A.5.1",
            f"The fit expects {figure(present_risk['expected'])} failures by now, against"
            f" {failures:,} seen. Look for a batch problem, mixed failure modes or a wrong slope.",
        )
    if fit.method == "weibayes" and (found := contradicted_beta(fit, confidence)):
        yield notice("beta_outside_bounds", (), "7.1.8.1", found[1])


def contradicted_beta(fit: Fit, confidence: float = 0.95) -> tuple[float, str] | None:
    """If the data rule out a Weibayes fit's slope: the nearest that they allow, and a sentence."""
    if not fit.data.failures or fit.data.first_failure <= fit.gamma:
        return None
    try:
        free = by_likelihood(fit.data, WEIBULL, fit.gamma)
        lower, upper = beta_bounds(free, confidence)
    except NoEstimate:
        return _only_the_oldest(fit, confidence)
    if lower <= fit.beta <= upper:
        return None
    return float(np.clip(fit.beta, lower, upper)), (
        f"The assumed beta, {fit.beta:g}, is outside the bounds that the data put on it:"
        f" {figure(lower)} to {figure(upper)}, around {figure(free.beta)}."
    )


def _only_the_oldest(fit: Fit, confidence: float) -> tuple[float, str] | None:
    """No slope is likeliest if every failure is at the greatest age. How likely is that?"""
    used = fit.data.beyond(fit.gamma)
    oldest = used.ages == used.ages.max()
    if used.failed_before.any() or (used.failed & ~oldest).any():
        return None
    weights = used.counts * (used.ages / used.ages.max()) ** fit.beta
    taken = np.arange(used.failures)
    chance = float(np.prod((weights[oldest].sum() - taken) / (weights.sum() - taken)))
    if used.failures < 2 or chance >= (1 - confidence) / 2:
        return None
    return 3 * fit.beta, (
        f"All {used.failures:,} failures are at the greatest age, which has a chance of"
        f" {figure(chance)} at the assumed beta, {fit.beta:g}. The data call for a steeper one."
    )


def about_the_bounds(fit: Fit, bounds: Bounds) -> Iterator[Notice]:
    if fit.method == "rank_regression":
        message = "The bounds come from the likelihood, so they need not centre on this line."
        yield notice("bounds_from_likelihood", (), "TC-17/66 A.4.4", message)
    if bounds.gamma_reaches_first_failure:
        yield notice(
            "gamma_unbounded",
            (),
            "TC-17/66 A.3",
            "The data allow gamma right up to the first failure, where the likelihood has no"
            " maximum. The other bounds leave that limit out and are approximate.",
        )
    if not np.isfinite([*bounds.parameters.values(), *bounds.ages]).all():
        message = "Some bounds are infinite: the data set no limit there at this confidence."
        yield notice("infinite_bound", (), "", message)
