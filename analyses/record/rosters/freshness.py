"""Whether the lists that a file uses suit its date, and whether newer ones have come."""

import datetime
from collections.abc import Iterator

from analyses.engine.results import Notice
from analyses.record.dotted_paths import Document
from analyses.record.rosters.references import Source, latest_source
from fleets.record.snapshots import lists_of

# Ages are taken as they stand, so an older list understates wear-out by the flying done since.
STALE_DAYS = 30


def notices(document: Document, found: dict[str, Source]) -> list[Notice]:
    """Warnings about dates that the engine cannot see: those of the lists and their findings."""
    if "as_of" not in document:
        return []
    as_of = datetime.date.fromisoformat(document["as_of"])
    return [
        Notice(code="data_date", message=message, field=path, paragraph=paragraph)
        for path, source in found.items()
        for message, paragraph in _date_faults(source, as_of)
    ]


def _date_faults(source: Source, as_of: datetime.date) -> Iterator[tuple[str, str]]:
    snapshot, findings = source.snapshot, source.findings
    if abs(days := (as_of - snapshot.as_of).days) > STALE_DAYS:
        yield (
            f"The ages in {snapshot} are taken as they stand on {as_of}, "
            f"{abs(days):,} days {'later' if days > 0 else 'earlier'}. "
            "Use a list from about the analysis date, or date the analysis as the list.",
            "7.3.1.3",
        )
    if findings and findings.ageless and findings.as_of < snapshot.as_of:
        yield (
            f"{findings.ageless:,} of the {findings} have no age, so they are put at the "
            f"airplanes' ages on {snapshot.as_of}. That understates the risk: give their ages.",
            "7.1.7",
        )


def newer(found: dict[str, Source], condition_id: int) -> dict[str, Source]:
    """The newest data of each fleet, by path, where it is not what the file uses."""
    offers = {}
    for path, source in found.items():
        latest = latest_source(lists_of(source.snapshot.fleet)[0], condition_id)
        if latest != source:
            offers[path] = latest
    return offers
