"""What is kept of a file of trees that a DAH sends. `fleets` calls this by its dotted name."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any

from analyses.trees.drafts import UnreadableTree
from analyses.trees.files import read_trees
from taram_site.wording import counted

MOST_TOPS = 50


def checked(content: bytes) -> tuple[list[str], list[str], list[str]]:
    """Its top events, its marks, and notes on the reading. Raises ValueError for any fault."""
    draft = read_trees(content)
    if len(tops := draft.tops()) > MOST_TOPS:
        raise UnreadableTree(f"It has {len(tops):,} top events, and the limit is {MOST_TOPS}.")
    notes, sizes = list(draft.notes), []
    for top in tops or [""]:
        tree = draft.chosen(top)
        gates, events = counted(len(tree["gates"]), "gate"), counted(len(tree["events"]), "event")
        sizes.append(f"Top event {top}: {gates} and {events}.")
    notes = draft.notes if len(tops) == 1 else notes
    return tops, sorted(marks_of(draft.nodes.values())), [*sizes, *notes]


def marks_of(rows: Iterable[Mapping[str, Any]]) -> set[str]:
    """A digest of each gate with its inputs, and of each event with its value.

    They are stored under seal, so how they are made cannot change.
    """
    return {
        hashlib.sha256(text.encode()).hexdigest()[:12] for text in filter(None, map(_text, rows))
    }


def _text(row: Mapping[str, Any]) -> str:
    rates = [(row.get(key) or {}).get("rate") for key in ("latent", "mel")]
    if number := next(filter(None, [row.get("p"), *rates]), None):
        return f"{row.get('name')}={number:.6g}"
    inputs = sorted(map(str, row.get("inputs") or ()))
    return "|".join([str(row.get("name")), *inputs]) if inputs else ""
