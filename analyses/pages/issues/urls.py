from django.urls import path

from analyses.pages.issues import views
from analyses.pages.issues.forms import FORMS

app_name = "issues"
urlpatterns = [
    path("conditions/similar/", views.similar, name="similar"),
    path("conditions/attachments/<int:pk>/", views.attachment, name="attachment"),
    path("conditions/<int:pk>/take/", views.take, name="take"),
    *(path(f"conditions/<int:pk>/{name}/", views.act, {"name": name}, name=name) for name in FORMS),
]
