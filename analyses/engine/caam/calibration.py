"""Predicted beside actual experience, in number and in timing (AC 39-8A 10.3; course, part 5)."""

import datetime

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam import findings
from analyses.engine.caam.forecasts import mtbf_of
from analyses.engine.caam.lives import spread_of
from analyses.engine.caam.schema import Base, CaamAnalysis, Calibration
from analyses.engine.caam.simulation.tally import MONTH_DAYS
from analyses.engine.caam.working import Working, ac
from analyses.engine.errors import Path, dotted
from analyses.engine.poisson import at_least, at_most
from analyses.engine.results import figure, known, lowered
from analyses.engine.results.caam import (
    Calibrated,
    Experience,
    ExperienceCheck,
    Quantity,
    SimulatedRun,
)
from analyses.engine.taram.validation import TIMES_AS_MANY, UNLIKELY_SO_MANY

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
        rows, predicted = getattr(given, what), float(curve[-1])
        when = np.sort(np.repeat([(r.date - as_of).days for r in rows], [r.count for r in rows]))
        timing = _timing(np.interp(when, days, curve) / predicted) if predicted else None
        finding = finding_of(when.size, predicted, rare=what == "failures")
        if finding == "agrees" and timing is not None and timing < UNLIKELY:
            finding = "timing_differs"
        if template := _MESSAGES.get(finding):
            text = template.format(what=what, predicted=figure(predicted), actual=when.size)
            message = f"{text} Review its lives and past inspections before relying on it."
            working.warn("not_calibrated", message, ("simulation", "calibration", what), ac("10.3"))
        return {
            "predicted": predicted,
            "actual": when.size,
            "chance_of_as_many": at_least(when.size, predicted),
            "chance_of_as_few": at_most(when.size, predicted),
            "chance_of_timing": timing,
            "finding": finding,
            "predicted_by_day": curve.tolist(),
            "actual_by_day": np.searchsorted(when, days, side="right").tolist(),
            "standard_error": run["totals"][quantity]["standard_error"],
        }

    failures, cracks = compared("failures", "events"), compared("cracks", "cracks_found")
    agrees = failures["finding"] == cracks["finding"] == "agrees"
    return {"days": days.tolist(), "failures": failures, "cracks": cracks, "agrees": agrees}


def finding_of(actual: int, predicted: float, *, rare: bool = True) -> str:
    """Failures are too `rare` for a strict test, so too few are doubted as soon as in TARAM."""
    as_many = at_least(actual, predicted)
    sooner = as_many < UNLIKELY_SO_MANY or actual > TIMES_AS_MANY * predicted
    if as_many < UNLIKELY or (rare and sooner):
        return "under_predicts"
    return "over_predicts" if at_most(actual, predicted) < UNLIKELY else "agrees"


def against_experience(model: CaamAnalysis, working: Working) -> list[ExperienceCheck]:
    """Without a simulation: each population that has experience, then all of them together."""
    checks: list[ExperienceCheck] = []
    for path, name, base in model.bases():
        place = (*path, "experience")
        if found := _to_date(base, model.assume_one_event):
            checks.append(_checked(name, *found, place, working))
        elif not (base.mtbf and base.mtbf.cycles is None):
            message = f"{name}: the forecast has not been calibrated against experience to date."
            working.warn("no_calibration", message, place, ac("10.3"))
    if len(free := [each for each in checks if not each["fitted"]]) > 1:
        actual, predicted = sum(c["actual"] for c in free), sum(c["predicted"] for c in free)
        checks.append(_checked("Together", actual, predicted, False, ("subpopulations",), working))
    return checks


def _to_date(base: Base, assume_one: bool) -> tuple[int, float, bool] | None:
    """Events that happened, those predicted, and whether the forecast was fitted to them."""
    given = base.experience
    if base.life:
        past = findings.history(base.life)
        if not (given or past.failures or base.life.weibayes):
            return None
        life = spread_of(findings.life_of(base.life, assume_one))
        actual = given.events if given else past.failures
        fitted = base.life.weibayes and actual == past.failures
        return actual, float(past.counts @ life.cdf(past.ages)), fitted
    if not given:
        return None
    if base.mtbf:
        return given.events, known(given.part_cycles) / mtbf_of(base.mtbf, assume_one), False
    return given.events, known(given.predicted), False


def _checked(
    name: str, actual: int, predicted: float, fitted: bool, path: Path, working: Working
) -> ExperienceCheck:
    finding = "agrees" if fitted else finding_of(actual, predicted)
    if template := _MESSAGES.get(finding):
        text = template.format(what="base events", predicted=figure(predicted), actual=actual)
        message = f"{name}: {lowered(text)} Review it before relying on it."
        working.warn("not_calibrated", message, path, ac("10.3"))
    return {
        "name": name,
        "field": dotted(path),
        "predicted": predicted,
        "actual": actual,
        "chance_of_as_many": at_least(actual, predicted),
        "chance_of_as_few": at_most(actual, predicted),
        "finding": finding,
        "fitted": fitted,
    }


def _timing(shares: Floats) -> float | None:
    """Kolmogorov-Smirnov: if the model is right, events fall evenly along its predicted curve."""
    if shares.size < 2:
        return None
    from scipy.stats import ks_1samp

    return float(ks_1samp(shares, lambda share: share).pvalue)
