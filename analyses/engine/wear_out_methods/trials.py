"""Draws the fleets of the Monte Carlo study (DOT/FAA/TC-17/66, section 5.1, stages 1 to 3).

Write `rate` for eta^-beta. An airplane's crack reaches moderate size at the age t for which
rate × t^beta equals its `resistance`, a unit exponential draw. As the rate rises from zero,
airplanes therefore join the cracked set like arrivals of a Poisson process, each at the intensity
age^beta. The report adjusts eta until the wanted number have joined and discards most such fleets
for too many obvious cracks. Here only those first arrivals are drawn until a fleet is kept. The
other airplanes are drawn afterwards, which is exact because the exponential has no memory.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from analyses.engine.arrays import Floats, Mask
from analyses.engine.caching import cached_property
from analyses.engine.wear_out_methods.scenario import Scenario

Indices = NDArray[np.intp]
# Arrays of trials by airplanes take most of the time, and single precision halves it.
Singles = NDArray[np.float32]

_BATCH_CELLS = 2**18  # trials × airplanes at a time: small enough for the processor's cache

# The age at which a crack is first noticed, from detectable (-1) to obvious (1): footnote 4.
_ANGLES = np.linspace(-np.pi, np.pi, 513)
_NOTICED = 0.5 + (0.25 * np.sin(2 * _ANGLES) + 2 * np.sin(_ANGLES) + 1.5 * _ANGLES) / (3 * np.pi)


class Fleet:
    """A scenario's times as arrays, in units of the oldest airplane's age."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.unit = max(scenario.ages)
        self.ages = np.array(scenario.ages) / self.unit
        self.ends = np.array(scenario.retirement_ages) / self.unit
        self.to_moderate = scenario.detectable_to_moderate / self.unit
        self.to_accident = scenario.moderate_to_accident / self.unit
        self.weights = self.power(self.ages)

    def power(self, ages: Floats) -> Floats:
        """age^beta, where a negative age counts as zero."""
        return np.maximum(ages, 0.0) ** self.scenario.beta

    @cached_property
    def concentrated(self) -> bool:
        """Whether so few airplanes hold most of the weight that redrawing repeats would be slow."""
        return bool(np.sort(self.weights)[-self.scenario.cracks :].sum() > self.weights.sum() / 2)

    @property
    def draws_per_fleet(self) -> int:
        return len(self.ages) if self.concentrated else self.scenario.cracks + 1


@dataclass(frozen=True)
class Trials:
    """A batch of simulated fleets, one a row."""

    rate: Floats  # eta^-beta of the true life to moderate size
    resistance: Singles  # by airplane
    inspected: Mask  # by airplane, in the campaign that follows the first findings
    found: Indices  # the airplanes of the first findings
    found_ages: Floats  # their ages when found


def outer(by_trial: Floats, by_airplane: Floats) -> Singles:
    return np.einsum("t,a->ta", by_trial.astype(np.float32), by_airplane.astype(np.float32))


def candidates(fleet: Fleet, rng: Generator, count: int) -> tuple[Indices, Floats]:
    """Those of `count` fleets that have no more obvious cracks than were found.

    Returns the cracked airplanes and the next to crack, with the rate at which each joins.
    """
    draw = _arrivals_of_all if fleet.concentrated else _first_arrivals
    airplanes, arrivals = draw(fleet, rng, count)
    kept = _obvious(fleet, airplanes, arrivals).sum(axis=1) <= fleet.scenario.found
    return airplanes[kept], arrivals[kept]


