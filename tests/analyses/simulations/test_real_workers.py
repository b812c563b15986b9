"""The disk case in real worker processes."""

import psycopg

from analyses.engine import compute
from tests.support.caam import disk
from tests.support.installation import wait_for

SAVE = """
from taram_site.accounts.models import User
from tests.support.caam import disk, saved
saved(User.objects.create(username="ase", role="ase"), disk())
"""


def test_two_workers_finish_for_a_killed_one_with_exactly_the_result_of_one(install):
    site = install(migrated=True)
    site.python(SAVE)
    url = site.environment["DATABASE_URL"]
    with psycopg.connect(url, autocommit=True) as database:

        def busy():
            doing = "SELECT count(*) FROM procrastinate_jobs WHERE status = 'doing'"
            return database.execute(doing).fetchone()[0]

        # While the job's row is held, each worker takes one chunk and waits with it.
        with psycopg.connect(url) as gate:
            gate.execute("SELECT FROM jobs_job FOR UPDATE")
            victim = site.start("worker")
            wait_for(lambda: busy() == 1)
            site.start("worker")
            site.start("worker")
            wait_for(lambda: busy() == 3)
            victim.kill()
            victim.wait()
        # In place of waiting for the dead worker's heartbeat to grow old.
        database.execute(
            "UPDATE procrastinate_workers SET last_heartbeat = '2000-01-01' WHERE id = 1"
        )
        stored = wait_for(lambda: database.execute("SELECT values FROM analyses_result").fetchall())
    assert stored == [(compute(disk()),)]
    assert "lost its worker" in site.log.read_text()
