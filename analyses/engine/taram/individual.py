"""Individual risk per flight hour (6.14.5, 6.14.8, 6.14.10.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from analyses.engine.arrays import Values, anywhere, largest, ratio, where
from analyses.engine.caching import cached_property, remembered
from analyses.engine.taram import chain
from analyses.engine.taram.frequency import persists
from analyses.engine.taram.periods import Horizon, Period
from analyses.engine.taram.special import MOST_TESTED, Combination, combinations, conditions_on
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, Peak
from analyses.engine.taram.worksheet import Worksheet

ByOutcome = tuple[Values, ...]


@dataclass(frozen=True)
class Flight:
    """The risk on one sub-fleet's flights under one combination."""

    fleet: FleetModel
    combination: Combination
    peak: Peak
    per_hour: Values  # F_I or h_I under the combination
    not_detected: Values
    cp: ByOutcome
    risks: ByOutcome
    remaining: Values = 1.0  # the share that an action leaves, already in `risks`

    @cached_property
    def mean(self) -> Values:
        """The outcomes' risks weighted by CP (6.14.10.2)."""
        if len(self.risks) == 1:
            return self.risks[0]
        pairs, whole = zip(self.cp, self.risks, strict=True), sum(self.cp)
        return sum(ratio(cp, whole) * risk for cp, risk in pairs)


@dataclass(frozen=True)
class IndividualRisk:
    """Every kind of flight that counts. The risk is that of the highest, never a sum."""

    flights: tuple[Flight, ...]
    tested: tuple[Combination, ...] = ()

    @cached_property
    def highest(self) -> Flight:
        return max(self.flights, key=lambda flight: flight.mean)

    @cached_property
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

    @remembered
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
    tested = _tested(sheet, period, tested_over or horizon)
    counted = [
        Combination(fleets=sheet.fleets),
        *(each for each in tested if anywhere(each.counts)),
    ]
    peaks = peaks or [fleet.peak(period, horizon, after) for fleet in sheet.fleets]
    conditions, flights = conditions_on(sheet), []
    for combination in counted:
        present = set(map(id, (*combination.conditions, *conditions[MOST_TESTED:])))
        raising = (n for n, each in enumerate(conditions) if each.link and id(each) in present)
        cp, weights = _raised(sheet, period, *raising)
        flights += [
            _flight(fleet, period, peak, combination, cp, weights)
            for fleet, peak in zip(sheet.fleets, peaks, strict=True)
            if fleet in combination.fleets
        ]
    return IndividualRisk(tuple(flights), tested)


@remembered
def _tested(sheet: Worksheet, period: Period, horizon: Horizon) -> tuple[Combination, ...]:
    return tuple(combinations(sheet, conditions_on(sheet)[:MOST_TESTED], period, horizon))


@remembered
def _raised(sheet: Worksheet, period: Period, *present: int) -> tuple[ByOutcome, ByOutcome]:
    """CP, and CP × FIR, under the conditions at these places of `conditions_on`."""
    raised: dict[Any, Values] = {}
    for condition in (conditions_on(sheet)[place] for place in present):
        raised[condition.link] = largest(condition.p, raised.get(condition.link, 0.0))
    outcomes = sheet.analysis.outcomes
    cp = tuple(chain.conditional_probability(outcome, period, raised) for outcome in outcomes)
    return cp, tuple(map(chain.weight, outcomes, cp))


def _flight(
    fleet: FleetModel,
    period: Period,
    peak: Peak,
    combination: Combination,
    cp: ByOutcome,
    weights: ByOutcome,
) -> Flight:
    conditions = combination.conditions
    factors = [each.frequency_factor for each in conditions if each.frequency_factor is not None]
    per_hour = peak.per_hour * math.prod(factors) if factors else peak.per_hour
    if any(each.condition_present for each in conditions) and anywhere(peak.per_hour):
        assert isinstance(fleet, ConstantRateFleet)
        per_hour = where(peak.per_hour > 0, _present_per_hour(fleet, period), 0.0)
    not_detected = fleet.not_detected(period)
    unfound = not_detected * per_hour * peak.missed
    pairs = zip(weights, _exposed_shares(fleet), strict=True)
    risks = tuple([unfound * weight * exposed for weight, exposed in pairs])
    return Flight(fleet, combination, peak, per_hour, not_detected, cp, risks)


@remembered
def _exposed_shares(fleet: FleetModel) -> ByOutcome:
    return tuple(chain.exposed_share(each, fleet.subfleet) for each in fleet.analysis.outcomes)


@remembered
def _present_per_hour(fleet: ConstantRateFleet, period: Period) -> Values:
    """The condition is on every such flight (6.14.5.3.3), mitigated if they are all MEL flights."""
    effective = fleet.effective(period)
    flights_per_hour = fleet.per_day("cycles", period) / fleet.per_day("hours", period)
    mitigated = flights_per_hour * where(effective.latent != 0, 1.0, effective.mel_remaining_risk)
    return where(persists(fleet.frequency), mitigated, 0.0)
