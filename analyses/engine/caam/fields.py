"""Field types and small objects that several parts of a CAAM file share."""

from typing import Annotated, Literal

from pydantic import Field

from analyses.engine.arrays import Floats
from analyses.engine.document import Count, Model, Number, Probability

MAX_ROWS = 50_000

# Bounded at both ends, so that no product or quotient of inputs overflows.
Cycles = Annotated[Number, Field(ge=0, le=1e15)]
PositiveCycles = Annotated[Number, Field(ge=1e-3, le=1e15)]
CyclesPerDay = Annotated[Number, Field(ge=1e-4, le=1e4)]
Events = Annotated[Number, Field(ge=0, le=1e9)]
Size = Annotated[Number, Field(ge=1e-9, le=1e9)]
PartCount = Annotated[Count, Field(le=10_000_000)]
Replacement = Literal["corrected", "same"]


class Point(Model):
    """One pairwise point: the fraction of parts whose life is at most `cycles`."""

    cycles: Cycles
    probability: Probability


class Life(Model):
    """A life in cycles: Weibull, lognormal, fixed or pairwise points (course, parts 2 and 4)."""

    beta: Annotated[Number, Field(ge=0.1, le=100)] | None = None
    eta: PositiveCycles | None = None
    gamma: Cycles = 0.0
    mu: Annotated[Number, Field(ge=-5, le=35)] | None = None
    sigma: Annotated[Number, Field(ge=1e-3, le=10)] | None = None
    cycles: Cycles | None = None
    points: Annotated[list[Point], Field(max_length=200)] = []


class Parts(Model):
    """`count` parts, each with `cycles` since new."""

    cycles: Cycles
    count: PartCount = 1


class PodPoint(Model):
    size: Annotated[Number, Field(ge=0, le=1e9)]
    pod: Probability


class Detection(Model):
    """How likely an inspection is to find a crack (course, part 6)."""

    pod: Probability | None = None
    pod_curve: Annotated[list[PodPoint], Field(max_length=200)] = []
    # Given for a dual inspection: the share of a fully independent second look's gain.
    dual_independence: Probability | None = None


class Inspection(Detection):
    """On-wing inspections. `first_in` counts from now; without `interval` there is only one."""

    first_in: Cycles
    interval: PositiveCycles | None = None
    from_age: Cycles = 0.0

    def wait(self, age: Floats) -> Floats:
        """Cycles until the first."""
        return (self.from_age - age).clip(min=self.first_in)


class ForcedRemoval(Model):
    """Parts at `above_cycles` or more come off within `within_cycles` (AC 39-8A E.2.4)."""

    above_cycles: Cycles = 0.0
    within_cycles: Cycles
    younger_parts: Literal["exempt", "at_age", "after_grace"] = "exempt"
