from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate, post_save


def _catch_up(plan: Any = None, **kwargs: Any) -> None:
    """It follows the review's own catching up. A flush has no plan."""
    from analyses.issues.actions import catch_up

    if plan is None:
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        catch_up()


def _publish(instance: Any, **kwargs: Any) -> None:
    from analyses.issues.actions import publish

    publish([getattr(instance, "action", instance).decision.version.analysis_id])


def _asked(instance: Any, created: bool, **kwargs: Any) -> None:
    from analyses.issues.handling import follow_request

    if created:
        follow_request(instance)


class IssuesConfig(AppConfig):
    name = "analyses.issues"

    def ready(self) -> None:
        post_migrate.connect(_catch_up, sender=self)
        for model in ("review.DecidedAction", "review.Milestone"):
            post_save.connect(_publish, sender=model)
        post_save.connect(_asked, sender="fleets.DataRequest")
