"""Bearer tokens."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from taram_site.accounts.access import user_of
from taram_site.accounts.models import User
from taram_site.accounts.tokens import user_for_token
from taram_site.jobs.packing import Unpacked


class TokenAuth(HttpBearer):
    def __call__(self, request: HttpRequest) -> User | None:
        """A request that reaches a worker has shown its token to the web server."""
        return user_of(request) if isinstance(request, Unpacked) else super().__call__(request)

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        """The token's owner becomes `request.user`, whoever a session cookie may name."""
        if user := user_for_token(token):
            request.user = user
        return user
