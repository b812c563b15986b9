from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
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


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, whose user may be out of reach with the database."""
    page = render_to_string("500.html", {"request_id": logs.request_id.get()})
    return HttpResponse(page, status=500)
