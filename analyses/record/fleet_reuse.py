"""What an analysis has settled about a fleet, for the fleet's next analysis to start from.

Nothing is stored apart: a fleet's basis is the newest version that justifies it in full.
"""

import copy
import datetime
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from django.db.models import F

from analyses.models import Method, State, Version
from analyses.record import access, dotted_paths, holdings, part2, provenance, rosters
from analyses.record.dotted_paths import Document
from analyses.record.part2 import citations
from analyses.record.provenance import FLEET
from fleets.models import Fleet, Snapshot
from fleets.record import snapshots
from taram_site.accounts.models import Organization, User

_SUBFLEET_FIGURES = ("exposed_occupants", "hours_per_day", "cycles_per_day")
_ENGINE_FIGURES = ("installation", "engines_per_airplane", "cycles_per_flight", "fleet_life_years")
_REUSED = "Reused from analysis"
MOST_LOOKED_AT = 30


@dataclass(frozen=True)
class Basis:
    """`parts` is the sub-fleet, or for CAAM the whole file, by fleet."""

    version: Version
    parts: dict[int, Document]
    entries: list[part2.Entry]


def basis_of(
    user: User, fleets: Sequence[Fleet], *, caam: bool, leave_out: Collection[Organization] = ()
) -> Basis | None:
    """The newest analysis of just these fleets whose rows on them are complete and not flagged."""
    versions = access.visible_versions(user).filter(
        analysis__method__in=[each for each in Method if (each == Method.CAAM) == caam]
    )
    if user.is_faa:
        versions = versions.filter(analysis__organization=None, analysis__head=F("pk"))
        versions = versions.exclude(analysis__state=State.WITHDRAWN)
    for fleet in fleets:
        versions = versions.filter(provenance.holding(fleet.pk))
    latest = versions.order_by("-analysis_id", "-number").distinct("analysis_id").values("pk")
    newest = Version.objects.filter(pk__in=latest).select_related("provenance").order_by("-pk")
    for version in newest[:MOST_LOOKED_AT]:
        found = part2.entries(version.document, version.flagged).values()
        entries = [each for each in found if each.row.of_fleet]
        if any(each.lacks or each.stale for each in entries):
            continue
        held = holdings.of(version.provenance.sources) if leave_out else []
        parts = _parts(version, fleets)
        if parts and not any(each.organization in leave_out for each in held):
            return Basis(version, parts, entries)
    return None


def reuse(
    user: User, document: Document, chosen: Sequence[Snapshot], leave_out: Collection[Organization]
) -> tuple[list[Version], list[str]]:
    """Fill a new file from its fleets' bases. Gives the versions used, and the rows to flag."""
    fleets = [snapshot.fleet for snapshot in chosen]
    caam = document["method"] == Method.CAAM
    find = partial(basis_of, user, caam=caam, leave_out=leave_out)
    whole = find(fleets) if fleets else None
    bases = [whole] if whole else []
    if not whole and len(fleets) > 1:
        bases = [basis for each in fleets if (basis := find([each]))]
    then = {key: part for basis in bases for key, part in basis.parts.items()}
    now = dict(
        zip([each.pk for each in fleets], document.get("subfleets") or [document], strict=False)
    )
    for key, part in then.items():
        names = _ENGINE_FIGURES if caam else _SUBFLEET_FIGURES
        for name in (*names, *["retirement"] * ("airplanes" in now[key])):
            if name in part:
                now[key].setdefault(name, copy.deepcopy(part[name]))
    if not bases or len(then) < len(fleets):  # Text on some of the fleets would pass for all.
        return [each.version for each in bases], []
    _write(document, bases)
    named, used = citations.mentions(document), citations.endings(chosen)
    flagged = [
        entry.row.key
        for entry in bases[0].entries
        if named[entry.row.key] - used
        or any(_figures(entry.row, then[key]) != _figures(entry.row, now[key]) for key in then)
    ]
    return [each.version for each in bases], flagged


def typed_fleets(document: Document, traced: Sequence[Sequence[object]]) -> list[Document]:
    """The sub-fleets whose summary figures are whole, and are no fleet's among those `traced`."""
    whole = [
        part
        for part in document.get("subfleets") or ()
        if part and part.get("name") and len(part.get("summary") or ()) == 3
    ]
    if not whole:
        return []
    fleets = Fleet.objects.filter(pk__in=[key for kind, key in traced if kind == FLEET])
    names = set(fleets.values_list("name", flat=True))
    return [part for part in whole if part["name"] not in names]


