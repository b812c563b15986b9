import os
import tempfile
from graphlib import TopologicalSorter
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.db import connection
from django.db.backends.utils import CursorWrapper
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg import sql

from taram_site import __version__
from taram_site.audit import log
from taram_site.environment import SetupError
from taram_site.store import database
from taram_site.store.archive import MANIFEST, TEXT_FORMS, Manifest, Table, member, read_manifest

# Restoring writes its own list of migrations, and a backup should let nobody in.
# Parcels are made again on demand, and a working copy is for its owner alone.
_LEFT_OUT = {"django_migrations", "django_session", "jobs_parcel", "copies_workingcopy"}


def back_up(path: Path) -> Manifest:
    """Write a backup that only its owner can read. Only a whole one replaces an older one."""
    if not path.parent.is_dir():
        raise SetupError(f"{path.parent}: no such folder")
    if path.exists() and not _is_replaceable(path):
        raise SetupError(f"{path} exists and is not a backup; choose another name")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, "draft")
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with database.schema_lock(), database.snapshot(), ZipFile(file, "w", ZIP_DEFLATED) as z:
                manifest = _write(z)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return manifest


def _is_replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with ZipFile(path) as archive:
            return bool(read_manifest(archive))
    except (BadZipFile, KeyError, ValueError):
        return path.stat().st_size == 0


def _write(archive: ZipFile) -> Manifest:
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if "audit" not in dict(migrations):
        raise SetupError("this store was never used; check TARAM_HOME or DATABASE_URL")
    with connection.cursor() as cursor:
        cursor.execute(TEXT_FORMS)
        tables = [_write_table(cursor, archive, name) for name in _in_loading_order(cursor)]
    manifest = Manifest(
        release=__version__,
        created_at=timezone.now(),
        head="{}:{}".format(*log.head()),
        migrations=migrations,
        tables=tables,
    )
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _in_loading_order(cursor: CursorWrapper) -> list[str]:
    """Django's foreign keys wait for the commit. The queue's do not, so order matters."""
    cursor.execute(
        """SELECT t.relname, ARRAY(
               SELECT confrelid::regclass::text FROM pg_constraint
               WHERE conrelid = t.oid AND contype = 'f' AND NOT condeferred AND confrelid <> t.oid)
           FROM pg_class t
           WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace ORDER BY 1"""
    )
    order = TopologicalSorter(dict(cursor.fetchall())).static_order()
    return [name for name in order if name not in _LEFT_OUT]


def _write_table(cursor: CursorWrapper, archive: ZipFile, name: str) -> Table:
    cursor.execute(
        """SELECT attname, pg_sequence_last_value(pg_get_serial_sequence(quote_ident(%s), attname))
           FROM pg_attribute
           WHERE attrelid = quote_ident(%s)::regclass AND attnum > 0
             AND NOT attisdropped AND attgenerated = '' ORDER BY attnum""",
        [name, name],
    )
    columns = dict(cursor.fetchall())
    statement = sql.SQL("COPY {} ({}) TO STDOUT").format(
        sql.Identifier(name), sql.SQL(", ").join(map(sql.Identifier, columns))
    )
    with archive.open(member(name), "w", force_zip64=True) as file, cursor.copy(statement) as copy:
        for block in copy:
            file.write(block)
    sequences = {column: last for column, last in columns.items() if last is not None}
    return Table(name=name, columns=list(columns), rows=cursor.rowcount, sequences=sequences)
