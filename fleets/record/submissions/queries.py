"""The FAA sees every request and submission. A DAH sees its own organization's."""

from typing import Any, TypeVar

from django.db.models import Exists, OuterRef, Q, QuerySet

from fleets.models import DataRequest, Submission
from fleets.record.access import open_to
from taram_site.accounts.models import Organization, Role, User

Row = TypeVar("Row", DataRequest, Submission)


def visible_requests(user: User) -> QuerySet[DataRequest]:
    related = ("condition", "organization", "fleet", "created_by")
    return open_to(user, DataRequest.objects.select_related(*related))


def visible_submissions(user: User) -> QuerySet[Submission]:
    return open_to(user, _submissions())


def open_requests_for(user: User) -> QuerySet[DataRequest]:
    """What a DAH has yet to answer, or what this ASE is waiting for. Soonest due first.

    When whoever asked has left, the condition's owner waits for it, or failing that every ASE.
    """
    waiting = (
        visible_requests(user).filter(state__in=DataRequest.AWAITING_DAH).order_by("due", "pk")
    )
    if not user.is_ase:
        return waiting if user.is_dah else waiting.none()
    people = User.objects.filter(is_active=True)
    engineers = people.filter(role=Role.ASE)
    inherited = Q(condition__owner=user) | ~Exists(
        engineers.filter(pk=OuterRef("condition__owner"))
    )
    return waiting.filter(Q(created_by=user) | ~Q(created_by__in=engineers) & inherited).annotate(
        can_be_answered=Exists(people.filter(organization=OuterRef("organization")))
    )


def awaiting_acceptance(user: User) -> QuerySet[Submission]:
    """Oldest first. Any ASE may respond, so each sees them all."""
    waiting = visible_submissions(user).filter(response=None).order_by("pk")
    return waiting if user.is_ase or user.is_dah else waiting.none()


def conditions_requested_of(organization: Organization | None) -> QuerySet[Any, Any]:
    """The ids of the conditions that this DAH has been asked about, as a subquery."""
    return DataRequest.objects.filter(organization=organization).values("condition")


def requests_on(user: User, condition_id: int) -> QuerySet[DataRequest]:
    return visible_requests(user).filter(condition=condition_id)


def accepted_for(condition_id: int) -> QuerySet[Submission]:
    """Of every DAH, oldest first. Filter by `organization` before showing them to a DAH."""
    return _submissions().filter(condition=condition_id, response__accepted=True).order_by("pk")


def _submissions() -> QuerySet[Submission]:
    related = ("request", "organization", "fleet", "condition", "sent_by", "response__created_by")
    return Submission.objects.select_related(*related).prefetch_related("files")
