"""Single sign-on by OpenID Connect. It signs in existing accounts, matched by e-mail address."""

import logging
from typing import Any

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

logger = logging.getLogger(__name__)


class Backend(OIDCAuthenticationBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> User | None:
        if "nonce" not in credentials:
            return None
        try:
            return super().authenticate(request, **credentials)
        except (requests.RequestException, jwt.PyJWTError, SuspiciousOperation) as error:
            logger.warning("Single sign-on failed: %s", error)
            return None

    def verify_token(self, token: str, **kwargs: Any) -> dict[str, Any]:
        """The library checks the signature and nonce, but not who made the token, or for whom."""
        claims = super().verify_token(token, **kwargs)
        audience = claims.get("aud")
        audiences = audience if isinstance(audience, list) else [audience]
        if claims.get("iss") != self.get_settings("OIDC_OP_ISSUER"):
            raise jwt.InvalidIssuerError
        if settings.OIDC_RP_CLIENT_ID not in audiences:
            raise jwt.InvalidAudienceError
        return claims

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """The library requires a key id, which a provider with only one key may leave out."""
        key_id = jwt.get_unverified_header(token).get("kid")
        client = jwt.PyJWKClient(
            self.OIDC_OP_JWKS_ENDPOINT, timeout=self.get_settings("OIDC_TIMEOUT")
        )
        keys = [key for key in client.get_jwk_set().keys if key_id in (None, key.key_id)]
        if len(keys) != 1:
            raise jwt.InvalidKeyError
        return keys[0]

    def verify_claims(self, claims: dict[str, Any]) -> bool:
        verified = claims.get("email_verified", self.get_settings("OIDC_TRUST_EMAIL"))
        return verified in (True, "true")

    def get_user(self, user_id: int) -> User | None:
        """The library would let a closed account keep its session."""
        return User.objects.filter(pk=user_id, is_active=True).first()


class Callback(OIDCAuthenticationCallbackView):
    def login_failure(self) -> HttpResponse:
        messages.error(
            self.request,
            "Single sign-on did not sign you in. Try again, or ask an administrator whether"
            " your e-mail address has an account here.",
        )
        return redirect("accounts:login")


urlpatterns = [
    path("", login_not_required(OIDCAuthenticationRequestView.as_view()), name="sso"),
    path("callback/", login_not_required(Callback.as_view()), name="sso_callback"),
]
