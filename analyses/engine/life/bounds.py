"""Two-sided likelihood-ratio bounds on parameters and on the age at a failed fraction.

A bound is the extreme of a quantity over all parameters whose log-likelihood lies within half a
chi-square quantile (one degree of freedom) of the maximum. One trace of that region's edge serves
every quantity. A side that the data do not bound is 0 or infinite.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats, Values
from analyses.engine.errors import InputError
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.known_slope import ScaleLikelihood, falls_to_zero
from analyses.engine.life.likelihood import WEIBULL, Likelihood, Maximum, Paper
from analyses.engine.life.result import Fit
from analyses.engine.life.three_parameter import profile, trial_gammas, with_gamma_by_likelihood
from analyses.engine.roots import root


@dataclass(frozen=True)
class Bounds:
    parameters: dict[str, Floats]  # the lower and upper bound of each estimated parameter
    ages: Floats  # the same for each fraction asked for
    gamma_reaches_first_failure: bool = False


@np.errstate(over="ignore", divide="ignore")
def likelihood_ratio_bounds(fit: Fit, fractions: ArrayLike, confidence: float = 0.95) -> Bounds:
    """Rank regression has no bounds of its own, and gets those of the same model's likelihood."""
    if not 0.5 <= confidence <= 0.9999:
        raise InputError.at(("confidence",), "must be from 0.5 to 0.9999, such as 0.95")
    drop = _drop(confidence)
    scores = fit.paper.score(np.asarray(fractions, dtype=np.float64))
    if fit.method == "weibayes":
        log_eta = _weibayes_log_eta(fit, drop, confidence)
        ages = fit.gamma + np.exp(log_eta + scores[:, None] / fit.beta)
        return Bounds({"eta": np.exp(log_eta)}, ages)
    if fit.gamma_estimated:
        return _over_gamma(fit.data, scores, drop)
    spans = _at_gamma(fit.data, fit.paper, fit.gamma, scores, drop)
    slope, log_scale, ages = spans[0], spans[1], fit.gamma + np.exp(spans[2:])
    if fit.paper is WEIBULL:
        return Bounds({"beta": slope, "eta": np.exp(log_scale)}, ages)
    return Bounds({"mu": log_scale, "sigma": 1 / slope[::-1]}, ages)


def beta_bounds(fit: Fit, confidence: float = 0.95) -> tuple[float, float]:
    """Those of a two-parameter Weibull's slope alone. With exact ages, eta drops out (A-9)."""
    used = fit.data.beyond(fit.gamma)
    if used.failed_before.any():
        lower, upper = likelihood_ratio_bounds(fit, [], confidence).parameters["beta"]
        return lower, upper
    x = np.log(used.ages / used.ages.max())
    mean = float(x[used.failed] @ used.counts[used.failed]) / used.failures

    def profile(log_beta: float) -> float:
        beta = math.exp(min(log_beta, 300.0))
        return log_beta + beta * mean - math.log(used.counts @ np.exp(beta * x))

    top = math.log(fit.beta)
    highest, drop = profile(top), _drop(confidence) / used.failures
    step = 2 / math.sqrt(used.failures)

    def short_of_level(log_beta: float) -> float:
        """The root of the drop is nearly a straight line, so few steps find it."""
        return math.sqrt(drop) - math.sqrt(max(highest - profile(log_beta), 0.0))

    lower, upper = (falls_to_zero(short_of_level, top, each) for each in (-step, step))
    return math.exp(lower), math.exp(upper)


def _drop(confidence: float) -> float:
    return NormalDist().inv_cdf((1 + confidence) / 2) ** 2 / 2


def _weibayes_log_eta(fit: Fit, drop: float, confidence: float) -> Floats:
    """With no failures there is only the one-sided lower bound of DOT/FAA/TC-17/66 A.4.2."""
    likelihood = ScaleLikelihood(fit.data, fit.beta, fit.gamma)
    if fit.data.failures:
        return np.array(likelihood.interval(drop))
    return np.array([likelihood.log_eta(math.log(-math.log1p(-confidence))), np.inf])


def _at_gamma(data: LifeData, paper: Paper, gamma: float, scores: Floats, drop: float) -> Floats:
    """The spans of slope, log scale and each log age beyond gamma, a row each."""
    likelihood = Likelihood.of(data.beyond(gamma), paper).condensed()
    best = likelihood.maximum()
    heights = np.concatenate([[0.0], scores])[:, None]

    known: dict[float, float] = {}  # each ray's reach, which the search on its neighbours starts at

    def quantities(angles: Floats) -> Floats:
        rays = sorted(known)
        start = np.interp(angles, rays, [known[a] for a in rays]) if known else math.sqrt(2 * drop)
        (offset, slope), reach = _edge(likelihood, best, drop, angles, start)
        known.update(zip(angles.tolist(), reach.tolist(), strict=True))
        return np.vstack([slope, likelihood.centre + (heights + offset) / slope])

    # Both end at 1/512 of the first gaps. With few rows, a round costs the same for many rays.
    parts, rounds = (8, 3) if len(likelihood.logs) * len(heights) < 1_000 else (2, 9)
    return _extremes(quantities, np.linspace(0, 2 * np.pi, 25), rounds, parts, circular=True)


