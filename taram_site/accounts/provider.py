"""Where the OpenID Connect provider is, and how it wants the client to identify itself."""

import time
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import requests
from django.conf import settings

BASIC, POST = "client_secret_basic", "client_secret_post"
_KEPT_SECONDS = 3600
#: The setting that overrides each address of the discovery document.
_ADDRESSES = {
    "authorization_endpoint": "OIDC_OP_AUTHORIZATION_ENDPOINT",
    "token_endpoint": "OIDC_OP_TOKEN_ENDPOINT",
    "userinfo_endpoint": "OIDC_OP_USER_ENDPOINT",
    "jwks_uri": "OIDC_OP_JWKS_ENDPOINT",
}


class ProviderError(Exception):
    """The provider's answer cannot be used. `reason` quotes none of it, and may be logged."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True)
class Provider:
    authorization_endpoint: str
    token_endpoint: str
    userinfo_endpoint: str
    jwks_uri: str
    # In the order to try. A provider may offer both and hold each client to the one registered.
    client_methods: tuple[str, ...]


def provider() -> Provider:
    """By OpenID Connect Discovery 1.0, unless the installation gives all four addresses."""
    given = {key: getattr(settings, name, "") for key, name in _ADDRESSES.items()}
    if all(given.values()):
        return Provider(**given, client_methods=(POST, BASIC))
    issuer = getattr(settings, "OIDC_OP_ISSUER", "")
    known = _discover(issuer, int(time.time() // _KEPT_SECONDS))
    schemes = ("https://",) if issuer.startswith("https:") else ("https://", "http://")
    for key in given:
        if not given[key] and not str(known.get(key)).startswith(schemes):
            raise ProviderError(f"the discovery document has no usable {key}")
    offered = str(known.get("token_endpoint_auth_methods_supported", BASIC))
    methods = (POST, BASIC) if POST in offered and BASIC not in offered else (BASIC, POST)
    return Provider(**{key: given[key] or known[key] for key in given}, client_methods=methods)


def object_in(response: requests.Response, what: str) -> dict[str, Any]:
    if not response.ok:
        raise ProviderError(f"{what} came with status {response.status_code}")
    if not isinstance(content := response.json(), dict):
        raise ProviderError(f"{what} is not a JSON object")
    return content


@lru_cache(maxsize=1)
def _discover(issuer: str, hour: int) -> dict[str, Any]:
    address = f"{issuer.rstrip('/')}/.well-known/openid-configuration"
    response = requests.get(address, timeout=getattr(settings, "OIDC_TIMEOUT", 10))
    known = object_in(response, "the discovery document")
    if known.get("issuer") != issuer:
        raise ProviderError("the discovery document's issuer is not TARAM_OIDC_ISSUER")
    return known
