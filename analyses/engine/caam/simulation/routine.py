"""The exact expected work of a fleet in which no part ever cracks."""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.caam.simulation.shop import ShopVisits
from analyses.engine.caam.simulation.tally import NUDGE, Kind, Tally

_AT_ONCE = 100_000  # months × rows


def routine_work(scenario: Scenario) -> Tally:
    """Removals, inspections, shop visits and cycles of one trial."""
    tally = Tally(1, scenario.months)
    if scenario.draws_every_part:
        return tally
    stints, count = scenario.stints, scenario.cohort.count[scenario.stints.row]
    first_month = scenario.first_month[stints.row]
    pace = scenario.months_per_cycle[stints.row]
    swaps = scenario.shop if scenario.program.replace_at_shop_visit else None

    def installed(time: Floats, parts: Floats) -> Floats:
        return parts * (1 - swaps.visited_by(time)) if swaps else parts

    tally.add(stints.ending, first_month + stints.end * pace, installed(stints.end, count))
    flown = swaps.flown_before_visit(stints.end) if swaps else stints.end - stints.start
    tally.part_cycles = float((count * flown).sum())
    planned = scenario.planned_inspections
    for number in range(int(planned.max(initial=0))):
        due = planned > number
        time = stints.first_inspection[due] + number * scenario.interval
        tally.add(Kind.INSPECTION, first_month[due] + time * pace[due], installed(time, count[due]))
    if scenario.shop:
        _count_shop_visits(tally, scenario, scenario.shop)
    return tally


def _count_shop_visits(tally: Tally, scenario: Scenario, shop: ShopVisits) -> None:
    cohort, swaps = scenario.cohort, scenario.program.replace_at_shop_visit
    end = cohort.horizon if scenario.renews else scenario.stints.end
    so_far = np.zeros(scenario.months + 1)
    pieces = math.ceil(scenario.months * cohort.count.size / _AT_ONCE)
    for some in np.array_split(np.arange(1, scenario.months + 1), pieces):
        flown = (some[:, None] - scenario.first_month + NUDGE) / scenario.months_per_cycle
        time = np.clip(flown, 0, end)
        visits = shop.visited_by(time) if swaps else time / shop.mean
        so_far[some] = (cohort.count * visits).sum(1)
    months = np.arange(scenario.months, dtype=float)
    tally.add(Kind.SHOP_VISIT, months, np.diff(so_far))
    if swaps:
        tally.add(Kind.SWAPPED, months, np.diff(so_far))
