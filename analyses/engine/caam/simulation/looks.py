"""Inspections of many cracks at once, for the quick sampler."""

import math

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.caam.simulation.drawn import Each, singles, some
from analyses.engine.caam.simulation.scenario import Scenario

_CELLS = 8192
_FEW_LOOKS = 8


class Look:
    """One kind of inspection. A POD curve is tabulated over the crack's growth."""

    def __init__(self, detector: Detector) -> None:
        self.detector, self.constant = detector, detector.constant
        self._grown = (np.arange(_CELLS + 1) + 0.5) / _CELLS
        self._pods = detector.pod(self._grown, np.ones(1))
        self._missed: Floats | None = None

    def finds(self, grown: Floats, growth: Each, rng: np.random.Generator) -> np.ndarray:
        """`grown` is written over."""
        pod = self._pods.take(_cells(grown, growth)) if self.constant is None else self.constant
        return np.asarray(rng.random(grown.size) < pod)

    def repeated(
        self,
        scenario: Scenario,
        cracks: tuple[Floats, Each],
        first: Each,
        time: Floats,
        rng: np.random.Generator,
    ) -> np.ndarray:
        """Bring `time` forward to each find on wing, and say which are found.

        `cracks` are the cycle on which each starts, and its growth time.
        """
        (start, growth), interval, pod = cracks, scenario.interval, self.constant
        due, last = scenario.inspections_before(first, start), time - scenario.tie
        if pod is not None and pod < 1:
            # The number of misses before a find is geometric.
            with np.errstate(divide="ignore"):
                misses = np.log(singles(due.size, rng))
            misses *= 1 / math.log1p(-max(pod, 1e-30))
            due += np.floor(misses, out=misses)
        due *= interval
        due += first
        if pod is None and isinstance(growth, float) and growth <= _FEW_LOOKS * interval:
            due += interval * self._misses(_cells(due - start, growth), interval / growth, rng)
        elif pod is None:
            seeking = np.flatnonzero(~self.finds(due - start, growth, rng))
            while seeking.size:
                due[seeking] = again = due.take(seeking) + interval
                made = np.flatnonzero(again < last.take(seeking))
                seeking = seeking.take(made)
                grown = again.take(made) - start.take(seeking)
                seeking = seeking.compress(~self.finds(grown, some(growth, seeking), rng))
        np.minimum(time, due, out=time)
        return np.asarray(due < last)

    def _misses(self, cells: np.ndarray, apart: float, rng: np.random.Generator) -> np.ndarray:
        """Where all grow alike, the first look's size gives the chance of each run of misses."""
        if self._missed is None:
            grown = self._grown + apart * np.arange(math.ceil(1 / apart))[:, None]
            pods = self.detector.pod(np.minimum(grown, 1.0), np.ones(1))
            self._missed = np.cumprod(1 - pods, axis=0).astype(np.float32)
        draws, misses = singles(cells.size, rng), np.zeros(cells.size, np.int8)
        for chances in self._missed:
            misses += (draws < chances.take(cells, mode="clip")).view(np.int8)
        return misses


def _cells(grown: Floats, growth: Each) -> np.ndarray:
    grown *= _CELLS / growth
    return grown.clip(0.0, float(_CELLS), out=grown).astype(np.intp)
