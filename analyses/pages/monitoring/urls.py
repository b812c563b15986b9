from django.urls import path

from analyses.pages.monitoring import actions, views

app_name = "monitoring"
_ANALYSIS = "analyses/<int:pk>/"

urlpatterns = [
    path(_ANALYSIS + "monitoring/", views.monitoring, name="monitoring"),
    path(_ANALYSIS + "monitoring/arrange/", views.arrange, name="arrange"),
    path(_ANALYSIS + "monitoring/follow-on/", views.follow_on, name="follow_on"),
    path(_ANALYSIS + "monitoring/acknowledge/", actions.acknowledge, name="acknowledge"),
    path(_ANALYSIS + "actions/<int:number>/", actions.action, name="action"),
    path(_ANALYSIS + "reports/", views.report, name="report"),
    path(_ANALYSIS + "reports/<int:number>/correct/", views.report, name="correct"),
]
