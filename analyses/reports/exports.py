"""A version's PDFs and spreadsheet, each made once by a worker and kept.

A file is kept under a digest of its audience and its outline, which is everything in it that can
change. A new comment, vote or name therefore gives a new file, with nothing to invalidate.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.staticfiles import finders
from django.db.models import QuerySet
from django.http import Http404, HttpRequest

from analyses.engine import ENGINE_VERSION
from analyses.models import Version
from analyses.record import access, downloads
from analyses.reports import archive
from analyses.reports.brief import brief_outline, brief_pdf
from analyses.reports.models import ApprovedPdf
from analyses.reports.pdf import pdf_for
from analyses.reports.spreadsheet.book import TooLarge
from analyses.reports.spreadsheet.of_version import workbook_of, workbook_outline
from analyses.reports.standing import standing_for
from analyses.reports.worksheet import worksheet_outline
from analyses.review.models import Decision
from taram_site.accounts.access import user_of
from taram_site.accounts.models import User
from taram_site.jobs import errands, parcels, waiting
from taram_site.jobs.errands import Errand, Failed, Made
from taram_site.jobs.models import Job
from taram_site.jobs.tasks import NotYet

LABEL = "PDF or spreadsheet"


class Export(NamedTuple):
    name: str
    outline: Callable[[User, Version], str]
    make: Callable[[User, Version], bytes]
    faa_only: bool = False
    has_inputs: bool = True


EXPORTS = {
    "pdf": Export(
        "PDF",
        lambda user, version: worksheet_outline(version, standing_for(user, version)),
        lambda user, version: pdf_for(user, version),
    ),
    "full": Export(
        "full edition",
        lambda user, version: worksheet_outline(version, standing_for(user, version), full=True),
        lambda user, version: pdf_for(user, version, full=True),
    ),
    "brief": Export(
        "brief",
        lambda _, version: brief_outline(version),
        lambda _, version: brief_pdf(version),
        faa_only=True,
        has_inputs=False,
    ),
    "spreadsheet": Export(
        "spreadsheet",
        lambda user, version: workbook_outline(version, standing_for(user, version).mark),
        lambda user, version: workbook_of(version, standing_for(user, version).mark),
    ),
}


def title_of(version: Version, kind: str) -> str:
    return f"The {EXPORTS[kind].name} of analysis {version.analysis_id}, version {version.number}"


def fetch(request: HttpRequest, version: Version, kind: str) -> bytes:
    """The caller has checked that the user may have it. Raises as `waiting.result_of` does."""
    user = user_of(request)
    if EXPORTS[kind].has_inputs:
        downloads.note_download(actor=user, version=version)
    decision = Decision.objects.filter(version=version).first()
    if kind == "pdf" and user.is_faa and decision:
        if not ApprovedPdf.objects.filter(decision=decision).exists():
            waiting.result_of(request, _approved(decision, user))
        return archive.approved_pdf(decision.pk)
    key, content = kept(user, version, kind)
    if content is not None:
        return content
    payload = {"analysis": version.analysis_id, "number": version.number, "kind": kind}
    errand = Errand(f"{__name__}.make", user, title_of(version, kind), key, payload)
    return waiting.result_of(request, errand)


def kept(user: User, version: Version, kind: str) -> tuple[str, bytes | None]:
    """The key of the file as it now stands, and the file if it has been made."""
    key = _key(user, version, kind)
    return key, parcels.get(key)


def make(job: Job) -> Made:
    """What changed while it waited or was made must not be kept under the key of what was asked."""
    kind = job.payload["kind"]
    user, version = _as_they_stand(job)
    is_as_asked = _key(user, version, kind) == job.key
    try:
        content = EXPORTS[kind].make(user, version)
    except TooLarge as error:
        raise Failed(f"{error} The analysis file holds every input.", errands.TOO_LARGE) from None
    return Made(content, is_as_asked and _key(*_as_they_stand(job), kind) == job.key)


def order_approved(decision_id: int) -> None:
    """A decision's task, which the queue calls again until the PDF is stored."""
    decision = Decision.objects.get(pk=decision_id)
    order_until(ApprovedPdf.objects.filter(decision=decision), _approved(decision, decision.chair))


def order_until(stored: QuerySet[Any], errand: Errand) -> None:
    if not stored.exists():
        errands.order(errand)
        if not stored.exists():
            raise NotYet


def make_approved(job: Job) -> Made:
    archive.store_approved(job.payload["decision"])
    return Made(b"")


def _approved(decision: Decision, owner: User) -> Errand:
    key = parcels.key_of("approved", decision.pk, settings.JOB_SECONDS, settings.JOB_MEGABYTES)
    title = title_of(decision.version, "pdf")
    return Errand(f"{__name__}.make_approved", owner, title, key, {"decision": decision.pk})


def _as_they_stand(job: Job) -> tuple[User, Version]:
    user, asked = User.objects.get(pk=job.owner_id), job.payload
    try:
        if not user.is_active or (EXPORTS[asked["kind"]].faa_only and not user.is_faa):
            raise Http404
        return user, access.get_version(user, asked["analysis"], asked["number"])
    except Http404:
        raise Failed("It is no longer shared with you.", 404) from None


def _key(user: User, version: Version, kind: str) -> str:
    # Each DAH has its own, or the time of printing would tell it when a rival had looked.
    audience = "FAA" if user.is_faa else user.organization_id
    outline = EXPORTS[kind].outline(user, version)
    return parcels.key_of(kind, audience, version.pk, version.hash, outline, _edition())


@cache
def _edition() -> str:
    """A digest of the code that draws what an outline leaves out."""
    style = Path(str(finders.find("css/pdf.css")))
    files = [*Path(__file__).parent.rglob("*.py"), style]
    files += (style.parents[2] / "templates" / "reports").rglob("*.*")
    return parcels.key_of(ENGINE_VERSION, *(file.read_bytes() for file in sorted(files)))
