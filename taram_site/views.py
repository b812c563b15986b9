from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import (
    BadRequest,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string

from taram_site import logs
from taram_site.accounts.access import user_of


def home(request: HttpRequest) -> HttpResponse:
    return redirect("accounts:people" if user_of(request).is_admin else "/inbox/")


@login_not_required
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Names the limit that was passed."""
    causes: dict[type[Exception], str] = {
        BadRequest: str(exception),
        RequestDataTooBig: f"It is larger than {settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20} MB.",
        TooManyFieldsSent: f"It has more than {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields.",
        TooManyFilesSent: f"It has more than {settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files.",
    }
    cause = causes.get(type(exception), "")
    if request.path.startswith("/api/"):
        return JsonResponse(
            {"detail": f"The request could not be read. {cause}".strip()}, status=400
        )
    return render(request, "400.html", {"cause": cause}, status=400)


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, whose user may be out of reach with the database."""
    page = render_to_string("500.html", {"request_id": logs.request_id.get()})
    return HttpResponse(page, status=500)
