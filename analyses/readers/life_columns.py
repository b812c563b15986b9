"""Which columns of a life table give the age, the status and the count."""

import re
from collections.abc import Sequence
from dataclasses import replace

from analyses.engine.document import UNITS
from fleets.importing import Cell, Options, Reading, Table, hints, text_of
from fleets.importing.cells import words_of
from fleets.importing.headers import field_of, unit_named
from fleets.importing.headings import settle_headings, wrong_unit
from fleets.importing.mapping import describe_columns
from fleets.importing.profile import Profile
from fleets.importing.words import is_no_crack

FIELDS = ("age", *UNITS, "status", "count", "from_age", "group")  # A group may be a mode.

_BOTH = " + "
_SURVIVED = re.compile(r"s|cens|right|clean|no\b|0", re.I)
_TELLS_APART = re.compile(r"(?:failure )?(?:mode|cause)|group|base|operator|sub ?fleet|batch|lot")
_AGE = "(?:ages?|times?|life)"
_HEADERS = {
    "age": _AGE,
    "hours": f"{_AGE} (?:in )?(?:(?:flight )?(?:hours|hrs)|h|fh)",
    "cycles": f"{_AGE} (?:in )?(?:(?:flight )?cycles|fc)",
    "days": f"(?:{_AGE} (?:in )?)?days",
    "status": "status|state|f (?:or )?s|failed|event|censored|suspended",
    "count": "counts?|quantity|qty|frequency|freq|number (?:of units|in state)",
    "from_age": rf"(?:from|last (?:clean|good|sound))(?: ?{_AGE})?(?: in)?"
    rf"(?: (?:hours|cycles|days))?|{_AGE} from",
}


def _field(header: str) -> str | None:
    words = words_of(header[:200])
    for field, pattern in _HEADERS.items():
        if re.fullmatch(pattern, words):
            return field
    return trade if (trade := field_of(header[:200])) in UNITS else None


def is_named(header: str) -> bool:
    return _field(header) is not None


def known_headers(row: Sequence[Cell]) -> int:
    fields = {_field(text_of(cell)) for cell in row} - {None}
    return 0 if fields == {"status"} else len(fields)  # `failed` alone is a row of data.


def find_columns(
    table: Table, options: Options, reading: Reading, split: str | None = None
) -> dict[str, str]:
    """The header of each field found. `split` is `groups` or `modes`, which need their column."""
    options = _with_group(table, options, split, reading)
    both = options.columns.get("status", "").split(_BOTH)
    if len(both) > 1 and set(both) <= set(table.headers):
        _combine_statuses(table, both, reading)
        options = replace(options, columns=options.columns | {"status": both[0]})
    for field, header in options.columns.items():
        if field not in FIELDS:
            reading.error(f"There is no field {field!r}. The fields are {', '.join(FIELDS)}.")
        elif header and header not in table.headers:
            reading.error(f"There is no column {header!r}. There are {', '.join(table.headers)}.")
    columns = {field: header for field, header in options.columns.items() if header}
    if len(set(columns.values())) < len(columns):
        reading.error("One column was chosen for two fields.")
    free = [header for header in table.headers if header not in columns.values()]
    named = {header: _named_field(table, header) for header in free}
    for header, name in named.items():
        if name:
            named |= dict.fromkeys(settle_headings(table, {name: header}, set(), options, reading))
    for field in (field for field in FIELDS if field not in options.columns):
        rivals = [header for header in free if named[header] == field]
        if len(rivals) > 1:
            _ask_for(field, f"Which column gives the {field}?", rivals, reading)
        if rivals:
            columns[field] = rivals[0]
            if unit := wrong_unit(table, field, rivals[0]):
                text = f"Column {rivals[0]} is marked as {unit}. Which column gives the {field}?"
                _ask_for(field, text, free, reading, {"": "None of them"})
    unused = [h for h in free if h not in columns.values() and any(table.column(h))]
    _require_columns(table, columns, unused, options, reading)
    if not reading.errors and (not split or "group" in columns):
        _ask_about_unused(table, columns, unused, options, reading)
    if unused:
        reading.note(f"Columns not used: {', '.join(unused)}.")
    for header in unused if not split else ():
        if _TELLS_APART.fullmatch(words_of(header)) and len({*table.column(header)} - {""}) > 1:
            reading.note("Its rows are pooled. Fit by group or mode to test that.", column=header)
    describe_columns(table, columns, dict.fromkeys(columns.values(), "In use"), reading)
    return columns


