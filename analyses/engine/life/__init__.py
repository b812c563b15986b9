"""Life data analysis: distributions of the age at failure, and fits to field data."""

from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.distributions import Distribution, Lognormal, Weibull
from analyses.engine.life.fitting import fit
from analyses.engine.life.known_slope import weibayes
from analyses.engine.life.maximum_likelihood import fit_weibull
from analyses.engine.life.result import Fit

__all__ = [
    "Distribution",
    "Fit",
    "LifeData",
    "Lognormal",
    "NoEstimate",
    "Weibull",
    "fit",
    "fit_weibull",
    "weibayes",
]
