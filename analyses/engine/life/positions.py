"""Where failures plot on probability paper, with no distribution assumed."""

import numpy as np
from numpy.typing import NDArray

from analyses.engine.arrays import Floats
from analyses.engine.life.data import LifeData

Points = tuple[Floats, Floats]  # ages, and the fraction failed by each


def median_ranks(data: LifeData, most: int | None = None) -> Points:
    """Each failure at (rank - 0.3) / (n + 0.4) (DOT/FAA/TC-17/66 A.4.3), or `most` of them.

    Ranks are adjusted for suspensions by Johnson's method. At one age, failures come first.
    """
    order = np.lexsort((~data.failed, data.ages))
    counts, failed = data.counts[order], data.failed[order]
    units = counts.sum()
    slots = (units - np.cumsum(counts) + counts + 1)[failed]  # one more than the units left
    ages, counts = data.ages[order][failed], counts[failed]
    share_taken = np.concatenate([[0.0], np.cumsum(np.log1p(-counts / slots))[:-1]])
    rank_before = -(units + 1) * np.expm1(share_taken)
    increment = (units + 1) * np.exp(share_taken) / slots
    ends = np.cumsum(counts)
    chosen = _spread(int(counts.sum()), most)
    row = np.searchsorted(ends, chosen, side="right")
    ranks = rank_before[row] + increment[row] * (chosen + 1 - (ends - counts)[row])
    return ages[row], (ranks - 0.3) / (units + 0.4)


def plotting_positions(data: LifeData, most: int = 300) -> Points:
    """At most `most` points. Inspection results have no ranks, so they take Turnbull's estimate."""
    if not data.failed_before.any():
        return median_ranks(data, most)
    looked_once = not (data.failed.any() or data.failed_between.any())
    ages, fractions = _pooled_shares(data) if looked_once else _turnbull(data, most)
    # Turnbull's search only creeps toward 0 and 1, which the paper cannot show.
    edge = 0.01 / data.counts.sum() * data.failed_between.any()
    inside = np.flatnonzero((fractions > max(edge, 1e-12)) & (fractions < 1 - max(edge, 1e-9)))
    shown = inside[_spread(len(inside), most)]
    return ages[shown], fractions[shown]


def _spread(size: int, most: int | None) -> NDArray[np.int64]:
    """Indices that cover the range and favour both tails, where the paper stretches."""
    if most is None or size <= most:
        return np.arange(size)
    tail = np.geomspace(1, size, most // 3) - 1
    indices = np.concatenate([tail, np.linspace(0, size - 1, most // 3), size - 1 - tail])
    return np.unique(indices.round().astype(np.int64))


def _pooled_shares(data: LifeData) -> Points:
    """The share found failed at each age, pooled with its neighbours wherever it would fall."""
    from scipy.optimize import isotonic_regression

    ages, row = np.unique(data.ages, return_inverse=True)
    inspected = np.bincount(row, data.counts)
    found = np.bincount(row, data.counts * data.failed_before)
    shares = isotonic_regression(found / inspected, weights=inspected).x
    return ages[found > 0], shares[found > 0]


def _turnbull(data: LifeData, most: int) -> Points:
    """The self-consistent estimate for every kind of row. Empty if it does not settle."""
    ages = np.unique(data.ages[~data.suspended])
    ages = ages[_spread(len(ages), most)]
    cells = len(ages) + 1  # The last holds the units that outlive every failure.
    last = np.where(data.suspended, cells - 1, np.searchsorted(ages, data.ages))
    first = np.where(data.failed, last, np.searchsorted(ages, data.last_sound, "right"))
    spans, row = np.unique(first * cells + last, return_inverse=True)
    (first, last), shares = divmod(spans, cells), np.bincount(row, data.counts) / data.counts.sum()
    # Overlapping intervals settle slowly, and long after the plot has stopped moving.
    tolerance = 1e-5 if data.failed_between.any() else 1e-7
    mass, below = np.full(cells, 1 / cells), np.linspace(0, 1, cells + 1)
    for _ in range(50_000):
        claims = shares / (below[last + 1] - below[first] + 1e-300)
        steps = np.bincount(first, claims, cells + 1) - np.bincount(last + 1, claims, cells + 1)
        mass *= np.maximum(np.cumsum(steps)[:-1], 0.0)
        earlier, below = below, np.concatenate([[0.0], np.cumsum(mass)])
        if (np.abs(below - earlier) <= tolerance * earlier + 1e-15).all():
            return ages, below[1:-1]
    return ages[:0], mass[:0]
