from django.urls import path

from guidelines import views

app_name = "guidelines"
urlpatterns = [
    path("", views.guidelines, name="guidelines"),
    path("<int:pk>/", views.guidelines, name="set"),
    path("hazards/", views.hazards, name="hazards"),
    path("publish/", views.publish, name="publish"),
    path("injury-ratios/new/", views.add_injury_ratio, name="add_injury_ratio"),
]
