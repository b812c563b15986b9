from typing import Any

from django.db import migrations
from django.db.migrations.operations.base import Operation

from taram_site.audit.triggers import unconditional

SEALED = {
    "analyses": "result version",
    "audit": "auditevent",
    "fleets": "datafile findingset response snapshot submission",
    "guidelines": "guideline guidelineset injuryratio",
    "monitoring": "arrangement baseline report",
    "reports": "approvedpdf",
    "review": "answer comment decision resolution round step vote",
    "studies": "study",
}
MODELS = [(app, name) for app, names in SEALED.items() for name in names.split()]


class ReplaceTriggers(Operation):
    """Of every app at once, so that no table is left with triggers that a setting turns off."""

    def state_forwards(self, app_label: str, state: Any) -> None:
        for key in MODELS:
            options = state.models[key].options
            options["triggers"] = [unconditional(trigger) for trigger in options["triggers"]]

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: Any, to_state: Any
    ) -> None:
        for key in MODELS:
            for trigger in to_state.models[key].options["triggers"]:
                schema_editor.execute(trigger.install_sql, params=None)

    def database_backwards(self, *args: Any, **kwargs: Any) -> None:
        self.database_forwards(*args, **kwargs)


class Migration(migrations.Migration):
    dependencies = [(app, "0001_initial") for app in SEALED]
    operations = [ReplaceTriggers()]
