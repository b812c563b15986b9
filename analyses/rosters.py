"""The airplane lists of a stored analysis file.

Where a file has a list under `airplanes`, a version has `{"snapshot": id, "findings": id}`, so
that saving a sentence does not copy a fleet.
"""

import copy
import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from analyses import paths
from analyses.engine import InputError
from analyses.engine.results import Notice
from analyses.engine.roster import Roster
from analyses.models import Condition
from analyses.paths import Document
from fleets import snapshots
from fleets.models import FindingSet, Fleet, Snapshot
from taram_site.accounts.models import User

# Ages are taken as they stand, so an older list understates wear-out by the flying done since.
STALE_DAYS = 30


@dataclass(frozen=True)
class Source:
    """Where one list comes from. Rows compare by id, and `hashes` tells stores apart."""

    snapshot: Snapshot
    findings: FindingSet | None
    hashes: tuple[str, str | None]

    @classmethod
    def of(cls, snapshot: Snapshot, findings: FindingSet | None) -> "Source":
        return cls(snapshot, findings, (snapshot.hash, findings.hash if findings else None))

    @property
    def reference(self) -> Document:
        return {"snapshot": self.snapshot.pk, "findings": self.findings and self.findings.pk}

    def serves(self, unit: str | None) -> bool:
        """Whether the findings' ages and growth times are in this unit, or have none."""
        return self.findings is None or self.findings.unit in ("", unit)

    def records(self) -> list[Document]:
        return snapshots.airplane_records(self.snapshot.pk, self.reference["findings"])

    def __str__(self) -> str:
        findings = self.findings or "no findings"
        return f"{self.snapshot} ({self.snapshot.count:,} airplanes), {findings}"


def places(document: Document) -> Iterator[tuple[str, Any]]:
    """The path and content of each `airplanes` key that holds a list or a reference."""
    owners = [*_rows(document, "subfleets"), "simulation", "life"]
    owners += _rows(document, "simulation.subpopulations")
    owners += [f"{row}.life" for row in _rows(document, "subpopulations")]
    for path in (f"{owner}.airplanes" for owner in owners):
        if (content := paths.get(document, path)) is not None:
            yield path, content


def sources(document: Document, user: User | None = None) -> dict[str, Source]:
    """What each reference points to, by path. With a user, only what that user may see."""
    lists = snapshots.visible_snapshots(user) if user else Snapshot.objects.defer("airplanes")
    found = {}
    for path, reference in places(document):
        if not isinstance(reference, dict):
            continue
        try:
            snapshot = lists.select_related("fleet").get(pk=reference["snapshot"])
            findings = None
            if reference["findings"] is not None:
                sets = snapshot.fleet.finding_sets.defer("findings")
                findings = sets.get(pk=reference["findings"])
        except (KeyError, TypeError, ValueError, Snapshot.DoesNotExist, FindingSet.DoesNotExist):
            raise InputError.at(_parts(path), "There is no such airplane list.") from None
        found[path] = Source.of(snapshot, findings)
    return found


def check_findings(found: dict[str, Source], condition: Condition) -> None:
    for path, source in found.items():
        if source.findings and source.findings.condition_id != condition.pk:
            raise InputError.at(_parts(path), "These findings belong to another condition.")


def latest_source(snapshot: Snapshot, condition_id: int) -> Source:
    """A snapshot with the newest findings that its fleet has for the condition."""
    sets = FindingSet.objects.filter(fleet=snapshot.fleet_id, condition=condition_id)
    return Source.of(snapshot, sets.defer("findings").order_by("-number").first())


def for_engine(document: Document, found: dict[str, Source]) -> Document:
    """The file with each reference replaced by the engine's own form of the list."""
    used: set[int] = set()
    unit = paths.get(document, "life.unit")
    for path, source in found.items():
        if unit and not source.serves(unit):
            raise InputError.at(
                ("life", "unit"),
                f"The ages of {source.findings} would be read as {unit}. Use their unit, or "
                f"upload the findings again in {unit} on the fleet's page.",
            )
        if source.snapshot.fleet_id in used:
            raise InputError.at(_parts(path), "Another sub-fleet already counts this fleet.")
        used.add(source.snapshot.fleet_id)
    return _replaced(document, found, _checked_roster)


