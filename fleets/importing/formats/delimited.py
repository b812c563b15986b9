"""CSV, TSV and their relatives."""

import contextlib
import csv
import io
import itertools
import re
from collections import Counter

from fleets.importing import limits
from fleets.importing.formats.sheet import HeaderScore, Sheet
from fleets.importing.limits import UnreadableFile

_SEPARATORS = "\t;|,"  # in a tie the comma loses, since it may be a decimal mark
_STATED = re.compile(r'"?sep=([^\w"\r\n])"?[;,\t]*(?:\r\n?|\n)', re.I)
_MAX_LINES = 2**21  # a spreadsheet may write out all its 2**20 rows, blank or not


def read_sheet(text: str, score: HeaderScore, quotes: str | None = None) -> Sheet:
    """`quotes` says whether a quoted cell that looks like several rows is `rows` or one `cell`."""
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
        return _split(text, separator, quotes, strict=True)
    except csv.Error:
        return _split(text, separator, quotes, strict=False)


def _fit(sample: str, separator: str, score: HeaderScore) -> tuple[int, int]:
    """How well a separator does: the headers it reveals, then the rows it splits alike."""
    rows: list[list[str]] = []
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    with contextlib.suppress(csv.Error):
        rows.extend(itertools.islice(filter(any, reader), 100))
    split = [row for row in rows if len(row) > 1]
    widths = Counter(map(len, split))
    return max(map(score, split), default=0), max(widths.values(), default=0)


def _split(text: str, separator: str, quotes: str | None, *, strict: bool) -> Sheet:
    sheet = Sheet("", separator=separator)
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    number = line = end = 0
    try:
        for row in reader:
            number, line, start, end = number + 1, line + 1, end, lines.tell()
            if reader.line_num > line or (not strict and text.count('"', start, end) % 2):
                line = reader.line_num
                written = re.split(r"\r\n?|\n", text[start:end].rstrip("\r\n"))
                if _swallows_rows(row, separator, strict) or _all_full(written, row, separator):
                    sheet.run_together.append(number)
                    if quotes != "cell":
                        for offset, each in enumerate(written):
                            sheet.add(number + offset, _alone(each, separator))
                        number += len(written) - 1
                        continue
            sheet.keep(number, [*map(str.strip, row)])
    except csv.Error:
        if strict:
            raise
        fault = 'a quotation mark (") that is not closed, or a cell too long to read'
        raise UnreadableFile(f"Row {number + 1} has {fault}.") from None
    return sheet


def _all_full(written: list[str], row: list[str], separator: str) -> bool:
    """Whether the first and last lines of one row would each make a whole row by themselves."""
    first, last = (len(_alone(line, separator)) for line in (written[0], written[-1]))
    if len(written) == 1:
        return first > len(row)
    prose = written[-1].count(", ") if separator == "," and ", " not in written[0] else 0
    return (
        first <= last - prose
        and first > 1
        and (first >= len(row) or first == last > len(row) / 2 + 1)
    )


def _alone(line: str, separator: str) -> list[str]:
    """One line as one row, with any quotation mark that lacks its partner as mere text."""
    mark = re.escape(separator)
    cells = re.finditer(rf'(?:^|(?<={mark})) *(?:"((?:[^"]|"")*)"(?={mark}|$)|([^{mark}]*))', line)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in cells]


def _swallows_rows(row: list[str], separator: str, well_formed: bool) -> bool:
    """Whether a cell of several lines looks like rows that a stray quotation mark ran together."""
    least = max(len(row) - 1, 1) if well_formed else 1
    later_lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(
        line.count(separator) - well_formed * line.count(", ") >= least for line in later_lines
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
