"""Risk factors and per-flight risk of one period, and where they stand (AC 39-8A 9.2.2, 12)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analyses.engine.caam.outlook import Exposure
from analyses.engine.caam.poisson import probabilities
from analyses.engine.caam.ratios import Ratios
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.results import side_of

Period = dict[str, Any]
JUDGED_LEVELS = (3, 4)  # Level 5 has no guideline: level 4's covers it (11.1.2).
THREATS = ("reasonable", "elevated", "high")


@dataclass(frozen=True)
class Assessor:
    model: CaamAnalysis
    ratios: Ratios

    def guideline(self, name: str, level: int) -> float:
        """`name` is short_risk_factor, short_per_flight or long_per_flight."""
        return self.model.guidelines[f"caam_{name}_{level}"]

    def guidelines(self) -> dict[str, dict[str, float]]:
        names = ("short_risk_factor", "short_per_flight", "long_per_flight")
        return {
            f"level_{n}": {name: self.guideline(name, n) for name in names} for n in JUDGED_LEVELS
        }

    def by_level(self, base: float) -> dict[str, float | None]:
        levels = {key: None if r is None else base * r for key, r in self.ratios.items()}
        return {"events": base, **levels}

    def period(self, names: Sequence[str], exposures: Sequence[Exposure]) -> Period:
        """The whole fleet's values, with each sub-population's beside them."""
        parts = [
            {"name": name, **self._risks(each.events, each.part_cycles)}
            for name, each in zip(names, exposures, strict=True)
        ]
        events = math.fsum(each.events for each in exposures)
        whole = self._risks(events, math.fsum(each.part_cycles for each in exposures))
        highest = max(parts, key=lambda part: part["per_flight_risk"]["events"])
        errors = [each.standard_error for each in exposures if each.standard_error is not None]
        threats = {
            f"level_{n}": self._threat(n, whole["risk_factor"], highest["per_flight_risk"])
            for n in JUDGED_LEVELS
        }
        return {
            **whole,
            "standard_error": math.hypot(*errors) if errors else None,
            "highest_per_flight_risk": highest["per_flight_risk"],
            "highest_subpopulation": highest["name"],
            "threat": max(filter(None, threats.values()), key=THREATS.index),
            "threat_by_level": threats,
            "probabilities": {
                key: None if value is None else probabilities(value)
                for key, value in whole["risk_factor"].items()
            },
            "subpopulations": parts,
        }

    def _risks(self, events: float, part_cycles: float) -> Period:
        flights = part_cycles / self.model.part_cycles_per_flight
        return {
            "risk_factor": self.by_level(events),
            "per_flight_risk": self.by_level(events / flights if flights > 0 else 0.0),
            "part_cycles": part_cycles,
            "flights": flights,
        }

    def above(self, values: dict[str, Any], name: str, level: int) -> bool:
        return side_of(values[f"level_{level}"], self.guideline(name, level)) == "above"

    def _threat(self, level: int, risk_factor: Period, per_flight: Period) -> str | None:
        if risk_factor[f"level_{level}"] is None:
            return None
        if self.above(risk_factor, "short_risk_factor", level):
            return "high"
        if self.above(per_flight, "short_per_flight", level):
            return "high"
        return "elevated" if self.above(per_flight, "long_per_flight", level) else "reasonable"
