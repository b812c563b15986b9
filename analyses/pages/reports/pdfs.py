"""Downloading a version's PDF and its brief."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Version
from analyses.pages.guards import faa_user
from analyses.record import access
from analyses.reports import exports
from analyses.reports.downloads import file_name, file_response
from analyses.reports.printing import INSTALL_LINE, UNAVAILABLE
from taram_site.accounts.access import user_of
from taram_site.jobs.errands import Failed
from taram_site.jobs.waiting import Pending, failure_page, progress_page


@require_GET
def pdf(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    kind, ending = (
        ("full", "-full.pdf") if request.GET.get("edition") == "full" else ("pdf", ".pdf")
    )
    return _served(request, access.get_version(user_of(request), pk, number), kind, ending)


@require_GET
def brief(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = access.get_version(faa_user(request), pk, number)
    return _served(request, version, "brief", "-brief.pdf")


def _served(request: HttpRequest, version: Version, kind: str, ending: str) -> HttpResponse:
    back = version.get_absolute_url()
    try:
        content = exports.fetch(request, version, kind)
    except Pending as pending:
        return progress_page(request, pending.job, back=back)
    except Failed as failure:
        if str(failure) != UNAVAILABLE:
            return failure_page(request, exports.title_of(version, kind), failure, back=back)
        context = {"version": version, "install_line": INSTALL_LINE}
        return render(request, "reports/unavailable.html", context, status=503)
    return file_response(content, "application/pdf", file_name(version, ending), inline=True)
