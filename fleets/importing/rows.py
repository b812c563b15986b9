"""Which rows are airplanes, and which airplane each one is."""

import contextlib
import datetime
import math
import re
from dataclasses import replace

from fleets.importing import limits
from fleets.importing.cells import Cell, is_missing, text_of
from fleets.importing.headers import field_of, is_unit
from fleets.importing.options import Options
from fleets.importing.quantities import parse_quantity
from fleets.importing.reading import Reading, Record
from fleets.importing.table import Table

MAX_NAME = 64

_TOTAL = re.compile(
    r"(?:grand |sub-? ?|fleet )?(?:totals?|sum|averages?|avg|mean|count|summe|gesamt)(?:$|[ :(])"
    r"|.* total$",
    re.I,
)
_REMARK = re.compile(r"[#*(]\D|.*: |.*:$|(?:\S+ ){2}|\D+ \D+$|[-=_]+$|page \d|\d+ rows?\b", re.I)


def airplane_rows(
    table: Table, key: str, used: list[str], options: Options, reading: Reading
) -> Table:
    """The table without totals, remarks and repeated headers. Each row left out is noted."""
    at = table.headers.index(key)
    read = [table.headers.index(header) for header in used]
    kept, bare = [], []
    for index, row in enumerate(table.rows):
        filled = len(row) - row.count("")
        cell = row[at]
        if filled > 1 and (isinstance(cell, float) or str(cell).isdigit()) and not _total(row[0]):
            kept.append(index)
        elif kind := _not_an_airplane(table, index, at, read):
            shown = " ".join(filter(None, map(text_of, row)))
            reading.note(f"{kind}, so left out.", table.numbers[index], value=shown)
        else:
            (bare if filled == 1 and cell != "" else kept).append(index)
    if not _skip_bare(table, bare, at, bool(kept), options, reading):
        kept = sorted(kept + bare)
    if len(kept) > limits.MAX_AIRPLANES:
        reading.error(limits.TOO_MANY_ROWS)
    if not kept:
        reading.error("There are no airplanes below the header.")
    return replace(
        table, numbers=[table.numbers[i] for i in kept], rows=[table.rows[i] for i in kept]
    )


