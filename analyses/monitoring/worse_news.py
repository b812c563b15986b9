"""When an acknowledged flag returns."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.utils import timezone

from analyses.monitoring.models import Acknowledgement, Baseline

# A projected risk creeps up each day, so it is news only at this multiple of the acknowledged one.
RISK_MARGIN = 1.1
# An acknowledgement of something that is overdue holds for this many days.
WAITING_DAYS = 30
NEVER = date.max
_LOOK_AHEAD_DAYS = 36_525


@dataclass(frozen=True)
class News:
    """The figures behind a flag on one day."""

    risk: float | None = None
    # Findings, or dates as ordinals. Any rise is worse.
    counts: dict[str, float] = field(default_factory=dict)
    # Whether the flag is about something that has not come.
    waiting: bool = False


def first_day(start: date, holds: Callable[[date], bool]) -> date | None:
    """The first day from `start` on which something holds that, once it does, goes on holding."""
    if holds(start):
        return start
    if not holds(start + timedelta(_LOOK_AHEAD_DAYS)):
        return None
    days = bisect_left(range(_LOOK_AHEAD_DAYS), True, key=lambda n: holds(start + timedelta(n)))
    return start + timedelta(days)


def standing_acknowledgement(baseline: Baseline, label: str) -> Acknowledgement | None:
    return baseline.acknowledgements.filter(label=label).last()


def returns_on(baseline: Baseline, label: str, news: Callable[[str, date], News]) -> date | None:
    """The day from which the flag shows again if nothing more is recorded. None if it shows now."""
    if (given := standing_acknowledgement(baseline, label)) is None:
        return None
    accepted, day = News(**given.news), timezone.localdate(given.created_at)
    now = news(label, day)
    if any(count > accepted.counts.get(name, 0) for name, count in now.counts.items()):
        return None
    ends = [day + timedelta(WAITING_DAYS) if now.waiting else NEVER]
    if limit := RISK_MARGIN * (accepted.risk or 0.0):
        ends.append(first_day(day, lambda then: (news(label, then).risk or 0.0) > limit) or NEVER)
    return min(ends)
