"""Keeping a condition's stage, owner and rank in step with its analyses.

Locks are taken in the order condition, analysis, audit chain.
"""

import math
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from django.db.models import Max, QuerySet
from django.utils import timezone

from analyses.models import Analysis, Condition, Stage, State
from taram_site import searching
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record
from taram_site.audit.models import Note
from taram_site.audit.notes import note
from taram_site.compiled import compiled, only
from taram_site.jobs import mail

TRIAGE_DAYS, URGENT_TRIAGE_DAYS = 7, 1
FIRST_STEP, START_DAYS, URGENT_START_DAYS = "Start an analysis", 30, 3
CLOSURE = ("closed_at", "merged_into_id", "outcome", "lesson")
SEARCHED = (
    "title", "description", "airplane_models", "reference", "state_of_design", "foreign_action",
    "difference", "outcome", "lesson",
)  # fmt: skip
_SETTLED = (State.APPROVED, State.WITHDRAWN)


class Line(NamedTuple):
    """What the stage rests on, of one FAA analysis."""

    state: str
    created_at: datetime
    decided_at: datetime | None
    as_of: date | None
    priority_rating: float | None
    mtcp_days: float | None


def stage_of(lines: Sequence[Line], *, is_owned: bool, is_closed: bool) -> Stage:
    """A draft left over from before the decision does not hide the action. A follow-on does."""
    if is_closed:
        return Stage.CLOSED
    if any(line.state == State.SUBMITTED for line in lines):
        return Stage.BOARD
    if decided := max(filter(None, (line.decided_at for line in lines)), default=None):
        unsettled = (line for line in lines if line.state not in _SETTLED)
        again = any(line.decided_at or line.created_at > decided for line in unsettled)
        return Stage.ANALYSIS if again else Stage.ACTION
    return Stage.ANALYSIS if is_owned else Stage.REPORTED


def lock(pk: int) -> Condition:
    return only(_locked(pk), Condition)


@compiled
def lock_above(analysis_id: int) -> QuerySet[Any]:
    above = Condition.objects.filter(analyses=analysis_id)
    return above.select_for_update(no_key=True, of=["self"]).values("pk")


def restate(pk: int) -> None:
    """Work out the columns that follow from the record. Call it with the condition locked."""
    _restate(lock(pk))


def _restate(condition: Condition) -> None:
    was, owner, urgent = condition.stage, condition.owner_id, condition.urgent
    lines = [Line(*values) for values in _lines(condition.pk)]
    stage = stage_of(lines, is_owned=bool(owner), is_closed=bool(condition.closed_at))
    changes: dict[str, Any] = {"stage": stage, **rank_of(lines)}
    if stage != was and stage == Stage.ANALYSIS and not lines:
        changes |= {"next_step": FIRST_STEP, "due_on": start_day(urgent)}
    elif stage != was or (lines and condition.next_step == FIRST_STEP):
        changes |= {"next_step": "", "due_on": triage_day(urgent) if not owner else None}
    if any(getattr(condition, name) != value for name, value in changes.items()):
        Condition.objects.filter(pk=condition.pk).update(**changes)


def start_day(urgent: bool) -> date:
    """Until it has an analysis, an issue has no MTCP by which to be late."""
    return timezone.localdate() + timedelta(URGENT_START_DAYS if urgent else START_DAYS)


def rank_of(lines: Sequence[Line]) -> dict[str, Any]:
    """The least reassuring values of the analyses that have not been withdrawn."""
    live = [line for line in lines if line.state != State.WITHDRAWN]
    ratings = [line.priority_rating for line in live if line.priority_rating is not None]
    ends = [
        date.fromordinal(min(day.toordinal() + math.floor(line.mtcp_days), date.max.toordinal()))
        for line in live
        if (day := line.as_of) and line.mtcp_days is not None
    ]
    return {"priority_rating": max(ratings, default=None), "mtcp_ends": min(ends, default=None)}


def follow(analysis: Analysis, actor: User) -> list[Note]:
    """After a save or a step. Work on an issue takes it on, or reopens it. Seal what comes back."""
    if analysis.organization_id:
        return []
    condition, notes = lock(analysis.condition_id), []
    if not condition.owner_id:
        notes.append(set_owner(condition, analysis.owner_id))
    if condition.closed_at and analyses_of(condition.pk).exclude(state__in=_SETTLED).exists():
        reopen(condition, actor, f"Work on analysis {analysis.pk} has started.")
    else:
        _restate(condition)
    return notes


def follow_owner(analysis: Analysis) -> list[Note]:
    """Before a new owner is stored. The issue goes with the last analysis that its owner held."""
    condition = lock(analysis.condition_id)
    held = analyses_of(condition.pk).filter(owner=condition.owner_id)
    others = held.exclude(pk=analysis.pk).exclude(state=State.WITHDRAWN)
    if held.filter(pk=analysis.pk).exists() and not others.exists():
        return [set_owner(condition, analysis.owner_id)]
    return []


def set_owner(condition: Condition, owner_id: int) -> Note:
    condition.owner_id = owner_id
    condition.save(update_fields=["owner"])
    return note(condition, "owner_id")


def reopen(condition: Condition, actor: User, reason: str) -> None:
    """The outcome and the lesson stay in the timeline."""
    condition.closed_at, condition.merged_into = None, None
    condition.outcome = condition.lesson = ""
    condition.save(update_fields=CLOSURE)
    restate(condition.pk)
    tell(condition, actor, "Reopened")
    seals = [note(condition, *CLOSURE)]
    record(actor=actor, action="condition.reopened", subject=condition, seals=seals, reason=reason)


def index(condition: Condition) -> None:
    texts = [getattr(condition, name) for name in SEARCHED]
    texts += condition.outcomes.values_list("name", flat=True)
    Condition.objects.filter(pk=condition.pk).update(search=searching.vector("\n".join(texts)))


def triage_day(urgent: bool) -> date:
    return timezone.localdate() + timedelta(URGENT_TRIAGE_DAYS if urgent else TRIAGE_DAYS)


def tell(condition: Condition, actor: User, news: str) -> None:
    """Mail the owner, or failing that every engineer. It holds nothing that anyone typed."""
    if not mail.is_configured():
        return
    engineers = User.objects.filter(role=Role.ASE, is_active=True)
    people = engineers.filter(pk=condition.owner_id or 0) or engineers
    link = mail.link(condition.get_absolute_url)
    subject = f"Issue {condition.pk}: {news}"
    mail.notify([each for each in people if each != actor], subject, f"{subject}.\n\n{link}\n")


def analyses_of(pk: int) -> QuerySet[Analysis]:
    """The FAA's."""
    return Analysis.objects.filter(condition=pk, organization=None)


@compiled
def _locked(pk: int) -> QuerySet[Condition]:
    return Condition.objects.select_for_update(no_key=True).defer("search").filter(pk=pk)


@compiled
def _lines(pk: int) -> QuerySet[Any]:
    found = analyses_of(pk).annotate(decided_at=Max("versions__decision__created_at"))
    return found.values_list(*Line._fields)
