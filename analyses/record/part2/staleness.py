"""Which rows may no longer be true of the inputs that they stand beside."""

import re
from collections.abc import Collection

from analyses.record.dotted_paths import Document
from analyses.record.part2.rows import inputs_of
from analyses.record.part2.text import Entry, entries, written_in


def flagged_after(
    before: Document, after: Document, *, flagged: Collection[str], confirmed: Collection[str]
) -> list[str]:
    """The rows that need another look: their inputs have changed and their text has not.

    Confirming a row confirms those that take its rationale.
    """
    then, inputs = entries(before), (inputs_of(before), inputs_of(after))
    found = []
    for key, now in entries(after).items():
        if (
            not now.applies
            or key in confirmed
            or (now.assumptions_from or now.row).key in confirmed
        ):
            continue
        old, new = (now.row.among(each) for each in inputs)
        was, is_now = _said(before, then[key]), _said(after, now)
        if key in flagged:
            # Giving a blank cell its first text is no second look at the others.
            stale = bool(was) and all(is_now.get(cell) == text for cell, text in was.items())
        elif "assumptions" in was:
            stale = old != new and is_now.get("assumptions") == was["assumptions"]
        else:
            is_replaced = any(new.get(path, value) != value for path, value in old.items())
            stale = is_replaced and "source" in was and is_now.get("source") == was["source"]
        if stale:
            found.append(key)
    return found


def _said(document: Document, entry: Entry) -> dict[str, str]:
    """The words about this row in particular: no general source, and none that fill themselves."""
    written = written_in(document, entry.row.key)
    if entry.row.computed:
        return {"assumptions": written["assumptions"]} if "assumptions" in written else {}
    named = [each.title + each.file for each in entry.cited if each.serves]
    source = _SNAPSHOT.sub("", "\n".join([entry.own_source, *named])).strip()
    said = {"source": source, "assumptions": entry.assumptions}
    return {cell: text for cell, text in said.items() if text}


# The product keeps this part of its own citations up to date, which is no look by the engineer.
_SNAPSHOT = re.compile(r", snapshot [0-9]+ of [0-9-]{10}")
