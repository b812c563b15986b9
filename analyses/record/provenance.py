"""Where each version's content came from. Sharing and independence both rest on this record.

A source stays with every version that descends from the one it entered, because figures cannot be
followed through an edit. Only a list that is merely referred to leaves with its reference.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Q

from analyses.engine import InputError
from analyses.models import Download, Provenance, Version
from analyses.record import dotted_paths, downloads, rosters
from analyses.record.rosters.storing import FROM_A_FILE
from fleets.models import Snapshot, Submission
from taram_site.audit.log import record

#: A kind, and the id of a row of that kind. A draft is an analysis, and a list is a fleet.
Source = tuple[str, int]
DRAFT, SUBMISSION, REPORT, CONDITION = "draft", "submission", "report", "condition"
FLEET, LIST = "fleet", "list"

COPIED = re.compile(r"Copied from analysis ([0-9]{1,18}), version ([0-9]{1,9})")
# The end of `Submission.participation`.
_CITED = re.compile(r"on (\S+), stating \w+ confidence \(submission ([0-9]{1,18}), sent by")
_BATCH = 200
_CATCHING_UP = 0x7A4A_0010


@dataclass(frozen=True)
class Origin:
    """What the caller knows of a save. The rest is read from the version itself."""

    parents: Sequence[Version] = ()
    sources: Sequence[Source] = ()
    is_import: bool = False


IMPORTED = Origin(is_import=True)


def started_from(snapshots: Iterable[Snapshot]) -> Origin:
    return Origin(sources=[(FLEET, snapshot.fleet_id) for snapshot in snapshots])


def follow_on_from(decided: Version, reports: Iterable[Any]) -> Origin:
    """The risk incurred is worked out from the decided version's lists and the reports."""
    reported = [(REPORT, report.pk) for report in reports if report.organization_id]
    return Origin(sources=[*_lasting(_sources(decided)), *reported])


def of(version: Version) -> Provenance:
    if not hasattr(version, "provenance"):
        catch_up(version.pk)
        version.provenance = Provenance.objects.get(version=version)
    return version.provenance


def trace(
    version: Version, previous: Version | None, lists: dict[str, rosters.Source], origin: Origin
) -> Provenance:
    """Store the provenance of a saved version, for the caller to seal."""
    parents = list(origin.parents)
    if origin.is_import:
        known = downloads.marks_of(previous.document) if previous else set()
        parents += downloads.kin_of(downloads.marks_of(version.document) - known, version)
    forebears = [*parents, *filter(None, [previous])]
    made = _new_lists(version, lists)
    inherited = {source for each in forebears for source in _sources(each)}
    # A list that came in a file, or a file that has lost its list, may hold any of the old ones.
    is_mixed = made or (origin.is_import and parents)
    sources = _lasting(inherited) if is_mixed else {each for each in inherited if each[0] != LIST}
    sources |= {*origin.sources, *_evident(version)}
    sources |= {(LIST, each.snapshot.fleet_id) for each in lists.values()}
    sources |= {(FLEET, key) for each in made for key in downloads.holding_list(each, version)}
    sources |= behind(key for kind, key in sources if kind in (FLEET, LIST))
    others = [each.pk for each in parents if each.analysis_id != version.analysis_id]
    return Provenance.objects.create(
        version=version,
        parents=sorted({*others, *(of(previous).parents if previous else ())}),
        authors=sorted({version.author_id}.union(*(of(each).authors for each in forebears))),
        sources=sorted(map(list, sources)),
        made_fleets=sorted(each.fleet_id for each in made),
    )


def behind(fleets: Iterable[int]) -> set[Source]:
    """Whose airplanes these fleets may hold, where they were made from an analysis file."""
    makers = Provenance.objects.filter(made_fleets__overlap=list(fleets))
    return {
        (kind, key)
        for sources in makers.values_list("sources", flat=True)
        for kind, key in sources
        if kind in (DRAFT, FLEET)
    }


def catch_up(last: int | None = None) -> None:
    """Work out, oldest first, the provenance of versions that were stored without one.

    Nobody noted their downloads, so each counts as downloaded.
    """
    waiting = Version.objects.filter(provenance=None).select_related("analysis__condition")
    waiting = (waiting.filter(pk__lte=last) if last else waiting).order_by("pk")
    while waiting.exists():
        with transaction.atomic():
            transaction.get_connection().cursor().execute(
                "SELECT pg_advisory_xact_lock(%s)", [_CATCHING_UP]
            )
            if made := [row for version in waiting[:_BATCH] for row in _work_out(version)]:
                record(actor=None, action="provenance.worked_out", subject=made[0], seals=made)


