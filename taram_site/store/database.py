"""Making the database ready for a command."""

import logging
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from taram_site import environment
from taram_site.store import embedded

logger = logging.getLogger(__name__)

_MIGRATION_LOCK = 0x7A4A_0001

#: The embedded server, while this process is the one that asked for it.
_server: embedded.Server | None = None


@contextmanager
def connected() -> Iterator[None]:
    """Connect to DATABASE_URL, or else start the embedded server for us and our children."""
    global _server
    with ExitStack() as stack:
        if not environment.text("DATABASE_URL"):
            _server = embedded.Server(environment.home())
            os.environ["DATABASE_URL"] = url = stack.enter_context(_server.running())
            stack.callback(os.environ.pop, "DATABASE_URL")
            settings.DATABASES["default"].update(environment.database(url))
        stack.callback(connections.close_all)
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise environment.SetupError(f"cannot reach the database: {error}") from error
        yield


def migrate(*, reseed: bool = False) -> None:
    """Apply any new migrations. `reseed` has apps load their reference data even without one."""
    executor = MigrationExecutor(connection)
    if reseed or executor.migration_plan(executor.loader.graph.leaf_nodes()):
        with schema_lock():
            call_command("migrate", verbosity=0, interactive=False)


@contextmanager
def schema_lock() -> Iterator[None]:
    """Of processes that start together, one changes the schema and the rest wait."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the store as it stood at one moment, while others go on writing."""
    outermost = not connection.in_atomic_block
    with transaction.atomic(), connection.cursor() as cursor:
        if outermost:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def revive() -> None:
    """Start the embedded server again if it has died."""
    try:
        if _server:
            _server.start()
    except environment.SetupError:
        logger.error("PostgreSQL is down and did not start; see postgres/server.log in TARAM_HOME")