def _total(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in ("total", "totals", "grand total", "subtotal")


def _not_an_airplane(table: Table, index: int, at: int, read: list[int]) -> str | None:
    row = table.rows[index]
    name = text_of(row[at])[:200]
    if len(row) - row.count("") > 1 and name[-1:].isdigit() and " " not in name:
        return "A total" if _total(row[0]) and _is_count(name, index) else None
    texts = [text for cell in row if (text := text_of(cell)[:200])]
    if not texts or all(re.fullmatch(r"[-=_:+]+", text) for text in texts):
        return "A blank or ruled line"
    if _TOTAL.match(name or texts[0]) or (_total(row[0]) and " " in name):
        return "A total"
    if name and (name == table.headers[at] or field_of(name) == "serial"):
        same = all(text_of(row[i]) in (table.headers[i], "") for i in read)
        return "The header again" if same else None
    if index == 0 and all(map(is_unit, texts)):
        return "A row of units"
    if texts[0].startswith("# ") or (len(texts) == 1 and _REMARK.match(texts[0])):
        return "A remark"
    if not name and all(row[i] == "" for i in read):
        return "Nothing in the columns that are read" if len(texts) == 1 else None
    return "A total" if not name and _sums_the_rest(table, index) else None


def _is_count(name: str, rows_above: int) -> bool:
    """Whether the serial's cell counts the airplanes. An operator may be called Total."""
    return name == str(rows_above)


def _sums_the_rest(table: Table, index: int) -> bool:
    """Whether the last row, which has no label, holds only the sums of its columns."""
    if index != len(table.rows) - 1 or index < 2:
        return False
    with contextlib.suppress(ValueError):
        filled = [at for at, cell in enumerate(table.rows[index]) if cell != ""]
        columns = [[_plain(row[at]) for row in table.rows] for at in filled]
        return all(math.isclose(sum(values[:-1]), values[-1]) for values in columns)
    return False


def _plain(cell: Cell) -> float:
    value = parse_quantity(cell, None) or 0.0
    return next(iter(value.values())) if isinstance(value, dict) else value


def _skip_bare(
    table: Table, bare: list[int], at: int, others: bool, options: Options, reading: Reading
) -> bool:
    """A lone cell may be an airplane of which nothing is known, or a heading such as `737-800`."""
    if options.skip_empty:
        for index in bare:
            name = text_of(table.rows[index][at])
            reading.note("No data, so left out.", table.numbers[index], value=name)
    elif bare and others and options.skip_empty is None:
        more = f", and so do {len(bare) - 1:,} more" if bare[1:] else ""
        reading.ask(
            "skip_empty",
            f"Row {table.numbers[bare[0]]} has “{text_of(table.rows[bare[0]][at])[:60]}” and "
            f"nothing else{more}. Are such rows airplanes of this fleet?",
            {"false": "Yes, keep them without data", "true": "No, leave them out"},
        )
    return bool(options.skip_empty)


def read_names(table: Table, header: str, reading: Reading, *, key: bool) -> list[str | None]:
    """Serials, registrations or models, as text. The `key` column must have one in every row."""
    names: list[str | None] = []
    for number, cell in zip(table.numbers, table.column(header), strict=True):
        name = text_of(cell)
        if re.fullmatch(r"\d+\.0", name):  # a table library's way of writing a whole number
            name = name[:-2]
        if is_missing(name):
            if key:
                reading.error("No serial number.", number, header)
        elif fault := _fault(cell, name, key):
            reading.error(fault, number, header, name)
        names.append(None if is_missing(name) else name)
    return names


def _fault(cell: Cell, name: str, key: bool) -> str | None:
    if len(name) > MAX_NAME:
        return f"Longer than {MAX_NAME} characters."
    if not name.isprintable():
        return "Contains a control character."
    if name.startswith("#") and name.endswith(("!", "?", "CALCULATED")):
        return "A formula without a value. Mend it, or save the workbook from a spreadsheet."
    if key and _is_serial_header(name):
        return "A header with other columns. Put each table on its own sheet."
    converted = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    if key and (converted or re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+", name)):
        return "A spreadsheet turned this serial into a date or a rounded number. Enter it as text."
    return None


def _is_serial_header(name: str) -> bool:
    return not name[-1].isdigit() and name[0].isalpha() and field_of(name) == "serial"


def one_row_each(
    numbered: list[tuple[int, Record]], header: str, options: Options, reading: Reading
) -> list[tuple[int, Record]]:
    """Keep one row of each serial, as `options.repeats` says, or ask."""
    groups: dict[str, list[tuple[int, Record]]] = {}
    for number, record in numbered:
        groups.setdefault(record.get("serial", f" {number}").casefold(), []).append(
            (number, record)
        )
    _note_near_repeats(groups, header, reading)
    if len(groups) == len(numbered):
        return numbered
    if options.repeats is None:
        _ask_about_repeats([group for group in groups.values() if group[1:]], header, reading)
        return numbered
    return [_keep(group, options.repeats, header, reading) for group in groups.values()]


def _note_near_repeats(
    groups: dict[str, list[tuple[int, Record]]], header: str, reading: Reading
) -> None:
    for serial, group in groups.items():
        if serial.startswith("0") and serial.lstrip("0") in groups:
            cause = "Another serial differs only by leading zeros. They count as two airplanes."
            reading.note(cause, group[0][0], header, serial)


def _ask_about_repeats(
    repeated: list[list[tuple[int, Record]]], header: str, reading: Reading
) -> None:
    for group in repeated:
        for number, record in group:
            reading.error("Duplicate serial number.", number, header, record["serial"])
    reading.ask(
        "repeats",
        "Some serial numbers are on more than one row. Which row of each is to be kept?",
        {"highest": "The one with the highest age", "first": "The first", "last": "The last"},
    )


def _keep(
    group: list[tuple[int, Record]], rule: str, header: str, reading: Reading
) -> tuple[int, Record]:
    if len(group) == 1:
        return group[0]
    kept = max(group, key=_age) if rule == "highest" else group[0 if rule == "first" else -1]
    for number, record in group:
        if number == kept[0]:
            continue
        if record.get("finding") == "cracked" != kept[1].get("finding"):
            cause = "Leaving out this repeated row would lose a crack. Make the rows into one."
            reading.error(cause, number, header, record["serial"])
        elif record.get("model") != kept[1].get("model"):
            cause = "Left out as a repeated serial, but its model differs from the row kept."
            reading.note(cause, number, header, record["serial"])
        else:
            reading.note("A repeated serial, so left out.", number, header, record["serial"])
    return kept


def _age(row: tuple[int, Record]) -> list[float]:
    return [row[1].get(name, -1) for name in ("hours", "cycles", "finding_age")]
