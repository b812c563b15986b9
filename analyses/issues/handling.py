"""Triage, ownership and closing. Repeating an act that stands changes nothing."""

from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from analyses.issues import flags, handover
from analyses.models import Condition, Stance
from analyses.record import stages
from analyses.record.versions import Refused
from analyses.review.rules import OPEN_STATES
from analyses.review.steps import written
from analyses.review.workflow import engineers
from fleets.models import DataRequest, RequestState
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import events_for, record
from taram_site.audit.notes import note
from taram_site.wording import listed

LONGEST_TEXT = 20_000
MANAGERS = (Role.ASE, Role.CHAIR)
FOREIGN = ("state_of_design", "foreign_action", "stance", "difference")


@transaction.atomic
def take(*, actor: User, pk: int) -> Condition:
    """Take on a report, or an issue whose owner has left."""
    require(actor, Role.ASE)
    condition = _open(stages.lock(pk))
    if condition.owner_id != actor.pk:
        if holder := engineers().filter(pk=condition.owner_id or 0).first():
            raise Refused(f"{holder} has taken this on. Reassign it to change that.")
        _give(actor, condition, actor, "")
    return _now(pk)


@transaction.atomic
def assign(*, actor: User, pk: int, owner: User, reason: str = "") -> Condition:
    """The analyses that the last owner held go with it, wherever independence allows."""
    require(actor, *MANAGERS)
    condition = _open(stages.lock(pk))
    if not engineers().filter(pk=owner.pk).exists():
        raise Refused("The owner must be an aviation safety engineer with an open account.")
    if condition.owner_id != owner.pk:
        _give(actor, condition, owner, reason.strip())
    return _now(pk)


@transaction.atomic
def plan(*, actor: User, pk: int, next_step: str, due_on: date | None) -> Condition:
    """Name the next step and its date, or with neither leave it to the record."""
    require(actor, *MANAGERS)
    condition, next_step = _open(stages.lock(pk)), next_step.strip()
    if bool(next_step) != bool(due_on):
        raise Refused("Give both the step and its due date, or neither.")
    if not condition.owner_id:
        raise Refused("The next step is triage. Take the report on first.")
    _change(actor, condition, "condition.planned", next_step=next_step, due_on=due_on)
    return _now(pk)


@transaction.atomic
def record_foreign_action(
    *,
    actor: User,
    pk: int,
    state_of_design: str,
    foreign_action: str = "",
    stance: str = "",
    difference: str = "",
) -> Condition:
    """What the State of Design has done, and whether the FAA's action differs (3.2)."""
    require(actor, Role.ASE)
    condition = stages.lock(pk)
    values = (state_of_design, foreign_action, stance, difference)
    given = {name: value.strip() for name, value in zip(FOREIGN, values, strict=True)}
    if stance not in ("", *Stance.values):
        raise Refused("Pick one of the listed answers.")
    if any(given.values()):
        written(state_of_design, "Name the State of Design.")
    if stance:
        written(foreign_action, "Say what the State of Design has done, even if that is nothing.")
    if stance not in ("", Stance.SAME):
        written(difference, "Say how the FAA's action differs, and why.")
    _change(actor, condition, "condition.foreign", **given)
    return _now(pk)


@transaction.atomic
def merge(*, actor: User, pk: int, into: int, reason: str = "") -> Condition:
    """Close a report as part of another issue. No DAH gains sight of anything by it."""
    require(actor, Role.ASE)
    if not Condition.objects.filter(pk=into).exists():
        raise Refused(f"There is no issue {into}.")
    if into == pk:
        raise Refused("An issue cannot be merged into itself.")
    earlier = list(Condition.objects.filter(merged_into=pk).values_list("pk", flat=True))
    held = {key: stages.lock(key) for key in sorted({pk, into, *earlier})}
    report, issue = held[pk], held[into]
    if report.merged_into_id == into:
        return report
    _open(report)
    if issue.merged_into_id:
        raise Refused(f"Issue {into} was merged into issue {issue.merged_into_id}. Use that one.")
    if stages.analyses_of(pk).filter(versions__decision__isnull=False).exists():
        raise Refused("The board has decided on this issue. Merge the other into it, or close it.")
    if found := _unfinished_analyses(report):
        raise Refused(found[0])
    notes = [] if issue.owner_id else [stages.set_owner(issue, actor.pk)]
    for each in report.merged.all():
        each.merged_into = issue
        each.save(update_fields=["merged_into"])
        notes.append(note(each, "merged_into_id"))
    report.merged_into = issue
    _end(report, f"Merged into issue {into}. {reason.strip()}".strip(), "")
    if issue.closed_at:
        stages.reopen(issue, actor, f"Issue {pk} has been merged into it.")
    else:
        stages.restate(into)
        stages.tell(issue, actor, f"Issue {pk} has been merged into it")
    notes.append(note(report, *stages.CLOSURE))
    details = {"report": pk, "into": into, "reason": reason.strip()}
    record(actor=actor, action="condition.merged", subject=report, seals=notes, **details)
    return _now(pk)


