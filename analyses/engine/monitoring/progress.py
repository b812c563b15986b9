"""The share of the fleet done: as reported, and as projected from the reported pace."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.forecast import INSTANT, Forecast, Line

# A pace is measured over a quarter of the compliance time, but need not take longer than this.
LONGEST_WINDOW = 180.0


@dataclass(frozen=True)
class Observation:
    """One report. Counts are totals since the analysis date."""

    day: float
    done: int
    retired: int = 0  # left service without the action
    cracks: int = 0
    events: int = 0
    events_after: int = 0
    serials: Sequence[str] = ()  # of some or all of those done

    def share(self, fleet: int) -> float:
        return min(self.done / (fleet - self.retired), 1.0) if fleet > self.retired else 1.0


def reported(forecast: Forecast, reports: Sequence[Observation], fleet: int) -> Line:
    """Straight between reports and level after the last. A lower count corrects those before it."""
    return along(forecast, reports, never_above_later([each.share(fleet) for each in reports]))


def never_above_later(values: Sequence[float] | Floats) -> Floats:
    return np.minimum.accumulate(np.array(values, dtype=float)[::-1])[::-1]


def along(forecast: Forecast, reports: Sequence[Observation], values: Floats) -> Line:
    """From nothing at the decision, through one value for each report."""
    points = [(forecast.decision_day, 0.0)]
    for report, share in zip(reports, values.tolist(), strict=True):
        # Work not reported before the compliance time starts is taken to come after that.
        if points[-1][0] < forecast.start_day < report.day:
            points.append((forecast.start_day, points[-1][1]))
        points.append((report.day, share))
    return Line.through(points)


def projected(forecast: Forecast, so_far: Line, today: float, *, silent: bool) -> Line:
    """What was reported up to today, then its pace. It never gets ahead of the plan.

    Time since the last report earns no credit. After today the work is where its pace would have
    brought it, unless reports are overdue: then it has stood still, and only resumes today.
    """
    plan = forecast.plan
    assert plan is not None
    last, share = so_far.days[-1], so_far.shares[-1]
    today = max(today, last)
    resumes = max(today if silent else last, forecast.start_day)
    pace, of_plan = _pace(forecast, plan, so_far)
    stood = resumes - max(last, forecast.start_day)
    bends = [*plan.days, *(day + stood for day in plan.days), *forecast.days, resumes]
    bends += [resumes + (1 - share) / pace] if pace else []
    days = np.unique([today + INSTANT, *(day for day in bends if day > today + INSTANT)])
    following = share + of_plan * (plan.at(days - stood) - plan.at(last))
    steady = share + pace * np.maximum(days - resumes, 0.0)
    if share >= plan.at(last) - 1e-9:
        following = plan.at(days - stood)
    shares = np.maximum(np.minimum(np.maximum(following, steady), plan.at(days)), share)
    past = zip([*so_far.days, today], [*so_far.shares, share], strict=True)
    return Line.through([*past, *zip(days.tolist(), shares.tolist(), strict=True)])


def _pace(forecast: Forecast, plan: Line, so_far: Line) -> tuple[float, float]:
    """The share done each day lately, and that over the plan's. At first it is the plan's own."""
    last, window = so_far.days[-1], min(forecast.compliance_days / 4, LONGEST_WINDOW)
    earlier = [day for day in so_far.days[:-1] if forecast.start_day <= day <= last - window]
    if not earlier:
        return 1 / max(forecast.compliance_days, 1.0), 1.0
    gained = float(so_far.at(last) - so_far.at(earlier[-1]))
    planned = float(plan.at(last) - plan.at(earlier[-1]))
    return gained / (last - earlier[-1]), gained / planned if planned > 1e-9 else float(gained > 0)
