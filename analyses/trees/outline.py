"""A tree as an indented outline: a line each for `name = what it is | description`.

A name alone repeats a gate or an event that is written out elsewhere.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from analyses.engine.trees.structure import MOST_DEPTH
from analyses.trees.drafts import MOST_IN_FILE, Draft, Row, UnreadableTree, refuse, shown
from analyses.trees.words import FORMS, read_event, read_gate, written

_KIND_FIRST = re.compile(r"(and|or|not|xor|\d+ of \d+|at least \d+)\b[ :]*(.*)", re.I)
_TAB = 4


@dataclass
class _Line:
    place: str
    indent: int
    name: str
    what: str | None
    label: str
    under: list["_Line"] = field(default_factory=list)


def read_outline(text: str) -> Row:
    draft, lines = Draft(), _lines(text)
    for number, line in enumerate(lines, 1):
        if line.under and line.what is None and (first := _KIND_FIRST.fullmatch(line.name)):
            line.what, line.name = first[1], first[2] or f"{first[1].upper()} gate {number}"
    for line in lines:
        _define(draft, line)
    for line in lines:
        if line.name not in draft.nodes:
            draft.define(line.place, line.name, line.label)
    return draft.checked(dict.fromkeys(line.name for line in lines))


def _lines(text: str) -> list[_Line]:
    lines: list[_Line] = []
    above: list[_Line] = []
    for number, raw in enumerate(text.splitlines(), 1):
        if not (content := raw.strip()):
            continue
        body, _, label = content.partition("|")
        name, equals, what = body.partition("=")
        indent = len(raw[: len(raw) - len(raw.lstrip())].expandtabs(_TAB))
        what = " ".join(what.split())
        line = _Line(
            f"Line {number}", indent, name.strip(), what if equals else None, label.strip()
        )
        if not line.name:
            refuse(line.place, "Give it a name before the equals sign.")
        while above and above[-1].indent >= indent:
            above.pop()
        if lines and not above:
            refuse(line.place, "A tree has one top event. Indent this line under its gate.")
        if above and above[-1].under and above[-1].under[0].indent != indent:
            refuse(line.place, "It lines up with no line above it, so its gate is not clear.")
        if len(above) > MOST_DEPTH or len(lines) > MOST_IN_FILE:
            refuse(line.place, f"The limits are {MOST_DEPTH} levels and {MOST_IN_FILE:,} lines.")
        if above:
            above[-1].under.append(line)
        above.append(line)
        lines.append(line)
    if not lines:
        raise UnreadableTree("The outline is empty.")
    return lines


def _define(draft: Draft, line: _Line) -> None:
    gate, name = read_gate(line.what or ""), shown(line.name)
    if line.under and not gate:
        refuse(
            line.place,
            f"{name} has lines under it, so it is a gate. Write = AND, OR, NOT, XOR or 2 of 3 "
            "after it.",
        )
    if gate:
        values, count = gate[0] | {"inputs": [each.name for each in line.under]}, gate[1]
        if not line.under:
            hint = " A count is written 2 in 3." if count else ""
            refuse(line.place, f"Gate {name} has no inputs. Indent them under it.{hint}")
        if count not in (None, len(line.under)):
            refuse(line.place, f"Gate {name} is {line.what}, but has {len(line.under)} inputs.")
    elif line.what is None:
        return
    elif not line.what:
        refuse(line.place, f"{name} has nothing after the equals sign. {FORMS}")
    else:
        try:
            values = read_event(line.what)
        except ValueError as error:
            refuse(line.place, str(error))
    known = draft.nodes.get(line.name)
    if known is None:
        draft.define(line.place, line.name, line.label, **values)
    elif {key: value for key, value in known.items() if key not in ("name", "label")} != values:
        first = draft.places[line.name].lower()
        refuse(
            line.place,
            f"{name} is something else on {first}. If it is the same, write its name alone. If "
            "not, give it another name.",
        )


def write_outline(tree: Mapping[str, Any]) -> str:
    """A stored draft may lack anything, so what no top reaches follows, for its owner to mend."""
    rows = [row for key in ("gates", "events") for row in tree.get(key) or () if row]
    waiting = {row.get("name", ""): row for row in rows}
    used = {name for row in rows for name in row.get("inputs") or ()}
    names = sorted(waiting, key=used.__contains__)
    return "\n".join(line for name in names if name in waiting for line in _written(name, waiting))


def _written(top: str, waiting: dict[str, Row]) -> Iterator[str]:
    stack = [(top, 0)]
    while stack:
        name, depth = stack.pop()
        row = waiting.pop(name, {})
        what, label = written(row), row.get("label")
        yield "  " * depth + name + f" = {what}" * bool(what) + f" | {label}" * bool(label)
        stack += [(each, depth + 1) for each in (row.get("inputs") or [])[::-1]]


def node_lines(tree: Mapping[str, Any]) -> Iterator[str]:
    """A line for each gate, with its inputs, and for each event."""
    for row in filter(None, (*tree.get("gates", ()), *tree.get("events", ()))):
        inputs = f" of {', '.join(row['inputs'])}" if row.get("inputs") else ""
        label = f" | {row['label']}" if row.get("label") else ""
        yield f"{row.get('name', '')} = {written(row) or 'as in another tree'}{inputs}{label}"
