"""Where each version's content came from. Sharing and independence both rest on this record.

A source stays with every version that descends from the one it entered, because figures cannot be
followed through an edit. Only a list that is merely referred to leaves with its reference, and
one that an imported file has no trace of.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet

from analyses.engine import InputError
from analyses.models import Download, Provenance, Version
from analyses.record import (
    dotted_paths,
    downloads,
    imported_conditions,
    likeness,
    rosters,
    submitted_trees,
)
from analyses.record.rosters.storing import FROM_A_FILE
from fleets.models import Snapshot, Submission
from taram_site.audit.log import record
from taram_site.compiled import among, compiled

#: A kind, and the id of a row of that kind. A draft is an analysis, and a list is a fleet.
Source = tuple[str, int]
DRAFT, SUBMISSION, REPORT, CONDITION = "draft", "submission", "report", "condition"
FLEET, LIST, FILE = "fleet", "list", "file"
# A version whose text on a fleet was reused. What it holds is among the sources too.
REUSED = "reused"
# Not sources, but they too may rest on a resemblance.
AUTHOR, PARENT = "author", "parent"
#: Each with the id of the version whose resemblance it rests on, or None where it is certain.
Grounds = dict[Source, int | None]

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
    # Versions that gave a fleet's figures and text. Their data comes along, and their authors not.
    reused: Sequence[Version] = ()
    # Summary figures of this version that the save has kept as fleets.
    kept: Sequence[Snapshot] = ()


IMPORTED = Origin(is_import=True)


def started_from(snapshots: Iterable[Snapshot]) -> Origin:
    return Origin(sources=[(FLEET, snapshot.fleet_id) for snapshot in snapshots])


def follow_on_from(decided: Version, reports: Iterable[Any]) -> Origin:
    """The risk incurred is worked out from the decided version's lists and the reports."""
    reported = [(REPORT, report.pk) for report in reports if report.organization_id]
    used = [(FLEET, key) for kind, key in of(decided).sources if kind == LIST]
    return Origin(sources=[*used, *reported])


def holding(fleet: int, version: str = "") -> Q:
    """Versions with the fleet's data. `version` is the path to them from the query's model."""
    sources = f"{version}provenance__sources__contains"
    return Q(**{sources: [[FLEET, fleet]]}) | Q(**{sources: [[LIST, fleet]]})


def of(version: Version) -> Provenance:
    if not hasattr(version, "provenance"):
        catch_up(version.pk)
        version.provenance = Provenance.objects.get(version=version)
    return version.provenance


def trace(
    version: Version, previous: Version | None, lists: dict[str, rosters.Source], origin: Origin
) -> Provenance:
    """Store the provenance of a saved version, for the caller to seal."""
    made = _new_lists(version, lists)
    kin = likeness.kin_of(version, previous) if origin.is_import else likeness.Kin([])
    found: Grounds = {}
    for each in [*origin.parents, *filter(None, [previous])]:
        # A list that came in a file may be one of the old ones, edited.
        gone = _left_out(each, version, LIST) if made or kin.versions else None
        for (kind, key), like in grounds(each, version).items():
            if kind != LIST:
                _add(found, {(kind, key): like})
            elif gone is not None and key not in gone:
                _add(found, {(FLEET, key): like})
    for each in kin.versions:
        gone = set() if kin.is_exact else _left_out(each, version, FLEET, LIST)
        for (kind, key), like in grounds(each, version).items():
            if kind not in (FLEET, LIST) or key not in gone:
                _add(found, {_lasting(kind, key): like if kin.is_exact else each.pk})
    for each in origin.reused:
        held = grounds(each).items()
        _add(found, {_lasting(*s): like for s, like in held if s[0] not in (AUTHOR, PARENT)})
        _add(found, {(REUSED, each.pk): None})
    certain = {(AUTHOR, version.author_id), *origin.sources, *_evident(version)}
    certain |= {(FLEET, each.fleet_id) for each in origin.kept}
    certain |= {(LIST, each.snapshot.fleet_id) for each in lists.values()}
    certain |= {(FLEET, key) for each in made for key in downloads.holding_list(each, version)}
    _add(found, dict.fromkeys(certain))
    _add(found, behind_models(version))
    if version.number == 1:
        _add(found, behind_wording(version))
    for (_, key), like in _of_kinds(found, FLEET, LIST).items():
        _add(found, {source: like or theirs for source, theirs in behind([key]).items()})
    return Provenance.objects.create(
        version=version,
        parents=sorted(key for kind, key in found if kind == PARENT),
        authors=sorted(key for kind, key in found if kind == AUTHOR),
        sources=sorted([kind, key] for kind, key in found if kind not in (AUTHOR, PARENT)),
        resembled=sorted([*source, like] for source, like in found.items() if like),
        made_fleets=sorted(each.fleet_id for each in [*made, *origin.kept]),
    )


