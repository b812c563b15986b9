from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate


def _load_published(**kwargs: Any) -> None:
    from guidelines.services import load_published

    needed = {"guidelines_guidelineset", "audit_auditevent"}
    if needed <= set(connection.introspection.table_names()):
        load_published()


class GuidelinesConfig(AppConfig):
    name = "guidelines"

    def ready(self) -> None:
        post_migrate.connect(_load_published, sender=self)
