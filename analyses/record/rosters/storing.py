"""Keeping the lists of an analysis file as snapshots."""

import datetime
from typing import Any

from analyses.models import Condition
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document
from analyses.record.rosters.references import Source, copy_sharing_lists, places, sources
from fleets.models import Fleet
from fleets.record import snapshots
from taram_site.accounts.models import User

FROM_A_FILE = "From an analysis file"


def stored(
    document: Document, *, actor: User, condition: Condition, earlier: Document | None
) -> Document:
    """The file with each list stored and referred to. An unchanged list keeps its snapshot."""
    inline = [path for path, content in places(document) if isinstance(content, list)]
    if not inline:
        return document
    before = list(sources(earlier).values()) if earlier else []
    document = copy_sharing_lists(document)
    for path in inline:
        source = _store(document, path, actor, condition, before)
        before = [other for other in before if other.snapshot.fleet != source.snapshot.fleet]
        dotted_paths.put(document, path, source.reference)
    return document


def store_list(
    document: Document, path: str, *, actor: User, fleet: Fleet, condition: Condition
) -> Source:
    """Keep an analysis file's list as a snapshot, and its findings as the condition's."""
    airplanes, findings = snapshots.split_findings(dotted_paths.get(document, path))
    date = datetime.date.fromisoformat(document["as_of"])
    common: Any = {"actor": actor, "fleet": fleet, "as_of": date, "note": FROM_A_FILE}
    snapshot = snapshots.add_snapshot(airplanes=airplanes, **common)
    if not findings:
        return Source.of(snapshot, None)
    if any(row.keys() & {"finding_age", "growth", "last_clean_age"} for row in findings.values()):
        common["unit"] = dotted_paths.get(document, "life.unit") or ""
    return Source.of(
        snapshot, snapshots.add_findings(condition_id=condition.pk, findings=findings, **common)
    )


def _store(
    document: Document, path: str, actor: User, condition: Condition, before: list[Source]
) -> Source:
    records, unit = dotted_paths.get(document, path), dotted_paths.get(document, "life.unit")
    for source in before:
        if (
            source.serves(unit)
            and source.snapshot.count == len(records)
            and source.records() == records
        ):
            return source
    # A list typed into one analysis gets a fleet of its own: as the newest snapshot of a shared
    # fleet it would be offered to other analyses, and shown to that fleet's DAH.
    name = dotted_paths.get(document, path.replace("airplanes", "name")) or document.get(
        "title", "Fleet"
    )
    fleet = snapshots.create_fleet(actor=actor, name=name)
    return store_list(document, path, actor=actor, fleet=fleet, condition=condition)
