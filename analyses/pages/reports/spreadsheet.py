"""Downloading a version's spreadsheet."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from analyses.models import Method, Version
from analyses.record import access
from analyses.reports import exports
from analyses.reports.downloads import file_name, file_response
from taram_site.accounts.access import user_of
from taram_site.jobs.errands import TOO_LARGE, Failed
from taram_site.jobs.waiting import Pending, failure_page, progress_page

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_GET
def spreadsheet(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = access.get_version(user_of(request), pk, number)
    if version.analysis.method == Method.CAAM:
        return _refused(request, version, "It is for TARAM analyses, and this is a CAAM analysis.")
    if version.results is None:
        reason = "This version has no results. Give the missing inputs and save it again."
        return _refused(request, version, reason)
    back = version.get_absolute_url()
    try:
        content = exports.fetch(request, version, "spreadsheet")
    except Pending as pending:
        return progress_page(request, pending.job, back=back)
    except Failed as failure:
        if failure.status == TOO_LARGE:
            return _refused(request, version, str(failure))
        return failure_page(request, exports.title_of(version, "spreadsheet"), failure, back=back)
    return file_response(content, XLSX, file_name(version, ".xlsx"))


def _refused(request: HttpRequest, version: Version, reason: str) -> HttpResponse:
    messages.error(request, f"There is no spreadsheet. {reason}")
    return redirect(version)
