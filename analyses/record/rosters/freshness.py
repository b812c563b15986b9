"""Whether the lists that a file uses suit its date, and whether newer ones have come."""

import datetime
from collections.abc import Iterator

from analyses.engine.results import Notice
from analyses.record.dotted_paths import Document
from analyses.record.rosters.references import Source, latest_source
from fleets.record.snapshots import lists_of

# Ages are taken as they stand, so an older list understates wear-out by the flying done since.
STALE_DAYS = 30
_VOIDED = "These results rest on data that an ASE has voided as a mistake: {}."


def notices(document: Document, found: dict[str, Source]) -> list[Notice]:
    """Warnings that the engine cannot give: the dates of the data, and data voided since."""
    voided = [
        Notice(code="data_voided", message=_VOIDED.format(data), field=path, paragraph="")
        for path, source in found.items()
        for data in (source.snapshot, source.findings)
        if data and data.is_void
    ]
    if "as_of" not in document:
        return voided
    as_of = datetime.date.fromisoformat(document["as_of"])
    return voided + [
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
        newest = lists_of(source.snapshot.fleet).first()
        if newest and (latest := latest_source(newest, condition_id)) != source:
            offers[path] = latest
    return offers
