"""OpenDocument spreadsheets, read as a stream so that repeated rows are never laid out in bulk."""

import datetime
import re
from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse

from fleets.importing import limits
from fleets.importing.cells import Cell, Formatted, column_name
from fleets.importing.formats.looks import Look, sums_rows, without_marks
from fleets.importing.formats.sheet import Sheet, padded
from fleets.importing.limits import UnreadableFile

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_ERROR = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


_NAME = re.compile(r"[^\W\d]+[ -]?\d[\w-]*|\d+[-/][\w-]+|\d+[A-Z]+")

Merges = list[tuple[int, int, int, int]]


def read(stream: IO[Any]) -> Iterator[Sheet]:
    sheet, number = Sheet(""), 1
    merged: Merges = []
    looks: dict[str | None, Look] = {}
    of_columns: list[Look] = []
    for _, element in iterparse(stream):
        if element.tag == _STYLE + "style":
            looks[element.get(_STYLE + "name")] = _look(element)
        elif element.tag == _TABLE + "table-column":
            first = len(of_columns)
            repeats = int(element.get(_TABLE + "number-columns-repeated", 1))
            look = looks.get(element.get(_TABLE + "default-cell-style-name")) or Look()
            of_columns += [look] * min(repeats, limits.MAX_COLUMNS - first)
            if element.get(_TABLE + "visibility", "visible") != "visible":
                sheet.hide_columns(first, len(of_columns) - 1)
        elif element.tag == _TABLE + "table-row":
            repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
            if cells := _row(element, sheet, number, merged, looks, of_columns):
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
                sheet.merge(*span)
            yield sheet
            sheet, number, merged, of_columns = Sheet(""), 1, [], []
            element.clear()


def _look(style: Element) -> Look:
    found = style.find(_STYLE + "text-properties")
    font = {} if found is None else found.attrib
    raised = re.match(r"super|[1-9]", font.get(_STYLE + "text-position", ""))
    return Look("", font.get(_STYLE + "text-line-through-style", "none") != "none", bool(raised))


def _row(
    row: Element,
    sheet: Sheet,
    number: int,
    merged: Merges,
    looks: dict[str | None, Look],
    of_columns: list[Look],
) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for element in row:
        repeats = int(element.get(_TABLE + "number-columns-repeated", 1))
        style = element.get(_TABLE + "style-name")
        usual = of_columns[column] if not style and column < len(of_columns) else Look()
        look = looks.get(style) or usual
        lines = element.iterfind(_TEXT + "p")
        runs = [run for line in lines for run in (*_runs(line, look, looks), (" ", look))]
        text = without_marks(sheet, number, column, runs) if runs else ""
        if (cell := _cell(element, text)) != "":
            if column + repeats > limits.MAX_COLUMNS:
                raise UnreadableFile(limits.TOO_MANY_CELLS)
            cells += [""] * (column - len(cells)) + [cell] * repeats
            down = int(element.get(_TABLE + "number-rows-spanned", 1))
            across = int(element.get(_TABLE + "number-columns-spanned", 1))
            if down > 1 or across > 1:
                merged.append((number, number + down - 1, column, column + across - 1))
            formula = element.get(_TABLE + "formula")
            if formula and sums_rows(formula, number, column_name(column).split()[1]):
                sheet.mark("total", number, column)
        column += repeats
    return cells


def _runs(text: Element, look: Look, looks: dict[str | None, Look]) -> Iterator[tuple[str, Look]]:
    if text.tag == _TEXT + "span":
        look = looks.get(text.get(_TEXT + "style-name")) or look
    yield " " if text.tag in (_TEXT + "s", _TEXT + "line-break") else text.text or "", look
    for child in text:
        yield from _runs(child, look, looks)
        yield child.tail or "", look


def _cell(element: Element, text: str) -> Cell:
    kind = element.get(_OFFICE + "value-type")
    if not kind and not text and element.get(_TABLE + "formula") and not len(element):
        return "#FORMULA NOT CALCULATED"
    if element.get(_ERROR) == "error":
        return text
    if kind in ("float", "percentage", "currency"):
        value = float(element.attrib[_OFFICE + "value"])
        if value.is_integer() and _NAME.fullmatch(text):
            return Formatted.of(value, text)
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
