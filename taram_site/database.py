"""Making the database ready for a command."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections
from django.db.migrations.executor import MigrationExecutor

from taram_site import embedded, environment

_MIGRATION_LOCK = 0x7A4A_0001

#: The embedded server, while this process is the one that asked for it.
server: embedded.Server | None = None


@contextmanager
def connected() -> Iterator[None]:
    """Connect to DATABASE_URL, or else start the embedded server for us and our children."""
    global server
    with ExitStack() as stack:
        if not environment.text("DATABASE_URL"):
            server = embedded.Server(environment.home())
            os.environ["DATABASE_URL"] = url = stack.enter_context(server.running())
            stack.callback(os.environ.pop, "DATABASE_URL")
            settings.DATABASES["default"].update(environment.database(url))
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise environment.SetupError(f"cannot reach the database: {error}") from error
        yield


def migrate() -> None:
    """Apply any new migrations. Of processes that start together, one does and the rest wait."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                call_command("migrate", verbosity=0, interactive=False)
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])
