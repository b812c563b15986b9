"""Individual risk per flight hour (6.14.5, 6.14.8, 6.14.10.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from analyses.engine.arrays import (
    Values,
    anywhere,
    first,
    largest,
    ratio,
    where,
)
from analyses.engine.taram import chain
from analyses.engine.taram.frequency import persists
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.schema.outcomes import SpecialCondition
from analyses.engine.taram.special import (
    MOST_TESTED,
    Combination,
    applies,
    combinations,
    conditions_on,
)
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, Peak
from analyses.engine.taram.worksheet import Worksheet


@dataclass(frozen=True)
class Flight:
    """The risk on one sub-fleet's flights under one combination. Tuples run over the outcomes."""

    fleet: FleetModel
    combination: Combination
    peak: Peak
    per_hour: Values  # F_I or h_I under the combination
    not_detected: Values
    cp: tuple[Values, ...]
    risks: tuple[Values, ...]
    remaining: Values = 1.0  # the share that an action leaves, already in `risks`

    @cached_property
    def mean(self) -> Values:
        """The outcomes' risks weighted by CP (6.14.10.2)."""
        pairs, whole = zip(self.cp, self.risks, strict=True), sum(self.cp)
        return sum(ratio(cp, whole) * risk for cp, risk in pairs)


@dataclass(frozen=True)
class IndividualRisk:
    """Every kind of flight that counts. The risk is that of the highest, never a sum."""

    flights: tuple[Flight, ...]
    tested: tuple[Combination, ...] = ()

    @property
    def highest(self) -> Flight:
        return max(self.flights, key=lambda flight: flight.mean)

    @property
    def value(self) -> Values:
        counted = (where(each.combination.counts, each.mean, 0.0) for each in self.flights)
        # A trial whose flights cannot be counted has no value.
        return largest(*counted) + 0 * sum(each.flights for each in self.tested)

    @property
    def plain_sum(self) -> Values:
        return max(sum(flight.risks) for flight in self.flights)

    def highest_for(self, outcome: int) -> Flight:
        return max(self.flights, key=lambda flight: flight.risks[outcome])

    def of_outcome(self, outcome: int) -> Values:
        return self.highest_for(outcome).risks[outcome]

    def of_subfleet(self, fleet: FleetModel) -> "IndividualRisk":
        return IndividualRisk(tuple(flight for flight in self.flights if flight.fleet is fleet))

    def in_passenger_service(self) -> "IndividualRisk | None":
        flights = tuple(f for f in self.flights if f.fleet.subfleet.passenger_service)
        return IndividualRisk(flights) if flights else None

    def __mul__(self, share: Values) -> "IndividualRisk":
        flights = tuple(
            replace(flight, risks=tuple(risk * share for risk in flight.risks), remaining=share)
            for flight in self.flights
        )
        return IndividualRisk(flights, self.tested)

    def __or__(self, other: "IndividualRisk") -> "IndividualRisk":
        return IndividualRisk(self.flights + other.flights, self.tested)


def individual_risk(
    sheet: Worksheet,
    period: Period,
    horizon: Horizon,
    *,
    after: Horizon | None = None,
    tested_over: Horizon | None = None,
    peaks: Sequence[Peak] = (),
) -> IndividualRisk:
    """From `after` to `horizon`. The ten flights are counted up to `tested_over`, or `horizon`.

    Links past the `MOST_TESTED` conditions are taken as present on every flight. `peaks` take the
    place of the sub-fleets' own.
    """
    conditions = conditions_on(sheet)
    untested = tuple(conditions[MOST_TESTED:])
    tested = tuple(combinations(sheet, conditions[:MOST_TESTED], period, tested_over or horizon))
    counted = [Combination(), *(each for each in tested if anywhere(each.counts))]
    peaks = peaks or [fleet.peak(period, horizon, after) for fleet in sheet.fleets]
    flights = []
    for combination in counted:
        cp = _raised_cp(sheet, period, combination.conditions + untested)
        flights += [
            _flight(fleet, period, peak, combination, cp)
            for fleet, peak in zip(sheet.fleets, peaks, strict=True)
            if all(applies(condition, fleet) for condition in combination.conditions)
        ]
    return IndividualRisk(tuple(flights), tested)


def _raised_cp(
    sheet: Worksheet, period: Period, conditions: tuple[SpecialCondition, ...]
) -> tuple[Values, ...]:
    raised: dict[str, Values] = {}
    for condition in conditions:
        if condition.link:
            raised[condition.link] = largest(condition.p, raised.get(condition.link, 0.0))
    outcomes = sheet.analysis.outcomes
    return tuple(chain.conditional_probability(outcome, period, raised) for outcome in outcomes)


def _flight(
    fleet: FleetModel, period: Period, peak: Peak, combination: Combination, cp: tuple[Values, ...]
) -> Flight:
    conditions = combination.conditions
    per_hour = peak.per_hour * math.prod(first(each.frequency_factor, 1.0) for each in conditions)
    if anywhere(peak.per_hour) and any(each.condition_present for each in conditions):
        assert isinstance(fleet, ConstantRateFleet)
        present = (peak.per_hour > 0) & persists(fleet.frequency)
        per_hour = where(present, _present_per_hour(fleet, period), 0.0)
    not_detected = fleet.not_detected(period)
    unfound = not_detected * per_hour * peak.missed
    risks = tuple(
        unfound * chain.weight(o, p) * chain.exposed_share(o, fleet.subfleet)
        for o, p in zip(fleet.analysis.outcomes, cp, strict=True)
    )
    return Flight(fleet, combination, peak, per_hour, not_detected, cp, risks)


def _present_per_hour(fleet: ConstantRateFleet, period: Period) -> Values:
    """The condition is on every such flight (6.14.5.3.3), mitigated if they are all MEL flights."""
    effective = fleet.effective(period)
    flights_per_hour = fleet.per_day("cycles", period) / fleet.per_day("hours", period)
    return flights_per_hour * where(effective.latent != 0, 1.0, effective.mel_remaining_risk)
