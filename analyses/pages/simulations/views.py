"""A simulation's progress and monthly counts, and cumulative risk."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET, require_POST

from analyses.models import Method, Version
from analyses.pages.frame import frame
from analyses.pages.guards import faa_user
from analyses.pages.simulations.status import status_of
from analyses.record import access, simulation_runs
from analyses.record.versions import Refused
from analyses.reports.downloads import CSV, file_name, file_response
from analyses.simulations.cumulative import cumulative, installation_of
from analyses.simulations.months import as_csv
from analyses.simulations.services import start_again
from taram_site.accounts.access import user_of
from taram_site.jobs.services import cancel_job


@require_GET
def progress(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    return _status(request, _version(request, pk, number))


@require_POST
def cancel(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = _version(request, pk, number)
    if simulation_runs.is_awaited(version) and (job := simulation_runs.job_of(version)):
        latest = version.analysis.latest
        if latest != version and simulation_runs.is_awaited(latest):
            return _status(request, version, "Not cancelled. A later version now waits for it.")
        cancel_job(job, actor=user_of(request))
    return _status(request, _version(request, pk, number))


@require_POST
def restart(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = _version(request, pk, number)
    try:
        start_again(actor=user_of(request), version=version)
    except Refused as refusal:
        return _status(request, version, str(refusal))
    return _status(request, _version(request, pk, number))


@require_GET
def months(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    version = _version(request, pk, number)
    results = version.results
    if not (results and results["method"] == "caam" and results["programs"]):
        raise Http404
    return file_response(as_csv(results), CSV, file_name(version, "-months.csv"))


@require_GET
def cumulative_risk(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """It reads other analyses, which no DAH may see."""
    user = faa_user(request)
    version = _version(request, pk, number)
    context = frame(user, version, "cumulative")
    if installation_of(version):
        context |= cumulative(version, request.GET.getlist("without"))
    return render(request, "analyses/simulations/cumulative.html", context)


def _version(request: HttpRequest, pk: int, number: int) -> Version:
    version = access.get_version(user_of(request), pk, number)
    if version.analysis.method != Method.CAAM:
        raise Http404
    return version


def _status(request: HttpRequest, version: Version, refusal: str = "") -> HttpResponse:
    context = status_of(user_of(request), version) | {"refusal": refusal}
    response = render(request, "analyses/simulations/status.html", context)
    if version.results is not None:
        response["HX-Trigger"] = "simulated"
    return response
