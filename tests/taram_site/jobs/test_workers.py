"""Real web and worker processes on one database."""

import os
import signal

import psycopg
import requests

from taram_site.store.embedded import Server
from tests.support.installation import Installation, wait_for

START = """
from taram_site.accounts.models import User
from taram_site.jobs.services import start_job
owner = User.objects.create(username="ase", role="ase")
start_job(kind="tests.support.plan", owner=owner, title="T", payload={{"chunks": 6, "gate": {!r}}})
"""


def query(url, statement):
    with psycopg.connect(url) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def workers_at(gate):
    return {int(mark.name.split("-")[2]) for mark in gate.glob("started-*")}


def test_two_workers_share_a_job_through_a_kill_and_a_database_restart(tmp_path):
    (tmp_path / "database").mkdir()
    server = Server(tmp_path / "database", durable=False)
    with server.running() as url, Installation(tmp_path / "site", DATABASE_URL=url) as site:
        # All three find the store empty, and must not migrate it at once.
        survivor, victim = site.start("worker"), site.start("worker")
        _, address = site.serve("--web-only")
        assert requests.get(f"{address}/healthz").status_code == 200
        try:
            site.python(START.format(str(tmp_path)))
            wait_for(lambda: workers_at(tmp_path) == {survivor.pid, victim.pid})
            victim.kill()

            pid_file = server.data / "postmaster.pid"
            os.kill(int(pid_file.read_text().split()[0]), signal.SIGINT)
            wait_for(lambda: not pid_file.exists())
            assert requests.get(f"{address}/healthz").status_code == 503
            server.start()
            assert requests.get(f"{address}/healthz").status_code == 200
        finally:
            (tmp_path / "open").touch()

        def result():
            # In place of waiting for the dead worker's heartbeat to grow old.
            query(url, "UPDATE procrastinate_workers SET last_heartbeat = '2000-01-01'"
                       " WHERE id <= 2")  # fmt: skip
            return query(url, "SELECT result -> 'squares' FROM jobs_job WHERE state = 'done'")

        assert wait_for(result) == [([0, 1, 4, 9, 16, 25],)]
        assert query(url, "SELECT count(*) FROM accounts_organization") == [(1,)]
        assert site.run("worker", "--check").returncode == 0
        survivor.terminate()
        assert survivor.wait(60) == 0
        assert str(tmp_path / "open") not in site.log.read_text()
