"""Fleet risk over any horizon: the core that every risk value and every study is built on."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from analyses.engine.arrays import (
    Floats,
    Values,
    anywhere,
    highest,
    is_above,
    is_below,
    is_many,
    ratio,
    side_by_side,
    where,
)
from analyses.engine.caching import cached_property, remembered
from analyses.engine.errors import InputError
from analyses.engine.results import Basis, known, side_of
from analyses.engine.taram import chain
from analyses.engine.taram.life_model import LifeModel, life_model
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS, Horizon, Period
from analyses.engine.taram.schedule import Listed
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets import model_of
from analyses.engine.taram.subfleets.base import ScheduledFleet

# 5.4.4: the 90-day risks that have a priority rating of zero.
PRIORITY_ZERO: dict[Basis, float] = {"fatalities": 2.552e-10, "weighted_events": 1.701e-12}


@dataclass(frozen=True, eq=False)
class FleetRisk:
    """Weighted events and their EO, one row an outcome and one column a sub-fleet (6.14.10.1).

    Many trials have one such table each.
    """

    cells: Floats
    occupants: Floats

    def on(self, basis: Basis) -> Values:
        cells = self.cells * self.occupants if basis == "fatalities" else self.cells
        if cells.ndim > 2:
            return np.einsum("tos->t", cells)[:, None]
        return sum(cells.ravel().tolist())

    def both(self) -> dict[Basis, Values]:
        return {"fatalities": self.on("fatalities"), "weighted_events": self.on("weighted_events")}

    def of_outcome(self, index: int) -> "FleetRisk":
        return FleetRisk(self.cells[index], self.occupants[index])

    def of_subfleet(self, index: int) -> "FleetRisk":
        return FleetRisk(self.cells[:, index], self.occupants[:, index])

    def __add__(self, other: "FleetRisk") -> "FleetRisk":
        return FleetRisk(self.cells + other.cells, self.occupants)

    def beyond(self, earlier: "FleetRisk") -> "FleetRisk":
        more = np.maximum(self.cells - earlier.cells, 0.0) * is_above(self.cells, earlier.cells)
        return FleetRisk(more, self.occupants)

    def __mul__(self, share: Values) -> "FleetRisk":
        return FleetRisk(self.cells * np.asarray(share)[..., None], self.occupants)


@dataclass(frozen=True, eq=False)
class Judged:
    """A fleet risk on the basis of its own EO (table 1, and table 3, note 1)."""

    both: dict[Basis, Values]
    occupants: Values
    in_events: Values
    guidelines: dict[Basis, float] | None

    @property
    def basis(self) -> Basis:
        return "weighted_events" if self.in_events else "fatalities"

    @property
    def value(self) -> Values:
        return self._on_basis(self.both)

    @property
    def guideline(self) -> Values | None:
        return self._on_basis(self.guidelines) if self.guidelines else None

    @property
    def share(self) -> Values:
        """Of the guideline. It passes 1 where the verdict changes, on either basis."""
        return self.value / known(self.guideline)

    def _on_basis(self, both: Mapping[Basis, Values]) -> Values:
        return where(self.in_events, both["weighted_events"], both["fatalities"])


class Worksheet:
    """An analysis, ready to give its risk at any day. `life` replaces the file's life model.

    A study's trials give `listed`, by sub-fleet: the airplanes that the best estimate has checked,
    or their stand-ins. In a trial, an increment below 0 counts as 0.
    """

    uncounted_flights = 0.0  # of a sub-fleet that gives no way to count them

    def __init__(
        self,
        analysis: TaramAnalysis,
        life: LifeModel | None = None,
        listed: Mapping[int, Listed] | None = None,
    ) -> None:
        self.analysis, subfleets = analysis, analysis.subfleets
        has_life = analysis.method == "wear_out" and analysis.rosters
        self.life = life or (life_model(analysis) if has_life else None)
        self.fleets = [
            model_of(analysis, index, self.life, (listed or {}).get(index))
            for index in range(len(subfleets))
        ]
        exposed = [chain.exposed_occupants(o, s) for o in analysis.outcomes for s in subfleets]
        table = side_by_side(exposed)
        self.occupants = table.reshape(*table.shape[:-1], -1, len(subfleets))
        self._most_exposed = highest(table)
        if listed is None:
            _refuse_negative_increments(analysis)

    @remembered
    def weights(self, period: Period) -> Floats:
        """CP × FIR of each outcome."""
        outcomes = self.analysis.outcomes
        return side_by_side(
            [chain.weight(o, chain.conditional_probability(o, period)) for o in outcomes]
        )

    @remembered
    def risk(self, period: Period, horizon: Horizon) -> FleetRisk:
        """Uncorrected fleet risk up to a horizon, with the variables of a period (6.14.4)."""
        return self.risk_of(period, [fleet.occurrences(period, horizon) for fleet in self.fleets])

    def risk_of(self, period: Period, occurrences: Sequence[Values]) -> FleetRisk:
        """Of so many occurrences in each sub-fleet."""
        cells = self.weights(period)[..., :, None] * side_by_side(occurrences)[..., None, :]
        return FleetRisk(cells, self.occupants)

    def risk_by(self, day: Values) -> FleetRisk:
        """The cumulative uncorrected risk that MTCP is read from."""
        return self.risk("mtcp", Horizon(day))

    def count(self, period: Period, horizon: Horizon) -> Values:
        """DA, or the constant-rate number of occurrences, over all sub-fleets."""
        return sum(fleet.count(period, horizon) for fleet in self.fleets)

    @cached_property
    def total(self) -> FleetRisk:
        return self.risk("life", FLEET_LIFE)

    @cached_property
    def ninety_days(self) -> FleetRisk:
        return self.risk("days_90", NINETY_DAYS)

    def judged(self, both: dict[Basis, Values], row: str) -> Judged:
        """By the guidelines of a row: `fleet`, `control` or `second_accident`.

        EO is fatalities over weighted events; where there is no risk, the largest. Non-fatal
        injuries are always counted in people (5.2.3).
        """
        limits, events = self.analysis.guidelines, both["weighted_events"]
        none = anywhere(events == 0) and where(both["fatalities"] > 0, math.inf, self._most_exposed)
        occupants = ratio(both["fatalities"], events, none)
        in_events = self.is_fatal and is_below(occupants, limits["basis_occupants"])
        return Judged(both, occupants, in_events, self._guidelines(row))

    @remembered
    def _guidelines(self, row: str) -> dict[Basis, float] | None:
        limits = {basis: self.analysis.guidelines[f"{row}_{basis}"] for basis in get_args(Basis)}
        return limits if self.is_fatal else None

    def with_incurred(self, risk: FleetRisk) -> dict[Basis, Values]:
        return {basis: ahead + self.incurred[basis] for basis, ahead in risk.both().items()}

    @cached_property
    def judged_total(self) -> Judged:
        return self.judged(self.total.both(), "fleet")

    @property
    def exposed_occupants(self) -> Values:
        return self.judged_total.occupants

    @property
    def basis(self) -> Basis:
        """That of the total uncorrected risk."""
        return self.judged_total.basis

    @property
    def is_fatal(self) -> bool:
        return self.analysis.non_fatal_injury is None

    def guideline(self, key: str) -> float | None:
        """A row of table 3. Non-fatal injuries have no guideline (5.2.3)."""
        return self.analysis.guidelines[key] if self.is_fatal else None

    @property
    def listed(self) -> dict[int, Listed]:
        return {i: f.listed for i, f in enumerate(self.fleets) if isinstance(f, ScheduledFleet)}

    @cached_property
    def priority_ratings(self) -> dict[Basis, Values]:
        """5.4.4 on each basis that has any risk. The higher one is the priority rating."""
        risks = {basis: self.ninety_days.on(basis) / zero for basis, zero in PRIORITY_ZERO.items()}
        return {
            basis: 2 * (np.log10(risk) if is_many(risk) else math.log10(risk))
            for basis, risk in risks.items()
            if anywhere(risk > 0) and self.is_fatal
        }

    @cached_property
    def incurred(self) -> dict[Basis, Values]:
        """Risk run since an earlier decision, on both bases."""
        incurred = self.analysis.risk_incurred
        return {basis: getattr(incurred, basis, 0.0) for basis in get_args(Basis)}

    @property
    def knows_any_day(self) -> bool:
        return all(fleet.knows_any_day for fleet in self.fleets)

    @property
    def hazard_varies(self) -> bool:
        """Whether individual risk is known to depend on the day: wear-out of listed airplanes."""
        return self.life is not None and self.knows_any_day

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
