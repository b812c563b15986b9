"""Base events without simulation: entered, from an MTBF, or from a life distribution.

Any input may be a column of trials (`analyses.engine.arrays`). Trials have no line of working.
"""

from collections.abc import Callable

import numpy as np

from analyses.engine.arrays import (
    Floats,
    Values,
    first,
    highest,
    is_many,
    largest,
    ratio,
    smallest,
    total,
)
from analyses.engine.caam import cohorts, findings, schema
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS, Cohort, planned_life
from analyses.engine.caam.fields import ForcedRemoval
from analyses.engine.caam.lives import Curve, cycles_flown, failure_within, spread_of
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.simulation.planning import fracture_of
from analyses.engine.caam.working import ac, course
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.errors import Path
from analyses.engine.results import figure

# Points of quadrature for the cycles that parts fly before they fail. Events need none.
FINE, COARSE = 64, 8


def outlooks(model: schema.CaamAnalysis, order: int = FINE) -> list[Outlook]:
    found = []
    for path, name, base in model.bases():
        if base.forecast:
            found.append(_entered(name, base.forecast))
        elif base.mtbf:
            found.append(_from_mtbf(name, base.mtbf, model))
        elif given := base.life:
            life, cohort = curve_of(given, model), cohort_of(given, (*path, "life"), model)
            found.append(from_life(name, life, cohort, given.forced_removal, order))
    return found


def worked(
    events: Values,
    cycles: Values,
    formula: str,
    filled: Callable[[], str],
    paragraph: str,
    worst: Values = None,
) -> Exposure:
    words = "" if is_many(events, cycles) else filled()
    return Exposure(events, cycles, formula, words, paragraph, worst_rate=worst)


def _entered(name: str, given: schema.Forecast) -> Outlook:
    def entered(events: Values, part_cycles: Values) -> Exposure:
        return worked(events, part_cycles, "As entered", lambda: figure(events), ac("9.2.2"))

    whole, control, early = entered(given.events, given.part_cycles), None, None
    if given.control_events is not None:
        control = entered(given.control_events, given.control_part_cycles)
    share = 0.0 if given.days is None else smallest(IMMEDIATE_DAYS / given.days, 1.0)
    points = [(0.0, 0.0)]
    if given.events_60_days is not None:
        cycles = first(given.part_cycles_60_days, share * given.part_cycles)
        early = entered(given.events_60_days, cycles)
        points.append((smallest(IMMEDIATE_DAYS, first(given.days, np.inf)), given.events_60_days))
    elif given.days is not None:
        early = worked(
            given.events * share,
            given.part_cycles * share,
            "E × share of the period in its first 60 days",
            lambda: f"{figure(given.events)} × {figure(share)}",
            ac("11.3"),
        )
    if given.days is None:
        return Outlook(name, whole, control, early)
    days, events = zip(*points, (given.days, given.events), strict=True)
    return Outlook(name, whole, control, early, lambda day: float(np.interp(day, days, events)))


def mtbf_of(given: schema.Mtbf, assume_one: bool) -> Values:
    if given.cycles is not None:
        return given.cycles
    return given.exposure_cycles / largest(findings.counted(given.events, assume_one), 1e-9)


def cycles_left(given: schema.Mtbf, model: schema.CaamAnalysis) -> Values:
    flown = first(given.cycles_per_day, 0.0) * model.fleet_life_years * DAYS_PER_YEAR
    return first(given.remaining_cycles, flown)


def _from_mtbf(name: str, given: schema.Mtbf, model: schema.CaamAnalysis) -> Outlook:
    mtbf, remaining = mtbf_of(given, model.assume_one_event), cycles_left(given, model)

    def over(cycles: Values) -> Exposure:
        return worked(
            given.parts * cycles / mtbf,
            given.parts * cycles,
            "N × cycles each / MTBF",
            lambda: f"{given.parts:,.8g} × {cycles:,.8g} / {mtbf:,.8g}",
            course(1),
        )

    control = None if given.control_cycles is None else over(given.control_cycles)
    if (pace := given.cycles_per_day) is None:
        return Outlook(name, over(remaining), control)
    early = over(smallest(IMMEDIATE_DAYS * pace, remaining))
    return Outlook(
        name, over(remaining), control, early, lambda day: over(min(day * pace, remaining)).events
    )


def cohort_of(given: schema.Population, path: Path, model: schema.CaamAnalysis) -> Cohort:
    return cohorts.in_service(given, path, model.as_of, model.fleet_life_years * DAYS_PER_YEAR)


def curve_of(
    given: schema.LifeForecast | schema.SimulatedParts, model: schema.CaamAnalysis
) -> Curve:
    """The age at failure."""
    if isinstance(given, schema.SimulatedParts):
        return fracture_of(given)
    return spread_of(findings.life_of(given, model.assume_one_event))


def from_life(
    name: str, life: Curve, cohort: Cohort, forced: ForcedRemoval | None, order: int
) -> Outlook:
    control = integrated(life, cohort, cohort.span(forced), order) if forced else None
    early = integrated(life, cohort, uncorrected_span(cohort, IMMEDIATE_DAYS), order)
    return Outlook(
        name,
        integrated(life, cohort, uncorrected_span(cohort), order),
        control,
        early,
        lambda day: events_within(life, cohort, uncorrected_span(cohort, day)),
        early.worst_rate,
    )


def uncorrected_span(cohort: Cohort, day: float = np.inf) -> Floats:
    return np.minimum(planned_life(cohort), cohort.flown_by(day))


def events_within(life: Curve, cohort: Cohort, span: Floats) -> float:
    return float((cohort.count * failure_within(life, cohort.age, span)).sum())


def integrated(life: Curve, cohort: Cohort, span: Floats, order: int = FINE) -> Exposure:
    """Failures among today's parts within `span` more cycles each (course, part 4)."""
    chance = failure_within(life, cohort.age, span)
    flown = cycles_flown(life, cohort.age, span, order)
    events, parts = total(cohort.count * chance), float(cohort.count.sum())
    return worked(
        events,
        total(cohort.count * flown),
        "Σ [F(age + cycles to fly) − F(age)] / [1 − F(age)]",
        lambda: f"{parts:,.0f} parts × {figure(events / parts)} on average",
        course(4),
        highest(ratio(chance, flown)),
    )


def worst_rate(life: Curve, cohort: Cohort) -> float:
    """In the first 60 days."""
    return integrated(life, cohort, uncorrected_span(cohort, IMMEDIATE_DAYS), COARSE).worst_rate
