"""A tree as a table with a row for each gate and event, in any format that the importer reads."""

import re
from collections import defaultdict
from collections.abc import Sequence

from analyses.trees.drafts import Draft, Row, UnreadableTree, refuse, shown
from analyses.trees.words import read_event, read_gate
from fleets.importing import Cell, Options, Reading, Table, text_of
from fleets.importing.cells import shown_text, words_of
from fleets.importing.options import ALL_SHEETS
from fleets.importing.reading import row_name
from fleets.importing.table import find_tables, note_appearance

_COLUMNS = {
    "name": ("name", "id", "gate", "event", "gate or event", "gate event", "event id", "gate id"),
    "type": ("type", "kind", "gate type", "event type", "logic"),
    "inputs": ("inputs", "input", "children"),
    "parent": ("parent", "parents", "parent gate", "input to"),
    "probability": ("probability", "p", "prob", "value"),
    "rate": ("rate", "failure rate"),
    "time": ("time", "longest time", "latency", "longest latency"),
    "dispatched": ("dispatched", "share dispatched"),
    "flight": ("flight", "flight time"),
    "description": ("description", "label", "title"),
}
_KEYS = {header: key for key, headers in _COLUMNS.items() for header in headers}
_REMARKS = re.compile(r"(?:remark|note|comment|source|reference)s?")
_NUMBERS = ("probability", "rate", "time", "dispatched", "flight")
_BASIC = ("", "basic", "basic event", "event", "undeveloped", "undeveloped event")
_NEEDS = {"latent": ("rate", "time"), "mel": ("rate", "time", "dispatched", "flight")}
_WITH_COMMA = re.compile(r"\d+,\d+(?:e[-+]?\d+)? ?%?", re.I)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_BLANK = ("", "-", "n/a")


def read_table(content: bytes) -> Draft:
    """Gates and events may be on sheets of their own."""
    draft, reading, parents = Draft(), Reading(), defaultdict(list)
    tables = find_tables(content, Options(sheet=ALL_SHEETS), _known, reading)
    if not reading.ok:
        raise UnreadableTree(
            f"{reading.obstacles} A tree's table has the headers name, type, inputs and "
            "probability."
        )
    for table in tables:
        for place, cells in _rows(table, reading):
            if not (name := cells.pop("name", "")):
                refuse(place, "It has no name.")
            for parent in _names(cells.pop("parent", "")):
                parents[parent].append((place, name))
            label = cells.pop("description", "")[:300].strip()
            if cells or name not in draft.nodes:
                draft.define(place, name, label, **_values(place, name, cells))
    for parent, inputs in parents.items():
        if "kind" not in draft.nodes.get(parent, ()):
            refuse(inputs[0][0], f"Its parent {shown(parent)} is no gate of the table.")
        own = draft.nodes[parent]["inputs"]
        own += [name for _, name in inputs if name not in own]
    for name, row in draft.nodes.items():
        if (count := row.pop("of", None)) not in (None, len(row.get("inputs", ()))):
            refuse(
                draft.places[name],
                f"{shown(name)} is {row['k']} of {count}, but has {len(row['inputs'])} inputs.",
            )
    draft.notes += [str(problem) for problem in reading.problems]
    draft.notes += [
        f"The sheet {s.name} holds no such table, and is not read." for s in tables[0].unread
    ]
    return draft


def _known(row: Sequence[Cell]) -> int:
    return len({_KEYS.get(words_of(text_of(cell))) for cell in row} - {None})


def _rows(table: Table, reading: Reading) -> list[tuple[str, dict[str, str]]]:
    """Each row's place, and its cells that are not blank."""
    columns = _columns(table, reading)
    for number in table.sheet.marks.get("struck", {}):
        refuse(row_name(table.numbered(number)), "It is struck out. Delete the row, or clear that.")
    note_appearance(table, [table.headers[at] for at in columns.values()], reading)
    rows = []
    for number, row in zip(table.numbers, table.rows, strict=True):
        cells = {key: _text(key, row[at]) for key, at in columns.items()}
        if any(_KEYS.get(words_of(text)) != key for key, text in cells.items()):
            filled = {key: text for key, text in cells.items() if text.lower() not in _BLANK}
            rows.append((row_name(number), filled))
    texts = (text for _, row in rows for text in row.values())
    if table.encoding_assumed and not all(map(str.isascii, texts)):
        reading.note(
            "The text is read as Western European. If letters look wrong, save it as UTF-8."
        )
    _settle_commas(rows, table.sheet.separator)
    return [(place, cells) for place, cells in rows if cells]


