"""Risk that a period's average hides, or that comes after today's parts are gone."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, ratio
from analyses.engine.caam import forecasts
from analyses.engine.caam.assessment import JUDGED_LEVELS, on_one_flight
from analyses.engine.caam.cautions.doubt import Doubt, Notices, caution
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS, Cohort, planned_life
from analyses.engine.caam.fields import ForcedRemoval
from analyses.engine.caam.inputs import Program
from analyses.engine.caam.lives import Curve, failure_within
from analyses.engine.caam.outlook import Outlook
from analyses.engine.caam.schema import LifeForecast
from analyses.engine.caam.working import ac
from analyses.engine.errors import Path
from analyses.engine.results import figure, known, notice
from analyses.engine.results.caam import LEVEL
from analyses.engine.taram.cautions.doubt import Reversal

_AGES, _DAYS, _HALVINGS = 1001, 60, 14
Rate = Callable[[float], float]  # base events per flight on a day


class _Parts(NamedTuple):
    life: Curve
    cohort: Cohort
    forced: ForcedRemoval | None
    path: Path


def cautions(doubt: Doubt) -> Notices:
    model, aged = doubt.model, {}
    for path, name, given in model.populations():
        cohort = forecasts.cohort_of(given, path, model)
        program = given if isinstance(given, LifeForecast) else known(model.simulation)
        aged[name] = _Parts(forecasts.curve_of(given, model), cohort, program.forced_removal, path)
    if aged:
        for topic in (_rising, _before_inspection, _replacements):
            yield from topic(doubt, aged)


def _of_program(doubt: Doubt, rate: float) -> Reversal:
    risks = doubt.assessor.by_level(rate)
    return doubt.with_values(
        {f"control_program_per_flight_{n}": risks[LEVEL[n]] or 0.0 for n in JUDGED_LEVELS}
    )


def _daily(parts: _Parts, forced: ForcedRemoval | None, per_flight: float) -> Rate:
    """The average over the parts that are still flying. The life is tabulated, for speed."""
    cohort, span = parts.cohort, parts.cohort.span(forced)
    ages = np.linspace(cohort.age.min(), (cohort.age + span).max(), _AGES)
    failed = parts.life.cdf(ages)
    hazard, sound = failure_within(parts.life, ages, 1.0, failed), 1 - failed
    reach = span * (1 + 1e-9)
    pace = cohort.count * cohort.cycles_per_day / np.interp(cohort.age, ages, sound).clip(min=1e-9)

    def on(day: float) -> float:
        flown = (day - cohort.start_day) * cohort.cycles_per_day
        age, flying = cohort.age + flown, (flown >= 0) & (flown <= reach)
        weights = flying * pace * np.interp(age, ages, sound)
        return float(ratio(weights @ np.interp(age, ages, hazard), weights.sum())) * per_flight

    return on


def _fleet(doubt: Doubt, aged: dict[str, _Parts], *, program: bool) -> tuple[Rate, list[float]]:
    """The rate that the per-flight verdicts use, and the days on which to look at it."""
    model, assessor = doubt.model, doubt.assessor
    curves, steady, ends = [], [], []
    for number, own in enumerate(doubt.outlooks):
        exposure = (program and own.control) or own.uncorrected
        if (parts := aged.get(own.name)) is None:
            steady.append(assessor.rate(exposure))
            continue
        forced, cut = parts.forced if program else None, 1.0
        if program and (run := model.simulation) and (run.inspection or run.shop_inspection):
            # Inspections are taken to cut the risk at every age in the same proportion.
            plain = doubt.integrated[number]
            cut = ratio(assessor.rate(exposure), assessor.rate(plain.control or plain.uncorrected))
        curves.append(_daily(parts, forced, model.part_cycles_per_flight * min(cut, 1.0)))
        ends.append(float(parts.cohort.day_at(parts.cohort.span(forced)).max()))
    days = np.union1d(np.linspace(IMMEDIATE_DAYS, max(ends), _DAYS), ends)

    def on(day: float) -> float:
        return float(on_one_flight(model, [*steady, *(curve(day) for curve in curves)]))

    return on, days[days >= IMMEDIATE_DAYS].tolist()


def _rising(doubt: Doubt, aged: dict[str, _Parts]) -> Notices:
    """In a small fleet, risk per flight is the limit that comes first (11.1.2)."""
    reversal, message = Reversal(), "Risk per flight changes as the parts age."
    if doubt.below("control_program", "per_flight"):
        on, days = _fleet(doubt, aged, program=True)
        peak = max(days, key=on, default=None)
        if peak is not None and (reversal := _of_program(doubt, on(peak))):
            message += reversal.told(f"On day {peak:,.0f}")
    day = _first_day_above(doubt, aged) if doubt.much_sooner else None
    if day is not None and (sooner := doubt.with_day(Reversal(), day)):
        message += sooner.told("Counted until it passes its short-term guideline with no action")
        reversal = Reversal((*reversal.keys, *sooner.keys))
    if reversal:
        yield notice("per_flight_rises", (), ac("11.1.2"), message, reversal.keys)


def _is_high(doubt: Doubt, rate: float) -> bool:
    return doubt.assessor.any_above(doubt.assessor.by_level(rate), "short_per_flight")


def _first_day_above(doubt: Doubt, aged: dict[str, _Parts]) -> float | None:
    on, days = _fleet(doubt, aged, program=False)
    low = float(IMMEDIATE_DAYS)
    for high in days:
        if _is_high(doubt, on(high)):
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (low, middle) if _is_high(doubt, on(middle)) else (middle, high)
            return high
        low = high
    return None


def _uninspected_rate(doubt: Doubt, aged: dict[str, _Parts], program: Program) -> float:
    """Until the first inspection on wing. With inspections in the shop alone, for 60 days."""
    rates = []
    for parts in aged.values():
        cohort, wait = parts.cohort, parts.cohort.flown_by(IMMEDIATE_DAYS)
        if given := program.inspection:
            wait = given.wait(cohort.age)
        span = np.minimum(cohort.span(program.forced_removal), wait)
        rates.append(doubt.assessor.rate(forecasts.integrated(parts.life, cohort, span, 2)))
    return float(on_one_flight(doubt.model, rates))


def _before_inspection(doubt: Doubt, aged: dict[str, _Parts]) -> Notices:
    """Years of inspected flights lower the average without making the earlier ones safer."""
    if not (run := doubt.model.simulation):
        return
    if (run.inspection or run.shop_inspection) and doubt.below("control_program", "per_flight"):
        message = "The program's risk per flight is an average over its whole period."
        reversal = _of_program(doubt, _uninspected_rate(doubt, aged, run))
        path = ("simulation", "inspection" if run.inspection else "shop_inspection")
        opening = "Before the first inspection"
        yield from caution("before_inspection", path, ac("9.2.5"), message, opening, reversal)
    passing = {row["name"] for row in doubt.results["programs"] if row["within_guidelines"]}
    for number, each in enumerate(run.candidates):
        inspects = each.name in passing and (each.inspection or each.shop_inspection)
        if inspects and _is_high(doubt, rate := _uninspected_rate(doubt, aged, each)):
            message = (
                f"{each.name}: before the first inspection, risk per flight is above its "
                f"short-term guideline, at {figure(rate)} base events per flight."
            )
            place = ("simulation", "candidates", number)
            yield notice("candidate_before_inspection", place, ac("9.2.5"), message)


def _renewed(outlook: Outlook, parts: _Parts) -> Outlook:
    """With a new suspect part at each life limit. One that fails is not followed further."""
    cohort, limit = parts.cohort, parts.cohort.life_limit

    def later(day: float) -> Floats:
        return (cohort.flown_by(day) - planned_life(cohort)).clip(min=0)

    def events(day: float) -> float:
        whole, rest = np.divmod(later(day), limit)
        return float(cohort.count @ (whole * parts.life.cdf(limit) + parts.life.cdf(rest)))

    own, curve = outlook.uncorrected, known(outlook.events_by)
    cycles = own.part_cycles + float(cohort.count @ later(np.inf))
    return replace(
        outlook,
        uncorrected=replace(own, events=own.events + events(np.inf), part_cycles=cycles),
        events_by=lambda day: curve(day) + events(day),
    )


def _replacements(doubt: Doubt, aged: dict[str, _Parts]) -> Notices:
    """Uncorrected risk is that with no corrective action (5.10), and a better part is one."""
    run = doubt.model.simulation
    if run and (run.uncorrected_replacement or "replacement" in run.model_fields_set):
        return
    limited = {name: parts for name, parts in aged.items() if parts.cohort.life_limit < np.inf}
    if not limited:
        return
    outlooks = [_renewed(o, limited[o.name]) if o.name in limited else o for o in doubt.outlooks]
    message = "With no action, a part at its life limit is replaced by one that never fails."
    path: Path = (*next(iter(limited.values())).path, "life_limit")
    if run:
        path = ("simulation", "uncorrected_replacement")
    opening, reversal = "With the same part going back in", doubt.beside(doubt.assessor, outlooks)
    yield from caution("replacements_sound", path, ac("5.10"), message, opening, reversal)
