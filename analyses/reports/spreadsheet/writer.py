"""Writing cells to an xlsx file, row by row, so that memory does not grow with the fleet."""

import datetime
import io
import re
import shutil
import tempfile
import textwrap
import zipfile
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from analyses.reports.spreadsheet.book import Formula

# What a viewer shows for a formula until it recalculates. A blank or 0 would pass for a result.
NOT_CALCULATED = "not calculated"

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_DAY_ZERO = datetime.date(1899, 12, 30)
_TEXT = {"quote_prefix": True, "text_wrap": True, "align": "left", "indent": 1}
_CELL = {"border": 1, "border_color": "#C9CED6", "align": "right"}
_INPUT = _CELL | {"bg_color": "#FFF6D6", "font_color": "#0B3D91"}
_FLAG = {"num_format": '"TRUE";"TRUE";"FALSE"'}
_FIGURES = "[=0]0;[<0.001]0.0000E+00;#,##0.0000###"
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "quote_prefix": True},
    "long_title": {"bold": True, "font_size": 14, "quote_prefix": True, "text_wrap": True},
    "mark": {"bold": True, "font_color": "#A4161A"},
    "note": {"font_color": "#4A5260"},
    "heading": {"bold": True, "bg_color": "#1F3350", "font_color": "#FFFFFF"} | _TEXT,
    "over_numbers": {"bold": True, "bg_color": "#1F3350", "font_color": "#FFFFFF"}
    | {"text_wrap": True, "align": "right"},
    "caution": {"bg_color": "#FFF8E6"} | _TEXT,
    "section": {"bold": True, "bg_color": "#E4E9F0"} | _TEXT,
    "text": _TEXT,
    "code": _TEXT | {"font_color": "#4A5260", "font_size": 9},
    "formula": {"align": "right", "indent": 1},
    "figure": {"align": "right", "num_format": _FIGURES},
    "difference": {"align": "right", "num_format": "[=0]0;0E+00"},
    "guideline": {"align": "right", "num_format": "[<0.001]0.0##E+00;General"},
    "word": {"align": "left", "indent": 1},
    "date": {"align": "right", "num_format": "yyyy-mm-dd"},
    "input": _INPUT,
    "input_date": _INPUT | {"num_format": "yyyy-mm-dd"},
    "input_flag": _INPUT | _FLAG,
    "fixed_flag": _CELL | {"bg_color": "#EEEEEE"} | _FLAG,
    "flag": {"align": "right"} | _FLAG,
    "fixed": _CELL | {"bg_color": "#EEEEEE", "quote_prefix": True, "text_wrap": True},
    "searched": _CELL | {"bg_color": "#E6DAF5", "italic": True},
}


# How wide a character is, in units of column width, in each style whose text wraps.
_WRAPPED = {"text": 1, "fixed": 1, "code": 0.9, "section": 1.1, "long_title": 1.5}
_WRAPPED |= {"heading": 1.1, "over_numbers": 1.1}
_LINE, _TALLEST = 15, 409


def _lines(text: str, characters: int) -> int:
    if len(text) <= characters and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(part, characters)) or 1 for part in text.split("\n"))


def as_text(text: str) -> str:
    """With a mark for each character that XML forbids."""
    text = _FORBIDDEN.sub("\ufffd", text.replace("\r\n", "\n"))
    # XlsxWriter would take this for rich text of its own, and write it as markup.
    return f"{text} " if text.startswith("<r>") else text


class Markup(str):
    """Formula cells side by side, as the file holds them. XlsxWriter is slow over a million."""


class _Worksheet(Worksheet):
    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if isinstance(cell, Markup):
            self.fh.write(cell)
        else:
            super()._write_cell(row, column, cell)