def grounds(version: Version, heir: Version | None = None) -> Grounds:
    """All of a version's provenance. To an heir in another analysis, it is itself a parent."""
    found = _grounds(of(version))
    if heir and heir.analysis_id != version.analysis_id:
        found = {source: like for source, like in found.items() if source[0] != PARENT}
        found[PARENT, version.pk] = None
    return found


def shown_with(version: Version) -> Grounds:
    """What a share would show: the version, and its condition as that is today."""
    found = grounds(version)
    _add(found, behind_models(version))
    return found


def behind(fleets: Iterable[int]) -> Grounds:
    """Whose airplanes these fleets may hold, where they were made from an analysis file."""
    found: Grounds = {}
    for maker in Provenance.objects.filter(made_fleets__overlap=list(fleets)):
        _add(found, _of_kinds(_grounds(maker), DRAFT, FLEET))
    return found


def behind_wording(version: Version) -> Grounds:
    is_ours = not version.analysis.condition.organization_id
    giver = is_ours and imported_conditions.giver_of_wording(version)
    return _of_kinds(grounds(giver), DRAFT, CONDITION) if giver else {}


def behind_models(version: Version) -> Grounds:
    giver = imported_conditions.giver_of_models(version)
    found = _of_kinds(grounds(giver), DRAFT, FLEET, LIST) if giver else {}
    return {_lasting(*source): like for source, like in found.items()}


def resemblance(key: int) -> str:
    """For a refusal that rests on a file's likeness to this version."""
    analysis, number = Version.objects.values_list("analysis", "number").get(pk=key)
    return (
        f"This rests on a resemblance: an imported file had many of the values of analysis "
        f"{analysis}, version {number}."
    )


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
            baseline = decided.decision.baselines.first()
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
    yield from ((SUBMISSION, key) for key in submitted_trees.submissions_in(version))
    texts = (text for _, text in dotted_paths.leaves(document) if isinstance(text, str))
    cited = {(int(key), day) for text in texts for day, key in _CITED.findall(text)}
    frequency = document.get("frequency") or {}
    count = tuple(frequency.get(key) for key in ("events", "exposure", "unit"))
    sent = _sent([key for key, _ in cited], analysis.condition_id, version.created_at)
    for key, sent_at, *theirs in sent:
        if (key, f"{sent_at:%Y-%m-%d}") in cited or tuple(theirs) == count:
            yield SUBMISSION, key


@compiled
def _sent(keys: list[int], condition: int, until: datetime) -> QuerySet[Any]:
    sent = Submission.objects.filter(Q(pk__in=among(keys)) | Q(condition=condition))
    return sent.filter(sent_at__lte=until).values_list(
        "pk", "sent_at", "events", "exposure", "unit"
    )


def _new_lists(version: Version, lists: dict[str, rosters.Source]) -> list[Snapshot]:
    """The lists that came inside this version's file."""
    return [
        snapshot
        for snapshot in (each.snapshot for each in lists.values())
        if (snapshot.number, snapshot.note) == (1, FROM_A_FILE)
        and snapshot.created_by_id == version.author_id
        and not Provenance.objects.filter(made_fleets__contains=[snapshot.fleet_id]).exists()
    ]


def _left_out(earlier: Version, version: Version, *kinds: str) -> set[int]:
    fleets = {key for kind, key in of(earlier).sources if kind in kinds}
    return likeness.fleets_left_out(fleets, version)


def _grounds(traced: Provenance) -> Grounds:
    found: Grounds = dict.fromkeys(map(tuple, traced.sources))
    found |= {(AUTHOR, key): None for key in traced.authors}
    found |= {(PARENT, key): None for key in traced.parents}
    return found | {(kind, key): like for kind, key, like in traced.resembled}


def _add(found: Grounds, more: Grounds) -> None:
    """What is certain in either stays certain."""
    for source, like in more.items():
        found[source] = like and found.get(source, like)


def _of_kinds(found: Grounds, *kinds: str) -> Grounds:
    return {source: like for source, like in found.items() if source[0] in kinds}


def _lasting(kind: str, key: int) -> Source:
    return FLEET if kind == LIST else kind, key
