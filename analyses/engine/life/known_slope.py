"""Weibayes: the characteristic life when beta is known (7.1.8; DOT/FAA/TC-17/66 A.4.2)."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats, Values, total
from analyses.engine.errors import InputError
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import Weibull
from analyses.engine.life.likelihood import WEIBULL, weibull_failed_before
from analyses.engine.life.result import Fit, line
from analyses.engine.roots import root

# The handbook's 0.693 (6.10.1), unrounded: the count at which none so far is an even chance.
ASSUMED_FAILURES = math.log(2)


def weibayes(
    ages: ArrayLike,
    failed: ArrayLike,
    beta: float,
    *,
    gamma: float = 0.0,
    counts: ArrayLike | None = None,
    failed_before: ArrayLike | None = None,
    from_ages: ArrayLike | None = None,
    assumed_failures: float = ASSUMED_FAILURES,
) -> Fit:
    """eta = (sum of (t - gamma)^beta / r)^(1/beta), in the unit of `ages`.

    Units younger than `gamma` add nothing to the sum, but r counts every failure. With no failures
    r is `assumed_failures`; 1 is the conservative choice.
    """
    data = LifeData.of(ages, failed, counts, failed_before, from_ages)
    return by_weibayes(data, beta, gamma, assumed_failures)


def by_weibayes(data: LifeData, beta: float, gamma: float, assumed_failures: float) -> Fit:
    Weibull(beta, 1.0, gamma)  # Refuses an impossible beta or gamma.
    if not 0 < assumed_failures < math.inf:
        raise InputError.at(("assumed_failures",), "must be a number above zero")
    likelihood = ScaleLikelihood(data, beta, gamma)
    best = likelihood.maximum() if data.failures else math.log(assumed_failures)
    try:
        distribution = line(WEIBULL, beta, likelihood.log_eta(best), gamma)
    except NoEstimate:
        raise InputError.at(("beta",), "is too extreme for these ages to give an eta") from None
    if not data.failures:
        return Fit(distribution, "weibayes", data, assumed_failures=assumed_failures)
    information = -likelihood.at(best)[2]
    error = math.exp(likelihood.log_eta(best)) / beta / math.sqrt(information)
    return Fit(distribution, "weibayes", data, {"eta": error})


def log_sum_of_powers(ages: Floats, counts: Values, beta: Values) -> Values:
    """ln of the sum of t^beta, in each trial, with no overflow."""
    logs = np.log(ages)
    top = logs.max(axis=-1, keepdims=True) if logs.ndim > 1 else logs.max()
    powers = np.exp(beta * (logs - top))
    return beta * top + np.log(total(powers, counts))


@np.errstate(divide="ignore")
def log_added_power(start: Floats, end: Floats, beta: Values) -> Floats:
    """ln(end^beta - start^beta), with no overflow."""
    return beta * np.log(end) + np.log(-np.expm1(beta * np.log(start / end)))


class ScaleLikelihood:
    """The log-likelihood in u, the log of the cumulative hazard summed over all known ages."""

    def __init__(self, data: LifeData, beta: float, gamma: float) -> None:
        if (data.ages[data.failed_before] <= gamma).any():
            raise InputError.at(("gamma",), "must be below every age at which a failure was found")
        used = data.beyond(gamma)
        sound, counts, found = used.last_sound, used.counts, np.flatnonzero(used.failed_before)
        if not sound.any():
            age = "gamma" if gamma else "age 0"
            reason = f"no unit is known to have lasted beyond {age}"
            raise NoEstimate.because(reason, offer_weibayes=False)
        known = sound > 0 if len(found) else slice(None)
        self._log_sum = float(log_sum_of_powers(sound[known], counts[known], beta))
        self._found = None
        if len(found):
            added = log_added_power(sound[found], used.ages[found], beta)
            self._found = added - self._log_sum, counts[found]
        self._used, self._exact = used, float(data.counts[data.failed].sum())
        self._failures, self._beta = data.failures, beta

    def log_eta(self, u: float) -> float:
        return (self._log_sum - u) / self._beta

    def at(self, u: float) -> tuple[float, float, float]:
        """The value, less a constant, with its first and second derivative."""
        value = first = second = 0.0
        if self._found:
            z, counts = self._found
            value, first, second = (float(counts @ p) for p in weibull_failed_before(z + u))
        hazard = math.exp(u)
        return value + self._exact * u - hazard, first + self._exact - hazard, second - hazard

    def maximum(self) -> float:
        start = math.log(self._failures)
        if self._exact == self._failures:
            return start
        return falls_to_zero(lambda u: -self.at(u)[1], start + 1, -1)

    def highest(self) -> float:
        """The whole log-likelihood at the best eta. With no failures it tends to 0."""
        if not self._failures:
            return 0.0
        rest = self._exact * (math.log(self._beta) - self._log_sum)
        failed = self._used.failed
        logs = float(self._used.counts[failed] @ np.log(self._used.ages[failed]))
        return self.at(self.maximum())[0] + rest + (self._beta - 1) * logs

    def interval(self, drop: float) -> tuple[float, float]:
        """The lower and upper ln(eta) at which the log-likelihood is `drop` under its maximum."""
        best = self.maximum()
        level = self.at(best)[0] - drop
        low, high = (falls_to_zero(lambda u: self.at(u)[0] - level, best, step) for step in (1, -1))
        return self.log_eta(low), self.log_eta(high)


def falls_to_zero(function: Callable[[float], float], start: float, step: float) -> float:
    """Where a function that is positive at `start` falls to zero, in the direction of `step`."""
    function = cache(function)
    while abs(step) < 600:
        if function(start + step) < 0:
            return root(function, start, start + step, 1e-13)
        step *= 2
    raise NoEstimate.because("the search for eta did not converge", offer_weibayes=False)
