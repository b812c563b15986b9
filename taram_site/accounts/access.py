"""Who may do what, by role. A refusal is a 403."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase

from taram_site.accounts.models import Role, User

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


def user_of(request: HttpRequest) -> User:
    """The signed-in person."""
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user


def require(user: User, *allowed: Role) -> None:
    if not user.is_active or user.role not in allowed:
        names = " or ".join(role.label for role in allowed)
        raise PermissionDenied(f"This needs the role of {names}.")


def roles(*allowed: Role) -> Callable[[View], View]:
    """Open a view to these roles only."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            require(user_of(request), *allowed)
            return view(request, *args, **kwargs)

        return cast(View, guarded)

    return decorate
