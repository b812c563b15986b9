"""The real program behind a real PgBouncer in transaction mode."""

import os
import pwd
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest
import requests
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from analyses.engine import compute
from tests.support.caam import disk
from tests.support.installation import wait_for

PGBOUNCER = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
# Connections are handed out in turn, so that whatever is left on one is missing from the next.
SETTINGS = """
[databases]
* = {server}
[pgbouncer]
unix_socket_dir = {folder}
auth_type = any
pool_mode = transaction
server_round_robin = 1
min_pool_size = 4
default_pool_size = 4
"""
ENGINEER = (
    "from taram_site.accounts.models import User; User.objects.create_user('ase', role='ase')"
)

pytestmark = pytest.mark.skipif(not (PGBOUNCER or os.environ.get("CI")), reason="needs pgbouncer")


@pytest.fixture
def pooled(install, postgres_url):
    """Make an installation that reaches its new database only through the pooler."""
    server = conninfo_to_dict(postgres_url)
    server.pop("dbname", None)
    start = {}
    if server.get("host", "").startswith("/"):  # Its account may have no right to the way there.
        start["cwd"], server["host"] = server["host"], "/proc/self/cwd"
    with tempfile.TemporaryDirectory(prefix="taram-pooler-") as folder:
        if os.geteuid() == 0:  # It refuses to run as root.
            start["user"] = pwd.getpwnam("nobody").pw_uid
            os.chown(folder, start["user"], -1)
        settings = Path(folder, "pgbouncer.ini")
        settings.write_text(SETTINGS.format(server=make_conninfo(**server), folder=folder))
        settings.chmod(0o644)

        def make():
            site = install(TARAM_WEB_PROCESSES="1")
            direct = site.environment["DATABASE_URL"]
            site.environment["DATABASE_URL"] = url = make_conninfo(direct, host=folder, port=6432)
            with psycopg.connect(url) as first, psycopg.connect(url) as second:
                asked = [each.execute("SELECT pg_backend_pid()") for each in (first, second)]
                assert asked[0].fetchone() != asked[1].fetchone()
            sites.append(site)
            return site

        sites = []
        with subprocess.Popen([PGBOUNCER, "--quiet", settings], **start) as process:
            try:
                wait_for(Path(folder, ".s.PGSQL.6432").exists, 20)
                yield make
            finally:
                for site in sites:
                    site.close()
                process.terminate()


def locks_left(site):
    with psycopg.connect(site.environment["DATABASE_URL"]) as connection:
        return connection.execute(
            "SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database"
            " WHERE locktype = 'advisory' AND datname = current_database()"
        ).fetchone()[0]


def test_starting_together_jobs_pdfs_backup_and_restore(pooled, tmp_path):
    site = pooled()
    other = site.start("shell", "--verbosity=0", "--command", ENGINEER)
    server, address = site.serve()
    assert other.wait(120) == 0, site.log.read_text()

    with requests.Session() as client:
        client.trust_env = False
        client.headers["Authorization"] = f"Bearer {site.output('token', 'ase').strip()}"
        made = client.post(f"{address}/api/v1/analyses", json=disk(), timeout=120)
        assert (made.status_code, made.json()["results"]) == (201, None)
        url = address + made.headers["Location"]
        assert wait_for(lambda: client.get(url, timeout=60).json()["results"]) == compute(disk())
        assert client.get(f"{url}/versions/1/pdf", timeout=300).content.startswith(b"%PDF")
    site.output("backup", tmp_path / "store.zip")
    server.terminate()
    with suppress(subprocess.TimeoutExpired):
        server.wait(60)
    assert "ERROR" not in site.log.read_text()

    restored = pooled()
    restored.output("restore", tmp_path / "store.zip")
    assert "The record is intact." in restored.output("verify")
    assert (locks_left(site), locks_left(restored)) == (0, 0)
