"""Asking a DAH for data, sending it, and accepting or returning it.

    open ── send ──> submitted ── accept ──> accepted
    returned <── send_back ──┘     (open and returned: send again, or cancel_request)

Locks are taken in the order request, submission, fleet.
"""

import datetime
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction

from fleets.models import (
    Confidence,
    Data,
    DataFile,
    DataRequest,
    Fleet,
    Kind,
    RequestState,
    Response,
    Submission,
    Unit,
)
from fleets.record import intake, snapshots
from fleets.record.access import own_drafts, visible_conditions
from fleets.record.errors import Refused, Stale
from fleets.record.files import MAX_ATTACHMENTS
from fleets.record.form_keys import made_before
from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User
from taram_site.audit.log import record
from taram_site.audit.notes import note
from taram_site.jobs.mail import link, notify

MAX_EVENTS = 10**9
MAX_EXPOSURE = 1e12


@transaction.atomic
def request_data(
    *,
    actor: User,
    condition_id: int,
    organization: Organization,
    due: datetime.date,
    message: str,
    fleet: Fleet | None = None,
    key: UUID | None = None,
) -> DataRequest:
    require(actor, Role.ASE)
    if request := made_before(DataRequest.objects.filter(created_by=actor), key):
        return request
    if fleet and fleet.organization_id != organization.pk:
        raise Refused(f"{fleet} is not a fleet of {organization}.")
    asked: dict[str, Any] = {"condition_id": condition_id, "due": due, "message": message}
    request = DataRequest.objects.create(
        organization=organization, fleet=fleet, created_by=actor, key=key, **asked
    )
    _tell(_engineers(organization), f"The FAA asks for data by {due}", request)
    record(
        actor=actor,
        action="request.made",
        subject=request,
        seals=[note(request)],
        to=organization.name,
        **asked,
    )
    return request


@transaction.atomic
def cancel_request(*, actor: User, request: DataRequest, base: str | None = None) -> None:
    """`base` is the number of its submissions that the page showed."""
    require(actor, Role.ASE)
    request = _lock(request)
    if request.state == RequestState.CANCELLED:
        return
    if not request.is_open:
        raise Refused("This request has been answered, so it cannot be cancelled.")
    if base is not None and base != str(request.submissions.count()):
        raise Stale("An answer has come and been returned since you opened the page. Read it.")
    _move(request, RequestState.CANCELLED)
    _tell(_engineers(request.organization), f"{request} was cancelled", request)
    record(actor=actor, action="request.cancelled", subject=request)


@transaction.atomic
def send(
    *,
    actor: User,
    confidence: str,
    statement: str,
    request: DataRequest | None = None,
    fleet: Fleet | None = None,
    condition_id: int | None = None,
    files: Sequence[DataFile] = (),
    events: int | None = None,
    exposure: float | None = None,
    unit: str = "",
    draft_id: int | None = None,
    key: UUID | None = None,
) -> Submission:
    """Send unsaved files and figures to the FAA. Nothing changes until it accepts."""
    require(actor, Role.DAH)
    if submission := made_before(Submission.objects.filter(sent_by=actor), key):
        return submission
    if request:
        request = _open_request(actor, request, fleet)
        condition_id, fleet = request.condition_id, fleet or request.fleet
    submission = Submission(
        key=key,
        request=request,
        organization=actor.organization,
        fleet=fleet,
        condition_id=condition_id,
        events=events,
        exposure=exposure,
        unit=unit,
        draft_id=draft_id,
        confidence=confidence,
        statement=statement,
        sent_by=actor,
    )
    _check_ownership(actor, submission)
    _check_statement(submission)
    _check_files(actor, submission, files)
    submission.save()
    for file in files:
        file.submission = submission
        file.save()
    _move(request, RequestState.SUBMITTED)
    _tell(_addressees(request), f"{actor.organization} has sent data", submission)
    record(actor=actor, action="submission.sent", subject=submission, seals=[submission, *files])
    return submission


@transaction.atomic
def accept(
    *, actor: User, submission: Submission, remarks: str = "", base: str | None = None
) -> Response:
    """Turn the submission's list and findings into a snapshot and a finding set."""
    if response := _responded(actor, submission, accepted=True):
        return response
    made: list[Data] = []
    if fleet := submission.fleet:
        condition_id = submission.condition_id
        snapshots.refuse_stale(snapshots.lock(fleet), condition_id, base)
        planned = intake.checked_plan(actor, fleet, condition_id, list(submission.files.all()))
        made = intake.carry_out(actor, fleet, condition_id, planned)
    return _respond(actor, submission, True, remarks, made)


