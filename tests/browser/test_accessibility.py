"""Every page, as each role gets it, passes axe, fits a tablet and leaves the console empty."""

import re
from itertools import pairwise
from unittest import mock

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpResponse
from django.test import Client, RequestFactory

from analyses.reports.printing import PdfUnavailable
from taram_site.accounts.services import issue_password_link
from taram_site.jobs.errands import Failed
from taram_site.jobs.waiting import Pending
from taram_site.views import server_error
from tests.support.access_table import ENTRIES, READS, VISITORS
from tests.support.accessibility import TABLET, barriers
from tests.support.reading import Page, is_html
from tests.support.visitor import Visitor
from tests.support.world import load_world


def pages_of_the_table(world):
    """Each page, and each form's complaint about being sent empty."""
    for role, username in (VISITORS | {"chair": "chair", "checker": "ase2"}).items():
        visitor = Visitor(world, username)
        for entry in (
            READS
            if role in VISITORS
            else [e for e in READS if re.search("review|meetings|actions", e.address)]
        ):
            is_file = re.search("pdf|packet|brief|xlsx|spreadsheet", entry.address)
            if entry.answers.get(role, "ok") == "ok" and not is_file:
                yield f"{role} {entry.address}", visitor.first_answer("GET", entry.url(world))
        for entry in ENTRIES:
            if entry.method == "POST" and entry.answers.get(role) == "ok":
                yield f"{role} POST {entry.address}", visitor.first_answer("POST", entry.url(world))


def other_pages(world):
    ase, anyone = Visitor(world, "ase"), Client()
    yield "403", ase.get("/accounts/people/")
    yield "403, CSRF", Client(enforce_csrf_checks=True).post("/accounts/login/")
    yield "404", ase.get("/nowhere/")
    yield "500", server_error(RequestFactory().get("/"))
    with mock.patch("analyses.reports.exports.pdf_for", side_effect=PdfUnavailable):
        yield "no PDF", ase.get(world.rows["draft"].latest.get_absolute_url() + "pdf/")
    with mock.patch("analyses.reports.exports.pdf_for", side_effect=Failed("Too long.", 422)):
        yield "too large", ase.get(world.rows["draft"].latest.get_absolute_url() + "pdf/")
    with mock.patch(
        "taram_site.jobs.waiting.result_of", side_effect=Pending(world.rows["open_job"])
    ):
        yield "waiting", ase.get(world.rows["draft"].latest.get_absolute_url() + "pdf/")
    link = issue_password_link(world.dah, actor=None).removeprefix(settings.BASE_URL)
    yield "a password link", anyone.get(link, follow=True)
    for _ in range(settings.AXES_FAILURE_LIMIT):
        refused = anyone.post("/accounts/login/", {"username": "nobody", "password": "wrong"})
    yield "locked out", refused


def different(pages):
    """Whole pages, less those whose every element, in its context, has been met at that route."""
    met = set()
    for name, response in pages:
        if is_html(response) and response.text.lstrip().lower().startswith("<!doctype"):
            tags, request = Page(response.text).tags, getattr(response, "wsgi_request", None)
            route = request and request.resolver_match and request.resolver_match.route
            if new := {(route or name, *run) for run in pairwise(tags)} - met:
                met |= new
                yield name, response


def test_every_page(page, browser_errors, shelf, monkeypatch):
    world, faults, checked = load_world(shelf), [], []
    pages, answer = [*pages_of_the_table(world), *other_pages(world)], WSGIHandler.get_response

    def serve(handler, request):
        """The site's own answer, CSP included, whichever role or method it took to get it."""
        if request.path == "/checked":
            return HttpResponse(response.content, headers=response.headers)
        is_poll = re.search("/(progress|simulation|roll)/", request.path)
        return HttpResponse(status=204) if is_poll else answer(handler, request)

    monkeypatch.setattr(WSGIHandler, "get_response", serve)
    page.set_viewport_size(TABLET)
    for name, response in different(pages):  # noqa: B007
        page.goto("/checked")
        faults += [f"{name}: {fault}" for fault in [*barriers(page), *browser_errors]]
        browser_errors.clear()
        checked.append(name)
    assert not faults, "\n".join(faults)
    assert len(checked) > 80
    assert "anonymous /api/v1/docs" in checked


def test_faint_text_is_found_after_its_colours_have_been_met(page):
    """By WCAG's formula, #777 on white is 4.48 to 1 and #767676 is 4.54. The least is 4.5."""
    lines = "".join(f"<p style='color: {each}'>Some text</p>" for each in ["#777", "#767676"] * 3)
    page.set_content(f"<!doctype html><html lang=en><title>Greys</title>{lines}")
    assert [fault.partition(",")[0] for fault in barriers(page)] == ["color-contrast in 3 places"]
