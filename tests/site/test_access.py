"""Every address, by every method, for each kind of visitor."""

import re
from urllib.parse import urljoin

import pytest
from django.urls import URLResolver, get_resolver, resolve

from tests.support.access_table import ENTRIES, READS, VISITORS
from tests.support.reading import Page, everything_in, is_html, steady
from tests.support.visitor import Visitor
from tests.support.world import FAA, FIRST, SECOND

MISSING = 999_999_999
# What an administrator manages, and the events that say so.
ADMINISTERED = ("accounts_", "axes_", "guidelines_", "audit_", "jobs_")
HIDDEN_FROM = {
    "anonymous": (FAA, FIRST, SECOND),
    "rival": (FAA, FIRST),
    "owner": (FAA, SECOND),
}
MADE_A_FILE = {"jobs_parcel", "jobs_job"}


def routes(patterns, prefix=""):
    for each in patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern)


def route_of(url):
    return resolve(url.partition("?")[0]).route


def outcome(method, response):
    if response.get("Location", "").startswith("/accounts/login/?next="):
        return "in"
    through = (200, 302) if method == "GET" else (200, 201, 302, 400, 409, 412, 422)
    return "ok" if response.status_code in through else str(response.status_code)


def tables_changed(response):
    written = response.written
    made_a_file = "jobs_parcel" in written and not written - MADE_A_FILE
    return set() if made_a_file else written


def leaks(response, role):
    if role not in HIDDEN_FROM:
        return []
    return re.findall(f"(?:{'|'.join(HIDDEN_FROM[role])}).{{,40}}", everything_in(response))[:3]


def test_the_table_has_every_route(world):
    listed = {route_of(entry.url(world)) for entry in ENTRIES}
    assert listed == set(routes(get_resolver().url_patterns))


@pytest.mark.parametrize("role", VISITORS)
def test_each_answer_is_the_tables(world, role):
    """A refusal also changes nothing, and reads the same whether or not the row exists."""
    visitor, faults = Visitor(world, VISITORS[role]), []
    for entry in ENTRIES:
        response = visitor.first_answer(entry.method, entry.url(world))
        written = tables_changed(response)
        found, place = outcome(entry.method, response), f"{entry.method} {entry.address}"
        if found != entry.answers[role]:
            faults.append(f"{place}: {found}, not {entry.answers[role]}")
        if role == "admin" and entry.method != "GET":
            written = {table for table in written if not table.startswith(ADMINISTERED)}
        if found == "ok" and written - MADE_A_FILE == {"analyses_download", "audit_auditevent"}:
            written = set()  # The first download of a file goes on record.
        if written and (entry.method == "GET" or found != "ok" or role == "admin"):
            faults.append(f"{place}: writes to {written}")
        faults += [f"{place}: shows {text}" for text in leaks(response, role)]
        if entry.names and found != "ok" and role in ("rival", "admin"):
            absent = visitor.ask(entry.method, entry.url(world, **{entry.names[0]: MISSING}))
            if steady(absent) != steady(response):
                faults.append(f"{place}: differs from the answer for a missing row")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("role", VISITORS)
def test_a_method_that_the_table_lacks_is_refused_or_only_reads(world, role):
    visitor, faults = Visitor(world, VISITORS[role]), []
    listed = {(entry.method, route_of(entry.url(world))) for entry in ENTRIES}
    for route, entry in {route_of(entry.url(world)): entry for entry in ENTRIES + READS}.items():
        allowed = {"in", "401", "403", "404", "405"}
        allowed |= {entry.answers[role]} if ("GET", route) in listed else set()
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE"):
            if (method, route) not in listed:
                response = visitor.first_answer(method, entry.url(world))
                found, written = outcome(method, response), tables_changed(response)
                if written or found not in allowed:
                    faults.append(f"{method} {entry.address}: {found}, writing to {written}")
    assert not faults, "\n".join(faults)


def every_read(world):
    """Each address of the table, with each row of the store in the place of its first."""
    urls = {entry.url(world) for entry in READS}
    for entry in (entry for entry in READS if entry.names):
        name = entry.names[0]
        for pk in type(world.rows[name]).objects.values_list("pk", flat=True):
            url = entry.url(world, **{name: pk})
            urls |= {re.sub(r"(?<=/versions/)\d+", number, url) for number in "12"}
    return urls


@pytest.mark.parametrize("role", ["owner", "rival"])
def test_nothing_that_a_dah_can_reach_holds_deliberation_or_a_rivals_data(world, role):
    """Links are followed too, and none of them may lead to a refusal."""
    visitor, faults, seen = Visitor(world, VISITORS[role]), [], ""
    # Printing is slow. The API's PDF is the page's, and the test of the table has read its own.
    done = {entry.url(world) for entry in READS if "/pdf" in entry.address}
    waiting = {url: None for url in every_read(world) - done if not url.endswith("/pdf")}
    while waiting:
        url, linked_from = waiting.popitem()
        done.add(url)
        response = visitor.first_answer("GET", url)
        faults += [f"{url}: shows {text}" for text in leaks(response, role)]
        if response.status_code >= (400 if linked_from else 500):
            faults.append(f"{url}: {response.status_code}, linked from {linked_from}")
        if response.status_code == 200 and is_html(response):
            seen += response.text
            links = {urljoin(url, link).partition("#")[0] for link in Page(response.text).links}
            waiting |= {link: url for link in links - done if link.startswith("/")}
    assert not faults, "\n".join(faults)
    assert {"owner": FIRST, "rival": SECOND}[role] in seen


def test_a_dahs_pages_counts_and_searches_stay_the_same_as_hidden_rows_are_added(world):
    visitor = Visitor(world, "dah")
    urls = [entry.url(world) for entry in READS if entry.answers["owner"] == "ok"]
    urls = [url for url in urls if not re.search("pdf|xlsx|spreadsheet", url)]  # These are dated.
    lists = ("/conditions/", "/fleets/", "/fleets/requests/")
    urls += [f"{path}?q={marker}" for path in lists for marker in (FAA, SECOND)]
    before = {url: steady(visitor.get(url)) for url in urls}

    condition = world.rows["condition"]
    world.add_dah_data(world.dah2, SECOND)
    world.add_exchange(world.dah2, SECOND, world.rival_rows | {"condition": condition, "own": None})
    world.analysis(SECOND, actor=world.dah2, condition=condition)
    world.analysis(condition=condition)
    world.add_comments(world.rows["engine"])
    world.add_reviews()
    assert [url for url in urls if steady(visitor.get(url)) != before[url]] == []
