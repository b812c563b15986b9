"""The serial numbers of a report: read from text or a file, and checked against the forecast."""

import re
from collections import Counter
from collections.abc import Sequence

from analyses.engine.monitoring.rows import AMBIGUOUS, Rows, serial_key
from fleets.importing.cells import Cell, shown_text, text_of
from fleets.importing.formats import read_contents
from fleets.importing.formats.sheet import HEADER_WITHIN
from fleets.importing.headers import field_of
from fleets.importing.limits import MAX_AIRPLANES
from fleets.importing.reading import UnreadableFile
from taram_site.wording import first_few

_SHOWN, _LONGEST_SHOWN = 8, 40


def in_text(text: str) -> list[str]:
    """One a line, or set apart by commas, semicolons or tabs. A heading is left out."""
    found = list(filter(None, map(text_of, re.split(r"[,;\t\r\n]", text))))
    return found[1:] if _headings(found[:1]) else found


def in_file(data: bytes) -> tuple[list[str], bool]:
    """The serials of a table, and whether it says more, which might be that some are not done."""
    sheets = read_contents(data, None, lambda row: len(_headings(row))).sheets
    sheets = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    if len(sheets) != 1:
        raise UnreadableFile(
            "Send one sheet, with the serials." if sheets else "The file is empty."
        )
    sheet, rows = sheets[0], list(sheets[0].rows.values())
    if sheet.run_together:
        raise UnreadableFile(f'Row {sheet.run_together[0]} has a stray quotation mark (").')
    headed = [(at, each) for at, row in enumerate(rows[:HEADER_WITHIN]) if (each := _headings(row))]
    rows = rows[headed[0][0] + 1 :] if headed else rows
    filled = {column for row in rows for column, cell in enumerate(row) if cell != ""}
    columns = headed[0][1] if headed else list(filled)
    if len(columns) != 1:
        raise UnreadableFile("Head one column “Serial”, or send that column alone.")
    found = (shown_text(row[columns[0]]) for row in rows if len(row) > columns[0])
    if not (serials := list(filter(None, found))):
        raise UnreadableFile("The file has no serials under its heading.")
    return serials, len(filled) > 1 or bool(sheet.hidden_rows or sheet.marks.get("struck"))


def _headings(row: Sequence[Cell]) -> list[int]:
    return [at for at, cell in enumerate(row) if field_of(text_of(cell)) == "serial"]


def fault_in(serials: Sequence[str], rows: Rows | None) -> str:
    if not (rows and rows.serials):
        return "The approved analysis lists no serials. Report by count alone."
    if len(serials) > MAX_AIRPLANES:
        return f"There are {len(serials):,} serials; the limit is {MAX_AIRPLANES:,}."
    keys = list(map(serial_key, serials))
    spelled, instead = dict(zip(keys, serials, strict=True)), "count them without naming them"
    wrong = {
        "Listed more than once: {}.": [key for key, times in Counter(keys).items() if times > 1],
        f"Not in the approved analysis's list: {{}}. Check the spelling, or {instead}.": [
            key for key in spelled if key not in rows.serials
        ],
        f"In more than one of the analysis's lists: {{}}. You can only {instead}.": [
            key for key in spelled if rows.serials.get(key) == AMBIGUOUS
        ],
    }
    return " ".join(
        words.format(some([spelled[key] for key in found]))
        for words, found in wrong.items()
        if found
    )


def left_out(earlier: Sequence[str], later: Sequence[str]) -> list[str]:
    kept = set(map(serial_key, later))
    return [serial for serial in earlier if serial_key(serial) not in kept]


def some(serials: Sequence[str]) -> str:
    return first_few([serial[:_LONGEST_SHOWN] for serial in serials], _SHOWN)
