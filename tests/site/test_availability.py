"""The real program with one web process and no worker, and somebody who asks too much of it."""

import json
from concurrent.futures import ThreadPoolExecutor

import psycopg
import requests

from taram_site.jobs import seats
from tests.support.installation import wait_for
from tests.support.printed import Printed

WAITERS = 3 * seats.SEATS
STORE = """
import json
from django.test import Client
from fleets.record.snapshots import create_fleet
from taram_site.accounts.tokens import issue_token
from tests.support import review
from tests.support.analyses import analysis_of, with_long_part2
from tests.support.people import make_user
ase, greedy, admin = review.person("ase"), review.person("ase2"), make_user("admin", "admin")
review.approved(analysis_of(ase))
with_long_part2(greedy)
analysis_of(ase, "spar-weibayes")
create_fleet(actor=ase, name="Large")
people = {}
for user in (ase, greedy, admin):
    (client := Client()).force_login(user)
    people[user.username] = {
        "Authorization": f"Bearer {issue_token(user)}",
        "Cookie": f"sessionid={client.cookies['sessionid'].value}; csrftoken={'a' * 32}",
        "X-CSRFToken": "a" * 32,
    }
print(json.dumps(people))
"""


def test_everyone_is_served_while_one_persons_callers_wait_for_an_endless_pdf(install):
    site = install(migrated=True, TARAM_WEB_PROCESSES="1", TARAM_JOB_SECONDS="3600")
    people, address = json.loads(site.python(STORE)), site.serve("--web-only")[1]

    def ask(name, path, method="GET", **options):
        with requests.Session() as client:
            client.trust_env = False
            return client.request(
                method, address + path, headers=people[name], timeout=300, **options
            )

    with (
        ThreadPoolExecutor(WAITERS) as pool,
        psycopg.connect(site.environment["DATABASE_URL"], autocommit=True) as database,
    ):
        endless = "/api/v1/analyses/2/versions/1/pdf"
        waiters = [pool.submit(ask, "ase2", endless) for _ in range(WAITERS)]
        try:
            running = "SELECT id FROM jobs_job WHERE state = 'running'"
            (job,) = wait_for(lambda: database.execute(running).fetchone())
            assert ask("ase", "/healthz").status_code == 200

            approved = ask("ase", "/api/v1/analyses/1/versions/1/pdf").content
            assert "APPROVED 20" in Printed(approved).pages[0]
            assert ask("ase", "/analyses/1/versions/1/pdf/").content == approved
            # A file is kept only if the web process and the sandbox give it the same key.
            for kind, start in (("pdf", b"%PDF"), ("spreadsheet", b"PK")):
                (file,) = {ask("ase", f"/analyses/3/versions/1/{kind}/").content for _ in range(2)}
                assert file.startswith(start)
            rows = "".join(f"S{n},2010-01-01,20000,10000\n" for n in range(10_000))
            imported = ask(
                "ase",
                "/api/v1/fleets/imports",
                "POST",
                data={"fleet": 1, "as_of": "2025-01-01"},
                files={"airplanes": ("list.csv", f"serial,delivered,hours,cycles\n{rows}")},
            )
            assert (imported.status_code, imported.json()["snapshot"]["count"]) == (201, 10_000)

            states = database.execute("SELECT state FROM jobs_job ORDER BY id").fetchall()
            assert states == [("running",), *[("done",)] * 4]
            assert not any(waiter.done() for waiter in waiters)
            held = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            assert database.execute(held).fetchone()[0] < WAITERS  # Waiting takes no connection.
            ask("admin", f"/jobs/{job}/cancel/", "POST", allow_redirects=False)
            answers = {(w.result().status_code, w.result().json()["detail"]) for w in waiters}
            assert answers == {(409, "An administrator cancelled it.")}
        finally:
            database.execute("UPDATE jobs_job SET state = 'cancelled' WHERE state <> 'done'")
