"""What ends each drawn part's stint: fracture, a find, or its planned removal (course, part 4)."""

import math
from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.scenario import Scenario, Stints
from analyses.engine.caam.simulation.tally import Kind


@dataclass
class Fate:
    time: Floats
    kind: np.ndarray
    inspections: Floats  # on wing, up to and including `time`


@dataclass(frozen=True)
class Cracks:
    """A crack is there to be found from `start` until it fractures `propagation` cycles later."""

    start: Floats
    propagation: Floats


def planned_fate(scenario: Scenario, stints: Stints, visits: Floats | None) -> Fate:
    """The end of each stint if the part never cracks."""
    time, kind = stints.end, stints.ending
    if visits is not None and scenario.program.replace_at_shop_visit:
        visit = np.where(visits > stints.start, visits, np.inf).min(axis=0)
        time, kind = np.minimum(time, visit), np.where(visit <= time, Kind.SWAPPED, kind)
    return Fate(time, kind, scenario.inspections_before(stints.first_inspection, time))


def cracked_fate(
    scenario: Scenario,
    stints: Stints,
    planned: Fate,
    cracks: Cracks,
    visits: Floats | None,
    rng: np.random.Generator,
) -> Fate:
    """A fracture at the very cycle of a removal or an inspection comes first."""
    program, fracture = scenario.program, cracks.start + cracks.propagation
    time = np.minimum(fracture, planned.time)
    kind = planned.kind * (fracture > planned.time)  # Kind.FAILED is zero.
    if visits is not None and program.shop_inspection:
        detector = Detector(program.shop_inspection, scenario.crack_size)
        for visit in visits:
            looked_at = (visit > stints.start) & (visit <= time)
            found = _found(detector, cracks, visit, looked_at, rng)
            time[found], kind[found] = visit[found], Kind.FOUND_IN_SHOP
    fate = Fate(time, kind, scenario.inspections_before(stints.first_inspection, time))
    if program.inspection:
        detector = Detector(program.inspection, scenario.crack_size)
        _inspect_on_wing(scenario, detector, stints.first_inspection, cracks, fate, rng)
    if scenario.last_look:
        looked_at = (fate.kind == Kind.OUTLIVED) & scenario.cohort.removed[stints.row]
        found = _found(scenario.last_look, cracks, fate.time, looked_at, rng)
        fate.kind[found] = Kind.FOUND_IN_SHOP
    return fate


def _found(
    detector: Detector,
    cracks: Cracks,
    time: Floats,
    looked_at: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """The indexes of the cracks that an inspection at `time` finds."""
    grown = time - cracks.start
    there = np.flatnonzero(looked_at & (grown >= 0) & (grown < cracks.propagation))
    return there[rng.random(there.size) < detector.pod(grown[there], cracks.propagation[there])]


def _inspect_on_wing(
    scenario: Scenario,
    detector: Detector,
    first: Floats,
    cracks: Cracks,
    fate: Fate,
    rng: np.random.Generator,
) -> None:
    """Bring `fate` forward to the inspection that finds the crack, where one does."""
    number, pod = scenario.inspections_before(first, cracks.start), detector.constant
    if pod is None:
        seeking = np.flatnonzero(number < fate.inspections)
        while seeking.size:
            grown = first[seeking] + number[seeking] * scenario.interval - cracks.start[seeking]
            pods = detector.pod(grown, cracks.propagation[seeking])
            missed = seeking[rng.random(seeking.size) >= pods]
            number[missed] += 1
            seeking = missed[number[missed] < fate.inspections[missed]]
    elif pod < 1e-100:
        return
    elif pod < 1:
        # The number of misses before a find is geometric, so one draw covers every inspection.
        number += np.floor(rng.standard_exponential(number.size) / -math.log1p(-pod))
    found = number < fate.inspections
    fate.time = np.minimum(first + number * scenario.interval, fate.time)
    fate.kind += found * (Kind.FOUND_ON_WING - fate.kind)
    fate.inspections = np.minimum(number + 1, fate.inspections)
