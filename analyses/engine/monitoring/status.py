"""Where a program stands: findings against the forecast, and risk against the guideline."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring import progress
from analyses.engine.monitoring.accrual import Accrual
from analyses.engine.monitoring.forecast import Count, Forecast, Line
from analyses.engine.monitoring.progress import Observation
from analyses.engine.poisson import at_least
from analyses.engine.results import side_of

# Findings are improbably many where the chance of as many or more is below this.
IMPROBABLE = 0.05
# A program approved above its guideline is late once its risk is this many times its plan's.
CONCURRED_MARGIN = 1.1
# A report is long overdue this many days after it was due.
GRACE_DAYS = 30
_LOOK_AHEAD_DAYS = 36_525


@dataclass(frozen=True)
class Comparison:
    count: Count
    observed: int
    expected: float
    chance: float  # of as many or more

    @property
    def improbable(self) -> bool:
        return self.chance < IMPROBABLE


def observed(count: Count, report: Observation) -> int:
    return sum(getattr(report, name) for name in count.fields)


def band(means: Floats) -> tuple[Floats, Floats]:
    """The Poisson 5th and 95th percentiles. A count above the second is improbable."""
    from scipy.stats import poisson

    low, high = (poisson.ppf(p, np.maximum(means, 1e-300)) for p in (IMPROBABLE, 1 - IMPROBABLE))
    return np.asarray(low), np.asarray(high)


@dataclass(frozen=True)
class Status:
    """`reports` are in order of date. `due_day` is that of the next one, where one is due."""

    forecast: Forecast
    reports: Sequence[Observation]
    fleet: int
    due_day: float | None = None

    @cached_property
    def reported(self) -> Line:
        return progress.reported(self.forecast, self.reports, self.fleet)

    @cached_property
    def so_far(self) -> Accrual:
        return Accrual(self.forecast, self.reported)

    @property
    def complete(self) -> bool:
        plan = self.forecast.plan
        return bool(self.reports) and self.reported.shares[-1] >= (
            plan.shares[-1] - 1e-9 if plan else 1.0
        )

    @property
    def overdue_day(self) -> float | None:
        return None if self.due_day is None or self.complete else self.due_day + GRACE_DAYS + 1

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """As of the latest report."""
        found = []
        for count in self.forecast.counts if self.reports else ():
            last = self.reports[-1]
            mean = float(self.so_far.at(self.so_far.expected(count.key), last.day))
            seen = observed(count, last)
            found.append(Comparison(count, seen, mean, at_least(seen, mean)))
        return found

    def planned_done(self, day: float) -> float | None:
        """How many the plan has done by a day, of those that have not left service."""
        plan, retired = self.forecast.plan, self.reports[-1].retired if self.reports else 0
        return float(plan.at(day)) * (self.fleet - retired) if plan else None

    def run_by(self, day: float) -> dict[str, float]:
        """Risk run up to a day, with no credit for work that has not been reported."""
        keys = self.forecast.incurred if self.forecast.days else ()
        return {key: float(self.so_far.at(self.so_far.risk(key), day)) for key in keys}

    def incurred_by(self, day: float) -> dict[str, float]:
        """For a follow-on analysis: that, and any residual risk run by airplanes already done."""
        keys = self.run_by(day)
        return {key: float(self.so_far.at(self.so_far.all_risk(key), day)) for key in keys}

    def course(self, today: float) -> Line | None:
        if self.forecast.plan is None:
            return None
        silent = self.overdue_day is not None and today >= self.overdue_day
        return progress.projected(self.forecast, self.reported, today, silent=silent)

    def projected_risk(self, today: float) -> float | None:
        return self._whole(self.course(today))

    @cached_property
    def planned_risk(self) -> float | None:
        """On plan from the decision date, so with the exposure between analysis and decision."""
        return self._whole(self.forecast.plan)

    @property
    def concurred(self) -> bool:
        """Whether the board approved a program that was already above its guideline."""
        return side_of(self.forecast.approved, self.forecast.guideline) == "above"

    @property
    def limit(self) -> float | None:
        if not self.concurred:
            return self.forecast.guideline
        return CONCURRED_MARGIN * max(self.planned_risk or 0.0, self.forecast.approved or 0.0)

    def is_late(self, today: float) -> bool:
        """With no plan to project, the risk run so far is judged."""
        risk = self.projected_risk(today)
        risk = self.run_by(today).get(self.forecast.basis) if risk is None else risk
        return side_of(risk, self.limit) == "above"

    def first_late_day(self) -> int | None:
        """The day from which the program counts as late, unless another report comes."""
        first = int(self.reported.days[-1])
        days = range(first, first + _LOOK_AHEAD_DAYS)
        return days[bisect_left(days, True, key=self.is_late)] if self.is_late(days[-1]) else None

    def _whole(self, done: Line | None) -> float | None:
        if done is None or not self.forecast.days:
            return None
        return float(Accrual(self.forecast, done).risk(self.forecast.basis)[-1])
