"""Analyses, their versions and their PDFs."""

import datetime
import re
from typing import Annotated, Any, Literal

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Field, Query, Router, Schema
from ninja.errors import HttpError

from analyses.api.errors import Error, Fault, optional
from analyses.api.paging import Page, Paging, page_of
from analyses.engine import InputError
from analyses.engine.results import Results
from analyses.models import Analysis, Version
from analyses.readers.json_file import load_json
from analyses.record import access, downloads, limits, rosters
from analyses.record.versions import Stale, create_analysis, save_version
from analyses.reports import exports
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User
from taram_site.jobs.errands import Failed

router = Router(tags=["analyses"])
_BODY = {
    "requestBody": {
        "required": True,
        "description": "An analysis file, format taram-analysis/1. It may also hold `reason`.",
        "content": {"application/json": {"schema": {"type": "object"}}},
    }
}


class Saving(Schema):
    reason: Annotated[str, Field(max_length=limits.MAX_REASON)] = ""
    incomplete: bool = Field(False, description="Save a draft even if inputs are missing.")


class Resaving(Saving):
    confirmed: list[str] = Field([], description="Flagged rows of Part 2 whose text still holds.")


class Listed(Schema):
    id: int
    version: int
    state: str
    title: str
    method: str
    condition: int
    author: str
    saved: datetime.datetime
    reason: str
    hash: str


class Whole(Listed):
    analysis: dict[str, Any]
    guidelines: dict[str, Any]
    results: Results | None = Field(description="Null while incomplete or simulating.")
    missing: list[Fault]
    computed_with: dict[str, str] = Field({}, description="Versions of the engine and libraries.")


@router.get("", response=Page[Listed])
def list_analyses(request: HttpRequest, paging: Query[Paging], condition: int | None = None) -> Any:
    """The latest version that you may see of each analysis, newest analysis first."""
    user = user_of(request)
    versions = access.visible_versions(user)
    if condition is not None:
        versions = versions.filter(analysis__condition=condition)
    latest = versions.order_by("-analysis_id", "-number").distinct("analysis_id").values("pk")
    return _listing(user, Version.objects.filter(pk__in=latest).order_by("-analysis_id"), paging)


@router.post("", response={201: Whole, 422: Error}, openapi_extra=_BODY)
def create(request: HttpRequest, saving: Query[Saving], condition: int | None = None) -> Any:
    """Start an analysis, under an existing condition or a new one recorded from the file."""
    user = user_of(request)
    under = optional(access.visible_conditions(user), condition)
    version = create_analysis(actor=user, condition=under, **_sent(request, saving))
    response = _whole(user, version, status=201)
    response["Location"] = f"{request.path}/{version.analysis_id}"
    return response


@router.get("/{int:pk}", response=Whole)
def read(request: HttpRequest, pk: int) -> Any:
    """The latest version that you may see. Its ETag is what a PUT must send as If-Match."""
    user = user_of(request)
    return _whole(user, access.get_version(user, pk))


@router.put("/{int:pk}", response={200: Whole, 412: Error, 422: Error}, openapi_extra=_BODY)
def save(request: HttpRequest, pk: int, saving: Query[Resaving]) -> Any:
    """Save a new version. If-Match must be the ETag of the latest."""
    user = user_of(request)
    analysis = access.get_analysis(user, pk)
    version = save_version(
        actor=user,
        analysis=analysis,
        base=_base(request, analysis),
        **_sent(request, saving),
    )
    return _whole(user, version)


@router.get("/{int:pk}/versions", response=Page[Listed])
def list_versions(request: HttpRequest, pk: int, paging: Query[Paging]) -> Any:
    user = user_of(request)
    versions = access.visible_versions(user).filter(analysis=access.get_analysis(user, pk))
    return _listing(user, versions.order_by("-number"), paging)


@router.get("/{int:pk}/versions/{int:number}", response=Whole)
def read_version(request: HttpRequest, pk: int, number: int) -> Any:
    user = user_of(request)
    return _whole(user, access.get_version(user, pk, number))


@router.get("/{int:pk}/versions/{int:number}/pdf")
def read_pdf(
    request: HttpRequest, pk: int, number: int, edition: Literal["worksheet", "full"] = "worksheet"
) -> HttpResponse:
    """That version's worksheet, as application/pdf. The first request waits while it is printed.

    The full edition has every study, and is never the stored record of a decision.
    """
    version = access.get_version(user_of(request), pk, number)
    try:
        content = exports.fetch(request, version, "full" if edition == "full" else "pdf")
    except Failed as failure:
        raise HttpError(failure.status, str(failure)) from None
    return HttpResponse(content, "application/pdf")


def _sent(request: HttpRequest, saving: Saving) -> dict[str, Any]:
    """The reason may come in the body, since many proxies refuse an address of over 8 kB."""
    document = load_json(request.body)
    if isinstance(document, dict) and "reason" in document:
        if saving.reason or not isinstance(document["reason"], str):
            raise InputError.at(("reason",), "Give it once, as text: in the body or in the query.")
        saving.reason = document.pop("reason")
    return {"document": document, **saving.dict()}


def _base(request: HttpRequest, analysis: Analysis) -> int:
    """A proxy that compresses an answer weakens its ETag, or adds an ending such as `-gzip`."""
    tags = request.headers.get("If-Match", "*").strip()
    if tags == "*":
        raise HttpError(428, "Send the ETag of the version that you changed as If-Match.")
    ours = re.compile(rf'(?:W/)?"?{analysis.pk}-v([0-9]{{1,9}})"?(?:[-;:]+[a-z]+"?)*')
    numbers = [int(match[1]) for tag in tags.split(",") if (match := ours.fullmatch(tag.strip()))]
    if not numbers:
        raise Stale("If-Match is not an ETag of this analysis.")
    return analysis.latest.number if analysis.latest.number in numbers else max(numbers)


def _listing(user: User, versions: Any, paging: Paging) -> dict[str, Any]:
    rows = versions.select_related("analysis", "author", "result")
    rows = rows.defer("result__values", "analysis__search")
    return page_of(rows, paging, lambda version: _listed(user, version))


def _listed(user: User, version: Version) -> dict[str, Any]:
    analysis = version.analysis
    return {
        "id": analysis.pk,
        "version": version.number,
        "state": access.state_for(user, analysis)[0],
        "title": version.title,
        "method": analysis.method,
        "condition": analysis.condition_id,
        "author": version.author.display_name,
        "saved": version.created_at,
        "reason": version.reason if access.sees_deliberation(user, analysis) else "",
        "hash": version.hash,
    }


def _whole(user: User, version: Version, status: int = 200) -> HttpResponse:
    """Sent as stored. `Whole` describes the answer, and never filters or converts it."""
    downloads.note_download(actor=user, version=version)
    document = rosters.expanded(version.document)
    content = _listed(user, version) | {
        "guidelines": document.pop("guidelines"),
        "analysis": document,
        "results": version.results,
        "missing": version.missing,
        "computed_with": version.result.computed_with if version.results else {},
    }
    tag = f'"{version.analysis_id}-v{version.number}"'
    return JsonResponse(content, status=status, headers={"ETag": tag})
