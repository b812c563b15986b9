from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def _adopt(plan: Any = None, **kwargs: Any) -> None:
    """A flush sends the signal with no plan, and leaves nothing to adopt."""
    from analyses.record.adoption import adopt

    if plan is None:
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        adopt()


class AnalysesConfig(AppConfig):
    name = "analyses"

    def ready(self) -> None:
        post_migrate.connect(_adopt, sender=self)
