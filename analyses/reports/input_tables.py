"""A version's inputs as tables: a list has a row or a column for each of its members."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document
from analyses.worksheet.labels import Entry

_MEMBER = re.compile(r"(.*)\.(\d+)(?:\.|$)")
_PAIR = re.compile(r"(.*size_by_day)\.(\d+)\.")
_ACTIONS = {"interim_action": "Interim action", "control_program": "Final program"}
# A list with more fields than this is turned on its side, so many members at a time.
_COLUMNS, _ABREAST = 6, 3
_Grid = dict[str, dict[str, Entry]]  # by member, then by field


class Table(NamedTuple):
    """Each row is its heading and its cells. Without `columns`, a row is one input."""

    columns: list[str]
    rows: list[tuple[str, list[Entry | None]]]


def tables_of(entries: Iterable[Entry], document: Document) -> list[Table]:
    """Of one section, in the order in which each first appears."""
    grids: dict[str, _Grid] = {}
    for entry in entries:
        group, member, name = _place(entry, document)
        fields = grids.setdefault(group, {}).setdefault(member, {})
        while name in fields:  # Two groups of one member have a field of the same name.
            name += " "
        fields[name] = entry
    return [table for group, grid in grids.items() for table in _tables(group, grid)]


def _place(entry: Entry, document: Document) -> tuple[str, str, str]:
    """Its table, its member of that table, and its field."""
    *within, name = entry.label.split(" › ")
    name = f"{name} {entry.symbol}".strip()
    top = entry.path.partition(".")[0]
    found = _PAIR.match(entry.path) or _MEMBER.match(entry.path)
    if found and within and isinstance(dotted_paths.get(document, found[1]), list):
        if top == "control_program" and document.get("interim_action"):
            within.insert(0, _ACTIONS[top])
        return found[1], " › ".join(within), name
    if top in _ACTIONS and document.get("interim_action"):
        return "actions", _ACTIONS[top], name
    if top == "risk_incurred":
        within.insert(0, "Risk already run")
    return "", "", " › ".join((*within, name))


def _tables(group: str, grid: _Grid) -> Iterator[Table]:
    fields = list(dict.fromkeys(name for member in grid.values() for name in member))
    members = sorted(grid, key=lambda name: name != "Interim action")
    is_wordy = any(len(e.text) * len(fields) > 240 for each in grid.values() for e in each.values())
    if not group:
        yield Table([], [(name, [entry]) for name, entry in grid[""].items()])
    elif len(fields) <= _COLUMNS and group != "actions" and not is_wordy:
        yield Table(fields, [(each, [grid[each].get(f) for f in fields]) for each in members])
    else:
        for start in range(0, len(members), _ABREAST):
            shown = members[start : start + _ABREAST]
            rows = [(name, [grid[each].get(name) for each in shown]) for name in fields]
            yield Table(shown, [row for row in rows if any(row[1])])
