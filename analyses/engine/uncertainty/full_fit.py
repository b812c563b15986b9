"""The uncertainty of a life distribution whose slope and scale both come from the findings."""

from analyses.engine.arrays import Floats
from analyses.engine.life import Weibull
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Likelihood
from analyses.engine.life.posterior import SLOPE_LIMITS, Posterior
from analyses.engine.life.result import line_of
from analyses.engine.results import known
from analyses.engine.uncertainty.fitting import SHIFT, TURN, Fitting
from analyses.engine.uncertainty.spreads import Spread


def fitted_line(fitting: Fitting) -> Spread:
    """Slope and scale are one source, because the findings tie them together."""
    life, ages = fitting.best.distribution, fitting.ages
    slope, log_scale, gamma = line_of(life)
    paper, name, power = (WEIBULL, "β", 1) if isinstance(life, Weibull) else (LOGNORMAL, "σ", -1)
    likelihood = Likelihood.of(ages.life_data().beyond(gamma), paper)
    posterior = Posterior(likelihood.condensed(), SLOPE_LIMITS[paper])
    offset = slope * (log_scale - likelihood.centre)

    def draw(uniforms: Floats) -> dict[str, Floats]:
        drawn = posterior.slope(uniforms[0])
        shift = posterior.offset(drawn, uniforms[1]) - offset
        return {fitting.key(TURN): drawn / slope, fitting.key(SHIFT): shift}

    def quantile(u: Floats) -> Floats:
        return posterior.slope(u if power > 0 else 1 - u) ** power

    among = known(fitting.best.failures) + known(fitting.best.suspensions)
    words = (
        f"From the likelihood of {fitting.best.failures:,} cracked airplanes among "
        f"{among:,}, with a prior that is flat in the height of the fitted line and in "
        f"ln {name}. Slope and scale are drawn together; the values shown are those of {name}."
    )
    if fitting.best.source == "rank_regression":
        words += " The best estimate is by rank regression, so it may sit away from the median."
    key, label = fitting.key("life.fit"), fitting.label("Life fit to the findings")
    return Spread(key, label, "count", words, slope**power, quantile, draw)
