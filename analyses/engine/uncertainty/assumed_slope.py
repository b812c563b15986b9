"""The uncertainty of the slope that Weibayes assumes: our judgment, updated by the findings.

With Jeffreys's prior on the scale, r failures at ages t among parts of ages T weigh a slope β by
β^r × Π t^β / (Σ T^β)^r. The scale is then drawn for each slope, as it is for a fixed one.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Mask
from analyses.engine.life.known_slope import log_sum_of_powers
from analyses.engine.results import figure
from analyses.engine.taram.schema.uncertainty import BETA_FACTOR, Uncertainty
from analyses.engine.uncertainty.spreads import Z_95, Limits, Spread, onto

_POINTS = 200
_NEGLIGIBLE = 20.0  # below the top of the log density


class Evidence(NamedTuple):
    """What the findings behind one life say of the slope."""

    failures: float
    log_likelihood: Callable[[Floats], Floats]


def of_failures(ages: Floats, counts: Floats, failed: Mask) -> Evidence:
    """From the ages past γ, their counts, and which failed at that age."""
    failures = float(counts[failed].sum())
    failed_logs, flown = float(counts[failed] @ np.log(ages[failed])), ages > 0
    # Ages within a twentieth of a percent count as one, which keeps a long list quick.
    _, group = np.unique(np.rint(np.log(ages[flown]) * 2_000), return_inverse=True)
    like = np.bincount(group, counts[flown]) + 1e-300
    like_ages = np.maximum(np.bincount(group, (counts * ages)[flown]) / like, 1e-300)

    def log_likelihood(slopes: Floats) -> Floats:
        sums = log_sum_of_powers(like_ages, like, slopes[:, None])[:, 0]
        return failures * (np.log(slopes) - sums) + slopes * failed_logs

    return Evidence(failures, log_likelihood)


def assumed_slope(
    settings: Uncertainty,
    path: str,
    label: str,
    best: float,
    limits: Limits,
    *findings: Evidence,
) -> Iterator[Spread]:
    """Unless it is turned off. Lives that are fitted apart share the one slope."""
    factor = settings.slope_factor
    if factor == 1:
        return
    logs, weights = _posterior(math.log(best), math.log(factor) / Z_95, limits, findings)

    def quantile(u: Floats) -> Floats:
        return np.exp(np.interp(u, weights, logs))

    failures = round(sum(each.failures for each in findings))
    whose = "The analyst's judgment" if factor != BETA_FACTOR else "Our judgment, not the FAA's"
    words = (
        f"{whose}: lognormal, with 90% within a factor of {figure(factor)} of the assumed slope, "
        f"from {figure(best / factor)} to {figure(best * factor)}. "
    )
    if failures:
        words += f"Updated by the findings: {failures:,} failed, and the ages of the rest."
    else:
        words += "With nothing found, the findings say nothing of it."
    yield Spread(path, label, "judgment", words, best, quantile, onto([path], quantile))


def _posterior(
    centre: float, deviation: float, limits: Limits, findings: Sequence[Evidence]
) -> tuple[Floats, Floats]:
    """Values of ln β, and the probability below each."""

    def log_density(logs: Floats) -> Floats:
        prior = -0.5 * ((logs - centre) / deviation) ** 2
        return sum((each.log_likelihood(np.exp(logs)) for each in findings if each.failures), prior)

    logs = np.linspace(math.log(limits.low), math.log(limits.high), _POINTS)
    for _ in range(2):  # Each pass closes in on where the weight lies.
        density = log_density(logs)
        held = np.flatnonzero(density > density.max() - _NEGLIGIBLE)
        logs = np.linspace(logs[max(held[0] - 1, 0)], logs[min(held[-1] + 1, _POINTS - 1)], _POINTS)
    density = log_density(logs)
    weights = np.exp(density - density.max())
    below = np.append(0.0, np.cumsum(weights[1:] + weights[:-1]))
    return logs, below / below[-1]
