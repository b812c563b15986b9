"""What a fit says about the failures, and whether the data bear it out."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.errors import InputError
from analyses.engine.life.bounds import likelihood_ratio_bounds
from analyses.engine.life.data import LifeData, NoEstimate
from analyses.engine.life.likelihood import WEIBULL
from analyses.engine.life.maximum_likelihood import by_likelihood
from analyses.engine.life.rank_regression import r_squared
from analyses.engine.life.result import Fit
from analyses.engine.poisson import at_least, at_most
from analyses.engine.results import figure
from analyses.engine.results.life import ClockFit, FailureType, PresentRisk, UnitComparison

_FAILURE_TYPES = {
    "early": "early failures: the failure rate falls with age",
    "constant": "a constant failure rate",
    "wear_out": "wear-out: the failure rate rises with age",
}


def present_risk(fit: Fit) -> PresentRisk:
    """The failures that the fit expects by now, beside those seen (DOT/FAA/TC-17/66 A.5.1).

    Equation A-13 doubles F at a failure's own age. A unit found failed counts at the age of that
    inspection, and of its last clean one. The two agree if neither Poisson tail is under 2.5%.
    """
    data = fit.data
    twice, cdf = data.rows(~data.suspended), fit.distribution.cdf
    expected = float((data.counts * cdf(data.ages)).sum() + twice.counts @ cdf(twice.last_sound))
    agrees = min(at_least(data.failures, expected), at_most(data.failures, expected)) >= 0.025
    return {"expected": expected, "observed": data.failures, "agrees": agrees}


def future_failures(fit: Fit, horizon: float) -> float:
    """Failures expected if each suspended unit ages by `horizon` (TC-17/66 equation A-14)."""
    if not 0 < horizon < math.inf:
        raise InputError.at(("horizon",), "must be a number above zero")
    running = fit.data.rows(fit.data.suspended)
    return float(
        (running.counts * fit.distribution.conditional_failure(running.ages, horizon)).sum()
    )


def failure_type(beta: float, bounds: ArrayLike | None) -> FailureType:
    """What beta says (6.9.2). `bounds` is None for a beta that was assumed."""
    lower, upper = (beta, beta) if bounds is None else np.asarray(bounds)
    kind = "wear_out" if lower > 1 else "early" if upper < 1 else "constant"
    name, meaning = f"beta of {figure(beta, 1)}", _FAILURE_TYPES[kind]
    if bounds is None:
        message = f"The assumed {name} stands for {meaning}."
    elif kind == "constant":
        message = (
            f"The bounds on the Weibull {name} include 1, so the data do not rule out {meaning}."
            " Nor do they establish one: let the physics of the failure decide."
        )
    else:
        message = f"The Weibull {name} and its bounds point to {meaning}."
    return {"kind": kind, "message": message, "paragraph": "6.9.2"}


def compare_units(by_unit: Mapping[str, LifeData], confidence: float = 0.95) -> UnitComparison:
    """The same units' two-parameter Weibull on several clocks, such as hours and cycles (7.1.3).

    The clock that drives the damage leaves the least scatter, so the steepest beta. It is favored
    if its beta is a tenth above each other one, and its plot is as straight or the bounds part.
    """
    try:
        fits = [_on_one_clock(unit, data, confidence) for unit, data in by_unit.items()]
    except NoEstimate:
        fits = []
    ranked = sorted(fits, key=lambda row: -row["beta"])
    favored = None
    if len(ranked) > 1 and all(_clearly_better(ranked[0], other) for other in ranked[1:]):
        favored = ranked[0]["unit"]
    finding = f"The data favor {favored}." if favored else "The data favor no unit clearly."
    if not fits:
        finding = "The data are too few to fit a slope in each unit."
    message = f"{finding} Base the choice on the physics of the failure."
    return {"fits": fits, "favored": favored, "message": message, "paragraph": "7.1.3"}


def _on_one_clock(unit: str, data: LifeData, confidence: float) -> ClockFit:
    fit = by_likelihood(data, WEIBULL)
    lower, upper = likelihood_ratio_bounds(fit, [], confidence).parameters["beta"].tolist()
    straightness = r_squared(data, WEIBULL)
    return ClockFit(
        unit=unit, beta=fit.beta, lower=lower, upper=upper, eta=fit.eta, r_squared=straightness
    )


def _clearly_better(best: ClockFit, other: ClockFit) -> bool:
    own, others = best["r_squared"], other["r_squared"]
    as_straight = own is not None and others is not None and own >= others
    return best["beta"] > 1.1 * other["beta"] and (as_straight or best["lower"] > other["upper"])
