"""An ASE's requests for data, a DAH's submissions, and the ASE's responses."""

import datetime
from typing import Annotated, Any, Literal

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Query, Router, Schema, Status, UploadedFile

from analyses.api.errors import Error, optional
from analyses.api.paging import Page, Paging, page_of
from analyses.api.uploads import Tables, content_of
from analyses.engine import InputError
from analyses.engine.document import Prose
from analyses.record.access import get_version, visible_conditions
from fleets.record import files, submissions
from fleets.record.snapshots import visible_fleets
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Organization, Role

router = Router(tags=["data requests and submissions"])
Text = Annotated[Prose, Field(min_length=1)]


class NewRequest(Schema):
    condition: int
    organization: int
    fleet: int | None = None
    due: datetime.date
    message: Text


class RequestOut(Schema):
    id: int
    condition_id: int
    organization_id: int
    fleet_id: int | None
    due: datetime.date
    message: str
    state: str


class NewSubmission(Tables):
    request: int | None = Field(None, description="The request that this answers, if any.")
    confidence: Literal["high", "medium", "low"]
    statement: Text
    events: int | None = None
    exposure: float | None = None
    unit: Literal["hours", "cycles", "days", ""] = ""
    draft: int | None = Field(None, description="An analysis of yours. Its latest version is sent.")


class SubmissionOut(Schema):
    id: int
    request_id: int | None
    organization_id: int
    fleet_id: int | None
    condition_id: int | None
    state: str
    contents: str
    confidence: str
    statement: str
    events: int | None
    exposure: float | None
    unit: str
    sent_at: datetime.datetime
    reasons: str = Field("", alias="response.reasons")


class Reasons(Schema):
    reasons: Prose = ""


class OrganizationOut(Schema):
    id: int
    name: str


@router.get("/organizations", response=Page[OrganizationOut])
def list_organizations(request: HttpRequest, paging: Query[Paging]) -> Any:
    """For an ASE: the DAHs that can be asked for data."""
    require(user_of(request), Role.ASE)
    return page_of(Organization.objects.order_by("name"), paging)


@router.get("/requests", response=Page[RequestOut])
def list_requests(request: HttpRequest, paging: Query[Paging]) -> Any:
    return page_of(submissions.visible_requests(user_of(request)), paging)


@router.post("/requests", response={201: RequestOut, 422: Error})
def ask(request: HttpRequest, asked: NewRequest) -> Any:
    user = user_of(request)
    require(user, Role.ASE)
    made = submissions.request_data(
        actor=user,
        condition_id=get_object_or_404(visible_conditions(user), pk=asked.condition).pk,
        organization=get_object_or_404(Organization, pk=asked.organization),
        fleet=optional(visible_fleets(user), asked.fleet),
        due=asked.due,
        message=asked.message,
    )
    return Status(201, made)


@router.get("/submissions", response=Page[SubmissionOut])
def list_submissions(request: HttpRequest, paging: Query[Paging]) -> Any:
    return page_of(submissions.visible_submissions(user_of(request)), paging)


@router.post("/submissions", response={201: SubmissionOut, 422: Error})
def send(
    request: HttpRequest,
    sent: Form[NewSubmission],
    airplanes: File[UploadedFile | None] = None,
    findings: File[UploadedFile | None] = None,
    attachments: File[list[UploadedFile]] = [],  # noqa: B006 (django-ninja copies the default)
    trees: File[list[UploadedFile]] = [],  # noqa: B006
) -> Any:
    user = user_of(request)
    require(user, Role.DAH)
    if len(attachments) + len(trees) > files.MAX_ATTACHMENTS:
        raise InputError.at(("attachments",), f"The limit is {files.MAX_ATTACHMENTS} attachments.")
    attached = [files.attachment(name=f.name or "", content=content_of(f)) for f in attachments]
    attached += [files.fault_trees(name=f.name or "", content=content_of(f)) for f in trees]
    made = submissions.send(
        actor=user,
        request=optional(submissions.visible_requests(user), sent.request),
        fleet=optional(visible_fleets(user), sent.fleet),
        condition_id=sent.condition,
        files=[*sent.read(airplanes, findings, user), *attached],
        draft_id=None if sent.draft is None else get_version(user, sent.draft).pk,
        **sent.dict(include={"confidence", "statement", "events", "exposure", "unit"}),
    )
    sent.confirm()
    return Status(201, made)


@router.get("/submissions/{int:pk}", response=SubmissionOut)
def read(request: HttpRequest, pk: int) -> Any:
    return get_object_or_404(submissions.visible_submissions(user_of(request)), pk=pk)


@router.post("/submissions/{int:pk}/accept", response={200: SubmissionOut, 422: Error})
def accept(request: HttpRequest, pk: int) -> Any:
    submissions.accept(actor=user_of(request), submission=read(request, pk))
    return read(request, pk)


@router.post("/submissions/{int:pk}/return", response={200: SubmissionOut, 422: Error})
def send_back(request: HttpRequest, pk: int, body: Reasons) -> Any:
    submissions.send_back(
        actor=user_of(request), submission=read(request, pk), reasons=body.reasons
    )
    return read(request, pk)
