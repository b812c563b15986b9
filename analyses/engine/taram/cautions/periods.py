"""Values given for one period (table 2) enter that period's risk value and no other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from analyses.engine.arrays import first, is_above, is_below
from analyses.engine.errors import Path, dotted
from analyses.engine.results import figure, notice
from analyses.engine.taram import chain
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import PERIOD_NAME, Notices
from analyses.engine.taram.frequency import failure_rate
from analyses.engine.taram.individual import individual_risk
from analyses.engine.taram.periods import NINETY_DAYS, Horizon, Period
from analyses.engine.taram.subfleets import ConstantRateFleet
from analyses.engine.taram.worksheet import FleetRisk

_PERIODS: tuple[Period, ...] = ("days_90", "control", "individual", "control_individual")


@dataclass(frozen=True)
class _Given:
    path: Path
    symbol: str
    period: Period
    value: float
    usual: float


def cautions(doubt: Doubt) -> Notices:
    given = list({each.path: each for each in _given(doubt)}.values())
    if higher := [each for each in given if is_above(each.value, each.usual)]:
        yield from _higher(doubt, higher)
    for periods in (("control",), ("individual", "control_individual")):
        lower = [
            each for each in given if each.period in periods and is_below(each.value, each.usual)
        ]
        if lower and (reversal := doubt.under({dotted(each.path): None for each in lower})):
            for each in lower:
                message = f"{_compared(each)}." + reversal.told("With the usual values")
                yield notice("lower_in_period", each.path, "Table 2", message, reversal.keys)


def lower_in_control(doubt: Doubt) -> dict[str, None]:
    """What takes away each value that lowers the risk of the control program as entered."""
    lower = (each for each in _given(doubt) if is_below(each.value, each.usual))
    return {dotted(each.path): None for each in lower if each.period == "control"}


def _compared(each: _Given) -> str:
    own = f"{each.symbol} is {figure(each.value)} for the {PERIOD_NAME[each.period]}"
    return f"{own}, against {figure(each.usual)} otherwise"


def _higher(doubt: Doubt, higher: list[_Given]) -> Notices:
    reversal = doubt.with_values(_carried_over(doubt))
    soon = doubt.sheet.judged(doubt.sheet.ninety_days.both(), "control")
    mtcp = first(doubt.assessment.mtcp.value, math.inf)
    spans = [(90.0, soon)]
    if program := doubt.assessment.program:
        spans.append((program.horizon.days, program.judged))
    late = any(
        risk.guidelines and is_above(risk.share, 1.0) and mtcp > days for days, risk in spans
    )
    for each in higher:
        yield notice(
            "higher_in_period",
            each.path,
            "Table 2",
            f"{_compared(each)}. The longer periods that hold this one, and MTCP, do not use it."
            + reversal.told("If they did")
            + " The control guideline would be reached before MTCP." * late,
            [*reversal.keys, *["mtcp_days"] * late],
        )


def _carried_over(doubt: Doubt) -> dict[str, float]:
    """Each risk value, with what the shorter periods within it add by their own variables."""
    sheet, program = doubt.sheet, doubt.assessment.program

    def added(period: Period, horizon: Horizon, usual: Period, name: str) -> float:
        basis = doubt.assessment.fleet_risks[name].basis
        if not sheet.knows_any_day:  # DA is known for the period, but only under its own name.
            counts = [(f.count(period, horizon), f) for f in sheet.fleets]
            before = np.outer(sheet.weights(usual), [n * f.not_detected(usual) for n, f in counts])
            return sheet.risk(period, horizon).beyond(FleetRisk(before, sheet.occupants)).on(basis)
        return sheet.risk(period, horizon).beyond(sheet.risk(usual, horizon)).on(basis)

    name, individual = "total_fleet_risk", [individual_risk(sheet, "days_90", NINETY_DAYS).value]
    extra, values = [added("days_90", NINETY_DAYS, "life", name)], {}
    if program:
        extra.append(added("control", program.horizon, "life", name))
        first_days = program.horizon.capped(90.0) if sheet.knows_any_day else NINETY_DAYS
        values["control_fleet_risk"] = program.judged.value + added(
            "days_90", first_days, "control", "control_fleet_risk"
        )
        values["control_individual_risk"] = individual[0]
        individual.append(program.individual.value)
    return values | {
        name: sheet.judged_total.value + max(extra),
        "individual_risk": max(individual),
    }


def _given(doubt: Doubt) -> Iterator[_Given]:
    def each(path: Path, symbol: str, values: Any, usual: float) -> Iterator[_Given]:
        for period in _PERIODS:
            if (value := getattr(values, period, None)) is not None:
                yield _Given((*path, period), symbol, period, value, usual)

    analysis = doubt.analysis
    for index, outcome in enumerate(analysis.outcomes):
        usual = chain.conditional_probability(outcome, "life")
        yield from each(("outcomes", index, "cp_by_period"), "CP", outcome.cp_by_period, usual)
    for fleet in doubt.sheet.fleets:
        by_period, usual = analysis.not_detected_by_period, fleet.not_detected("life")
        yield from each(("not_detected_by_period",), "ND", by_period, usual)
        if isinstance(fleet, ConstantRateFleet):
            rates, usual = fleet.frequency.by_period, failure_rate(fleet.frequency, "life")
            yield from each((*fleet.frequency_path, "by_period"), "F", rates, usual)
        today = first(fleet.airplanes_now, 0.0) / fleet.share
        for period in _PERIODS[:2]:
            for key, value in getattr(fleet.subfleet, period) or ():
                symbol = "Σ" if key == "airplanes" else "U"
                usual = today if key == "airplanes" else getattr(fleet.subfleet, key)
                if value is not None:
                    yield _Given((*fleet.path, period, key), symbol, period, value, usual)
