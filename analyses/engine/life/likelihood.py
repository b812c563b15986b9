"""The censored log-likelihood of the Weibull and the lognormal, and its maximum.

Both are straight lines on their probability paper: z = slope * x - offset, where x is the log of
age less a centre. In (offset, slope) the log-likelihood is concave for all four kinds of row. So
a maximum is the only one, and a likelihood-ratio region is convex.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caching import cached_property
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import normal_hazard

# One unit's log-likelihood at z, with its first and second derivative.
Term = tuple[Floats, Floats, Floats]

_BINS = 150
_SUMS = (slice(0, 1), slice(1, 3), slice(3, 6))  # the value, the gradient and the Hessian
_HESSIAN = np.array([[3, 4], [4, 5]])
# In ln(age). A narrower interval is a failure at its middle, to more digits than a difference has.
_NARROW = 1e-4


def _weibull_failed(z: Floats) -> Term:
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, -hazard


def _weibull_suspended(z: Floats) -> Term:
    log_survival = -np.exp(z)
    return log_survival, log_survival, log_survival


def weibull_failed_before(z: Floats) -> Term:
    hazard = np.exp(np.minimum(np.maximum(z, -700), 6.5))  # Beyond, it is z or 0 to every digit.
    first = hazard / np.expm1(hazard)
    value = np.where(z < -700, z, np.log(-np.expm1(-hazard)))
    return value, first, first * (1 - first - hazard)


def _weibull_between(z: Floats, width: Floats) -> Term:
    """ln P of failing from z to z + width, and the density at each end over P."""
    start, end = np.exp(np.minimum(z, 300)), np.minimum(z + width, 600)
    log_added = end + np.log(-np.expm1(-width))
    log_share = weibull_failed_before(log_added)[0]
    at_start = np.exp(np.minimum(z, 300) - log_share)
    return log_share - start, at_start, np.exp(end - np.exp(log_added) - log_share)


def _normal_failed(z: Floats) -> Term:
    return -0.5 * (z * z + math.log(2 * math.pi)), -z, np.full_like(z, -1.0)


def _normal_suspended(z: Floats) -> Term:
    from scipy.special import log_ndtr

    hazard = normal_hazard(z)
    return log_ndtr(-z), -hazard, -hazard * (hazard - z)


def _normal_failed_before(z: Floats) -> Term:
    value, first, second = _normal_suspended(-z)
    return value, -first, second


def _normal_between(z: Floats, width: Floats) -> Term:
    from scipy.special import log_ndtr

    near = np.where(2 * z + width > 0, -z, z + width)  # The smaller tail has the digits.
    tail = log_ndtr(near)
    value = tail + np.log(-np.expm1(log_ndtr(near - width) - tail))
    at_start, at_end = (np.exp(_normal_failed(end)[0] - value) for end in (z, z + width))
    return value, at_start, at_end


def _normal_score(fraction: Floats) -> Floats:
    from scipy.special import ndtri

    return ndtri(fraction)


class Paper(NamedTuple):
    """A kind of probability paper. `score` is the height z at which it plots a failed fraction."""

    score: Callable[[Floats], Floats]
    terms: tuple[Callable[[Floats], Term], ...]  # failed, suspended, failed before
    between: Callable[[Floats, Floats], Term] = _weibull_between


WEIBULL = Paper(
    lambda fraction: np.log(-np.log1p(-fraction)),
    (_weibull_failed, _weibull_suspended, weibull_failed_before),
)
LOGNORMAL = Paper(
    _normal_score, (_normal_failed, _normal_suspended, _normal_failed_before), _normal_between
)


class Maximum(NamedTuple):
    point: Floats  # offset, slope
    value: float
    covariance: Floats  # the inverse of the observed information


def require_estimate(data: LifeData) -> None:
    """Refuse the data for which the likelihood has no maximum at a finite, positive slope."""
    if not data.failures:
        raise NoEstimate.because("there are no failures to fit a slope to")
    if data.last_sound.max(initial=0) <= data.first_failure:
        raise NoEstimate.because(
            "no unit is known to have outlived the first failure, so every steeper slope fits"
            " better than the last"
        )
    if not (data.failed.any() or data.failed_between.any()):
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
    spans: tuple[Floats, Floats, Floats] | None = None  # x, width and counts of `failed_between`
    constant: float = 0.0

    @classmethod
    def of(cls, data: LifeData, paper: Paper) -> "Likelihood":
        """Every age must be above zero: see `LifeData.beyond`."""
        require_estimate(data)
        logs, failures = np.log(data.ages), ~data.suspended
        centre = float(np.average(logs[failures], weights=data.counts[failures]))
        between, exact, spans, constant = data.failed_between, data.failed, None, 0.0
        if between.any():
            widths = np.log(data.ages / np.where(between, data.last_sound, data.ages))
            narrow, wide = between & (widths < _NARROW), widths >= _NARROW
            constant = float(data.counts[narrow] @ np.log((data.ages - data.last_sound)[narrow]))
            spans = (logs - widths - centre)[wide], widths[wide], data.counts[wide]
            logs, exact = logs - narrow * widths / 2, exact | narrow
        kinds = (exact, data.suspended, data.failed_before & ~between)
        groups = tuple((logs[k] - centre, data.counts[k]) for k in kinds)
        return cls(paper, centre, groups, spans, constant)

    @property
    def logs(self) -> Floats:
        """Every x, with both ends of each interval."""
        ends = [self.spans[0], self.spans[0] + self.spans[1]] if self.spans else []
        return np.concatenate([*(x for x, _ in self.groups), *ends])

    @cached_property
    def exact_failures(self) -> float:
        return float(self.groups[0][1].sum())

    @cached_property
    def _weighted(self) -> list[tuple[Callable[[Floats], Term], Floats, Floats]]:
        """Each kind of row that there is, with what its terms are multiplied by in the six sums."""
        return [
            (term, x, np.array([n, -n, n * x, n, -n * x, n * x * x]))
            for term, (x, n) in zip(self.paper.terms, self.groups, strict=True)
            if len(x)
        ]

    @np.errstate(all="ignore")
    def at(self, points: Floats, order: int = 2) -> tuple[Floats, Floats, Floats]:
        """Value, gradient and Hessian at one point (offset, slope), or at columns of points.

        Derivatives past `order` are not worked out.
        """
        offset, slope = points
        sums = np.zeros((6, *slope.shape))
        for term, x, weights in self._weighted:
            parts = term(slope[..., None] * x - offset[..., None])
            for part, rows in zip(parts, _SUMS[: order + 1], strict=False):
                sums[rows] += np.einsum("...i,ki->k...", part, weights[rows])
        if self.spans:
            sums += self._of_spans(offset[..., None], slope[..., None], *self.spans)
            sums[0] += self.constant
        if failures := self.exact_failures:
            x, counts = self.groups[0]
            sums[0] += failures * (np.log(slope) - self.centre) - (counts * x).sum()
            sums[2] += failures / slope
            sums[5] -= failures / slope**2
        return sums[0], sums[1:3], sums[_HESSIAN]

    def _of_spans(
        self, offset: Floats, slope: Floats, x: Floats, width: Floats, counts: Floats
    ) -> Floats:
        """The six sums of `at`. Moving the offset shifts an interval, and the slope widens it."""
        z, density = slope * x - offset, self.paper.terms[0]
        value, low, high = self.paper.between(z, slope * width)
        turn_low = low * density(np.minimum(z, 300))[1]
        turn_high = high * density(np.minimum(z + slope * width, 300))[1]
        shift = high - low
        twice, mixed = turn_high - turn_low - shift**2, width * (turn_high - high * shift)
        widened = width**2 * (turn_high - high**2)
        by_slope = x * x * twice + 2 * x * mixed + widened
        parts = (value, -shift, x * shift + width * high, twice, -x * twice - mixed, by_slope)
        return np.array([np.einsum("...i,i", part, counts) for part in parts])

    def maximum(self) -> Maximum:
        """Newton's method, with steps halved until they climb."""
        logs = self.logs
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
        groups = tuple(condensed(*group) for group in self.groups)
        return replace(self, groups=groups, spans=self.spans and _condensed_spans(*self.spans))


