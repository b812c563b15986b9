"""What `static/js/keep.js` talks to, and the page that lists a person's working copies."""

from contextlib import suppress

from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from pydantic import ValidationError

from taram_site.accounts.access import user_of
from taram_site.copies import services
from taram_site.middleware import Handler

#: A form that is sent names its copy in this field, as `key:edit`.
SENT = "working_copy"


@never_cache
@require_http_methods(["GET", "POST"])
def listing(request: HttpRequest) -> HttpResponse:
    """Discarding posts the copy's name and nothing else, which `close_when_sent` takes up."""
    if request.method == "POST":
        return redirect("copies:list")
    copies = services.copies_of(user_of(request))
    opened = copies.filter(key=request.GET.get("read", "")).first()
    return render(request, "copies/list.html", {"copies": copies.defer("content"), "read": opened})


@never_cache
@require_GET
def of_page(request: HttpRequest) -> HttpResponse:
    user, path = user_of(request), request.GET.get("path", "")
    copies = services.copies_of(user).filter(Q(address=path) | Q(address__startswith=f"{path}?"))
    found = [
        {"key": c.key, "edit": c.edit, "form": c.form, "keptAt": c.kept_at, "fields": c.fields}
        for c in copies
    ]
    return JsonResponse({"owner": user.pk, "permit": services.permit_for(user), "copies": found})


@csrf_exempt  # No cookie counts here, and another site cannot come by a permit.
@login_not_required
@require_POST
def keep(request: HttpRequest) -> HttpResponse:
    owner = services.holder_of(request.headers.get("X-Permit", ""))
    if owner is None:
        return JsonResponse({"detail": "Sign in again in another tab."}, status=403)
    body = request.read(services.MAX_BYTES + 1)
    try:
        if len(body) > services.MAX_BYTES:
            raise services.Full(services.TOO_LARGE)
        services.keep(owner=owner, typing=services.Typing.model_validate_json(body))
    except services.Full as full:
        return JsonResponse({"detail": str(full)}, status=413)
    except ValidationError:
        return JsonResponse({"detail": "The server could not read it."}, status=400)
    return JsonResponse({})


def close_when_sent(get_response: Handler) -> Handler:
    """A form that is accepted answers with a redirect, and its working copy has then served."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if (
            request.method == "POST"
            and response.status_code in (302, 303)
            and request.user.is_authenticated
            and not response["Location"].startswith(reverse("accounts:login"))
        ):
            key, _, edit = request.POST.get(SENT, "").partition(":")
            with suppress(ValidationError):
                closed = services.Typing.model_validate({"key": key, "edit": edit})
                services.keep(owner=user_of(request), typing=closed)
        return response

    return middleware
