"""Asking the world's site, as someone of `access_table`."""

import re
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

from django.conf import settings
from django.db import connection, transaction
from django.http import HttpResponse
from django.test import Client
from django.test.signals import template_rendered

from tests.support.access_table import body_for
from tests.support.api import api_for

# The client would copy the context of each template, of which a worksheet has thousands.
_TEMPLATES_UNRECORDED = mock.patch.object(template_rendered, "send", lambda **_: None)


class Visitor:
    """Someone with a session for the pages and a token for the API. Each request is undone."""

    def __init__(self, world, username):
        self.world, self.pages, self.api = world, Client(), Client()
        self.username, self.session = username, ""
        if username:
            self.pages.force_login(world.people[username])
            self.api = api_for(world.people[username])
            self.session = self.pages.cookies[settings.SESSION_COOKIE_NAME].value
        self.pages.raise_request_exception = self.api.raise_request_exception = False

    def ask(self, method, url, **options):
        client = self.api if url.startswith("/api/") else self.pages
        self.pages.cookies.clear()  # Drops messages, and undoes a signing out.
        self.pages.cookies[settings.SESSION_COOKIE_NAME] = self.session
        options = options or body_for(self.world, method, url)
        with transaction.atomic(), _TEMPLATES_UNRECORDED:
            response = getattr(client, method.lower())(url, **options)
            transaction.set_rollback(True)
        return response

    def get(self, url, **options):
        return self.ask("GET", url, **options)

    def first_answer(self, method, url):
        """The answer of the world as it was built, which a run asks for only once.

        Its `written` holds the tables that the request wrote to.
        """

        def asked():
            with _tables_written() as written:
                response = self.ask(method, url)
            plain = HttpResponse(
                response.getvalue(), status=response.status_code, headers=response.headers
            )
            path, match = response.wsgi_request.path, response.wsgi_request.resolver_match
            match = match and SimpleNamespace(route=match.route)
            plain.wsgi_request = SimpleNamespace(path=path, resolver_match=match)
            plain.written = written
            plain.exc_info = (None, response.exc_info and repr(response.exc_info[1]))
            return plain

        return self.world.shelf.kept((self.username, method, url), asked)


@contextmanager
def _tables_written():
    written = set()

    def note(execute, sql, *rest):
        written.update(re.findall(r'^\s*(?:INSERT INTO|UPDATE|DELETE FROM) "?(\w+)', str(sql)))
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        yield written
    written.discard("django_session")
