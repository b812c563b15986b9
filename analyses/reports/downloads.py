"""Files that the pages of an analysis send."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from analyses.models import Version

CSV = "text/csv; charset=utf-8"


def file_name(version: Version, ending: str) -> str:
    return f"analysis-{version.analysis_id}-v{version.number}{ending}"


def file_response(
    content: bytes | str, content_type: str, name: str, *, inline: bool = False
) -> HttpResponse:
    """The browser saves the file under `name`, or with `inline` shows it."""
    disposition = content_disposition_header(not inline, name)
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def attached_file(name: str, content: bytes) -> HttpResponse:
    """Never as a type that a browser would show: what a user uploads may be HTML."""
    return file_response(content, "application/octet-stream", name)
