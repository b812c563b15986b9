import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import psycopg
from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.backends.utils import CursorWrapper
from django.db.migrations.loader import MigrationLoader
from psycopg import sql

from taram_site.accounts.models import User
from taram_site.environment import SetupError
from taram_site.store import database, schema
from taram_site.store.archive import TEXT_FORMS, Manifest, Table, member, read_manifest

_DROP_STATEMENTS = """
    SELECT 'DROP TABLE IF EXISTS ' || oid::regclass || ' CASCADE' FROM pg_class
    WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
    UNION ALL SELECT 'DROP FUNCTION IF EXISTS ' || oid::regprocedure || ' CASCADE' FROM pg_proc
    WHERE proname ~ '^_?(procrastinate|pgtrigger)_'
      AND pronamespace = current_schema()::regnamespace
    UNION ALL SELECT 'DROP TYPE IF EXISTS ' || oid::regtype || ' CASCADE' FROM pg_type
    WHERE typname ~ '^procrastinate_' AND typtype IN ('c', 'e')
      AND typnamespace = current_schema()::regnamespace
      AND typrelid NOT IN (SELECT oid FROM pg_class WHERE relkind = 'r')
"""


def restore(path: Path) -> Manifest:
    """Load a backup into an empty store. A failed load leaves the store empty."""
    manifest = _checked_manifest(path)
    with database.schema_lock(), ZipFile(path) as archive:
        _require_empty()
        _clear()
        try:
            schema.build(manifest.migrations)
            _load(archive, manifest.tables)
        except (DatabaseError, psycopg.Error, SetupError) as error:
            _clear()
            raise SetupError(f"{path} could not be loaded: {error}") from error
        database.migrate(reseed=True)
    return manifest


def _checked_manifest(path: Path) -> Manifest:
    try:
        with ZipFile(path) as archive:
            manifest = read_manifest(archive)
            missing = {member(table.name) for table in manifest.tables} - set(archive.namelist())
            if missing or archive.testzip():
                raise BadZipFile
    except (BadZipFile, KeyError, ValueError, EOFError, NotImplementedError, zlib.error) as error:
        raise SetupError(f"{path} is not a TARAM backup, or is damaged") from error
    if unknown := set(manifest.migrations) - set(MigrationLoader(None).disk_migrations):
        raise SetupError(
            f"{path} is from release {manifest.release}, whose migration"
            f" {'.'.join(min(unknown))} this release lacks; upgrade first"
        )
    return manifest


def _require_empty() -> None:
    """A store with no accounts holds only what migrations put there: all work has an author."""
    tables = set(connection.introspection.table_names())
    models = apps.get_models(include_auto_created=True)
    if foreign := tables - {model._meta.db_table for model in models} - {"django_migrations"}:
        raise SetupError(f"the database is not empty: it has the table {min(foreign)}")
    if User._meta.db_table in tables and User.objects.exists():
        raise SetupError(
            "the store is not empty; point TARAM_HOME or DATABASE_URL at a new one to restore into"
        )


@transaction.atomic
def _clear() -> None:
    with connection.cursor() as cursor:
        cursor.execute(_DROP_STATEMENTS)
        for (statement,) in cursor.fetchall():
            cursor.execute(statement)


@transaction.atomic
def _load(archive: ZipFile, tables: list[Table]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(TEXT_FORMS)
        _on_each(cursor, tables, "ALTER TABLE {} DISABLE TRIGGER USER")
        names = sql.SQL(", ").join(sql.Identifier(table.name) for table in tables)
        cursor.execute(sql.SQL("TRUNCATE {} CASCADE").format(names).as_string())
        for table in tables:
            _load_table(cursor, archive, table)
        connection.check_constraints()
        _on_each(cursor, tables, "ALTER TABLE {} ENABLE TRIGGER USER")
        _on_each(cursor, tables, "ANALYZE {}")


def _on_each(cursor: CursorWrapper, tables: list[Table], statement: str) -> None:
    for table in tables:
        cursor.execute(statement.format(sql.Identifier(table.name).as_string()))


def _load_table(cursor: CursorWrapper, archive: ZipFile, table: Table) -> None:
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(
        sql.Identifier(table.name), sql.SQL(", ").join(map(sql.Identifier, table.columns))
    )
    with archive.open(member(table.name)) as file, cursor.copy(statement) as copy:
        while block := file.read(2**20):
            copy.write(block)
    if cursor.rowcount != table.rows:
        raise SetupError(f"{table.name} has {cursor.rowcount} rows, and should have {table.rows}")
    for column, last in table.sequences.items():
        cursor.execute(
            "SELECT setval(pg_get_serial_sequence(quote_ident(%s), %s), %s)",
            [table.name, column, last],
        )
