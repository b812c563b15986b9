"""Excel 2003 XML, which reporting tools often name .xls."""

import datetime
import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.sheet import Sheet, padded, zero_digits
from fleets.importing.reading import UnreadableFile

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read(text: str) -> Iterator[Sheet]:
    sheet, number = Sheet(""), 0
    digits: dict[str | None, int] = {}
    merged: list[tuple[int, int, int]] = []
    for _, element in iterparse(io.StringIO(text.lstrip())):
        if (
            element.tag == _SS + "Style"
            and (style := element.find(_SS + "NumberFormat")) is not None
        ):
            digits[element.get(_SS + "ID")] = zero_digits(style.get(_SS + "Format", ""))
        elif element.tag == _SS + "Row":
            number = int(element.get(_SS + "Index", number + 1))
            cells: list[Cell] = []
            for cell in element.iterfind(_SS + "Cell"):
                column = int(cell.get(_SS + "Index", len(cells) + 1)) - 1
                across = int(cell.get(_SS + "MergeAcross", 0))
                if column + across > 16 * limits.MAX_COLUMNS:
                    raise UnreadableFile(limits.TOO_MANY_CELLS)
                value = _cell(cell, digits.get(cell.get(_SS + "StyleID"), 0))
                cells += [""] * (column - len(cells)) + [value] + [""] * across
                if down := cell.get(_SS + "MergeDown"):
                    merged.append((number, number + int(down), column))
            sheet.add(number, cells)
            element.clear()
        elif element.tag == _SS + "Worksheet":
            sheet.name = element.get(_SS + "Name", "")
            for span in merged:
                sheet.fill_down(*span)
            yield sheet
            sheet, number, merged = Sheet(""), 0, []


def _cell(cell: Element, digits: int) -> Cell:
    data = cell.find(_SS + "Data")
    text = "" if data is None else "".join(data.itertext())
    if data is None or not text:
        return ""
    kind = data.get(_SS + "Type")
    if kind == "Number":
        return padded(float(text), digits) if digits else float(text)
    return datetime.datetime.fromisoformat(text) if kind == "DateTime" else text
