"""Part 2 as it is read, and the files that are its sources."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile

from analyses.api.errors import Error
from analyses.record import access, downloads, enclosures
from analyses.reports.downloads import attached_file
from analyses.reports.summary import part2_rows
from taram_site.accounts.access import user_of

router = Router(tags=["analyses"])


class AttachedFile(Schema):
    id: int
    name: str
    size: int
    sha256: str = Field(description="What `file` takes in `part2_sources`.")


class Part2Row(Schema):
    key: str
    label: str
    value: str
    source: str = ""
    assumptions: str = ""
    confidence: str | None = None
    lacks: list[str] = Field(description="What it needs before the version can be submitted.")
    flagged: bool = Field(description="Its text may be stale. `confirmed` on a PUT clears this.")


class Part2(Schema):
    rows: list[Part2Row]
    files: list[AttachedFile] = Field(description="Those that are sealed with the version.")


@router.get("/analyses/{int:pk}/versions/{int:number}/part2", response=Part2)
def read_part2(request: HttpRequest, pk: int, number: int) -> Any:
    """Each row with what it shares with others, and what fills itself, written out."""
    user = user_of(request)
    version = access.get_version(user, pk, number)
    downloads.note_download(actor=user, version=version)
    return {
        "rows": [row | {"lacks": row["entry"].lacks} for row in part2_rows(version)],
        "files": list(dict.fromkeys(file for _, file in enclosures.sources_of(version) if file)),
    }


@router.post("/analyses/{int:pk}/source-files", response={201: AttachedFile, 422: Error})
def upload_source_file(
    request: HttpRequest, pk: int, file: File[UploadedFile | None] = None, holder: Form[str] = ""
) -> Any:
    """Cite it in a PUT. An ASE gives `holder`: the id of the DAH whose data it is, or `none`."""
    user = user_of(request)
    analysis = access.get_analysis(user, pk)
    return Status(201, enclosures.receive(actor=user, analysis=analysis, file=file, holder=holder))


@router.get("/source-files/{int:pk}")
def read_source_file(request: HttpRequest, pk: int) -> HttpResponse:
    """The file, byte for byte."""
    file = get_object_or_404(enclosures.visible_files(user_of(request)), pk=pk)
    return attached_file(file.name, bytes(file.content))
