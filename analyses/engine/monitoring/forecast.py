"""An approved forecast as plain tables, so that no later engine can change it.

Days count from the analysis date. Every curve is cumulative, and straight between its points.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from pydantic import BaseModel

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.rows import Rows

Curves = dict[str, list[float]]
# The width, in days, given to a step in a curve.
INSTANT = 1e-6


class Line(BaseModel):
    """The share of the fleet that is done, by day. It is level before and after its points."""

    days: list[float]
    shares: list[float]

    @classmethod
    def through(cls, points: Iterable[tuple[float, float]]) -> "Line":
        days: list[float] = []
        shares: list[float] = []
        for day, share in points:
            days.append(max(day, days[-1] + INSTANT) if days else day)
            shares.append(share)
        return cls(days=days, shares=shares)

    def at(self, days: Floats | float) -> Floats:
        return np.asarray(np.interp(days, self.days, self.shares))


class Cohort(BaseModel):
    """Airplanes that come due together. A `size` of 0 marks those that never come due."""

    size: float  # as a share of the fleet
    uncorrected: Curves
    corrected: Curves


class Doubt(BaseModel):
    """The true rate of findings over the forecast's, as a gamma distribution."""

    shape: float
    mean: float
    source: str

    @property
    def range(self) -> list[float]:
        """The 5th and 95th percentiles."""
        from scipy.special import gammaincinv

        return [float(gammaincinv(self.shape, p)) * self.mean / self.shape for p in (0.05, 0.95)]


class Count(BaseModel):
    """One comparison: the reported `fields`, added up, against the forecast named `key`."""

    key: str
    label: str
    fields: list[str]
    meaning: str
    doubt: Doubt | None = None  # None takes the forecast as exact.


class Forecast(BaseModel):
    noun: str  # what the fleet is made of
    fleet: int | None
    decision_day: float
    # Empty where the analysis does not say when its risk falls.
    days: list[float] = []
    cohorts: list[Cohort] = []
    counts: list[Count] = []
    plan: Line | None = None
    start_day: float  # of the compliance time
    compliance_days: float = 0.0
    # Whether `corrected` is residual risk, which is no part of control program risk (6.14.9).
    residual: bool = False
    # Where `corrected` is a whole program's forecast, the incorporation that it already assumes.
    assumed: Line | None = None
    basis: str  # the curve that is judged
    unit: str
    guideline: float | None
    approved: float | None
    incurred: dict[str, float]  # before the analysis date, for each curve of risk
    notes: list[str] = []
    # None where the size of a sub-fleet is not known.
    rows: Rows | None = None

    @cached_property
    def by_cohort(self) -> dict[str, Floats]:
        """The uncorrected curves, one line a cohort."""
        keys = self.cohorts[0].uncorrected if self.cohorts else ()
        return {key: np.array([each.uncorrected[key] for each in self.cohorts]) for key in keys}

    @cached_property
    def totals(self) -> dict[str, Floats]:
        return {key: curves.sum(axis=0) for key, curves in self.by_cohort.items()}

    @cached_property
    def corrected_totals(self) -> dict[str, Floats]:
        keys = self.cohorts[0].corrected if self.cohorts else ()
        return {key: np.sum([each.corrected[key] for each in self.cohorts], axis=0) for key in keys}

    @property
    def lists_serials(self) -> bool:
        return bool(self.rows and self.rows.serials)

    @property
    def leaves_events(self) -> bool:
        """Whether any event is forecast on an airplane that is done."""
        return bool((self.rows and self.rows.repeats) or self.corrected_totals["events"].any())

    def agrees_with(self, other: "Forecast") -> bool:
        """Whether both have the same days and uncorrected curves."""
        ours, theirs = ({"days": np.array(each.days), **each.totals} for each in (self, other))
        return len(self.days) == len(other.days) and all(
            np.allclose(ours.get(key, np.nan), theirs[key], rtol=1e-6, atol=0) for key in theirs
        )

    @property
    def end_day(self) -> float:
        """When the last one is due."""
        end = self.start_day + self.compliance_days
        return max(end, self.plan.days[-1]) if self.plan else end


def grid(focus: float, last: float, marks: Iterable[float] = ()) -> Floats:
    """Close points up to `focus`, where reports fall, and wider ones to the fleet's last day."""
    focus = max(focus, 1.0)
    far = np.geomspace(focus, max(last, focus), 60)
    return np.unique(np.concatenate([np.linspace(0, focus, 101), far, list(marks)]).round(9))
