from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_save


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
        for model in ("review.DecidedAction", "review.Milestone"):
            post_save.connect(_publish, sender=model)
        post_save.connect(_asked, sender="fleets.DataRequest")
