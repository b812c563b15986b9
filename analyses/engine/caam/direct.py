"""Each population's outlook without simulation, with its variables and what is said of it."""

import numpy as np

from analyses.engine.caam import cohorts, findings, forecasts, schema
from analyses.engine.caam.cohorts import Cohort, planned_life
from analyses.engine.caam.lives import describe, spread_of
from analyses.engine.caam.outlook import Outlook
from analyses.engine.caam.working import Working, ac
from analyses.engine.errors import Path
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.results import figure, known, step


def direct_outlooks(model: schema.CaamAnalysis, working: Working) -> list[Outlook]:
    for path, name, base in model.bases():
        if base.forecast:
            _entered(name, base.forecast, (*path, "forecast"), working)
        elif base.mtbf:
            _from_mtbf(name, base.mtbf, (*path, "mtbf"), model, working)
        elif base.life:
            _from_life(name, base.life, (*path, "life"), model, working)
    return forecasts.outlooks(model)


def _entered(name: str, given: schema.Forecast, path: Path, working: Working) -> None:
    working.list_variables(
        name,
        ("E", "Uncorrected base events", given.events, "events"),
        ("C", "Exposure", given.part_cycles, "part cycles"),
        ("", "Period", given.days, "days"),
    )
    if given.days and given.events_60_days is None:
        message = (
            f"{name}: the 60-day values spread the forecast evenly over its period. Enter the "
            "first 60 days' events if more of the risk comes early."
        )
        working.warn("spread_evenly", message, (*path, "events_60_days"), ac("11.3"))


def _from_mtbf(
    name: str, given: schema.Mtbf, path: Path, model: schema.CaamAnalysis, working: Working
) -> None:
    if given.events == 0:
        _none_yet(name, (*path, "events"), model, working)
    mtbf = forecasts.mtbf_of(given, model.assume_one_event)
    working.list_variables(
        name,
        ("", "Events to date", given.events, "events"),
        ("", "Exposure to date", given.exposure_cycles, "part cycles"),
        ("MTBF", "Mean time between failures", mtbf, "cycles"),
        ("N", "Parts in service", given.parts, "parts"),
        ("U", "Utilization", given.cycles_per_day, "cycles per day"),
        ("", "Average cycles left, uncorrected", forecasts.cycles_left(given, model), "cycles"),
        ("", "Average cycles until corrected", given.control_cycles, "cycles"),
    )


def _none_yet(name: str, path: Path, model: schema.CaamAnalysis, working: Working) -> None:
    if not model.assume_one_event:
        assumed = figure(ASSUMED_FAILURES)
        message = f"{name}: with no event yet, {assumed} is assumed. 1 is more conservative."
        working.warn("no_events", message, path, "TARAM Handbook 6.10.1")


def _from_life(
    name: str, given: schema.LifeForecast, path: Path, model: schema.CaamAnalysis, working: Working
) -> None:
    cohort = forecasts.cohort_of(given, path, model)
    if given.weibayes:
        findings.require_fit(given, path)
    life = findings.life_of(given, model.assume_one_event)
    cohorts.require_possible(spread_of(life), cohort, (*path, "distribution"))
    label = "Life to failure, by Weibayes" if given.weibayes else "Life to failure"
    describe_parts(name, given, cohort, {label: describe(life)}, path, working)
    if not given.weibayes:
        return
    past, beta = findings.history(given), known(life.beta)
    if not past.failures:
        _none_yet(name, (*path, "weibayes"), model, working)
    failures = figure(findings.counted(past.failures, model.assume_one_event))
    age = "(t − γ)" if life.gamma else "t"
    formula = f"(Σ {age}^β / failures)^(1/β)"
    filled = f"(Σ {age}^{beta:g} over {past.counts.sum():,.0f} parts / {failures})^(1/{beta:g})"
    fit = step(f"Weibayes η: {name}", formula, filled, life.eta, "cycles", ac("E.2.2"))
    working.steps["fit"].append(fit)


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
    if (roster := given.roster) is None:
        return
    parked = (roster.cycles_per_day == 0) & ~roster.cracked
    for code, rows, why in (
        ("cracked_left_out", roster.cracked, "Found cracked, so taken to have been replaced"),
        ("parked_left_out", parked, "At 0 cycles a day, so counted as no risk"),
        ("no_credit_for_clean", roster.clean, "Found clean, but given no credit for it"),
    ):
        if (which := rows & ~roster.retired).any():
            working.warn(code, f"{why}: {roster.named(which)}.", (*path, "airplanes"), ac("9.2.1"))