@transaction.atomic
def send_back(*, actor: User, submission: Submission, reasons: str) -> Response:
    if response := _responded(actor, submission, accepted=False):
        return response
    if not reasons.strip():
        raise Refused("Give the reasons for returning it.")
    return _respond(actor, submission, False, reasons, [])


def _open_request(actor: User, request: DataRequest, fleet: Fleet | None) -> DataRequest:
    request = _lock(request)
    if request.organization_id != actor.organization_id:
        raise PermissionDenied("This request is to another organization.")
    if not request.is_open:
        raise Refused(
            f"This request takes no answer now. Its state: {request.get_state_display()}."
        )
    if fleet and request.fleet_id not in (None, fleet.pk):
        raise Refused(f"This request is about the fleet {request.fleet}.")
    return request


def _check_ownership(actor: User, submission: Submission) -> None:
    fleet, condition_id, draft_id = submission.fleet, submission.condition_id, submission.draft_id
    if fleet and fleet.organization_id != actor.organization_id:
        raise Refused("There is no such fleet.")
    if condition_id is not None and not visible_conditions(actor).filter(pk=condition_id).exists():
        raise Refused("There is no such condition.")
    if draft_id is not None and not own_drafts(actor, condition_id).filter(pk=draft_id).exists():
        raise Refused("Your organization has no such draft analysis of this condition.")


def _check_statement(submission: Submission) -> None:
    if submission.confidence not in Confidence.values or not submission.statement.strip():
        raise Refused("State your confidence in the data (high, medium or low), and its basis.")
    events, exposure, unit = submission.events, submission.exposure, submission.unit
    if (events, exposure, unit) == (None, None, ""):
        return
    if events is None or exposure is None or unit not in Unit.values:
        raise Refused("An event count needs the events, the exposure and its unit.")
    if not (0 <= events <= MAX_EVENTS and 0 < exposure <= MAX_EXPOSURE):
        raise Refused("Events must be from 0 to 1E9, and exposure above 0 and at most 1E12.")
    if submission.condition_id is None:
        raise Refused("An event count belongs to a condition.")


def _check_files(actor: User, submission: Submission, files: Sequence[DataFile]) -> None:
    tables = [file for file in files if file.kind != Kind.ATTACHMENT]
    if len(files) - len(tables) > MAX_ATTACHMENTS:
        raise Refused(f"The limit is {MAX_ATTACHMENTS} attachments.")
    if not (files or submission.draft_id or submission.events is not None):
        raise Refused("Add a list, findings, an event count, a draft analysis or an attachment.")
    if tables and submission.fleet is None:
        raise Refused("A list or findings need a fleet.")
    if submission.fleet:
        intake.checked_plan(actor, submission.fleet, submission.condition_id, tables)


def _responded(actor: User, submission: Submission, *, accepted: bool) -> Response | None:
    """Take the locks, and return the response if this same one has been given already."""
    require(actor, Role.ASE)
    if submission.request:
        _lock(submission.request)
    Submission.objects.select_for_update(no_key=True).get(pk=submission.pk)
    response = Response.objects.filter(submission=submission).first()
    if response and (response.accepted, response.created_by_id) != (accepted, actor.pk):
        raise Refused(f"{response.created_by} has already {str(response).lower()} this submission.")
    return response


def _respond(
    actor: User, submission: Submission, accepted: bool, reasons: str, made: list[Data]
) -> Response:
    response = Response.objects.create(
        submission=submission, accepted=accepted, reasons=reasons, created_by=actor
    )
    state = RequestState.ACCEPTED if accepted else RequestState.RETURNED
    _move(submission.request, state)
    _tell(_engineers(submission.organization), f"{submission} was {state}", submission)
    record(actor=actor, action=f"submission.{state}", subject=submission, seals=[response, *made])
    return response


def _lock(request: DataRequest) -> DataRequest:
    return DataRequest.objects.select_for_update(no_key=True).get(pk=request.pk)


def _move(request: DataRequest | None, state: RequestState) -> None:
    if request:
        request.state = state
        request.save(update_fields=["state"])


def _engineers(organization: Organization) -> Iterable[User]:
    return User.objects.filter(organization=organization)


def _addressees(request: DataRequest | None) -> Iterable[User]:
    """The ASE who asked, or failing that every ASE."""
    engineers = User.objects.filter(role=Role.ASE, is_active=True)
    return (request and engineers.filter(pk=request.created_by_id)) or engineers


def _tell(people: Iterable[User], news: str, about: DataRequest | Submission) -> None:
    """E-mail carries a link and none of the data."""
    notify(people, news, f"{news}.\n\n{link(about.get_absolute_url)}\n")
