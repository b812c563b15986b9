"""The 60-day test for immediate action (AC 39-8A 11.3), and the time left to the guideline."""

import math
from collections.abc import Sequence
from dataclasses import replace

from analyses.engine.arrays import anywhere, is_above
from analyses.engine.caam import dual_engine
from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor, on_one_flight
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.working import Working, ac
from analyses.engine.results import figure
from analyses.engine.results.caam import LEVEL, MEASURES, ByLevel, First60Days, Limit, Period
from analyses.engine.roots import root

LONGEST_DAYS = 1e20  # past the end of any forecast
NEVER = "The uncorrected risk factor stays within its guidelines."


def early_rate(outlook: Outlook) -> Exposure:
    """What gives the first 60 days' per-flight risk: failing those, the whole period (E.2.3)."""
    early = outlook.days_60
    if early and (anywhere(early.part_cycles > 0) or outlook.worst_rate is not None):
        return early
    whole = outlook.uncorrected
    return replace(whole, formula=f"{whole.formula}, over the whole period", standard_error=None)


def first_60_days(assessor: Assessor, outlooks: Sequence[Outlook], working: Working) -> First60Days:
    """Like any period, but its risk factors are None where the timing of events is not given."""
    names, rates = [each.name for each in outlooks], [early_rate(each) for each in outlooks]
    period = assessor.period(names, rates)
    known = [each.days_60 for each in outlooks if each.days_60]
    timed, risk_factor = len(known) == len(outlooks), assessor.risk_factor(known)
    if not timed or any(rate is not o.days_60 for rate, o in zip(rates, outlooks, strict=True)):
        message = (
            "The first 60 days' exposure is not given, so the test for immediate action uses the "
            "average per-flight risk of the whole period. Give the period or the utilization."
        )
        working.warn("no_60_day_exposure", message, (), ac("11.3"))
    worst = [each.worst_rate for each in outlooks if each.worst_rate is not None]
    model = assessor.model
    per_flight = [rate * model.part_cycles_per_flight for rate in worst]
    if model.same_engines:  # Parts with no ages are on that airplane too.
        per_flight += [assessor.rate(early_rate(o)) for o in outlooks if o.worst_rate is None]
    by_age = assessor.by_level(on_one_flight(model, per_flight)) if worst else None
    if by_age:
        _warn_of_worst_age(assessor, by_age, period["highest_per_flight_risk"], working)
    return {
        "risk_factor": risk_factor if timed else dict.fromkeys(MEASURES, None),
        "least_risk_factor": risk_factor,
        "per_flight_risk": period["per_flight_risk"],
        "highest_per_flight_risk": period["highest_per_flight_risk"],
        "highest_subpopulation": period["highest_subpopulation"],
        "worst_age_per_flight_risk": by_age,
    }


def _warn_of_worst_age(
    assessor: Assessor, by_age: ByLevel, average: ByLevel, working: Working
) -> None:
    limit: Limit = "short_per_flight"
    if math.isclose(by_age["events"], average["events"], rel_tol=1e-3):
        return
    for level in JUDGED_LEVELS:
        if (risk := by_age[LEVEL[level]]) and assessor.above(by_age, limit, level):
            guideline = assessor.guideline(limit, level)
            message = (
                f"An airplane whose parts are all at the worst age runs a level {level} risk of "
                f"{figure(risk, guideline)} per flight in the next 60 days, "
                f"above the short-term guideline of {figure(guideline)} for the fleet average."
            )
            keys = [f"days_60_per_flight_{level}"] * (not assessor.above(average, limit, level))
            working.warn("worst_age_above", message, (), ac("11.3"), keys)


def immediate_action(assessor: Assessor, days_60: First60Days, uncorrected: Period) -> bool | None:
    """Whether to consider it. None where that turns on a 60-day risk factor that is not known."""
    if assessor.any_above(days_60["highest_per_flight_risk"], "short_per_flight"):
        return True
    least = days_60.get("least_risk_factor", days_60["risk_factor"])
    if assessor.any_above(least, "short_risk_factor"):
        return True
    if days_60["risk_factor"]["events"] is not None:
        return False
    return None if assessor.any_above(uncorrected["risk_factor"], "short_risk_factor") else False


def _left(assessor: Assessor, level: int) -> float:
    """What the risk incurred has left of a level's short-term risk factor guideline."""
    left = assessor.guideline("short_risk_factor", level) - assessor.incurred(LEVEL[level])
    return max(left, 0.0)


def dual_above(assessor: Assessor, outlooks: Sequence[Outlook]) -> list[Limit]:
    """The guidelines that dual-engine events pass in the first 60 days by themselves."""
    model = assessor.model
    if not (given := model.dual_engine):
        return []
    rate = dual_engine.average_rate(model, given, [assessor.rate(early_rate(o)) for o in outlooks])
    risk = dual_engine.dual_risk(rate, model.engines_per_airplane)
    level = dual_engine.level_of(model)
    flights = dual_engine.flights_in(model, [o.days_60 for o in outlooks if o.days_60])
    values: dict[Limit, float] = {"short_per_flight": risk, "short_risk_factor": risk * flights}
    return [k for k, value in values.items() if is_above(value, assessor.guideline(k, level))]


def days_to_guideline(
    assessor: Assessor, outlooks: Sequence[Outlook], days_60: First60Days, uncorrected: Period
) -> tuple[float | None, str]:
    """The day on which uncorrected risk reaches a short-term guideline, and a note on it."""
    day, note = time_left(assessor, outlooks)
    if day is None and not all(each.events_by for each in outlooks):
        counted = assessor.with_incurred(uncorrected["risk_factor_ahead"])
        if assessor.any_above(counted, "short_risk_factor"):
            note = "Not known, because the timing of events is not given."
    return day, note


def time_left(
    assessor: Assessor, outlooks: Sequence[Outlook], within: float = LONGEST_DAYS
) -> tuple[float | None, str]:
    """The same, or None if that day is not known to come `within` so many."""
    early = assessor.per_flight([early_rate(each) for each in outlooks])
    if assessor.any_above(early, "short_per_flight"):
        return 0.0, "The per-flight risk is already above its short-term guideline."
    if "short_per_flight" in dual_above(assessor, outlooks):
        return 0.0, "The dual-engine risk per flight is already above its short-term guideline."
    if level := assessor.spent_level():
        return 0.0, f"The level {level} risk already incurred is above its guideline."
    curves = [each.events_by for each in outlooks if each.events_by]
    if len(curves) < len(outlooks):
        return None, NEVER
    target, level = min(
        (_left(assessor, level) / ratio if ratio else math.inf, level)
        for level in JUDGED_LEVELS
        for ratio in [assessor.ratios[LEVEL[level]]]
    )

    def excess(day: float) -> float:
        return math.fsum(curve(day) for curve in curves) - target

    if not excess(within) > 0:
        return None, NEVER
    latest = 1000.0
    while excess(latest) <= 0:
        latest = min(4 * latest, within)
    day = root(excess, 0, latest, 1e-6)
    note = f"The level {level} risk factor reaches its guideline first."
    if run := assessor.incurred(LEVEL[level]):
        note += f" It starts from {figure(run)} already incurred."
    return day, note