def _edge(
    likelihood: Likelihood, best: Maximum, drop: float, angles: Floats, guess: Values
) -> tuple[Floats, Floats]:
    """Where rays from the maximum leave the region or reach a slope of zero in it, and how far."""
    rays = np.linalg.cholesky(best.covariance) @ np.array([np.cos(angles), np.sin(angles)])
    start, target = best.point[:, None], math.sqrt(2 * drop)
    to_flat = np.where(rays[1] < 0, -best.point[1] / rays[1], np.inf)
    flat = np.isfinite(to_flat) & (likelihood.exact_failures == 0)
    if flat.any():
        flat[flat] = likelihood.at(start + to_flat[flat] * rays[:, flat], 0)[0] >= best.value - drop
    reach = np.where(flat, to_flat, np.where(guess < to_flat, guess, to_flat / 2))
    low, high, unsettled = np.zeros_like(reach), to_flat.copy(), np.flatnonzero(~flat)
    tolerance = 1e-8 + 1e-14 * abs(best.value) / target
    for _ in range(200):
        if not len(unsettled):
            edge = start + reach * rays
            edge[1, flat] = 0.0
            return edge, reach
        r, ray = reach[unsettled], rays[:, unsettled]
        value, gradient, _ = likelihood.at(start + r * ray, 1)
        with np.errstate(invalid="ignore"):
            # The root of twice the drop is nearly linear along a ray, which suits Newton's method.
            root = np.sqrt(2 * np.maximum(best.value - value, 0))
            newton = r + (root - target) * root / (gradient * ray).sum(axis=0)
        low[unsettled] = below = np.where(root < target, r, low[unsettled])
        high[unsettled] = above = np.where(root < target, high[unsettled], r)
        usable = (below < newton) & (newton < above) & (root < 3 * target)
        moving = ~(np.abs(root - target) < tolerance) & (above - below > 1e-14 * r)
        following = np.where(usable, newton, np.minimum((below + above) / 2, 2 * r))
        reach[unsettled] = np.where(moving, following, r)
        unsettled = unsettled[moving]
    raise NoEstimate.because("the search for the bounds did not converge", offer_weibayes=False)


def _extremes(
    quantities: Callable[[Floats], Floats],
    grid: Floats,
    rounds: int,
    parts: int = 2,
    *,
    circular: bool = False,
) -> Floats:
    """Each row's least and greatest value. The gaps beside each are cut again and again."""
    values = quantities(grid)
    for _ in range(rounds):
        peaks = np.append(values.argmin(axis=1), values.argmax(axis=1))
        gaps, last = np.append(peaks - 1, peaks), len(grid) - 1
        gaps = np.unique(gaps % last if circular else gaps.clip(0, last - 1))
        cuts = (grid[gaps, None] + np.diff(grid)[gaps, None] * np.arange(1, parts) / parts).ravel()
        places = np.repeat(gaps + 1, parts - 1)
        grid, values = (
            np.insert(grid, places, cuts),
            np.insert(values, places, quantities(cuts), axis=1),
        )
    return np.column_stack([values.min(axis=1), values.max(axis=1)])


def _over_gamma(data: LifeData, scores: Floats, drop: float) -> Bounds:
    """The three-parameter region, as the union of its slices at each gamma."""
    best = with_gamma_by_likelihood(data).gamma
    level = profile(data, best) - drop
    trials, first = trial_gammas(data), data.first_failure
    lowest, _ = _gamma_limit(data, best, trials[trials < best][::-1], level)
    highest, closed = _gamma_limit(data, best, trials[trials > best], level)

    def slices(log_gaps: Floats) -> Floats:
        columns = []
        for gamma in np.maximum(first - np.exp(log_gaps), 0.0):
            spans = _at_gamma(data, WEIBULL, gamma, scores, max(profile(data, gamma) - level, 1e-6))
            columns.append(np.vstack([spans[0], np.exp(spans[1]), gamma + np.exp(spans[2:])]))
        return np.reshape(columns, (len(log_gaps), -1)).T

    grid = np.linspace(math.log(first - highest), math.log(first - lowest), 9)
    extremes = _extremes(slices, grid, rounds=3)
    spans = np.column_stack([extremes[0::2, 0], extremes[1::2, 1]])
    gamma = np.array([lowest, highest if closed else first])
    return Bounds({"beta": spans[0], "eta": spans[1], "gamma": gamma}, spans[2:], not closed)


def _gamma_limit(data: LifeData, best: float, trials: Floats, level: float) -> tuple[float, bool]:
    """Walk away from the best gamma. True if the profile falls to `level` on the way.

    Toward the first failure the walk also ends at the profile's dip, since the rise beyond that
    belongs to the singularity and not to the fit.
    """
    previous, height = best, math.inf
    for gamma in trials:
        value = profile(data, gamma)
        if value < level:
            span = previous, gamma
            return root(lambda g: profile(data, g) - level, *span, 1e-12 * max(span)), True
        if gamma > best and value > height:
            break
        previous, height = gamma, value
    return previous, False
