"""A version's normalized ages, airplane by airplane (7.1.7)."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from analyses.engine import InputError
from analyses.engine.wear_out_methods.fleet_life import AgeTable
from analyses.models import Version
from analyses.pages.frame import frame
from analyses.record import access
from analyses.record.evaluating import model_of
from analyses.reports.downloads import CSV, file_name, file_response
from fleets.importing import write_csv
from taram_site.accounts.access import user_of

PER_PAGE = 100


@require_GET
def ages(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    version = access.get_version(user, pk, number)
    table: Any = _table(version)
    page = Paginator(table, PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "unit": version.document["life"]["unit"],
        "hidden": table.hidden_damage,
    }
    return render(request, "analyses/studies/ages.html", frame(user, version, "life") | context)


@require_GET
def ages_file(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """The life-data page and `taram fit` read this file as it is."""
    version = access.get_version(user_of(request), pk, number)
    table, unit = _table(version), version.document["life"]["unit"]
    header = {
        "serial": "serial",
        "subfleet": "sub-fleet",
        "finding": "finding",
        "retired": "retired",
        "current_age": "as flown",
        "finding_age": "at the finding",
        "age": f"age in {unit}",
        "status": "status",
        **({"from_age": f"from age in {unit}"} if table.hidden_damage else {}),
    }
    lines = ([*map(dict(row).get, header), 1] for row in table[:])
    content = write_csv([[*header.values(), "count"], *lines])
    return file_response(content, CSV, file_name(version, "-normalized-ages.csv"))


def _table(version: Version) -> AgeTable:
    if not version.life_data:
        raise Http404
    try:
        return AgeTable(model_of(version.document))
    except InputError:
        raise Http404 from None
