"""Single sign-on against an OpenID Connect provider on loopback."""

import importlib
import runpy

import pytest
import requests
from django.urls import clear_url_caches
from oidc_provider_mock import run_server_in_thread

from taram_site import settings as site_settings
from taram_site import urls as site_urls
from taram_site.accounts import urls as account_urls
from taram_site.accounts.models import User


def reload_urls():
    importlib.reload(account_urls)
    importlib.reload(site_urls)
    clear_url_caches()


@pytest.fixture
def provider(settings, monkeypatch):
    monkeypatch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
    with run_server_in_thread() as server:
        address = f"http://localhost:{server.server_port}"
        known = requests.get(f"{address}/.well-known/openid-configuration").json()
        for name, value in {
            "CLIENT_ID": "taram",
            "CLIENT_SECRET": "for this test only",
            "ISSUER": known["issuer"],
            "AUTHORIZATION_URL": known["authorization_endpoint"],
            "TOKEN_URL": known["token_endpoint"],
            "USERINFO_URL": known["userinfo_endpoint"],
            "JWKS_URL": known["jwks_uri"],
        }.items():
            monkeypatch.setenv(f"TARAM_OIDC_{name}", value)
        for name, value in runpy.run_path(site_settings.__file__).items():
            if name.startswith(("OIDC_", "AUTHENTICATION_")):
                setattr(settings, name, value)
        reload_urls()
        yield address
    settings.OIDC_RP_CLIENT_ID = ""
    reload_urls()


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


def test_refuses_another_issuer(client, provider, ase, settings):
    settings.OIDC_OP_ISSUER = f"{provider}/other"
    assert "did not sign you in" in sign_on(client, provider, email=ase.email, email_verified=True)
