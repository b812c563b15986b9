"""`life.distributions`, with parameters for each trial."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.engine.life.distributions import normal_hazard
from analyses.engine.uncertainty.trials.arrays import Values, ratio


@dataclass(frozen=True, eq=False)
class Weibulls:
    """Ages are divided by the fixed `scale`, so that a change in eta alone is one product."""

    beta: Values
    log_eta: Values
    gamma: Values
    scale: float

    @cached_property
    def _factor(self) -> Values:
        return np.exp(self.beta * (np.log(self.scale) - self.log_eta))

    def added_hazard(self, age: Values, ageing: Values) -> Values:
        start, end = (np.maximum(t - self.gamma, 0.0) / self.scale for t in (age, age + ageing))
        return (end**self.beta - start**self.beta) * self._factor

    def peak(self, first: Values, last: Values, hour: Values, flying: Values) -> Values:
        """The highest hazard per flight hour. `hour` is one of those in the life's unit."""
        beta, early = self.beta, self.beta < 1
        age = np.where(early, np.clip(self.gamma, first, last), last) if np.any(early) else last
        scaled = np.maximum(age - self.gamma, 0.0) / self.scale
        hazard = np.where(age < self.gamma, 0.0, beta / self.scale * scaled ** (beta - 1))
        if np.any(early):
            first_hour = ratio((hour / self.scale) ** beta, hour)
            hazard = np.where(early, np.minimum(hazard, first_hour), hazard)
        return np.where(flying, hazard * hour, 0.0).max(axis=0, initial=0.0) * self._factor


@dataclass(frozen=True, eq=False)
class Lognormals:
    mu: Values
    sigma: Values

    def added_hazard(self, age: Values, ageing: Values) -> Values:
        from scipy.special import log_ndtr

        return log_ndtr(-self._score(age)) - log_ndtr(-self._score(age + ageing))

    def peak(self, first: Values, last: Values, hour: Values, flying: Values) -> Values:
        age = np.clip(self._peak_age, first, last)
        hazard = ratio(normal_hazard(self._score(age)), self.sigma * age)
        return np.where(flying, hazard * hour, 0.0).max(axis=0, initial=0.0)

    def _score(self, age: Values) -> Values:
        return (np.log(age) - self.mu) / self.sigma

    @cached_property
    def _peak_age(self) -> Values:
        low, high = -self.sigma - 1, 1 / self.sigma + 1
        for _ in range(40):
            z = (low + high) / 2
            rising = normal_hazard(z) - z > self.sigma
            low, high = np.where(rising, z, low), np.where(rising, high, z)
        return np.exp(self.mu + self.sigma * low)
