"""Base events without simulation: entered, from an MTBF, or from a life distribution."""

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam import cohorts, schema
from analyses.engine.caam.cohorts import IMMEDIATE_DAYS, Cohort, planned_life
from analyses.engine.caam.lives import Curve, cycles_flown, describe, failure_within, spread_of
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.working import Working, ac, course
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.errors import Path
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.results import figure


def direct_outlooks(model: schema.CaamAnalysis, working: Working) -> list[Outlook]:
    bases: list[tuple[Path, str, schema.Base]] = [
        (("subpopulations", number), each.name, each)
        for number, each in enumerate(model.subpopulations)
    ]
    outlooks = []
    for path, name, base in bases or [((), schema.MAIN_POPULATION, model)]:
        if base.forecast:
            outlooks.append(_entered(name, base.forecast, (*path, "forecast"), working))
        elif base.mtbf:
            outlooks.append(_from_mtbf(name, base.mtbf, (*path, "mtbf"), model, working))
        elif base.life:
            outlooks.append(_from_life(name, base.life, (*path, "life"), model, working))
    return outlooks


def _entered(name: str, given: schema.Forecast, path: Path, working: Working) -> Outlook:
    def entered(events: float, part_cycles: float) -> Exposure:
        return Exposure(events, part_cycles, "As entered", figure(events), ac("9.2.2"))

    working.list_variables(
        name,
        ("E", "Uncorrected base events", given.events, "events"),
        ("C", "Exposure", given.part_cycles, "part cycles"),
        ("", "Period", given.days, "days"),
    )
    whole, control, early = entered(given.events, given.part_cycles), None, None
    if given.control_events is not None and given.control_part_cycles:
        control = entered(given.control_events, given.control_part_cycles)
    share = min(IMMEDIATE_DAYS / given.days, 1.0) if given.days else None
    points = [(0.0, 0.0)]
    if given.events_60_days is not None:
        cycles = given.part_cycles_60_days or (share or 0) * given.part_cycles
        early = entered(given.events_60_days, cycles)
        points.append((min(IMMEDIATE_DAYS, given.days or np.inf), given.events_60_days))
    elif share:
        filled = f"{figure(given.events)} × {figure(share)}"
        formula = "E × share of the period in its first 60 days"
        early = Exposure(
            given.events * share, given.part_cycles * share, formula, filled, ac("11.3")
        )
        message = (
            f"{name}: the 60-day values spread the forecast evenly over its period. Enter the "
            "first 60 days' events if more of the risk comes early."
        )
        working.warn("spread_evenly", message, (*path, "events_60_days"), ac("11.3"))
    if not given.days:
        return Outlook(name, whole, control, early)
    days, events = zip(*points, (given.days, given.events), strict=True)
    return Outlook(name, whole, control, early, lambda day: float(np.interp(day, days, events)))


def _from_mtbf(
    name: str, given: schema.Mtbf, path: Path, model: schema.CaamAnalysis, working: Working
) -> Outlook:
    mtbf = given.cycles or (given.exposure_cycles or 0) / max(
        given.events or ASSUMED_FAILURES, 1e-9
    )
    if given.events == 0:
        assumed = figure(ASSUMED_FAILURES)
        message = f"{name}: with no event yet, {assumed} is assumed. 1 is more conservative."
        working.warn("no_events", message, (*path, "events"), "TARAM Handbook 6.10.1")
    pace = given.cycles_per_day
    remaining = given.remaining_cycles or (pace or 0) * model.fleet_life_years * DAYS_PER_YEAR
    working.list_variables(
        name,
        ("", "Events to date", given.events, "events"),
        ("", "Exposure to date", given.exposure_cycles, "part cycles"),
        ("MTBF", "Mean time between failures", mtbf, "cycles"),
        ("N", "Parts in service", given.parts, "parts"),
        ("U", "Utilization", pace, "cycles per day"),
        ("", "Average cycles left, uncorrected", remaining, "cycles"),
        ("", "Average cycles until corrected", given.control_cycles, "cycles"),
    )

    def over(cycles: float) -> Exposure:
        filled = f"{given.parts:,.8g} × {cycles:,.8g} / {mtbf:,.8g}"
        exposure = given.parts * cycles
        return Exposure(exposure / mtbf, exposure, "N × cycles each / MTBF", filled, course(1))

    control = over(given.control_cycles) if given.control_cycles else None
    if pace is None:
        return Outlook(name, over(remaining), control)
    early = over(min(IMMEDIATE_DAYS * pace, remaining))
    return Outlook(
        name, over(remaining), control, early, lambda day: over(min(day * pace, remaining)).events
    )


