"""A table of `age,status,count`, from the bytes of a file in any format that the importer reads."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from analyses.engine.document import UNITS
from analyses.engine.life.data import LARGEST_AGE, LARGEST_COUNT, LifeData
from analyses.readers.life_columns import (
    FIELDS,
    check_from_age,
    clock_of,
    find_columns,
    known_headers,
)
from analyses.readers.life_rows import life_data_of, missing_label, one_spelling, wrong_from_age
from analyses.readers.life_statuses import meanings_of, outcomes_of
from fleets.importing import Options, Reading, Table, UnreadableFile, text_of
from fleets.importing.cells import words_of
from fleets.importing.grid import grid_of
from fleets.importing.headers import is_unit
from fleets.importing.headings import scales
from fleets.importing.quantities import Quantity, read_quantities
from fleets.importing.reading import row_key, row_name
from fleets.importing.table import find_tables, note_appearance
from fleets.importing.totals import Arithmetic
from fleets.importing.words import key_of

__all__ = ["FIELDS", "LifeTable", "UnreadableLifeTable", "read_life_table"]


class _Row(NamedTuple):
    ages: dict[str, float]  # on each clock
    status: str
    units: float
    from_age: float
    label: str


_TOTAL = re.compile(
    r"(?:grand |sub ?-?)?totals?:?|sum|average|mean|median|m(?:ax|in)(?:imum)?", re.I
)


@dataclass(frozen=True)
class LifeTable:
    """`by_unit` is empty unless the table gives ages in two or more units.

    `labels` has the group or mode of each row of `data`, if that was asked for.
    """

    data: LifeData
    unit: str
    by_unit: dict[str, LifeData]
    notes: list[str]
    reading: Reading = field(default_factory=Reading, compare=False, repr=False)
    labels: list[str] = field(default_factory=list)


class UnreadableLifeTable(UnreadableFile):
    """`reading` holds the problems, and the questions that `Options.answer` can settle."""

    def __init__(self, name: str, reading: Reading) -> None:
        super().__init__(f"{name}: {reading.obstacles}")
        self.reading = reading


def read_life_table(
    content: bytes, name: str, options: Options | None = None, split: str | None = None
) -> LifeTable:
    """All of the table or `UnreadableLifeTable`. `options.age_unit` picks among age columns.

    `split` is `groups` or `modes`, which the column of the field `group` gives.
    """
    options, reading = options or Options(), Reading()
    tables = find_tables(content, options, known_headers, reading)
    rows: list[_Row] = []
    clocks = set()
    for table in tables if reading.ok else ():
        own = _options_for(table, options)
        columns = find_columns(table, own, reading, split)
        if reading.ok:
            clocks.add(clock := clock_of(columns, own, reading))
        if reading.ok:
            data = _data_rows(table, columns, own, reading)
            rows += _read_rows(data, columns, clock, split, own, reading)
    if len(clocks) > 1:
        reading.error("The sheets give their ages in different units.")
    reading.grids = [grid_of(table, options, reading, len(tables)) for table in tables]
    if not reading.ok:
        raise UnreadableLifeTable(name, reading)
    ages, statuses, counts, starts, labels = zip(*rows, strict=True)
    clock = clocks.pop()
    # The earlier end of an interval is known on one clock only.
    shared = [clock] if any(starts) else [c for c in ages[0] if all(c in row for row in ages)]
    by_clock = {c: life_data_of([row[c] for row in ages], statuses, counts, starts) for c in shared}
    by_unit = {unit: by_clock[unit] for unit in UNITS if unit in by_clock}
    return LifeTable(
        by_clock[clock],
        clock if clock in UNITS else options.age_unit or "",
        by_unit if len(by_unit) > 1 else {},
        [str(problem) for problem in reading.problems],
        reading,
        one_spelling(labels, counts) if split else [],
    )


def _options_for(table: Table, options: Options) -> Options:
    """Among combined sheets, a column that is named applies to those that have it."""
    if not table.combined:
        return options
    return replace(
        options, columns={f: h for f, h in options.columns.items() if h in ("", *table.headers)}
    )


def _data_rows(table: Table, columns: dict[str, str], options: Options, reading: Reading) -> Table:
    """Without totals, remarks and repeated headers. A row with a known status is never a remark."""
    read = [table.headers.index(header) for header in columns.values()]
    status = columns["status"]
    status_at, meanings = table.headers.index(status), meanings_of(status, options)
    known = {cell for cell in set(table.column(status)) if key_of(cell) in meanings} - {status}
    plain = [index for index, row in enumerate(table.rows) if row[status_at] in known]
    words_at = [table.headers.index(columns[key]) for key in ("status", "group") if key in columns]
    sums = Arithmetic(table.rows, plain, [at for at in read if at not in words_at])
    struck = table.sheet.marks.get("struck", {})
    summed, kept, remarks = table.sheet.marks.get("total", {}), [], []
    for index, (number, row) in enumerate(zip(table.numbers, table.rows, strict=True)):
        fate = options.rows.get(row_key(number)) if options.rows else None
        labelled = isinstance(row[0], str) and row[0] not in known and _TOTAL.fullmatch(row[0])
        if not fate and any(row[at] != "" and at in struck.get(number, ()) for at in read):
            text = f"{row_name(number)} is struck out. Is it to be fitted?"
            choices = {"skip": "No, leave it out", "keep": "Yes, keep it"}
            reading.ask(f"rows.{row_key(number)}", text, choices)
        if fate == "keep" or (
            row[status_at] in known and not (fate or labelled or number in summed)
        ):
            kept.append(index)
            continue
        texts = [text_of(cell) for cell in row]
        kind = "Not data" if fate else _not_data(texts, table.headers, read, index)
        if not kind and (labelled or number in summed):
            kind = "A total"
        if not kind and sums.summarizes(index, sums=bool(texts[status_at])) > 1:
            # The oldest unit with its status left blank looks just like a row for the maximum.
            choices = {"skip": "A total: leave it out", "keep": "Data: keep it"}
            text = f"{row_name(number)} has no known status, and may be a total. What is it?"
            reading.ask(f"rows.{row_key(number)}", text, choices)
        elif kind:
            remarks.append(" ".join(filter(None, texts)))
            reading.leave_out(kind, number, remarks[-1])
        else:
            kept.append(index)
    if not kept:
        reading.error("There are no rows below the header.")
    table = replace(table.part(kept), remarks=remarks)
    note_appearance(table, list(columns.values()), reading)
    return table


def _not_data(texts: list[str], headers: list[str], read: list[int], index: int) -> str | None:
    filled = [text for text in texts if text]
    if all(re.fullmatch(r"[-=_:+]+", text) for text in filled):
        return "A blank or ruled line"
    if all(texts[at] == headers[at] for at in read):
        return "The header again"
    if _TOTAL.fullmatch(words_of(filled[0])):
        return "A total"
    if index == 0 and all(map(is_unit, filled)):
        return "A row of units"
    prose = len(filled) == 1 and re.match(r"[^\W\d]\S* \S", filled[0])
    return "A remark" if prose or filled[0].startswith("# ") else None


def _read_rows(
    table: Table,
    columns: dict[str, str],
    fitted: str,
    split: str | None,
    options: Options,
    reading: Reading,
) -> list[_Row]:
    """Nothing if a row is at fault."""
    clocks = {field: columns[field] for field in ("age", *UNITS) if field in columns}
    quantities = {
        header: Quantity(options.age_unit if field == "age" else field, LARGEST_AGE)
        for field, header in clocks.items()
    }
    if earlier := columns.get("from_age"):
        quantities[earlier] = quantities[clocks[fitted]]
    if "count" in columns:
        quantities[columns["count"]] = Quantity("cycles", LARGEST_COUNT, whole=True)
    values = read_quantities(table, quantities, options, reading)
    factors = scales(table, columns, options, reading)
    counts = [1.0] * len(table.rows)
    if header := columns.get("count"):
        counts = _counts(table, header, values[header], reading)
    starts = values[earlier] if earlier else [None] * len(table.rows)
    if earlier and any(starts):
        check_from_age(table, columns, fitted, reading)
        if factors.get(earlier) != factors.get(clocks[fitted]):
            reading.error(f"Not on the same scale as {clocks[fitted]}.", column=earlier)
    labels = table.column(columns["group"]) if split else [""] * len(table.rows)
    rows: list[_Row] = []
    for index, parts in enumerate(outcomes_of(table, columns, counts, options, reading)):
        number, ages = table.numbers[index], {}
        for clock, header in clocks.items():
            if (age := values[header][index]) is None:
                reading.error("No age.", number, header)
            elif age == 0 and any(status != "suspended" for status, _ in parts):
                reading.error("A failure at age 0 fits no life distribution.", number, header)
            ages[clock] = (age or 0.0) * factors.get(header, 1)
        label = " ".join(text_of(labels[index]).split())
        for status, count in parts:
            start, end = starts[index], values[clocks[fitted]][index]
            if end is not None and (cause := wrong_from_age(status, start, end)):
                reading.error(cause, number, earlier or columns["status"])
            if cause := missing_label(status, label, split):
                reading.error(cause, number, columns["group"])
            start = (start or 0.0) * factors.get(earlier or "", 1) * (status == "failed_between")
            rows.append(_Row(ages, status, count, start, label))
    return rows if reading.ok else []


def _counts(table: Table, header: str, values: list[float | None], reading: Reading) -> list[float]:
    for number, cell, count in zip(table.numbers, table.column(header), values, strict=True):
        if not text_of(cell):
            reading.note("Blank, so counted as one unit.", number, header)
        elif count is None or count % 1 > 0:
            reading.error("The count must be a whole number.", number, header, text_of(cell))
    return [1.0 if count is None else count for count in values]
