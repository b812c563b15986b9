"""HTML tables, which web reports often name .xls. Each table is a sheet."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.formats.sheet import Sheet
from fleets.importing.reading import UnreadableFile

_NOT_DATA = ("script", "style", "sup")  # a footnote mark would otherwise join the digits before it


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
    text: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    # For a column under a cell that spans rows: its last row and its text.
    above: dict[int, tuple[int, str]] = field(default_factory=dict)

    def end_cell(self) -> None:
        if self.text is None:
            return
        self._fill_from_above()
        rows, columns = self.span
        for text in [" ".join("".join(self.text).split())] + [""] * (columns - 1):
            if rows > 1:
                self.above[len(self.row)] = (self.number + rows - 1, text)
            self.row.append(text)
        self.text = None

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

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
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
        elif tag in ("td", "th") and self.open_tables:
            table, named = self.open_tables[-1], dict(attrs)
            table.end_cell()
            table.number = max(table.number, 1)
            table.text, self.skipping = [], False
            table.span = (_span(named.get("rowspan")), _span(named.get("colspan")))

    def handle_endtag(self, tag: str) -> None:
        if tag in _NOT_DATA:
            self.skipping = False
        elif tag in ("td", "th") and self.open_tables:
            self.open_tables[-1].end_cell()
        elif tag == "table" and self.open_tables:
            self.open_tables.pop().end_row()

    def handle_data(self, data: str) -> None:
        if self.open_tables and not self.skipping and self.open_tables[-1].text is not None:
            self.open_tables[-1].text.append(data)


def _span(text: str | None) -> int:
    valid = text and text.isdecimal() and len(text) < 9
    return max(1, min(int(text or 1), limits.MAX_COLUMNS)) if valid else 1
