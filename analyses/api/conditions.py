"""Conditions: reporting one, and handling it as an issue."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import File, Query, Router, Status, UploadedFile

from analyses.api.condition_bodies import (
    Assignment,
    AttachmentOut,
    Closure,
    ConditionChange,
    ConditionOut,
    Corrected,
    ForeignAction,
    Happening,
    Merger,
    NewCondition,
    NextStep,
    Reopening,
    Short,
)
from analyses.api.errors import Error
from analyses.api.paging import Page, Paging, page_of
from analyses.api.uploads import content_of
from analyses.engine import InputError
from analyses.engine.document import Prose
from analyses.issues import attachments as kept
from analyses.issues import handling, reporting
from analyses.issues.similar import similar_to
from analyses.models import Condition
from analyses.record import access, conditions
from analyses.reports.downloads import attached_file
from analyses.review.workflow import engineers
from analyses.worklists import timeline
from fleets.record.files import MAX_ATTACHMENTS
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role, User

router = Router(tags=["conditions"])
_HANDLING = (
    "stage", "owner_id", "organization_id", "closed_at", "merged_into_id", "outcome", "lesson",
    *handling.FOREIGN,
)  # fmt: skip
_ANSWER: dict[str, Any] = {"response": {200: ConditionOut, 409: Error, 422: Error}}


@router.get("", response=Page[ConditionOut], exclude_unset=True)
def list_conditions(request: HttpRequest, paging: Query[Paging], q: Short = "") -> Any:
    """Newest first. `q` searches the title, the wording, the models and the reference."""
    user = user_of(request)
    found = access.conditions_mentioning(user, q).prefetch_related("outcomes")
    return page_of(found, paging, lambda each: _told(user, each))


@router.post("", response={201: ConditionOut, 422: Error}, exclude_unset=True)
def report(request: HttpRequest, response: HttpResponse, sent: NewCondition) -> Any:
    """Report a condition. It goes to triage, and the engineers are mailed."""
    user = user_of(request)
    made = conditions.record_condition(actor=user, **_fields(sent.model_dump(mode="json")))
    response["Location"] = f"{request.path}/{made.pk}"
    return Status(201, _told(user, made))


@router.get("/similar", response=list[ConditionOut], exclude_unset=True)
def similar(request: HttpRequest, text: Prose) -> Any:
    """Up to five conditions that you may see and that read like the text, nearest first."""
    user = user_of(request)
    return [_told(user, each) for each in similar_to(user, text)]


@router.get("/{int:pk}", response=ConditionOut, exclude_unset=True)
def read(request: HttpRequest, pk: int) -> Any:
    return _told(*_found(request, pk))


@router.patch("/{int:pk}", response={200: Corrected, 422: Error}, exclude_unset=True)
def correct(request: HttpRequest, pk: int, sent: ConditionChange) -> Any:
    """A corrected title reaches the drafts that have the old one."""
    user, _ = _found(request, pk)
    fields = _fields(sent.model_dump(mode="json", exclude_unset=True))
    done = reporting.correct(actor=user, pk=pk, **fields)
    return _told(user, done.condition) | {"retitled": done.retitled, "unsaved": done.unsaved}


@router.post("/{int:pk}/take", **_ANSWER)
def take(request: HttpRequest, pk: int) -> Any:
    return _act(request, pk, handling.take)


@router.post("/{int:pk}/assign", **_ANSWER)
def assign(request: HttpRequest, pk: int, sent: Assignment) -> Any:
    require(_found(request, pk)[0], *handling.MANAGERS)
    if not (owner := engineers().filter(pk=sent.owner).first()):
        raise InputError.at(("owner",), "Must be an aviation safety engineer with an open account.")
    return _act(request, pk, handling.assign, owner=owner, reason=sent.reason)


@router.post("/{int:pk}/plan", **_ANSWER)
def plan(request: HttpRequest, pk: int, sent: NextStep) -> Any:
    """Set the next step and its due date, or with neither leave it to the record."""
    return _act(request, pk, handling.plan, **sent.model_dump())


@router.post("/{int:pk}/foreign", **_ANSWER)
def foreign(request: HttpRequest, pk: int, sent: ForeignAction) -> Any:
    """The State of Design's action, and whether the FAA's differs (TARAM Handbook, 3.2)."""
    return _act(request, pk, handling.record_foreign_action, **sent.model_dump(mode="json"))


@router.post("/{int:pk}/merge", **_ANSWER)
def merge(request: HttpRequest, pk: int, sent: Merger) -> Any:
    return _act(request, pk, handling.merge, **sent.model_dump())


@router.post("/{int:pk}/close", **_ANSWER)
def close(request: HttpRequest, pk: int, sent: Closure) -> Any:
    return _act(request, pk, handling.close, **sent.model_dump())


@router.post("/{int:pk}/reopen", **_ANSWER)
def reopen(request: HttpRequest, pk: int, sent: Reopening) -> Any:
    return _act(request, pk, handling.reopen, **sent.model_dump())


@router.get("/{int:pk}/timeline", response=Page[Happening])
def read_timeline(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    """For FAA users. Newest first."""
    user, condition = _found(request, pk)
    require(user, Role.ASE, Role.MEMBER, Role.CHAIR)
    found = timeline.entries(condition)
    return {"count": len(found), "items": found[paging.offset :][: paging.limit]}


@router.get("/{int:pk}/attachments", response=Page[AttachmentOut])
def list_attachments(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    return page_of(kept.attachments_of(*_found(request, pk)), paging)


@router.post("/{int:pk}/attachments", response={201: list[AttachmentOut], 422: Error})
def attach(request: HttpRequest, pk: int, attachments: File[list[UploadedFile]]) -> Any:
    user, condition = _found(request, pk)
    require(user, Role.ASE, Role.DAH)
    if len(attachments) > MAX_ATTACHMENTS:
        raise InputError.at(("attachments",), f"The limit is {MAX_ATTACHMENTS} at a time.")
    contents = [(file.name or "", content_of(file)) for file in attachments]
    return Status(201, kept.attach(actor=user, condition=condition, contents=contents))


@router.get("/attachments/{int:pk}")
def read_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    """The file as it was sent, as application/octet-stream."""
    file = get_object_or_404(kept.visible_attachments(user_of(request)), pk=pk)
    return attached_file(file.name, bytes(file.content))


def _found(request: HttpRequest, pk: int) -> tuple[User, Condition]:
    user = user_of(request)
    return user, get_object_or_404(access.visible_conditions(user), pk=pk)


def _act(request: HttpRequest, pk: int, service: Any, **fields: Any) -> dict[str, Any]:
    user, _ = _found(request, pk)
    return _told(user, service(actor=user, pk=pk, **fields))


def _fields(sent: dict[str, Any]) -> dict[str, Any]:
    if "outcomes" in sent:
        sent["outcomes"] = [(each["name"], each.get("fir")) for each in sent["outcomes"]]
    return sent


def _told(user: User, condition: Condition) -> dict[str, Any]:
    plain = ("id", "description", "airplane_models", "source", "reference", "created_at")
    told = {name: getattr(condition, name) for name in (*plain, *_HANDLING * user.is_faa)}
    told["title"] = access.title_for(user, condition)
    told["outcomes"] = [{"name": each.name, "fir": each.fir} for each in condition.outcomes.all()]
    if user.is_faa or access.is_reporter(user, condition):
        told |= {"urgent": condition.urgent, "taken_on": condition.is_taken_on}
    return told
