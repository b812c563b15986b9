from django.urls import include, path

from taram_site import views

handler400 = views.bad_request
handler500 = views.server_error
urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("accounts/", include("taram_site.accounts.urls")),
    path("typing/", include("taram_site.copies.urls")),
    path("jobs/", include("taram_site.jobs.urls")),
    path("api/v1/", include("analyses.api.urls")),
    path("fleets/", include("fleets.urls")),
    path("guidelines/", include("guidelines.urls")),
    path("", include("analyses.urls")),
    path("", include("analyses.pages.issues.urls")),
    path("", include("analyses.pages.review.urls")),
    path("", include("analyses.pages.studies.urls")),
    path("", include("analyses.pages.reports.urls")),
    path("", include("analyses.pages.monitoring.urls")),
    path("meetings/", include("analyses.pages.meetings.urls")),
]
