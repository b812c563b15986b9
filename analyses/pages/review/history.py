from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Analysis
from analyses.pages.frame import frame
from analyses.record import access
from analyses.review.models import Decision, Round
from analyses.review.trail import in_words
from taram_site.accounts.access import user_of
from taram_site.accounts.models import Role
from taram_site.audit.log import events_for
from taram_site.audit.models import AuditEvent

PAGE_SIZE = 50
_ROLES = dict(Role.choices)


@require_GET
def history(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    latest = access.get_version(user, pk)
    analysis = latest.analysis
    if not access.sees_deliberation(user, analysis):
        raise Http404
    versions = (
        analysis.versions.select_related("author")
        .defer("document")
        .annotate(
            shown_hash=Coalesce("result__hash", "input_hash"),
            reviewed=Exists(Round.objects.filter(version=OuterRef("pk"))),
            decided_on=Subquery(
                Decision.objects.filter(version=OuterRef("pk")).values("decided_on")
            ),
        )
    )
    page = Paginator(versions, PAGE_SIZE).get_page(request.GET.get("page"))
    events = _events(analysis, page)
    saves = {e.details["version"]: e for e in events if e.action == "version.saved"}
    context = frame(user, latest, "history") | {
        "page": page,
        # The author's name as it was then.
        "rows": [(v, saves[v.number].actor_name if v.number in saves else v.author) for v in page],
    }
    if user.is_faa:
        context["trail"] = [(e, _ROLES.get(e.actor_role), in_words(e)) for e in events]
    return render(request, "analyses/review/history.html", context)


def _events(analysis: Analysis, page: "Page[Any]") -> list[AuditEvent]:
    """What happened while the versions on this page were the latest, newest first."""
    events = events_for(analysis) | events_for(analysis.condition)
    saves = events_for(analysis).filter(action="version.saved").values("pk")
    if page.has_next():
        events = events.filter(pk__gte=saves.filter(details__version=page[-1].number)[:1])
    if page.has_previous():
        events = events.filter(pk__lt=saves.filter(details__version=page[0].number + 1)[:1])
    return list(events.select_related(None).defer("seals").order_by("-pk"))
