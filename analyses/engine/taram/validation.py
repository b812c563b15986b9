"""Predicted beside observed past outcomes (6.14.11, C.2.5.5)."""

from itertools import groupby

import numpy as np

from analyses.engine.poisson import at_least, at_most
from analyses.engine.results import figure, step
from analyses.engine.results.taram import Validation
from analyses.engine.taram import chain
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.taram.schedule import current_ages
from analyses.engine.taram.subfleets import ConstantRateFleet, ForecastFleet, WearOutFleet
from analyses.engine.taram.worksheet import Worksheet

CONSERVATIVE_WITH_NONE_OBSERVED = 0.5  # C.2.5.5
UNLIKELY = 0.05
# Accidents are too few for a strict test to find an understated risk, so these doubt it sooner.
UNLIKELY_SO_MANY, TIMES_AS_MANY = 0.1, 5


def validation(sheet: Worksheet) -> Validation:
    occurrences, observed = _past_occurrences(sheet), sheet.analysis.observed_outcomes
    result = Validation(predicted=None, observed=observed, probability=None, finding=None, trace=[])
    if occurrences is None:
        return result
    cp = sum(chain.conditional_probability(o, "life") for o in sheet.analysis.outcomes)
    result["predicted"] = predicted = occurrences * cp
    past = "F × past exposure" if sheet.analysis.method == "constant_rate" else "ND × past DA"
    label = "Predicted past unsafe outcomes"
    filled = f"{figure(occurrences, digits=4)} × {figure(cp, digits=4)}"
    result["trace"].append(step(label, f"[{past}] × CP", filled, predicted, "outcomes", "6.14.11"))
    if observed is not None:
        result["probability"], result["finding"] = _compared(predicted, observed)
    return result


def _compared(predicted: float, observed: int) -> tuple[float, str]:
    if observed > predicted:
        probability = at_least(observed, predicted)
        doubted = probability < UNLIKELY_SO_MANY or observed > TIMES_AS_MANY * predicted
        return probability, "optimistic" if doubted else "consistent"
    probability = at_most(observed, predicted)
    none_yet = observed == 0 and predicted > CONSERVATIVE_WITH_NONE_OBSERVED
    return probability, "conservative" if none_yet or probability < UNLIKELY else "consistent"


def _past_occurrences(sheet: Worksheet) -> float | None:
    parts: list[float | None] = []
    for fleet in sheet.fleets:
        if isinstance(fleet, WearOutFleet | ForecastFleet):
            count = fleet.past_count()
            parts.append(None if count is None else fleet.not_detected("life") * count)
    constant = [fleet for fleet in sheet.fleets if isinstance(fleet, ConstantRateFleet)]
    constant.sort(key=lambda fleet: str(fleet.frequency_path))
    for _, sharing in groupby(constant, key=lambda fleet: fleet.frequency_path):
        parts.append(_at_one_frequency(list(sharing)))
    return None if None in parts else sum(part or 0.0 for part in parts)


def _at_one_frequency(fleets: list[ConstantRateFleet]) -> float | None:
    """A shared frequency's exposure counts once. F_eff is averaged as over the future exposure."""
    frequency = fleets[0].frequency
    rates = [fleet.effective("life").value for fleet in fleets]
    if stated := frequency.past_exposure or frequency.exposure:
        future = [fleet.exposure(frequency.unit, "life", FLEET_LIFE) for fleet in fleets]
        rates = [rate * fleet.carriers for fleet, rate in zip(fleets, rates, strict=True)]
        future = [flown / fleet.carriers for fleet, flown in zip(fleets, future, strict=True)]
        return stated * float(np.average(rates, weights=future if any(future) else None))
    total = 0.0
    for fleet, rate in zip(fleets, rates, strict=True):
        if fleet.subfleet.airplanes is None:
            return None
        ages = current_ages(fleet.subfleet.airplanes, fleet.analysis.as_of, frequency.unit)
        total += rate * fleet.share * float(ages.sum())
    return None if np.isnan(total) else total
