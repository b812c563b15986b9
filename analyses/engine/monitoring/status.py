"""Where a program stands: findings against the forecast, and risk against the guideline."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analyses.engine import poisson
from analyses.engine.arrays import Floats
from analyses.engine.caching import cached_property
from analyses.engine.monitoring import evidence, progress, repeats
from analyses.engine.monitoring.accrual import Accrual, BySerial, WorstOrder
from analyses.engine.monitoring.forecast import INSTANT, Count, Forecast, Line
from analyses.engine.monitoring.order import Order
from analyses.engine.monitoring.progress import Observation
from analyses.engine.results import side_of

# The most that a sound forecast's chance of ever being flagged can be, over all counts and reports.
FALSE_ALARMS = 0.07
# The part of that which goes to the first count, where others share the rest.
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
    chance: float  # of as many or more at this one look, in the order that gives the `most`
    most: float | None = None  # expected in any order of the airplanes that are only counted
    limit: int | None = None  # the lowest count that is flagged

    @property
    def improbable(self) -> bool:
        return self.chance < IMPROBABLE if self.limit is None else self.observed >= self.limit

    @property
    def multiple(self) -> float:
        """The least that the findings make of the hazard, over the approved one."""
        return evidence.updated(self.observed, self.most or self.expected, self.count.doubt)


class Outlook(NamedTuple):
    """One count on some days. The verdict and the chart both read this."""

    expected: Floats
    most: Floats
    limit: Floats


def observed(count: Count, report: Observation) -> int:
    return sum(getattr(report, name) for name in count.fields)


def band(means: Floats) -> tuple[Floats, Floats]:
    """The Poisson 5th and 95th percentiles: chance alone, at a single look."""
    return poisson.percentile(IMPROBABLE, means), poisson.percentile(1 - IMPROBABLE, means)


@dataclass(frozen=True)
class Status:
    """`reports` are in order of date. `due_day` is that of the next one, where one is due."""

    forecast: Forecast
    reports: Sequence[Observation]
    fleet: int
    due_day: float | None = None

    @cached_property
    def order(self) -> Order | None:
        rows = self.forecast.rows
        return Order(self.forecast, rows, self.reports, self.fleet) if rows else None

    @cached_property
    def named(self) -> int:
        """How many of those done are known by serial."""
        order = self.order
        return order.rows.size_of(order.named[-1]) if order and order.has_names else 0

    @property
    def credited(self) -> Sequence[Observation]:
        return self.order.credited if self.order else self.reports

    @cached_property
    def reported(self) -> Line:
        return progress.reported(self.forecast, self.credited, self.fleet)

    @property
    def report_days(self) -> Floats:
        """A report on the day of the decision comes just after it, so that its work is done."""
        days = [each.day for each in self.reports]
        return np.maximum(days, self.forecast.decision_day + INSTANT)

    def accrual(self, done: Line) -> Accrual:
        """For the course that was reported, or a projection of it."""
        if self.order and self.order.has_names:
            return BySerial(self.order, done)
        return Accrual(self.forecast, done)

    @cached_property
    def so_far(self) -> Accrual:
        return self.accrual(self.reported)

    @property
    def complete(self) -> bool:
        plan = self.forecast.plan
        whole = plan.shares[-1] - 1e-9 if plan else 1.0
        return bool(self.reports) and self.reported.shares[-1] >= whole

    @property
    def overdue_day(self) -> float | None:
        return None if self.due_day is None or self.complete else self.due_day + GRACE_DAYS + 1

    @cached_property
    def _findings(self) -> dict[str, tuple[Floats, Floats, Floats]]:
        """For each count: days, the number expected, and the most that any order gives."""
        usual = worst = self.so_far
        if order := self.order:
            usual = usual if self.forecast.residual else BySerial(order, self.reported)
            counted = self.reports and self.reports[-1].done > self.named
            worst = WorstOrder(order, self.reported) if counted else usual
        found = {}
        for key in (count.key for count in self.forecast.counts):
            expected = usual.expected(key)
            found[key] = usual.days, expected, expected if worst is usual else worst.expected(key)
        return found | self._of_repeats(max(self.reported.days[-1], 1.0))

    def _of_repeats(self, until: float) -> dict[str, tuple[Floats, Floats, Floats]]:
        order = self.order
        return repeats.findings(order, self.reported, until) if order and order.rows.repeats else {}

    def _level(self, count: Count) -> float:
        """A count whose forecast is nothing raises no false alarm, so it needs no share."""
        first, *others = (each.key for each in self.forecast.counts)
        if "after" in others and not self.forecast.leaves_events:
            others.remove("after")
        if count.key == first:
            return IMPROBABLE if others else FALSE_ALARMS
        return (FALSE_ALARMS - IMPROBABLE) / max(len(others), 1)

    def outlook(self, count: Count, days: Floats) -> Outlook:
        known, *curves = self._findings[count.key]
        expected, most = (np.interp(days, known, curve) for curve in curves)
        most = np.maximum(most, expected)
        return Outlook(expected, most, evidence.limits(most, count.doubt, self._level(count)))

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """As of the latest report."""
        found = []
        for count in self.forecast.counts if self.reports else ():
            seen = observed(count, self.reports[-1])
            mean, most, limit = (float(x[0]) for x in self.outlook(count, self.report_days[-1:]))
            chance = evidence.chance_of(seen, most, count.doubt)
            found.append(Comparison(count, seen, mean, chance, most, int(limit)))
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
        run, forecast = self.run_by(day), self.forecast
        if not (inspected := self._of_repeats(max(day, 1.0))):
            return {key: float(self.so_far.at(self.so_far.all_risk(key), day)) for key in run}
        missed = float(np.interp(day, *inspected["after"][:2]))
        events = float(forecast.totals["events"][-1]) or 1.0
        return {key: run[key] + missed * float(forecast.totals[key][-1]) / events for key in run}

    def course(self, today: float) -> Line | None:
        if self.forecast.plan is None:
            return None
        silent = self.overdue_day is not None and today >= self.overdue_day
        return progress.projected(self.forecast, self.reported, today, silent=silent)

    def projection(self, today: float) -> tuple[Line | None, Accrual | None]:
        """The course and what it accrues. A page asks several times about one day."""
        if today not in self._projections:
            course = self.course(today)
            self._projections.clear()
            self._projections[today] = course, self.accrual(course) if course else None
        return self._projections[today]

    @cached_property
    def _projections(self) -> dict[float, tuple[Line | None, Accrual | None]]:
        return {}

    def projected_risk(self, today: float) -> float | None:
        return self._whole(self.projection(today)[1])

    @property
    def multiple(self) -> float:
        """The highest that any count's findings make of the hazard, over the approved one."""
        return max((each.multiple for each in self.comparisons), default=1.0)

    def at_that_multiple(self, risk: float) -> float:
        incurred = self.forecast.incurred[self.forecast.basis]
        return incurred + (risk - incurred) * self.multiple

    @cached_property
    def on_plan(self) -> Accrual | None:
        return Accrual(self.forecast, self.forecast.plan) if self.forecast.plan else None

    @cached_property
    def planned_risk(self) -> float | None:
        """On plan from the decision date, so with the exposure between analysis and decision."""
        return self._whole(self.on_plan)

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

    def _whole(self, accrual: Accrual | None) -> float | None:
        if accrual is None or not self.forecast.days:
            return None
        return float(accrual.risk(self.forecast.basis)[-1])
