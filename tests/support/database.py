"""A throw-away PostgreSQL, started when the first test asks for a database."""

import tempfile
import uuid
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest
from django.conf import settings
from django.db import connection, transaction
from django.test import TransactionTestCase

from taram_site import environment
from taram_site.store import database, embedded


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
def django_db_setup(django_test_environment, django_db_blocker, postgres_url):
    """Gives the name of a newly migrated database, of which the tests use a copy.

    A test that commits is followed by a new copy, since sealed tables cannot be emptied.
    """
    name = f"test_{uuid.uuid4().hex}"
    template, options = f"{name}_migrated", settings.DATABASES["default"]

    def copy_anew(_test=None):
        connection.close()
        server.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")

    with (
        psycopg.connect(postgres_url, autocommit=True) as server,
        pytest.MonkeyPatch.context() as patch,
    ):
        server.execute(f"CREATE DATABASE {template}")
        options.update(environment.database(postgres_url), NAME=template)
        with django_db_blocker.unblock():
            database.migrate()
            copy_anew()
        options["NAME"] = name
        patch.setattr(TransactionTestCase, "_fixture_teardown", copy_anew)
        yield template
        for each in (name, template):
            server.execute(f"DROP DATABASE {each} WITH (FORCE)")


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
