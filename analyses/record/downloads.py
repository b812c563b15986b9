"""Knowing a file that left the store when it comes back, edited or not.

A file carries no label, which anyone could drop and which older files would lack. It is known by
its marks: a digest of each value, each line of text and each airplane list. Stored marks are
sealed, so how they are made cannot change. `likeness` decides which of them count.
"""

import hashlib
from collections.abc import Iterator

from django.db import connection, transaction

from analyses.models import Download, Version
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.record.events import record_on
from fleets.models import Snapshot
from taram_site.accounts.models import User

MOST_MARKS = 2000
# What the product writes, or picks from a few choices, is alike in files that never met.
_COMMON_KEYS = {"format", "method", "unit", "confidence", "snapshot", "findings", "seed", "trials"}
_COMMON_KEYS |= {"same_as", "serves"}
_COMMON_TEXT = "Computed by paragraph"


def note_download(*, actor: User | None, version: Version) -> None:
    """Put a version's first download on record. Call it wherever its file leaves, in any form."""
    if Download.objects.filter(version=version).exists():
        return
    marks = all_marks(version)
    with transaction.atomic():
        made, is_first = Download.objects.get_or_create(version=version, defaults={"marks": marks})
        if is_first:
            record_on(version, actor, "version.downloaded", made)


def all_marks(version: Version) -> list[int]:
    lists = rosters.sources(version.document).values()
    return sorted(marks_of(version.document) | {list_mark(each.snapshot) for each in lists})


def marks_of(document: Document) -> set[int]:
    """The smallest digests are a fair sample of a very long file."""
    return set(sorted({_mark(piece) for piece in _pieces(document)})[:MOST_MARKS])


def list_mark(snapshot: Snapshot) -> int:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT sha256(convert_to(airplanes::text, 'UTF8')) FROM fleets_snapshot WHERE id = %s",
            [snapshot.pk],
        )
        return _mark(bytes(cursor.fetchone()[0]).hex())


def holding_list(snapshot: Snapshot, version: Version) -> list[int]:
    """The fleets that had this very list in an earlier download."""
    mark = list_mark(snapshot)
    carriers = Version.objects.filter(download__marks__contains=[mark], pk__lt=version.pk)
    keys = {
        reference["snapshot"]
        for document in carriers.values_list("document", flat=True)
        for _, reference in rosters.places(document)
    }
    alike = Snapshot.objects.filter(pk__in=keys, count=snapshot.count).only("fleet")
    return [each.fleet_id for each in alike if list_mark(each) == mark]


def _pieces(document: Document) -> Iterator[str]:
    """Without row numbers, so that moving a row changes nothing."""
    for path, value in dotted_paths.leaves({**document, "guidelines": None}):
        keys = [key for key in path.split(".") if not key.isdecimal()]
        if not keys or keys[-1] in _COMMON_KEYS or value in (0, 1):
            continue
        if isinstance(value, str):
            lines = (" ".join(line.split()) for line in value.splitlines())
            yield from (line for line in lines if line and not line.startswith(_COMMON_TEXT))
        else:
            yield f"{keys[-1]}={str(value).removesuffix('.0')}"


def _mark(piece: str) -> int:
    return int.from_bytes(hashlib.sha256(piece.encode(errors="replace")).digest()[:8], signed=True)
