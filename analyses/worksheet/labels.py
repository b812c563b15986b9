"""Naming an analysis file's inputs in the worksheet's own words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from analyses.engine.taram.inputs import EVENTS, variable_inputs
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.trees.outline import node_lines
from analyses.worksheet import form_data, values
from analyses.worksheet.form_data import Typed
from analyses.worksheet.layout import Field, Layout, Switch
from analyses.worksheet.layouts import layout_for

# Groups whose fields have the same labels as others in their section.
_WITHIN = {"interim_action": ("Interim action",)}


@dataclass(frozen=True)
class Place:
    """A field or list of the worksheet. `within` names the rows that it stands in."""

    name: str
    section: str
    within: tuple[str, ...]
    label: str
    field: Field | None = None

    def __str__(self) -> str:
        return " › ".join((*self.within, self.label))


@dataclass(frozen=True)
class Entry:
    """One given input, ready to read."""

    path: str
    section: str
    label: str
    symbol: str
    text: str


@dataclass(frozen=True)
class Change:
    """One input in two files. `before` or `after` is empty where that file lacks it."""

    path: str
    section: str
    label: str
    before: str
    after: str

    def is_within(self, path: str) -> bool:
        return dotted_paths.is_within(self.path, path)


def places(layout: Layout, typed: Typed) -> dict[str, Place]:
    """Every place in the worksheet as it stands, in order, by name."""
    found = {}
    for section in layout:
        for row, node, within in form_data.reached(section.children, typed):
            if not isinstance(node, Switch):
                name = dotted_paths.join(row, node.key)
                field = node if isinstance(node, Field) else None
                group = _WITHIN.get(name.partition(".")[0], ())
                found[name] = Place(name, section.title, (*group, *within), node.label, field)
    return found


def nearest(path: str, known: dict[str, Place]) -> Place | None:
    """The place to show something about a path: itself, the first inside it, or one around it."""
    while path:
        if path in known:
            return known[path]
        if inside := next((name for name in known if name.startswith(path + ".")), None):
            return known[inside]
        path = path.rpartition(".")[0]
    return None


def locate(known: dict[str, Place], notes: Iterable[Mapping[str, Any]]) -> list[Document]:
    """Each `{"field", "message"}` with the `name` and `label` of the place to show it."""
    found = []
    for note in notes:
        place = nearest(note["field"], known)
        where = {"name": place.name, "label": str(place)} if place else {"label": note["field"]}
        found.append({"name": "", **note, **where})
    return found


def located(document: Document, notes: Iterable[Mapping[str, Any]]) -> list[Document]:
    return locate(places_in(document), notes)


def places_in(document: Document) -> dict[str, Place]:
    layout = layout_for(document["method"])
    return places(layout, form_data.from_document(layout, document, in_words=False))


def entries(document: Document, *, with_part2: bool = False) -> list[Entry]:
    """Each input of a stored analysis file, in the worksheet's order."""
    known = places_in(document)
    lists = rosters.sources(document)
    # A basic event has no field of its own.
    variables = cache(lambda: dict(variable_inputs(document)))

    def words(place: Place, value: Any) -> str:
        if place.field is None:
            return place.label
        if place.field.kind == "input" and str(value).startswith(EVENTS):
            return str(variables().get(value, value))
        if place.field.kind == "input":
            return str(known.get(value, value))
        if place.name in lists:
            return str(lists[place.name])
        return values.to_words(place.field, value, _chosen_unit(document, place.name, place.field))

    return [
        Entry(name, place.section, str(place), place.field.symbol, words(place, value))
        for name, place in known.items()
        if place.field
        and (with_part2 or not name.startswith("part2"))
        and (value := dotted_paths.get(document, name)) is not None
    ]


def _chosen_unit(document: Document, path: str, field: Field) -> str:
    """Of a field whose unit is another field: that of its own row, or else the file's."""
    while path and field.unit_in.endswith("unit"):
        path = path.rpartition(".")[0]
        if unit := dotted_paths.get(document, dotted_paths.join(path, field.unit_in)):
            return str(unit)
    return ""


def changes(before: Document, after: Document, *, with_part2: bool = False) -> list[Change]:
    """The inputs that differ between two stored analysis files."""
    old, new = ({e.path: e for e in entries(d, with_part2=with_part2)} for d in (before, after))
    found = []
    for path, entry in (old | new).items():
        was, now = (side[path].text if path in side else "" for side in (old, new))
        one, other = dotted_paths.get(before, path), dotted_paths.get(after, path)
        if one and other and path.endswith(".tree"):
            was, now, one, other = *_differing_lines(one, other), None, None
        if was != now or one != other:
            found.append(Change(path, entry.section, entry.label, was, now))
    return found


def _differing_lines(before: Document, after: Document) -> tuple[str, str]:
    """Each gate and event of one fault tree that is not so in the other."""
    old, new = (dict.fromkeys(node_lines(tree)) for tree in (before, after))
    was, now = [line for line in old if line not in new], [line for line in new if line not in old]
    return first_of(was, 20), first_of(now, 20)


def first_of(parts: Sequence[str], most: int, rest: str = "and {:,} more") -> str:
    """Joined by semicolons. `rest` takes the number of those that are left out."""
    more = [rest.format(len(parts) - most)] if len(parts) > most else []
    return "; ".join([*parts[:most], *more])
