"""Excel workbooks. Calamine reads the values; what it leaves out is looked up in the XML."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.looks import Look, sums_rows, without_marks
from fleets.importing.formats.package import links, styles_and_strings
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile

NOT_CALCULATED = "#FORMULA NOT CALCULATED"

_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.S)
_PLACE = re.compile(rb"\br=[\"']([A-Z]+)(\d+)")
_STYLE = re.compile(rb"\bs=[\"'](\d+)")
_TYPE = re.compile(rb"\bt=[\"'](\w+)")
_ERROR = re.compile(rb"t=[\"']e[\"']")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?=[\s>/])[^<>]*>([^<]*)")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?>([^<]+)<")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*hidden=[\"'](?:1|true)[^<>]*>")
_COLUMN = re.compile(rb"<(?:\w+:)?col\s[^<>]*>")
_HIDES = re.compile(rb"hidden=[\"'](?:1|true)|width=[\"']0(?:\.0*)?[\"']")
_TO_CALCULATE = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")

Runs = list[tuple[str, Look | None]]


@dataclass
class _Book:
    """`looks` and `runs` hold only the styles and shared strings that change how a cell reads."""

    looks: dict[bytes, Look]
    runs: dict[bytes, Runs]
    uncalculated: bool


def read(data: bytes, archive: ZipFile) -> Iterator[Sheet]:
    workbook, parts = archive.read("xl/workbook.xml"), links(archive, "xl/workbook.xml")
    paths = {}
    for named in ElementTree.fromstring(workbook).iterfind(".//{*}sheet"):
        link = next(value for key, value in named.items() if key.endswith("}id"))
        paths[named.get("name", "")] = parts.get(link, ("", ""))[1]
    styles, strings = styles_and_strings(archive, "xl/workbook.xml", b"<none/>")
    book = _Book(_looks(styles), _shared_runs(strings), bool(_TO_CALCULATE.search(workbook)))
    for sheet, source in worksheets(data):
        xml = _unpacked(archive, paths[sheet.name])
        merged = fill(sheet, source).merged_cell_ranges
        _find_hidden(sheet, xml)
        _restore(sheet, xml, book)
        for kind, part in links(archive, paths[sheet.name]).values():
            if kind == "comments":
                sheet.comments += _comments(archive.read(part))
        for (first, left), (last, right) in merged or ():
            sheet.merge(first + 1, last + 1, left, right)
        yield sheet


def _unpacked(archive: ZipFile, path: str) -> bytes:
    """A sheet's XML, unless it has too many rows. `fill` would find that out far later."""
    pieces, rows = [], 0
    with archive.open(path) as packed:
        while piece := packed.read(2**18):
            pieces.append(piece)
            if (rows := rows + piece.count(b"</c></row>")) > limits.MAX_ROWS:
                raise UnreadableFile(limits.TOO_MANY_ROWS)
    return b"".join(pieces)


def _comments(xml: bytes) -> Iterator[tuple[int, str]]:
    for comment in ElementTree.fromstring(xml).iterfind(".//{*}comment"):
        text = " ".join("".join(t.text or "" for t in comment.iterfind(".//{*}t")).split())
        if text and (row := re.search(r"\d{1,9}", comment.get("ref", ""))):
            yield int(row[0]), text.rpartition(" Comment: ")[2]  # after a thread's preamble


def worksheets(data: bytes) -> Iterator[tuple[Sheet, Any]]:
    """Each worksheet, still empty, with the workbook to `fill` it from."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            yield Sheet(about.name, hidden=about.visible != SheetVisibleEnum.Visible), book


def fill(sheet: Sheet, book: Any) -> Any:
    source = book.get_sheet_by_name(sheet.name)
    bottom, right = source.end or (0, 0)
    if (bottom + 1) * (right + 1) > limits.MAX_CELLS:
        raise UnreadableFile(limits.TOO_MANY_CELLS)
    for number, row in enumerate(source.to_python(skip_empty_area=False), 1):
        sheet.keep(number, [each.strip() if type(each) is str else _cell(each) for each in row])
    return source


def _cell(value: Cell | int) -> Cell:
    if not isinstance(value, int):
        return value
    return str(value).upper() if isinstance(value, bool) else float(value)


def _font(font: Element, number_format: str = "") -> Look:
    strike, height = font.find("{*}strike"), font.find("{*}vertAlign")
    struck = strike is not None and strike.get("val", "1") in ("1", "true")
    return Look(number_format, struck, height is not None and height.get("val") == "superscript")


def _looks(xml: bytes) -> dict[bytes, Look]:
    styles = ElementTree.fromstring(xml)
    formats = {
        each.get("numFmtId"): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    fonts = {str(at): font for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))}
    looks = (
        _font(fonts.get(xf.get("fontId", ""), Element("font")), formats.get(xf.get("numFmtId"), ""))
        for xf in styles.iterfind("{*}cellXfs/{*}xf")
    )
    return {
        b"%d" % at: look for at, look in enumerate(looks) if look.struck or look.changes_numbers
    }


def _has_marks(xml: bytes) -> bool:
    return b"superscript" in xml or b"strike" in xml


def _runs(text: Element) -> Runs:
    """A run with no font of its own has the cell's."""
    fonts = [(run.findtext("{*}t", ""), run.find("{*}rPr")) for run in text.iterfind("{*}r")]
    return [(words, None if font is None else _font(font)) for words, font in fonts]


