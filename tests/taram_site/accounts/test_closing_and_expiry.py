import io
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from taram_site.accounts.models import User
from taram_site.accounts.services import change_person, issue_password_link
from taram_site.accounts.tokens import issue_token, user_for_token
from taram_site.audit.verification import problems
from tests.support.api import api_for
from tests.support.review import on_day


def set_open(user, is_active, admin):
    user = User.objects.get(pk=user.pk)
    user.is_active = is_active
    change_person(user, actor=admin)
    return user


@pytest.mark.parametrize("closed_by", ["this release", "0.1.0"])
def test_reopening_revives_no_session_token_or_link(ase, admin_account, client_for, closed_by):
    session, api = client_for(ase), api_for(ase)
    link = issue_password_link(User.objects.get(pk=ase.pk), actor=admin_account)

    def works():
        pages = session.get("/inbox/"), api.get("/api/v1/analyses")
        return [page.status_code == 200 for page in pages] + [Client().get(link).status_code == 302]

    assert works() == [True] * 3
    if closed_by == "0.1.0":
        User.objects.filter(pk=ase.pk).update(is_active=False)
    else:
        set_open(ase, False, admin_account)
    ase = set_open(ase, True, admin_account)
    assert works() == [False] * 3
    session, api = client_for(ase), api_for(ase)
    link = issue_password_link(ase, actor=admin_account)
    assert works() == [True] * 3
    assert list(problems()) == []


def test_a_token_expires_and_an_old_one_does_not(ase):
    output, old, today = io.StringIO(), issue_token(ase), timezone.localdate()
    ase.tokens.update(expires_at=None)
    call_command("token", "ase", "--days", "5", stdout=output)
    tokens = output.getvalue().strip(), issue_token(ase), old
    for days, working in ((4, 3), (6, 2), (89, 2), (91, 1), (9999, 1)):
        with on_day(today + timedelta(days)):
            assert [user_for_token(each) for each in tokens] == [None] * (3 - working) + [
                ase
            ] * working
    with pytest.raises(CommandError, match="1 to 365"):
        call_command("token", "ase", "--days", "366")


def test_a_double_click_shows_the_one_token_twice(ase, client_for):
    client, url = client_for(ase), "/accounts/profile/"
    form = {"key": client.get(url).context["form"]["key"].value(), "name": "Script", "days": 7}
    first, second = (client.post(url, form, follow=True).context["new_token"] for _ in range(2))
    assert (first, user_for_token(first)) == (second, ase)
    assert (ase.tokens.get().expires_at - timezone.now()).days == 6


def test_a_reload_does_not_show_the_token_again(ase, client_for):
    client, url = client_for(ase), "/accounts/profile/"
    form = {"key": client.get(url).context["form"]["key"].value(), "name": "Script"}
    page = client.post(url, form, follow=True)
    token = page.context["new_token"]
    assert token in page.text and page.redirect_chain == [(url, 302)]
    assert token not in client.get(url).text + str(dict(client.session))
