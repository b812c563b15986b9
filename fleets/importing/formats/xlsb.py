"""Excel binary workbooks. Calamine reads the values; their looks are read as in MS-XLSB."""

from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

from fleets.importing.formats import xlsx
from fleets.importing.formats.looks import Look, runs_at, without_marks
from fleets.importing.formats.package import links, styles_and_strings
from fleets.importing.formats.sheet import Sheet

_ROW, _SHARED_CELL, _STRING, _FONT, _FORMAT, _STYLE, _COLUMNS = 0, 7, 19, 43, 44, 47, 60
_SHEET, _MERGE, _CELL_STYLES = 156, 176, 617
_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}

Rich = dict[int, tuple[str, list[tuple[int, Look]]]]


def read(data: bytes, archive: ZipFile) -> Iterator[Sheet]:
    parts, paths = links(archive, "xl/workbook.bin"), {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, after = _text(body, 8)
            paths[_text(body, after)[0]] = parts.get(link, ("", ""))[1]
    styles, strings = styles_and_strings(archive, "xl/workbook.bin")
    fonts, looks = _styles(styles)
    rich = _rich_strings(strings, fonts)
    for sheet, book in xlsx.worksheets(data):
        xlsx.fill(sheet, book)
        _restore(sheet, archive.read(paths[sheet.name]), looks, rich)
        yield sheet


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """A record is its kind, its length and its body. Each number has seven bits to a byte."""
    at = 0
    while at < len(data):
        numbers = []
        for most in (2, 4):
            number = 0
            for shift in range(0, 7 * most, 7):
                number, at = number | (data[at] & 0x7F) << shift, at + 1
                if data[at - 1] < 0x80:
                    break
            numbers.append(number)
        yield numbers[0], data[at : at + numbers[1]]
        at += numbers[1]


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(unpack_from("<i", body, at)[0], 0)
    return body[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _styles(data: bytes) -> tuple[list[Look], list[Look]]:
    fonts, formats, looks, of_cells = [], {}, [], False
    for kind, body in _records(data):
        if kind == _FONT:
            _, flags, _, script = unpack_from("<4H", body)
            fonts.append(Look("", bool(flags & 8), script == 1))
        elif kind == _FORMAT:
            formats[unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _CELL_STYLES:
            of_cells = True
        elif kind == _STYLE and of_cells:
            _, number_format, font = unpack_from("<3H", body)
            looks.append(Look(formats.get(number_format, ""), fonts[font].struck))
    return fonts, looks


def _rich_strings(data: bytes, fonts: list[Look]) -> Rich:
    rich = {}
    for index, body in enumerate(body for kind, body in _records(data) if kind == _STRING):
        if body[0] & 1:
            text, at = _text(body, 1)
            count = unpack_from("<I", body, at)[0]
            runs = (unpack_from("<2H", body, at + 4 + 4 * run) for run in range(count))
            rich[index] = text, [(start, fonts[font]) for start, font in runs]
    return rich


def _restore(sheet: Sheet, data: bytes, looks: list[Look], rich: Rich) -> None:
    number, styles = 0, dict(enumerate(looks))
    for kind, body in _records(data):
        if kind == _ROW:
            number = unpack_from("<I", body)[0] + 1
            if body[11] & 0x10:
                sheet.hidden_rows.append(number)
        elif kind == _COLUMNS and body[16] & 1:
            sheet.hide_columns(*unpack_from("<2I", body))
        elif kind == _MERGE:
            first, last, left, right = unpack_from("<4I", body)
            sheet.merge(first + 1, last + 1, left, right)
        elif kind in _CELLS:
            column, style = unpack_from("<2I", body)
            look, row = styles.get(style & 0xFFFFFF) or Look(), sheet.rows.get(number, [])
            if kind == _SHARED_CELL and (found := rich.get(unpack_from("<I", body, 8)[0])):
                sheet.put(
                    number, column, without_marks(sheet, number, column, runs_at(*found, look))
                )
                continue
            if look.struck:
                sheet.mark("struck", number, column)
            if kind in _ERROR_CELLS:
                sheet.rows.setdefault(number, [])
                sheet.put(number, column, _ERRORS.get(body[8], "#N/A"))
            elif column < len(row) and isinstance(value := row[column], float):
                row[column] = look.shown(value)
    sheet.rows = dict(sorted(sheet.rows.items()))
