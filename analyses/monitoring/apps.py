from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_save


class MonitoringConfig(AppConfig):
    name = "analyses.monitoring"

    def ready(self) -> None:
        post_save.connect(_on_decision, sender="review.Decision")


def _on_decision(instance: Any, created: bool, raw: bool, **kwargs: Any) -> None:
    """A worker freezes the forecast, so a large fleet does not hold up the chair."""
    from taram_site.jobs.tasks import defer

    if created and not raw:
        defer("analyses.monitoring.baselines.baseline_of", decision_id=instance.pk)
