"""Which sheets of a file hold the list, and which row of each is the header."""

import itertools
import re

from fleets.importing.cells import Cell, text_of
from fleets.importing.formats import Contents, read_contents
from fleets.importing.formats.sheet import HEADER_WITHIN, HeaderScore, Sheet
from fleets.importing.hints import undated
from fleets.importing.memory import Recall, layout_of, learn_answers
from fleets.importing.options import ALL_SHEETS, Options
from fleets.importing.reading import Reading, UnreadableFile

_AGE = re.compile(r"(?!(?:19|20)\d\d$)\d[\d,.]{2,}")
_VALUE = re.compile(r"(?:[A-Z]-?)?\d[\dA-Z.,:/ -]*")


def open_file(
    data: bytes, options: Options, score: HeaderScore, reading: Reading, recall: Recall | None
) -> tuple[Contents, list[Sheet]]:
    """The contents and the sheets that could hold the list. Their headers make the layout."""
    contents = read_contents(data, options.encoding, score, options.quotes)
    filled = [sheet for sheet in contents.sheets if sheet.rows]
    if not filled:
        raise UnreadableFile("The file is empty.")
    ranks = [(min(_best_header(sheet, score)[0], 2), not sheet.hidden) for sheet in filled]
    likely = [sheet for sheet, rank in zip(filled, ranks, strict=True) if rank == max(ranks)]
    if all(headers := [sheet.rows.get(_header_row(sheet, score), []) for sheet in likely]):
        reading.layout = layout_of(headers)
        reading.memory = recall(reading.layout) if recall and options.remembered else {}
    learn_answers(options, reading)
    if contents.encoding_assumed and (encoding := reading.recall("encoding")):
        reading.recalled["encoding"] = encoding
        contents = read_contents(data, encoding, score, options.quotes)
        likely = contents.sheets if len(contents.sheets) == 1 else likely
    reading.encoding = contents.encoding
    return contents, likely


def choose_sheets(
    sheets: list[Sheet], likely: list[Sheet], options: Options, reading: Reading
) -> list[Sheet]:
    named = {sheet.name: sheet for sheet in sheets if sheet.rows and sheet.name}
    reading.sheets, wanted = list(named), options.sheet if named else None
    if wanted or len(likely) > 1:
        choices = {sheet.name: f"{sheet.name} ({len(sheet.rows):,} rows)" for sheet in likely}
        choices[ALL_SHEETS] = "All of these together, as when each operator has a sheet"
        text = "Several sheets could hold the list. Which one is it?"
        wanted = reading.ask("sheet", text, choices, given=wanted or None, seen=choices)
        if not wanted:
            return []
    if wanted and wanted != ALL_SHEETS:
        names = [wanted] if wanted in named else list(dict.fromkeys(wanted.split("/")))
        if lacking := [name for name in names if name not in named]:
            raise UnreadableFile(
                f"No sheet called {lacking[0]!r} has data. These do: {', '.join(named)}."
            )
        likely = [named[name] for name in names]
    reading.sheet = wanted or likely[0].name or None
    read = [sheet.name for sheet in likely]
    if others := [name for name in named if name not in read]:
        which = f"Sheets {', '.join(read)} were" if read[1:] else f"Sheet {read[0]} was"
        reading.note(f"{which} read. Not read: {', '.join(others)}.")
    return likely


def _best_header(sheet: Sheet, score: HeaderScore) -> tuple[int, int]:
    """The most known headers that a row near the top has, and the first such row."""
    top = itertools.islice(sheet.rows.items(), HEADER_WITHIN)
    scored = ((score(row), number, row) for number, row in top)
    # In a row of data, words such as "cracked" and "retired" are no headers.
    found = (
        (known * (known > 2 or not _is_data(row)) * (known > 3 or not _has_ages(row)), number)
        for known, number, row in scored
    )
    return max(found, key=lambda each: each[0])


def _has_ages(row: list[Cell]) -> bool:
    return sum(bool(_AGE.fullmatch(text_of(cell))) for cell in row) > 1


def _is_data(row: list[Cell]) -> bool:
    texts = [text_of(cell) for cell in row if cell != ""]
    return 3 * sum(bool(_VALUE.fullmatch(text)) for text in texts) > len(texts)


def _header_row(sheet: Sheet, score: HeaderScore) -> int:
    known, number = _best_header(sheet, score)
    if known:
        return number
    top = list(itertools.islice(sheet.rows.items(), HEADER_WITHIN))
    widest = max(len(row) - row.count("") for _, row in top)
    number, row = next((n, row) for n, row in top if len(row) - row.count("") > widest / 2)
    return 0 if _is_data(row) else number


def choose_header_row(sheet: Sheet, options: Options, score: HeaderScore, reading: Reading) -> int:
    number = options.header_row
    known = reading.memory.get("header_row", {}).get("value")
    if number is None and known and reading.recall("header_row", _words(sheet, int(known))):
        number, reading.recalled["header_row"] = int(known), known
    if number is None:
        return _header_row(sheet, score)
    if number and number not in sheet.rows:
        raise UnreadableFile(f"Row {number} is blank, so it cannot be the header.")
    if number:
        reading.learn("header_row", number, _words(sheet, number))
    return number


def _words(sheet: Sheet, number: int) -> list[str]:
    return [undated(" ".join(map(text_of, sheet.rows.get(number, []))))]
