"""What the forms of these pages have in common."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from analyses.record.versions import Refused
from taram_site.posting import status_of

LONGEST_TEXT = 20_000


def text_field(
    label: str, *, rows: int = 3, hint: str = "", longest: int = LONGEST_TEXT, **more: Any
) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(label=label, max_length=longest, help_text=hint, widget=widget, **more)


@contextmanager
def objections_on(form: forms.BaseForm, *others: type[Exception]) -> Iterator[None]:
    """Put a service's refusal on the form, and go on after the block."""
    refusals: tuple[type[Exception], ...] = (Refused, *others)
    try:
        yield
    except forms.ValidationError as error:
        form.add_error(None, error)
    except refusals as error:
        form.add_error(None, str(error))


def form_page(
    request: HttpRequest, form: forms.BaseForm, template: str = "form_page.html", **context: Any
) -> HttpResponse:
    """The usual template takes a `title`, `lead`, `button` and `cancel`."""
    return render(request, template, {"form": form, **context}, status=status_of(form))
