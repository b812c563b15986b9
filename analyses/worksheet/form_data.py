"""What is typed in a worksheet, and its way there from a post or an analysis file.

Typing is kept as text by field name, so that an error loses none of it. Beside the fields, `ROW`
marks that a row exists and `_name` holds a switch.
"""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import count, takewhile

from django.core.exceptions import BadRequest
from django.http import QueryDict

from analyses.record import dotted_paths, part2
from analyses.record.dotted_paths import Document
from analyses.record.limits import RowLimits, most_rows
from analyses.worksheet import values
from analyses.worksheet.layout import (
    Field,
    Layout,
    Node,
    Option,
    Part2,
    Rows,
    Section,
    Switch,
    descend,
)

Typed = dict[str, str]
ROW = "_row"
# Many texts in one hidden field, since a form may post only so many fields.
PACKED = "_packed"
# Far above any field's own limit. Up to here, a text comes back with its fault for mending.
MAX_TEXT = 1_000_000
PART2_FIELDS = (
    Field("source", "Source", "prose"),
    Field("assumptions", "Assumptions and judgment", "prose"),
    Field("confidence", "Confidence", "choice", choices=part2.CONFIDENCE),
    Field.choice(
        "same_as",
        "Blank cells are as in",
        {key: row.label for key, row in part2.BY_KEY.items()},
        blank="No other row",
        help=("A row whose reasoning and confidence hold for this one too.", "Utilization (U)"),
    ),
)


def from_post(data: QueryDict, limits: RowLimits | None = None) -> Typed:
    """The posted typing, after any row that `_add` or `_remove` asks for. A full list stays so."""
    # PostgreSQL cannot store NUL, which only ever arrives by pasting and cannot be seen.
    typed = {name: values.SEPARATOR.join(texts).replace("\0", "") for name, texts in data.lists()}
    if typed.pop(PACKED, None) is not None:
        for packed in data.getlist(PACKED):
            typed |= _unpacked(packed)
    _check_size(typed, limits or {})
    name = typed.pop("_add", "")
    if name and len(row_names(name, typed)) != most_rows(limits or {}, name):
        typed = with_row_added(typed, name)
    if row := typed.pop("_remove", ""):
        typed = with_row_removed(typed, row)
    return typed


def _unpacked(packed: str) -> Typed:
    try:
        typed = {name: text.replace("\0", "") for name, text in json.loads(packed).items()}
        "".join([*typed, *typed.values()]).encode()  # JSON can spell half a character.
    except (ValueError, AttributeError, RecursionError):
        raise BadRequest("A long list of the form arrived damaged.") from None
    return typed


def _check_size(typed: Typed, limits: RowLimits) -> None:
    """The page offers no row past a limit, so nothing is drawn or computed for such a form."""
    if any(len(text) > MAX_TEXT for text in typed.values()):
        raise BadRequest(f"A field has more than {MAX_TEXT:,} characters. Go back and shorten it.")
    for name in {key.rsplit(".", 2)[0] for key in typed if key.endswith(f".{ROW}")}:
        most = most_rows(limits, name)
        if most is not None and f"{name}.{most}.{ROW}" in typed:
            raise BadRequest(f"The list {name} has more than its limit of {most:,} rows.")


def from_document(layout: Layout, document: Document, *, in_words: bool = True) -> Typed:
    """Unless `in_words`, it has the rows and switches, and a value is only said to be given."""
    typed: Typed = {}
    _write(layout, "", document, typed, in_words)
    return typed


def reached(
    nodes: Sequence[Node | Section], typed: Typed, prefix: str = "", within: tuple[str, ...] = ()
) -> Iterator[tuple[str, Field | Rows | Switch, tuple[str, ...]]]:
    """Each field, list and switch that reaches the file, with its row's name and labels."""
    for node in descend(nodes):
        if isinstance(node, Field):
            yield prefix, node, within
        elif isinstance(node, Rows):
            yield prefix, node, within
            for number, row in enumerate(row_names(dotted_paths.join(prefix, node.key), typed), 1):
                yield from reached(node.children, typed, row, (*within, f"{node.label} {number}"))
        elif isinstance(node, Switch):
            yield prefix, node, within
            yield from reached(chosen(node, prefix, typed).children, typed, prefix, within)
        elif isinstance(node, Part2):
            for key in node.keys:
                row, inside = f"part2.{key}", ("Part 2", part2.BY_KEY[key].label)
                yield from [(row, field, inside) for field in PART2_FIELDS]


