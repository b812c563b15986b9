"""A layout and its typing as HTML, each piece by the template of its kind."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from analyses.record import dotted_paths
from analyses.record.libraries import LIBRARIES
from analyses.record.limits import RowLimits, most_rows
from analyses.record.part2 import BY_KEY
from analyses.worksheet import form_data, values
from analyses.worksheet.form_data import ROW, Typed
from analyses.worksheet.help import Help, help_for
from analyses.worksheet.layout import (
    Field,
    Layout,
    Line,
    More,
    Node,
    Note,
    Part2,
    Picker,
    Rows,
    Switch,
    descend,
)
from analyses.worksheet.part2_view import Part2View

View = dict[str, Any]
# A longer list of short rows is carried through the form unseen.
EDITABLE_ROWS = 300
# So is any that would take the page past this many, which keeps it within the limit on fields.
EDITABLE_IN_ALL = 2_000
_KEPT_FIELDS, _KEPT_CHARACTERS = 4_000, 500


class _Filled(NamedTuple):
    """All that a field shows beyond its `Field`. Each choice is (value, label, whether picked)."""

    name: str
    text: str
    echo: str
    help: Help | None
    error: str | None
    choices: tuple[tuple[str, str, bool], ...]
    row_label: str


def _drawn(template: str, node: Node, item: _Filled | View | None) -> SafeString:
    return render_to_string(f"worksheet/{template}.html", {"node": node, "item": item})


# A page has hundreds of fields, and most are blank or as they were when it was last drawn.
_drawn_once = lru_cache(_KEPT_FIELDS)(_drawn)


@dataclass
class Renderer:
    typed: Typed
    # The choices of the kinds of field that depend on the analysis, by kind.
    choices: Mapping[str, Mapping[str, str]]
    errors: Mapping[str, str]
    flagged: Sequence[str]
    limits: RowLimits = field(default_factory=dict)
    method: str = ""
    part2: Part2View | None = None
    echoes: Mapping[str, str] = field(default_factory=dict)
    _libraries: dict[str, list[View]] = field(default_factory=dict)
    _rows_drawn: int = 0

    def sections(self, layout: Layout) -> list[View]:
        return [
            {
                "node": section,
                "children": self._nodes(section.children, ""),
                "open": not section.folded or self._is_open(section.key, section.children, ""),
            }
            for section in layout
        ]

    def _nodes(self, nodes: Sequence[Node], prefix: str) -> SafeString:
        return SafeString("".join([self._node(node, prefix) for node in nodes]))

    def _node(self, node: Node, prefix: str) -> SafeString:
        match node:
            case Field():
                return self._field(node, prefix)
            case Line():
                return _drawn("line", node, {"children": self._nodes(node.children, prefix)})
            case More():
                name = dotted_paths.join(prefix, node.label)
                view = {"name": name, "open": self._is_open(name, node.children, prefix)}
                return _drawn("more", node, view | {"children": self._nodes(node.children, prefix)})
            case Rows():
                return self._rows(node, prefix)
            case Switch():
                return _drawn("switch", node, self._switch(node, prefix))
            case Picker():
                view = {"prefix": prefix, "entries": self._library(node.library)}
                return _drawn("picker", node, view)
            case Part2():
                return _drawn("part2", node, {"rows": list(map(self._justification, node.keys))})
            case Note():
                return _drawn_once("note", node, None)

    def _field(self, node: Field, prefix: str, row_label: str = "") -> SafeString:
        name = dotted_paths.join(prefix, node.key)
        text, error = self.typed.get(name, ""), self.errors.get(name)
        choices = {str(k): label for k, label in self.choices.get(node.kind, node.choices).items()}
        if text and node.kind in self.choices and node.kind != "outline":
            choices.setdefault(text, text)
        picked = text.split(values.SEPARATOR)
        item = _Filled(
            name=name,
            text=text,
            echo=self.echoes.get(name, ""),
            help=help_for(self.method, name, node),
            error=error,
            choices=tuple([(value, label, value in picked) for value, label in choices.items()]),
            row_label=row_label,
        )
        if node.kind == "file" and self.part2:
            return _drawn("source_file", node, item._asdict() | self.part2.file(text))
        if node.key == "serves":
            served = [label for value, label in choices.items() if value in picked]
            return _drawn("serves", node, item._asdict() | {"served": served})
        is_small = len(text) + len(error or "") <= _KEPT_CHARACTERS
        is_kept = is_small and node.kind not in self.choices
        return (_drawn_once if is_kept else _drawn)("field", node, item)

    def _rows(self, node: Rows, prefix: str) -> SafeString:
        name = dotted_paths.join(prefix, node.key)
        rows = form_data.row_names(name, self.typed)
        view: View = {"name": name, "error": self.errors.get(name)}
        most = most_rows(self.limits, name)
        view["is_full"] = len(rows) == most
        view["takes_tables"] = self.method and any(
            isinstance(each, Field) and each.kind == "number" for each in descend(node.children)
        )
        is_long = node.columns > 1 and len(rows) > EDITABLE_ROWS
        may_be_long = (most or 0) > EDITABLE_ROWS or node.columns > 1
        if is_long or (may_be_long and self._rows_drawn + len(rows) > EDITABLE_IN_ALL):
            packed = self._packed(self._names([node], prefix))
            return _drawn("packed", node, view | {"count": len(rows), "packed": packed})
        self._rows_drawn += len(rows) * may_be_long
        view["rows"] = [
            {"name": row, "cells": [(each, self._node(each, row)) for each in node.children]}
            for row in rows
        ]
        return _drawn("columns" if node.columns > 1 else "rows", node, view)

    def _packed(self, names: set[str]) -> str:
        return json.dumps({name: self.typed[name] for name in sorted(names & self.typed.keys())})

    def _switch(self, node: Switch, prefix: str) -> View:
        """Typing under the other options rides along unseen, in case the analyst switches back."""
        option = form_data.chosen(node, prefix, self.typed)
        held = {
            o.value: self._names(o.children, prefix).union(
                form_data.switch_names(o.children, self.typed, prefix)
            )
            for o in node.options
        }
        unseen = set().union(*held.values()) - held[option.value]
        hidden = sorted((name, self.typed[name]) for name in unseen if name in self.typed)
        if len(hidden) > EDITABLE_ROWS:
            hidden = [(form_data.PACKED, self._packed(unseen))]
        return {
            "name": form_data.switch_name(node, prefix),
            "chosen": option.value,
            "children": self._nodes(option.children, prefix),
            "unseen": hidden,
        }

    def _justification(self, key: str) -> View:
        name = f"part2.{key}"
        fields = self.part2.fields(key) if self.part2 else form_data.PART2_FIELDS
        row, paths = BY_KEY[key], [f"{name}.{each.key}" for each in fields]
        *cells, same_as = (self._field(each, name, row.label) for each in fields)
        _, *own, leader = (self.typed.get(path) for path in paths)
        is_asked_for = name in self.typed.get("_open", "").split(values.SEPARATOR)
        return (self.part2.row(key) if self.part2 else {}) | {
            "row": row,
            "name": name,
            "stale": key in self.flagged,
            "cells": SafeString("".join(cells)),
            "same_as": same_as,
            "folds": row.computed or leader,
            "open": is_asked_for or any(own) or any(map(self.errors.get, paths)),
        }

    def _library(self, name: str) -> list[View]:
        if name not in self._libraries:
            self._libraries[name] = [
                {"label": entry.label, "cite": entry.citation, "fill": json.dumps(entry.fill)}
                for entry in LIBRARIES[name]()
            ]
        return self._libraries[name]

    def _names(self, nodes: Sequence[Node], prefix: str) -> set[str]:
        names = set()
        for name, node in form_data.walk(nodes, self.typed, prefix):
            if isinstance(node, Field):
                names.add(name)
            elif isinstance(node, Rows):
                names.update(f"{row}.{ROW}" for row in form_data.row_names(name, self.typed))
        return names

    def _is_open(self, name: str, nodes: Sequence[Node], prefix: str) -> bool:
        """Nothing that counts is ever folded away when the page is drawn."""
        if name in self.typed.get("_open", "").split(values.SEPARATOR):
            return True
        return any(
            self.typed.get(inner) or inner.endswith(ROW) or inner in self.errors
            for inner in self._names(nodes, prefix)
        )
