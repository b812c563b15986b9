from django.urls import path

from analyses.reports import views

app_name = "reports"
_VERSION = "analyses/<int:pk>/versions/<int:number>/"

urlpatterns = [
    path(_VERSION + "pdf/", views.pdf, name="pdf"),
    path(_VERSION + "brief/", views.brief, name="brief"),
]
