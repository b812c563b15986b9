"""Independent loss of two engines on a flight (course, part 9), and the shutdown rate (11.2).

A rate here is one engine's chance of a shutdown on one flight, which is 11.2's cycle, whatever
unit the file counts in.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from analyses.engine.arrays import Floats, Values, first, highest, largest, smallest
from analyses.engine.caam.assessment import on_one_flight
from analyses.engine.caam.forecasts import cohort_of, curve_of, uncorrected_span
from analyses.engine.caam.lives import Curve, failure_within, spread_of
from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.schema import CaamAnalysis, DualEngine
from analyses.engine.caam.verdicts import Verdicts
from analyses.engine.caam.working import ac, course
from analyses.engine.results import Step, figure, step
from analyses.engine.results.caam import DualRisk, DualRiskAtAge, Period

AGES = 20
_SEARCHED = np.linspace(0, 1, 10 * AGES + 1)


class _Aging(NamedTuple):
    """A life, the shutdowns of an engine per failure in it, and the ages that are reached."""

    name: str
    life: Curve
    share: Values
    youngest: Values
    oldest: Values
    tabulated: Values

    def rates(self, ages: Floats, per_flight: Values) -> Floats:
        return np.minimum(self.share * failure_within(self.life, ages, per_flight), 1.0)

    @property
    def ages(self) -> Floats:
        return self.youngest + (self.oldest - self.youngest) * _SEARCHED


def dual_risk(single: Values, engines: int) -> Values:
    """Per flight, from one engine's chance per flight: the ways to lose two, times its square."""
    return smallest(math.comb(engines, 2) * smallest(single, 1.0) ** 2, 1.0)


def level_of(model: CaamAnalysis) -> int:
    """Losing two engines forces a twin to land (B.4.1). With more engines it is level 3 (B.3.4)."""
    return 4 if model.engines_per_airplane == 2 else 3


def flights_in(model: CaamAnalysis, exposures: Sequence[Exposure]) -> float:
    flights = [each.part_cycles / model.part_cycles_per_flight for each in exposures]
    return float(max(flights, default=0.0) if model.same_engines else math.fsum(flights))


def best_staggered(model: CaamAnalysis, given: DualEngine, gap: float) -> float:
    """The highest risk per flight to come, with an airplane's engines `gap` cycles apart."""
    products = [0.0]
    for each in _lives(model, given):
        older = np.maximum(each.ages, min(each.youngest + gap, each.oldest))
        old, young = (
            each.rates(ages, model.cycles_per_flight) for ages in (older, (older - gap).clip(min=0))
        )
        products.append(float((old * young).max()))
    return float(dual_risk(math.sqrt(max(products)), model.engines_per_airplane))


def average_rate(model: CaamAnalysis, given: DualEngine, rates: Sequence[Values]) -> Values:
    """`rates` are each population's uncorrected base events per flight."""
    if given.rate is not None:
        return given.rate * model.cycles_per_flight
    return on_one_flight(model, rates) / model.engines_per_airplane * given.thrust_loss_share


def judged_rate(
    model: CaamAnalysis, given: DualEngine, rates: Sequence[Values], scales: Mapping[str, Values]
) -> Values:
    """At the worst age, unless the engines are staggered. `scales` is by each population's name."""
    average = average_rate(model, given, rates)
    if given.staggered:
        return average
    peaks = {
        each.name: highest(each.rates(each.ages, model.cycles_per_flight))
        for each in _lives(model, given)
    }
    if given.life:
        return largest(average, *peaks.values())
    own = [
        largest(
            peaks.get(name, 0.0) * scale,
            average_rate(model, given, [rate]) if given.rate is None else 0.0,
        )
        for (name, scale), rate in zip(scales.items(), rates, strict=True)
    ]
    return largest(average, on_one_flight(model, own))


