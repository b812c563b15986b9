"""The site in the benchmark's own process, on the empty store that the runner has named."""

import statistics
import time
from contextlib import contextmanager

import django

# The masthead and footer with nothing between them, which is lighter than any real page.
TRIVIAL = "/empty/"


@contextmanager
def running():
    django.setup()
    from django.urls import path
    from django.views.generic import TemplateView

    from taram_site.store import database
    from taram_site.urls import urlpatterns

    urlpatterns.append(path("empty/", TemplateView.as_view(template_name="base.html")))
    with database.connected():
        database.migrate(reseed=True)
        yield


def client_of(user):
    from django.test import Client

    client = Client(headers={"host": "localhost"})
    client.force_login(user)
    return client


def against_a_trivial_page(client, requests):
    """A row for each named request: the median of 60, taken in turn with the trivial page's."""
    times = {name: [] for name in (TRIVIAL, *requests)}
    for _ in range(60):
        for name, request in ({TRIVIAL: lambda: client.get(TRIVIAL)} | requests).items():
            start = time.perf_counter()
            assert request().status_code == 200
            times[name].append(time.perf_counter() - start)
    trivial, *medians = map(statistics.median, times.values())
    return [
        (name, f"{seconds * 1e3:.1f} ms, {seconds / trivial:.1f} times a trivial page")
        for name, seconds in zip(requests, medians, strict=True)
    ]
