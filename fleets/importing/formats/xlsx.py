"""Excel workbooks. Calamine reads the values; what it leaves out is looked up in the XML."""

import io
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.sheet import Sheet, padded, zero_digits
from fleets.importing.reading import UnreadableFile

NOT_CALCULATED = "#FORMULA NOT CALCULATED"

_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.S)
_PLACE = re.compile(rb"\br=[\"']([A-Z]+)(\d+)")
_STYLE = re.compile(rb"\bs=[\"'](\d+)")
_ERROR = re.compile(rb"t=[\"']e[\"']")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?>([^<]+)<")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*hidden=[\"'](?:1|true)[^<>]*>")


def read(data: bytes, archive: ZipFile) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    paths, padding = _sheet_paths(archive), _padding_styles(archive)
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        xml = archive.read(paths[about.name])
        if xml.count(b"</c></row>") > limits.MAX_ROWS:
            raise UnreadableFile(limits.TOO_MANY_ROWS)
        source = book.get_sheet_by_name(about.name)
        bottom, right = source.end or (0, 0)
        if (bottom + 1) * (right + 1) > limits.MAX_CELLS:
            raise UnreadableFile(limits.TOO_MANY_CELLS)
        sheet = Sheet(about.name, hidden=about.visible != SheetVisibleEnum.Visible)
        for number, row in enumerate(source.to_python(skip_empty_area=False), 1):
            sheet.add(number, [_cell(value) if isinstance(value, int) else value for value in row])
        _restore(sheet, xml, padding)
        for (first, column), (last, _) in source.merged_cell_ranges or ():
            sheet.fill_down(first + 1, last + 1, column)
        yield sheet


def _cell(value: int) -> Cell:
    return str(value).upper() if isinstance(value, bool) else float(value)


def _sheet_paths(archive: ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    stored = {name.lower(): name for name in archive.namelist()}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets.get(link, "")))
        paths[sheet.get("name", "")] = stored.get(path[1:].lower(), "")
    return paths


def _padding_styles(archive: ZipFile) -> dict[bytes, int]:
    """The number of digits of each cell style that pads with zeros."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    digits = {
        each.get("numFmtId"): zero_digits(each.get("formatCode", ""))
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (digits.get(style.get("numFmtId")) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index: count for index, count in enumerate(used) if count}


def _restore(sheet: Sheet, xml: bytes, padding: dict[bytes, int]) -> None:
    """Put back leading zeros, and the errors and uncalculated formulas that would pass as blank."""
    if b"hidden=" in xml:
        numbers = (re.search(rb"\br=[\"'](\d+)", row) for row in _HIDDEN_ROW.findall(xml))
        sheet.hidden_rows = [int(number[1]) for number in numbers if number]
    if not (padding or _ERROR.search(xml) or _FORMULA.search(xml)):
        return
    for match in _CELL.finditer(xml):
        attributes, content = match.groups()
        shown = _shown(attributes, content, padding)
        if shown and (place := _PLACE.search(attributes)):
            column = sum((letter - 64) * 26**at for at, letter in enumerate(place[1][::-1])) - 1
            sheet.rows.setdefault(int(place[2]), [])
            sheet.put(int(place[2]), column, shown)
    sheet.rows = dict(sorted(sheet.rows.items()))


def _shown(attributes: bytes, content: bytes, padding: dict[bytes, int]) -> Cell | None:
    value = _VALUE.search(content)
    if _ERROR.search(attributes):
        return value[1].decode() if value else "#ERROR"
    numeric = b"t=" not in attributes or re.search(rb"t=[\"']n", attributes)
    if not value:
        return NOT_CALCULATED if numeric and _FORMULA.search(content) else None
    style = _STYLE.search(attributes)
    if numeric and style and style[1] in padding:
        return padded(float(value[1]), padding[style[1]])
    return None
