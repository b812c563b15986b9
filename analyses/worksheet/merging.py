"""Joining two people's changes to one analysis file, so that neither overwrites the other."""

from typing import Any

from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document

# What tells one row of a list from another.
_IDENTITY = ("name", "input")
# Two changes within one of these need not fit together.
_WHOLE = ("airplanes", ".tree")


def merge(base: Document, mine: Document, theirs: Document) -> tuple[Document, list[str]]:
    """Both sets of changes, and the paths that both changed. There mine is kept."""
    clashes: list[str] = []
    return _merged(base, mine, theirs, "", clashes), clashes


def _merged(base: Any, mine: Any, theirs: Any, path: str, clashes: list[str]) -> Any:
    if mine in (base, theirs):
        return theirs
    if theirs == base:
        return mine
    if isinstance(mine, dict) and isinstance(theirs, dict) and not path.endswith(_WHOLE):
        base = base if isinstance(base, dict) else {}
        merged = {
            key: _merged(
                base.get(key), mine.get(key), theirs.get(key), dotted_paths.join(path, key), clashes
            )
            for key in mine | theirs
        }
        return {key: value for key, value in merged.items() if value is not None}
    if _same_rows(base, mine, theirs):
        rows = enumerate(zip(base, mine, theirs, strict=True))
        return [_merged(*row, dotted_paths.join(path, index), clashes) for index, row in rows]
    clashes.append(path)
    return mine


def _same_rows(*lists: Any) -> bool:
    """Rows are joined one by one only where nobody has added, removed or renamed any."""
    if not all(isinstance(rows, list) for rows in lists):
        return False
    names = [[[dotted_paths.get(row, key) for key in _IDENTITY] for row in rows] for rows in lists]
    return all(other == names[0] for other in names)