def _work_out(version: Version) -> Iterator[Provenance | Download]:
    previous = version.analysis.versions.filter(number=version.number - 1).first()
    try:
        lists, origin = rosters.sources(version.document), _likely_origin(version)
    except InputError:  # A damaged store must still open, for `verify` to name the place.
        yield trace(version, previous, {}, IMPORTED)
        return
    yield trace(version, previous, lists, origin)
    if not hasattr(version, "download"):
        yield Download.objects.create(version=version, marks=downloads.all_marks(version))


def _likely_origin(version: Version) -> Origin:
    """From what the product wrote into the version, and above all its sealed reason."""
    if version.reason.startswith("Follow-on analysis:"):
        earlier = version.analysis.versions.filter(number__lt=version.number)
        if decided := earlier.exclude(decision=None).order_by("-number").first():
            baseline = getattr(decided.decision, "baseline", None)
            reports = (
                baseline.reports.filter(created_at__lte=version.created_at) if baseline else ()
            )
            return follow_on_from(decided, reports)
    if version.number > 1:
        return IMPORTED
    if version.reason == "Started":
        return started_from(_starting_snapshots(version))
    original = Q(pk=version.analysis.copied_from_id)
    if copied := COPIED.fullmatch(version.reason):
        original |= Q(analysis=copied[1], number=copied[2])
    parents = list(Version.objects.filter(original, pk__lt=version.pk))
    return Origin(parents=parents) if parents else IMPORTED


def _starting_snapshots(version: Version) -> Iterator[Snapshot]:
    """Summary figures left no reference, and their fleet may have been renamed since."""
    document = version.document
    yield from (each.snapshot for each in rosters.sources(document).values())
    parts = [*document.get("subfleets", ()), document.get("mtbf", {})]
    rows = document.get("part2", {}).values()
    cited = [line for row in rows for line in row.get("source", "").splitlines()]
    summaries = Snapshot.objects.filter(
        figures__has_key="summary", created_at__lte=version.created_at
    )
    for snapshot in summaries.select_related("fleet"):
        figures = snapshot.flat_figures
        if str(snapshot) in cited or any(_is_filled_from(part, figures) for part in parts):
            yield snapshot


def _is_filled_from(part: dict[str, Any], figures: dict[str, float]) -> bool:
    given = {path.rpartition(".")[2]: value for path, value in dotted_paths.leaves(part)}
    given.pop("name", None)
    return bool(given) and given.items() <= figures.items()


def _evident(version: Version) -> Iterator[Source]:
    """What the version shows by itself, however that got there."""
    analysis, document = version.analysis, version.document
    if analysis.organization_id:
        yield DRAFT, analysis.pk
    if analysis.condition.organization_id:
        yield CONDITION, analysis.condition_id
    elif version.number == 1:
        yield from _behind_condition(version)
    texts = (text for _, text in dotted_paths.leaves(document) if isinstance(text, str))
    cited = {(int(key), day) for text in texts for day, key in _CITED.findall(text)}
    frequency = document.get("frequency") or {}
    count = tuple(frequency.get(key) for key in ("events", "exposure", "unit"))
    sent = Submission.objects.filter(
        Q(pk__in=[key for key, _ in cited]) | Q(condition=analysis.condition_id),
        sent_at__lte=version.created_at,
    )
    for key, sent_at, *theirs in sent.values_list("pk", "sent_at", "events", "exposure", "unit"):
        if (key, f"{sent_at:%Y-%m-%d}") in cited or tuple(theirs) == count:
            yield SUBMISSION, key


def _behind_condition(version: Version) -> Iterator[Source]:
    """A condition that an import recorded has that file's wording and outcomes."""
    condition = version.analysis.condition
    earlier = Version.objects.filter(analysis__condition=condition, pk__lt=version.pk)
    first = earlier.order_by("pk").first()
    if first and (first.author_id, first.document.get("condition"), "") == (
        condition.created_by_id,
        condition.description,
        condition.source,
    ):
        yield from (each for each in _sources(first) if each[0] in (DRAFT, CONDITION))


def _new_lists(version: Version, lists: dict[str, rosters.Source]) -> list[Snapshot]:
    """The lists that came inside this version's file."""
    return [
        snapshot
        for snapshot in (each.snapshot for each in lists.values())
        if (snapshot.number, snapshot.note) == (1, FROM_A_FILE)
        and snapshot.created_by_id == version.author_id
        and not Provenance.objects.filter(made_fleets__contains=[snapshot.fleet_id]).exists()
    ]


def _sources(version: Version) -> set[Source]:
    return {(kind, key) for kind, key in of(version).sources}


def _lasting(sources: set[Source]) -> set[Source]:
    return {(FLEET if kind == LIST else kind, key) for kind, key in sources}