def candidates_per_round(fleet: Fleet) -> int:
    return min(1000, max(1, 2**20 // fleet.draws_per_fleet))


def draw_trials(fleet: Fleet, rng: Generator, count: int) -> Iterator[Trials]:
    rounds, kept = [], 0
    while kept < count:
        rounds.append(candidates(fleet, rng, candidates_per_round(fleet)))
        kept += len(rounds[-1][0])
    airplanes, arrivals = (np.concatenate(part)[:count] for part in zip(*rounds, strict=True))
    step = max(1, _BATCH_CELLS // len(fleet.ages))
    for start in range(0, count, step):
        yield _complete(fleet, rng, airplanes[start : start + step], arrivals[start : start + step])


def _first_arrivals(fleet: Fleet, rng: Generator, count: int) -> tuple[Indices, Floats]:
    """Arrivals for the whole fleet, in which a repeat of an airplane only lets time pass."""
    cumulative = np.cumsum(fleet.weights)
    airplanes = np.empty((fleet.scenario.cracks + 1, count), dtype=np.intp)
    gaps = np.zeros(airplanes.shape)
    for place in range(len(airplanes)):
        waiting = np.arange(count)
        while waiting.size:
            picks = np.searchsorted(cumulative, rng.random(waiting.size) * cumulative[-1], "right")
            airplanes[place, waiting] = picks
            gaps[place, waiting] += rng.standard_exponential(waiting.size)
            waiting = waiting[(airplanes[:place, waiting] == picks).any(axis=0)]
    return airplanes.T, gaps.cumsum(axis=0).T / cumulative[-1]


def _arrivals_of_all(fleet: Fleet, rng: Generator, count: int) -> tuple[Indices, Floats]:
    with np.errstate(divide="ignore", over="ignore"):
        arrivals = rng.standard_exponential((count, len(fleet.ages))) / fleet.weights
    cracks = fleet.scenario.cracks
    airplanes = np.argpartition(arrivals, cracks, axis=1)[:, : cracks + 1]
    first = np.take_along_axis(arrivals, airplanes, axis=1)
    order = first.argsort(axis=1)
    return np.take_along_axis(airplanes, order, axis=1), np.take_along_axis(first, order, axis=1)


def _rate(fleet: Fleet, arrivals: Floats) -> Floats:
    """The rate of the eta midway in the range that gives the wanted number of cracks."""
    beta = fleet.scenario.beta
    return (arrivals[:, -2:] ** (-1 / beta)).mean(axis=1) ** -beta


def _obvious(fleet: Fleet, airplanes: Indices, arrivals: Floats) -> Mask:
    cracked = airplanes[:, :-1]
    reach = _rate(fleet, arrivals)[:, None] * fleet.power(fleet.ages - fleet.to_accident)[cracked]
    return arrivals[:, :-1] * fleet.weights[cracked] <= reach


def _complete(fleet: Fleet, rng: Generator, airplanes: Indices, arrivals: Floats) -> Trials:
    rows = np.arange(len(airplanes))[:, None]
    rate = _rate(fleet, arrivals)
    resistance = outer(arrivals[:, -1], fleet.weights)
    uniform = _random_words(rng, resistance.shape).astype(np.float32)
    uniform += 0.5
    uniform *= 2.0**-32
    resistance -= np.log(uniform, out=uniform)
    resistance[rows, airplanes] = arrivals * fleet.weights[airplanes]

    # Obvious cracks are always among the findings. The rest are picked at random.
    obvious = _obvious(fleet, airplanes, arrivals)
    picks = (rng.random(obvious.shape) - obvious).argsort(axis=1)[:, : fleet.scenario.found]
    found = airplanes[rows, picks]
    moderate = (resistance[rows, found] / rate[:, None]) ** (1 / fleet.scenario.beta)
    stage = np.interp(rng.random(found.shape), _NOTICED, _ANGLES / np.pi)
    stage[obvious[rows, picks]] = 1.0
    found_ages = moderate + stage * np.where(stage < 0, fleet.to_moderate, fleet.to_accident)
    return Trials(rate, resistance, _campaign(fleet, rng, found), found, found_ages)


def _campaign(fleet: Fleet, rng: Generator, found: Indices) -> Mask:
    """A simple random sample of the airplanes not yet found cracked."""
    shape = (len(found), len(fleet.ages))
    size = fleet.scenario.inspected_airplanes - fleet.scenario.found
    if size == 0:
        return np.zeros(shape, dtype=bool)
    last = np.iinfo(np.uint32).max
    keys = _random_words(rng, shape)
    np.put_along_axis(keys, found, last, axis=1)
    cut = np.partition(keys, size - 1, axis=1)[:, size - 1 : size]
    return keys <= np.minimum(cut, last - 1)


def _random_words(rng: Generator, shape: tuple[int, ...]) -> NDArray[np.uint32]:
    cells = shape[0] * shape[1]
    return rng.bit_generator.random_raw((cells + 1) // 2).view(np.uint32)[:cells].reshape(shape)
