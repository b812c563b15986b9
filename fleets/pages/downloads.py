"""Original files, cleaned lists and empty templates."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from fleets import importing
from fleets.pages import browsing
from fleets.pages.common import chosen, get_fleet, readers
from fleets.record import snapshots
from fleets.record.files import safe_name
from taram_site.accounts.access import user_of

_TEMPLATES = {
    "fleet.csv": importing.csv_template,
    "fleet.xlsx": importing.xlsx_template,
    "findings.csv": lambda: importing.write_csv(
        [["serial", "finding", "cycles at inspection", "hours at inspection", "growth"]]
    ),
}


@readers
def original(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(snapshots.visible_files(user_of(request)), pk=pk)
    return _download(file.name, bytes(file.content))


@readers
def cleaned_list(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    fleet = get_fleet(request, pk)
    snapshot = get_object_or_404(
        fleet.snapshots.exclude(figures__has_key="summary").defer("airplanes"), number=number
    )
    sets = snapshots.visible_findings(user_of(request)).filter(fleet=fleet)
    findings = chosen(request, "findings", sets)
    records = snapshots.airplane_records(snapshot.pk, findings and findings.pk)
    name = f"fleet-{fleet.pk}-snapshot-{number}-{snapshot.as_of}.csv"
    return _download(name, browsing.as_csv(records, findings.unit if findings else ""))


@readers
def template(request: HttpRequest, name: str) -> HttpResponse:
    return _download(f"template-{name}", _TEMPLATES[name]())


def _download(name: str, content: bytes) -> HttpResponse:
    """Never a type that a browser would show: an uploaded file may be HTML."""
    disposition = content_disposition_header(True, safe_name(name)) or "attachment"
    headers = {"Content-Disposition": disposition}
    return HttpResponse(content, content_type="application/octet-stream", headers=headers)