def _shared_runs(xml: bytes) -> dict[bytes, Runs]:
    strings = ElementTree.fromstring(xml).iterfind("{*}si") if _has_marks(xml) else ()
    return {b"%d" % at: runs for at, text in enumerate(strings) if (runs := _runs(text))}


def _find_hidden(sheet: Sheet, xml: bytes) -> None:
    if b"hidden=" in xml:
        numbers = (re.search(rb"\br=[\"'](\d+)", row) for row in _HIDDEN_ROW.findall(xml))
        sheet.hidden_rows = [int(number[1]) for number in numbers if number]
    for column in _COLUMN.findall(xml, 0, max(xml.find(b"sheetData"), 0)):
        ends = dict(re.findall(rb"\b(min|max)=[\"'](\d+)", column))
        if _HIDES.search(column) and len(ends) == 2:
            sheet.hide_columns(int(ends[b"min"]) - 1, int(ends[b"max"]) - 1)


def _restore(sheet: Sheet, xml: bytes, book: _Book) -> None:
    """Put back what the cells showed, and the errors and formulas that would pass as values."""
    inline = _has_marks(xml)
    formulas = (b"<f" in xml or b":f" in xml) and _FORMULA.search(xml)  # `in` is far quicker
    if not (book.looks or book.runs or inline or formulas or _ERROR.search(xml)):
        return
    zeros: list[tuple[int, int]] = []
    calculated: set[int] = set()
    for match in _CELL.finditer(xml):
        attributes, content = match.groups()
        style, kind = _STYLE.search(attributes), _TYPE.search(attributes)
        look = book.looks.get(style[1] if style else b"0")
        formula, written = _FORMULA.search(content), _VALUE.search(content)
        value, typed = written[1] if written else b"", kind[1] if kind else b"n"
        runs = book.runs.get(value) if typed == b"s" else None
        if inline and _has_marks(content):
            runs = _runs(ElementTree.fromstring(re.sub(rb"(</?)\w+:", rb"\1", match[0]))[-1])
        if not (look or formula or runs or typed == b"e") or not (at := _PLACE.search(attributes)):
            continue
        number = int(at[2])
        column = sum((letter - 64) * 26**power for power, letter in enumerate(at[1][::-1])) - 1
        shown: Cell | None = None
        if runs:
            fonts = [(text, font or look or Look()) for text, font in runs]
            shown = without_marks(sheet, number, column, fonts)
        elif typed == b"e":
            shown = value.decode() or "#ERROR"
        elif typed == b"n" and formula and not value:
            shown = NOT_CALCULATED
        elif typed == b"n" and value and look and look.changes_numbers:
            shown = look.shown(float(value))
        if look and look.struck and not runs:
            sheet.mark("struck", number, column)
        if formula and sums_rows(formula[1].decode(), number, at[1].decode()):
            sheet.mark("total", number, column)
        elif formula and value == b"0":
            zeros.append((number, column))
        elif formula and value:
            calculated.add(column)
        if shown is not None:
            sheet.rows.setdefault(number, [])
            sheet.put(number, column, shown)
    # A program that cannot calculate stores 0 for each formula, and asks Excel to do so on loading.
    for number, column in zeros if book.uncalculated else ():
        if column not in calculated:
            sheet.put(number, column, NOT_CALCULATED)
    sheet.rows = dict(sorted(sheet.rows.items()))
