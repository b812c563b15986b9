"""Who may open a page, and by which methods."""

from django.http import Http404, HttpRequest
from django.views.decorators.http import require_http_methods

from taram_site.accounts.access import roles, user_of
from taram_site.accounts.models import Role, User

form_view = require_http_methods(["GET", "POST"])
readers = roles(Role.ASE, Role.DAH, Role.MEMBER, Role.CHAIR)
faa_only = roles(Role.ASE, Role.MEMBER, Role.CHAIR)


def faa_user(request: HttpRequest) -> User:
    """Anybody else learns nothing: not even that there is such a page, or a decision."""
    if not (user := user_of(request)).is_faa:
        raise Http404
    return user
