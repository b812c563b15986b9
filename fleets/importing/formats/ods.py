"""OpenDocument spreadsheets, read as a stream so that repeated rows are never laid out in bulk."""

import datetime
import re
from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.sheet import Sheet, padded
from fleets.importing.reading import UnreadableFile

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read(stream: IO[Any]) -> Iterator[Sheet]:
    sheet, number = Sheet(""), 1
    merged: list[tuple[int, int, int]] = []
    for _, element in iterparse(stream):
        if element.tag == _TABLE + "table-row":
            repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
            if cells := _row(element, number, merged):
                if repeats > limits.MAX_ROWS:
                    raise UnreadableFile(limits.TOO_MANY_ROWS)
                for each in range(number, number + repeats):
                    sheet.add(each, cells)
                if element.get(_TABLE + "visibility", "visible") != "visible":
                    sheet.hidden_rows.extend(range(number, number + repeats))
            number += repeats
            element.clear()
        elif element.tag == _TABLE + "table":
            sheet.name = element.get(_TABLE + "name", "")
            for span in merged:
                sheet.fill_down(*span)
            yield sheet
            sheet, number, merged = Sheet(""), 1, []
            element.clear()


def _row(row: Element, number: int, merged: list[tuple[int, int, int]]) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for element in row:
        repeats = int(element.get(_TABLE + "number-columns-repeated", 1))
        if (cell := _cell(element)) != "":
            if column + repeats > limits.MAX_COLUMNS:
                raise UnreadableFile(limits.TOO_MANY_CELLS)
            cells += [""] * (column - len(cells)) + [cell] * repeats
            if span := element.get(_TABLE + "number-rows-spanned"):
                merged.append((number, number + int(span) - 1, column))
        column += repeats
    return cells


def _cell(element: Element) -> Cell:
    kind = element.get(_OFFICE + "value-type")
    for space in element.iterfind(f".//{_TEXT}s"):
        space.text = " "
    text = " ".join("".join(line.itertext()) for line in element.findall(_TEXT + "p"))
    if element.get(_ERROR) == "error":
        return text
    if kind in ("float", "percentage", "currency"):
        value = float(element.attrib[_OFFICE + "value"])
        return padded(value, len(text)) if re.fullmatch(r"0\d+", text) else value
    if kind == "date":
        try:
            return datetime.datetime.fromisoformat(element.attrib[_OFFICE + "date-value"])
        except ValueError:
            return text
    if kind == "time" and (parts := _DURATION.fullmatch(element.attrib[_OFFICE + "time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        length = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return -length if parts[1] else length
    if kind == "boolean":
        return element.attrib[_OFFICE + "boolean-value"].upper()
    return text
