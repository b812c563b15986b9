from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate
from django.utils.module_loading import import_string

# In this order, each brings an earlier release's rows up to today's. Each is safe to repeat.
_CATCHING_UP = (
    "analyses.record.adoption.adopt",
    "analyses.review.programs.adopt_decisions",
    "analyses.review.rechecks.job.queue",
    "analyses.issues.actions.catch_up",
)


def _catch_up(plan: Any = None, **kwargs: Any) -> None:
    """Each start of the server and each restore ends in a migration. A flush has no plan."""
    if plan is None:
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        for step in _CATCHING_UP:
            import_string(step)()


class AnalysesConfig(AppConfig):
    name = "analyses"

    def ready(self) -> None:
        post_migrate.connect(_catch_up, sender=self)
