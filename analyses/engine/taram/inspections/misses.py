"""The chance that every inspection misses a crack, by when the crack reaches accident size.

That time is counted in intervals from the first inspection. Each interval is cut into cells at the
phases where the number of looks changes or the POD curve bends, so a constant POD is exact.
"""

import numpy as np

from analyses.engine.arrays import Floats, Values, is_many
from analyses.engine.cracks import pod_on_curve, share_at_size
from analyses.engine.results import known
from analyses.engine.taram.schema.programs import Inspection

# No credit is taken for more looks at one crack than this, or for a smaller chance of a miss.
MOST_LOOKS, LEAST_MISS = 200, 1e-12
CURVE_CELLS = 8  # in an interval, besides those that the curve's own points make
# Simpson's rule within a cell. The ends are just inside it, since the POD may jump there.
SAMPLES, WEIGHTS = (1e-7, 0.5, 1 - 1e-7), (1 / 6, 4 / 6, 1 / 6)
SLIVER = 1e-10  # A cell narrower than this is rounding error.
_SETTLED = 1e-6


class Misses:
    """`mean` and `worst` run over intervals, cells and trials. The last interval repeats."""

    def __init__(self, inspection: Inspection, growth: Values) -> None:
        self.inspection, self.interval, self.growth = inspection, inspection.interval, growth
        crack = inspection.crack_size
        given: list[Values] = [self.interval, growth, inspection.pod]
        given += [crack.initial, crack.critical] if crack else []
        self.many = is_many(*given)
        shape = np.broadcast_shapes((1, 1), *map(np.shape, given))
        self.phases = np.sort([np.broadcast_to(each, shape) for each in self._cuts()], axis=0)
        self.widths = np.diff(self.phases, axis=0)
        sampled = self._sampled()
        self.mean: Floats = np.einsum("s,ks...->k...", WEIGHTS, sampled)
        self.worst: Floats = sampled.max(axis=1) * (self.widths > SLIVER)

    @property
    def steady(self) -> Floats:
        """The share missed over an interval, once the inspections have run for a growth time."""
        return (self.mean[-1] * self.widths).sum(axis=0)

    @property
    def settled(self) -> int:
        """The intervals after which the share missed has all but stopped falling."""
        return int((self.mean - self.mean[-1] > _SETTLED * self.mean[0]).any(axis=(1, 2, 3)).sum())

    def _cuts(self) -> list[Values]:
        window, curve = self.growth / self.interval, self.inspection.pod_curve
        cuts = [0.0, 1.0, window % 1]
        if curve:
            crack = known(self.inspection.crack_size)
            cuts += [window * (1 - share_at_size(crack, point.size)) % 1 for point in curve]
            cuts += [np.minimum(window, 1) * n / CURVE_CELLS for n in range(1, CURVE_CELLS)]
        return cuts

    def _sampled(self) -> Floats:
        """A crack that fails in a later interval has had one more look, when it was smaller."""
        phases = self.phases[:-1] + np.multiply.outer(SAMPLES, self.widths)
        missed = np.ones(phases.shape)
        rows: list[Floats] = []
        for look in range(MOST_LOOKS):
            before = (look + phases) * self.interval  # how long before accident size
            counts = (before[1] < self.growth) & (missed.max(axis=(0, 1)) > LEAST_MISS)
            if rows and not counts.any():
                break
            rows.append(missed := missed * (1 - counts * self._pod(before)))
        return np.array(rows)

    def _pod(self, before: Floats) -> Values:
        inspection = self.inspection
        if not inspection.pod_curve:
            return inspection.pod
        share = 1 - np.minimum(before, self.growth) / np.maximum(self.growth, 1e-30)
        return pod_on_curve(inspection.pod_curve, known(inspection.crack_size), share)
