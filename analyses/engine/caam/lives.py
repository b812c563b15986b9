"""Lives in cycles: the four forms of `fields.Life`, and initiation plus propagation."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats, Values, ratio
from analyses.engine.caam.fields import Life
from analyses.engine.life.distributions import Distribution, Lognormal, Weibull
from analyses.engine.results import in_full, known

_GROWTH_POINTS = 96  # of quadrature
_AT_ONCE = 30_000  # values of a distribution: few enough to stay in the processor's cache


class Curve(Protocol):
    def cdf(self, t: ArrayLike) -> Floats: ...


class Spread(Curve, Hashable, Protocol):
    def quantile(self, p: ArrayLike) -> Floats: ...


@dataclass(frozen=True)
class Fixed:
    cycles: float

    def cdf(self, t: ArrayLike) -> Floats:
        return np.where(np.asarray(t) >= self.cycles, 1.0, 0.0)

    def quantile(self, p: ArrayLike) -> Floats:
        return np.full(np.shape(p), self.cycles)


@dataclass(frozen=True)
class Pairwise:
    """Straight lines between points that run from probability 0 to 1 (course, part 4)."""

    cycles: tuple[float, ...]
    probabilities: tuple[float, ...]

    def cdf(self, t: ArrayLike) -> Floats:
        return np.interp(np.asarray(t, dtype=float), self.cycles, self.probabilities)

    def quantile(self, p: ArrayLike) -> Floats:
        return np.interp(np.asarray(p, dtype=float), self.probabilities, self.cycles)


def spread_of(life: Life) -> Spread:
    if life.beta is not None and life.eta is not None:
        return Weibull(life.beta, life.eta, life.gamma)
    if life.mu is not None and life.sigma is not None:
        return Lognormal(life.mu, life.sigma)
    if life.cycles is not None:
        return Fixed(life.cycles)
    points = life.points
    return Pairwise(tuple(p.cycles for p in points), tuple(p.probability for p in points))


def describe(life: Life) -> str:
    if life.beta is not None:
        gamma = f", γ = {life.gamma:,.8g}" if life.gamma else ""
        return f"Weibull, β = {life.beta:g}, η = {in_full(known(life.eta), digits=5)}{gamma}"
    if life.mu is not None:
        return f"Lognormal, μ = {life.mu:g}, σ = {life.sigma:g}"
    if life.cycles is not None:
        return f"Fixed at {life.cycles:,.8g}"
    return f"{len(life.points)} pairwise points"


@cache
def quadrature(order: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre nodes and weights on 0 to 1, crowded to both ends, where tails lie."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    x = (nodes + 1) / 2
    return x * x * (3 - 2 * x), weights * 3 * x * (1 - x)


@dataclass(frozen=True)
class Fracture:
    """The age at fracture: an initiation life plus an independent propagation life."""

    initiation: Spread
    propagation: Spread

    def cdf(self, t: ArrayLike) -> Floats:
        age = np.asarray(t, dtype=float)
        if isinstance(self.propagation, Fixed):
            return self.initiation.cdf(age - self.propagation.cycles)
        if isinstance(self.initiation, Fixed):
            return self.propagation.cdf(age - self.initiation.cycles)
        nodes, weights = quadrature(_GROWTH_POINTS)
        reach = self.propagation.cdf(age - self.initiation.quantile(0.0))
        growth = self.propagation.quantile(reach[..., None] * nodes)
        return np.minimum(reach * (self.initiation.cdf(age[..., None] - growth) @ weights), 1.0)


def failure_within(
    life: Curve, age: Floats, cycles: Values, failed: Floats | None = None
) -> Floats:
    """[P(t + dt) - P(t)] / [1 - P(t)] (course, part 2). 1 where no part reaches `age`.

    Give P(t) as `failed` where it is at hand.
    """
    if isinstance(life, Distribution):
        return life.conditional_failure(age, cycles)
    return _conditional(life.cdf(age) if failed is None else failed, life.cdf(age + cycles))


def _conditional(failed: Floats, failed_later: Floats) -> Floats:
    added = failed_later - failed
    return ratio(added, 1 - failed, 1.0).clip(0.0, 1.0)


def cycles_flown(life: Curve, age: Floats, span: Floats, order: int = 64) -> Floats:
    """The expected cycles that a part flies within `span` more, before it fails."""
    if isinstance(life, Distribution):
        span = np.clip(life.age_at_cumulative_hazard(40.0) - age, 0, span)  # None lasts longer.
    elif isinstance(life, Fixed | Pairwise):
        span = np.clip(life.quantile(1.0) - age, 0, span)
    lost, failed, (nodes, weights) = 0.0, life.cdf(age), quadrature(order)
    step = max(_AT_ONCE // (span.size * (_GROWTH_POINTS if isinstance(life, Fracture) else 1)), 1)
    for some in (slice(at, at + step) for at in range(0, order, step)):
        chances = _conditional(failed, life.cdf(age + np.multiply.outer(nodes[some], span)))
        lost = lost + np.einsum("n,n...", weights[some], chances)
    return span * (1 - lost)
