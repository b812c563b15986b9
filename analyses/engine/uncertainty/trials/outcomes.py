"""`taram.chain` and `taram.individual`, for each trial."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from analyses.engine.taram.chain import can_occur
from analyses.engine.taram.frequency import persists, with_persistence
from analyses.engine.taram.individual import REASONABLE_FLIGHTS
from analyses.engine.taram.periods import Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import Link, Outcome, SpecialCondition
from analyses.engine.taram.subfleets import ConstantRateFleet
from analyses.engine.uncertainty.trials.arrays import (
    Until,
    Values,
    first,
    is_above,
    is_below,
    override,
    ratio,
)
from analyses.engine.uncertainty.trials.fleets import Fleet

Conditions = list[SpecialCondition]


def conditional_probability(
    outcome: Outcome, period: Period, raised: Mapping[str, Values] | None = None
) -> Values:
    if not can_occur(outcome, period):
        return 0.0
    links = [(link.name, _probability(link)) for link in outcome.chain]
    usual: Values = math.prod((p for _, p in links), start=1.0)
    special = usual
    if raised:
        special = math.prod(np.maximum(p, raised.get(name, 0.0)) for name, p in links)
    if (own := override(outcome.cp_by_period, period)) is None:
        return special
    return np.minimum(
        1.0, np.where(usual > 0, own * ratio(special, usual), np.maximum(own, special))
    )


def weight(outcome: Outcome, cp: Values) -> Values:
    if (without := outcome.without_condition) is None:
        return cp * outcome.fir
    baseline = first(without.cp, cp) * first(without.fir, outcome.fir)
    return np.maximum(0.0, cp * outcome.fir - baseline)


def occupants(outcome: Outcome, fleet: Fleet) -> Values:
    return np.minimum(first(outcome.exposed_occupants, math.inf), fleet.subfleet.exposed_occupants)


def individual_risks(
    analysis: TaramAnalysis,
    fleets: list[Fleet],
    period: Period,
    horizon: Until,
    after: Until | None = None,
    tested_over: Until | None = None,
) -> list[Values]:
    """Each sub-fleet's highest risk on any kind of flight that counts."""
    peaks = [fleet.peak(period, horizon, after) for fleet in fleets]
    highest: list[Values] = [0.0] * len(fleets)
    tested = _combinations(analysis.special_conditions, fleets, period, tested_over or horizon)
    for conditions, counts in (([], True), *tested):
        raised: dict[str, Values] = {}
        for each in conditions:
            if each.link:
                raised[each.link] = np.maximum(each.p, raised.get(each.link, 0.0))
        cps = [conditional_probability(outcome, period, raised) for outcome in analysis.outcomes]
        weights = [cp * weight(o, cp) for o, cp in zip(analysis.outcomes, cps, strict=True)]
        for index, fleet in enumerate(fleets):
            if all(_applies(each, fleet) for each in conditions):
                pairs = zip(analysis.outcomes, weights, strict=True)
                people = ratio(sum(w * occupants(o, fleet) for o, w in pairs), sum(cps))
                per_hour = _per_hour(fleet, period, peaks[index], conditions)
                risk = fleet.not_detected(period) * per_hour * people
                risk = np.where(counts, risk / fleet.subfleet.exposed_occupants, 0.0)
                highest[index] = np.maximum(highest[index], risk)
    return highest


def _probability(link: Link) -> Values:
    if link.latent:
        return -np.expm1(-link.latent.rate * link.latent.max_time / 2)
    if mel := link.mel:
        return -np.expm1(-mel.rate * (mel.flight_time + mel.probability * mel.max_time / 2))
    return link.p


def _per_hour(fleet: Fleet, period: Period, peak: Values, conditions: Conditions) -> Values:
    if not any(each.condition_present for each in conditions):
        return peak * math.prod(first(each.frequency_factor, 1.0) for each in conditions)
    effective = fleet.effective(period)
    flights = fleet.per_day("cycles", period) / fleet.per_day("hours", period)
    mitigated = np.where(effective.latent != 0, 1.0, effective.mel_remaining_risk)
    return np.where(peak > 0, flights * mitigated, 0.0)


def _applies(condition: SpecialCondition, fleet: Fleet) -> bool:
    if condition.subfleet not in (None, fleet.subfleet.name):
        return False
    present = isinstance(fleet.best, ConstantRateFleet) and persists(fleet.best.frequency)
    return present or not condition.condition_present


def _combinations(
    conditions: Conditions, fleets: list[Fleet], period: Period, horizon: Until
) -> Iterator[tuple[Conditions, Values]]:
    """Each set of special conditions, and the trials in which it has its ten flights."""
    if not conditions:
        return
    flights = [fleet.exposure("cycles", period, horizon) for fleet in fleets]
    shares = [
        {
            i: _share(each, fleet, period)
            for i, each in enumerate(conditions)
            if _applies(each, fleet)
        }
        for fleet in fleets
    ]
    for size in range(1, len(conditions) + 1):
        for chosen in combinations(range(len(conditions)), size):
            together = sum(
                flown * math.prod(own[i] for i in chosen)
                for flown, own in zip(flights, shares, strict=True)
                if own.keys() >= set(chosen)
            )
            if np.any(counts := ~is_below(together, REASONABLE_FLIGHTS)):
                yield [conditions[i] for i in chosen], counts


def _share(condition: Any, fleet: Fleet, period: Period) -> Values:
    if condition.per_flight is None:
        return fleet.effective(period).flights * fleet.units_per("cycles", period)
    latent = first(condition.latent_flights, 0.0)
    dispatched = condition.mel_probability * first(condition.mel_flights, 0.0)
    share = with_persistence(condition.per_flight, 1.0, latent, dispatched).flights
    fleet.refused = fleet.refused | is_above(share, 1.0)
    return share
