"""What each row says, once it has taken what it shares with others, and what it still lacks."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document
from analyses.record.part2.rows import BY_KEY, DAH, ROWS, Row, inputs_of

COLUMNS = ("source", "assumptions", "confidence")
# From the most reassuring to the least.
CONFIDENCE = {"high": "High", "medium": "Medium", "low": "Low"}
SOURCES = "part2_sources"
# What the worksheet cites for a suggested utilization, which is no source of another row.
_OF_UTILIZATION = re.compile(r"^Mean \w+ per day of the .*\n?", re.MULTILINE)
_NO_JUDGMENT = "Follows from the inputs."


@dataclass(frozen=True)
class SharedSource:
    """One that `serves` no row by name serves each that has no other. `file` is a SHA-256."""

    number: int
    title: str
    file: str
    serves: tuple[str, ...]


@dataclass(frozen=True)
class Entry:
    """One row as it is read. Each `_from` is the row whose cell it took in place of a blank."""

    row: Row
    applies: bool
    own_source: str = ""
    cited: tuple[SharedSource, ...] = ()
    assumptions: str = ""
    confidence: str = ""
    source_from: Row | None = None
    assumptions_from: Row | None = None
    confidence_from: Row | None = None
    stale: bool = False

    @property
    def source(self) -> str:
        return "\n".join(filter(None, [self.own_source, *(each.title for each in self.cited)]))

    @property
    def text(self) -> dict[str, str]:
        return {column: text for column in COLUMNS if (text := getattr(self, column))}

    @property
    def lacks(self) -> list[str]:
        """A computed row waits on others. Of the DAH's part, 5.8 asks only a description."""
        if not self.applies or self.row.computed:
            return []
        if self.row is DAH:
            return [] if self.source or self.assumptions else ["assumptions"]
        return [column for column in COLUMNS if not getattr(self, column)]


def written_in(document: Document, key: str) -> dict[str, str]:
    """The cells of one row that were filled in, and its `same_as`."""
    written = dotted_paths.get(document, f"part2.{key}") or {}
    return {column: text for column, text in written.items() if text and text.strip()}


def shared_sources(document: Document) -> list[SharedSource]:
    given = [each for each in document.get(SOURCES) or () if _title(each)]
    return [
        SharedSource(number, _title(each), each.get("file") or "", tuple(each.get("serves") or ()))
        for number, each in enumerate(given, 1)
    ]


def entries(document: Document, flagged: Collection[str] = ()) -> dict[str, Entry]:
    """Every row of the method by its key, whether or not it applies."""
    shared, inputs = shared_sources(document), inputs_of(document)
    rows = ROWS[document["method"]]
    found = {
        row.key: _entry(document, row, row.applies_to(document, inputs), shared, row.key in flagged)
        for row in rows
    }
    given = [each for each in found.values() if each.applies and not each.row.computed]
    for row in rows:
        if row.computed:
            found[row.key] = _computed(found[row.key], given)
    return found


def text_of(document: Document, key: str) -> Document:
    """What one row says, without its blanks."""
    entry = entries(document).get(key)
    return entry.text if entry else {}


def gaps(document: Document) -> list[tuple[Row, list[str]]]:
    """Each incomplete row, with the columns that it lacks."""
    return [(each.row, each.lacks) for each in entries(document).values() if each.lacks]


def with_own_rows(document: Document) -> Document:
    """A file to be saved today. No row of it rests on the one that `formerly` held its inputs."""
    added: Document = {
        row.key: {}
        for row in ROWS[document["method"]]
        if _former(document, row) and row.applies_to(document)
    }
    return document | {"part2": document["part2"] | added} if added else document


def _title(source: dict[str, Any] | None) -> str:
    source = source or {}
    return (source.get("title") or "").strip() or "Attached file" * bool(source.get("file"))


def _entry(
    document: Document, row: Row, applies: bool, shared: list[SharedSource], stale: bool
) -> Entry:
    cells: dict[str, Any] = {}
    for giver in _givers(document, row):
        for column, text in written_in(document, giver.key).items():
            name = "own_source" if column == "source" else column
            is_own = giver is row
            taken = text
            if column == "source" and not is_own:
                taken = "" if row.own_source else _OF_UTILIZATION.sub("", text).strip()
            if taken and column in COLUMNS and name not in cells:
                is_whole = taken.strip() == text.strip()
                cells |= {name: taken, f"{column}_from": giver if is_whole and not is_own else None}
    cited = [each for each in shared if row.key in each.serves]
    if not (cited or "own_source" in cells or row.computed or row is DAH):
        cited = [each for each in shared if not each.serves]
    return Entry(row, applies, cited=tuple(cited), stale=stale, **cells)


def _givers(document: Document, row: Row) -> Iterator[Row]:
    """The row, then the one that it is the same as, and so on."""
    seen: set[str] = set()
    giver: Row | None = row
    while giver and giver.key not in seen:
        seen.add(giver.key)
        yield giver
        same_as = written_in(document, giver.key).get("same_as", "")
        giver = BY_KEY.get(same_as or _former(document, giver))


def _former(document: Document, row: Row) -> str:
    """A version from before a row existed justified its inputs in another, written in full."""
    if not row.formerly or dotted_paths.get(document, f"part2.{row.key}") is not None:
        return ""
    rows = ROWS[document["method"]]
    return next(
        (
            each.key
            for each in rows
            if each.key in row.formerly and written_in(document, each.key).keys() >= set(COLUMNS)
        ),
        "",
    )


def _computed(entry: Entry, given: list[Entry]) -> Entry:
    """Its confidence is the lowest of the rows that it rests on, and unknown while any is."""
    row = entry.row
    inputs = [each for each in given if row.rests_on(each.row)]
    filled: dict[str, Any] = {
        "own_source": entry.own_source or f"Computed by paragraph {row.paragraph}",
        "assumptions": entry.assumptions or _NO_JUDGMENT,
    }
    if not entry.confidence and all(each.confidence in CONFIDENCE for each in inputs):
        weakest = max(inputs, key=lambda each: list(CONFIDENCE).index(each.confidence))
        filled |= {"confidence": weakest.confidence, "confidence_from": weakest.row}
    return replace(entry, **filled)
