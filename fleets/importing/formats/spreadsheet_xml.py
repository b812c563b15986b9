"""Excel 2003 XML, which reporting tools often name .xls."""

import datetime
import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.looks import Look, without_marks
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_OF_ROWS = re.compile(r"=(?:SUBTOTAL\(\d+,|[A-Z]+\()R\[?-?\d+\]?C:R\[?-?\d+\]?C\)")


def read(text: str) -> Iterator[Sheet]:
    sheet, number, column = Sheet(""), 0, 0
    looks: dict[str | None, Look] = {}
    of_columns: dict[int, str | None] = {}
    merged: list[tuple[int, int, int, int]] = []
    for _, element in iterparse(io.StringIO(text.lstrip())):
        if element.tag == _SS + "Style":
            looks[element.get(_SS + "ID")] = _look(element, looks.get(element.get(_SS + "Parent")))
        elif element.tag == _SS + "Column":
            first = int(element.get(_SS + "Index", column + 1)) - 1
            column = min(first + int(element.get(_SS + "Span", 0)) + 1, limits.MAX_COLUMNS)
            of_columns |= dict.fromkeys(range(max(first, 0), column), element.get(_SS + "StyleID"))
            if element.get(_SS + "Hidden") == "1":
                sheet.hide_columns(first, column - 1)
        elif element.tag == _SS + "Row":
            number = int(element.get(_SS + "Index", number + 1))
            cells: list[Cell] = []
            for cell in element.iterfind(_SS + "Cell"):
                at = int(cell.get(_SS + "Index", len(cells) + 1)) - 1
                across, down = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Across", "Down"))
                if at + across > 16 * limits.MAX_COLUMNS:
                    raise UnreadableFile(limits.TOO_MANY_CELLS)
                style = cell.get(_SS + "StyleID") or element.get(_SS + "StyleID")
                look = looks.get(style or of_columns.get(at)) or Look()
                value = _cell(cell, look, sheet, number, at)
                cells += [""] * (at - len(cells)) + [value] + [""] * across
                if across or down:
                    merged.append((number, number + down, at, at + across))
            sheet.add(number, cells)
            if element.get(_SS + "Hidden") == "1":
                sheet.hidden_rows.append(number)
            element.clear()
        elif element.tag == _SS + "Worksheet":
            sheet.name = element.get(_SS + "Name", "")
            for span in merged:
                sheet.merge(*span)
            yield sheet
            sheet, number, column, merged, of_columns = Sheet(""), 0, 0, [], {}


def _look(style: Element, parent: Look | None) -> Look:
    parent = parent or Look()
    numbers, font = style.find(_SS + "NumberFormat"), style.find(_SS + "Font")
    return Look(
        parent.number_format if numbers is None else numbers.get(_SS + "Format", ""),
        parent.struck if font is None else font.get(_SS + "StrikeThrough") == "1",
    )


def _runs(element: Element, look: Look) -> Iterator[tuple[str, Look]]:
    tag = element.tag.rpartition("}")[2]
    look = Look("", look.struck or tag == "S", look.raised or tag == "Sup")
    yield element.text or "", look
    for child in element:
        yield from _runs(child, look)
        yield child.tail or "", look


def _cell(cell: Element, look: Look, sheet: Sheet, number: int, column: int) -> Cell:
    data, formula = cell.find(_SS + "Data"), cell.get(_SS + "Formula", "")
    if _OF_ROWS.match(formula):
        sheet.mark("total", number, column)
    if data is None or not (text := without_marks(sheet, number, column, _runs(data, look))):
        return "#FORMULA NOT CALCULATED" if formula and data is None else ""
    kind = data.get(_SS + "Type")
    if kind == "Number":
        return datetime.timedelta(float(text)) if look.is_duration else look.shown(float(text))
    if kind != "DateTime":
        return text
    moment = datetime.datetime.fromisoformat(text)
    if not look.is_duration:
        return moment
    # Excel counts a 29 February 1900, which there never was.
    return moment - datetime.datetime(
        1899, 12, 30 if moment >= datetime.datetime(1900, 3, 1) else 31
    )
