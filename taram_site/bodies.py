"""Request bodies that come in chunks, as from a streaming client or a proxy that does not buffer.

Django reads as many bytes as Content-Length gives, and so takes such a body for an empty one.
"""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import IO
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

#: Django sets no limit on an uploaded file. Below this one, a form can explain its own limit.
MAX_REQUEST_BYTES = 256 * 2**20
_BLOCK = 2**20


def with_length(application: WSGIApplication) -> WSGIApplication:
    """Read a chunked body first, to one byte past its limit, so that every size check sees it."""

    def measured(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            return application(environ, start_response)
        if not environ.get("wsgi.input_terminated"):  # Reading to the end would wait for ever.
            return _refuse(start_response, "411 Length Required", "Send a Content-Length.")
        has_files = environ.get("CONTENT_TYPE", "").lower().startswith("multipart/form-data")
        most = MAX_REQUEST_BYTES if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        with SpooledTemporaryFile(_BLOCK) as body:
            if not _copied(environ["wsgi.input"], body, most + 1):
                return _refuse(start_response, "400 Bad Request", "The body arrived damaged.")
            environ.update({"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body})
            body.seek(0)
            return application(environ, start_response)

    return measured


def _copied(source: InputStream, target: IO[bytes], most: int) -> bool:
    while target.tell() < most:
        try:
            block = source.read(min(_BLOCK, most - target.tell()))
        except Exception:  # Each server has exceptions of its own for a broken chunk.
            return False
        if not block:
            break
        target.write(block)
    return True


def _refuse(start_response: StartResponse, status: str, text: str) -> list[bytes]:
    start_response(status, [("Content-Type", "text/plain"), ("Content-Length", str(len(text)))])
    return [text.encode()]
