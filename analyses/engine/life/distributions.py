"""Distributions of the age at failure (7.1.1). Ages are in any one unit; hazards are per that unit.

Every method takes numbers or arrays and returns NumPy values of the broadcast shape. A value that
is truly infinite, such as the hazard at age zero for beta below 1, is returned as `inf`.
A parameter may be a column of trials, which is not checked: it is NaN in a trial that has no fit.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats, Values, anywhere, is_many, where
from analyses.engine.caching import cached_property
from analyses.engine.errors import InputError

# Four-point Gauss-Legendre quadrature, moved to the interval from 0 to 1.
_NODES = 0.5 + np.array([-1, 1, -1, 1]) * np.repeat([0.4305681557970263, 0.1699905217924281], 2)
_WEIGHTS = np.repeat([0.1739274225687269, 0.3260725774312731], 2)


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def _power(base: Floats, exponent: Values) -> Floats:
    """Quicker than `**` for the published whole slopes and for trials, but for its last digit."""
    if not is_many(exponent):
        if exponent in (3, 4):
            return (square := base * base) * (base if exponent == 3 else square)
    elif exponent.min() > 0:
        with np.errstate(divide="ignore"):
            return np.exp(logs := np.log(base) * exponent, out=logs)
    return base**exponent


def _require_positive(**parameters: Values) -> None:
    for name, value in parameters.items():
        if not is_many(value) and not 0 < value < math.inf:
            raise InputError.at((name,), "must be a number above zero")


class Distribution(ABC):
    """What a forecast needs of a life distribution."""

    __match_args__: tuple[str, ...]

    @abstractmethod
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        """H(t) = -ln(1 - F(t))."""

    @abstractmethod
    def hazard(self, t: ArrayLike) -> Floats:
        """The failure rate at age `t` of those that have not failed."""

    @abstractmethod
    def largest_hazard(self, t0: ArrayLike, t1: ArrayLike) -> Floats:
        """The highest hazard at any age from `t0` to `t1`."""

    @abstractmethod
    def added_hazard(self, t: ArrayLike, dt: ArrayLike) -> Floats:
        """H(t + dt) - H(t), keeping its digits when `dt` is small. Zero where `dt` <= 0."""

    @abstractmethod
    def age_at_cumulative_hazard(self, h: ArrayLike) -> Floats:
        """The inverse of `cumulative_hazard`."""

    @property
    def parameters(self) -> dict[str, float]:
        """`beta`, `eta` and `gamma`, or `mu` and `sigma`."""
        return {name: getattr(self, name) for name in self.__match_args__}

    def cdf(self, t: ArrayLike) -> Floats:
        """F(t), the fraction that has failed by age `t`."""
        return -np.expm1(-self.cumulative_hazard(t))

    def conditional_failure(self, t: ArrayLike, dt: ArrayLike) -> Floats:
        """The probability of failing within `dt` more, having reached age `t` unfailed."""
        return -np.expm1(-self.added_hazard(t, dt))

    @np.errstate(divide="ignore")
    def quantile(self, p: ArrayLike) -> Floats:
        """The age by which the fraction `p` has failed: 0.1 gives the B10 life."""
        return self.age_at_cumulative_hazard(-np.log1p(-_floats(p)))


@dataclass(frozen=True)
class Weibull(Distribution):
    """F(t) = 1 - exp(-((t - gamma) / eta) ^ beta), and nothing fails before age `gamma`."""

    beta: float
    eta: float
    gamma: float = 0.0

    def __post_init__(self) -> None:
        _require_positive(beta=self.beta, eta=self.eta)
        if not is_many(self.gamma) and not 0 <= self.gamma < math.inf:
            raise InputError.at(("gamma",), "must be a number, zero or more")

    def _scaled(self, t: ArrayLike) -> Floats:
        age = _floats(t) - self.gamma if anywhere(self.gamma) else _floats(t)
        return (np.maximum(age, 0.0) if anywhere(age < 0) else age) / self.eta

    def _shared(self, *ages: ArrayLike) -> tuple["Weibull", Floats] | None:
        """Hazards go as eta^-beta, so trials that differ in eta alone share the powers of ages."""
        if not is_many(self.eta) or any(np.ndim(x) > 1 for x in (self.beta, self.gamma, *ages)):
            return None
        eta = sum(float(np.max(each, initial=1.0)) for each in ages)
        return Weibull(self.beta, eta, self.gamma), _floats((eta / self.eta) ** self.beta)

    @np.errstate(over="ignore")
    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        if shared := self._shared(t):
            return shared[0].cumulative_hazard(t) * shared[1]
        return _power(self._scaled(t), self.beta)

    @np.errstate(over="ignore")
    def cdf(self, t: ArrayLike) -> Floats:
        """By `**`, since a simulation's draws hang on its last digit."""
        return -np.expm1(-(self._scaled(t) ** self.beta))

    @np.errstate(divide="ignore", over="ignore")
    def hazard(self, t: ArrayLike) -> Floats:
        if shared := self._shared(t):
            return shared[0].hazard(t) * shared[1]
        rate = self.beta / self.eta * _power(self._scaled(t), self.beta - 1)
        return (
            np.where(before, 0.0, rate)[()] if anywhere(before := _floats(t) < self.gamma) else rate
        )

    def largest_hazard(self, t0: ArrayLike, t1: ArrayLike) -> Floats:
        """For beta below 1 this is infinite on an interval that holds gamma."""
        age = np.maximum(t0, t1)
        if anywhere(early := self.beta < 1):
            age = where(early, np.clip(self.gamma, _floats(t0), age), age)
        return self.hazard(age)

    @np.errstate(divide="ignore", over="ignore", invalid="ignore")
    def added_hazard(self, t: ArrayLike, dt: ArrayLike) -> Floats:
        if shared := self._shared(t, dt):
            return shared[0].added_hazard(t, dt) * shared[1]
        if is_many(self.eta):  # A study can spare a short step's last digits for speed.
            added = self.cumulative_hazard(np.add(t, dt)) - self.cumulative_hazard(t)
            return np.maximum(added, 0.0, out=added) * np.greater(dt, 0)
        start, step = _floats(t) - self.gamma, np.maximum(_floats(dt), 0.0)
        at_end = (np.maximum(start + step, 0.0) / self.eta) ** self.beta
        share = np.where(start > 0, -np.expm1(-self.beta * np.log1p(step / start)), 1.0)
        return np.where(step == 0, 0.0, at_end * share)[()]

    @np.errstate(over="ignore")
    def age_at_cumulative_hazard(self, h: ArrayLike) -> Floats:
        return self.gamma + self.eta * _floats(h) ** (1 / self.beta)


