from django.urls import path

from analyses.pages.reports import pdfs
from analyses.pages.reports.spreadsheet import spreadsheet

app_name = "reports"
_VERSION = "analyses/<int:pk>/versions/<int:number>/"

urlpatterns = [
    path(_VERSION + "pdf/", pdfs.pdf, name="pdf"),
    path(_VERSION + "brief/", pdfs.brief, name="brief"),
    path(_VERSION + "spreadsheet/", spreadsheet, name="spreadsheet"),
]
