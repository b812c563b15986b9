"""Predicted beside actual experience, in number and in timing (AC 39-8A 10.3; course, part 5)."""

import datetime
from collections.abc import Sequence

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.schema import Calibration, Occurrence
from analyses.engine.caam.simulation.tally import MONTH_DAYS
from analyses.engine.caam.working import Working, ac
from analyses.engine.poisson import at_least, at_most
from analyses.engine.results import figure
from analyses.engine.results.caam import Calibrated, Experience, Quantity, SimulatedRun

UNLIKELY = 0.05
_MESSAGES = {
    "under_predicts": "The model predicts too few {what}: {predicted} to date against {actual}.",
    "over_predicts": "The model predicts too many {what}: {predicted} to date against {actual}.",
    "timing_differs": "The {what} to date did not come when the model predicts them.",
}


def calibrate(
    given: Calibration, run: SimulatedRun, as_of: datetime.date, working: Working
) -> Calibrated:
    """`days` are the ends of the months, counted from today, so the last is 0."""
    months = len(run["cumulative"]["events"]["mean"])
    days: Floats = np.arange(-months, 1, dtype=np.float64) * MONTH_DAYS

    def compared(what: str, quantity: Quantity) -> Experience:
        curve = np.array([0.0, *run["cumulative"][quantity]["mean"]])
        error = run["totals"][quantity]["standard_error"]
        found = _compare(getattr(given, what), days, curve, error, as_of)
        if template := _MESSAGES.get(found["finding"]):
            text = template.format(what=what, predicted=figure(curve[-1]), actual=found["actual"])
            message = f"{text} Review its lives and past inspections before relying on it."
            working.warn("not_calibrated", message, ("simulation", "calibration", what), ac("10.3"))
        return found

    failures, cracks = compared("failures", "events"), compared("cracks", "cracks_found")
    agrees = failures["finding"] == cracks["finding"] == "agrees"
    return {"days": days.tolist(), "failures": failures, "cracks": cracks, "agrees": agrees}


def _compare(
    actual: Sequence[Occurrence], days: Floats, curve: Floats, error: float, as_of: datetime.date
) -> Experience:
    when = np.repeat([(each.date - as_of).days for each in actual], [each.count for each in actual])
    when, predicted = np.sort(when), float(curve[-1])
    as_many, as_few = at_least(when.size, predicted), at_most(when.size, predicted)
    timing = _timing(np.interp(when, days, curve) / predicted) if predicted else None
    chances = {"under_predicts": as_many, "over_predicts": as_few, "timing_differs": timing}
    unlikely = [key for key, chance in chances.items() if chance is not None and chance < UNLIKELY]
    return {
        "predicted": predicted,
        "actual": int(when.size),
        "chance_of_as_many": as_many,
        "chance_of_as_few": as_few,
        "chance_of_timing": timing,
        "finding": unlikely[0] if unlikely else "agrees",
        "predicted_by_day": curve.tolist(),
        "actual_by_day": np.searchsorted(when, days, side="right").tolist(),
        "standard_error": error,
    }


def _timing(shares: Floats) -> float | None:
    """Kolmogorov-Smirnov: if the model is right, events fall evenly along its predicted curve."""
    if shares.size < 2:
        return None
    from scipy.stats import ks_1samp

    return float(ks_1samp(shares, lambda share: share).pvalue)
