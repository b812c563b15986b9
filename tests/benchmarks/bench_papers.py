"""From save to PDF beside release 0.1.0, and the first view of a simulation's results.

The release is taken from this repository's history, or from a checkout named by `RELEASED`.
"""

import io
import json
import os
import statistics
import subprocess
import tarfile
import time
from contextlib import ExitStack
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from pypdf import PdfReader

from tests.benchmarks import store
from tests.support.files import ROOT, case
from tests.support.installation import Installation

RELEASE = "bef96f3"
ROUNDS = 5
_ENGINEER = (
    "from taram_site.accounts.models import User; User.objects.create(username='ase', role='ase')"
)


def released(home):
    if given := os.environ.get("RELEASED"):
        return Path(given).resolve()
    done = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, "Release 0.1.0 is not in this history: set RELEASED to a checkout."
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(home / "release", filter="data")
    return home / "release"


def saving_and_printing(site):
    """Serve the site, and give a function that saves a new draft and fetches its PDF."""
    address = site.serve()[1]
    site.python(_ENGINEER)
    token, opener = site.output("token", "ase").strip(), build_opener(ProxyHandler({}))
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def ask(path, body=None):
        with opener.open(Request(f"{address}/api/v1/analyses{path}", body, headers)) as response:
            return response.read()

    def once():
        start = time.perf_counter()
        saved = json.loads(ask("", json.dumps(case("spar-weibayes")).encode()))
        content = ask(f"/{saved['id']}/versions/1/pdf")
        return time.perf_counter() - start, len(PdfReader(io.BytesIO(content)).pages)

    return once


def save_to_pdf():
    home = Path(os.environ["TARAM_HOME"])
    with ExitStack() as stack:
        sites = [
            stack.enter_context(Installation(home / name, checkout=path, PYTHONPATH=str(path)))
            for name, path in (("old", released(home)), ("new", ROOT))
        ]
        both = [saving_and_printing(site) for site in sites]
        # In turn, so that any load falls on both. The first rounds load each process's libraries.
        rounds = [[once() for once in both] for _ in range(ROUNDS + 3)]
    old, new = (statistics.median(each[side][0] for each in rounds[3:]) for side in (0, 1))
    (first_old, pages_old), (first_new, pages_new) = rounds[0]
    return [
        (
            "Save to PDF, spar-weibayes, against release 0.1.0",
            f"{old / new:.1f} times as fast ({new:.2f} s against {old:.2f} s; "
            f"{pages_new} pages against {pages_old})",
        ),
        ("The same, first after the server starts", f"{first_new:.1f} s against {first_old:.1f} s"),
    ]


def first_views():
    with store.running():
        from analyses.engine import compute
        from analyses.record.versions import attach_results, create_analysis
        from analyses.reports import panels
        from tests.support.review import person

        ase, requests = person("ase"), {}
        client = store.client_of(ase)
        demo = json.loads((ROOT / "analyses/demo/disk.json").read_text(encoding="utf-8"))
        for name, document in (("caam-simulation", case("caam-simulation")), ("the demo's", demo)):
            version = create_analysis(actor=ase, document=document)
            attach_results(version=version, results=compute(version.document))

            def first_view(address=version.get_absolute_url()):  # noqa: B008
                panels._DRAWN.clear()
                response = client.get(address)
                assert b"Threat comparison" in response.content
                return response

            requests[f"First view of a simulation's results, {name}"] = first_view
        return store.against_a_trivial_page(client, requests)


def run():
    return save_to_pdf() + first_views()
