"""Recording and amending conditions under study and their unsafe outcomes."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.models import Condition, Stage, UnsafeOutcome
from analyses.record import stages
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record
from taram_site.audit.notes import note

Outcomes = Sequence[tuple[str, float | None]]
FIELDS = ("title", "description", "airplane_models", "source", "reference", "urgent")


def may_amend(user: User, condition: Condition) -> bool:
    """A DAH's condition stops being its own to reword once the FAA analyses it."""
    if user.is_dah and condition.organization_id == user.organization_id:
        return not condition.analyses.filter(organization=None).exists()
    return user.is_ase


@transaction.atomic
def record_condition(
    *, actor: User, outcomes: Outcomes, take: bool = False, **fields: Any
) -> Condition:
    """It goes to triage, unless the engineer who records it takes it on."""
    require(actor, *([Role.ASE] if take else [Role.ASE, Role.DAH]))
    condition = Condition(created_by=actor, organization=actor.organization, **fields)
    if take:
        condition.owner, condition.stage = actor, Stage.ANALYSIS
        condition.next_step = stages.FIRST_STEP
        condition.due_on = stages.start_day(condition.urgent)
    else:
        condition.due_on = stages.triage_day(condition.urgent)
    condition.save()
    _set_outcomes(condition, outcomes)
    stages.index(condition)
    if not take:
        stages.tell(condition, actor, f"A new {'urgent ' * condition.urgent}report awaits triage")
    record(
        actor=actor,
        action="condition.recorded",
        subject=condition,
        seals=[note(condition)],
        after=contents(condition),
    )
    return condition


@transaction.atomic
def amend_condition(
    *, actor: User, pk: int, outcomes: Outcomes | None = None, **fields: Any
) -> Condition:
    condition = stages.lock(pk)
    if not may_amend(actor, condition):
        raise PermissionDenied
    before = contents(condition)
    for name, value in fields.items():
        setattr(condition, name, value)
    if condition.stage == Stage.REPORTED and condition.urgent and not before["urgent"]:
        condition.due_on = min(filter(None, [condition.due_on, stages.triage_day(True)]))
    condition.save()
    if outcomes is not None:
        _set_outcomes(condition, outcomes)
    stages.index(condition)
    after = contents(condition)
    record(actor=actor, action="condition.amended", subject=condition, before=before, after=after)
    return condition


def contents(condition: Condition) -> dict[str, Any]:
    outcomes = list(condition.outcomes.values("name", "fir"))
    return {name: getattr(condition, name) for name in FIELDS} | {"outcomes": outcomes}


def _set_outcomes(condition: Condition, outcomes: Outcomes) -> None:
    condition.outcomes.all().delete()
    UnsafeOutcome.objects.bulk_create(
        UnsafeOutcome(condition=condition, name=name, fir=fir) for name, fir in outcomes
    )
