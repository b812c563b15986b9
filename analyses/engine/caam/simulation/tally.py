"""Monthly counts by batch of trials, and the quantities reported from them."""

from collections.abc import Collection
from enum import IntEnum
from typing import get_args

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.results.caam import Quantity

MONTH_DAYS = DAYS_PER_YEAR / 12
# Puts a time on the edge of a month in the later month, whatever the rounding.
NUDGE = 1e-7
QUANTITIES: tuple[Quantity, ...] = get_args(Quantity)


class Kind(IntEnum):
    """What is counted. The first six are the ways in which a part's time in service ends."""

    FAILED = 0
    FOUND_ON_WING = 1
    FOUND_IN_SHOP = 2
    RETIRED = 3  # at its life limit or by forced removal
    SWAPPED = 4  # at a scheduled shop visit
    OUTLIVED = 5  # the period ended, and no part is needed
    SHOP_VISIT = 6
    INSPECTION = 7


class Tally:
    """A place in it is `batch * width + month`. The spare last month takes the period's end."""

    def __init__(self, batches: int, months: int) -> None:
        self.batches = batches
        self.width = months + 1
        self._stride = batches * self.width
        self._counts = np.zeros(len(Kind) * self._stride)
        self.part_cycles = 0.0
        self.replacement_events_60_days = 0.0

    def add(self, kind: Kind | np.ndarray, places: Floats, weight: float | Floats) -> None:
        bins = places.astype(np.intp)
        bins += kind * self._stride
        np.add.at(self._counts, bins, np.asarray(weight, dtype=float))

    def replace_others(self, kept: Collection[Kind], sample: "Tally", times: int) -> None:
        """Take each kind but those `kept` from a sample that is so many times smaller."""
        others = [kind for kind in Kind if kind not in kept]
        ours, theirs = (each._counts.reshape(len(Kind), -1) for each in (self, sample))
        ours[others] = times * theirs[others]

    def quantities(self, parts_per_engine: int, inspected_in_shop: bool) -> Floats:
        """Counts by quantity, batch and month. Inspections and shop visits are of engines."""
        wide = self._counts.reshape(len(Kind), self.batches, self.width)
        count = wide[..., :-1].copy()
        count[..., -1] += wide[..., -1]
        found = count[Kind.FOUND_ON_WING] + count[Kind.FOUND_IN_SHOP]
        scheduled = count[Kind.SHOP_VISIT] / parts_per_engine
        added = count[Kind.FAILED] + count[Kind.FOUND_ON_WING]
        added = added + count[Kind.RETIRED] / parts_per_engine
        inspections = count[Kind.INSPECTION] / parts_per_engine + inspected_in_shop * scheduled
        parts = count[Kind.FAILED] + found + count[Kind.RETIRED] + count[Kind.SWAPPED]
        return np.stack([count[Kind.FAILED], found, inspections, scheduled + added, added, parts])
