"""Fifty people on a real server on loopback for a minute: editing, voting and exporting.

Editors work in pairs on one analysis, so some saves meet a conflict, as they should. The minute is
then repeated with one more person, who does everything in `greedy`. For a quick trial, set
LOAD_TRIAL to the editors, voters, exporters and seconds, such as "2 1 1 10".
"""

import http.client
import os
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from tests.benchmarks import greedy, store

EDITORS, VOTERS, EXPORTERS, SECONDS = map(int, os.environ.get("LOAD_TRIAL", "30 15 5 60").split())
TOKEN = "a" * 32


class Person:
    def __init__(self, user, address, tab=0):
        session = store.client_of(user).cookies["sessionid"].value
        self.user, self.address, self.random = user, urlsplit(address), random.Random(user.pk + tab)
        self.headers = {
            "Cookie": f"sessionid={session}; csrftoken={TOKEN}",
            "X-CSRFToken": TOKEN,
            "Content-Type": "application/x-www-form-urlencoded",
        }
        self.answers, self.acknowledged = [], []

    def ask(self, kind, path, form=None):
        return self.send(kind, path, form and urlencode(form))

    def send(self, kind, path, body, headers=None):
        start = time.perf_counter()
        connection = http.client.HTTPConnection(
            self.address.hostname, self.address.port, timeout=600
        )
        try:
            with suppress(BrokenPipeError, ConnectionResetError):  # Refused before it was all sent.
                method = "POST" if body else "GET"
                connection.request(method, path, body, self.headers | (headers or {}))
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
        return f"{self.user.username} {self.address.port} {len(self.answers)}"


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


def minute(*, with_greedy):
    """The people's answers, the greedy one's, the marks that were acknowledged, and `verify`."""
    from taram_site.jobs.models import Job
    from taram_site.jobs.services import cancel_job
    from tests.support.installation import Installation, wait_for
    from tests.support.people import make_user

    home, url = Path(os.environ["TARAM_HOME"]), os.environ["DATABASE_URL"]
    with Installation(home, DATABASE_URL=url) as site:
        address = site.serve()[1]
        parts, tabs = cast(address), []
        if with_greedy:
            user = make_user("greedy", "dah", "Greedy DAH")
            tabs = [(Person(user, address, n), act) for n, act in enumerate(greedy.acts(user))]
        wait_for(lambda: site.run("worker", "--check").returncode == 0)
        with ThreadPoolExecutor(len(parts) + len(tabs)) as pool:
            greed = [pool.submit(person.work, act) for person, act in tabs]
            list(pool.map(lambda part: part[0].work(part[1]), parts))
            while not all(tab.done() for tab in greed):  # Its waiting requests are let go.
                for job in Job.objects.filter(owner=user, state__in=Job.OPEN):
                    cancel_job(job, actor=user)
                time.sleep(0.5)
            for tab in greed:
                tab.result()
        intact = site.run("verify").returncode == 0
    answers, greedy_answers = ([a for p, _ in each for a in p.answers] for each in (parts, tabs))
    return answers, greedy_answers, {m for p, _ in parts for m in p.acknowledged}, intact


def medians(answers):
    kinds = sorted({kind for kind, _, _ in answers})
    return {k: statistics.median(s for kind, _, s in answers if kind == k) for k in kinds}


def errors(answers):
    wrong = sum(status not in (200, 302, 409) for _, status, _ in answers)
    return f"{wrong} in {len(answers):,} requests"


def run():
    with store.running():
        from analyses.models import Version
        from analyses.review.models import Vote

        alone, _, first, _ = minute(with_greedy=False)
        beside, greed, second, intact = minute(with_greedy=True)
        stored = set(Version.objects.values_list("document__recommendation", flat=True))
        stored |= set(Vote.objects.values_list("reasons", flat=True))
    before, after, acknowledged = medians(alone), medians(beside), first | second
    waits = ", ".join(f"{kind} {seconds:.2f} s" for kind, seconds in before.items())
    ratios = ", ".join(f"{kind} {after[kind] / before[kind]:.1f}" for kind in before)
    faults = sorted({f"{kind} {status}" for kind, status, _ in greed if status >= 500})
    what = f"{EDITORS + VOTERS + EXPORTERS} people for {SECONDS} s"
    return [
        (f"{what}: errors", f"{errors(alone)}. Median waits: {waits}"),
        (
            f"{what}, beside one who overloads the site: errors",
            f"{errors(beside)}. Median waits, as multiples of those above: {ratios}",
        ),
        (
            f"That one's own {len(greed):,} requests: server errors",
            ", ".join(faults) or "None",
        ),
        (
            f"{what}, both times: saves and votes lost",
            f"{len(acknowledged - stored)} of {len(acknowledged):,}; "
            f"`taram verify` {'passes' if intact else 'FAILS'}",
        ),
    ]
