"""Making the database ready for a command."""

import logging
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from itertools import count
from typing import TYPE_CHECKING

import psycopg
from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from taram_site import environment
from taram_site.store import schema

if TYPE_CHECKING:
    from taram_site.store import embedded

logger = logging.getLogger(__name__)

_MIGRATION_LOCK = 0x7A4A_0001
_has_schema_lock = ContextVar("has_schema_lock", default=False)

#: The embedded server, while this process is the one that asked for it.
_server: "embedded.Server | None" = None


@contextmanager
def connected() -> Iterator[None]:
    """Connect to DATABASE_URL, or else start the embedded server for us and our children."""
    global _server
    with ExitStack() as stack:
        if not environment.text("DATABASE_URL"):
            environment.require_unix("The embedded database", ", or DATABASE_URL set to a server")
            from taram_site.store import embedded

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
            schema.build()
            call_command("migrate", verbosity=0, interactive=False)


@contextmanager
def schema_lock() -> Iterator[None]:
    """Of processes that start together, one changes the schema and the rest wait.

    The lock belongs to a transaction on a connection of its own. Behind a pooler such as PgBouncer,
    a session's lock would stay with a server connection that we might never be given again.
    """
    if _has_schema_lock.get():
        yield
        return
    with psycopg.connect(**connection.get_connection_params()) as holder:
        for attempt in count():
            taken = holder.execute("SELECT pg_try_advisory_xact_lock(%s)", [_MIGRATION_LOCK])
            if taken.fetchone() == (True,):
                break
            holder.rollback()  # Those who wait must not use up the pool.
            if attempt == 50:
                logger.warning("Waiting for another process to finish a migration or a backup")
            time.sleep(0.2)
        holder.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        held = _has_schema_lock.set(True)
        try:
            yield
        finally:
            _has_schema_lock.reset(held)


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
