"""How the services' refusals become HTTP answers."""

from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import NinjaAPI, Schema
from ninja.errors import AuthenticationError, ValidationError

from analyses.engine import InputError
from analyses.record.versions import Refused, Stale
from fleets.record.errors import Refused as DataRefused


class Fault(Schema):
    field: str
    message: str


class Error(Schema):
    detail: str
    errors: list[Fault] = []


_REFUSALS: tuple[tuple[type[Exception], int, str], ...] = (
    (AuthenticationError, 401, "Send a valid, unexpired token as Authorization: Bearer TOKEN."),
    (PermissionDenied, 403, "Your role may not do this."),
    (Http404, 404, "Not found."),
    (Refused, 409, ""),
    (DataRefused, 422, ""),
    (Stale, 412, ""),
    (RequestDataTooBig, 413, "The body is larger than 64 MB."),
)


def optional(rows: Any, pk: int | None) -> Any:
    """The row that a request names, None if it names none, and otherwise a 404."""
    return None if pk is None else get_object_or_404(rows, pk=pk)


def install(api: NinjaAPI) -> None:
    def unusable(request: HttpRequest, faults: list[Fault]) -> HttpResponse:
        detail = "\n".join(f"{f.field}: {f.message}".removeprefix(": ") for f in faults)
        return api.create_response(request, Error(detail=detail, errors=faults), status=422)

    @api.exception_handler(InputError)
    def bad_file(request: HttpRequest, error: InputError) -> HttpResponse:
        return unusable(request, [Fault(field=p.field, message=p.message) for p in error.problems])

    @api.exception_handler(ValidationError)
    def bad_parameter(request: HttpRequest, error: ValidationError) -> HttpResponse:
        faults = [Fault(field=str(each["loc"][-1]), message=each["msg"]) for each in error.errors]
        return unusable(request, faults)

    def refuse(kind: type[Exception], status: int, detail: str) -> None:
        @api.exception_handler(kind)
        def refused(request: HttpRequest, error: Exception) -> HttpResponse:
            return api.create_response(request, {"detail": detail or str(error)}, status=status)

    for refusal in _REFUSALS:
        refuse(*refusal)
