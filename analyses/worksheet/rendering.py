"""A layout and its typing as the tree that the worksheet templates draw."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analyses.record import dotted_paths
from analyses.record.libraries import LIBRARIES
from analyses.record.limits import RowLimits, most_rows
from analyses.record.part2 import BY_KEY
from analyses.worksheet import form_data, values
from analyses.worksheet.form_data import ROW, Typed
from analyses.worksheet.help import help_for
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
    _drawn: int = 0

    def sections(self, layout: Layout) -> list[View]:
        return [
            {
                "node": section,
                "children": self._nodes(section.children, ""),
                "open": not section.folded or self._is_open(section.key, section.children, ""),
            }
            for section in layout
        ]

    def _nodes(self, nodes: Sequence[Node], prefix: str) -> list[View]:
        return [
            {"template": f"worksheet/{type(node).__name__.lower()}.html", "node": node}
            | self._node(node, prefix)
            for node in nodes
        ]

    def _node(self, node: Node, prefix: str) -> View:
        match node:
            case Field(kind="file") if self.part2:
                view = self._field(node, dotted_paths.join(prefix, node.key))
                return view | self.part2.file(view["text"])
            case Field(key="serves"):
                view = self._field(node, dotted_paths.join(prefix, node.key))
                served = [label for _, label, is_picked in view["choices"] if is_picked]
                return view | {"template": "worksheet/serves.html", "served": served}
            case Field():
                return self._field(node, dotted_paths.join(prefix, node.key))
            case Line():
                return {"children": self._nodes(node.children, prefix)}
            case More():
                name = dotted_paths.join(prefix, node.label)
                is_open = self._is_open(name, node.children, prefix)
                return {
                    "name": name,
                    "open": is_open,
                    "children": self._nodes(node.children, prefix),
                }
            case Rows():
                return self._rows(node, prefix)
            case Switch():
                return self._switch(node, prefix)
            case Picker():
                return {"prefix": prefix, "entries": self._library(node.library)}
            case Part2():
                return {"rows": [self._justification(key) for key in node.keys]}
            case Note():
                return {}

    def _field(self, node: Field, name: str) -> View:
        text = self.typed.get(name, "")
        choices = {str(k): label for k, label in self.choices.get(node.kind, node.choices).items()}
        if text and node.kind in self.choices and node.kind != "outline":
            choices.setdefault(text, text)
        picked = text.split(values.SEPARATOR)
        return {
            "name": name,
            "text": text,
            "echo": self.echoes.get(name, ""),
            "help": help_for(self.method, name, node),
            "error": self.errors.get(name),
            "choices": [(value, label, value in picked) for value, label in choices.items()],
        }

    def _rows(self, node: Rows, prefix: str) -> View:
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
        if is_long or (may_be_long and self._drawn + len(rows) > EDITABLE_IN_ALL):
            packed = self._packed(self._names([node], prefix))
            return view | {
                "template": "worksheet/packed.html",
                "count": len(rows),
                "packed": packed,
            }
        if node.columns > 1:
            view["template"] = "worksheet/columns.html"
        self._drawn += len(rows) * may_be_long
        return view | {
            "rows": [{"name": r, "children": self._nodes(node.children, r)} for r in rows]
        }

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
        *cells, same_as = self._nodes(fields, name)
        is_asked_for = name in self.typed.get("_open", "").split(values.SEPARATOR)
        has_own = any(cell["text"] for cell in cells[1:])
        return (self.part2.row(key) if self.part2 else {}) | {
            "row": BY_KEY[key],
            "name": name,
            "stale": key in self.flagged,
            "children": cells,
            "same_as": [same_as],
            "folds": BY_KEY[key].computed or same_as["text"],
            "open": is_asked_for or has_own or any(each["error"] for each in (*cells, same_as)),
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
