"""The censored log-likelihood of the Weibull and the lognormal, and its maximum.

Both are straight lines on their probability paper: z = slope * x - offset, where x is the log of
age less a centre. In (offset, slope) the log-likelihood is concave for all three kinds of row. So
a maximum is the only one, and a likelihood-ratio region is convex.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import normal_hazard

# One unit's log-likelihood at z, with its first and second derivative.
Term = tuple[Floats, Floats, Floats]

_BINS = 150


def _weibull_failed(z: Floats) -> Term:
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, -hazard


def _weibull_suspended(z: Floats) -> Term:
    log_survival = -np.exp(z)
    return log_survival, log_survival, log_survival


def weibull_failed_before(z: Floats) -> Term:
    hazard = np.exp(np.clip(z, -700, 6.5))  # Outside these the term is z or 0 to every digit.
    first = hazard / np.expm1(hazard)
    value = np.where(z < -700, z, np.log(-np.expm1(-hazard)))
    return value, first, first * (1 - first - hazard)


def _normal_failed(z: Floats) -> Term:
    return -0.5 * (z * z + math.log(2 * math.pi)), -z, np.full_like(z, -1.0)


def _normal_suspended(z: Floats) -> Term:
    from scipy.special import log_ndtr

    hazard = normal_hazard(z)
    return log_ndtr(-z), -hazard, -hazard * (hazard - z)


def _normal_failed_before(z: Floats) -> Term:
    value, first, second = _normal_suspended(-z)
    return value, -first, second


def _normal_score(fraction: Floats) -> Floats:
    from scipy.special import ndtri

    return ndtri(fraction)


class Paper(NamedTuple):
    """A kind of probability paper. `score` is the height z at which it plots a failed fraction."""

    score: Callable[[Floats], Floats]
    terms: tuple[Callable[[Floats], Term], ...]  # failed, suspended, failed before


WEIBULL = Paper(
    lambda fraction: np.log(-np.log1p(-fraction)),
    (_weibull_failed, _weibull_suspended, weibull_failed_before),
)
LOGNORMAL = Paper(_normal_score, (_normal_failed, _normal_suspended, _normal_failed_before))


class Maximum(NamedTuple):
    point: Floats  # offset, slope
    value: float
    covariance: Floats  # the inverse of the observed information


def require_estimate(data: LifeData) -> None:
    """Refuse the data for which the likelihood has no maximum at a finite, positive slope."""
    if not data.failures:
        raise NoEstimate.because("there are no failures to fit a slope to")
    if data.ages[~data.failed_before].max(initial=0) <= data.first_failure:
        raise NoEstimate.because(
            "no unit is known to have outlived the first failure, so every steeper slope fits"
            " better than the last"
        )
    if not data.failed.any():
        found, sound = (
            np.average(np.log(data.ages[rows]), weights=data.counts[rows])
            for rows in (data.failed_before, data.suspended)
        )
        if found <= sound + 1e-12:
            raise NoEstimate.because("the share of units found failed does not rise with age")


@dataclass(frozen=True, eq=False)
class Likelihood:
    paper: Paper
    centre: float
    groups: tuple[tuple[Floats, Floats], ...]  # x and counts, in the order of `paper.terms`

    @classmethod
    def of(cls, data: LifeData, paper: Paper) -> "Likelihood":
        """Every age must be above zero: see `LifeData.beyond`."""
        require_estimate(data)
        logs, failures = np.log(data.ages), ~data.suspended
        centre = float(np.average(logs[failures], weights=data.counts[failures]))
        kinds = (data.failed, data.suspended, data.failed_before)
        return cls(paper, centre, tuple((logs[k] - centre, data.counts[k]) for k in kinds))

    @property
    def exact_failures(self) -> float:
        return float(self.groups[0][1].sum())

    @np.errstate(all="ignore")
    def at(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """Value, gradient and Hessian at one point (offset, slope), or at columns of points."""
        offset, slope = points
        sums = np.zeros((6, *slope.shape))
        for term, (x, counts) in zip(self.paper.terms, self.groups, strict=True):
            if len(x):
                value, first, second = term(slope[..., None] * x - offset[..., None])
                once = counts * x
                parts = (value, first, first, second, second, second)
                weights = (counts, -counts, once, counts, -once, once * x)
                sums += [np.einsum("...i,i", *pair) for pair in zip(parts, weights, strict=True)]
        if failures := self.exact_failures:
            x, counts = self.groups[0]
            sums[0] += failures * (np.log(slope) - self.centre) - (counts * x).sum()
            sums[2] += failures / slope
            sums[5] -= failures / slope**2
        return sums[0], sums[1:3], sums[[[3, 4], [4, 5]]]

    def maximum(self) -> Maximum:
        """Newton's method, with steps halved until they climb."""
        logs = np.concatenate([x for x, _ in self.groups])
        point = np.array([1.0, 1 / np.ptp(logs)]) if np.ptp(logs) else np.full(2, np.nan)
        value, gradient, hessian = self.at(point)
        for _ in range(200):
            if not (hessian[0, 0] < 0 < np.linalg.det(hessian) < np.inf):
                break
            covariance = np.linalg.inv(-hessian).astype(np.float64)
            step = covariance @ gradient
            if step @ gradient < 1e-14 and point[1] + step[1] > 0:
                return Maximum(point + step, float(value), covariance)
            floor = value - 1e-12 * (1 + abs(value))
            for _ in range(60):
                value, gradient, hessian = self.at(point + step)
                if value >= floor:
                    break
                step /= 2
            point = point + step
        raise NoEstimate.because("the search for the best fit did not converge")

    def condensed(self) -> "Likelihood":
        """Nearly the same function from a few hundred rows, for bounds on a large fleet."""
        return replace(self, groups=tuple(_condensed(*group) for group in self.groups))


def _condensed(x: Floats, counts: Floats) -> tuple[Floats, Floats]:
    """Each narrow bin of log ages as two points with the bin's count, mean and variance."""
    if len(x) <= 4 * _BINS:
        return x, counts
    even = np.linspace(0, 1, _BINS + 1)
    edges = np.union1d(np.quantile(x, even), x.min() + even * np.ptp(x))
    _, bins = np.unique(np.searchsorted(edges, x), return_inverse=True)
    total = np.bincount(bins, counts)
    mean = np.bincount(bins, counts * x) / total
    spread = np.sqrt(np.bincount(bins, counts * (x - mean[bins]) ** 2) / total)
    return np.concatenate([mean - spread, mean + spread]), np.tile(total / 2, 2)
