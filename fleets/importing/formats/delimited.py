"""CSV, TSV and their relatives."""

import contextlib
import csv
import io
import itertools
import re
from collections import Counter

from fleets.importing import limits
from fleets.importing.formats.sheet import HeaderScore, Sheet
from fleets.importing.reading import UnreadableFile

_SEPARATORS = "\t;|,"  # in a tie the comma loses, since it may be a decimal mark
_STATED = re.compile(r'"?sep=([^\w"\r\n])"?[;,\t]*(?:\r\n?|\n)', re.I)
_MAX_LINES = 2**21  # a spreadsheet may write out all its 2**20 rows, blank or not


def read_sheet(text: str, score: HeaderScore) -> Sheet:
    text = text.replace("\r\r\n", "\n") if re.search(r"[^\s,;|]", text) else ""
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise UnreadableFile(limits.TOO_MANY_ROWS)
    if stated := _STATED.match(text):
        text, separator = text[stated.end() :], stated[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:100_000], candidate, score))
    if text.count(separator) > limits.MAX_CELLS:
        raise UnreadableFile(limits.TOO_MANY_CELLS)
    if separator not in text and (aligned := _aligned(text, score)):
        return aligned
    try:
        return _split(text, separator, strict=True)
    except csv.Error:
        return _split(text, separator, strict=False)


def _fit(sample: str, separator: str, score: HeaderScore) -> tuple[int, int]:
    """How well a separator does: the headers it reveals, then the rows it splits alike."""
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    with contextlib.suppress(csv.Error):
        rows.extend(itertools.islice(filter(any, reader), 100))
    split = [row for row in rows if len(row) > 1]
    widths = Counter(map(len, split))
    return max(map(score, split), default=0), max(widths.values(), default=0)


def _split(text: str, separator: str, *, strict: bool) -> Sheet:
    sheet = Sheet("", separator=separator)
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    number = line = 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1 and _swallows_rows(row, separator, strict):
                raise _open_quote(number)
            line = reader.line_num
            sheet.add(number, row)
    except csv.Error:
        if strict:
            raise
        raise _open_quote(number + 1) from None
    return sheet


def _swallows_rows(row: list[str], separator: str, well_formed: bool) -> bool:
    """Whether a cell of several lines looks like rows that a stray quotation mark ran together."""
    least = max(len(row) - 1, 1) if well_formed else 1
    later_lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(
        line.count(separator) - well_formed * line.count(", ") >= least for line in later_lines
    )


def _open_quote(number: int) -> UnreadableFile:
    return UnreadableFile(
        f'Row {number} has a quotation mark (") that is not closed, or a cell too long to read.'
    )


def _aligned(text: str, score: HeaderScore) -> Sheet | None:
    """Columns set apart by spaces. Every row must be full, as a gap would shift the rest."""
    lines = text.splitlines()
    for gap in (r"\s{2,}", r"\s+"):
        sheet = Sheet("")
        for number, line in enumerate(lines, 1):
            sheet.add(number, re.split(gap, line.strip(), maxsplit=limits.MAX_COLUMNS - 1))
        rows = list(sheet.rows.values())
        if rows and score(rows[0]) > 1 and all(len(row) == len(rows[0]) for row in rows):
            return sheet
    return None