def dual_engine(given: DualEngine, uncorrected: Period, verdicts: Verdicts) -> DualRisk:
    model, parts = verdicts.assessor.model, uncorrected["subpopulations"]
    engines, rates = model.engines_per_airplane, [p["per_flight_risk"]["events"] for p in parts]
    average = average_rate(model, given, rates)
    steps = [_average_step(model, given, uncorrected, average)]
    note = "The guideline assumes that no one cause can stop several engines."
    limit = model.guidelines["caam_shutdown_rate"]
    verdicts.add("shutdown_rate", "IFSD", steps.copy(), limit, "planning", note)

    lives = _lives(model, given)
    rate = judged_rate(model, given, rates, {part["name"]: 1.0 for part in parts})
    note = "for staggered engines" if given.staggered else "for random failures"
    if lives and not given.staggered:
        note = "with an airplane's engines all at the worst age"
        steps.append(_worst_step(model, lives, rate))
    level, risk = level_of(model), dual_risk(rate, engines)
    filled = f"{math.comb(engines, 2)} × {figure(rate)}²"
    formula, label = "pairs of engines × (rate per flight)²", f"Dual-engine risk, level {level}"
    steps.append(step(label, formula, filled, risk, "per flight", course(9)))
    guideline = verdicts.assessor.guideline("long_per_flight", level)
    note = f"Against the long-term guideline, {note}."
    verdicts.add("dual_engine_risk", "P_dual", steps, guideline, "uncorrected", note)
    return {
        "single_engine_rate": average,
        "per_flight_risk": risk,
        "level": level,
        "by_engines": {str(n): dual_risk(rate, n) for n in (2, 3, 4)},
        "by_age": [row for each in lives for row in _by_age(model, each)],
    }


def _average_step(model: CaamAnalysis, given: DualEngine, period: Period, rate: float) -> Step:
    if given.rate is None:
        base = figure(period["highest_per_flight_risk"]["events"])
        formula = "base events per flight / engines × share that lose thrust"
        filled = f"{base} / {model.engines_per_airplane} × {given.thrust_loss_share:g}"
    else:
        formula = "rate as entered × cycles per flight"
        filled = f"{figure(given.rate)} × {model.cycles_per_flight:g}"
    return step("In-flight shutdown rate", formula, filled, rate, "per engine cycle", ac("11.2"))


def _worst_step(model: CaamAnalysis, lives: Sequence[_Aging], rate: float) -> Step:
    found = []
    for each in lives:
        rates = each.rates(each.ages, model.cycles_per_flight)
        found.append(f"{each.name}: {figure(rates.max())} at {each.ages[rates.argmax()]:,.0f}")
    formula = (
        "[F(age + one flight) − F(age)] / [1 − F(age)] × shutdowns per failure, or the average"
    )
    label = "Shutdown rate at the worst age"
    return step(label, formula, "; ".join(found), rate, "per engine cycle", course(9))


def _lives(model: CaamAnalysis, given: DualEngine) -> list[_Aging]:
    simulation, found = model.simulation, []
    renews = simulation and (simulation.uncorrected_replacement or simulation.replacement) == "same"
    share = given.thrust_loss_share * model.parts_per_engine
    for path, name, parts in model.populations():
        life, cohort = curve_of(parts, model), cohort_of(parts, path, model)
        youngest = 0.0 if renews else float(cohort.age.min())
        oldest = highest(cohort.age + uncorrected_span(cohort))
        last = first(given.up_to_cycles, parts.life_limit, oldest)
        found.append(_Aging(name, life, share, youngest, oldest, last))
    if not given.life:
        return found
    own = spread_of(given.life)
    last = first(given.up_to_cycles, float(own.quantile(0.5)))
    oldest = largest(given.up_to_cycles or 0.0, *(e.oldest for e in found)) if found else last
    return [_Aging("Engines", own, 1.0, 0.0, oldest, last)]


def _by_age(model: CaamAnalysis, aging: _Aging) -> list[DualRiskAtAge]:
    """Unstaggered engines: all are the same age, and fail at that age's instantaneous rate."""
    ages = np.linspace(0, aging.tabulated, AGES + 1)
    singles = aging.rates(ages, model.cycles_per_flight)
    return [
        {
            "name": aging.name,
            "cycles": age,
            "single_engine_risk": single,
            "per_flight_risk": dual_risk(single, model.engines_per_airplane),
        }
        for age, single in zip(ages.tolist(), singles.tolist(), strict=True)
    ]
