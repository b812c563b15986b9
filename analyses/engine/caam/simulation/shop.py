"""Scheduled shop visits: each engine is found at a random point between two of them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.arrays import Floats
from analyses.engine.caam.lives import Spread

_CELLS, _EXACT_CELLS = 4096, 16


class ShopVisits:
    """A stationary renewal process in cycles, tabulated from the interval between visits."""

    def __init__(self, interval: Spread) -> None:
        self.interval = interval
        tail = 1 - np.geomspace(1e-3, 1e-12, 1000)
        lives = interval.quantile(np.concatenate([np.linspace(0, 0.999, 4000), tail]))
        self._cycles = np.unique(np.concatenate([np.linspace(0, lives[0], 2000), lives]))
        steps = np.diff(self._cycles)
        waiting = steps * (1 - interval.cdf(self._cycles[:-1] + steps / 2))
        self.mean = float(waiting.sum())
        self._visited = np.concatenate([[0.0], np.cumsum(waiting) / self.mean])
        flown = steps * (1 - (self._visited[1:] + self._visited[:-1]) / 2)
        self._flown = np.concatenate([[0.0], np.cumsum(flown)])
        self._waits = np.interp(np.arange(_CELLS + 1) / _CELLS, self._visited, self._cycles)

    def visited_by(self, cycles: ArrayLike) -> Floats:
        """The chance that an engine's next visit comes within `cycles`."""
        return np.interp(np.asarray(cycles, dtype=float), self._cycles, self._visited)

    def flown_before_visit(self, cycles: Floats) -> Floats:
        """The mean of the lesser of `cycles` and the cycles to the next visit."""
        return np.interp(cycles, self._cycles, self._flown)

    def most_visits(self, span: float) -> int:
        """Roughly how many visits `draw` gives each engine."""
        typical = min(self.mean, float(self.interval.quantile(0.5)))
        return math.ceil(span / max(typical, 1e-9)) + 2

    def next_visit(self, size: int, rng: np.random.Generator) -> Floats:
        """Cycles to the next visit. A table of even steps saves a search, except in the tail."""
        place = rng.random(size)
        tail = np.flatnonzero(place > 1 - _EXACT_CELLS / _CELLS)
        longest = np.interp(place[tail], self._visited, self._cycles)
        place *= _CELLS
        cell = place.astype(np.intp)
        place -= cell
        place *= np.diff(self._waits).take(cell)
        place += self._waits.take(cell)
        place[tail] = longest
        return place

    def first_after(self, visits: Floats, cycles: Floats, rng: np.random.Generator) -> Floats:
        """Move each engine on from a visit that is known to its first one after `cycles`."""
        early = np.flatnonzero(visits <= cycles)
        while early.size:
            visits[early] = later = visits[early] + self.interval.quantile(rng.random(early.size))
            early = early[later <= cycles[early]]
        return visits

    def draw(self, start: Floats, until: Floats, rng: np.random.Generator) -> Floats:
        """Visit times, one column an engine, from `start` to the first one past `until`."""
        visits = [start + self.next_visit(start.size, rng)]
        while (waiting := np.flatnonzero(visits[-1] <= until)).size:
            later = np.full(start.size, np.inf)
            later[waiting] = visits[-1][waiting] + self.interval.quantile(rng.random(waiting.size))
            visits.append(later)
        return np.array(visits)
