"""Single sign-on against an OpenID Connect provider on loopback."""

import base64
import importlib
import json
import runpy
from types import SimpleNamespace

import pytest
import requests
from django.test import Client
from django.urls import clear_url_caches
from joserfc import jwt
from oidc_provider_mock import run_server_in_thread

from taram_site import settings as site_settings
from taram_site import urls as site_urls
from taram_site.accounts import urls as account_urls
from taram_site.accounts.models import User


def reload_urls():
    importlib.reload(account_urls)
    importlib.reload(site_urls)
    clear_url_caches()


ADDRESSES = {
    "AUTHORIZATION_URL": "authorization_endpoint",
    "TOKEN_URL": "token_endpoint",
    "USERINFO_URL": "userinfo_endpoint",
    "JWKS_URL": "jwks_uri",
}
DISCOVERY = "/.well-known/openid-configuration"


@pytest.fixture
def configure(settings, monkeypatch):
    def from_environment(**values):
        for name, value in values.items():
            monkeypatch.setenv(f"TARAM_OIDC_{name}", value)
        for name, value in runpy.run_path(site_settings.__file__).items():
            if name.startswith(("OIDC_", "AUTHENTICATION_", "AXES_")):
                setattr(settings, name, value)
        reload_urls()

    yield from_environment
    settings.OIDC_RP_CLIENT_ID = ""
    reload_urls()


@pytest.fixture
def provider(configure, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with run_server_in_thread() as server:
        address = f"http://localhost:{server.server_port}"
        configure(CLIENT_ID="taram", CLIENT_SECRET="for: this+test%only", ISSUER=address)
        yield address


@pytest.fixture
def exchanges(monkeypatch):
    """Each request to the provider. `rewrites` maps a path to a change of its JSON answer."""
    send, seen = requests.Session.send, SimpleNamespace(requests=[], rewrites={})

    def relay(session, request, **options):
        seen.requests.append(request)
        response = send(session, request, **options)
        if rewrite := seen.rewrites.get(request.path_url):
            response._content = json.dumps(rewrite(response.json())).encode()
        return response

    monkeypatch.setattr(requests.Session, "send", relay)
    return seen


def signs_in(client, provider, user):
    page = sign_on(client, provider, email=user.email, email_verified=True)
    assert ("Your account" in page) != ("did not sign you in" in page)
    return "Your account" in page


def by_hand(provider):
    known = requests.get(provider + DISCOVERY).json()
    return {name: known[key] for name, key in ADDRESSES.items()}


def issue_with(monkeypatch, change):
    """Have the provider sign other claims."""
    encode = jwt.encode
    monkeypatch.setattr(
        jwt,
        "encode",
        lambda header, claims, *rest, **more: encode(header, change(claims), *rest, **more),
    )


def sign_on(client, provider, **claims):
    requests.put(f"{provider}/users/someone", json=claims).raise_for_status()
    at_provider = client.get("/accounts/sso/?next=/accounts/profile/").url
    back = requests.post(at_provider, data={"sub": "someone"}, allow_redirects=False)
    return client.get(back.headers["Location"], follow=True).text


def test_signs_in_an_existing_account_until_it_is_closed(client, provider, ase):
    assert "Use single sign-on" in client.get("/accounts/login/").text
    assert "Your account" in sign_on(client, provider, email="ASE@example.org", email_verified=True)
    User.objects.update(is_active=False)
    assert client.get("/accounts/profile/").status_code == 302


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "stranger@example.org", "email_verified": True},
        {"email": "ase@example.org", "email_verified": False},
        {"email": "ase@example.org"},
        {"email": "", "email_verified": True},
    ],
)
def test_refuses_an_unknown_or_unverified_address(client, provider, ase, claims):
    assert "did not sign you in" in sign_on(client, provider, **claims)
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    "change",
    [
        {"iss": "http://localhost/other"},
        {"aud": "another client"},
        {"aud": ["taram", "another client"], "azp": "another client"},
        {"nonce": "of another request"},
        {"sub": "someone else"},
    ],
    ids=str,
)
def test_refuses_a_token_for_something_else(client, provider, ase, monkeypatch, change):
    issue_with(monkeypatch, lambda claims: claims | change)
    assert not signs_in(client, provider, ase)


