"""About a thousand airplanes that stand in for a long list.

They are sampled in proportion to what they add, then weighted to give the whole list's totals
exactly for a set of probes (calibration weighting). The airplanes that can have the highest hazard
or reach a limit first are added with no weight. No random number is used.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.errors import InputError
from analyses.engine.taram.inspections import InspectedFleet
from analyses.engine.taram.periods import FLEET_LIFE, Horizon, Period
from analyses.engine.taram.schedule import Listed
from analyses.engine.taram.subfleets import WearOutFleet
from analyses.engine.taram.subfleets.base import ScheduledFleet

Spans = Sequence[tuple[Period, Horizon]]
_SLOPES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 12.0)
_MOST_EXPOSED = 30  # kept for the hazard that inspections miss


def calibrated(
    probes: Sequence[Floats], order: Floats, size: int, extras: Sequence[int]
) -> tuple[np.ndarray, Floats]:
    """About `size` rows, spread evenly along `order`, and the weights that keep each total."""
    shares = np.array([p / p.sum() for p in (np.ones(len(order)), *probes) if p.sum() > 0])
    chance = _chances(0.7 * shares.mean(axis=0) + 0.3 * shares[0], size)
    ranked = np.argsort(order, kind="stable")
    passed = np.floor(np.cumsum(chance[ranked]) + 0.5)
    rows = ranked[np.diff(passed, prepend=0) > 0]
    weights, sampled = 1 / chance[rows], shares[:, rows]
    # An airplane that was certain to be taken stands for little but itself.
    root = np.sqrt(weights * (weights - 0.99))
    weights += root * np.linalg.lstsq(sampled * root, 1 - sampled @ weights, rcond=1e-9)[0]
    added = np.setdiff1d(np.array(extras, dtype=int), rows)
    return np.concatenate([rows, added]), np.concatenate([weights, np.zeros(len(added))])


def _chances(importance: Floats, size: int) -> Floats:
    """Each row's chance of being taken: in proportion to its importance, but at most 1."""
    chance = np.minimum(size * importance, 1.0)
    for _ in range(6):
        chance = np.minimum(chance * size / chance.sum(), 1.0)
    return chance


def stand_ins(
    fleet: ScheduledFleet, spans: Spans, size: int, inspected: InspectedFleet | None = None
) -> Listed:
    """The listed airplanes at risk, or stand-ins where there are more than `size`."""
    listed, count = fleet.listed, len(fleet.listed.rows)
    if count <= size:
        return listed
    end = fleet.schedule().end[:count]
    ages = (-listed.column("delivery"), listed.column("hours"), listed.column("cycles"), end)
    extras = [int(np.nan_to_num(age, nan=-np.inf).argmax()) for age in ages]
    if isinstance(fleet, WearOutFleet):
        extras += _highest_hazards(fleet, spans, count)
    probes = [probe[:count] for probe in _probes(fleet, spans)]
    if inspected:
        probes.append(inspected.damage()[:count])
        extras += np.argsort(inspected.hazards[0][:count])[-_MOST_EXPOSED:].tolist()
    chosen, weights = calibrated(probes, end, size, extras)
    return replace(listed, rows=listed.rows[chosen], weights=weights)


def _probes(fleet: ScheduledFleet, spans: Spans) -> Iterator[Floats]:
    for period, horizon in spans:
        schedule = fleet.schedule(period)
        if not isinstance(fleet, WearOutFleet):
            yield (days := schedule.days_flown(horizon))
            for unit in ("hours", "cycles"):
                with suppress(InputError):  # The file need not give a unit that it does not use.
                    yield days * schedule.per_day(unit)
            continue
        yield (chance := fleet.probabilities(period, horizon))
        if horizon == FLEET_LIFE or horizon == spans[0][1]:
            # What the totals become with a shorter life, and with another slope.
            age = fleet.ages(period) + fleet.ageing(period, horizon)
            yield 1 - (1 - chance) ** 4
            yield from (chance * np.maximum(age, 1.0) ** power for power in (-1.0, 1.0, 2.0))


def _highest_hazards(fleet: WearOutFleet, spans: Spans, count: int) -> list[int]:
    found = []
    for period, horizon in spans:
        schedule, now = fleet.schedule(period), fleet.ages(period)
        hours, last = schedule.per_day("hours"), now + fleet.ageing(period, horizon)
        flying = schedule.flies(horizon, None, fleet.age_unit) & (hours > 0)
        per_hour = np.log(np.where(flying, schedule.per_day(fleet.age_unit) / hours, 0.0))[:count]
        log_age = np.log(np.maximum(last[:count], 1.0))
        hazards = [np.log(fleet.distribution.largest_hazard(now, last))[:count]]
        hazards += [(slope - 1) * log_age for slope in _SLOPES]
        found += [int(np.fmax(each + per_hour, -np.inf).argmax()) for each in hazards]
    return found
