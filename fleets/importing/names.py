"""Serials, registrations and models, as the text that the person saw."""

import datetime
import re

from fleets.importing.cells import Cell, is_missing, shown_text
from fleets.importing.headers import field_of
from fleets.importing.reading import Reading
from fleets.importing.table import Table

MAX_NAME = 64
PROSE = re.compile(r"[A-Za-z][a-z]+ [a-z]{2}")

_PLAIN_NAME = re.compile(r"[A-Z]{0,4}[0-9][0-9A-Z-]{0,20}")  # the usual case, for speed
FOOTNOTE = re.compile(
    r"(?<=\w) ?(?:[*†‡§]+|[⁽]?[⁰¹²³⁴-⁹]+[⁾)]?|\((?:\d|[a-z]|\*+|[Nn]ote ?\d)\)|\[\w\])$"
)
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_CONVERTED = re.compile(
    rf"\d([.,]\d+)?[Ee]\+\d+|\d\d?-{_MONTH}(?:-\d\d)?|{_MONTH}-\d\d|\d\d?/\d\d?/(?:19|20)\d\d"
)


def read_names(table: Table, header: str, reading: Reading, *, key: bool) -> list[str | None]:
    """Serials, registrations or models, as text. The `key` column must have one in every row."""
    names: list[str | None] = []
    for number, cell in zip(table.numbers, table.column(header), strict=True):
        name = shown_text(cell) if isinstance(cell, float) else cell
        if isinstance(name, str) and _PLAIN_NAME.fullmatch(name):
            names.append(name)
            continue
        name = shown_text(cell)
        if re.fullmatch(r"\d+\.0", name):  # a table library's way of writing a whole number
            name = name[:-2]
        if key and (mark := FOOTNOTE.search(name[: 2 * MAX_NAME])):
            cause = "A footnote mark was taken off the serial. Check what the footnote says."
            reading.note(cause, number, header, name)
            name = name[: mark.start()]
        if key and re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", name):
            reading.note(
                "The thousands separator was taken out of the serial.", number, header, name
            )
            name = name.replace(",", "")
        if is_missing(name):
            if key:
                reading.error("No serial number.", number, header)
        elif fault := _fault(cell, name, key):
            reading.error(fault, number, header, name)
        names.append(None if is_missing(name) else name)
    return names


def _fault(cell: Cell, name: str, key: bool) -> str | None:
    if len(name) > MAX_NAME:
        return f"Longer than {MAX_NAME} characters."
    if not name.isprintable():
        return "Contains a control character."
    if name.startswith("#") and name.endswith(("!", "?", "CALCULATED")):
        return "A formula without a value. Mend it, or save the workbook from a spreadsheet."
    if key and PROSE.search(name):
        return "This reads as a remark, not a serial number. Leave the row out."
    if key and _is_serial_header(name):
        return "A header with other columns. Put each table on its own sheet."
    converted = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    if key and (converted or _CONVERTED.fullmatch(name)):
        return "A spreadsheet turned this serial into a date or a rounded number. Enter it as text."
    return None


def _is_serial_header(name: str) -> bool:
    return not name[-1].isdigit() and name[0].isalpha() and field_of(name) == "serial"
