"""Everything that the command and the page show of a fit, as plain JSON values."""

import math
from collections.abc import Mapping, Sequence
from typing import cast

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError
from analyses.engine.life import advice, checks
from analyses.engine.life.bounds import Bounds, likelihood_ratio_bounds
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.positions import plotting_positions
from analyses.engine.life.prediction import forecast
from analyses.engine.life.rank_regression import r_squared
from analyses.engine.life.result import Fit
from analyses.engine.results import Notice, finite, notice
from analyses.engine.results.life import (
    AgeAtFraction,
    Bounded,
    Counts,
    FailureType,
    LifeParameters,
    LifeReport,
    Parameter,
)

B_LIVES = (0.1, 1.0, 10.0, 50.0)

_METHODS = {
    "weibayes": "by Weibayes",
    "likelihood": "by maximum likelihood",
    "rank_regression": "by rank regression",
    "given": "with given parameters",
}
_MODELS = {"weibull": "Weibull", "weibull3": "Three-parameter Weibull", "lognormal": "Lognormal"}


def life_report(
    fit: Fit,
    *,
    unit: str = "",
    confidence: float = 0.95,
    b_lives: Sequence[float] = B_LIVES,
    horizon: float | None = None,
    by_unit: Mapping[str, LifeData] | None = None,
    with_bounds: bool = True,
) -> LifeReport:
    """The parameters (`beta`, `eta`, `gamma` or `mu`, `sigma`), with bounds, checks and the plot.

    `b_lives` are percentages. `horizon` is a further age to forecast failures over. `by_unit` holds
    the same units on several clocks, to compare. A bound that is infinite is None.
    """
    if not all(1e-9 <= percent < 100 for percent in b_lives):
        raise InputError.at(("b_lives",), "each must be a percentage from 1E-9 to below 100")
    points = plotting_positions(fit.data)
    fractions = np.concatenate([np.divide(b_lives, 100), _plot_fractions(points[1])])
    bounded = with_bounds and fit.method != "given"
    bounds, notices = _bounds(fit, fractions, confidence) if bounded else (None, [])
    ages = _ages(fit, fractions, bounds)
    present = checks.present_risk(fit)
    model = _model(fit)
    return {
        **cast(LifeParameters, fit.parameters),
        "title": f"{_MODELS[model]} {_METHODS[fit.method]}",
        "method": fit.method,
        "distribution": model,
        "unit": unit,
        "confidence": confidence,
        "counts": counts_of(fit.data),
        "parameters": _parameters(fit, bounds),
        "assumed_failures": fit.assumed_failures,
        "log_likelihood": fit.log_likelihood,
        "r_squared": None
        if fit.method in ("weibayes", "given")
        else r_squared(fit.data, fit.paper, fit.gamma),
        "b_lives": [{"percent": p, **row} for p, row in zip(b_lives, ages, strict=False)],
        "present_risk": present,
        "forecast": None if horizon is None else forecast(fit, horizon, confidence),
        "failure_type": _failure_type(fit, bounds, confidence),
        "unit_comparison": checks.compare_units(by_unit, confidence) if by_unit else None,
        "warnings": [*advice.about_the_fit(fit, present, confidence), *notices],
        "plot": {"points": np.transpose(points).tolist(), "line": ages[len(b_lives) :]},
    }


def _model(fit: Fit) -> str:
    if fit.paper is LOGNORMAL:
        return "lognormal"
    return "weibull3" if fit.gamma or fit.gamma_estimated else "weibull"


def counts_of(data: LifeData) -> Counts:
    """`failed_between` is there only where the data have such rows."""
    kinds = (data.failed, data.failed_before, data.failed_between, data.suspended)
    failed, found, between, suspended = (int(data.counts[rows].sum()) for rows in kinds)
    counts: Counts = {"failed": failed, "failed_before": found - between}
    if between:
        counts["failed_between"] = between
    counts["suspended"] = suspended
    return counts


def _plot_fractions(plotted: Floats) -> Floats:
    """From below the lowest point, and at most 0.1%, to above the highest, and at least 90%."""
    low = min(plotted.min(initial=1) / 2, 1e-3)
    high = max((1 + plotted.max(initial=0)) / 2, 0.9)
    return -np.expm1(-np.geomspace(-math.log1p(-low), -math.log1p(-high), 40))


def _bounds(fit: Fit, fractions: Floats, confidence: float) -> tuple[Bounds | None, list[Notice]]:
    try:
        bounds = likelihood_ratio_bounds(fit, fractions, confidence)
    except NoEstimate as error:
        message = f"There are no bounds, because they come from the likelihood. {error}"
        return None, [notice("no_bounds", (), "", message)]
    return bounds, list(advice.about_the_bounds(fit, bounds))


def _span(span: Floats | None) -> Bounded:
    """`has_bounds` tells an infinite bound from one that was not computed."""
    lower, upper = (None, None) if span is None else span
    return {"lower": finite(lower), "upper": finite(upper), "has_bounds": span is not None}


def _ages(fit: Fit, fractions: Floats, bounds: Bounds | None) -> list[AgeAtFraction]:
    ages = fit.distribution.quantile(fractions)
    return [
        {"fraction": p, "age": finite(ages[i]), **_span(bounds.ages[i] if bounds else None)}
        for i, p in enumerate(fractions.tolist())
    ]


def _parameters(fit: Fit, bounds: Bounds | None) -> list[Parameter]:
    given = {"beta": fit.method == "weibayes", "gamma": not fit.gamma_estimated}
    return [
        {
            "name": name,
            "value": value,
            "given": fit.method == "given" or given.get(name, False),
            "standard_error": finite(fit.standard_errors.get(name)),
            **_span(bounds.parameters.get(name) if bounds else None),
        }
        for name, value in fit.parameters.items()
        if name != "gamma" or _model(fit) == "weibull3"
    ]


def _failure_type(fit: Fit, bounds: Bounds | None, confidence: float) -> FailureType | None:
    """6.9.2 reads the slope of the plain Weibull plot, so other fits have one made for this."""
    if fit.method in ("weibayes", "given") and fit.paper is WEIBULL:
        return checks.failure_type(fit.beta, None)
    if bounds and fit.method == "likelihood" and _model(fit) == "weibull":
        return checks.failure_type(fit.beta, bounds.parameters["beta"])
    try:
        plain = by_likelihood(fit.data, WEIBULL)
        span = likelihood_ratio_bounds(plain, [], confidence).parameters["beta"]
    except NoEstimate:
        return None
    found = checks.failure_type(plain.beta, span)
    source = "That beta is from a two-parameter fit by maximum likelihood."
    return {**found, "message": f"{found['message']} {source}"}
