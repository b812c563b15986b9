"""The uncertainty of a life distribution whose slope and scale both come from the findings."""

import math

from analyses.engine.arrays import Floats
from analyses.engine.life import LifeData, Weibull
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Likelihood
from analyses.engine.life.posterior import SLOPE_LIMITS, Posterior
from analyses.engine.uncertainty.fitting import SHIFT, TURN, Fitting
from analyses.engine.uncertainty.spreads import Spread


def fitted_line(fitting: Fitting) -> Spread:
    """Slope and scale are one source, because the findings tie them together."""
    life, ages = fitting.best.distribution, fitting.ages
    if isinstance(life, Weibull):
        paper, slope, log_scale, gamma = WEIBULL, life.beta, math.log(life.eta), life.gamma
        name, power = "β", 1
    else:
        paper, slope, log_scale, gamma = LOGNORMAL, 1 / life.sigma, life.mu, 0.0
        name, power = "σ", -1
    likelihood = Likelihood.of(LifeData.of(ages.age, ages.failed).beyond(gamma), paper)
    posterior = Posterior(likelihood.condensed(), SLOPE_LIMITS[paper])
    offset = slope * (log_scale - likelihood.centre)

    def draw(uniforms: Floats) -> dict[str, Floats]:
        drawn = posterior.slope(uniforms[0])
        return {TURN: drawn / slope, SHIFT: posterior.offset(drawn, uniforms[1]) - offset}

    def quantile(u: Floats) -> Floats:
        return posterior.slope(u if power > 0 else 1 - u) ** power

    words = (
        f"From the likelihood of {fitting.best.failures:,} cracked airplanes among "
        f"{len(ages.age):,}, with a prior that is flat in the height of the fitted line and in "
        f"ln {name}. Slope and scale are drawn together; the values shown are those of {name}."
    )
    if fitting.best.source == "rank_regression":
        words += " The best estimate is by rank regression, so it may sit away from the median."
    return Spread(
        "life.fit", "Life fit to the findings", "count", words, slope**power, quantile, draw
    )
