from django.urls import path

from analyses.reports import views
from analyses.reports.spreadsheet.views import spreadsheet

app_name = "reports"
_VERSION = "analyses/<int:pk>/versions/<int:number>/"

urlpatterns = [
    path(_VERSION + "pdf/", views.pdf, name="pdf"),
    path(_VERSION + "brief/", views.brief, name="brief"),
    path(_VERSION + "spreadsheet/", spreadsheet, name="spreadsheet"),
]
