"""One table out of a file: which sheet, which header row, and the rows below it."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass

from fleets.importing import limits
from fleets.importing.cells import Cell, column_name, text_of
from fleets.importing.formats import read_contents
from fleets.importing.formats.sheet import HeaderScore, Sheet
from fleets.importing.options import Options
from fleets.importing.reading import Reading, UnreadableFile

_HEADER_WITHIN = 100
_QUALIFIER = re.compile(
    r"^(?:engine|apu|propeller|(?:landing )?gear|part|component|remaining|since (?!new))"
    r"|overhaul|thousands|x ?1,?000",
    re.I,
)
_VALUE = re.compile(r"(?:[A-Z]-?)?\d[\dA-Z.,:/ -]*")
_SPLIT_NUMBER = re.compile(r"(?:^|\0)\d+\0\d{1,3}(?:\.\d+)?(?:\0|$)")


@dataclass
class Table:
    """`headers` are unique, and each row is as long as they are. `numbers[i]` numbers `rows[i]`."""

    headers: list[str]
    numbers: list[int]
    rows: list[list[Cell]]
    encoding_assumed: bool = False

    def column(self, header: str) -> list[Cell]:
        index = self.headers.index(header)
        return [row[index] for row in self.rows]


def find_table(data: bytes, options: Options, score: HeaderScore, reading: Reading) -> Table | None:
    """The table in a file of any format. What stands in the way goes into `reading`.

    `score` rates a row as the header, which helps to find the sheet and to pass over title rows.
    """
    try:
        contents = read_contents(data, options.encoding, score)
        reading.encoding = contents.encoding
        sheet = _choose_sheet(contents.sheets, options, score, reading)
        if sheet is None:
            return None
        reading.sheet = sheet.name or None
        reading.header_row = _header_row(sheet, options, score)
        table = _below(sheet, reading.header_row, reading)
    except UnreadableFile as error:
        reading.error(str(error))
        return None
    table.encoding_assumed = contents.encoding_assumed
    return table


def _choose_sheet(
    sheets: list[Sheet], options: Options, score: HeaderScore, reading: Reading
) -> Sheet | None:
    filled = [sheet for sheet in sheets if sheet.rows]
    if not filled:
        raise UnreadableFile("The file is empty.")
    reading.sheets = [sheet.name for sheet in filled if sheet.name]
    if options.sheet and reading.sheets:
        if options.sheet not in reading.sheets:
            names = ", ".join(reading.sheets)
            raise UnreadableFile(f"No sheet called {options.sheet!r} has data. These do: {names}.")
        return next(sheet for sheet in filled if sheet.name == options.sheet)
    ranks = [(min(_best_header(sheet, score)[0], 2), not sheet.hidden) for sheet in filled]
    best = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    if len(best) > 1:
        choices = {sheet.name: f"{sheet.name} ({len(sheet.rows):,} rows)" for sheet in best}
        reading.ask("sheet", "Several sheets could hold the list. Which one is it?", choices)
        return None
    if others := [sheet.name for sheet in filled if sheet is not best[0]]:
        reading.note(f"Sheet {best[0].name} was read. Not read: {', '.join(others)}.")
    return best[0]


def _best_header(sheet: Sheet, score: HeaderScore) -> tuple[int, int]:
    """The most known headers that a row near the top has, and the first such row."""
    top = itertools.islice(sheet.rows.items(), _HEADER_WITHIN)
    scored = ((score(row), number, row) for number, row in top)
    # In a row of data, words such as "cracked" and "retired" are no headers.
    found = ((known * (known > 2 or not _is_data(row)), number) for known, number, row in scored)
    return max(found, key=lambda each: each[0])


def _is_data(row: list[Cell]) -> bool:
    texts = [text_of(cell) for cell in row if cell != ""]
    return 3 * sum(bool(_VALUE.fullmatch(text)) for text in texts) > len(texts)


def _header_row(sheet: Sheet, options: Options, score: HeaderScore) -> int:
    if options.header_row is not None:
        if options.header_row and options.header_row not in sheet.rows:
            raise UnreadableFile(f"Row {options.header_row} is blank, so it cannot be the header.")
        return options.header_row
    known, number = _best_header(sheet, score)
    if known:
        return number
    top = list(itertools.islice(sheet.rows.items(), _HEADER_WITHIN))
    widest = max(len(row) - row.count("") for _, row in top)
    number, row = next((n, row) for n, row in top if len(row) - row.count("") > widest / 2)
    return 0 if _is_data(row) else number


def _below(sheet: Sheet, header_row: int, reading: Reading) -> Table:
    header = sheet.rows.get(header_row, [])
    numbers = [number for number in sheet.rows if number > header_row]
    rows = [sheet.rows[number] for number in numbers]
    for number in itertools.takewhile(lambda number: number < header_row, sheet.rows):
        shown = " ".join(filter(None, map(text_of, sheet.rows[number])))
        reading.note("Above the header, so left out.", number, value=shown)
    for number in sheet.hidden_rows:
        if number > header_row and number in sheet.rows:
            reading.note("Hidden in the sheet, and read like any other row.", number)
    if sheet.separator and header and rows:
        _check_lengths(len(header), numbers, rows, reading)
    width = max(map(len, [header, *rows]))
    if width * len(rows) > limits.MAX_CELLS:
        raise UnreadableFile(limits.TOO_MANY_CELLS)
    for row in [header, *rows]:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    above = sheet.rows.get(header_row - 1, [])
    return Table(_unique_headers(_with_upper_row(header, above)), numbers, rows)


def _with_upper_row(header: list[Cell], above: list[Cell]) -> list[Cell]:
    """A header of two rows: `Hours` under `Since overhaul` must not pass for hours since new."""
    if not any(above[1:]):
        return header  # a title
    joined: list[Cell] = []
    group = ""
    for lower, upper in zip(header, itertools.chain(above, itertools.repeat("")), strict=False):
        if joined:  # the first cell is a title's place
            group = text_of(upper)[:200] or group
        if lower != "" and _QUALIFIER.search(group):
            joined.append(f"{group}: {text_of(lower)}")
        else:
            joined.append(upper if lower == "" else lower)
    return joined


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


def _unique_headers(cells: list[Cell]) -> list[str]:
    headers: list[str] = []
    for index, cell in enumerate(cells):
        header = "".join(filter(str.isprintable, text_of(cell)[:200])) or column_name(index)
        while header in headers:
            header = f"{header} ({column_name(index)})"
        headers.append(header)
    return headers
