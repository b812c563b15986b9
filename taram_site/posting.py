"""What a form does about a double click, and about a tab that was left open."""

import hashlib
from datetime import timedelta
from functools import wraps
from typing import Any, cast

from django import forms
from django.db import connection, transaction
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils import timezone

from taram_site.accounts.access import View, user_of
from taram_site.accounts.models import Receipt
from taram_site.audit.hashing import digest

REPEAT_WITHIN = timedelta(minutes=10)


def once(view: View) -> View:
    """Send a repeat of the user's last successful post to where that one led, and do nothing.

    Each drawing of a form has its own CSRF value, so a form that was opened anew is no repeat.
    Posts about one row take turns, which also makes `is_current` hold until the change is made.
    """

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.method != "POST":
            return view(request, *args, **kwargs)
        user, post = user_of(request), _fingerprint(request)
        with transaction.atomic():
            _wait_for_turn(request.path if kwargs else f"{request.path} {user.pk}")
            recent = Receipt.objects.filter(posted_at__gt=timezone.now() - REPEAT_WITHIN)
            if receipt := recent.filter(user=user, post=post).first():
                return HttpResponseRedirect(receipt.location)
            response = view(request, *args, **kwargs)
            if isinstance(response, HttpResponseRedirect):
                values = {"post": post, "location": response.url, "posted_at": timezone.now()}
                Receipt.objects.update_or_create(user=user, defaults=values)
            return response

    return cast(View, guarded)


def is_current(form: forms.BaseForm, state: Any, complaint: str) -> bool:
    """Whether `state` is as it was when the form was drawn. Call it once the fields are final.

    The form gains a hidden field, `seen`. A stale form keeps its typing, and may be sent again.
    """
    now, seen = digest(state), form.data.get("seen")
    form.is_valid()  # First, so that `seen` stays out of `cleaned_data`.
    form.fields["seen"] = forms.CharField(widget=forms.HiddenInput, required=False, initial=now)
    if not seen or seen == now:
        return True
    form.data = cast(Any, form.data).copy()
    cast(Any, form.data)["seen"] = now
    form.add_error(None, forms.ValidationError(complaint, code="stale"))
    return False


def status_of(form: forms.BaseForm, invalid: int = 422) -> int:
    return 409 if form.has_error("__all__", "stale") else invalid if form.errors else 200


def _fingerprint(request: HttpRequest) -> str:
    files = []
    for name in sorted(request.FILES):
        for file in request.FILES.getlist(name):
            content = hashlib.sha256()
            for chunk in file.chunks():
                content.update(chunk)
            file.seek(0)
            files.append([name, file.name, content.hexdigest()])
    return digest([request.get_full_path(), dict(request.POST.lists()), files])


def _wait_for_turn(name: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [int(digest(name)[:15], 16)])