def expanded(document: Document) -> Document:
    """The whole analysis file, as users download it and `taram compute` reads it."""
    return _replaced(document, sources(document), lambda _, source: source.records())


def stored(
    document: Document, *, actor: User, condition: Condition, earlier: Document | None
) -> Document:
    """The file with each list stored and referred to. An unchanged list keeps its snapshot."""
    before = list(sources(earlier).values()) if earlier else []
    document = _shallow(document)
    for path, content in list(places(document)):
        if isinstance(content, list):
            source = _store(document, path, actor, condition, before)
            before = [other for other in before if other.snapshot.fleet != source.snapshot.fleet]
            paths.put(document, path, source.reference)
    return document


def store_list(
    document: Document, path: str, *, actor: User, fleet: Fleet, condition: Condition
) -> Source:
    """Keep an analysis file's list as a snapshot, and its findings as the condition's."""
    airplanes, findings = snapshots.split_findings(paths.get(document, path))
    date = datetime.date.fromisoformat(document["as_of"])
    common: Any = {"actor": actor, "fleet": fleet, "as_of": date, "note": "From an analysis file"}
    snapshot = snapshots.add_snapshot(airplanes=airplanes, **common)
    if not findings:
        return Source.of(snapshot, None)
    if any(row.keys() & {"finding_age", "growth"} for row in findings.values()):
        common["unit"] = paths.get(document, "life.unit") or ""
    return Source.of(
        snapshot, snapshots.add_findings(condition_id=condition.pk, findings=findings, **common)
    )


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
        lists = source.snapshot.fleet.snapshots.defer("airplanes").exclude(
            figures__has_key="summary"
        )
        latest = latest_source(lists.order_by("-number")[0], condition_id)
        if latest != source:
            offers[path] = latest
    return offers


def _rows(document: Document, path: str) -> list[str]:
    rows = paths.get(document, path)
    return [f"{path}.{i}" for i in range(len(rows))] if isinstance(rows, list) else []


def _store(
    document: Document, path: str, actor: User, condition: Condition, before: list[Source]
) -> Source:
    records, unit = paths.get(document, path), paths.get(document, "life.unit")
    for source in before:
        if (
            source.serves(unit)
            and source.snapshot.count == len(records)
            and source.records() == records
        ):
            return source
    # A list typed into one analysis gets a fleet of its own: as the newest snapshot of a shared
    # fleet it would be offered to other analyses, and shown to that fleet's DAH.
    name = paths.get(document, path.replace("airplanes", "name")) or document.get("title", "Fleet")
    fleet = snapshots.create_fleet(actor=actor, name=name)
    return store_list(document, path, actor=actor, fleet=fleet, condition=condition)


def _checked_roster(path: str, source: Source) -> Roster:
    try:
        return _roster(source)
    except InputError as error:
        message = f"{source.snapshot} cannot be used. {error.problems[0]}"
        raise InputError.at(_parts(path), message) from None


@lru_cache(maxsize=16)
def _roster(source: Source) -> Roster:
    records = source.records()
    if source.findings:
        findings = snapshots.finding_records(source.findings.pk)
        if strays := sorted(findings.keys() - {row["serial"] for row in records}):
            raise InputError.at(
                (),
                f"It lacks {len(strays):,} of the airplanes that have findings "
                f"({', '.join(strays[:5])}). List them, even if retired, so that they count.",
            )
    return Roster.from_records(records)


def _replaced(
    document: Document, found: dict[str, Source], content: Callable[[str, Source], Any]
) -> Document:
    document = _shallow(document)
    for path, source in found.items():
        paths.put(document, path, content(path, source))
    return document


def _shallow(document: Document) -> Document:
    """A copy that shares the airplane lists, which are large and never changed in place."""
    return copy.deepcopy(document, {id(content): content for _, content in places(document)})


def _parts(path: str) -> tuple[str | int, ...]:
    return tuple(int(part) if part.isdecimal() else part for part in path.split("."))
