"""What an issue waits for, and by when. The page, the late filter and the sort all read this."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import (
    BigIntegerField,
    Case,
    DateField,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Value,
    When,
)
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce, Least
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


def _steps(rows: QuerySet[Any], issue: Any, due: str, words: Any) -> QuerySet[Any]:
    return rows.order_by().annotate(issue=issue, words=words, day=F(due))


# None may depend on today's date, since they are built once.
_LISTED = (
    _steps(
        DataRequest.objects.filter(state__in=(*DataRequest.AWAITING_DAH, RequestState.SUBMITTED)),
        Coalesce("condition__merged_into", "condition", output_field=BigIntegerField()),
        "due",
        Case(
            When(state=RequestState.SUBMITTED, then=Value("Accept or return the DAH's data")),
            default=Value("Data from the DAH"),
        ),
    ),
    _steps(
        Item.objects.filter(
            meeting__cancelled="", meeting__minutes=None, analysis__state=State.SUBMITTED
        ),
        F("analysis__condition"),
        "meeting__held_on",
        Value("Board meeting"),
    ),
    _steps(ActionLine.objects.exclude(awaited=""), F("condition"), "due_on", F("awaited")),
    _steps(
        Watch.objects.exclude(due_on=None),
        F("analysis__condition"),
        "due_on",
        Value("Monitoring report"),
    ),
)


def awaited(issues: Sequence[int]) -> dict[int, list[Step]]:
    """By issue, in one query."""
    sql, params = _all_steps()
    found = defaultdict(list)
    with connection.cursor() as cursor:
        cursor.execute(f"{sql} WHERE issue = ANY(%s::bigint[])", [*params, list(issues)])
        for issue, words, day in cursor:
            found[issue].append(Step(words, day))
    return found


def soonest(steps: Sequence[Step]) -> Step:
    return min(steps, key=lambda step: step.due or date.max)


def is_late() -> Q:
    """For a query of conditions."""
    today = timezone.localdate()
    late = Q(due_on__lt=today) | Q(stage__in=UNDECIDED, mtcp_ends__lt=today)
    return Q(closed_at=None) & (late | _awaits_before(today))


def due_date() -> Case:
    """The date of `soonest`, for a query of conditions to sort by."""
    days = (rows.filter(issue=OuterRef("pk")).order_by("day").values("day") for rows in _LISTED)
    awaits = Case(When(_awaits_before(date.max), then=Least(*(Subquery(q[:1]) for q in days))))
    least = Least("due_on", Case(When(stage__in=UNDECIDED, then="mtcp_ends")), awaits)
    return Case(When(closed_at=None, then=least), output_field=DateField())


def _awaits_before(day: date) -> Q:
    sql, params = _all_steps()
    return Q(pk__in=RawSQL(f"SELECT issue FROM ({sql}) due WHERE day < %s", [*params, day]))


@cache
def _all_steps() -> tuple[str, tuple[Any, ...]]:
    """Compiled once, since that takes longer than running it."""
    first, *rest = (rows.values_list("issue", "words", "day") for rows in _LISTED)
    sql, params = first.union(*rest, all=True).query.sql_with_params()
    return f"SELECT * FROM ({sql}) steps (issue, words, day)", params
