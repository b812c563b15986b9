"""Keeping the next milestone of each action where the docket can sort and count by it."""

from collections.abc import Collection

from django.db import transaction

from analyses.issues.models import ActionLine
from analyses.models import Analysis
from analyses.review.schedules import Schedule, schedules_in_force


@transaction.atomic
def publish(analyses: Collection[int]) -> None:
    conditions = dict(Analysis.objects.filter(pk__in=analyses).values_list("pk", "condition"))
    ActionLine.objects.filter(analysis__in=analyses).delete()
    ActionLine.objects.bulk_create(
        _line(conditions[pk], pk, schedule)
        for pk, schedules in schedules_in_force(analyses).items()
        for schedule in schedules
    )


def catch_up() -> None:
    """For the decisions that were stored before there were such lines."""
    decided = Analysis.objects.filter(versions__decision__isnull=False)
    lacking = decided.exclude(pk__in=ActionLine.objects.values("analysis"))
    if keys := set(lacking.values_list("pk", flat=True)):
        publish(keys)


def _line(condition_id: int, analysis_id: int, schedule: Schedule) -> ActionLine:
    kind, number, due = schedule.action.get_kind_display(), schedule.ad_number, schedule.next_due
    return ActionLine(
        condition_id=condition_id,
        analysis_id=analysis_id,
        number=schedule.action.number,
        is_mandatory=schedule.action.is_mandatory,
        name=f"{kind} ({number})" if number else kind,
        awaited=due.label if due else "",
        due_on=due.on if due else None,
    )
