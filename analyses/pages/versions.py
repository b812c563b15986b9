"""Reading one stored version."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Version
from analyses.pages.frame import frame
from analyses.record import access, downloads, holdings, provenance, rosters
from analyses.record.cautions import of_version
from analyses.reports.downloads import file_name, file_response
from analyses.reports.panels import panels_of
from analyses.reports.summary import summary_of
from analyses.review import cautions
from taram_site.accounts.access import user_of
from taram_site.accounts.models import Organization, User


@require_GET
def version(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    return render(request, "analyses/version.html", version_context(user, shown))


def version_context(user: User, shown: Version) -> dict[str, Any]:
    context = frame(user, shown, "record")
    context |= summary_of(shown, informed=context["informed"])
    context["panels"] = [panel for panel in panels_of(shown) if panel.tab == "record"]
    if user.is_faa:
        context["offers"] = rosters.newer(context["sources"], shown.analysis.condition_id).values()
        traced = provenance.of(shown)
        context["holdings"] = holdings.of(traced.sources)
        context["resembled"] = [
            key for kind, key, _ in traced.resembled if kind == provenance.PARENT
        ]
        context["parents"] = Version.objects.filter(pk__in=traced.parents).only(
            "analysis", "number"
        )
    if user.is_ase and not shown.analysis.organization_id:
        context["shares"] = shown.shares.select_related("organization")
        context["organizations"] = Organization.objects.all()
    return context


@require_GET
def tab(request: HttpRequest, pk: int, number: int, name: str) -> HttpResponse:
    user = user_of(request)
    shown = access.get_version(user, pk, number)
    panels = [panel for panel in panels_of(shown, for_faa=user.is_faa) if panel.tab == name]
    others = [] if "all" in request.GET else [each for each in panels if not each.on_page]
    context = frame(user, shown, name) | {"panels": [each for each in panels if each not in others]}
    context["other_studies"] = [each.title for each in others if not each.empty]
    context["notices"] = (cautions if context["informed"] else of_version).notices_of(shown)
    return render(request, f"analyses/{name}.html", context)


@require_GET
def download(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    shown = access.get_version(user_of(request), pk, number)
    downloads.note_download(actor=user_of(request), version=shown)
    content = json.dumps(rosters.expanded(shown.document), indent=1)
    return file_response(content, "application/json", file_name(shown, ".json"))
