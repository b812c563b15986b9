"""Excel 97-2003 workbooks, through xlrd, which also gives the number formats."""

import datetime
import io
from collections.abc import Iterator
from typing import Any

from fleets.importing.cells import Cell
from fleets.importing.formats.looks import Look, runs_at, without_marks
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile

_PASSWORD = "The workbook is protected by a password. Save a copy without one."


def read(data: bytes) -> Iterator[Sheet]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise UnreadableFile(_PASSWORD)
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise UnreadableFile(_PASSWORD) from None
        raise
    fonts = [Look("", bool(font.struck_out), font.escapement == 1) for font in book.font_list]
    formats = {key: each.format_str or "" for key, each in book.format_map.items()}
    looks = [
        Look(
            formats.get(xf.format_key, ""),
            xf.font_index < len(fonts) and fonts[xf.font_index].struck,
        )
        for xf in book.xf_list
    ]
    for source in book.sheets():
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        for index in range(source.nrows):
            cells: list[Cell] = []
            for column, cell in enumerate(source.row(index)):
                look = looks[cell.xf_index]
                if starts := source.rich_text_runlist_map.get((index, column)):
                    runs = runs_at(cell.value, [(at, fonts[font]) for at, font in starts], look)
                    cells.append(without_marks(sheet, index + 1, column, runs))
                    continue
                cells.append(_cell(cell, look, book, xlrd))
                if look.struck:
                    sheet.mark("struck", index + 1, column)
            sheet.add(index + 1, cells)
        for first, after, left, beyond in source.merged_cells:
            sheet.merge(first + 1, after, left, beyond - 1)
        sheet.hidden_columns = {at for at, column in source.colinfo_map.items() if column.hidden}
        sheet.hidden_rows = [index + 1 for index, row in source.rowinfo_map.items() if row.hidden]
        yield sheet


def _cell(cell: Any, look: Look, book: Any, xlrd: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(cell.value)
    if look.is_duration:
        return datetime.timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return look.shown(float(cell.value))
    if 0 <= cell.value < 1:
        return datetime.timedelta(days=cell.value)
    try:
        moment: datetime.datetime = xlrd.xldate_as_datetime(cell.value, book.datemode)
    except OverflowError:
        return float(cell.value)
    return moment
