"""The conditions that raise individual risk, and the flights that have them (6.14.5.3)."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

import numpy as np

from analyses.engine.arrays import (
    ROUNDING,
    Values,
    anywhere,
    first,
    is_above,
    is_below,
    largest,
    refused,
    where,
)
from analyses.engine.caching import cached_property, remembered
from analyses.engine.errors import InputError
from analyses.engine.taram import chain
from analyses.engine.taram.frequency import persists, with_persistence
from analyses.engine.taram.periods import FLEET_LIFE, Horizon, Period
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import SpecialCondition
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel
from analyses.engine.taram.subfleets.base import ScheduledFleet
from analyses.engine.taram.worksheet import Worksheet
from analyses.engine.trees.presence import worth_testing

REASONABLE_FLIGHTS = 10  # 6.14.5.2
MOST_TESTED = 10  # conditions, whose combinations double with each
PRESENT = "The condition under study, latent or dispatched"


@dataclass(frozen=True)
class Combination:
    """Special conditions, and the future flights on which they occur together (6.14.5.3.5)."""

    conditions: tuple[SpecialCondition, ...] = ()
    flights: Values = 0.0
    out_of: Values = 0.0
    fleets: Container[FleetModel] = field(default=(), compare=False)  # in which they all apply

    @cached_property
    def counts(self) -> Values:
        return not self.conditions or np.logical_not(is_below(self.flights, REASONABLE_FLIGHTS))

    @property
    def names(self) -> list[str]:
        return [condition.name for condition in self.conditions]


def conditions_of(analysis: TaramAnalysis) -> list[SpecialCondition]:
    """Those entered, then whatever is latent or dispatched, present on its flights (6.14.5.3.3).

    Links and basic events of one name are one condition. Its share of flights is its probability.
    """
    found = list(analysis.special_conditions)
    frequencies = [each.frequency or analysis.frequency for each in analysis.subfleets]
    entered = any(c.condition_present and not (c.link or c.subfleet) for c in found)
    if not entered and any(each and anywhere(persists(each)) for each in frequencies):
        found.append(SpecialCondition(name=PRESENT, condition_present=True))
    shares: dict[str, Values] = {}
    links = [link for outcome in analysis.outcomes for link in outcome.chain]
    for link in [*links, *(event for each in analysis.outcomes for event in each.basic_events)]:
        if link.latent or link.mel:
            shares[link.name] = largest(chain.link_probability(link), shares.get(link.name, 0.0))
    present = SpecialCondition.model_construct
    return found + [present(name=name, link=name, per_flight=p) for name, p in shares.items()]


@remembered
def conditions_on(sheet: Worksheet) -> list[SpecialCondition]:
    """`conditions_of`, less the basic events that are in no worst case, if they are too many."""
    every = conditions_of(sheet.analysis)
    outcomes, entered = sheet.analysis.outcomes, len(sheet.analysis.special_conditions)
    if len(every) <= MOST_TESTED:
        return every
    names = {event.name for outcome in outcomes for event in outcome.basic_events}
    names -= {link.name for outcome in outcomes for link in outcome.chain if not link.tree}
    events = {each.name: each for each in every[entered:] if each.link in names}
    if not events:
        return every
    others = every[:entered] + [each for each in every[entered:] if each.name not in events]
    each = (future_flights(fleet, "individual", FLEET_LIFE) for fleet in sheet.fleets)
    flights = np.median(sum(first(own, sheet.uncounted_flights) for own in each))
    rarest = REASONABLE_FLIGHTS * (1 - ROUNDING) / max(float(flights), 1.0)
    shares = {name: condition.per_flight for name, condition in events.items()}
    room = max(MOST_TESTED - len(others), 1)
    return others + [events[name] for name in worth_testing(outcomes, shares, rarest, room)]


def applies(condition: SpecialCondition, fleet: FleetModel) -> bool:
    if condition.subfleet not in (None, fleet.name):
        return False
    return not condition.condition_present or (
        isinstance(fleet, ConstantRateFleet) and anywhere(persists(fleet.frequency))
    )


def combinations(
    sheet: Worksheet,
    conditions: list[SpecialCondition],
    period: Period,
    horizon: Horizon,
) -> Iterator[Combination]:
    """Each condition, and each combination that adds one to a combination that counts."""
    if not conditions:
        return
    flights = {
        fleet: first(future_flights(fleet, period, horizon), sheet.uncounted_flights)
        for fleet in sheet.fleets
    }
    shares = {
        fleet: {
            index: _share_of_flights(condition, index, fleet, period)
            for index, condition in enumerate(conditions)
            if applies(condition, fleet)
        }
        for fleet in sheet.fleets
    }
    queue: list[tuple[int, ...]] = [(index,) for index in range(len(conditions))]
    products: dict[tuple[int, ...], dict[FleetModel, Values]] = {(): dict.fromkeys(flights, 1.0)}
    for chosen in queue:
        before, last = products[chosen[:-1]], chosen[-1]
        products[chosen] = fleets = {
            f: p * shares[f][last] for f, p in before.items() if last in shares[f]
        }
        if fleets:
            together = sum(flights[fleet] * share for fleet, share in fleets.items())
            members = tuple(conditions[index] for index in chosen)
            yield (found := Combination(members, together, sum(flights[f] for f in fleets), fleets))
            if anywhere(found.counts):
                queue += [(*chosen, more) for more in range(last + 1, len(conditions))]


def future_flights(fleet: FleetModel, period: Period, horizon: Horizon) -> Values | None:
    """None where the file does not give them. A condition that was entered needs them."""
    if not isinstance(fleet, ScheduledFleet):
        per_day, days = fleet.stated_per_day("cycles", period), fleet.airplane_days(period, horizon)
        return None if per_day is None or days is None else per_day * days
    try:
        return fleet.exposure("cycles", period, horizon)
    except InputError:
        if fleet.analysis.special_conditions:
            raise
        return None


def _share_of_flights(
    condition: SpecialCondition, index: int, fleet: FleetModel, period: Period
) -> Values:
    """F_sc, as an effective frequency where the condition persists (6.14.5.3.6)."""
    if condition.per_flight is None:
        assert isinstance(fleet, ConstantRateFleet)
        flights = fleet.effective(period).flights * fleet.units_per("cycles", period)
        return where(persists(fleet.frequency), flights, 0.0)
    latent = first(condition.latent_flights, 0.0)
    dispatched = condition.mel_probability * first(condition.mel_flights, 0.0)
    share = with_persistence(condition.per_flight, 1.0, latent, dispatched).flights
    return refused(
        is_above(share, 1.0),
        share,
        lambda: InputError.at(
            ("special_conditions", index, "latent_flights" if anywhere(latent) else "mel_flights"),
            "The condition would be on more than every flight. Put it in the causal chain instead.",
        ),
    )
