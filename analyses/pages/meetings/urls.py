from django.urls import path

from analyses.pages.meetings import items, views

app_name = "meetings"
urlpatterns = [
    path("", views.meetings, name="meetings"),
    path("new/", views.plan, name="new"),
    path("<int:pk>/", views.meeting, name="meeting"),
    path("<int:pk>/edit/", views.plan, name="edit"),
    path("<int:pk>/cancel/", views.cancel, name="cancel"),
    path("<int:pk>/packet/", views.packet, name="packet"),
    path("<int:pk>/minutes/", views.minutes, name="minutes"),
    path("<int:pk>/minutes/pdf/", views.minutes_pdf, name="minutes_pdf"),
    path("<int:pk>/items/<int:analysis>/", items.item, name="item"),
    path("<int:pk>/items/<int:analysis>/roll/", items.roll, name="roll"),
]