def keep_typed_fleets(actor: User, document: Document, previous: Version) -> list[Snapshot]:
    """Make a fleet of each, for a save to note as made from its version."""
    if "as_of" not in document:
        return []
    return [
        snapshots.add_snapshot(
            actor=actor,
            fleet=snapshots.create_fleet(actor=actor, name=part["name"]),
            as_of=datetime.date.fromisoformat(document["as_of"]),
            airplanes=[],
            figures={key: part[key] for key in ("summary", *_SUBFLEET_FIGURES) if key in part},
            note=f"From the worksheet of analysis {previous.analysis_id}",
        )
        for part in typed_fleets(document, provenance.of(previous).sources)
    ]


def _parts(version: Version, fleets: Sequence[Fleet]) -> dict[int, Document]:
    """Empty unless the version is of these fleets and no other."""
    document, keys = version.document, {each.pk for each in fleets}
    listed = {path: each.snapshot.fleet_id for path, each in rosters.sources(document).items()}
    if document["method"] == Method.CAAM:
        used = set(listed.values()) or {
            k for kind, k in version.provenance.sources if kind == FLEET
        }
        return dict.fromkeys(keys, document) if used == keys else {}
    named = {each.name: each.pk for each in fleets}
    parts = document.get("subfleets", ())
    found = {
        listed.get(f"subfleets.{number}.airplanes") or named.get(part.get("name"), 0): part
        for number, part in enumerate(parts)
    }
    return found if found.keys() == keys and len(parts) == len(keys) else {}


def _figures(row: part2.Row, part: Document) -> Document:
    """Without the analysis date, and without findings, which are a condition's."""
    values = row.values_in(part if "method" in part else {"subfleets": [part]})
    return {
        path: value
        for path, value in values.items()
        if path != "as_of" and not path.endswith(".findings")
    }


def _write(document: Document, bases: list[Basis]) -> None:
    rows, shared = document["part2"], document[part2.SOURCES]
    written: dict[str, Document] = {}
    for same in zip(*(basis.entries for basis in bases), strict=True):
        row = same[0].row
        written[row.key] = cells = {
            "source": _joined(bases, [_uncited(each.own_source) for each in same]),
            "assumptions": _joined(bases, [each.assumptions for each in same]),
            "confidence": max((each.confidence for each in same), key=list(part2.CONFIDENCE).index),
        }
        led = written.get(row.follows, {})
        own = {column: text for column, text in cells.items() if text and text != led.get(column)}
        # A row with reasons of its own keeps its own confidence, and takes no other's source.
        if "assumptions" in own or (led.get("source") and not cells["source"]):
            rows[row.key] = {column: text for column, text in cells.items() if text}
        else:
            rows[row.key] = rows.get(row.key, {}) | own
    for basis in bases:
        shared += _shared(basis)


def _shared(basis: Basis) -> Iterator[Document]:
    cited = dict.fromkeys(source for entry in basis.entries for source in entry.cited)
    for source in cited:
        title = "" if source.title.startswith(_REUSED) else _uncited(source.title)
        if title:
            serves = [entry.row.key for entry in basis.entries if source in entry.cited]
            given = {"title": title, "file": source.file or None, "serves": serves}
            yield dotted_paths.without_nulls(given)
    version = basis.version
    yield {
        "title": f"{_REUSED} {version.analysis_id}, version {version.number}, of "
        f"{version.created_at:%Y-%m-%d}",
        "serves": [entry.row.key for entry in basis.entries],
    }


def _uncited(source: str) -> str:
    """Without the product's citations of snapshots. The new analysis cites its own."""
    lines = source.splitlines()
    return "\n".join(
        line
        for line in lines
        if not any(m.end() == len(line) for m in citations.SNAPSHOT.finditer(line))
    ).strip()


def _joined(bases: list[Basis], texts: list[str]) -> str:
    if len(bases) == 1:
        return texts[0]
    names = [next(iter(basis.parts.values())).get("name") for basis in bases]
    return "\n".join(f"{name}: {text}" for name, text in zip(names, texts, strict=True) if text)
