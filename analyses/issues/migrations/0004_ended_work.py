"""Work that release 0.1.0 had ended with no action to follow does not return to the docket."""

from typing import Any

from django.db import migrations
from django.db.models import Max

WITHDRAWN = "Closed at the upgrade, since every analysis had been withdrawn."
NO_ACTION = "Closed at the upgrade, since the board had decided on no action."


def close_ended(apps: Any, schema_editor: Any) -> None:
    """Only before the store's first notes, which then seal these closures with all else."""
    if apps.get_model("audit", "Note").objects.exists():
        return
    conditions = apps.get_model("analyses", "Condition").objects
    analyses = apps.get_model("analyses", "Analysis").objects.filter(organization=None)
    decisions = apps.get_model("review", "Decision").objects.order_by("pk")
    requests = apps.get_model("fleets", "DataRequest").objects
    in_force = {
        analysis: (condition, action)
        for analysis, condition, action in decisions.values_list(
            "version__analysis", "version__analysis__condition", "action"
        )
    }
    decided = {condition for condition, _ in in_force.values()}
    busy = {condition for condition, action in in_force.values() if action != "no_action"}
    for waiting in (
        analyses.exclude(state__in=("approved", "withdrawn")),
        requests.exclude(state__in=("accepted", "cancelled")),
    ):
        busy.update(waiting.values_list("condition", flat=True))
    for pk, ended in (
        analyses.order_by().values_list("condition").annotate(Max("steps__created_at"))
    ):
        if pk not in busy:
            outcome = NO_ACTION if pk in decided else WITHDRAWN
            conditions.filter(pk=pk).update(stage="closed", closed_at=ended, outcome=outcome)


class Migration(migrations.Migration):
    dependencies = [
        ("issues", "0003_action_lines"),
        ("audit", "0003_notes"),
        ("fleets", "0001_initial"),
    ]
    operations = [migrations.RunPython(close_ended, migrations.RunPython.noop)]
