"""Fleet risk over any horizon: the core that every risk value and every study is built on."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError
from analyses.engine.results import side_of
from analyses.engine.taram import chain
from analyses.engine.taram.life_model import LifeModel, life_model
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets import model_of

Basis = Literal["fatalities", "weighted_events"]

# 5.4.4: the 90-day risks that have a priority rating of zero.
PRIORITY_ZERO: dict[Basis, float] = {"fatalities": 2.552e-10, "weighted_events": 1.701e-12}


@dataclass(frozen=True, eq=False)
class FleetRisk:
    """Weighted events and their EO, one row an outcome and one column a sub-fleet (6.14.10.1)."""

    cells: Floats
    occupants: Floats

    def on(self, basis: Basis) -> float:
        return float((self.cells * self.occupants if basis == "fatalities" else self.cells).sum())

    def both(self) -> dict[str, float]:
        return {basis: self.on(basis) for basis in get_args(Basis)}

    def of_outcome(self, index: int) -> "FleetRisk":
        return FleetRisk(self.cells[index], self.occupants[index])

    def of_subfleet(self, index: int) -> "FleetRisk":
        return FleetRisk(self.cells[:, index], self.occupants[:, index])

    def __add__(self, other: "FleetRisk") -> "FleetRisk":
        return FleetRisk(self.cells + other.cells, self.occupants)

    def beyond(self, earlier: "FleetRisk") -> "FleetRisk":
        return FleetRisk(np.maximum(self.cells - earlier.cells, 0.0), self.occupants)

    def __mul__(self, share: float) -> "FleetRisk":
        return FleetRisk(self.cells * share, self.occupants)


class Worksheet:
    """An analysis, ready to give its risk at any day. `life` replaces the file's life model."""

    def __init__(self, analysis: TaramAnalysis, life: LifeModel | None = None) -> None:
        self.analysis = analysis
        listed = analysis.method == "wear_out" and any(s.airplanes for s in analysis.subfleets)
        self.life = life or (life_model(analysis) if listed else None)
        self.fleets = [model_of(analysis, i, self.life) for i in range(len(analysis.subfleets))]
        self.occupants = np.array(
            [[chain.exposed_occupants(o, s) for s in analysis.subfleets] for o in analysis.outcomes]
        )
        self._weights: dict[Period, Floats] = {}
        _refuse_negative_increments(analysis)

    def weights(self, period: Period) -> Floats:
        """CP × FIR of each outcome."""
        if period not in self._weights:
            outcomes = self.analysis.outcomes
            self._weights[period] = np.array(
                [chain.weight(o, chain.conditional_probability(o, period)) for o in outcomes]
            )
        return self._weights[period]

    def risk(self, period: Period, horizon: Horizon) -> FleetRisk:
        """Uncorrected fleet risk up to a horizon, with the variables of a period (6.14.4)."""
        occurrences = [fleet.occurrences(period, horizon) for fleet in self.fleets]
        return FleetRisk(np.outer(self.weights(period), occurrences), self.occupants)

    def risk_by(self, day: float) -> FleetRisk:
        """The cumulative uncorrected risk that MTCP is read from."""
        return self.risk("mtcp", Horizon(day))

    def count(self, period: Period, horizon: Horizon) -> float:
        """DA, or the constant-rate number of occurrences, over all sub-fleets."""
        return sum(fleet.count(period, horizon) for fleet in self.fleets)

    @cached_property
    def total(self) -> FleetRisk:
        return self.risk("life", FLEET_LIFE)

    @cached_property
    def ninety_days(self) -> FleetRisk:
        return self.risk("days_90", NINETY_DAYS)

    @cached_property
    def exposed_occupants(self) -> float:
        """Total fatalities over total weighted events; where there is no risk, the largest EO."""
        events = self.total.on("weighted_events")
        if not events:
            return float(self.occupants.max())
        return float((self.total.cells / events * self.occupants).sum())

    @cached_property
    def basis(self) -> Basis:
        """Table 3, note 1. Non-fatal injuries are always counted in people (5.2.3)."""
        side = side_of(self.exposed_occupants, self.analysis.guidelines["basis_occupants"])
        return "weighted_events" if side == "below" and self.is_fatal else "fatalities"

    @property
    def is_fatal(self) -> bool:
        return self.analysis.non_fatal_injury is None

    def guideline(self, key: str) -> float | None:
        """A row of table 3. Non-fatal injuries have no guideline (5.2.3)."""
        return self.analysis.guidelines[key] if self.is_fatal else None

    @cached_property
    def priority_ratings(self) -> dict[Basis, float]:
        """5.4.4 on each basis that has any risk. The higher one is the priority rating."""
        risks = {basis: self.ninety_days.on(basis) for basis in PRIORITY_ZERO}
        return {
            basis: 2 * math.log10(risk / PRIORITY_ZERO[basis])
            for basis, risk in risks.items()
            if risk > 0 and self.is_fatal
        }

    @property
    def incurred(self) -> dict[str, float]:
        """Risk run since an earlier decision, on both bases."""
        incurred = self.analysis.risk_incurred
        return {basis: getattr(incurred, basis, 0.0) for basis in get_args(Basis)}

    @property
    def knows_any_day(self) -> bool:
        return all(fleet.knows_any_day for fleet in self.fleets)

    @cached_property
    def life_days(self) -> float | None:
        """The remaining life of the whole fleet, where every sub-fleet gives its own."""
        known = [days for fleet in self.fleets if (days := fleet.life_days) is not None]
        return max(known) if len(known) == len(self.fleets) else None


def _refuse_negative_increments(analysis: TaramAnalysis) -> None:
    for index, outcome in enumerate(analysis.outcomes):
        if outcome.without_condition is None:
            continue
        for period in get_args(Period):
            cp = chain.conditional_probability(outcome, period)
            without = math.prod(chain.baseline(outcome, cp))
            if chain.can_occur(outcome, period) and side_of(without, cp * outcome.fir) == "above":
                key = "fir" if chain.baseline(outcome, cp)[1] > outcome.fir else "cp"
                raise InputError.at(
                    ("outcomes", index, "without_condition", key),
                    "CP × FIR is higher without the condition than with it (5.3.2).",
                )