@pytest.mark.parametrize(
    ("ahead", "accepted"), [(2, True), (90, True), (600, False), (-7200, False)]
)
def test_the_providers_clock_may_be_a_little_off(
    client, provider, ase, monkeypatch, ahead, accepted
):
    def shifted(claims):
        return claims | {
            "iat": claims["iat"] + ahead,
            "nbf": claims["iat"] + ahead,
            "exp": claims["exp"] + ahead,
        }

    issue_with(monkeypatch, shifted)
    assert signs_in(client, provider, ase) == accepted


def test_failures_at_one_address_lock_nobody_out(client, provider, ase):
    for _ in range(6):
        page = sign_on(Client(), provider, email="stranger@example.org", email_verified=True)
        assert "did not sign you in" in page
    assert signs_in(client, provider, ase)
    guesses = [
        Client().post("/accounts/login/", {"username": "ase", "password": "x"}) for _ in range(5)
    ]
    assert guesses[-1].status_code == 429


@pytest.mark.parametrize("discovered", [True, False])
@pytest.mark.parametrize("method", ["client_secret_basic", "client_secret_post"])
def test_a_client_held_to_either_method_signs_in(
    client, provider, configure, exchanges, ase, method, discovered
):
    registration = {
        "redirect_uris": ["http://testserver/accounts/sso/callback/"],
        "token_endpoint_auth_method": method,
    }
    made = requests.post(f"{provider}/oauth2/clients", json=registration).json()
    addresses = {} if discovered else by_hand(provider)
    configure(CLIENT_ID=made["client_id"], CLIENT_SECRET=made["client_secret"], **addresses)
    exchanges.requests.clear()
    assert signs_in(client, provider, ase)
    first = next(each for each in exchanges.requests if each.path_url == "/oauth2/token")
    assert ("Authorization" in first.headers, "client_secret" in first.body) == (
        discovered,
        not discovered,
    )
    assert discovered or DISCOVERY not in [each.path_url for each in exchanges.requests]


def test_basic_credentials_are_form_encoded(client, provider, exchanges, ase):
    assert signs_in(client, provider, ase)
    [header] = [
        e.headers["Authorization"] for e in exchanges.requests if e.path_url == "/oauth2/token"
    ]
    assert base64.b64decode(header.removeprefix("Basic ")) == b"taram:for%3A%20this%2Btest%25only"


@pytest.mark.parametrize("path", ["/oauth2/token", "/jwks", "/userinfo"])
@pytest.mark.parametrize("answer", [[], {}, {"id_token": 1, "keys": 1, "sub": 1}], ids=str)
def test_a_malformed_answer_is_a_refusal(client, provider, exchanges, ase, path, answer):
    exchanges.rewrites[path] = lambda _: answer
    assert not signs_in(client, provider, ase)


@pytest.mark.parametrize(
    "change", [{"issuer": "http://localhost/other"}, {"jwks_uri": None}], ids=str
)
def test_an_unusable_discovery_document_is_named_in_the_log(
    client, provider, exchanges, db, caplog, change
):
    exchanges.rewrites[DISCOVERY] = lambda known: known | change
    assert "did not answer as it should" in client.get("/accounts/sso/", follow=True).text
    assert next(iter(change)) in caplog.text


def test_an_address_with_a_query_of_its_own_and_a_used_answer(client, provider, configure, ase):
    configure(AUTHORIZATION_URL=f"{provider}/oauth2/authorize?policy=staff")
    assert signs_in(client, provider, ase)
    client.logout()
    assert "?policy=staff&response_type=code" in client.get("/accounts/sso/").url
    used = client.get("/accounts/sso/callback/?code=1&state=used", follow=True)
    assert "did not sign you in" in used.text
