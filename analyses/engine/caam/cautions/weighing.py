"""Gives the weight of a caution to the advice that bears on a verdict.

The rest stays advice: it is of a choice that leans high, or of something that has no verdict.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from analyses.engine.caam.cautions.doubt import Doubt
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS
from analyses.engine.caam.forecasts import cohort_of
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.errors import dotted
from analyses.engine.results import Notice, Offer, figure, known, notice
from analyses.engine.taram.cautions.doubt import Reversal
from analyses.engine.taram.inputs import value_at

# How the message goes on, what would be reversed, and any change that would settle it.
Weight = tuple[str, Reversal, Offer | None]
_NO_WEIGHT: Weight = ("", Reversal(), None)
LONGEST_FLEET_LIFE = 60.0


def weighed(doubt: Doubt, found: Notice) -> Notice:
    if found["code"] not in _OTHERWISE:
        return found
    opening, reversal, offer = _OTHERWISE[found["code"]](doubt, found["field"])
    message, path = found["message"] + reversal.told(opening), (found["field"],)
    offer = offer if reversal else None
    return notice(found["code"], path, found["paragraph"], message, reversal.keys, offer)


def _no_level_4(doubt: Doubt, field: str) -> Weight:
    level_3 = known(doubt.assessor.ratios["level_3"])
    return "If every level 3 event reached level 4", doubt.at_ratios({"level_4": level_3}), None


def _out_of_order(doubt: Doubt, field: str) -> Weight:
    level_3, level_4, level_5 = (each or 0.0 for each in doubt.assessor.ratios.values())
    level_4 = max(level_4, level_5)
    reversal = doubt.at_ratios({"level_3": max(level_3, level_4), "level_4": level_4})
    return "With each ratio raised to the next level's", reversal, None


def _incurred_uncounted(doubt: Doubt, field: str) -> Weight:
    if not field.endswith("level_4"):
        return _NO_WEIGHT
    return "Counting it alone", doubt.at_ratios({"level_4": 0.0}), None


def _incurred_anew(doubt: Doubt, field: str) -> Weight:
    events = known(known(doubt.model.risk_incurred).events)
    ratios: Any = doubt.assessor.ratios
    reversal = doubt.judging({field: events * ratios[field.rpartition(".")[2]]})
    values: Any = {f"risk_incurred.{k}": events * r for k, r in ratios.items() if r is not None}
    return "At that figure", reversal, Offer(label="Use today's ratios", values=values)


def _early_events(doubt: Doubt, field: str) -> Weight:
    given: Any = value_at(doubt.model, field.rpartition(".")[0])
    early = given.events * math.sqrt(min(IMMEDIATE_DAYS / given.days, 1.0))
    opening = f"With {figure(early)} of them then, as for infant mortality of slope 0.5"
    return opening, doubt.under({field: early}), None


def _over_fleet_life(doubt: Doubt, field: str) -> Weight:
    years = doubt.model.fleet_life_years
    periods = {
        dotted((*path, "forecast", "days")): years * DAYS_PER_YEAR
        for path, _, base in doubt.model.bases()
        if (given := base.forecast)
        and given.events_60_days
        and not (given.days or given.part_cycles_60_days)
    }
    if not periods:
        return _NO_WEIGHT
    return f"If the exposure is spread over {years:g} years", doubt.under(periods), None


def _one_event(doubt: Doubt, field: str) -> Weight:
    offer = Offer(label="Assume one event", values={"assume_one_event": True})
    return "With 1", doubt.under(offer["values"]), offer


def _to_life_limit(doubt: Doubt, field: str) -> Weight:
    offer = Offer(label="Count 60 years", values={field: LONGEST_FLEET_LIFE})
    return "Counting it", doubt.under(offer["values"]), offer


def _flying_again(doubt: Doubt, field: str) -> Weight:
    model, place = doubt.model, field.removesuffix(".airplanes")
    path, _, given = next(each for each in model.populations() if dotted(each[0]) == place)
    cohort, roster = cohort_of(given, path, model), known(given.roster)
    pace = float(np.average(cohort.cycles_per_day, weights=cohort.count))
    column = "hours_per_day" if given.list_unit == "hours" else "cycles_per_day"
    flying: Any = {column: np.where(roster.cycles_per_day == 0, pace, roster.cycles_per_day)}
    opening = f"If they flew {figure(pace)} cycles a day like the rest"
    return opening, doubt.under({field: replace(known(given.airplanes), **flying)}), None


def _as_observed(doubt: Doubt, field: str) -> Weight:
    """A check that is not one population's bears on them all."""
    results = doubt.results
    checks: Any = {each["field"]: each for each in results["experience"]}
    if calibrated := results["calibration"]:
        checks["simulation.calibration.failures"] = calibrated["failures"]
        checks["simulation.calibration.cracks"] = calibrated["cracks"]
    if (check := checks[field])["finding"] != "under_predicts":
        return _NO_WEIGHT
    if not check["predicted"]:
        return "", Reversal(tuple(k for k in doubt.below() if not k.startswith("corrected"))), None
    factor, alone = check["actual"] / check["predicted"], field.endswith("experience")
    factors = [1.0 if alone and o.name != check["name"] else factor for o in doubt.outlooks]
    return "Scaled to that record", doubt.times(factors), None


_OTHERWISE: dict[str, Callable[[Doubt, str], Weight]] = {
    "no_level_4_ratio": _no_level_4,
    "ratios_out_of_order": _out_of_order,
    "incurred_not_counted": _incurred_uncounted,
    "incurred_at_lower_ratio": _incurred_anew,
    "spread_evenly": _early_events,
    "no_60_day_exposure": _over_fleet_life,
    "no_events": _one_event,
    "fleet_life_ends_first": _to_life_limit,
    "parked_left_out": _flying_again,
    "not_calibrated": _as_observed,
}
