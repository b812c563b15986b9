"""Fifty people on a real server on loopback for a minute: editing, voting and exporting.

Editors work in pairs on one analysis, so some saves meet a conflict, as they should.
"""

import http.client
import os
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from tests.benchmarks import store

EDITORS, VOTERS, EXPORTERS, SECONDS = 30, 15, 5, 60
TOKEN = "a" * 32


class Person:
    def __init__(self, user, address):
        session = store.client_of(user).cookies["sessionid"].value
        self.user, self.address, self.random = user, urlsplit(address), random.Random(user.pk)
        self.headers = {
            "Cookie": f"sessionid={session}; csrftoken={TOKEN}",
            "X-CSRFToken": TOKEN,
            "Content-Type": "application/x-www-form-urlencoded",
        }
        self.answers, self.acknowledged = [], []

    def ask(self, kind, path, form=None):
        start = time.perf_counter()
        connection = http.client.HTTPConnection(
            self.address.hostname, self.address.port, timeout=120
        )
        try:
            connection.request(
                "POST" if form else "GET", path, form and urlencode(form), self.headers
            )
            response = connection.getresponse()
            status, body = response.status, response.read().decode(errors="replace")
        except OSError:
            status, body = 599, ""
        finally:
            connection.close()
        self.answers.append((kind, status, time.perf_counter() - start))
        return status, body

    def work(self, act):
        end = time.monotonic() + SECONDS
        while time.monotonic() < end:
            time.sleep(self.random.uniform(0, 2))
            act(self)

    def mark(self):
        return f"{self.user.username} {len(self.answers)}"


def editing(pk, form):
    def act(person):
        page = person.ask("page", f"/analyses/{pk}/")[1]
        base = page.partition('name="base" value="')[2].partition('"')[0]
        typed = form | {"base": base, "recommendation": person.mark()}
        for _ in range(3):
            typed["outcomes.0.fir"] = f"{person.random.uniform(0.1, 1):.3f}"
            person.ask("typing", f"/analyses/{pk}/recalculate/", typed)
        if person.ask("save", f"/analyses/{pk}/", typed)[0] == 302:
            person.acknowledged.append(typed["recommendation"])

    return act


def voting(rounds):
    def act(person):
        current, reasons = person.random.choice(rounds), person.mark()
        url = f"/analyses/{current.analysis_id}/review/"
        person.ask("page", "/docket/")
        person.ask("page", url)
        vote = {"act": "vote", "round": current.number, "hash": current.version_hash}
        if person.ask("vote", url, vote | {"choice": "dissent", "reasons": reasons})[0] == 302:
            person.acknowledged.append(reasons)

    return act


def exporting(urls):
    return lambda person: person.ask("export", person.random.choice(urls))


def cast(address):
    from django.urls import reverse

    from tests.support import review
    from tests.support.analyses import analysis_of, form_of

    names = ["handbook-c1", "spar-weibayes"]
    drafts = [analysis_of(review.person("ase"), names[n % 2]) for n in range(EDITORS // 2)]
    rounds = [
        review.round_of(review.submitted(analysis_of(review.person("ase")))) for _ in range(3)
    ]
    routes = ("reports:pdf", "reports:spreadsheet", "analyses:download")
    urls = [reverse(route, args=[draft.pk, 1]) for draft in drafts for route in routes]
    parts = [
        (f"ase{n}", editing(drafts[n // 2].pk, form_of(review.person("ase"), drafts[n // 2])))
        for n in range(EDITORS)
    ]
    parts += [(f"carb{n}", voting(rounds)) for n in range(VOTERS)]
    parts += [(f"chair{n}", exporting([*urls, "/docket.csv"])) for n in range(EXPORTERS)]
    return [(Person(review.person(name), address), act) for name, act in parts]


def run():
    with store.running():
        from analyses.models import Version
        from analyses.review.models import Vote
        from tests.support.installation import Installation

        home, url = Path(os.environ["TARAM_HOME"]), os.environ["DATABASE_URL"]
        with Installation(home, DATABASE_URL=url) as site:
            parts = cast(site.serve()[1])
            with ThreadPoolExecutor(len(parts)) as pool:
                list(pool.map(lambda part: part[0].work(part[1]), parts))
            intact = site.run("verify").returncode == 0
        stored = set(Version.objects.values_list("document__recommendation", flat=True))
        stored |= set(Vote.objects.values_list("reasons", flat=True))
    answers = [answer for person, _ in parts for answer in person.answers]
    acknowledged = {mark for person, _ in parts for mark in person.acknowledged}
    errors = sum(status not in (200, 302, 409) for _, status, _ in answers)
    lost = len(acknowledged - stored)
    kinds = {
        kind: [seconds for each, _, seconds in answers if each == kind] for kind, _, _ in answers
    }
    waits = ", ".join(f"{kind} {statistics.median(kinds[kind]):.1f} s" for kind in sorted(kinds))
    what = f"{len(parts)} people for {SECONDS} s"
    return [
        (
            f"{what}: errors",
            f"{errors} in {len(answers):,} requests. Median waits: {waits}",
        ),
        (
            f"{what}: saves and votes lost",
            f"{lost} of {len(acknowledged):,}; `taram verify` {'passes' if intact else 'FAILS'}",
        ),
    ]
