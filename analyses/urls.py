from django.urls import path

from analyses.pages import conditions, new_analysis, sharing, source_files, versions, worksheet
from analyses.pages.simulations import views as simulations
from analyses.pages.tree_outline import tree_outline
from taram_site.jobs.offload import has_large_body, when_large

app_name = "analyses"
_VERSION = "analyses/<int:pk>/versions/<int:number>/"
_import_file = when_large(new_analysis.import_file, has_large_body, "Importing the analysis file")

urlpatterns = [
    path("conditions/", conditions.condition_list, name="conditions"),
    path("conditions/new/", conditions.edit_condition, name="new_condition"),
    path("conditions/<int:pk>/", conditions.condition, name="condition"),
    path("conditions/<int:pk>/edit/", conditions.edit_condition, name="edit_condition"),
    path("conditions/<int:pk>/analyse/", new_analysis.start, name="start"),
    path("analyses/import/", _import_file, name="import"),
    path("analyses/<int:pk>/", worksheet.worksheet, name="analysis"),
    path("analyses/<int:pk>/recalculate/", worksheet.recalculate, name="recalculate"),
    path("analyses/<int:pk>/redraw/", worksheet.redraw, name="redraw"),
    path("analyses/<int:pk>/source-files/", source_files.upload, name="upload_source_file"),
    path("source-files/<int:pk>/", source_files.download, name="source_file"),
    path("analyses/<int:pk>/tree/", tree_outline, name="tree_outline"),
    path(_VERSION, versions.version, name="version"),
    path(_VERSION + "studies/", versions.tab, {"name": "studies"}, name="studies"),
    path(_VERSION + "life-data/", versions.tab, {"name": "life"}, name="life"),
    path(_VERSION + "file/", versions.download, name="download"),
    path(_VERSION + "copy/", new_analysis.copy, name="copy"),
    path(_VERSION + "share/", sharing.share, name="share"),
    path(_VERSION + "simulation/", simulations.progress, name="simulation"),
    path(_VERSION + "simulation/cancel/", simulations.cancel, name="cancel_simulation"),
    path(_VERSION + "simulation/restart/", simulations.restart, name="restart_simulation"),
    path(_VERSION + "months/", simulations.months, name="months"),
    path(_VERSION + "cumulative-risk/", simulations.cumulative_risk, name="cumulative_risk"),
]
