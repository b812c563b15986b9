"""Single sign-on by OpenID Connect. It signs in existing accounts, matched by e-mail address."""

import logging
from typing import Any
from urllib.parse import quote

import jwt
import requests
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView

from taram_site.accounts.models import User
from taram_site.accounts.provider import BASIC, ProviderError, object_in, provider

logger = logging.getLogger(__name__)

#: How far the provider's clock may be from ours.
CLOCK_SECONDS = 120
_FAILURES = (ProviderError, requests.RequestException, jwt.PyJWTError, SuspiciousOperation)


def is_sign_on(request: HttpRequest, credentials: dict[str, Any] | None = None) -> bool:
    """Exempts the callback from the lockout. It has no password to guess, and no username: its
    failures would count against everyone who shares an address."""
    match = request.resolver_match
    return match is not None and match.view_name == "accounts:sso_callback"


class Backend(OIDCAuthenticationBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> User | None:
        if "nonce" not in credentials:
            return None
        try:
            self.provider = provider()
            self.OIDC_OP_USER_ENDPOINT = self.provider.userinfo_endpoint
            return super().authenticate(request, **credentials)
        except _FAILURES as error:
            _log(error)
            return None

    def get_token(self, payload: dict[str, str]) -> dict[str, Any]:
        """Present the secret in the other way if the first is turned down (RFC 6749, 2.3.1)."""
        grant = {key: value for key, value in payload.items() if not key.startswith("client_")}
        basic = quote(payload["client_id"], safe=""), quote(payload["client_secret"], safe="")
        for method in self.provider.client_methods:
            response = requests.post(
                self.provider.token_endpoint,
                data=grant if method == BASIC else payload,
                auth=basic if method == BASIC else None,
                timeout=self.get_settings("OIDC_TIMEOUT"),
            )
            if response.status_code not in (400, 401) or "invalid_grant" in response.text:
                break
        return object_in(response, "the token")

    def verify_token(self, token: str, **kwargs: Any) -> dict[str, Any]:
        """OpenID Connect Core 1.0, 3.1.3.7. With no `nonce`, the token is signed UserInfo."""
        required = ["sub", "exp", "iat"] if "nonce" in kwargs else []
        claims = jwt.decode(
            token,
            self.retrieve_matching_jwk(token).key,
            algorithms=[self.OIDC_RP_SIGN_ALGO],
            issuer=[self.get_settings("OIDC_OP_ISSUER")],
            audience=settings.OIDC_RP_CLIENT_ID,
            leeway=CLOCK_SECONDS,
            options={"require": required},
        )
        if claims.get("azp", settings.OIDC_RP_CLIENT_ID) != settings.OIDC_RP_CLIENT_ID:
            raise jwt.InvalidAudienceError
        if "nonce" in kwargs and claims.get("nonce") != kwargs["nonce"]:
            raise ProviderError("the ID token answers another request")
        return claims

    def get_userinfo(self, access_token: str, id_token: str, payload: dict[str, Any]) -> Any:
        """OpenID Connect Core 1.0, 5.3.2: it counts only if it is about the same person."""
        claims = super().get_userinfo(access_token, id_token, payload)
        if not isinstance(claims, dict) or claims.get("sub") != payload["sub"]:
            raise ProviderError("UserInfo is not about the subject of the ID token")
        return claims

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """The library requires a key id, which a provider with only one key may leave out."""
        key_id = jwt.get_unverified_header(token).get("kid")
        response = requests.get(self.provider.jwks_uri, timeout=self.get_settings("OIDC_TIMEOUT"))
        keys = [
            key
            for key in jwt.PyJWKSet.from_dict(object_in(response, "the set of keys")).keys
            if key_id in (None, key.key_id)
            and key.key_type == "RSA"
            and key.public_key_use != "enc"
        ]
        if len(keys) != 1:
            raise jwt.InvalidKeyError
        return keys[0]

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        verified = claims.get("email_verified", self.get_settings("OIDC_TRUST_EMAIL"))
        email = claims.get("email")
        return verified in (True, "true") and isinstance(email, str) and email.isprintable()

    def get_user(self, user_id: int) -> User | None:
        """The library would let a closed account keep its session."""
        return User.objects.filter(pk=user_id, is_active=True).first()


class Start(OIDCAuthenticationRequestView):
    def get(self, request: HttpRequest) -> HttpResponse:
        try:
            self.OIDC_OP_AUTH_ENDPOINT = provider().authorization_endpoint
        except _FAILURES as error:
            _log(error)
            messages.error(request, "The single sign-on provider did not answer as it should.")
            return redirect("accounts:login")
        response = super().get(request)
        if "?" in (address := self.OIDC_OP_AUTH_ENDPOINT):  # The library adds a second one.
            response["Location"] = response["Location"].replace(f"{address}?", f"{address}&", 1)
        return response


class Callback(OIDCAuthenticationCallbackView):
    def get(self, request: HttpRequest) -> HttpResponse:
        try:
            return super().get(request)
        except SuspiciousOperation:  # An answer that was used already, as after the Back button.
            return self.login_failure()

    def login_failure(self) -> HttpResponse:
        messages.error(
            self.request,
            "Single sign-on did not sign you in. Try again, or ask an administrator whether"
            " your e-mail address has an account here.",
        )
        return redirect("accounts:login")


def _log(error: Exception) -> None:
    logger.warning("Single sign-on failed: %s", getattr(error, "reason", error))


urlpatterns = [
    path("", login_not_required(Start.as_view()), name="sso"),
    path("callback/", login_not_required(Callback.as_view()), name="sso_callback"),
]
