"""Making the tables of an empty store.

After each step of a migration, Django builds anew every model that is related to the changed one,
however distantly. Here that is all of them, and it takes most of the time of a first start. The
steps need only the changed model. `test_schema.py` holds the result to that of Django's own way,
which is how a store that has data is always migrated.
"""

from collections.abc import Collection

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState


class _State(ProjectState):
    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        self.is_delayed = True  # A step that runs Python then gets every model anew.
        if "apps" in vars(self):
            self._reload({(app_label, model_name)})  # type: ignore[attr-defined]


def build(migrations: Collection[tuple[str, str]] | None = None) -> None:
    """Apply these migrations, or all of them, unless the store already has any."""
    executor = MigrationExecutor(connection)
    loader = executor.loader
    if loader.applied_migrations:
        return
    keys = set(loader.graph.nodes if migrations is None else migrations)
    nodes = [node for key, node in loader.graph.node_map.items() if key in keys]
    # Only the latest: naming a migration that another has brought in would undo that other.
    latest = [node.key for node in nodes if not {child.key for child in node.children} & keys]
    executor.migrate(latest, state=_State(real_apps=loader.unmigrated_apps))
