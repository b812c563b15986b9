"""No input gives a 500. `tests/support/fuzzing.py` says how to ask for a longer run."""

import json
import traceback
from random import Random
from urllib.parse import urlencode, urljoin

import hypothesis
import pytest
import schemathesis
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.signals import got_request_exception
from django.test.client import ClientHandler
from schemathesis.specs.openapi.checks import response_schema_conformance

from taram_site.accounts.tokens import issue_token
from tests.support.access_table import ENTRIES, READS
from tests.support.caam import disk
from tests.support.files import CASES, case
from tests.support.fuzzing import SECONDS, SEED, TEXTS, mutated, rounds, undone
from tests.support.reading import Page, is_html
from tests.support.visitor import Visitor
from tests.support.world import example

TABLE = b"serial,delivered,hours,cycles,finding\n001,2000-01-15,60000,30000,\n002,2005-06-01,9,9,\n"
QUERY_KEYS = [
    "page",
    "q",
    "condition",
    "serial",
    "fleet",
    "fit",
    "without",
    "study",
    "sort",
    "next",
]
# The row of the world that each name in the OpenAPI document stands for.
ROWS = {"condition": "condition", "fleet": "fleet", "request": "request", "draft": "own"}
ROWS |= {
    "organization": "organization",
    "analyses": "draft",
    "fleets": "fleet",
    "submissions": "submission",
}


@pytest.fixture
def crashes():
    """Call it with what was sent. The test fails at its end, once for each place that raised."""
    found, sent = {}, [None]

    def note(**_):
        found.setdefault(
            traceback.format_exc(limit=-4).rpartition("\n  File")[2][:90],
            f"{sent[0]!a:.700}\n{traceback.format_exc(limit=-7)[-1800:]}",
        )

    got_request_exception.connect(note)
    yield lambda *what: sent.__setitem__(0, what)
    got_request_exception.disconnect(note)
    assert not found, "\n\n".join(found.values())


def application(environ, start_response):
    """The site, with each request undone. The tests' handler leaves the connection open."""
    with undone():
        response = HANDLER(environ)
    start_response(f"{response.status_code} {response.reason_phrase}", list(response.items()))
    return [response.getvalue()]


HANDLER = ClientHandler()


def with_real_rows(request, world, random):
    """Made-up numbers alone would seldom get past a 404."""
    named = {name: world.rows[row].pk for name, row in ROWS.items()}
    named |= {"pk": named.get(request.path.split("/")[3]), "number": 1}
    for part in (request.path_parameters, request.query, request.body):
        for name in sorted(named.keys() & part.keys()) if isinstance(part, dict) else ():
            if random.random() < 0.7:
                part[name] = named[name]
    return {"If-Match": f'"{named["pk"]}-v1"'}


def test_the_api_by_its_openapi_document(world, crashes):
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", application)
    operations = [each.ok() for each in schema.get_all_operations()]
    tokens = [f"Bearer {issue_token(user)}" for user in (world.ase, world.dah)]
    random, statuses = Random(SEED), set()
    modes = list(schemathesis.GenerationMode)
    for number in rounds(len(operations)):
        operation = operations[number % len(operations)]

        @hypothesis.seed(random.getrandbits(32))
        @hypothesis.settings(
            max_examples=(1 if operation.method == "get" else 4) * (10 if SECONDS else 1),
            phases=[hypothesis.Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(hypothesis.strategies.one_of(*map(operation.as_strategy, modes)))
        def send(request):
            headers = with_real_rows(request, world, random)
            for token in tokens:
                crashes(
                    request.operation.label, request.path_parameters, request.query, request.body
                )
                response = request.call(headers=headers | {"Authorization": token})
                statuses.add(response.status_code)
                if response.status_code < 500:
                    request.validate_response(response, checks=[response_schema_conformance])

        send()
    assert statuses >= {200, 201, 404, 422} and max(statuses) < 500


def test_damaged_analysis_files_and_the_pages_of_those_that_are_saved(world, crashes):
    names = sorted(path.stem for path in CASES.glob("*.json") if "expected" not in path.name)
    documents = [*map(case, names), example("pecu"), example("spar_forecast"), disk(trials=20)]
    visitor, random, statuses = Visitor(world, "ase"), Random(SEED), set()
    for _ in rounds(80):
        document, changes = random.choice(documents), []
        title = document["title"]
        for _ in range(random.choice([1, 1, 2, 3])):
            document, change = mutated(document, random)
            changes.append(change)
        crashes(title, changes)
        with undone():
            answer = visitor.api.post(
                "/api/v1/analyses?incomplete=true", json.dumps(document), "application/json"
            )
            statuses.add(answer.status_code)
            if answer.status_code == 201:
                pages = ["", "versions/1/", "review/", "versions/1/studies/", "history/"]
                page = f"/analyses/{answer.json()['id']}/{random.choice(pages)}"
                statuses.add(visitor.pages.get(page).status_code)
    assert statuses >= {200, 201, 422} and max(statuses) < 500


def filled(form, random):
    """What a careful user would send, so that one bad field is met by the code behind the form."""
    data = dict(form.values)
    for name, kind in form.kinds.items():
        if kind == "file":
            data[name] = SimpleUploadedFile("list.csv", TABLE[: random.choice([None, None, 45, 0])])
        elif not data.get(name) and (name in form.required or kind == "button"):
            usual = {"date": "2026-01-01", "email": "a@example.org"}.get(kind, "1")
            data[name] = random.choice(form.choices.get(name, [usual]))
    return data


@pytest.mark.parametrize("username", ["ase", "dah", "chair", "admin"])
def test_the_forms_and_queries_of_every_page(world, crashes, username):
    visitor, random, statuses = Visitor(world, username), Random(f"{SEED} {username}"), set()
    posted = {entry.url(world) for entry in ENTRIES if entry.method == "POST"}
    column = {"dah": "owner", "chair": "board"}.get(username, username)
    pages = (entry for entry in READS if not entry.address.startswith("/api/"))
    urls = [entry.url(world) for entry in pages if entry.answers[column] == "ok"]
    urls = [url for url in urls if not url.endswith(("/pdf/", "/brief/", "/spreadsheet/"))]
    urls += [url for url in urls if url in posted] * 2
    for _ in rounds(12):
        crashes(url := random.choice(urls))
        if (page := visitor.get(url)).status_code != 200:
            continue
        query = {random.choice(QUERY_KEYS): random.choice(TEXTS) for _ in range(3)}
        crashes(url, query)
        statuses.add(
            visitor.get(f"{url}{'&' if '?' in url else '?'}{urlencode(query)}").status_code
        )
        for form in Page(page.text).forms if is_html(page) else ():
            names = sorted(form.kinds.keys() - {"csrfmiddlewaretoken"})
            target = urljoin(url, form.action)
            if "base" in names and "title" in names:  # The worksheet's script adds these.
                names += ["_add", "_remove", "_packed", "confirmed"] * (len(names) // 30)
                target += random.choice(["", "redraw/", "recalculate/"])
            for _ in range(4 if names else 0):
                changes = {
                    random.choice(names): random.choice(TEXTS)
                    for _ in range(random.choice([1, 1, 2]))
                }
                crashes(form.method, target, {name: text[:40] for name, text in changes.items()})
                data = filled(form, random) | changes
                with undone():
                    statuses.add(
                        visitor.ask(form.method, target, data=data, follow=True).status_code
                    )
    assert 200 in statuses and max(statuses) < 500
