from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def _catch_up(plan: Any = None, **kwargs: Any) -> None:
    """Each start of the server and each restore ends in a migration. A flush has no plan."""
    from analyses.review.programs import adopt_decisions
    from analyses.review.rechecks.job import queue

    if plan is None:
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        adopt_decisions()
        queue()


class ReviewConfig(AppConfig):
    name = "analyses.review"

    def ready(self) -> None:
        post_migrate.connect(_catch_up, sender=self)
