"""A request and its response as bytes. Neither a session's cookie nor a token goes with them."""

import io
import json
from collections.abc import Sequence
from typing import Any
from zipfile import ZipFile, ZipInfo

from django.contrib import messages
from django.contrib.messages.storage.base import BaseStorage, Message
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.urls import resolve

from taram_site.accounts.models import User

_META = (
    "CONTENT_TYPE", "CONTENT_LENGTH", "CSRF_COOKIE", "HTTP_HOST", "HTTP_IF_MATCH",
    "HTTP_X_FORWARDED_PROTO", "QUERY_STRING", "SERVER_NAME", "SERVER_PORT",
)  # fmt: skip


class _Notices(BaseStorage):
    """The messages that came with the request, and afterwards those that its page did not show."""

    notices: list[tuple[int, str]]

    def _get(self, *args: Any, **kwargs: Any) -> tuple[list[Message], bool]:
        return [Message(level, text) for level, text in self.notices], True

    def _store(self, messages: list[Message], *args: Any, **kwargs: Any) -> list[Message]:
        self.notices = [(each.level, str(each)) for each in messages]
        return []


class Unpacked(HttpRequest):
    """A request that the web server has authenticated and checked for CSRF already."""

    body = b""

    def __init__(self, packed: bytes, user: User) -> None:
        super().__init__()
        head, (self.body, *contents) = _unzipped(packed)
        self.user, self.method, self.META = user, head["method"], head["meta"]
        self.path, self.path_info = head["path"], head["path_info"]
        self.content_type, self.resolver_match = head["content_type"], resolve(self.path_info)
        self.GET = QueryDict(self.META.get("QUERY_STRING"))
        form = QueryDict(mutable=True)
        for name, values in head["form"]:
            form.setlist(name, values)
        self.POST = form  # type: ignore[assignment]
        for (field, name), content in zip(head["files"], contents, strict=True):
            self.FILES.appendlist(field, SimpleUploadedFile(name, content))
        self._messages = _Notices(self)
        self._messages.notices = head["notices"]

    def pack_response(self, response: HttpResponse) -> bytes:
        self._messages.update(response)
        head = {
            "status": response.status_code,
            "headers": dict(response.headers),
            "notices": self._messages.notices,
        }
        return _zipped(head, [response.content])


def pack_request(request: HttpRequest, *, is_form: bool) -> bytes:
    """A form's fields and files, or else the body. The same request gives the same bytes."""
    uploads = request.FILES.lists() if is_form else ()
    files = [(field, file) for field, each in uploads for file in each]
    for _, file in files:
        file.seek(0)
    meta = {name: request.META[name] for name in _META if name in request.META}
    if is_form:  # A multipart boundary is new each time.
        meta["CONTENT_TYPE"] = request.content_type
    head = {
        "method": request.method,
        "path": request.path,
        "path_info": request.path_info,
        "content_type": request.content_type,
        "meta": meta,
        "form": list(request.POST.lists()) if is_form else [],
        "files": [(field, file.name) for field, file in files],
        "notices": [(each.level, str(each)) for each in messages.get_messages(request)],
    }
    return _zipped(head, [b"" if is_form else request.body, *(file.read() for _, file in files)])


def unpack_response(request: HttpRequest, packed: bytes) -> HttpResponse:
    head, (content,) = _unzipped(packed)
    for level, text in head["notices"]:
        messages.add_message(request, level, text)
    if head["status"] == HttpResponseRedirect.status_code:
        return HttpResponseRedirect(head["headers"]["Location"])
    return HttpResponse(content, status=head["status"], headers=head["headers"])


def _zipped(head: dict[str, Any], contents: Sequence[bytes]) -> bytes:
    with ZipFile(target := io.BytesIO(), "w") as archive:
        for number, content in enumerate([json.dumps(head).encode(), *contents]):
            archive.writestr(ZipInfo(str(number)), content)
    return target.getvalue()


def _unzipped(packed: bytes) -> tuple[dict[str, Any], list[bytes]]:
    with ZipFile(io.BytesIO(packed)) as archive:
        head, *contents = map(archive.read, archive.namelist())
    return json.loads(head), contents
