"""A table of `age,status,count`, from the bytes of a file in any format that the importer reads."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from analyses.engine.document import UNITS
from analyses.engine.life.data import LARGEST_AGE, LARGEST_COUNT, LifeData
from fleets.importing import Cell, Options, Reading, Table, UnreadableFile, text_of
from fleets.importing.cells import words_of
from fleets.importing.headers import field_of, is_unit
from fleets.importing.quantities import Quantity, read_quantities
from fleets.importing.table import find_table
from fleets.importing.words import key_of

FIELDS = ("age", *UNITS, "status", "count")

_AGE = "(?:ages?|times?|life)"
_HEADERS = {
    "age": _AGE,
    "hours": f"{_AGE} (?:in )?(?:(?:flight )?(?:hours|hrs)|h|fh)",
    "cycles": f"{_AGE} (?:in )?(?:(?:flight )?cycles|fc)",
    "days": f"(?:{_AGE} (?:in )?)?days",
    "status": "status|state|f (?:or )?s|failed|event|censored|suspended",
    "count": "counts?|quantity|qty|frequency|freq|number (?:of units|in state)",
}
_STATUSES = {
    **dict.fromkeys(("failed", "failure", "fail", "f"), "failed"),
    **dict.fromkeys(("suspended", "suspension", "suspense", "s"), "suspended"),
    **dict.fromkeys(("censored", "right censored"), "suspended"),
    **dict.fromkeys(("failed before", "failedbefore", "left censored"), "failed_before"),
}
# Tools differ on whether 1 is a failure, so flags are read only under a header that says which.
_FLAGS = {
    **dict.fromkeys(("failed", "event"), ("failed", "suspended")),
    **dict.fromkeys(("censored", "suspended"), ("suspended", "failed")),
}


@dataclass(frozen=True)
class LifeTable:
    """`by_unit` is empty unless the table gives ages in two or more units."""

    data: LifeData
    unit: str
    by_unit: dict[str, LifeData]
    notes: list[str]


class UnreadableLifeTable(UnreadableFile):
    """`reading` holds the problems, and the questions that `Options.answer` can settle."""

    def __init__(self, name: str, reading: Reading) -> None:
        super().__init__(f"{name}: {reading.obstacles}")
        self.reading = reading


def read_life_table(content: bytes, name: str, options: Options | None = None) -> LifeTable:
    """All of the table or `UnreadableLifeTable`. `options.age_unit` picks among age columns."""
    options, reading = options or Options(), Reading()
    table = find_table(content, options, _known_headers, reading)
    if table is None or not reading.ok:
        raise UnreadableLifeTable(name, reading)
    columns = _columns(table, options, reading)
    clock = _clock(columns, options, reading) if reading.ok else ""
    if not reading.ok:
        raise UnreadableLifeTable(name, reading)
    by_clock = _read_rows(_data_rows(table, columns, reading), columns, options, reading)
    if not reading.ok:
        raise UnreadableLifeTable(name, reading)
    by_unit = {unit: by_clock[unit] for unit in UNITS if unit in by_clock}
    unit = clock if clock in UNITS else options.age_unit or ""
    notes = [str(problem) for problem in reading.problems]
    return LifeTable(by_clock[clock], unit, by_unit if len(by_unit) > 1 else {}, notes)


def _field(header: str) -> str | None:
    words = words_of(header[:200])
    for field, pattern in _HEADERS.items():
        if re.fullmatch(pattern, words):
            return field
    return trade if (trade := field_of(header[:200])) in UNITS else None


def _known_headers(row: Sequence[Cell]) -> int:
    fields = {_field(text_of(cell)) for cell in row} - {None}
    return 0 if fields == {"status"} else len(fields)  # `failed` alone is a row of data.


def _columns(table: Table, options: Options, reading: Reading) -> dict[str, str]:
    """The header of each field found."""
    for field, header in options.columns.items():
        if field not in FIELDS:
            reading.error(f"There is no field {field!r}. The fields are {', '.join(FIELDS)}.")
        elif header and header not in table.headers:
            reading.error(f"There is no column {header!r}. There are {', '.join(table.headers)}.")
    columns = {field: header for field, header in options.columns.items() if header}
    if len(set(columns.values())) < len(columns):
        reading.error("One column was chosen for two fields.")
    free = [header for header in table.headers if header not in columns.values()]
    for field in (field for field in FIELDS if field not in options.columns):
        rivals = [h for h in free if _field(re.sub(r" \(Column [A-Z]+\)$", "", h)) == field]
        if len(rivals) > 1:
            _ask_for(field, f"Which column gives the {field}?", rivals, reading)
        if rivals:
            columns[field] = rivals[0]
    unused = [h for h in free if h not in columns.values() and any(table.column(h))]
    _require_columns(table, columns, unused, options, reading)
    if unused:
        reading.note(f"Columns not used: {', '.join(unused)}.")
    return columns


def _require_columns(
    table: Table, columns: dict[str, str], unused: list[str], options: Options, reading: Reading
) -> None:
    for field, names in (("age", ("age", *UNITS)), ("status", ("status",))):
        if not columns.keys() & names:
            reading.error(f"No column is headed {field}. The header should be age,status,count.")
            _ask_for(field, f"Which column gives the {field}?", unused, reading)
    if reading.ok and "count" not in columns and "count" not in options.columns:
        possible = [header for header in unused if _could_be_counts(header, table.column(header))]
        text = "Does a column give the number of units in each row?"
        _ask_for("count", text, possible, reading, {"": "No, each row is one unit"})


def _could_be_counts(header: str, cells: list[Cell]) -> bool:
    """Counts under a name that we do not know must not pass as one unit a row."""
    if field_of(header) or words_of(header) in ("id", "index", "row", "year"):
        return False
    texts = [text for cell in cells if (text := text_of(cell))]
    numbers = [text for text in texts if re.fullmatch(r"\d[\d,. ]*", text)]
    row_numbers = [[str(i + start) for i in range(len(texts))] for start in (0, 1)]
    return len(numbers) > len(texts) / 2 and (len(texts) < 4 or texts not in row_numbers)


def _ask_for(
    field: str, text: str, headers: list[str], reading: Reading, other: dict[str, str] | None = None
) -> None:
    if headers:
        reading.ask(f"columns.{field}", text, {h: h for h in headers} | (other or {}))


def _clock(columns: dict[str, str], options: Options, reading: Reading) -> str:
    """The field whose ages are fitted."""
    clocks = [field for field in ("age", *UNITS) if field in columns]
    if options.age_unit in clocks:
        return str(options.age_unit)
    if "age" not in clocks and (options.age_unit or len(clocks) > 1):
        text = f"The ages are in {' and '.join(clocks)}. Which is to be fitted?"
        reading.ask("age_unit", text, {unit: unit.capitalize() for unit in clocks})
    return clocks[0]


def _data_rows(table: Table, columns: dict[str, str], reading: Reading) -> Table:
    """Without totals, remarks and repeated headers. A row with a known status is always kept."""
    read = [table.headers.index(header) for header in columns.values()]
    status_at = table.headers.index(columns["status"])
    meanings = _meanings(columns["status"])
    kept = []
    for index, row in enumerate(table.rows):
        if key_of(row[status_at]) in meanings and text_of(row[status_at]) != columns["status"]:
            kept.append(index)
        elif kind := _not_data([text_of(cell) for cell in row], table.headers, read, index):
            shown = " ".join(filter(None, map(text_of, row)))
            reading.note(f"{kind}, so left out.", table.numbers[index], value=shown)
        else:
            kept.append(index)
    if not kept:
        reading.error("There are no rows below the header.")
    return replace(
        table, numbers=[table.numbers[i] for i in kept], rows=[table.rows[i] for i in kept]
    )


def _not_data(texts: list[str], headers: list[str], read: list[int], index: int) -> str | None:
    filled = [text for text in texts if text]
    if all(re.fullmatch(r"[-=_:+]+", text) for text in filled):
        return "A blank or ruled line"
    if all(texts[at] == headers[at] for at in read):
        return "The header again"
    if re.fullmatch(r"(?:grand )?totals?|sum", words_of(filled[0])):
        return "A total"
    if index == 0 and all(map(is_unit, filled)):
        return "A row of units"
    prose = len(filled) == 1 and re.match(r"[^\W\d]\S* \S", filled[0])
    return "A remark" if prose or filled[0].startswith("# ") else None


def _meanings(header: str) -> dict[str, str]:
    if words_of(header) not in _FLAGS:
        return _STATUSES
    yes, no = _FLAGS[words_of(header)]
    flags = dict.fromkeys(("1", "true", "yes", "y"), yes)
    flags |= dict.fromkeys(("0", "false", "no", "n"), no)
    return {word: meaning for word, meaning in _STATUSES.items() if word != "f"} | flags


def _read_rows(
    table: Table, columns: dict[str, str], options: Options, reading: Reading
) -> dict[str, LifeData]:
    """The data on each clock, or nothing if a row is at fault."""
    clocks = {field: columns[field] for field in ("age", *UNITS) if field in columns}
    quantities = {
        header: Quantity(options.age_unit if field == "age" else field, LARGEST_AGE)
        for field, header in clocks.items()
    }
    if "count" in columns:
        quantities[columns["count"]] = Quantity("cycles", LARGEST_COUNT, whole=True)
    values = read_quantities(table, quantities, options, reading)
    statuses = _statuses(table, columns["status"], reading)
    counts = None
    if header := columns.get("count"):
        counts = _counts(table, header, values[header], reading)
    for header in clocks.values():
        for number, age, status in zip(table.numbers, values[header], statuses, strict=True):
            if age is None:
                reading.error("No age.", number, header)
            elif age == 0 and status in ("failed", "failed_before"):
                reading.error("A failure at age 0 fits no life distribution.", number, header)
    if not reading.ok:
        return {}
    failed, before = (
        [status == kind for status in statuses] for kind in ("failed", "failed_before")
    )
    return {
        field: LifeData.of([age or 0.0 for age in values[header]], failed, counts, before)
        for field, header in clocks.items()
    }


def _statuses(table: Table, header: str, reading: Reading) -> list[str | None]:
    meanings, cells = _meanings(header), table.column(header)
    found = {cell: meanings.get(key_of(cell)) for cell in set(cells)}
    for number, cell in zip(table.numbers, cells, strict=True):
        if found[cell] is None:
            cause = "The status must be failed, suspended or failed_before."
            reading.error(cause, number, header, text_of(cell))
    return [found[cell] for cell in cells]


def _counts(table: Table, header: str, values: list[float | None], reading: Reading) -> list[float]:
    for number, cell, count in zip(table.numbers, table.column(header), values, strict=True):
        if not text_of(cell):
            reading.note("Blank, so counted as one unit.", number, header)
        elif count is None or count % 1 > 0:
            reading.error("The count must be a whole number.", number, header, text_of(cell))
    return [1.0 if count is None else count for count in values]
