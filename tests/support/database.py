"""A throw-away PostgreSQL, started when the first test asks for a database."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import pgtrigger
import psycopg
import pytest
from django.conf import settings
from django.db import connection, transaction
from django.db.backends.postgresql.operations import DatabaseOperations

from taram_site import environment
from taram_site.store import embedded


@pytest.fixture(scope="session")
def postgres_url():
    if url := environment.text("DATABASE_URL"):
        yield url
        return
    with (
        tempfile.TemporaryDirectory(prefix="taram-test-") as home,
        embedded.Server(Path(home), durable=False).running() as url,
    ):
        yield url


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request, django_db_modify_db_settings_parallel_suffix):
    url = request.getfixturevalue("postgres_url")
    # The live server's threads come and go, and must not leave connections behind.
    settings.DATABASES["default"].update(environment.database(url), CONN_MAX_AGE=0)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", _flush_sealed_tables_too)
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker, postgres_url):
    """Also keeps a copy of the newly migrated database, as a template, and gives its name."""
    name = connection.settings_dict["NAME"]
    with django_db_blocker.unblock():
        connection.close()
    with psycopg.connect(postgres_url, autocommit=True) as server:
        server.execute(f"DROP DATABASE IF EXISTS {name}_migrated")
        server.execute(f"CREATE DATABASE {name}_migrated TEMPLATE {name}")
        yield f"{name}_migrated"
        server.execute(f"DROP DATABASE {name}_migrated")


@contextmanager
def unsealed(*tables):
    """Turn these tables' triggers off for a moment, as only their owner can."""

    def switch(setting):
        connection.check_constraints()
        cursor.execute(";".join(f"ALTER TABLE {name} {setting} TRIGGER USER" for name in tables))

    with transaction.atomic(), connection.cursor() as cursor:
        switch("DISABLE")
        yield cursor
        switch("ENABLE")


def _flush_sealed_tables_too(operations, statements):
    with unsealed(*{model._meta.db_table for model, _ in pgtrigger.registered()}) as cursor:
        # Django leaves the queue's tables alone, as it does not manage them.
        for statement in [*statements, "TRUNCATE procrastinate_jobs CASCADE"]:
            cursor.execute(statement)
