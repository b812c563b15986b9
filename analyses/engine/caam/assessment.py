"""Risk factors and per-flight risk of one period, and where they stand (AC 39-8A 9.2.2, 12)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.poisson import probabilities
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.results import CaamResults, known, side_of
from analyses.engine.results.caam import (
    LEVEL,
    MEASURES,
    ByLevel,
    ComparedProgram,
    Exposed,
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
        return left / ratio if (ratio := ratios[key]) else math.copysign(math.inf, left)

    return min((key for key in results["guidelines"] if ratios[key] is not None), key=events_left)


@dataclass(frozen=True)
class Assessor:
    model: CaamAnalysis
    ratios: Ratios

    def guideline(self, name: Limit, level: int) -> float:
        return self.model.guidelines[f"caam_{name}_{level}"]

    def guidelines(self) -> dict[Level, dict[Limit, float]]:
        return {LEVEL[n]: {k: self.guideline(k, n) for k in get_args(Limit)} for n in JUDGED_LEVELS}

    def by_level(self, base: float) -> ByLevel:
        ratios = (self.ratios[key] for key in LEVEL.values())
        level_3, level_4, level_5 = (None if ratio is None else base * ratio for ratio in ratios)
        return ByLevel(events=base, level_3=level_3, level_4=level_4, level_5=level_5)

    def incurred(self, key: Level) -> float:
        """The risk factor run since an earlier decision (9.2.12)."""
        return getattr(self.model.risk_incurred, key, None) or 0.0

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

    def period(
        self, names: Sequence[str], exposures: Sequence[Exposure], *, elapsed: bool = True
    ) -> Period:
        """The whole fleet's values, with each sub-population's beside them.

        With `elapsed`, the whole fleet's risk factors count any risk incurred.
        """
        parts: list[PopulationRisks] = [
            {"name": name, **self._risks(each.events, each.part_cycles)}
            for name, each in zip(names, exposures, strict=True)
        ]
        events = math.fsum(each.events for each in exposures)
        whole = self._risks(events, math.fsum(each.part_cycles for each in exposures))
        ahead = whole["risk_factor"]
        whole["risk_factor"] = self.with_incurred(ahead) if elapsed else ahead
        highest = max(parts, key=lambda part: part["per_flight_risk"]["events"])
        errors = [each.standard_error for each in exposures if each.standard_error is not None]
        threats = {
            LEVEL[n]: self._threat(n, whole["risk_factor"], highest["per_flight_risk"])
            for n in JUDGED_LEVELS
        }
        return {
            **whole,
            "risk_factor_ahead": ahead,
            "standard_error": math.hypot(*errors) if errors else None,
            "highest_per_flight_risk": highest["per_flight_risk"],
            "highest_subpopulation": highest["name"],
            "threat": max(filter(None, threats.values()), key=THREATS.index),
            "threat_by_level": threats,
            "probabilities": {
                key: None if (value := ahead[key]) is None else probabilities(value)
                for key in MEASURES
            },
            "subpopulations": parts,
        }

    def _risks(self, events: float, part_cycles: float) -> Exposed:
        flights = part_cycles / self.model.part_cycles_per_flight
        return {
            "risk_factor": self.by_level(events),
            "per_flight_risk": self.by_level(events / flights if flights > 0 else 0.0),
            "part_cycles": part_cycles,
            "flights": flights,
        }

    def above(self, values: ByLevel | Untimed, name: Limit, level: int) -> bool:
        return side_of(values[LEVEL[level]], self.guideline(name, level)) == "above"

    def _threat(self, level: int, risk_factor: ByLevel, per_flight: ByLevel) -> Threat | None:
        if risk_factor[LEVEL[level]] is None:
            return None
        if self.above(risk_factor, "short_risk_factor", level):
            return "high"
        if self.above(per_flight, "short_per_flight", level):
            return "high"
        return "elevated" if self.above(per_flight, "long_per_flight", level) else "reasonable"
