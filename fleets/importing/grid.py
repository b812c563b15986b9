"""The sheet as a grid to look at, and the totals that a person can check it by."""

import itertools
from typing import Any

from fleets.importing.cells import shown_text
from fleets.importing.options import Options
from fleets.importing.reading import Grid, GridRow, Reading, Record, row_key
from fleets.importing.table import Table

FIRST_ROWS, LAST_ROWS, MOST_SPECIAL, MOST_CELLS = 20, 3, 500, 20_000
_ROWS_OF_A_PROBLEM, _LONGEST_CELL = 10, 80


def grid_of(table: Table, options: Options, reading: Reading, share: int = 1) -> Grid:
    """Bounded, however long the sheet is. `share` is the number of sheets that are shown."""
    sheet, width = table.sheet, len(table.headers)
    numbers, special = list(sheet.rows), _special(table, options, reading)
    room = max(min(MOST_SPECIAL, MOST_CELLS // (width * share)), FIRST_ROWS)
    first = len(table.head_rows) + len(table.titles) + max(FIRST_ROWS // share, 3)
    shown = {*numbers[: min(first, room)], *numbers[-LAST_ROWS:], *itertools.islice(special, room)}
    below = max(table.head_rows, default=0)
    rows, last = [], -1
    for index, number in ((at, number) for at, number in enumerate(numbers) if number in shown):
        key = row_key(table.numbered(number))
        cells = [shown_text(cell)[:_LONGEST_CELL] for cell in sheet.rows[number][:width]]
        fate = "left out" if key in reading.left_out else "airplane"
        if number <= below:
            fate = "header" if number in table.head_rows else "title"
        why = reading.left_out.get(key) or special.get(number, "")
        struck = number in sheet.marks.get("struck", {})
        cells += [""] * (width - len(cells))
        rows.append(
            GridRow(number, key, cells, fate, why * (number > below), struck, index - last - 1)
        )
        last = index
    hidden = [header for at, header in enumerate(table.headers) if at in sheet.hidden_columns]
    return Grid(sheet.name, table.headers, hidden, rows)


def _special(table: Table, options: Options, reading: Reading) -> dict[int, str]:
    """The rows to show wherever they are, the most pressing first, each with a word on why."""
    prefix = row_key(table.numbered(1))[:-1]
    asked = [q.option.removeprefix("rows.") for q in reading.questions if q.option[:5] == "rows."]
    recalled = [option[5:] for option in reading.recalled if option[:5] == "rows."]
    keys = dict.fromkeys(asked, "See the question") | dict.fromkeys(
        [*options.rows, *options.show_rows, *recalled], ""
    )
    special = {}
    for key in itertools.chain(keys, reading.left_out):
        if key.startswith(prefix) and key[len(prefix) :].isdigit():
            special[int(key[len(prefix) :])] = keys.get(key, "")
    for problem in reading.problems:
        if (problem.sheet or "") == prefix[:-1]:
            for number in problem.rows[:_ROWS_OF_A_PROBLEM]:
                special[number] = special.get(number) or problem.cause
    return special


def totals_of(records: list[Record]) -> dict[str, Any]:
    """`oldest` has, for each unit given, the highest age and the serial that has it."""
    findings = [record.get("finding") for record in records]
    oldest = {}
    for unit in ("hours", "cycles"):
        if aged := [record for record in records if unit in record]:
            record = max(aged, key=lambda record: record[unit])
            oldest[unit] = {"serial": record["serial"], "age": record[unit]}
    return {
        "airplanes": len(records),
        "cracked": findings.count("cracked"),
        "clean": findings.count("clean"),
        "not_inspected": findings.count(None),
        "retired": sum("retired" in record for record in records),
        "oldest": oldest,
    }
