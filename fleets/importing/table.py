"""The tables of a file: which sheets, which header row, and the rows below it."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, field, replace

from fleets.importing import limits
from fleets.importing.cells import Cell, text_of
from fleets.importing.formats.sheet import HeaderScore, Sheet
from fleets.importing.header_rows import read_heads
from fleets.importing.memory import Recall
from fleets.importing.options import Options
from fleets.importing.reading import Reading, RowNumber, UnreadableFile
from fleets.importing.sheets import choose_header_row, choose_sheets, open_file
from fleets.importing.side_by_side import tables_across

_SPLIT_NUMBER = re.compile(r"(?:^|\0)\d+\0\d{1,3}(?:\.\d+)?(?:\0|$)")


@dataclass
class Table:
    """`headers` are unique, and each row is as long as they are. `numbers[i]` numbers `rows[i]`.

    `headings` and `units` are the text over and under each header, `titles` the other lines above
    them by row, and `remarks` the lines below. `states` has what is said of a row from outside it,
    such as `retired`. Columns are `set_aside` by their heading, or `declined` by the user. Where
    sheets are `combined`, `scope` sets the options of one with other headers apart. `unread` are
    the file's other sheets.
    """

    headers: list[str]
    numbers: list[int]
    rows: list[list[Cell]]
    encoding_assumed: bool = False
    sheet: Sheet = field(default_factory=lambda: Sheet(""), repr=False)
    header_row: int = 0
    head_rows: list[int] = field(default_factory=list)
    headings: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    titles: dict[int, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    states: dict[int, str] = field(default_factory=dict)
    set_aside: set[str] = field(default_factory=set)
    declined: set[str] = field(default_factory=set)
    combined: bool = False
    scope: str = ""
    unread: list[Sheet] = field(default_factory=list, repr=False)

    def column(self, header: str, most: int | None = None) -> list[Cell]:
        index = self.headers.index(header)
        return [row[index] for row in itertools.islice(self.rows, most)]

    def part(self, indexes: list[int]) -> "Table":
        numbers, rows = [self.numbers[i] for i in indexes], [self.rows[i] for i in indexes]
        return replace(self, numbers=numbers, rows=rows)

    def about(self, header: str) -> str:
        """All that the sheet says of a column."""
        own = re.sub(r" \(Column [A-Z]+\)$", "", header)
        return " ".join([*self.headings.get(header, ()), own, self.units.get(header, "")]).strip()

    def numbered(self, number: int) -> int:
        if not self.combined:
            return number
        placed = RowNumber(number)
        placed.sheet = self.sheet.name
        return placed


def find_table(data: bytes, options: Options, score: HeaderScore, reading: Reading) -> Table | None:
    """The first of `find_tables`, or None."""
    return next(iter(find_tables(data, options, score, reading)), None)


def find_tables(
    data: bytes,
    options: Options,
    score: HeaderScore,
    reading: Reading,
    recall: Recall | None = None,
) -> list[Table]:
    """The table of each chosen sheet, in a file of any format. Obstacles go into `reading`.

    `score` rates a row as the header, which helps to find the sheet and to pass over title rows.
    """
    try:
        contents, likely = open_file(data, options, score, reading, recall)
        sheets = choose_sheets(contents.sheets, likely, options, reading)
        unread = [s for s in contents.sheets if s.rows and s.name not in {c.name for c in sheets}]
        sheets = [
            part
            for sheet in sheets
            for part in tables_across(
                sheet, choose_header_row(sheet, options, score, reading), options, reading
            )
        ]
        tables = [_table(sheet, len(sheets) > 1, options, score, reading) for sheet in sheets]
    except UnreadableFile as error:
        reading.error(str(error))
        return []
    for table in tables:
        table.encoding_assumed, table.unread = contents.encoding_assumed, unread
        alike = next(other for other in tables if other.headers == table.headers)
        table.scope = "" if alike is tables[0] else f"{alike.sheet.name}!"
    if tables:
        reading.header_row = tables[0].header_row
    return tables


def _table(
    sheet: Sheet, combined: bool, options: Options, score: HeaderScore, reading: Reading
) -> Table:
    header_row = choose_header_row(sheet, options, score, reading)
    header = sheet.rows.get(header_row, [])
    width = max(len(row) for number, row in sheet.rows.items() if number >= header_row)
    heads = read_heads(sheet, header_row, width)
    table = Table(
        heads.headers, [], [], False, sheet, header_row, heads.rows, heads.headings, heads.units
    )
    table.combined, last = combined, max(heads.rows, default=0)
    below = [number for number in sheet.rows if number > last]
    table.numbers = list(map(table.numbered, below)) if combined else below
    table.rows = [sheet.rows[number] for number in table.numbers]
    for number in itertools.takewhile(lambda number: number <= last, sheet.rows):
        shown = " ".join(filter(None, map(text_of, sheet.rows[number])))
        if number not in heads.rows:
            table.titles[number] = shown
            reading.note("Above the header, so left out.", table.numbered(number), value=shown)
        elif number != header_row:
            if number < header_row and (number, 0) not in sheet.spans:
                table.titles[number] = text_of(sheet.rows[number][0])
            reading.note("Read as part of the header.", table.numbered(number), value=shown)
    _ask_about_quotes(sheet, options, reading)
    if sheet.separator and header and table.rows:
        _check_lengths(len(header), table.numbers, table.rows, reading)
    if width * len(table.rows) > limits.MAX_CELLS:
        raise UnreadableFile(limits.TOO_MANY_CELLS)
    for row in [header, *table.rows, *(sheet.rows[number] for number in heads.rows)]:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return table


def _ask_about_quotes(sheet: Sheet, options: Options, reading: Reading) -> None:
    if sheet.run_together and options.quotes is None:
        reading.ask(
            "quotes",
            f'Row {sheet.run_together[0]} has a quotation mark (") that is not closed on its line, '
            "and the lines after it look like rows. What are they?",
            {"rows": "Rows of their own", "cell": "More lines of that one cell"},
        )


def note_appearance(table: Table, used: list[str], reading: Reading) -> None:
    """Say where the rows and columns that are read did not look like the others."""
    sheet, columns = table.sheet, {table.headers.index(header): header for header in used}
    for at in sorted(sheet.hidden_columns & columns.keys()):
        reading.note("Hidden in the sheet, and read like any other column.", column=columns[at])
    struck, trimmed = sheet.marks.get("struck", {}), sheet.marks.get("trimmed", {})
    if not ((hidden := set(sheet.hidden_rows)) or struck or trimmed):
        return
    for number, row in zip(table.numbers, table.rows, strict=True):
        if number in hidden:
            reading.note("Hidden in the sheet, and read like any other row.", number)
        if any(at in columns and row[at] != "" for at in struck.get(number, ())):
            cause = "Struck out in the sheet, yet read. Leave the row out if it no longer holds."
            reading.note(cause, number)
        for at in sorted(columns.keys() & trimmed.get(number, ())):
            cause = "Read without its raised footnote mark or struck-out part."
            reading.note(cause, number, columns[at], text_of(row[at]))


def _check_lengths(
    width: int, numbers: list[int], rows: list[list[Cell]], reading: Reading
) -> None:
    """In a text file one separator too many shifts every value after it."""
    usual = max(width, Counter(map(len, rows)).most_common(1)[0][0])
    for number, row in zip(numbers, rows, strict=True):
        if len(row) == width or len(row) - row.count("") == 1:
            continue
        if any(row[width:]) or (
            len(row) > usual and _SPLIT_NUMBER.search("\0".join(map(str, row[1:])))
        ):
            reading.error(
                f"More cells than the header's {width}. Put quotation marks around a value that "
                "contains the separator, or give the extra column a header.",
                number,
            )
        elif len(row) < width:
            reading.note(f"Fewer cells than the header's {width}; the last count as blank.", number)
