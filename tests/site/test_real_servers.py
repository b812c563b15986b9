"""The real program: killed while it writes, and spread over several processes."""

import itertools
import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psycopg
import requests

from analyses.engine import compute
from tests.support.caam import disk
from tests.support.files import case
from tests.support.installation import Installation, wait_for

WRITERS = 4
ENGINEER = """
from taram_site.accounts.models import User
from taram_site.accounts.tokens import issue_token
print(issue_token(User.objects.create(username="ase", role="ase")))
"""


def session(token):
    client = requests.Session()
    client.trust_env = False  # No proxy stands between the test and its own server.
    client.headers["Authorization"] = f"Bearer {token}"
    return client


def save_until_cut_off(address, token, acknowledged):
    document, url = case("spar-weibayes"), f"{address}/api/v1/analyses"
    with session(token) as client, suppress(requests.RequestException):
        answer = client.post(url, json=document, timeout=60)
        for number in itertools.count():
            assert answer.status_code in (200, 201), answer.text
            acknowledged.append(saved := answer.json())
            answer = client.put(
                f"{url}/{saved['id']}",
                json=document | {"title": f"Save {number}"},
                headers={"If-Match": answer.headers["ETag"]},
                timeout=60,
            )


def test_every_acknowledged_save_outlives_a_kill_of_the_server_and_its_database(tmp_path):
    """The store starts as the demo, so that is verified and recomputed too."""
    acknowledged = []
    with Installation(tmp_path / "home") as site:
        server, address = site.serve("--demo", "--web-only", own_group=True)
        token = site.output("token", "ase").strip()
        (pid_file,) = site.home.rglob("postmaster.pid")
        with ThreadPoolExecutor(WRITERS) as pool:
            writers = [
                pool.submit(save_until_cut_off, address, token, acknowledged)
                for _ in range(WRITERS)
            ]
            try:
                wait_for(lambda: len(acknowledged) >= 24 or any(w.done() for w in writers))
            finally:
                os.killpg(server.pid, signal.SIGKILL)
                os.kill(int(pid_file.read_text().split()[0]), signal.SIGKILL)
        for writer in writers:
            writer.result()
        assert len(acknowledged) >= 24

        _, address = site.serve("--web-only")
        with session(token) as client:
            for saved in acknowledged:
                url = f"{address}/api/v1/analyses/{saved['id']}/versions/{saved['version']}"
                assert client.get(url, timeout=60).json() == saved
        assert "The record is intact." in site.output("verify", "--recompute")


def test_two_web_servers_and_two_workers_give_the_result_of_one_process(install):
    site = install(migrated=True, TARAM_WEB_PROCESSES="1")
    first, second = (site.serve("--web-only")[1] + "/api/v1/analyses" for _ in range(2))
    url = site.environment["DATABASE_URL"]
    with (
        session(site.python(ENGINEER)) as client,
        psycopg.connect(url, autocommit=True) as database,
    ):
        made = client.post(first, json=disk(), timeout=60)
        assert (made.status_code, made.json()["results"]) == (201, None)
        path, renamed = f"/{made.json()['id']}", disk() | {"title": "Saved through the second"}
        stale = {"json": renamed, "headers": {"If-Match": made.headers["ETag"]}, "timeout": 60}
        assert [client.put(web + path, **stale).status_code for web in (second, first)] == [
            200,
            412,
        ]

        # While the job's row is held, each worker takes one chunk and waits with it.
        doing = "SELECT count(DISTINCT worker_id) FROM procrastinate_jobs WHERE status = 'doing'"
        with psycopg.connect(url) as gate:
            gate.execute("SELECT FROM jobs_job FOR UPDATE")
            site.start("worker")
            site.start("worker")
            wait_for(lambda: database.execute(doing).fetchone() == (2,))
        results = wait_for(lambda: client.get(second + path, timeout=60).json()["results"])
        assert results == client.get(first + path, timeout=60).json()["results"] == compute(renamed)
        assert database.execute("SELECT count(*) FROM jobs_job").fetchone() == (1,)


def test_chunked_bodies_and_the_longest_reason_get_through_the_web_server(install):
    site = install(migrated=True, TARAM_WEB_PROCESSES="1")
    token, api = site.python(ENGINEER), site.serve("--web-only")[1] + "/api/v1"

    def in_chunks(path, body, content_type="application/json", **options):
        pieces = (body[start : start + 100] for start in range(0, len(body), 100))
        answer = client.post(
            api + path, data=pieces, headers={"Content-Type": content_type}, **options
        )
        assert answer.request.headers["Transfer-Encoding"] == "chunked"
        assert answer.status_code == 201, answer.text
        return answer.json()

    with session(token) as client:
        reason, document = "\U0001f6e9" * 2000, case("handbook-c1")
        made = in_chunks("/analyses", json.dumps(document).encode(), params={"reason": reason})
        assert (made["reason"], made["analysis"]) == (reason, document)
        assert client.get(f"{api}/analyses", params={"q": "x" * 40_000}).status_code in (400, 414)

        fields = {"fleet": in_chunks("/fleets", b'{"name": "A"}')["id"], "as_of": "2020-01-01"}
        table = b"serial,delivered,hours,cycles\n1,2000-01-15,60000,30000\n"
        form = requests.Request(
            "POST", api, data=fields, files={"airplanes": ("a.csv", table)}
        ).prepare()
        assert (
            in_chunks("/fleets/imports", form.body, form.headers["Content-Type"])["snapshot"][
                "count"
            ]
            == 1
        )