def normal_hazard(z: ArrayLike) -> Floats:
    """The standard normal density over its upper tail, accurate far into both tails."""
    from scipy.special import erfcx

    return math.sqrt(2 / math.pi) / erfcx(_floats(z) / math.sqrt(2))


@dataclass(frozen=True)
class Lognormal(Distribution):
    """The natural logarithm of the age at failure is normal, with mean `mu` and sd `sigma`."""

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        _require_positive(sigma=self.sigma)
        if not is_many(self.mu) and not math.isfinite(self.mu):
            raise InputError.at(("mu",), "must be a number")

    @np.errstate(divide="ignore")
    def _standardized(self, t: ArrayLike) -> Floats:
        return (np.log(np.maximum(_floats(t), 0.0)) - self.mu) / self.sigma

    @cached_property
    @np.errstate(over="ignore")
    def peak_age(self) -> Values:
        """The age at the top of the hazard's one hump."""
        low, high = -self.sigma - 1, 1 / self.sigma + 1
        for _ in range(70):
            z = (low + high) / 2
            rising = normal_hazard(z) - z > self.sigma
            low, high = where(rising, z, low), where(rising, high, z)
        # As sigma falls the root tends to 1 / sigma, and the subtraction above loses it.
        age = np.exp(self.mu + where(self.sigma < 1e-4, 1.0, self.sigma * low))
        return age if is_many(age) else float(age)

    def cumulative_hazard(self, t: ArrayLike) -> Floats:
        from scipy.special import log_ndtr

        return np.abs(log_ndtr(-self._standardized(t)))

    @np.errstate(divide="ignore", over="ignore", invalid="ignore")
    def hazard(self, t: ArrayLike) -> Floats:
        age = _floats(t)
        rate = normal_hazard(self._standardized(age)) / (self.sigma * age)
        return np.where((age <= 0) | np.isinf(age), 0.0, rate)[()]

    def largest_hazard(self, t0: ArrayLike, t1: ArrayLike) -> Floats:
        return self.hazard(np.clip(self.peak_age, _floats(t0), np.maximum(t0, t1)))

    def added_hazard(self, t: ArrayLike, dt: ArrayLike) -> Floats:
        age, step = _floats(t), np.maximum(_floats(dt), 0.0)
        added = np.array(self.cumulative_hazard(age + step) - self.cumulative_hazard(age))
        age, step, mu, sigma = np.broadcast_arrays(age, step, self.mu, self.sigma)
        short = (step > 0) & (step < 1e-4 * np.minimum(self.sigma, 1.0) * age)
        nodes = age[short, None] + step[short, None] * _NODES
        own = Lognormal(mu[short, None], sigma[short, None])  # type: ignore[arg-type]
        added[short] = step[short] * (own.hazard(nodes) @ _WEIGHTS)
        return added[()]

    @np.errstate(over="ignore")
    def age_at_cumulative_hazard(self, h: ArrayLike) -> Floats:
        from scipy.special import ndtri_exp

        return np.exp(self.mu - self.sigma * ndtri_exp(-_floats(h)))
