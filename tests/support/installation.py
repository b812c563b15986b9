"""The real `taram` program in processes of its own, with a store of its own."""

import os
import re
import subprocess
import sys
import time
import uuid
from contextlib import ExitStack

import psycopg
import pytest
from psycopg.conninfo import make_conninfo

from taram_site.environment import PACKAGE

MANAGE = [sys.executable, str(PACKAGE.parent / "manage.py")]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


class Installation(ExitStack):
    """With no DATABASE_URL among `environment`, it uses an embedded database in `home`."""

    def __init__(self, home, checkout=None, **environment):
        super().__init__()
        self.home = home
        self.manage = [sys.executable, str(checkout / "manage.py")] if checkout else MANAGE
        home.mkdir(parents=True, exist_ok=True)
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("TARAM_", "DJANGO_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE"))
        }
        self.environment = {**inherited, "TARAM_HOME": str(home), **environment}
        self.log = home / "output.log"

    def run(self, *words):
        command = [*self.manage, *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True)

    def output(self, *words):
        done = self.run(*words)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def python(self, code):
        return self.output("shell", "--verbosity=0", "--command", code).strip()

    def start(self, *words, own_group=False):
        """With `own_group`, `os.killpg` reaches the process and its children, and nothing else."""
        with self.log.open("a") as log:
            process = subprocess.Popen(
                [*self.manage, *words],
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=own_group,
            )
        self.callback(process.wait, 60)
        self.callback(process.terminate)
        return process

    def serve(self, *words, **options):
        """Start `taram serve` on a free port, and return the process and its address."""
        already = self.log.stat().st_size if self.log.exists() else 0
        process = self.start("serve", "--port", "0", *words, **options)

        def address():
            assert process.poll() is None, self.log.read_text()
            return re.search(rb"TARAM is at (\S+)/ ", self.log.read_bytes()[already:])

        return process, wait_for(address)[1].decode()


@pytest.fixture
def install(tmp_path, postgres_url, django_db_setup, db):
    """Make an installation whose store is a new, empty database on the tests' server.

    `migrated=True` copies one that has its tables, which spares the first command some seconds.
    """
    with ExitStack() as stack:
        server = stack.enter_context(psycopg.connect(postgres_url, autocommit=True))

        def make(*, migrated=False, **environment):
            name = f"test_{uuid.uuid4().hex}"
            template = django_db_setup if migrated else "template1"
            server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
            stack.callback(server.execute, f"DROP DATABASE {name} WITH (FORCE)")
            url = make_conninfo(postgres_url, dbname=name)
            site = Installation(tmp_path / name, DATABASE_URL=url, **environment)
            return stack.enter_context(site)

        yield make