def condensed(x: Floats, counts: Floats, fineness: int = _BINS) -> tuple[Floats, Floats]:
    """Each narrow bin of x as two points with the bin's count, mean and variance."""
    if len(x) <= 4 * fineness:
        return x, counts
    _, bins = np.unique(_bins(x, fineness), return_inverse=True)
    total = np.bincount(bins, counts)
    mean = np.bincount(bins, counts * x) / total
    spread = np.sqrt(np.bincount(bins, counts * (x - mean[bins]) ** 2) / total)
    return np.concatenate([mean - spread, mean + spread]), np.tile(total / 2, 2)


def _condensed_spans(x: Floats, width: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    """The same for intervals, in bins of their end and of their width."""
    if len(x) <= 4 * _BINS:
        return x, width, counts
    end = x + width
    _, bins = np.unique(_bins(end, 20) * 100 + _bins(np.log(width), 8), return_inverse=True)
    total = np.bincount(bins, counts)
    mean, wide = (np.bincount(bins, counts * each) / total for each in (end, width))
    spread = np.sqrt(np.bincount(bins, counts * (end - mean[bins]) ** 2) / total)
    together = np.bincount(bins, counts * (end - mean[bins]) * (width - wide[bins])) / total
    lean = np.clip(together / (spread + 1e-12), -wide / 2, wide / 2)
    widths = np.concatenate([wide - lean, wide + lean])
    return np.concatenate([mean - spread, mean + spread]) - widths, widths, np.tile(total / 2, 2)


def _bins(x: Floats, count: int) -> np.ndarray:
    even = np.linspace(0, 1, count + 1)
    return np.searchsorted(np.union1d(np.quantile(x, even), x.min() + even * np.ptp(x)), x)