def _from_life(
    name: str, given: schema.LifeForecast, path: Path, model: schema.CaamAnalysis, working: Working
) -> Outlook:
    cohort = cohorts.in_service(given, path, model.as_of, model.fleet_life_years * DAYS_PER_YEAR)
    life = spread_of(given.distribution)
    cohorts.require_possible(life, cohort, (*path, "distribution"))
    lives = {"Life to failure": describe(given.distribution)}
    describe_parts(name, given, cohort, lives, path, working)
    control = None
    if given.forced_removal:
        span = np.minimum(planned_life(cohort, given.forced_removal), cohort.horizon)
        control = integrated(life, cohort, span)
    return Outlook(
        name,
        integrated(life, cohort, uncorrected_span(cohort)),
        control,
        integrated(life, cohort, uncorrected_span(cohort, IMMEDIATE_DAYS)),
        lambda day: events_within(life, cohort, uncorrected_span(cohort, day)),
        worst_rate(life, cohort),
    )


def uncorrected_span(cohort: Cohort, day: float = np.inf) -> Floats:
    return np.minimum(planned_life(cohort), cohort.flown_by(day))


def events_within(life: Curve, cohort: Cohort, span: Floats) -> float:
    return float((cohort.count * failure_within(life, cohort.age, span)).sum())


def integrated(life: Curve, cohort: Cohort, span: Floats, order: int = 64) -> Exposure:
    """Failures among today's parts within `span` more cycles each (course, part 4)."""
    events, parts = events_within(life, cohort, span), float(cohort.count.sum())
    cycles = float((cohort.count * cycles_flown(life, cohort.age, span, order)).sum())
    filled = f"{parts:,.0f} parts × {figure(events / parts)} on average"
    formula = "Σ [F(age + cycles to fly) − F(age)] / [1 − F(age)]"
    return Exposure(events, cycles, formula, filled, course(4))


def worst_rate(life: Curve, cohort: Cohort) -> float:
    span = uncorrected_span(cohort, IMMEDIATE_DAYS)
    flying = span > 0
    rates = failure_within(life, cohort.age[flying], span[flying]) / span[flying]
    return float(rates.max(initial=0))


def describe_parts(
    name: str,
    given: schema.Population,
    cohort: Cohort,
    lives: dict[str, str],
    path: Path,
    working: Working,
) -> None:
    """List a population's variables, and say which of its parts or cycles go uncounted."""
    pace = float(np.average(cohort.cycles_per_day, weights=cohort.count))
    working.list_variables(
        name,
        ("N", "Parts in service", float(cohort.count.sum()), "parts"),
        ("", "Average age", float(np.average(cohort.age, weights=cohort.count)), "cycles"),
        ("", "Oldest part", float(cohort.age.max()), "cycles"),
        ("U", "Average utilization", pace, "cycles per day"),
        ("", "Life limit", given.life_limit, "cycles"),
        *(("", label, text, "cycles") for label, text in lives.items()),
    )
    if given.life_limit and (cut := planned_life(cohort) > cohort.horizon).any():
        message = (
            f"{name}: {cohort.count[cut].sum():,.0f} parts are still short of their life limit "
            "when the fleet life ends. Their later risk is not counted."
        )
        working.warn("fleet_life_ends_first", message, ("fleet_life_years",), ac("9.2.2.3"))
    if (roster := given.airplanes) is None:
        return
    parked = (roster.cycles_per_day == 0) & ~roster.cracked
    for code, rows, why in (
        ("cracked_left_out", roster.cracked, "Found cracked, so taken to have been replaced"),
        ("parked_left_out", parked, "At 0 cycles a day, so counted as no risk"),
        ("no_credit_for_clean", roster.clean, "Found clean, but given no credit for it"),
    ):
        if (which := rows & ~roster.retired).any():
            working.warn(code, f"{why}: {roster.named(which)}.", (*path, "airplanes"), ac("9.2.1"))
