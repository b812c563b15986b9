"""The working behind a fleet risk."""

import math

from analyses.engine.results import step
from analyses.engine.taram import chain
from analyses.engine.taram.explain.input_steps import cp_steps, frequency_steps, life_steps
from analyses.engine.taram.explain.words import (
    BASIS_LETTERS,
    SUBSCRIPT,
    Steps,
    difference,
    fleet_name,
    number,
    of,
    outcome_name,
    product,
    risk_unit,
)
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.schema.outcomes import Outcome
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, WearOutFleet
from analyses.engine.taram.worksheet import Basis, Worksheet


def size_and_time(
    fleet: FleetModel, period: Period, horizon: Horizon
) -> tuple[float | None, float | None]:
    """Σ and T. At a constant rate Σ is the average over T (5.6.4, note).

    For wear-out Σ counts every airplane at risk (6.7), and a threshold makes T their average time.
    """
    airplane_days = fleet.airplane_days(period, horizon)
    days = fleet.life_days if horizon.days == math.inf else horizon.days
    if airplane_days is None or days is None or not fleet.knows_any_day:
        return fleet.airplanes_now, days
    if isinstance(fleet, WearOutFleet):
        flying = fleet.schedule(period).flies(horizon, None, fleet.age_unit)
        airplanes = fleet.share * int(flying.sum())
        by_threshold = horizon.threshold is not None and airplanes
        return airplanes, airplane_days / airplanes if by_threshold else days
    return airplane_days / days if days else fleet.airplanes_now, days


def fleet_risk_steps(
    sheet: Worksheet, symbol: str, period: Period, horizon: Horizon, basis: Basis
) -> Steps:
    """Ends with the uncorrected risk on `basis`."""
    if sheet.life and period == "life":
        yield from life_steps(sheet.life)
    occurrences = []
    for index, fleet in enumerate(sheet.fleets):
        steps = list(_occurrence_steps(fleet, period, horizon, fleet_name(sheet, index)))
        occurrences.append(steps[-1]["value"] or 0.0)
        yield from steps
    for index, outcome in enumerate(sheet.analysis.outcomes):
        yield from cp_steps(outcome, period, outcome_name(sheet, index))
    yield from sum_steps(sheet, symbol + BASIS_LETTERS[basis], period, occurrences, basis)


def severity_terms(outcome: Outcome, cp: float, subscript: str) -> tuple[str, str]:
    """CP × FIR in symbols and in numbers, with the increment of 5.3.2 where there is one."""
    symbols, filled = f"CP{subscript} × FIR", product(cp, outcome.fir)
    if outcome.without_condition is None or not cp:
        return symbols, filled
    increment = difference((cp, outcome.fir), chain.baseline(outcome, cp))
    return f"({symbols} − CP × FIR without the condition)", increment


def _occurrence_steps(
    fleet: FleetModel, period: Period, horizon: Horizon, name: str | None
) -> Steps:
    sub, count = SUBSCRIPT[period], fleet.count(period, horizon)
    label = of("Expected occurrences", name)
    if fleet.share < 1:
        formula = "Share of the airplanes counted"
        yield step(of("Bad batch", name), formula, number(fleet.share), fleet.share, "", "6.9.1")
    if isinstance(fleet, ConstantRateFleet):
        yield from frequency_steps(fleet, period, name)
        airplanes, days = size_and_time(fleet, period, horizon)
        rate, use = fleet.effective(period).value, utilization(fleet, period, horizon)
        filled = product(rate, use, airplanes or 0.0, days or 0.0)
        yield step(label, f"N = F{sub} × U{sub} × Σ{sub} × T{sub}", filled, count, "", "6.14.2")
        return
    if isinstance(fleet, WearOutFleet):
        formula = f"DA{sub} = Σ [F(t + Δt) − F(t)] / [1 − F(t)]"
        filled = f"Sum over {len(fleet.ages()):,} airplanes, each to {until(fleet, horizon)}"
        yield step(of("Defect airplanes", name), formula, filled, count, "airplanes", "7.3.1.2")
    not_detected = fleet.not_detected(period)
    filled = product(not_detected, count)
    yield step(label, f"N = ND × DA{sub}", filled, not_detected * count, "", "6.14.2.2")


def utilization(fleet: ConstantRateFleet, period: Period, horizon: Horizon) -> float:
    """U, averaged over the period's airplane-days."""
    unit, days = fleet.frequency.unit, fleet.airplane_days(period, horizon)
    if days:
        return fleet.exposure(unit, period, horizon) / days
    return fleet.stated_per_day(unit, period) or 0.0


def until(fleet: WearOutFleet, horizon: Horizon) -> str:
    if horizon.days == math.inf:
        return "its retirement"
    day = f"day {number(horizon.days)}"
    if horizon.threshold is not None:
        day = f"the later of {day} and {number(horizon.threshold)} {fleet.age_unit},"
    return f"{day} or its retirement if sooner"


def sum_steps(
    sheet: Worksheet, symbol: str, period: Period, occurrences: list[float], basis: Basis
) -> Steps:
    unit, parts = risk_unit(sheet, basis), []
    for row, outcome in enumerate(sheet.analysis.outcomes):
        cp = chain.conditional_probability(outcome, period)
        symbols, severity = severity_terms(outcome, cp, SUBSCRIPT[period])
        for column, count in enumerate(occurrences):
            formula, filled = f"{symbol} = N × {symbols}", f"{number(count)} × {severity}"
            value = count * chain.weight(outcome, cp)
            if basis == "fatalities":
                occupants = float(sheet.occupants[row, column])
                formula, filled = f"{formula} × EO", f"{filled} × {number(occupants)}"
                value *= occupants
            parts.append(value)
            label = of("Fleet risk", outcome_name(sheet, row), fleet_name(sheet, column))
            yield step(
                label, formula, filled, value, unit, "6.14.4" if period == "life" else "6.14.7"
            )
    if len(parts) > 1:
        filled, formula = " + ".join(map(number, parts)), f"{symbol} = sum of the parts"
        yield step("Fleet risk, all together", formula, filled, sum(parts), unit, "6.14.10.1")
