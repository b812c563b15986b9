"""One entry to every method and distribution."""

from typing import get_args

from numpy.typing import ArrayLike

from analyses.engine.errors import InputError
from analyses.engine.life.data import LifeData
from analyses.engine.life.known_slope import ASSUMED_FAILURES, by_weibayes
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.rank_regression import (
    Direction,
    by_rank_regression,
    with_gamma_by_rank_regression,
)
from analyses.engine.life.result import Fit, Method, Model
from analyses.engine.life.three_parameter import with_gamma_by_likelihood


def fit(
    ages: ArrayLike,
    failed: ArrayLike,
    *,
    method: Method | None = None,
    distribution: Model = "weibull",
    beta: float | None = None,
    gamma: float | None = None,
    counts: ArrayLike | None = None,
    failed_before: ArrayLike | None = None,
    from_ages: ArrayLike | None = None,
    assumed_failures: float = ASSUMED_FAILURES,
    direction: Direction = "y_on_x",
) -> Fit:
    """Fit a life distribution (7.1), or raise `NoEstimate`.

    The method is Weibayes if `beta` is given and maximum likelihood if not, unless it is named.
    A `gamma` above zero is taken as known; without one, `weibull3` estimates it.
    """
    data = LifeData.of(ages, failed, counts, failed_before, from_ages)
    return fit_data(data, method, distribution, beta, gamma, assumed_failures, direction)


def fit_data(
    data: LifeData,
    method: Method | None = None,
    distribution: Model = "weibull",
    beta: float | None = None,
    gamma: float | None = None,
    assumed_failures: float = ASSUMED_FAILURES,
    direction: Direction = "y_on_x",
) -> Fit:
    """`fit`, of data that are already checked."""
    method = method or ("likelihood" if beta is None else "weibayes")
    gamma = gamma or 0.0
    named = {"method": method, "distribution": distribution, "direction": direction}
    for (name, value), allowed in zip(named.items(), (Method, Model, Direction), strict=True):
        if value not in get_args(allowed):
            raise InputError.at((name,), f"must be one of {', '.join(get_args(allowed))}")
    _check_combination(method, distribution, beta, gamma)
    if beta is not None:
        return by_weibayes(data, beta, gamma, assumed_failures)
    if not 0 <= gamma < data.first_failure:
        limit = f" and below the first failure, at {data.first_failure:,.10g}"
        raise InputError.at(("gamma",), f"must be zero or more{limit if data.failures else ''}")
    if distribution == "weibull3" and not gamma:
        if method == "likelihood":
            return with_gamma_by_likelihood(data)
        return with_gamma_by_rank_regression(data, direction)
    paper = LOGNORMAL if distribution == "lognormal" else WEIBULL
    if method == "likelihood":
        return by_likelihood(data, paper, gamma)
    return by_rank_regression(data, paper, gamma, direction)


def _check_combination(method: Method, model: Model, beta: float | None, gamma: float) -> None:
    """Refuse an input that the method would otherwise have to ignore."""
    if model == "lognormal" and (method == "weibayes" or beta is not None or gamma):
        message = "the lognormal has no beta or gamma, and Weibayes is for the Weibull only"
        raise InputError.at(("distribution",), message)
    if method == "weibayes" and beta is None:
        raise InputError.at(("beta",), "Weibayes needs a known beta (7.1.8.2)", missing=True)
    if method != "weibayes" and beta is not None:
        raise InputError.at(("beta",), "this method estimates beta: leave it out, or use Weibayes")
    if method == "weibayes" and model == "weibull3" and not gamma:
        message = "Weibayes does not estimate gamma: give it from crack growth (7.1.8.2)"
        raise InputError.at(("gamma",), message, missing=True)
