from django.urls import path

from analyses.pages.studies import ages, life_data, study

app_name = "studies"
_VERSION = "analyses/<int:pk>/versions/<int:number>/"

urlpatterns = [
    path("life-data/", life_data.life_data, name="life_data"),
    path(_VERSION + "life-data/ages/", ages.ages, name="ages"),
    path(_VERSION + "life-data/ages.csv", ages.ages_file, name="ages_file"),
    path(_VERSION + "studies/new/", study.new_study, name="new_study"),
]
