"""Whether reading or importing is work for a worker. No answer here reads a whole file or list."""

from collections.abc import Iterable

from django.core.files.uploadedfile import UploadedFile
from django.db.models import BinaryField, QuerySet
from django.db.models.functions import Substr

from fleets.importing import MAX_BYTES
from fleets.models import DataFile, Kind, Snapshot, Submission, Upload

LARGE_BYTES = 256 * 2**10
LARGE_AIRPLANES = 5_000
_START = 64


def is_large_file(size: int, start: bytes) -> bool:
    """A workbook or markup may stand for far more than its size. One past the limit is not read."""
    is_packed = start.startswith((b"PK", b"\xd0\xcf")) or b"<" in start
    return size <= MAX_BYTES and (size > LARGE_BYTES or is_packed)


def has_large_files(files: Iterable[UploadedFile]) -> bool:
    for file in files:
        start = file.read(_START)
        file.seek(0)
        if is_large_file(file.size or 0, start):
            return True
    return False


def is_large_fleet(fleet_id: int | None) -> bool:
    """New data is set against the lists that a fleet has."""
    return Snapshot.objects.filter(fleet=fleet_id, count__gt=LARGE_AIRPLANES).exists()


def has_large_uploads(uploads: QuerySet[Upload]) -> bool:
    tables = uploads.filter(done=False).exclude(kind=Kind.ATTACHMENT)
    tables = tables.annotate(start=Substr("content", 1, _START, output_field=BinaryField()))
    return any(
        is_large_file(size, bytes(start)) or is_large_fleet(fleet_id)
        for size, start, fleet_id in tables.values_list("size", "start", "fleet")
    )


def awaits_large_import(submissions: QuerySet[Submission], pk: int) -> bool:
    waiting = submissions.filter(pk=pk, response=None).exclude(fleet=None)
    if (fleet_id := waiting.values_list("fleet", flat=True).first()) is None:
        return False
    files = DataFile.objects.filter(submission=pk, count__gt=LARGE_AIRPLANES)
    return files.exists() or is_large_fleet(fleet_id)
