"""Independent loss of two engines on a flight (course, part 9), and the shutdown rate (11.2)."""

import math

import numpy as np

from analyses.engine.caam.lives import Curve, Spread, failure_within, spread_of
from analyses.engine.caam.schema import MAIN_POPULATION, CaamAnalysis, DualEngine, Population
from analyses.engine.caam.simulation.planning import fracture_of
from analyses.engine.caam.verdicts import Verdicts
from analyses.engine.caam.working import ac, course
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.results import figure, step
from analyses.engine.results.caam import DualRisk, DualRiskAtAge, Period

AGES = 20


def dual_risk(single: float, engines: int) -> float:
    """Per flight, from one engine's chance per flight: the ways to lose two, times its square."""
    return min(math.comb(engines, 2) * min(single, 1.0) ** 2, 1.0)


def dual_engine(given: DualEngine, uncorrected: Period, verdicts: Verdicts) -> DualRisk:
    model = verdicts.assessor.model
    engines, per_flight = model.engines_per_airplane, model.cycles_per_flight
    if given.rate is None:
        base = uncorrected["highest_per_flight_risk"]["events"]
        rate = base / (engines * per_flight) * given.thrust_loss_share
        formula = "base events per flight / (engines × cycles per flight) × share that lose thrust"
        filled = f"{figure(base)} / ({engines} × {per_flight:g}) × {given.thrust_loss_share:g}"
    else:
        rate, formula, filled = given.rate, "As entered", figure(given.rate)
    single = step("In-flight shutdown rate", formula, filled, rate, "per engine cycle", ac("11.2"))
    note = "The guideline assumes that no one cause can stop several engines."
    limit = model.guidelines["caam_shutdown_rate"]
    verdicts.add("shutdown_rate", "IFSD", [single], limit, "planning", note)

    # Losing two engines forces a twin to land (B.4.1). With more engines it is level 3 (B.3.4).
    level, risk = 4 if engines == 2 else 3, dual_risk(rate * per_flight, engines)
    filled = f"{math.comb(engines, 2)} × {figure(rate * per_flight)}²"
    formula, label = "pairs of engines × (rate per flight)²", f"Dual-engine risk, level {level}"
    steps = [single, step(label, formula, filled, risk, "per flight", course(9))]
    guideline = verdicts.assessor.guideline("long_per_flight", level)
    note = "Against the long-term guideline, for random failures or staggered engines."
    verdicts.add("dual_engine_risk", "P_dual", steps, guideline, "uncorrected", note)
    return {
        "single_engine_rate": rate,
        "per_flight_risk": risk,
        "level": level,
        "by_engines": {str(n): dual_risk(rate * per_flight, n) for n in (2, 3, 4)},
        "by_age": [row for source in _lives(model, given) for row in _by_age(model, *source)],
    }


def _lives(model: CaamAnalysis, given: DualEngine) -> list[tuple[str, Curve, float, float]]:
    """A name, a life, shutdowns of an engine per failure in that life, and the last age."""
    if given.life:
        life = spread_of(given.life)
        return [("Engines", life, 1.0, given.up_to_cycles or _typical(life))]
    found: list[tuple[str, Curve, Population, float]] = []
    for name, base in [(MAIN_POPULATION, model), *((s.name, s) for s in model.subpopulations)]:
        if base.life:
            life = spread_of(base.life.distribution)
            found.append((name, life, base.life, _typical(life)))
    for _, name, parts in model.simulation.populations() if model.simulation else []:
        fracture = fracture_of(parts)
        typical = _typical(fracture.initiation) + _typical(fracture.propagation)
        found.append((name, fracture, parts, typical))
    share, days = (
        given.thrust_loss_share * model.parts_per_engine,
        model.fleet_life_years * DAYS_PER_YEAR,
    )
    return [
        (name, life, share, given.up_to_cycles or parts.life_limit or _oldest(parts, days, typical))
        for name, life, parts, typical in found
    ]


def _typical(life: Spread) -> float:
    return float(life.quantile(0.5))


def _oldest(parts: Population, days: float, otherwise: float) -> float:
    """The age that the oldest listed part reaches in the fleet life."""
    if not (parts.parts and parts.cycles_per_day):
        return otherwise
    return max(each.cycles for each in parts.parts) + parts.cycles_per_day * days


def _by_age(
    model: CaamAnalysis, name: str, life: Curve, share: float, last: float
) -> list[DualRiskAtAge]:
    """Unstaggered engines: all are the same age, and fail at that age's instantaneous rate."""
    ages = np.linspace(0, last, AGES + 1)
    singles = np.minimum(share * failure_within(life, ages, model.cycles_per_flight), 1.0)
    return [
        {
            "name": name,
            "cycles": age,
            "single_engine_risk": single,
            "per_flight_risk": dual_risk(single, model.engines_per_airplane),
        }
        for age, single in zip(ages.tolist(), singles.tolist(), strict=True)
    ]
