"""The cracks that were drawn, in slices, and what the quick sampler reads and draws for each."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.simulation.scenario import Scenario
from analyses.engine.life.distributions import Weibull

# A value for each crack, or one for them all.
Each = Floats | float


class Drawn(NamedTuple):
    row: np.ndarray  # the stint of each crack
    offset: np.ndarray | int  # where its batch starts in the tally
    # Where `row` is these stints in turn, each so many times.
    runs: tuple[slice, np.ndarray] | None = None

    def read(self, column: Each) -> Each:
        """Repeating a stint's value is quicker than looking it up for each crack."""
        if self.runs is None or not isinstance(column, np.ndarray):
            return some(column, self.row)
        return column[self.runs[0]].repeat(self.runs[1])


def slices(drawn: np.ndarray, width: int, size: int) -> Iterator[Drawn]:
    """`drawn` has the number of cracks by batch and stint. A slice has about `size` of them."""
    batches, stints = drawn.shape
    each = drawn.sum(axis=1)
    if each.mean() >= size:  # Large batches are taken one by one, which saves listing them.
        for batch, counts in enumerate(drawn):
            cuts = np.flatnonzero(np.diff(counts.cumsum() // size)) + 1
            for first, last in pairwise([0, *cuts.tolist(), stints]):
                row = np.arange(first, last).repeat(counts[first:last])
                runs = (slice(first, last), counts[first:last]) if row.size <= 2 * size else None
                for at in range(0, row.size, 2 * size):
                    yield Drawn(row[at : at + 2 * size], batch * width, runs)
        return
    row = np.repeat(np.tile(np.arange(stints), batches), drawn.ravel())
    offset = np.repeat(np.arange(batches) * width, each)
    for first in range(0, row.size, size):
        yield Drawn(row[first : first + size], offset[first : first + size])


class Starts:
    """Draws the cycle on which each crack starts, within its stint's window."""

    def __init__(self, scenario: Scenario) -> None:
        self.life, stints, window = scenario.life.initiation, scenario.stints, scenario.window
        low: np.ndarray = window.low
        width: np.ndarray = window.width
        shift = stints.start - stints.age
        if isinstance(self.life, Weibull):
            # The hazard before the window, and minus the window's share of the lives left then.
            left = np.maximum(1 - low, 1e-16)
            low = -np.log1p(-np.minimum(low, 1 - 1e-16)).astype(np.float32)
            width = -np.minimum(width / left, 1).astype(np.float32)
            shift = shift + self.life.gamma
        self._low, self._width, self._shift = map(narrowed, (low, width, shift))

    def draw(self, drawn: Drawn, rng: np.random.Generator) -> Floats:
        life, size = self.life, drawn.row.size
        if isinstance(life, Weibull):
            # Single precision is twice as quick, and moves a life by parts in ten million.
            scaled = singles(size, rng)
            scaled *= drawn.read(self._width)
            np.subtract(drawn.read(self._low), np.log1p(scaled, out=scaled), out=scaled)
            with np.errstate(divide="ignore", over="ignore"):
                np.log(scaled, out=scaled)
                scaled *= 1 / life.beta
                ages = np.exp(scaled, out=scaled).astype(float)
                ages *= life.eta
        else:
            ages = life.quantile(drawn.read(self._low) + drawn.read(self._width) * rng.random(size))
        ages += drawn.read(self._shift)
        return ages


def singles(size: int, rng: np.random.Generator) -> np.ndarray:
    """Uniform from 0 to under 1 in single precision, two from each 64 bits of the generator."""
    bits = rng.bit_generator.random_raw((size + 1) // 2).view(np.uint32)[:size]
    bits >>= 8
    draws = bits.view(np.int32).astype(np.float32)
    draws *= 2.0**-24
    return draws


def narrowed(column: Floats) -> Each:
    """Spares the look-up of a column that has one value."""
    return column if column.min() < column.max() else float(column[0])


def some(values: Any, which: np.ndarray) -> Any:
    return values.take(which) if isinstance(values, np.ndarray) else values
