"""The damage and the hazard that inspections miss, for airplanes at their own ages.

Every function takes each airplane's age at its `first` inspection and at the `end` of them.
"""

from collections.abc import Callable

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.life.distributions import Distribution
from analyses.engine.taram.inspections.misses import Misses

# Intervals are summed one by one up to so many airplanes × cells, and at least the first few.
# A study's trials take only those few. The rest are summed by a formula, within about 1E-3.
MOST_TERMS, FEWEST_INTERVALS = 50_000, 6
# The last few are summed one by one too. Far out in a life's tail, F multiplies with each
# interval, so they hold nearly all the damage, and the formula's polynomial cannot follow it.
LAST_INTERVALS = 3
MAX_TERMS = 50_000_000  # airplanes × `terms`, past which an analysis is refused
_AT_ONCE = 30_000
_Failed = Callable[[Floats], Floats]


def terms(misses: Misses) -> int:
    """The values of F that one airplane needs in a long list, or in a trial."""
    return len(misses.widths) * (max(FEWEST_INTERVALS, misses.settled) + LAST_INTERVALS + 1) + 8


def missed_damage(
    life: Distribution, misses: Misses, now: Floats, first: Floats, end: Floats
) -> Floats:
    """The sum over cells of share missed × [F(end of cell) - F(start)] / [1 - F(now)]."""
    so_far, end = life.cumulative_hazard(now), np.maximum(first, end)
    many = misses.many or max(so_far.ndim, end.ndim) > 1

    def failed(age: Floats) -> Floats:
        return -np.expm1(so_far - life.cumulative_hazard(age))

    whole = np.floor((end - first) / misses.interval)
    needed = np.fmax.reduce(whole, axis=None, initial=0) + 1
    afforded = 0 if many else MOST_TERMS // max(len(misses.widths) * now.shape[-1], 1)
    count = int(min(needed, max(afforded, FEWEST_INTERVALS, misses.settled)))
    damage = _first_intervals(failed, misses, first, end, count)
    if count < needed:
        start = first + count * misses.interval
        last = np.maximum(first + (whole - LAST_INTERVALS) * misses.interval, start)
        damage = damage + _whole_intervals(failed, misses, start, last)
        for number in range(LAST_INTERVALS + 1):
            ages = np.minimum(last + (number + misses.phases) * misses.interval, end)
            damage = damage + _weighted(failed(ages), misses.mean[-1])
    return damage if many else damage[0]


def _weighted(failed: Floats, missed: Floats) -> Floats:
    return (np.maximum(np.diff(failed, axis=0), 0.0) * missed).sum(axis=0)


def _first_intervals(
    failed: _Failed, misses: Misses, first: Floats, end: Floats, count: int
) -> Floats:
    intervals, trials = np.arange(count), misses.phases.shape[1:]
    starts = (intervals[:, None, None, None] + misses.phases[:-1]).reshape(-1, *trials)
    edges = np.concatenate([starts, np.full((1, *trials), count)]) * misses.interval
    missed = misses.mean[np.minimum(intervals, len(misses.mean) - 1)].reshape(-1, *trials)
    before = failed(np.minimum(first + edges[:1], end))
    damage, step = np.zeros(before.shape[1:]), max(_AT_ONCE // max(before.size, 1), 1)
    for at in range(0, len(missed), step):
        reached = failed(np.minimum(first + edges[at + 1 : at + step + 1], end))
        damage += _weighted(np.concatenate([before, reached]), missed[at : at + step])
        before = reached[-1:]
    return damage


def _whole_intervals(failed: _Failed, misses: Misses, start: Floats, last: Floats) -> Floats:
    """Any number of like intervals, from F at four inspections near each end.

    The sum of F(age + kI) over k is interpolated between inspections by Gauss's backward formula.
    """
    around = np.arange(-2.0, 2.0)[:, None, None] * misses.interval
    f = failed(last + around) - failed(start + around)
    differences = (f[2], f[2] - f[1], f[3] - 2 * f[2] + f[1], f[3] - 3 * (f[2] - f[1]) - f[0])
    x, missed = misses.phases, misses.mean[-1]
    pair = x * (x - 1) / 2
    binomials = (x, pair, pair * (x + 1) / 3, pair * (x + 1) * (x - 2) / 12)
    damage = sum(
        difference * (np.diff(binomial, axis=0) * missed).sum(axis=0)
        for difference, binomial in zip(differences, binomials, strict=True)
    )
    return np.clip(damage, f[2] * missed.min(axis=0), f[2] * missed.max(axis=0))


def missed_hazard(
    largest: Callable[[Floats, Floats], Floats],
    misses: Misses,
    first: Floats,
    end: Floats,
    *,
    many: bool,
) -> tuple[Floats, Floats]:
    """The highest of hazard × share missed, and that share. `largest` is between two ages."""
    interval, opens, closes = misses.interval, misses.phases[:-1], misses.phases[1:]
    ceiling, in_service = largest(first, end), end * (1 - 1e-12)
    best = share = np.zeros(np.broadcast_shapes(ceiling.shape, opens.shape[1:]))
    for number, missed in enumerate(misses.worst):
        reach = (ceiling * missed.max(axis=0)).max(axis=-1, initial=0)
        if not (reach > best.max(axis=-1, initial=0)).any():
            break
        repeats = number == len(misses.worst) - 1
        latest = np.ceil((in_service - first) / interval - opens) - 1 if repeats else number
        start = first + (number + opens) * interval
        stop = np.minimum(first + (latest + closes) * interval, end)
        each = largest(np.minimum(start, stop), stop) * missed * (start < in_service)
        top = each.argmax(axis=0)[None]
        found, own = (
            np.take_along_axis(np.broadcast_to(table, each.shape), top, 0)[0]
            for table in (each, missed)
        )
        best, share = np.maximum(best, found), np.where(found > best, own, share)
    return (best, share) if many or misses.many else (best[0], share[0])
