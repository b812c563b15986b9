"""Working copies on the server. `tests/browser/test_working_copy.py` has the browser's side."""

import re
import time
from unittest import mock

import pytest
from django.conf import settings
from django.test import Client

from taram_site.accounts.models import User
from taram_site.copies import services
from taram_site.copies.models import WorkingCopy
from tests.support.analyses import analysis_of, form_of

KEY, OTHER = "a" * 32, "b" * 32


def keep(user, text="Half a sent", *, permit=None, **changes):
    """With no session at all."""
    body = {"key": KEY, "edit": 1, "address": "/inbox/", "fields": [["text", text]] if text else []}
    headers = {"X-Permit": permit or services.permit_for(user)}
    client = Client(enforce_csrf_checks=True)
    return client.post("/typing/keep/", body | changes, "application/json", headers=headers)


def texts(client, path="/inbox/"):
    return [
        copy["fields"][0][1] for copy in client.get(f"/typing/page/?path={path}").json()["copies"]
    ]


def test_only_the_owner_reads_or_discards_a_copy(ase, ase2, client_for):
    keep(ase, "<b>Mine\0")
    other = client_for(ase2)
    assert texts(other) == [] and "Mine" not in other.get(f"/typing/?read={KEY}").text
    other.post("/typing/", {"working_copy": f"{KEY}:9"})
    own = client_for(ase)
    assert texts(own) == ["<b>Mine\0"] and texts(own, "/in") == []
    assert "&lt;b&gt;Mine" in own.get(f"/typing/?read={KEY}").text
    assert "unsaved typing</a> in 1 place" in own.get("/inbox/").text
    own.post("/typing/", {"working_copy": f"{KEY}:1"})
    assert texts(own) == [] and not WorkingCopy.objects.exclude(content="").exists()


def test_a_late_request_undoes_nothing_and_later_typing_revives_a_closed_copy(ase, client_for):
    client = client_for(ase)
    for text, edit, left in [
        ("Newer", 5, ["Newer"]),
        ("Older", 4, ["Newer"]),
        ("", 4, ["Newer"]),  # Discarded in a tab that had seen less.
        ("", 6, []),
        ("Was under way", 6, []),
        ("Typed on", 7, ["Typed on"]),
    ]:
        assert keep(ase, text, edit=edit).status_code == 200
        assert texts(client) == left


def test_a_save_closes_the_copy_but_a_refusal_or_an_ended_session_does_not(ase, client_for):
    analysis, client = analysis_of(ase), client_for(ase)
    url, form = analysis.get_absolute_url(), form_of(ase, analysis) | {"working_copy": f"{KEY}:1"}
    keep(ase)
    keep(ase, "Another tab", key=OTHER)
    assert Client().post(url, form).url.startswith("/accounts/login/")
    assert client.post(url, form | {"outcomes.0.fir": "TBD"}).status_code == 422
    assert texts(client) == ["Another tab", "Half a sent"]
    assert client.post(url, form | {"title": "New"}).status_code == 302
    assert texts(client) == ["Another tab"]


@pytest.mark.parametrize("change", [{"password": "new"}, {"is_active": False}, {"role": "chair"}])
def test_a_permit_ends_when_the_account_changes(ase, change):
    permit = services.permit_for(ase)
    User.objects.filter(pk=ase.pk).update(**change)
    assert keep(ase, permit=permit).status_code == 403


def test_a_permit_expires_and_cannot_be_altered(ase):
    permit = services.permit_for(ase)
    assert keep(ase, permit=f"x{permit}").status_code == 403
    with mock.patch("time.time", return_value=time.time() + 31 * 86_400):
        assert keep(ase, permit=permit).status_code == 403


def test_a_move_to_another_organization_leaves_the_copies_behind(dah, dah2, client_for):
    keep(dah)
    dah.organization = dah2.organization
    dah.save()
    assert texts(client_for(dah)) == []


def test_at_a_limit_the_new_copy_is_refused_and_the_old_stay(ase, client_for, monkeypatch):
    assert "larger than 8 MB" in keep(ase, "x" * 2**23).json()["detail"]
    keep(ase)
    for limit, value in (("MAX_COPIES", 1), ("MAX_BYTES_IN_ALL", 40)):
        with monkeypatch.context() as patch:
            patch.setattr(services, limit, value)
            assert keep(ase, key=OTHER).status_code == 413
    assert texts(client_for(ase)) == ["Half a sent"]


def test_what_is_malformed_is_refused(ase):
    addresses = ["//example.org/", "/\\example.org", "javascript:alert(1)", "/\t/example.org"]
    changes = [{"title": "\0"}, {"edit": 2**40}, {"key": "x"}, {"fields": [["a", "\ud800"]]}]
    for change in changes + [{"address": address} for address in addresses]:
        assert keep(ase, **change).status_code == 400, change


def test_every_template_with_long_text_in_a_form_keeps_it():
    for path in settings.TEMPLATES[0]["DIRS"][0].rglob("*.html"):
        for form in re.findall(r"<form .*?</form>", path.read_text(encoding="utf-8"), re.S):
            assert "<textarea" not in form or "data-keep" in form, path
