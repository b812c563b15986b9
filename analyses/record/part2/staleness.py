"""Which rows may no longer be true of the inputs that they stand beside."""

from collections.abc import Collection
from typing import Any

from analyses.record.dotted_paths import Document
from analyses.record.part2.citations import SNAPSHOT
from analyses.record.part2.rows import inputs_of
from analyses.record.part2.text import Entry, entries, written_in


def flagged_after(
    before: Document, after: Document, *, flagged: Collection[str], confirmed: Collection[str]
) -> list[str]:
    """The rows that need another look: their inputs have changed and their text has not.

    Confirming a row confirms those that take its rationale.
    """
    then, old, new = entries(before), inputs_of(before), inputs_of(after)
    replaced = {
        path: value
        for path, value in old.items()
        if new.get(path, value) != value and _plain(new[path]) != _plain(value)
    }
    changed = replaced | dict.fromkeys(old.keys() ^ new.keys())
    found = []
    for key, now in entries(after).items():
        if not now.applies or {key, (now.assumptions_from or now.row).key} & set(confirmed):
            continue
        was, is_now = _said(before, then[key]), _said(after, now)
        # A source with no rationale yet is not made stale by the figures that are added to it.
        cell, moved = ("assumptions", changed) if was["assumptions"] else ("source", replaced)
        if was[cell] and is_now[cell] == was[cell] and (key in flagged or now.row.among(moved)):
            found.append(key)
    return found


def of_one_condition(document: Document) -> list[str]:
    """The rows whose text does not carry over to another condition."""
    return [
        key
        for key, entry in entries(document).items()
        if entry.applies and not entry.row.of_fleet and any(_said(document, entry).values())
    ]


def _said(document: Document, entry: Entry) -> dict[str, str]:
    """The words about this row in particular: no general source, and none that fill themselves."""
    if entry.row.computed:
        written = written_in(document, entry.row.key).get("assumptions", "")
        return {"source": "", "assumptions": _plain(written)}
    named = [each.title + each.file for each in entry.cited if each.serves]
    # The product keeps a snapshot's number up to date, which is no look by the engineer.
    source = SNAPSHOT.sub("", " ".join([entry.own_source, *named]))
    return {"source": _plain(source), "assumptions": _plain(entry.assumptions)}


def _plain(value: Any) -> Any:
    """A form changes line endings and trims."""
    return " ".join(value.split()) if isinstance(value, str) else value