def _with_group(table: Table, options: Options, split: str | None, reading: Reading) -> Options:
    """The column is found whatever its case, and asked for if it is not named."""
    given = options.columns.get("group", "")
    if given and given not in table.headers:
        alike = [header for header in table.headers if words_of(header) == words_of(given)]
        if len(alike) == 1:
            return replace(options, columns=options.columns | {"group": alike[0]})
    if split and not given:
        free = [h for h in table.headers if not is_named(h) and h not in options.columns.values()]
        what = "group" if split == "groups" else "failure mode"
        _ask_for("group", f"Which column gives the {what}?", free, reading)
        if not free:
            reading.error(f"No column gives the {what}.")
    return options


def _combine_statuses(table: Table, headers: list[str], reading: Reading) -> None:
    """A failure in another column takes the place of a survival in the first."""
    first = table.headers.index(headers[0])
    table.rows = [list(row) for row in table.rows]  # the grid shows the sheet as it was
    for header in headers[1:]:
        column = Profile(table, header)
        told = _failures_in(column)
        for number, row, cell in zip(table.numbers, table.rows, column.cells, strict=True):
            if cell in told and _SURVIVED.match(text_of(row[first])):
                row[first] = cell
                reading.note("The status is taken from this column.", number, header)


def _failures_in(column: Profile) -> set[Cell]:
    return {cell for cell in column.saying(hints.CRACK) if not is_no_crack(cell)}


def _named_field(table: Table, header: str) -> str | None:
    """A row of units, or a heading that is one, says which clock a plain `age` is on."""
    field = _field(re.sub(r" \(Column [A-Z]+\)$", "", header)) or _field(table.about(header))
    return unit_named(table.units.get(header, "")) or field if field == "age" else field


def _ask_about_unused(
    table: Table, columns: dict[str, str], unused: list[str], options: Options, reading: Reading
) -> None:
    """A second age may be the one at failure, and a second result may hold failures of its own."""
    if "status" not in options.columns:
        status = table.column(columns["status"])
        for column in (Profile(table, header) for header in unused):
            told = _failures_in(column)
            others = {s for cell, s in zip(column.cells, status, strict=True) if cell in told}
            if any(_SURVIVED.match(text_of(each)) for each in others):
                text = f"Column {column.header} tells of other failures. Which gives the status?"
                pair = [columns["status"], column.header]
                both = {_BOTH.join(pair): "Both: a failure in either counts"}
                _ask_for("status", text, pair, reading, both)
    clocks = {field: header for field, header in columns.items() if field in ("age", *UNITS)}
    for column in (Profile(table, header) for header in unused):
        if not (column.numbers and column.says(hints.HOURS, hints.CYCLES, hints.AGE)):
            continue
        found = re.search(r"\b(?:found|detect|remov)", hints.spoken(column.about))
        at_failure = found or column.says(hints.CRACK)
        for field, header in clocks.items():
            other_unit = hints.HOURS if field == "cycles" else hints.CYCLES
            same = field == "age" or not column.says(other_unit)
            hidden = table.headers.index(header) in table.sheet.hidden_columns
            if same and field not in options.columns and (hidden or at_failure):
                text = f"Which column gives the {field} to fit?"
                _ask_for(field, text, [header, column.header], reading)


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


def check_from_age(table: Table, columns: dict[str, str], clock: str, reading: Reading) -> None:
    """Both ends of an interval must be on the clock that is fitted."""
    header = columns["from_age"]
    words = words_of(f"{header} {table.units.get(header, '')}").split()
    stated = [unit for unit in UNITS if unit in words]
    if stated and clock not in (*stated, "age"):
        reading.error(f"In {stated[0]}, but {clock} are fitted.", column=header)
    elif not stated and clock != "age" and len(columns.keys() & {"age", *UNITS}) > 1:
        cause = f"The ages are in several units. If this is in {clock}, head it from_{clock}."
        reading.error(cause, column=header)


def clock_of(columns: dict[str, str], options: Options, reading: Reading) -> str:
    """The field whose ages are fitted."""
    clocks = [field for field in ("age", *UNITS) if field in columns]
    if options.age_unit in clocks:
        return str(options.age_unit)
    if "age" not in clocks and (options.age_unit or len(clocks) > 1):
        text = f"The ages are in {' and '.join(clocks)}. Which is to be fitted?"
        reading.ask("age_unit", text, {unit: unit.capitalize() for unit in clocks})
    return clocks[0]
