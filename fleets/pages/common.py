"""What the fleet views share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from fleets.models import DataRequest, Fleet
from fleets.record.errors import Refused, Stale
from fleets.record.snapshots import visible_fleets
from fleets.record.submissions import visible_requests
from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role
from taram_site.posting import status_of

PAGE_SIZE = 50
Form = TypeVar("Form", bound=forms.Form)

readers = roles(Role.ASE, Role.DAH, Role.MEMBER, Role.CHAIR)
engineers = roles(Role.ASE, Role.DAH)


def get_fleet(request: HttpRequest, pk: int) -> Fleet:
    return get_object_or_404(visible_fleets(user_of(request)).select_related("organization"), pk=pk)


def get_request(request: HttpRequest, pk: int) -> DataRequest:
    return get_object_or_404(visible_requests(user_of(request)), pk=pk)


def chosen(request: HttpRequest, name: str, rows: QuerySet[Any], field: str = "pk") -> Any:
    """The row that the query string names, None if it names none, and otherwise a 404."""
    if not (value := request.GET.get(name, "")):
        return None
    if not (value.isascii() and value.isdecimal() and len(value) < 10):
        raise Http404
    return get_object_or_404(rows, **{field: int(value)})


def searched(request: HttpRequest) -> str:
    return request.GET.get("q", "").strip()


def page_of(request: HttpRequest, rows: Any) -> "Page[Any]":
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))


def form_for(request: HttpRequest, kind: type[Form], **initial: Any) -> Form:
    if request.method == "POST":
        return kind(request.POST, request.FILES, initial=initial)
    return kind(initial=initial)


@contextmanager
def refusals(form: forms.Form) -> Iterator[None]:
    """Show a refusal on the form. A stale form keeps its typing, and may then be sent again."""
    try:
        yield
    except Refused as refusal:
        code = "stale" if isinstance(refusal, Stale) else "refused"
        for reason in refusal.reasons:
            form.add_error(None, forms.ValidationError(reason, code=code))
        if isinstance(refusal, Stale):
            form.data = form.data.copy()  # type: ignore[attr-defined]
            form.data["base"] = form.initial["base"]


def show_form(
    request: HttpRequest, form: forms.Form, template: str = "form_page.html", **context: Any
) -> HttpResponse:
    return render(request, template, {"form": form, **context}, status=status_of(form))
