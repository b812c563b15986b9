"""Recording and amending conditions under study and their unsafe outcomes."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from analyses.models import Condition, UnsafeOutcome
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record
from taram_site.audit.notes import note

Outcomes = Sequence[tuple[str, float | None]]
FIELDS = ("description", "airplane_models", "source", "reference")


def may_amend(user: User, condition: Condition) -> bool:
    """A DAH's condition stops being its own to reword once the FAA analyses it."""
    if user.is_dah and condition.organization_id == user.organization_id:
        return not condition.analyses.filter(organization=None).exists()
    return user.is_ase


@transaction.atomic
def record_condition(*, actor: User, outcomes: Outcomes, **fields: str) -> Condition:
    require(actor, Role.ASE, Role.DAH)
    condition = Condition.objects.create(
        created_by=actor, organization=actor.organization, **fields
    )
    _set_outcomes(condition, outcomes)
    record(
        actor=actor,
        action="condition.recorded",
        subject=condition,
        seals=[note(condition)],
        after=contents(condition),
    )
    return condition


@transaction.atomic
def amend_condition(*, actor: User, pk: int, outcomes: Outcomes, **fields: str) -> Condition:
    condition = Condition.objects.select_for_update(no_key=True).get(pk=pk)
    if not may_amend(actor, condition):
        raise PermissionDenied
    before = contents(condition)
    for name, value in fields.items():
        setattr(condition, name, value)
    condition.save()
    _set_outcomes(condition, outcomes)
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
