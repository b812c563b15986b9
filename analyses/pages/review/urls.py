from django.urls import path

from analyses.pages.review import compare, docket, history, inbox, review

app_name = "review"
urlpatterns = [
    path("inbox/", inbox.inbox, name="inbox"),
    path("docket/", docket.docket, name="docket"),
    path("docket.csv", docket.export, name="docket_csv"),
    path("analyses/<int:pk>/review/", review.review, name="review"),
    path("analyses/<int:pk>/versions/<int:number>/review/", review.record, name="record"),
    path("analyses/<int:pk>/history/", history.history, name="history"),
    path("analyses/<int:pk>/compare/", compare.compare, name="compare"),
]
