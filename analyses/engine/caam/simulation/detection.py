"""Probability of detection (course, part 6)."""

from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.caam.fields import Detection
from analyses.engine.caam.schema import CrackSize
from analyses.engine.cracks import pod_on_curve


@dataclass(frozen=True)
class Detector:
    detection: Detection
    crack_size: CrackSize | None

    @property
    def constant(self) -> float | None:
        """The POD, where it does not depend on the size of the crack."""
        pod = self.detection.pod
        return None if pod is None else float(self._dual(np.asarray(pod)))

    def pod(self, grown: Floats, propagation: Floats) -> Floats:
        """The POD of cracks `grown` cycles into their `propagation` lives."""
        size, constant = self.crack_size, self.constant
        if constant is not None:
            return np.full(grown.shape, constant)
        assert size is not None  # The file's checks require it beside a POD curve.
        return self._dual(pod_on_curve(self.detection.pod_curve, size, grown / propagation))

    def _dual(self, pod: Floats) -> Floats:
        """One look at 90% and a second give 99% if independent, and 90% if not at all."""
        return pod + (self.detection.dual_independence or 0.0) * pod * (1 - pod)
