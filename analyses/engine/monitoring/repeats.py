"""What repeat inspections find and miss, where each airplane's first is on the day it was done."""

import math
from collections.abc import Iterator

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring import damage
from analyses.engine.monitoring.forecast import Line
from analyses.engine.monitoring.order import Order, added_up
from analyses.engine.monitoring.rows import Repeats
from analyses.engine.taram.inspections.misses import MOST_LOOKS

_STEPS, _SIZES, _CELLS = 36, 24, 256


class Looks:
    """The chance that every inspection so far has missed a crack, by the age flown since the first.

    The table has a line for each cell of that age, and a column for each growth time left.
    """

    def __init__(self, repeats: Repeats, left: Floats) -> None:
        growth, self.interval = repeats.growth, repeats.interval
        looks = min(max(math.ceil(growth / self.interval), 1), MOST_LOOKS)
        self.phases = max(_CELLS // looks, 4)
        self.cell = self.interval / self.phases
        then = ((np.arange(looks * self.phases) + 0.5) * self.cell)[:, None] + left
        sizes = np.linspace(0, growth, len(repeats.pods))
        missed = 1 - np.interp(then, sizes, repeats.pods, right=0)
        self.table = missed.reshape(looks, self.phases, -1).cumprod(axis=0).reshape(then.shape)

    def line_of(self, flown: Floats) -> np.ndarray:
        """The table's last interval repeats."""
        cell, last = (flown / self.cell).astype(int), len(self.table) - self.phases
        return np.asarray(np.minimum(cell, last + cell % self.phases))

    def missed_over(self, flown: Floats) -> Floats:
        """The integral of the first column up to each age."""
        sums = added_up(self.table[:, 0]) * self.cell
        span = len(self.table) * self.cell
        more = np.maximum(np.ceil((flown - span) / self.interval), 0)
        within = np.interp((flown - more * self.interval) / self.cell, np.arange(len(sums)), sums)
        return np.asarray(within + more * (sums[-1] - sums[-1 - self.phases]))


def findings(order: Order, done: Line, until: float) -> dict[str, tuple[Floats, Floats, Floats]]:
    """For `damage` and `after`: days, the number expected, and the most that any order gives."""
    days = np.union1d(np.linspace(0, until, _STEPS + 1), done.days)
    steps = np.diff(order.shares(done, days, inspected=True))
    begun = np.flatnonzero(steps.any(axis=0))
    steps, pooled = steps[:, begun], order.pooled
    # The airplanes of each row that are first inspected in each of those steps.
    counted = steps[pooled].T @ order.members[pooled]
    known = steps.T @ order.members - counted
    sums = np.zeros((2, 2, len(days)))
    highest = np.zeros((2, len(order.pool), len(days)))
    for step, (shown, added) in enumerate(_by_day(order, days, begun), 1):
        so_far = slice(added.shape[1])
        fixed = (added * known[so_far]).sum(axis=(1, 2))
        fixed[0] += shown @ order.rows.each.count
        sums[:, :, step] = np.c_[fixed + (added * counted[so_far]).sum(axis=(1, 2)), fixed]
        highest[:, :, step] = added[:, counted[so_far].any(axis=1)].max(axis=1, initial=0.0)
    more = [order.highest(each, np.arange(len(days)), order.pool_done(days)) for each in highest]
    keys = ("damage", "after")
    return {key: (days, sums[n, 0], sums[n, 1] + more[n]) for n, key in enumerate(keys)}


def _by_day(order: Order, days: Floats, begun: np.ndarray) -> Iterator[tuple[Floats, Floats]]:
    """From the second day on: what each row shows with no action, and what being done adds.

    The second is to `damage` and to `after`, by the step of the first inspection and by row.
    """
    rows, each, repeats = order.rows, order.rows.each, order.rows.repeats
    assert repeats is not None
    edges = np.union1d(np.linspace(0, repeats.growth, _SIZES + 1), [0.0, rows.from_found])
    edges = edges[edges <= repeats.growth, None]
    left = (edges[1:] + edges[:-1]) / 2
    looks, ages = Looks(repeats, np.append(0.0, left)), rows.ages(days)
    when = (days[begun] + days[begun + 1]) / 2
    first, flies = rows.ages(when), when[:, None] < each.end
    modified = np.maximum(first, each.modified_at)

    def reaches(age: Floats) -> Floats:
        return rows.reaches(age, each.sound_until)

    service, growth = (each.age, ages, rows.in_service(days)), (rows.from_found, 0.0)
    shown = damage.shown(reaches, service, growth, each.missed)["uninspected"]
    events = np.diff(each.missed * rows.reaches(ages, each.age), axis=0)
    rates = events / np.maximum(np.diff(ages, axis=0), 1e-9)
    at_modification = reaches(modified + rows.from_detectable)
    after, unguarded = np.zeros((2, *first.shape))
    for step, (age, rate) in enumerate(zip(ages[1:], rates, strict=True)):
        started = slice(np.searchsorted(begun, step, side="right"))
        flown = np.maximum(np.minimum(age, modified[started]) - first[started], 0)
        beyond = repeats.remaining * np.maximum(age - modified[started], 0)
        missed = looks.missed_over(flown) + beyond
        after[started] += rate * (missed - unguarded[started])
        unguarded[started] = missed
        # Cracks short of accident size, less those that maintenance would have found by now.
        routine = (left <= rows.from_found) & (age + left > each.age + rows.from_found)
        hidden = np.diff(reaches(age + edges), axis=0) * (1 - routine * (1 - each.missed))
        found = np.take_along_axis((1 - looks.table[:, 1:]) @ hidden, looks.line_of(flown), 0)
        ended = at_modification[started] + rate * beyond - shown[step + 1]
        more = np.where(age > modified[started], ended, found) * flies[started]
        yield shown[step + 1], np.array([more, after[started]])
