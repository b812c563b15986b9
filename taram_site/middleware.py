import codecs
import logging
import secrets
import time
from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.functional import SimpleLazyObject

from taram_site import logs
from taram_site.bodies import MAX_REQUEST_BYTES

logger = logging.getLogger("taram_site.request")
Handler = Callable[[HttpRequest], HttpResponse]

# Python knows others, such as UTF-7, in which plain bytes spell a NUL or half a character.
_FORM_ENCODINGS = ("utf-8", "ascii", "iso8859-1", "cp1252")


def log_requests(get_response: Handler) -> Handler:
    """Give each request an id, and log it without its query, its body or any text in its path."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        reset = logs.request_id.set(secrets.token_hex(6))
        try:
            response = get_response(request)
            response["X-Request-ID"] = logs.request_id.get()
            if "Cache-Control" not in response:
                patch_cache_control(response, private=True)
            if request.path != "/healthz" or response.status_code != 200:
                user = _known_user(request)
                logger.info(
                    "%s %s %s user=%s %.0f ms",
                    request.method, _route(request), response.status_code,
                    getattr(user, "pk", None) or "-", 1000 * (time.perf_counter() - started),
                )  # fmt: skip
            return response
        finally:
            logs.request_id.reset(reset)

    return middleware


def _known_user(request: HttpRequest) -> object:
    """A token's owner, or the session's user if the request needed it. This makes no query."""
    user = getattr(request, "user", None)
    return getattr(request, "_cached_user", None) if type(user) is SimpleLazyObject else user


def _route(request: HttpRequest) -> str:
    if (match := request.resolver_match) is None:
        return "(no route)"
    route = match.route
    for name, value in match.kwargs.items():
        route = route.replace(f"<int:{name}>", str(value))
    return f"/{route}"


def refuse_malformed(get_response: Handler) -> Handler:
    """Turn away what no view could handle: a huge body, or a NUL, which PostgreSQL cannot hold."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and float(length) > MAX_REQUEST_BYTES:
            return _refusal(
                request, 413, f"The request is larger than {MAX_REQUEST_BYTES >> 20} MB."
            )
        if request.encoding and codecs.lookup(request.encoding).name not in _FORM_ENCODINGS:
            request.encoding = "utf-8"
        query = request.META.get("QUERY_STRING", "")
        if "\0" in request.path + query or "%00" in query:
            return _refusal(request, 400, "The address contains a NUL character.")
        return get_response(request)

    return middleware


def _refusal(request: HttpRequest, status: int, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status)
    return HttpResponse(text, status=status, content_type="text/plain")


def sign_in_outside_fragments(get_response: Handler) -> Handler:
    """When a session has ended, do not let htmx swap the sign-in page into part of another."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        location = response.get("Location", "")
        if "HX-Request" in request.headers and location.startswith(reverse(settings.LOGIN_URL)):
            try:
                page = urlsplit(request.headers.get("HX-Current-URL", "/")).path
            except ValueError:
                page = "/"
            return HttpResponse(status=401, headers={"HX-Redirect": redirect_to_login(page).url})
        return response

    return middleware
