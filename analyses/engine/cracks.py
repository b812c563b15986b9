"""Crack growth and the POD curve, for airplanes and engines alike (course, part 6)."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from analyses.engine.arrays import Floats, Values


class Growth(Protocol):
    """From `initial` to `critical` size over the time in which the crack is there to be found."""

    @property
    def initial(self) -> float: ...
    @property
    def critical(self) -> float: ...
    @property
    def growth(self) -> str: ...


class CurvePoint(Protocol):
    @property
    def size(self) -> float: ...
    @property
    def pod(self) -> float: ...


def pod_on_curve(curve: Sequence[CurvePoint], crack: Growth, share: Floats) -> Floats:
    """The POD of a crack that is `share` of the way through its growth. 0 below the first point."""
    if crack.growth == "linear":
        sizes = crack.initial + (crack.critical - crack.initial) * share
    else:
        sizes = crack.initial * (crack.critical / crack.initial) ** share
    return np.interp(sizes, [p.size for p in curve], [p.pod for p in curve], left=0)


def share_at_size(crack: Growth, size: float) -> Values:
    """How far through its growth a crack of this size is, from 0 to 1."""
    within = np.clip(size, crack.initial, crack.critical)
    if crack.growth == "linear":
        return (within - crack.initial) / (crack.critical - crack.initial)
    return np.log(within / crack.initial) / np.log(crack.critical / crack.initial)
