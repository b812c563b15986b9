"""What every method of fitting returns."""

import math
from dataclasses import dataclass, field
from typing import Literal

from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import Lognormal, Weibull
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Paper

Method = Literal["weibayes", "likelihood", "rank_regression"]
Model = Literal["weibull", "weibull3", "lognormal"]


@dataclass(frozen=True, eq=False)
class Fit:
    """A life distribution and how it was reached."""

    distribution: Weibull | Lognormal
    method: Method | Literal["given"]  # Given parameters are only held against the data.
    data: LifeData = field(repr=False)
    # From the observed information. Given parameters, rank regression and a fit that estimates
    # gamma have none.
    standard_errors: dict[str, float] = field(default_factory=dict)
    log_likelihood: float | None = None
    gamma_estimated: bool = False
    assumed_failures: float | None = None  # Weibayes with no failures

    @property
    def parameters(self) -> dict[str, float]:
        """`beta`, `eta` and `gamma`, or `mu` and `sigma`."""
        return self.distribution.parameters

    @property
    def paper(self) -> Paper:
        return WEIBULL if isinstance(self.distribution, Weibull) else LOGNORMAL

    @property
    def beta(self) -> float:
        return self.parameters["beta"]

    @property
    def eta(self) -> float:
        return self.parameters["eta"]

    @property
    def gamma(self) -> float:
        return self.parameters.get("gamma", 0.0)

    @property
    def beta_se(self) -> float | None:
        return self.standard_errors.get("beta")

    @property
    def eta_se(self) -> float | None:
        return self.standard_errors.get("eta")


def line(paper: Paper, slope: float, log_scale: float, gamma: float = 0.0) -> Weibull | Lognormal:
    """The distribution that is the line z = slope * (ln(age - gamma) - log_scale) on `paper`."""
    if not abs(log_scale) < 600:
        raise NoEstimate.because("the fitted line is so flat that its life is beyond any number")
    if slope > 1e9:
        raise NoEstimate.because("the ages differ only by rounding, so the fitted line is vertical")
    if paper is WEIBULL:
        return Weibull(float(slope), math.exp(log_scale), float(gamma))
    return Lognormal(float(log_scale), float(1 / slope))


def line_of(life: Weibull | Lognormal) -> tuple[float, float, float]:
    """The slope, log scale and gamma that `line` takes."""
    if isinstance(life, Weibull):
        return life.beta, math.log(life.eta), life.gamma
    return 1 / life.sigma, life.mu, 0.0
