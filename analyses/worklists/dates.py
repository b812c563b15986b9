"""What an issue waits for, and by when. The page, the late filter and the sort all read this."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Case, DateField, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Least
from django.utils import timezone

from analyses.issues.models import ActionLine
from analyses.meetings.models import Item
from analyses.models import Stage, State
from analyses.monitoring.models import Watch
from fleets.models import DataRequest, RequestState

#: In these stages the MTCP is the last day for the step. Later on, monitoring judges the program.
UNDECIDED = (Stage.ANALYSIS, Stage.BOARD)


class Step(NamedTuple):
    words: str
    due: date | None = None
    is_end_of_mtcp: bool = False


class _Source(NamedTuple):
    rows: QuerySet[Any]
    issue: str
    due: str
    words: Any


# Built once, since that takes longer than running them. None depends on today's date.
_SOURCES = (
    _Source(
        DataRequest.objects.filter(state__in=(*DataRequest.AWAITING_DAH, RequestState.SUBMITTED)),
        "condition",
        "due",
        Case(
            When(state=RequestState.SUBMITTED, then=Value("Accept or return the DAH's data")),
            default=Value("Data from the DAH"),
        ),
    ),
    _Source(
        Item.objects.filter(
            meeting__cancelled="", meeting__minutes=None, analysis__state=State.SUBMITTED
        ),
        "analysis__condition",
        "meeting__held_on",
        Value("Board meeting"),
    ),
    _Source(ActionLine.objects.exclude(awaited=""), "condition", "due_on", F("awaited")),
    _Source(
        Watch.objects.exclude(due_on=None),
        "analysis__condition",
        "due_on",
        Value("Monitoring report"),
    ),
)
_LISTED = [
    each.rows.order_by().annotate(issue=F(each.issue), words=each.words, day=F(each.due))
    for each in _SOURCES
]


def awaited(issues: Sequence[int] | None) -> dict[int, list[Step]]:
    """By issue, in one query. None is every issue."""
    first, *rest = (
        (rows if issues is None else rows.filter(issue__in=issues)).values_list(
            "issue", "words", "day"
        )
        for rows in _LISTED
    )
    found = defaultdict(list)
    for issue, words, day in first.union(*rest, all=True):
        found[issue].append(Step(words, day))
    return found


def soonest(steps: Sequence[Step]) -> Step:
    return min(steps, key=lambda step: step.due or date.max)


def is_late() -> Q:
    """For a query of conditions."""
    today = timezone.localdate()
    first, *rest = (rows.filter(day__lt=today).values("issue") for rows in _LISTED)
    late = Q(due_on__lt=today) | Q(stage__in=UNDECIDED, mtcp_ends__lt=today)
    return Q(closed_at=None) & (late | Q(pk__in=first.union(*rest, all=True)))


def due_date() -> Case:
    """The date of `soonest`, for a query of conditions to sort by."""
    days = (rows.filter(issue=OuterRef("pk")).order_by("day").values("day") for rows in _LISTED)
    mtcp = Case(When(stage__in=UNDECIDED, then="mtcp_ends"))
    least = Least("due_on", mtcp, *(Subquery(each[:1]) for each in days))
    return Case(When(closed_at=None, then=least), output_field=DateField())