class Page:
    """One sheet. Rows are written from the top down."""

    def __init__(self, file: "File", name: str, widths: Sequence[float]) -> None:
        self.file, self.name, self.widths, self.row = file, name, widths, 0
        self.sheet = sheet = file.workbook.add_worksheet(name, _Worksheet)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.set_margins(0.5, 0.5)
        sheet.set_header(f"&L{file.mark}&R{file.reference}")
        sheet.set_footer("&L&A&RPage &P of &N")
        if sum(widths) < 260:
            sheet.fit_to_pages(1, 0)
        else:
            sheet.set_print_scale(50)
            sheet.repeat_columns(0)

    def put(self, column: int, value: Any, style: str) -> None:
        """Only a `Formula` is ever written as one."""
        sheet, place, look = self.sheet, (self.row, column), self.file.styles[style]
        if isinstance(value, Formula):
            value = Markup(self.markup(column, self.row + 1, value, style))
        if isinstance(value, Markup):
            sheet.write_blank(*place, None, look)
            sheet.table[self.row][column] = value
        elif value is None or value == "":
            sheet.write_blank(*place, None, look)
        elif isinstance(value, str):
            sheet.write_string(*place, as_text(value), look)
        elif isinstance(value, bool):
            sheet.write_boolean(*place, value, look)
        elif isinstance(value, datetime.date):
            sheet.write_number(*place, (value - _DAY_ZERO).days, look)
        else:
            sheet.write_number(*place, value, look)

    def markup(self, column: int, row: int | str, formula: str, style: str) -> str:
        look = self.file.styles[style]._get_xf_index()
        return (
            f'<c r="{xl_col_to_name(column)}{row}" s="{look}" t="str">'
            f"<f>{escape(formula, quote=False)}</f><v>{NOT_CALCULATED}</v></c>"
        )

    def line(self, *cells: tuple[Any, str], widths: Sequence[float] = ()) -> None:
        self.sparse_line(enumerate(cells), widths)

    def sparse_line(
        self, cells: Iterable[tuple[int, tuple[Any, str]]], widths: Sequence[float] = ()
    ) -> None:
        """A row, as high as its text needs: not every viewer works that out."""
        height = 0.0
        for column, (value, style) in cells:
            self.put(column, value, style)
            if style in _WRAPPED and isinstance(value, str):
                characters = int(((widths or self.widths)[column] - 1) / _WRAPPED[style])
                size = _LINE * (1.3 if style == "long_title" else 1)
                height = max(height, size * _lines(value, characters))
        if height > _LINE:
            self.sheet.set_row(self.row, min(height, _TALLEST))
        self.row += 1

    def across(self, text: str, style: str, *before: tuple[Any, str]) -> None:
        """Text on one line of cells, over the rest of the row."""
        first, last = len(before), len(self.widths) - 1
        self.sheet.merge_range(self.row, first, self.row, last, "", self.file.styles[style])
        widths = [*self.widths[:first], sum(self.widths[first:])]
        self.line(*before, (" ".join(text.split()), style), widths=widths)

    def headings(self, *headings: str, numbers: Container[int] = ()) -> None:
        """`numbers` holds the columns that are set to the right."""
        styles = ("over_numbers" if n in numbers else "heading" for n in range(len(headings)))
        self.line(*zip(headings, styles, strict=True))

    def held_headings(
        self, headings: Sequence[str], numbers: Container[int] = (), columns: int = 0
    ) -> None:
        """They stay in view with so many `columns`, and head every printed page."""
        self.headings(*headings, numbers=numbers)
        self.sheet.freeze_panes(self.row, columns)
        self.sheet.repeat_rows(self.row - 1)

    def name_cell(self, name: str, letter: str) -> None:
        """Names a cell of the row that is about to be written."""
        self.file.workbook.define_name(name, f"='{self.name}'!${letter}${self.row + 1}")

    def highlight(self, cells: str, *words: str) -> None:
        look = self.file.workbook.add_format({"bg_color": "#FBD9D9", "font_color": "#7A0C10"})
        for word in words:
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": look}
            self.sheet.conditional_format(cells, rule)


class File:
    """`mark` and `reference` head every printed page. They hold no text of a user's."""

    def __init__(self, workbook: Workbook, mark: str, reference: str) -> None:
        self.workbook, self.mark, self.reference = workbook, mark, reference
        self.styles = {k: workbook.add_format({"valign": "top"} | v) for k, v in _STYLES.items()}

    def page(self, name: str, title: str, note: str, widths: Sequence[float]) -> Page:
        page = Page(self, name, widths)
        page.line((self.mark, "mark"))
        page.line((" ".join(title.split()), "title"))
        page.line((note, "note"))
        return page


@contextmanager
def writing(target: io.BytesIO, mark: str, reference: str) -> Iterator[File]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Workbook(io.BytesIO(), {"constant_memory": True, "tmpdir": folder}) as workbook,
    ):
        workbook._get_packager = lambda: _Packager(target)
        yield File(workbook, mark, reference)


class _Packager(Packager):
    """Zips the parts itself, since one of them must be changed, and leaves XlsxWriter none."""

    def __init__(self, target: io.BytesIO) -> None:
        super().__init__()
        self.target = target

    def _create_package(self) -> list[Any]:
        with zipfile.ZipFile(self.target, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as package:
            for path, name, _ in super()._create_package():
                with Path(path).open("rb") as part, package.open(name, "w") as written:
                    if name == "docProps/app.xml":
                        # LibreOffice trusts the saved results of a file that Excel wrote.
                        written.write(part.read().replace(b"Microsoft Excel", b"TARAM"))
                    else:
                        shutil.copyfileobj(part, written)
        return []
