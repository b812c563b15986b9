"""A fault tree with the standard symbols. What is not opened hangs in a column under its gate."""

import textwrap
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from django.template.loader import render_to_string

from analyses.engine.results import figure
from analyses.engine.results.trees import Drawn
from analyses.reports.charts.canvas import image_of
from analyses.reports.words import one_line
from taram_site.wording import counted

_COLUMN, _BOX, _LINE, _SYMBOL, _GAP = 172, 156, 14, 30, 12
_GATES = {"and": "AND", "or": "OR", "xor": "XOR", "not": "NOT", "at_least": "k of n"}
_NOTES = {"latent": ", latent", "mel": ", MEL"}
#: Each symbol is 30 high, and hangs from its top centre.
_OR = "M-14 30Q0 21 14 30Q14 9 0 0Q-14 9 -14 30Z"
_SHAPES = {
    "and": "M-14 30V14A14 14 0 0 1 14 14V30Z",
    "or": _OR,
    "at_least": _OR,
    "xor": "M-14 26Q0 17 14 26Q14 8 0 0Q-14 8 -14 26ZM-14 30Q0 21 14 30Q0 21 -14 30",
    "not": "M0 8L13 30H-13ZM0 0a4 4 0 0 0 0 8a4 4 0 0 0 0 -8",
    **dict.fromkeys(("basic", "latent", "mel"), "M0 4a11 11 0 0 0 0 22a11 11 0 0 0 0 -22"),
    **dict.fromkeys(("house", "condition"), "M-11 26V13L0 3L11 13V26Z"),
    "folded": "M0 4L12 25H-12Z",
    "more": "M-9 15h2M-1 15h2M7 15h2",
}


@dataclass
class _Node:
    drawn: Drawn
    value: str
    depth: int = 0
    inputs: list["_Node"] = field(default_factory=list)

    @property
    def lines(self) -> list[str]:
        text = ": ".join(filter(None, (self.drawn["name"], self.drawn["label"])))
        return textwrap.wrap(one_line(text), 22 if self.inputs else 19)

    @property
    def height(self) -> int:
        return _LINE * (len(self.lines) + len(self.value.splitlines())) + 8


def tree_words(nodes: list[Drawn]) -> str:
    """The drawing for those who cannot see it."""

    def words(node: _Node) -> str:
        value = node.value.replace("\n", " ")
        own = f"{node.drawn['name']} ({value})" if node.drawn["name"] and value else value
        own = own or node.drawn["name"]
        inputs = "; ".join(map(words, node.inputs))
        return f"{own} is {_gate_name(node.drawn)} of [{inputs}]" if inputs else own

    return f"Fault tree: {words(_linked(nodes)[0])}."


def tree_diagram(nodes: list[Drawn]) -> str:
    """The `src` of an image."""
    linked = _linked(nodes)
    rows = range(max(node.depth for node in linked) + 1)
    boxes = [
        max((n.height for n in linked if n.inputs and n.depth == at), default=0) for at in rows
    ]
    drawing = _Drawing(boxes)
    if linked[0].inputs:
        drawing.gate(linked[0])
    else:
        drawing.stack(linked, 0)
    context = {**vars(drawing), "width": drawing.columns * _COLUMN, "half": _BOX // 2, "box": _BOX}
    return image_of(render_to_string("reports/tree.svg", context))


def _linked(nodes: list[Drawn]) -> list[_Node]:
    opened = {each["name"] for each in nodes if each["kind"] in _GATES}
    linked = [_Node(each, _value(each, each["name"] in opened)) for each in nodes]
    for node in linked:
        if (parent := node.drawn["parent"]) is not None:
            linked[parent].inputs.append(node)
            node.depth = linked[parent].depth + 1
    return linked


def _value(node: Drawn, is_opened: bool) -> str:
    kind, p = node["kind"], "" if node["p"] is None else f"P = {figure(node['p'])}"
    match kind:
        case "more":
            return f"and {counted(node['count'], 'more input')}"
        case "condition":
            return "The condition"
        case "house":
            return "Set true" if node["p"] else "Set false"
        case "folded":
            led = f"{counted(node['count'], 'event')}, led by {one_line(node.get('leading', ''))}"
            inside = ["Drawn elsewhere"] if is_opened else textwrap.wrap(led, 17)
            return "\n".join([p, *inside]).strip()
    return p + _NOTES.get(kind, "")


def _gate_name(gate: Drawn) -> str:
    return f"{gate['k']}/{gate['count']}" if "k" in gate else _GATES[gate["kind"]]


class _Drawing:
    def __init__(self, boxes: list[int]) -> None:
        self.boxes, self.columns, self.height = boxes, 0, 0
        self.tops = [1, *(1 + y for y in accumulate(each + _SYMBOL + 3 * _GAP for each in boxes))]
        self.wires: list[str] = []
        self.gates: list[dict[str, Any]] = []
        self.leaves: list[dict[str, Any]] = []

    def gate(self, node: _Node) -> int:
        """Draws it over its inputs, and gives its centre."""
        top, box, below = self.tops[node.depth], self.boxes[node.depth], self.tops[node.depth + 1]
        first, leaves = self.columns, [each for each in node.inputs if not each.inputs]
        drops = [self.stack(leaves, below)] if leaves else []
        drops += [self.gate(each) for each in node.inputs if each.inputs]
        x, bus = (first + self.columns) * _COLUMN // 2, below - _GAP
        self.wires.append(f"M{x} {top + box}V{bus}M{min(x, *drops)} {bus}H{max(x, *drops)}")
        self.wires += [f"M{each} {bus}V{below}" for each in drops]
        texts = self._texts(node, (box - node.height) // 2 + 15)
        place = {"x": x, "y": top, "box": box, "symbol_y": box + _GAP}
        self.gates.append(place | texts | {"name": _gate_name(node.drawn)})
        return x

    def stack(self, leaves: list[_Node], top: int) -> int:
        """Draws them in the next column, and gives the place of its wire."""
        x, y = self.columns * _COLUMN + 8, top
        for leaf in leaves:
            self.wires += [f"M{x} {top}V{y + 15}h{20 if leaf.drawn['name'] else 6}"] * bool(top)
            self.leaves.append({"x": x + 20, "y": y} | self._texts(leaf, 13))
            y += max(leaf.height, _SYMBOL + 4)
        self.columns, self.height = self.columns + 1, max(self.height, y)
        return x

    def _texts(self, node: _Node, top: int) -> dict[str, Any]:
        lines = [(line, False) for line in node.lines]
        lines += [(line, True) for line in node.value.splitlines()]
        top += 5 * (len(lines) == 1 and not node.inputs)
        return {
            "kind": node.drawn["kind"],
            "shape": _SHAPES[node.drawn["kind"]],
            "lines": [(top + _LINE * at, *line) for at, line in enumerate(lines)],
        }
