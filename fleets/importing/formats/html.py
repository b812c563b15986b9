"""HTML tables, which web reports often name .xls. Each table is a sheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.looks import Look, without_marks
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile

_NOT_DATA = ("script", "style", "sup")  # a footnote mark would otherwise join the digits before it
_STRUCK = ("s", "strike", "del")
_LOOKS = {False: Look(), True: Look(struck=True)}


def read(text: str) -> Iterator[Sheet]:
    if text.count("<tr") + text.count("<TR") > limits.MAX_ROWS:
        raise UnreadableFile(limits.TOO_MANY_ROWS)
    parser = _Parser()
    parser.feed(text)
    parser.close()
    if parser.open_tables:
        raise UnreadableFile("The HTML table does not end, so the file may be cut short.")
    if not parser.sheets:
        raise UnreadableFile("This web page holds no table. Save the list as xlsx or CSV.")
    yield from (sheet for sheet in parser.sheets if sheet.rows)


@dataclass
class _Table:
    sheet: Sheet
    number: int = 0
    row: list[Cell] = field(default_factory=list)
    in_cell: bool = False
    span: tuple[int, int] = (1, 1)
    runs: list[tuple[str, Look]] = field(default_factory=list)
    struck_row: bool = False
    # For a column under a cell that spans rows: its last row and its text.
    above: dict[int, tuple[int, str]] = field(default_factory=dict)

    def end_cell(self) -> None:
        if not self.in_cell:
            return
        self._fill_from_above()
        rows, columns = self.span
        whole = without_marks(self.sheet, self.number, len(self.row), self.runs)
        self.sheet.merge(self.number, self.number, len(self.row), len(self.row) + columns - 1)
        for text in [" ".join(whole.split())] + [""] * (columns - 1):
            if rows > 1:
                self.above[len(self.row)] = (self.number + rows - 1, text)
            self.row.append(text)
        self.in_cell, self.runs = False, []

    def end_row(self) -> None:
        self.end_cell()
        if self.row:
            self._fill_from_above()
            self.sheet.add(self.number, self.row)
        self.row = []

    def _fill_from_above(self) -> None:
        while (above := self.above.get(len(self.row))) and above[0] >= self.number:
            self.row.append(above[1])


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.open_tables: list[_Table] = []
        self.skipping = False
        self.struck_by: str | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        style = (dict(attrs).get("style") or "").lower() if attrs else ""
        struck = tag in _STRUCK or "line-through" in style
        hidden = bool(attrs) and bool(
            re.search(r"display: ?none", style) or "hidden" in dict(attrs)
        )
        if tag in ("tr", "td", "th") or (struck and not self.struck_by):
            self.struck_by = tag if struck else None
        if tag == "table":
            self.sheets.append(Sheet(f"Table {len(self.sheets) + 1}"))
            self.open_tables.append(_Table(self.sheets[-1]))
        elif tag in _NOT_DATA:
            self.skipping = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        elif tag == "tr" and self.open_tables:
            self.open_tables[-1].end_row()
            self.open_tables[-1].number += 1
            self.open_tables[-1].struck_row = struck
            if hidden:
                self.open_tables[-1].sheet.hidden_rows.append(self.open_tables[-1].number)
        elif tag in ("td", "th") and self.open_tables:
            table, named = self.open_tables[-1], dict(attrs)
            table.end_cell()
            table.number = max(table.number, 1)
            table.in_cell, self.skipping = True, False
            if hidden:
                table.sheet.hide_columns(len(table.row), len(table.row))
            table.span = (_span(named.get("rowspan")), _span(named.get("colspan")))

    def handle_endtag(self, tag: str) -> None:
        if tag == self.struck_by:
            self.struck_by = None
        if tag in _NOT_DATA:
            self.skipping = False
        elif tag in ("td", "th") and self.open_tables:
            self.open_tables[-1].end_cell()
        elif tag == "table" and self.open_tables:
            self.open_tables.pop().end_row()

    def handle_data(self, data: str) -> None:
        if self.open_tables and not self.skipping and (table := self.open_tables[-1]).in_cell:
            table.runs.append((data, _LOOKS[bool(self.struck_by) or table.struck_row]))


def _span(text: str | None) -> int:
    valid = text and text.isdecimal() and len(text) < 9
    return max(1, min(int(text or 1), limits.MAX_COLUMNS)) if valid else 1
