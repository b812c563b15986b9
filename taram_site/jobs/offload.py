"""Running a whole view as an errand when its request is a large one. The view does not change."""

import hmac
import pickle
import secrets
from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any, TypeVar, cast

from django.core.exceptions import PermissionDenied
from django.core.handlers.exception import response_for_exception
from django.http import Http404, HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.crypto import salted_hmac

from taram_site.accounts.access import user_of
from taram_site.jobs import errands, parcels, waiting
from taram_site.jobs.errands import Errand, Failed, Made
from taram_site.jobs.models import Job
from taram_site.jobs.packing import Unpacked, pack_request, unpack_response

LABEL = "Large import"
#: A request with more than this is large, whatever it holds.
LARGE_BODY = 2**20
_KIND = f"{__name__}.answer"
_REMEMBERED = timedelta(days=1)
View = Callable[..., HttpResponse]
Function = TypeVar("Function", bound=Callable[..., Any])


def when_large(view: View, is_large: Callable[..., bool], title: str) -> View:
    """`is_large` takes the view's arguments. It must be quick, and refuse nobody itself."""

    @wraps(view)
    def routed(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if isinstance(request, Unpacked):
            return view(request, **arguments)
        if request.method == "GET" and "job" in request.GET and not waiting.is_api(request):
            return _collected(request)
        if not is_large(request, **arguments):
            return view(request, **arguments)
        try:
            return unpack_response(request, waiting.result_of(request, _errand(request, title)))
        except waiting.Pending as pending:
            return redirect(_address(request, job=pending.job.pk))
        except Failed as failure:
            return waiting.failure_page(request, title, failure)

    return routed


def has_large_body(request: HttpRequest, **arguments: Any) -> bool:
    length = request.headers.get("Content-Length", "")
    return request.method in ("POST", "PUT") and length.isdecimal() and float(length) > LARGE_BODY


def answer(job: Job) -> Made:
    if not job.owner.is_active:
        raise Failed("Your account is closed.", 403)
    request = Unpacked(errands.given(job), job.owner)
    assert request.resolver_match is not None
    errands.report("Reading and checking the data")
    try:
        response = request.resolver_match.func(request, **request.resolver_match.kwargs)
    except (Http404, PermissionDenied) as refusal:
        response = response_for_exception(request, refusal)
    return Made(request.pack_response(response))


def once(function: Function) -> Function:
    """Within errands, work the function out once a day for each owner and set of arguments."""

    @wraps(function)
    def remembering(*arguments: Any, **named: Any) -> Any:
        if (job := errands.current.get()) is None:
            return function(*arguments, **named)
        given = map(pickle.dumps, [*arguments, *named.items()])
        key = parcels.key_of(function.__name__, job.owner_id, str(timezone.localdate()), *given)
        # Signed, since unpickling runs code and the database is no place to take code from.
        if (kept := parcels.get(key)) and hmac.compare_digest(kept[:32], _signed(key, kept[32:])):
            return pickle.loads(kept[32:])
        result = function(*arguments, **named)
        pickled = pickle.dumps(result)
        parcels.put(key, _signed(key, pickled) + pickled, _REMEMBERED)
        return result

    return cast(Function, remembering)


def _signed(key: str, content: bytes) -> bytes:
    return salted_hmac(f"{__name__}/{key}", content, algorithm="sha256").digest()


def _errand(request: HttpRequest, title: str) -> Errand:
    """A reload or a double click joins the errand under way. A program's every write is its own."""
    user = user_of(request)
    if is_page := not waiting.is_api(request):
        get_token(request)  # The page that comes back has forms, so the browser needs the cookie.
    # The API reads JSON whatever it is labelled, and curl labels it as a form.
    packed = pack_request(request, is_form=is_page or request.content_type == "multipart/form-data")
    joins = request.method == "GET" or waiting.is_browser(request)
    key = parcels.key_of(user.pk, packed, "" if joins else secrets.token_hex())
    return Errand(_KIND, user, title, key, {"path": request.path}, packed)


def _collected(request: HttpRequest) -> HttpResponse:
    """Progress, and then the answer. That is handed over once, so a reload is never out of date."""
    number = request.GET["job"]
    own = Job.errands.filter(owner=user_of(request), kind=_KIND, payload__path=request.path)
    is_number = number.isascii() and number.isdecimal() and len(number) < 18
    if not (is_number and (job := own.filter(pk=int(number)).first())):
        return redirect(_address(request))
    if job.is_open:
        return waiting.progress_page(request, job, back=_address(request))
    try:
        packed = errands.output_of(job)
    except Failed as failure:
        if job.state == Job.State.DONE:
            return redirect(_address(request))
        return waiting.failure_page(request, job.title, failure, back=_address(request))
    parcels.drop(job.result["parcel"])
    return unpack_response(request, packed)


def _address(request: HttpRequest, job: int | None = None) -> str:
    query = request.GET.copy()
    query.setlist("job", [str(job)] if job else [])
    return f"{request.path}?{query.urlencode()}".removesuffix("?")
