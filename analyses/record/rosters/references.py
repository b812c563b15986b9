"""References to stored lists: finding them in a file, and putting the lists in their place."""

import copy
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from django.db.models import QuerySet

from analyses.engine import InputError
from analyses.engine.roster import Roster
from analyses.models import Condition
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document
from fleets.models import FindingSet, Snapshot
from fleets.record import snapshots
from taram_site.accounts.models import User
from taram_site.compiled import compiled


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
        if (content := dotted_paths.get(document, path)) is not None:
            yield path, content


def sources(document: Document, user: User | None = None) -> dict[str, Source]:
    """What each reference points to, by path. With a user, only what that user may see."""
    found, user = {}, None if user and user.is_faa else user  # The FAA sees every list.
    for path, reference in places(document):
        if not isinstance(reference, dict):
            continue
        try:
            key, findings = _id(reference["snapshot"]), None
            [snapshot] = _snapshot(key, user) if user else _any_snapshot(key)
            if reference["findings"] is not None:
                keys = _id(reference["findings"]), snapshot.fleet_id
                [findings] = _findings(*keys, user) if user else _any_findings(*keys)
        except (KeyError, ValueError):
            raise InputError.at(
                dotted_paths.split(path), "There is no such airplane list."
            ) from None
        found[path] = Source.of(snapshot, findings)
    return found


def check_findings(found: dict[str, Source], condition: Condition) -> None:
    for path, source in found.items():
        if source.findings and source.findings.condition_id != condition.pk:
            raise InputError.at(
                dotted_paths.split(path), "These findings belong to another condition."
            )


def latest_source(snapshot: Snapshot, condition_id: int) -> Source:
    """A snapshot with the newest findings that its fleet has for the condition."""
    return Source.of(snapshot, snapshots.newest_findings(snapshot.fleet, condition_id))


def for_engine(document: Document, found: dict[str, Source]) -> Document:
    """The file with each reference replaced by the engine's own form of the list."""
    used: set[int] = set()
    unit = dotted_paths.get(document, "life.unit")
    for path, source in found.items():
        if unit and not source.serves(unit):
            raise InputError.at(
                ("life", "unit"),
                f"The ages of {source.findings} would be read as {unit}. Use their unit, or "
                f"upload the findings again in {unit} on the fleet's page.",
            )
        fitted = dotted_paths.get(document, path.removesuffix(".airplanes"))
        own = fitted.get("list_unit") or "cycles"
        if fitted.get("weibayes") and not source.serves(own):
            raise InputError.at(
                dotted_paths.split(path),
                f"Weibayes would read the ages of {source.findings} as {own}. Read the list in "
                f"their unit, or upload the findings again in {own} on the fleet's page.",
            )
        if source.snapshot.fleet_id in used:
            raise InputError.at(
                dotted_paths.split(path), "Another sub-fleet already counts this fleet."
            )
        used.add(source.snapshot.fleet_id)
    return _replaced(document, found, checked_roster)


def expanded(document: Document) -> Document:
    """The whole analysis file, as users download it and `taram compute` reads it."""
    return _replaced(document, sources(document), lambda _, source: source.records())


def _snapshot(pk: int, user: User | None = None) -> QuerySet[Snapshot]:
    lists = snapshots.visible_snapshots(user) if user else Snapshot.objects.defer("airplanes")
    return lists.select_related("fleet", "voiding").filter(pk=pk)


def _findings(pk: int, fleet: int, user: User | None = None) -> QuerySet[FindingSet]:
    sets = snapshots.visible_findings(user) if user else FindingSet.objects.defer("findings")
    return sets.select_related("voiding").filter(pk=pk, fleet=fleet)


_any_snapshot, _any_findings = compiled(_snapshot), compiled(_findings)


def _id(value: Any) -> int:
    """The database would take `true` or 1.9 for list 1."""
    return int(str(value).removesuffix(".0"))


def _rows(document: Document, path: str) -> list[str]:
    rows = dotted_paths.get(document, path)
    return [f"{path}.{i}" for i in range(len(rows))] if isinstance(rows, list) else []


def checked_roster(path: str, source: Source) -> Roster:
    try:
        return _roster(source)
    except InputError as error:
        message = f"{source.snapshot} cannot be used. {error.problems[0]}"
        raise InputError.at(dotted_paths.split(path), message) from None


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
    document = copy_sharing_lists(document)
    for path, source in found.items():
        dotted_paths.put(document, path, content(path, source))
    return document


def copy_sharing_lists(document: Document) -> Document:
    """A copy that shares the airplane lists, which are large and never changed in place."""
    return copy.deepcopy(document, {id(content): content for _, content in places(document)})
