"""Downloading a version's PDF and its brief."""

from collections.abc import Callable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.models import Version
from analyses.record import access
from analyses.reports.brief import brief_pdf
from analyses.reports.downloads import file_name, file_response
from analyses.reports.pdf import pdf_for
from analyses.reports.printing import INSTALL_LINE, PdfUnavailable
from taram_site.accounts.access import user_of


@require_GET
def pdf(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    version = access.get_version(user, pk, number)
    return _served(request, version, ".pdf", lambda: pdf_for(user, version))


@require_GET
def brief(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    if not user.is_faa:
        raise Http404
    version = access.get_version(user, pk, number)
    return _served(request, version, "-brief.pdf", lambda: brief_pdf(version))


def _served(
    request: HttpRequest, version: Version, ending: str, make: Callable[[], bytes]
) -> HttpResponse:
    try:
        content = make()
    except PdfUnavailable:
        context = {"version": version, "install_line": INSTALL_LINE}
        return render(request, "reports/unavailable.html", context, status=503)
    return file_response(content, "application/pdf", file_name(version, ending), inline=True)
