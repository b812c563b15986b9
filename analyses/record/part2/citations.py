"""The sources that the product writes into Part 2, and keeping them true."""

import copy
import re
from collections.abc import Iterable, Iterator, Mapping

from analyses.record.dotted_paths import Document
from analyses.record.part2.rows import ROWS, inputs_of
from analyses.record.part2.text import SOURCES, entries
from fleets.models import Snapshot

# The end of `str(snapshot)`.
SNAPSHOT = re.compile(r", snapshot [0-9]+ of [0-9-]{10}")


def blank(method: str) -> Document:
    """A new analysis's Part 2: rows joined as they mostly are, and room for a general source."""
    rows = {row.key: {"same_as": row.follows} for row in ROWS[method] if row.follows}
    return {"part2": rows, SOURCES: [{}]}


def of_snapshot(method: str, snapshot: Snapshot, subfleet: Document | None) -> Document:
    """A shared source for the rows that the snapshot has filled. CAAM has no sub-fleet."""
    given = inputs_of({"subfleets": [subfleet]})
    filled = [row.key for row in ROWS[method] if row.of_fleet and row.among(given)]
    return {
        "title": str(snapshot),
        "serves": ["airplanes", *filled] if subfleet else ["suspect_parts"],
    }


def recited(
    document: Document, before: Mapping[str, Snapshot], after: Mapping[str, Snapshot]
) -> Document:
    """The file citing the snapshots that it uses, by path, where it cited those that it left."""
    kept, used = set(before.values()), set(after.values())
    by_fleet = {each.fleet_id: each for each in used - kept}
    moves = [
        (old, new)
        for path, old in before.items()
        if old not in used
        and (new := by_fleet.get(old.fleet_id) or after.get(path))
        and new not in kept
    ]
    if not moves:
        return document
    document = document | {
        key: copy.deepcopy(document[key]) for key in ("part2", SOURCES) if key in document
    }
    for cells, key in _sources(document):
        cells[key] = "\n".join(_moved(line, moves) for line in cells[key].split("\n"))
    return document


def mentions(document: Document) -> dict[str, set[str]]:
    """The snapshots that each row's text names, as `endings` gives them."""
    return {
        key: set(SNAPSHOT.findall(f"{entry.source}\n{entry.assumptions}"))
        for key, entry in entries(document).items()
        if entry.applies
    }


def endings(snapshots: Iterable[Snapshot]) -> set[str]:
    """Without the fleet's name, which may have changed."""
    return {SNAPSHOT.findall(str(each))[-1] for each in snapshots}


def moved_on(
    document: Document, before: Mapping[str, Snapshot], after: Mapping[str, Snapshot]
) -> tuple[Document, list[str]]:
    """The file `recited`, and the rows that still name a snapshot that it has left."""
    document = recited(document, before, after)
    left = endings(before.values()) - endings(after.values())
    named = mentions(document) if left else {}
    return document, [key for key in named if named[key] & left]


def _sources(document: Document) -> Iterator[tuple[Document, str]]:
    yield from ((row, "source") for row in document.get("part2", {}).values() if row.get("source"))
    yield from ((each, "title") for each in document.get(SOURCES, ()) if each.get("title"))


def _moved(line: str, moves: list[tuple[Snapshot, Snapshot]]) -> str:
    """A line that the engineer has reworded is theirs. It stays, and its row is flagged."""
    return next((str(new) for old, new in moves if line.strip() == str(old)), line)
