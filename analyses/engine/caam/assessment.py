"""Risk factors and per-flight risk of one period, and where they stand (AC 39-8A 9.2.2, 12)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

from analyses.engine.arrays import Values, first, is_many, largest, ratio
from analyses.engine.caam.incurred import at_level
from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.poisson import probabilities
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.results import CaamResults, known, side_of
from analyses.engine.results.caam import (
    LEVEL,
    MEASURES,
    ByLevel,
    ComparedProgram,
    Level,
    Limit,
    Period,
    PopulationRisks,
    Ratios,
    SimulatedRun,
    Threat,
    Untimed,
)

JUDGED_LEVELS = (3, 4)  # Level 5 has no guideline: level 4's covers it (11.1.2).
THREATS = get_args(Threat)


def incurred_at(results: CaamResults, level: Level) -> float:
    return (given[level] or 0.0) if (given := results.get("risk_incurred")) else 0.0


def run_of(results: CaamResults, program: ComparedProgram) -> SimulatedRun:
    return known(results["simulation"])["runs"][program["run"]]


def tightest_level(results: CaamResults) -> Level:
    """The level, such as level_4, whose short-term guideline the fewest base events would reach."""
    ratios = results["hazard_ratios"]

    def events_left(key: Level) -> float:
        left = results["guidelines"][key]["short_risk_factor"] - incurred_at(results, key)
        return left / own if (own := ratios[key]) else math.copysign(math.inf, left)

    return min((key for key in results["guidelines"] if ratios[key] is not None), key=events_left)


def added(values: Sequence[Values]) -> Values:
    return sum(values) if is_many(*values) else math.fsum(values)


def on_one_flight(model: CaamAnalysis, risks: Sequence[Values]) -> Values:
    """Of the populations' own risks, what the airplanes most at risk run."""
    return added(risks) if model.same_engines else largest(*risks)


@dataclass(frozen=True)
class Assessor:
    """But for `period`, its numbers may be columns of trials."""

    model: CaamAnalysis
    ratios: Ratios

    def guideline(self, name: Limit, level: int) -> float:
        return self.model.guidelines[f"caam_{name}_{level}"]

    def guidelines(self) -> dict[Level, dict[Limit, float]]:
        return {LEVEL[n]: {k: self.guideline(k, n) for k in get_args(Limit)} for n in JUDGED_LEVELS}

    def by_level(self, base: Values) -> ByLevel:
        ratios = (self.ratios[key] for key in LEVEL.values())
        level_3, level_4, level_5 = (None if own is None else base * own for own in ratios)
        return ByLevel(events=base, level_3=level_3, level_4=level_4, level_5=level_5)

    def incurred(self, key: Level) -> Values:
        """The risk factor run since an earlier decision (9.2.12)."""
        return first(at_level(self.model, self.ratios, key), 0.0)

    def with_incurred(self, ahead: ByLevel) -> ByLevel:
        """Risk factors that count the elapsed exposure. Base events stay those still to come."""
        counted = ahead.copy()
        for key in self.ratios:
            if (value := ahead[key]) is not None:
                counted[key] = value + self.incurred(key)
        return counted

    def spent_level(self) -> int | None:
        """A level whose short-term guideline the risk incurred has passed by itself."""
        incurred = self.with_incurred(self.by_level(0.0))
        spent = (n for n in JUDGED_LEVELS if self.above(incurred, "short_risk_factor", n))
        return next(spent, None)

    def rate(self, exposure: Exposure) -> Values:
        """Base events per flight."""
        return ratio(exposure.events, exposure.part_cycles / self.model.part_cycles_per_flight)

    def risk_factor(self, exposures: Sequence[Exposure], *, elapsed: bool = False) -> ByLevel:
        """With `elapsed`, it counts any risk incurred."""
        ahead = self.by_level(added([each.events for each in exposures]))
        return self.with_incurred(ahead) if elapsed else ahead

    def per_flight(self, exposures: Sequence[Exposure]) -> ByLevel:
        """What the per-flight verdicts use."""
        return self.by_level(on_one_flight(self.model, [self.rate(each) for each in exposures]))

    def period(
        self, names: Sequence[str], exposures: Sequence[Exposure], *, elapsed: bool = True
    ) -> Period:
        """The whole fleet's values, with each sub-population's beside them."""
        parts: list[PopulationRisks] = [
            {
                "name": name,
                "risk_factor": self.risk_factor([each]),
                "per_flight_risk": self.per_flight([each]),
                "part_cycles": each.part_cycles,
                "flights": each.part_cycles / self.model.part_cycles_per_flight,
            }
            for name, each in zip(names, exposures, strict=True)
        ]
        ahead, judged = self.risk_factor(exposures), self.per_flight(exposures)
        counted = self.risk_factor(exposures, elapsed=elapsed)
        cycles = math.fsum(each.part_cycles for each in exposures)
        flights = cycles / self.model.part_cycles_per_flight
        if self.model.same_engines:  # A flight counts once, however many kinds of part it carries.
            flights = ratio(ahead["events"], judged["events"], max(p["flights"] for p in parts))
        highest = max(parts, key=lambda part: part["per_flight_risk"]["events"])
        errors = [each.standard_error for each in exposures if each.standard_error is not None]
        threats = {LEVEL[n]: self._threat(n, counted, judged) for n in JUDGED_LEVELS}
        return {
            "risk_factor": counted,
            "per_flight_risk": self.by_level(ratio(ahead["events"], flights)),
            "part_cycles": cycles,
            "flights": flights,
            "risk_factor_ahead": ahead,
            "standard_error": math.hypot(*errors) if errors else None,
            "highest_per_flight_risk": judged,
            "highest_subpopulation": highest["name"],
            "threat": max(filter(None, threats.values()), key=THREATS.index),
            "threat_by_level": threats,
            "probabilities": {
                key: None if (value := ahead[key]) is None else probabilities(value)
                for key in MEASURES
            },
            "subpopulations": parts,
        }

    def above(self, values: ByLevel | Untimed, name: Limit, level: int) -> bool:
        return side_of(values[LEVEL[level]], self.guideline(name, level)) == "above"

    def any_above(self, values: ByLevel | Untimed, name: Limit) -> bool:
        return any(self.above(values, name, level) for level in JUDGED_LEVELS)

    def _threat(self, level: int, risk_factor: ByLevel, per_flight: ByLevel) -> Threat | None:
        if risk_factor[LEVEL[level]] is None:
            return None
        if self.above(risk_factor, "short_risk_factor", level):
            return "high"
        if self.above(per_flight, "short_per_flight", level):
            return "high"
        return "elevated" if self.above(per_flight, "long_per_flight", level) else "reasonable"
