"""Which downloads a file came from: the very same, or those that it most resembles."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import QuerySet

from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.taram.schema import TaramAnalysis
from analyses.models import Download, Version
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.record.downloads import all_marks, marks_of
from analyses.record.libraries import LIBRARIES
from fleets.models import Snapshot
from fleets.record.snapshots import airplane_records
from taram_site.compiled import compiled
from taram_site.numbers import parse_number

# Files resemble each other if they share this many telling marks, and half of the smaller's.
LEAST_SHARED = 5
# Of equally close downloads, the newest, which descend from those that were there before them.
MOST_TIES = 20
MOST_CANDIDATES = 60
_CANDIDATES = """
    SELECT version_id FROM analyses_download,
        LATERAL (SELECT count(*) FROM unnest(marks) AS mark WHERE mark = ANY(%(marks)s::bigint[]))
            AS counted(shared)
    WHERE marks && %(marks)s::bigint[] AND version_id < %(before)s AND shared >= %(least)s
    ORDER BY shared DESC, cardinality(marks), version_id DESC LIMIT %(most)s
"""


class Kin(NamedTuple):
    versions: list[Version]
    is_exact: bool = False


def kin_of(version: Version, previous: Version | None) -> Kin:
    """The downloads that best account for what is new in a version. A file may join several."""
    if not _an_earlier_download(version.pk):
        return Kin([])
    marks = marks_of(version.document) - (marks_of(previous.document) if previous else set())
    if not marks:
        return Kin([])
    same = Version.objects.filter(download__marks=all_marks(version), pk__lt=version.pk)
    if same.filter(analysis=version.analysis_id).exists():
        return Kin([])
    if found := list(same.order_by("-pk")[:MOST_TIES]):
        return Kin(found, is_exact=True)
    stock = _library_marks() | _default_marks()
    marks -= stock | _setting(version.document.get("condition"), version.document.get("as_of"))
    keys = []
    while closest := _closest(marks, stock, version.pk):
        keys += list(closest)
        marks = marks.difference(*closest.values())
    return Kin(list(Version.objects.filter(pk__in=keys)))


def fleets_left_out(fleets: set[int], version: Version) -> set[int]:
    """Those of the listed fleets of which the version has no airplane, name or figure."""
    theirs = Snapshot.objects.filter(fleet__in=fleets).select_related("fleet").defer("airplanes")
    if not theirs:
        return set()
    ours = (each.snapshot for each in rosters.sources(version.document).values())
    airplanes, marks = {sign for each in ours for sign in _signs(each)}, marks_of(version.document)
    text = "\n".join(str(value) for _, value in dotted_paths.leaves(version.document))
    held: set[int] = set()
    for each in theirs:
        if each.fleet_id not in held and (
            not each.is_list
            or each.fleet.name in text
            or marks & marks_of(each.figures)
            or (airplanes and not airplanes.isdisjoint(_signs(each)))
        ):
            held.add(each.fleet_id)
    return fleets - held


def _signs(snapshot: Snapshot) -> Iterator[Any]:
    """An airplane is known by its serial number, or by its ages under another number."""
    for row in airplane_records(snapshot.pk, None):
        yield row["serial"]
        yield frozenset((key, str(value)) for key, value in row.items() if key != "serial")


def _closest(marks: set[int], stock: set[int], before: int) -> dict[int, set[int]]:
    """The telling marks of each download that shares most of these, and has fewest besides."""
    if len(marks) < LEAST_SHARED:
        return {}
    asked = {"before": before, "least": LEAST_SHARED, "most": MOST_CANDIDATES}
    with connection.cursor() as cursor:
        cursor.execute(_CANDIDATES, {"marks": list(marks), **asked})
        keys = [key for (key,) in cursor.fetchall()]
    ranked: dict[tuple[int, int], dict[int, set[int]]] = {}
    rows = Download.objects.filter(version__in=keys).select_related("version__analysis__condition")
    for row in rows.defer("version__analysis__search").order_by("-version_id"):
        theirs = set(row.marks) - stock - _condition_marks(row.version)
        shared = len(theirs & marks)
        if shared >= LEAST_SHARED and 2 * shared >= min(len(theirs), len(marks)):
            ranked.setdefault((shared, -len(theirs)), {})[row.version_id] = theirs
    return dict(list(ranked[max(ranked)].items())[:MOST_TIES]) if ranked else {}


def _setting(*texts: str | None) -> set[int]:
    return marks_of({"text": list(texts)})


def _condition_marks(version: Version) -> set[int]:
    """What any analysis of that condition would have, and its date."""
    condition, document, subject = version.analysis.condition, version.document, version.subject
    return marks_of({"outcomes": list(condition.outcomes.values("name", "fir"))}) | _setting(
        document.get("condition"),
        document.get("as_of"),
        str(condition),
        f"{subject['source']} {subject['reference']}",
        subject["models"],
    )


@compiled
def _an_earlier_download(version: int) -> QuerySet[Any]:
    return Download.objects.filter(version__lt=version).values_list("pk")[:1]


def _library_marks() -> set[int]:
    picks = (pick for library in LIBRARIES.values() for pick in library())
    return set().union(*(_pick_marks(pick.citation, *pick.fill.items()) for pick in picks))


@lru_cache(maxsize=1024)
def _pick_marks(citation: str, *fill: tuple[str, str]) -> set[int]:
    filled: Document = dict(fill)
    for key, text in fill:
        with suppress(ValueError):
            filled[key] = parse_number(text)
    return marks_of(filled) | _setting(citation)


@cache
def _default_marks() -> set[int]:
    """Each default and each choice of the file format."""
    marks: set[int] = set()
    for model in (TaramAnalysis, CaamAnalysis):
        for path, value in dotted_paths.leaves(model.model_json_schema()):
            keys = path.rpartition("properties.")[2].split(".")
            if {"default", "enum", "const"} & set(keys[1:]):
                marks |= marks_of({keys[0]: value})
    return marks
