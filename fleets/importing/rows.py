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
from fleets.importing.reading import Reading
from fleets.importing.table import Table

MAX_NAME = 64

_TOTAL = re.compile(
    r"(?:grand |sub-? ?|fleet )?(?:totals?|sum|averages?|avg|mean|count|summe|gesamt)(?:$|[ :(])"
    r"|.* total$",
    re.I,
)
_TOTAL_WORD = re.compile(r"(?:grand |sub-? ?|fleet )?totals?:?", re.I)
_LABEL = re.compile(rf"{_TOTAL_WORD.pattern}$|# |[^:]*:(?: |$)", re.I)
_PLAIN_NAME = re.compile(r"[A-Z]{0,4}[0-9][0-9A-Z-]{0,20}")  # the usual case, for speed
_PROSE = re.compile(r"[A-Za-z][a-z]+ [a-z]{2}")
_REMARK = re.compile(r"[#*(]\D|.*: |.*:$|(?:\S+ ){2}|\D+ \D+$|[-=_]+$|page \d|\d+ rows?\b", re.I)


def airplane_rows(
    table: Table, key: str, used: list[str], options: Options, reading: Reading
) -> Table:
    """The table without totals, remarks and repeated headers. Each row left out is noted."""
    at = table.headers.index(key)
    read = [table.headers.index(header) for header in used]
    kept: list[int] = []
    bare: list[int] = []
    for index, row in enumerate(table.rows):
        filled = len(row) - row.count("")
        name = text_of(row[at])[:200]
        plain = filled > 1 and name[-1:].isdigit() and " " not in name
        if plain and not (isinstance(row[0], str) and _LABEL.match(row[0])):
            kept.append(index)
        elif kind := _not_an_airplane(table, index, at, read):
            shown = " ".join(filter(None, map(text_of, row)))
            reading.note(f"{kind}, so left out.", table.numbers[index], value=shown)
        else:
            if name and text_of(row[0]).lower() == "total":  # a count of airplanes, or an operator
                reading.error("This may be a total. Delete or rename it.", table.numbers[index])
            (bare if filled == 1 and name else kept).append(index)
    if not _skip_bare(table, bare, at, bool(kept), options, reading):
        kept = sorted(kept + bare)
    if len(kept) > limits.MAX_AIRPLANES:
        reading.error(limits.TOO_MANY_ROWS)
    if not kept:
        reading.error("There are no airplanes below the header.")
    return replace(
        table, numbers=[table.numbers[i] for i in kept], rows=[table.rows[i] for i in kept]
    )


def _not_an_airplane(table: Table, index: int, at: int, read: list[int]) -> str | None:
    row = table.rows[index]
    name = text_of(row[at])[:200]
    texts = [text for cell in row if (text := text_of(cell)[:200])]
    if all(re.fullmatch(r"[-=_:+`]+", text) for text in texts):
        return "A blank or ruled line"
    if _is_total(name, texts[0], index) or (not name and _sums_the_rest(table, index)):
        return "A total"
    if name and (name == table.headers[at] or field_of(name) == "serial"):
        same = all(text_of(row[i]) in (table.headers[i], "") for i in read)
        return "The header again" if same else None
    if index == 0 and all(map(is_unit, texts)):
        return "A row of units"
    if _is_remark(name, texts, len(row)):
        return "A remark"
    if len(texts) == 1 and all(row[i] == "" for i in read):
        return "Nothing in the columns that are read"
    return None


def _is_total(name: str, first: str, rows_above: int) -> bool:
    if _TOTAL.match(name or first):
        return True
    counts = name == str(rows_above) or " " in name
    return bool(_TOTAL_WORD.fullmatch(first)) and (counts or first.lower() != "total")


def _is_remark(name: str, texts: list[str], width: int) -> bool:
    """A line of prose, which its own commas may have split into a few cells."""
    first = texts[0]
    if first.startswith("# ") or (len(texts) == 1 and _REMARK.match(first)):
        return True
    prose = ": " in first or first.endswith(":") or (first == name and _PROSE.search(first))
    return bool(prose) and len(texts) <= max(2, width // 2)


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
        if isinstance(cell, str | float) and _PLAIN_NAME.fullmatch(name):
            names.append(name)
            continue
        if re.fullmatch(r"\d+\.0", name):  # a table library's way of writing a whole number
            name = name[:-2]
        if key and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", name):
            reading.note(
                "The thousands separator was taken out of the serial.", number, header, name
            )
            name = name.replace(",", "")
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
    if key and _PROSE.search(name):
        return "This reads as a remark, not a serial number. Delete the row."
    if key and _is_serial_header(name):
        return "A header with other columns. Put each table on its own sheet."
    converted = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    if key and (converted or re.fullmatch(r"\d([.,]\d+)?[Ee]\+\d+", name)):
        return "A spreadsheet turned this serial into a date or a rounded number. Enter it as text."
    return None


def _is_serial_header(name: str) -> bool:
    return not name[-1].isdigit() and name[0].isalpha() and field_of(name) == "serial"