def obstacles(condition: Condition) -> list[str]:
    """What would be lost from sight if the issue were closed now."""
    found = _unfinished_analyses(condition)
    waiting = (*DataRequest.AWAITING_DAH, RequestState.SUBMITTED)
    own = Q(condition=condition) | Q(condition__merged_into=condition)
    if asked := _numbers(DataRequest.objects.filter(own, state__in=waiting)):
        found.append(f"Settle or cancel data request {asked} first.")
    if Condition.objects.filter(flags.is_flagged(), pk=condition.pk).exists():
        found.append("It has a flag. Acknowledge or answer that first.")
    return found


@transaction.atomic
def close(*, actor: User, pk: int, outcome: str, lesson: str = "") -> Condition:
    """At triage the outcome is the reason. `lesson` is for AC 39-8A (draft), section 15."""
    require(actor, *MANAGERS)
    condition = stages.lock(pk)
    outcome, lesson = written(outcome, "Give the outcome, or the reason."), lesson.strip()
    if (condition.outcome, condition.lesson) == (outcome, lesson):
        return condition
    if found := obstacles(_open(condition)):
        raise Refused(" ".join(found))
    _end(condition, outcome, lesson)
    if condition.owner_id:
        stages.tell(condition, actor, "Closed")
    seals, details = [note(condition, *stages.CLOSURE)], {"outcome": outcome, "lesson": lesson}
    record(actor=actor, action="condition.closed", subject=condition, seals=seals, **details)
    return _now(pk)


@transaction.atomic
def reopen(*, actor: User, pk: int, reason: str) -> Condition:
    """It goes back to the stage that its record gives it. A merge is undone."""
    require(actor, *MANAGERS)
    condition, reason = stages.lock(pk), written(reason, "Say why it is reopened.")
    if condition.closed_at:
        stages.reopen(condition, actor, reason)
    return _now(pk)


def follow_request(request: DataRequest) -> None:
    """Asking for data reopens a closed issue, or the one into which a report was merged."""
    asked = _now(request.condition_id)
    issue = stages.lock(asked.merged_into_id or asked.pk)
    if issue.closed_at:
        stages.reopen(issue, request.created_by, f"Data request {request.pk} has been made.")


def last_lesson(condition: Condition) -> str:
    """Of the last time that it was closed, to offer again."""
    closed = events_for(condition).filter(action="condition.closed").last()
    return closed.details["lesson"] if closed else ""


def _give(actor: User, condition: Condition, owner: User, reason: str) -> None:
    """An analysis of anyone who has left goes too."""
    analyses = handover.in_play().filter(condition=condition).exclude(owner=owner)
    staying = engineers().exclude(pk=condition.owner_id or 0)
    moving = list(analyses.exclude(owner__in=staying).values_list("pk", flat=True))
    handover.give_issue(actor, condition, owner, reason)
    for pk in moving:
        handover.give_analysis(actor, pk, [owner], "With the issue.")


def _change(actor: User, condition: Condition, action: str, **values: Any) -> None:
    if any(getattr(condition, name) != value for name, value in values.items()):
        Condition.objects.filter(pk=condition.pk).update(**values)
        stages.index(_now(condition.pk))
        record(actor=actor, action=action, subject=condition, **values)


def _end(condition: Condition, outcome: str, lesson: str) -> None:
    condition.closed_at, condition.outcome, condition.lesson = timezone.now(), outcome, lesson
    condition.save(update_fields=stages.CLOSURE)
    stages.restate(condition.pk)
    stages.index(condition)


def _open(condition: Condition) -> Condition:
    if condition.closed_at:
        raise Refused(f"Issue {condition.pk} is closed. Reopen it first.")
    return condition


def _now(pk: int) -> Condition:
    return Condition.objects.defer("search").get(pk=pk)


def _unfinished_analyses(condition: Condition) -> list[str]:
    numbers = _numbers(stages.analyses_of(condition.pk).filter(state__in=OPEN_STATES))
    return [f"Withdraw analysis {numbers} first, or have it decided."] if numbers else []


def _numbers(rows: QuerySet[Any]) -> str:
    return listed([str(pk) for pk in handover.keys_of(rows)])
