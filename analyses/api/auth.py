"""Bearer tokens."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from taram_site.accounts.models import User
from taram_site.accounts.tokens import user_for_token


class TokenAuth(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        """The token's owner becomes `request.user`, whoever a session cookie may name."""
        if user := user_for_token(token):
            request.user = user
        return user