def _text(key: str, cell: Cell) -> str:
    if key in ("inputs", "parent") and isinstance(cell, str):
        cell = re.sub(r"[\r\n]+", ";", cell)
    return text_of(cell) if key in _NUMBERS else shown_text(cell)


def _columns(table: Table, reading: Reading) -> dict[str, int]:
    columns: dict[str, int] = {}
    for at, header in enumerate(table.headers):
        key = _KEYS.get(words_of(table.about(header)))
        if key and key not in columns:
            columns[key] = at
        elif _REMARKS.fullmatch(words_of(header)):
            reading.note("Not read into the tree. Check that it changes no value.", column=header)
        elif any(cell != "" for cell in table.column(header)):
            known = ", ".join(_COLUMNS)
            refuse(
                f"Column {shown(table.about(header) or header)}",
                f"It is not supported. The columns are {known}, each once.",
            )
    if "name" not in columns:
        raise UnreadableTree("The table needs a column headed name.")
    return columns


def _settle_commas(rows: list[tuple[str, dict[str, str]]], separator: str | None) -> None:
    """One `0,01` makes the comma the decimal mark of the whole table."""
    found = [
        (place, cells, key)
        for place, cells in rows
        for key in _NUMBERS
        if _WITH_COMMA.fullmatch(cells.get(key, ""))
    ]
    if any(not _THOUSANDS.fullmatch(cells[key]) for _, cells, key in found):
        for place, cells in rows:
            if dotted := [cells[key] for key in _NUMBERS if "." in cells.get(key, "")]:
                refuse(place, f"{shown(dotted[0])} has a point, and other numbers a decimal comma.")
        for _, cells, key in found:
            cells[key] = cells[key].replace(",", ".")
    elif found and separator == ";":
        place, cells, key = found[0]
        refuse(
            place,
            f"The comma of {shown(cells[key])} could mark decimals or thousands. Leave it out, or "
            "write a point.",
        )


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(";" if ";" in text else ",") if name.strip()]


def _values(place: str, name: str, cells: dict[str, str]) -> Row:
    said = cells.pop("type", "")
    kind = words_of(said)
    if gate := read_gate(said.replace("/", " of ")):
        values = gate[0] | {"inputs": _names(cells.pop("inputs", "")), "of": gate[1]}
    else:
        text = _event_text(place, name, said, cells)
        try:
            values = read_event(text)
        except ValueError as error:
            refuse(place, str(error))
    if cells:
        key, what = next(iter(cells)), "a gate" if gate else f"an event ({kind or _BASIC[1]})"
        cause = f"{shown(name)} is {what}, which takes no {key}."
        if gate and key == "probability":
            cause += " It is worked out from the inputs: clear the cell."
        refuse(place, cause)
    return values


def _event_text(place: str, name: str, said: str, cells: dict[str, str]) -> str:
    """The row as an outline would say it. The cells that are read are taken out."""
    kind = words_of(said)
    if kind in _NEEDS:
        if lacking := [key for key in _NEEDS[kind] if key not in cells]:
            refuse(place, f"{shown(name)} needs its {' and '.join(lacking)}.")
        form = "latent {} for {}" if kind == "latent" else "MEL {} for {} dispatched {} flight {}"
        return form.format(*map(cells.pop, _NEEDS[kind]))
    if kind == "condition":
        cells.pop("probability", "")
        return kind
    if kind in ("house", "house event"):
        state = cells.pop("probability", "").lower()
        if (state := {"1": "true", "0": "false"}.get(state, state)) not in ("true", "false"):
            refuse(place, f"The house event {shown(name)} needs true or false as its probability.")
        return state
    if kind not in _BASIC:
        refuse(
            place,
            f"The type {shown(said)} is not supported. The types are AND, OR, NOT, XOR, 2 of 3, "
            "basic, latent, MEL, house and condition.",
        )
    if "probability" not in cells:
        refuse(
            place,
            f"{shown(name)} needs a probability, or the type of a gate. With a rate, its type is "
            "latent or MEL.",
        )
    return cells.pop("probability")
