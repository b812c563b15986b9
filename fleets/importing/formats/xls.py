"""Excel 97-2003 workbooks, through xlrd, which also gives the number formats."""

import datetime
import io
import re
from collections.abc import Iterator
from typing import Any

from fleets.importing.cells import Cell
from fleets.importing.formats.sheet import Sheet, padded, zero_digits
from fleets.importing.reading import UnreadableFile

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
    for source in book.sheets():
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        for index in range(source.nrows):
            sheet.add(index + 1, [_cell(cell, book, xlrd) for cell in source.row(index)])
        for first, after, column, _ in source.merged_cells:
            sheet.fill_down(first + 1, after, column)
        sheet.hidden_rows = [index + 1 for index, row in source.rowinfo_map.items() if row.hidden]
        yield sheet


def _cell(cell: Any, book: Any, xlrd: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return str(cell.value)
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or ""
    if re.search(r"\[(h+|m+|s+)\]", number_format, re.I):
        return datetime.timedelta(days=cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        digits = zero_digits(number_format)
        return padded(float(cell.value), digits) if digits else float(cell.value)
    if 0 <= cell.value < 1:
        return datetime.timedelta(days=cell.value)
    try:
        moment: datetime.datetime = xlrd.xldate_as_datetime(cell.value, book.datemode)
    except OverflowError:
        return float(cell.value)
    return moment
