from django.urls import path

from taram_site.copies import views

app_name = "copies"
urlpatterns = [
    path("", views.listing, name="list"),
    path("page/", views.of_page, name="page"),
    path("keep/", views.keep, name="keep"),
]