def walk(
    nodes: Sequence[Node | Section], typed: Typed, prefix: str = ""
) -> Iterator[tuple[str, Field | Rows | Option]]:
    """Each field, list and chosen option that reaches the file, with its name."""
    for row, node, _ in reached(nodes, typed, prefix):
        if isinstance(node, Switch):
            yield row, chosen(node, row, typed)
        else:
            yield dotted_paths.join(row, node.key), node


def row_names(name: str, typed: Typed) -> list[str]:
    return list(takewhile(lambda row: f"{row}.{ROW}" in typed, (f"{name}.{i}" for i in count())))


def switch_name(switch: Switch, prefix: str) -> str:
    return dotted_paths.join(prefix, f"_{switch.name}")


def switch_names(nodes: Sequence[Node], typed: Typed, prefix: str) -> Iterator[str]:
    """The name of each switch that `walk` passes."""
    for row, node, _ in reached(nodes, typed, prefix):
        if isinstance(node, Switch):
            yield switch_name(node, row)


def chosen(switch: Switch, prefix: str, typed: Typed) -> Option:
    value = typed.get(switch_name(switch, prefix))
    return next((option for option in switch.options if option.value == value), switch.options[0])


def with_row_added(typed: Typed, name: str) -> Typed:
    return typed | {f"{name}.{len(row_names(name, typed))}.{ROW}": ""}


def with_row_removed(typed: Typed, row: str) -> Typed:
    """Later rows move up, and whatever names one of their inputs follows them. `_all` is all."""
    name, _, index = row.rpartition(".")
    if index == "_all":
        return {
            path: text for path, text in typed.items() if not dotted_paths.is_within(path, name)
        }
    if row not in row_names(name, typed):
        return typed
    pattern = re.compile(rf"{re.escape(name)}\.([0-9]{{1,6}})((?:\.\w+)*)")

    def moved(path: str) -> str:
        match = pattern.fullmatch(path)
        if not match or int(match[1]) < int(index):
            return path
        return "" if match[1] == index else f"{name}.{int(match[1]) - 1}{match[2]}"

    return {moved(path): moved(text) for path, text in typed.items() if moved(path)}


def _write(
    nodes: Sequence[Node | Section], prefix: str, document: Document, typed: Typed, in_words: bool
) -> None:
    for node in descend(nodes):
        if isinstance(node, Field):
            name = dotted_paths.join(prefix, node.key)
            value = dotted_paths.get(document, name)
            if in_words:
                typed[name] = values.to_text(node, value)
            elif value is not None and (node.kind == "number" or values.to_text(node, value)):
                typed[name] = "given"
        elif isinstance(node, Rows):
            name = dotted_paths.join(prefix, node.key)
            for index in range(len(dotted_paths.get(document, name) or ())):
                typed[f"{name}.{index}.{ROW}"] = ""
                _write(node.children, f"{name}.{index}", document, typed, in_words)
        elif isinstance(node, Switch):
            written: list[tuple[Option, Typed]] = [(option, {}) for option in node.options]
            for option, own in written:
                _write(option.children, prefix, document, own, in_words)
            option, own = max(written, key=lambda each: _fit(each[0], each[1], prefix, document))
            typed[switch_name(node, prefix)] = option.value
            typed.update(own)
        elif isinstance(node, Part2) and in_words:
            for key in node.keys:
                _write(PART2_FIELDS, f"part2.{key}", document, typed, in_words)


def _fit(option: Option, typed: Typed, prefix: str, document: Document) -> tuple[int, int]:
    """How well an option holds the file: by its settings that agree, then by the values shown."""
    shown = sum(
        1
        for name, text in typed.items()
        if name.endswith(ROW) or (text and not name.rpartition(".")[2].startswith("_"))
    )
    agreed = 0
    for key, value in option.sets.items():
        present = dotted_paths.get(document, dotted_paths.join(prefix, key))
        if present is not None and isinstance(value, dict | list):
            shown += 1
        elif present is not None:
            agreed += 1 if present == value else -1
    return agreed, shown
