from django.urls import path

from fleets.models import Kind
from fleets.pages import (
    corrections,
    downloads,
    fleets,
    large,
    requests,
    submissions,
    uploads,
    voiding,
)

app_name = "fleets"
_LIST, _FINDINGS = {"kind": Kind.LIST}, {"kind": Kind.FINDINGS}
_SNAPSHOT = "<int:pk>/snapshots/<int:number>/"
_FINDING_SET = "<int:pk>/conditions/<int:condition>/findings/<int:number>/"

urlpatterns = [
    path("", fleets.fleet_list, name="fleets"),
    path("new/", uploads.new_fleet, name="new"),
    path("new/summary/", corrections.new_summary, name="new_summary"),
    path("templates/fleet.csv", downloads.template, {"name": "fleet.csv"}, "template_csv"),
    path("templates/fleet.xlsx", downloads.template, {"name": "fleet.xlsx"}, "template_xlsx"),
    path(
        "templates/findings.csv", downloads.template, {"name": "findings.csv"}, "template_findings"
    ),
    path("<int:pk>/", fleets.fleet, name="fleet"),
    path("<int:pk>/edit/", corrections.edit_fleet, name="edit"),
    path("<int:pk>/summary/", corrections.summary, name="summary"),
    path("<int:pk>/airplane/", corrections.airplane, name="airplane"),
    path("<int:pk>/finding/", corrections.finding, name="finding"),
    path("<int:pk>/upload/list/", uploads.for_fleet, _LIST, name="upload_list"),
    path("<int:pk>/upload/findings/", uploads.for_fleet, _FINDINGS, name="upload_findings"),
    path("<int:pk>/send/", large.unasked, name="send"),
    path(_SNAPSHOT, fleets.fleet, name="snapshot"),
    path(_SNAPSHOT + "list.csv", downloads.cleaned_list, name="cleaned"),
    path(_SNAPSHOT + "compare/", fleets.compare, name="compare"),
    path(_SNAPSHOT + "void/", voiding.void, name="void"),
    path(_FINDING_SET + "void/", voiding.void, name="void_findings"),
    path(_FINDING_SET, fleets.finding_set, name="findings"),
    path(_FINDING_SET + "compare/", fleets.compare, name="compare_findings"),
    path("files/<int:pk>/", downloads.original, name="file"),
    path("files/<int:pk>/rows/", submissions.file_rows, name="file_rows"),
    path("uploads/<int:pk>/", large.preview, name="preview"),
    path("uploads/<int:pk>/discard/", uploads.discard, name="discard"),
    path("requests/", requests.request_list, name="requests"),
    path("requests/new/", requests.new_request, name="new_request"),
    path("requests/<int:pk>/", requests.data_request, name="request"),
    path("requests/<int:pk>/cancel/", requests.cancel, name="cancel"),
    path("requests/<int:pk>/answer/", large.answer, name="answer"),
    path("requests/<int:pk>/upload/list/", uploads.for_request, _LIST, name="answer_list"),
    path("requests/<int:pk>/upload/findings/", uploads.for_request, _FINDINGS, "answer_findings"),
    path("submissions/<int:pk>/", large.submission, name="submission"),
]
