"""The routes that are handed to a worker where the data is large. The caller waits as ever."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI

from analyses.api.auth import TokenAuth
from fleets.record import sizes
from fleets.record.submissions import visible_requests, visible_submissions
from taram_site.accounts.access import user_of
from taram_site.jobs.offload import View, has_large_body, when_large


def _has_large_tables(request: HttpRequest) -> bool:
    if not (tables := [*request.FILES.getlist("airplanes"), *request.FILES.getlist("findings")]):
        return False
    asked = visible_requests(user_of(request)).filter(pk=_number(request, "request"))
    fleets = [_number(request, "fleet"), *asked.values_list("fleet", flat=True)]
    return sizes.has_large_files(tables) or any(map(sizes.is_large_fleet, fleets))


def _accepts(request: HttpRequest, pk: int) -> bool:
    user = user_of(request)
    return user.is_ase and sizes.awaits_large_import(visible_submissions(user), pk)


def _number(request: HttpRequest, name: str) -> int:
    try:
        return int(request.POST.get(name, ""))
    except ValueError:
        return 0


_LARGE: dict[str, Callable[..., bool]] = {
    "analyses": has_large_body,
    "analyses/<int:pk>": has_large_body,
    "fleets/checks": _has_large_tables,
    "fleets/imports": _has_large_tables,
    "submissions": _has_large_tables,
    "submissions/<int:pk>/accept": _accepts,
}


def routed(api: NinjaAPI, route: str, view: View) -> View:
    if route not in _LARGE:
        return view

    def is_large(request: HttpRequest, **arguments: Any) -> bool:
        if request.method not in ("POST", "PUT") or not (user := TokenAuth()(request)):
            return False
        return (user.is_ase or user.is_dah) and _LARGE[route](request, **arguments)

    offloaded = when_large(view, is_large, "The import")

    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponse:
        try:
            return offloaded(request, **arguments)
        except RequestDataTooBig as error:
            return api.on_exception(request, error)

    return answer
