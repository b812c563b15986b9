import re

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError

from taram_site.accounts.demo import create_demo_accounts
from taram_site.accounts.models import ApiToken, User
from taram_site.accounts.tokens import issue_token, user_for_token
from taram_site.audit.log import events_for
from taram_site.environment import SetupError

OLD, NEW = "the first password", "a much better one"


@pytest.fixture
def engineer(ase):
    ase.set_password(OLD)
    ase.save()
    return ase


def log_in(client, password, username="ase"):
    return client.post("/accounts/login/", {"username": username, "password": password}).status_code


def test_five_wrong_passwords_pause_only_that_account(client, engineer, ase2):
    assert [log_in(client, "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert log_in(client, OLD) == 429
    assert log_in(client, "wrong", "ase2") == 200


@pytest.mark.parametrize("username", ["a\0b", "x" * 1000, ""])
def test_an_odd_username_is_only_a_failed_sign_in(client, db, username):
    assert log_in(client, "wrong", username) == 200


def test_changing_a_password_ends_other_sessions(engineer, client_for, client):
    here, elsewhere = client_for(engineer), client_for(engineer)
    form = {"old_password": OLD, "new_password1": NEW, "new_password2": NEW}
    assert here.post("/accounts/password/", form, follow=True).status_code == 200
    assert elsewhere.get("/accounts/profile/").status_code == 302
    assert (log_in(client, OLD), log_in(client, NEW)) == (200, 302)
    assert events_for(engineer).last().action == "password.changed"


def test_reset_mails_one_link_that_works_once(client, engineer, mail_server, run_jobs):
    for _ in range(5):
        log_in(client, "wrong")
    for address in ["ASE@example.org", "ase@example.org", "nobody@example.org"]:
        assert client.post("/accounts/password/reset/", {"email": address}).status_code == 302
    run_jobs()
    (message,) = mail_server
    link = re.search(r"/accounts/\S+", message.body)[0]
    client.post(client.get(link).url, {"new_password1": NEW, "new_password2": NEW})
    assert log_in(client, NEW) == 302
    assert "has been used" in client.get(link).text


def test_reset_without_a_mail_server_says_what_to_do(client, db):
    assert "Ask an administrator" in client.get("/accounts/password/reset/").text


def test_a_token_is_shown_once_and_revoked_only_by_its_owner(ase, dah, client_for):
    client = client_for(ase)
    text = re.search(r"taram_[\w-]{43}", client.post("/accounts/profile/", {"name": "CI"}).text)[0]
    assert text not in client.get("/accounts/profile/").text + str(ApiToken.objects.values())
    revoke = f"/accounts/tokens/{ase.tokens.get().pk}/revoke/"
    assert client_for(dah).post(revoke).status_code == 404
    assert user_for_token(text) == ase
    client.post(revoke)
    assert user_for_token(text) is None


def test_revoking_one_token_spares_another_but_closing_the_account_does_not(ase, client_for):
    first, second = issue_token(ase, "first"), issue_token(ase, "second")
    client_for(ase).post(f"/accounts/tokens/{ase.tokens.get(name='first').pk}/revoke/")
    assert (user_for_token(first), user_for_token(second)) == (None, ase)
    User.objects.update(is_active=False)
    assert user_for_token(second) is None


@pytest.mark.parametrize(
    "words", [("token", "nobody"), ("createadmin", "ase"), ("createadmin", "a b")]
)
def test_commands_refuse_a_bad_username(ase, words):
    with pytest.raises(CommandError) as refusal:
        call_command(*words)
    assert refusal.value.returncode == 2


@pytest.mark.parametrize("change", [{"organization": None}, {"role": "ase"}, {"role": "pilot"}])
def test_database_ties_an_organization_to_the_dah_role(dah, change):
    with pytest.raises(IntegrityError):
        User.objects.update(**change)


def test_demo_passwords_stay_the_same_until_someone_changes_one(db, client):
    first = {user.username: password for user, password in create_demo_accounts()}
    assert len(set(first.values())) == 9
    assert log_in(client, first["ase"]) == 302
    User.objects.filter(username="chair").update(password="!")
    again = {user.username: password for user, password in create_demo_accounts()}
    assert again == first | {"chair": None}


def test_demo_keeps_out_of_a_store_in_use(ase):
    with pytest.raises(SetupError, match="accounts of its own"):
        create_demo_accounts()
