"""The layout of the sheets behind the summary."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, zip_longest
from typing import Any

from analyses.reports.spreadsheet.book import FIRST_ROW, Book, Column, Formula, Line, Table
from analyses.reports.spreadsheet.writer import File, Markup, Page

_FIRST = ("Analysis", "Frequency", "Life model", "ND by period")
_REFERENCE = re.compile(r"\[(\w+)(\+?)\]")
# Excel shows no more than about 27 lines in a row, so longer text runs on in the next.
_ROW_OF_TEXT = re.compile(r"(?:[^\n]{1,60}(?:\s|$)|[^\n]{1,60}|\n){1,20}")


def inputs(file: File, book: Book) -> None:
    note = "Change a yellow cell and every formula follows. Grey cells are fixed in this workbook."
    headings = ("Input", "Symbol", "Value", "Unit", "Paragraph", "Name of the cell", "As stored")
    page = file.page("Inputs", "Inputs", note, (62, 11, 17, 20, 18, 44, 17))
    page.held_headings(headings, numbers=(2, 6))
    for title in sorted(
        book.inputs, key=lambda title: (title not in _FIRST, title.startswith("Guidelines"))
    ):
        page.across(title, "section")
        for line in book.inputs[title].values():
            _input(page, line)


def _input(page: Page, line: Line) -> None:
    form = {datetime.date: "date", bool: "flag"}.get(type(line.content))
    page.name_cell(line.name, "C")
    if line.kind == "input":
        page.sheet.data_validation(page.row, 2, page.row, 2, _rule(line))
    stored = line.content if line.kind == "input" else None
    page.line(
        (line.label, "text"),
        (line.symbol, "text"),
        (line.content, f"{line.kind}_{form}" if form else line.kind),
        (line.unit, "text"),
        (line.paragraph, "text"),
        (line.name, "code"),
        (stored, form or "formula"),
    )


def _rule(line: Line) -> dict[str, Any]:
    if line.limits is None:
        return {"validate": "any"}
    low, high = line.limits
    rule = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
    return rule | {"error_message": f"Must be a number from {low:g} to {high:g}."}


def working(file: File, book: Book) -> None:
    note = "One step a row. A purple cell was found by iteration, and a formula below checks it."
    headings = ("Step", "Value", "Unit", "Paragraph", "Name of the cell", "Formula, as exported")
    page = file.page("Working", "Working", note, (58, 20, 19, 12, 40, 70))
    page.held_headings(headings, numbers=(1,))
    for title, lines in book.working.items():
        if lines:
            page.across(title, "section")
        for line in lines.values():
            live = line.kind == "formula"
            page.name_cell(line.name, "B")
            page.line(
                (line.label, "text"),
                (Formula(line.content) if live else line.content, line.kind),
                (line.unit, "text"),
                (line.paragraph, "text"),
                (line.name, "code"),
                (line.content if live else "A value", "code"),
            )


def table(file: File, table: Table) -> None:
    columns = list(table.columns.values())
    widths = [26 if column.style == "text" else 18 for column in columns]
    page = file.page(table.sheet, table.title, table.note, widths)
    numbers = [index for index, column in enumerate(columns) if column.style != "text"]
    page.held_headings([column.heading for column in columns], numbers, columns=1)
    letters = {key: table.letter(key) for key in table.columns}
    for name, (key, first, end) in table.ranges.items():
        area = f"${letters[key]}${FIRST_ROW + first}:${letters[key]}${FIRST_ROW + end - 1}"
        file.workbook.define_name(name, f"='{table.sheet}'!{area}")
    for index, column in enumerate(columns):
        _restrict(page, index, column, table.rows)
    cells = list(_cells(page, columns, letters))
    for row in range(table.rows):
        page.sparse_line((index, (cell(row), style)) for index, cell, style in cells)


def _restrict(page: Page, index: int, column: Column, rows: int) -> None:
    rule: dict[str, Any] = {"validate": "decimal", "criteria": ">=", "value": 0}
    if column.choices:
        rule = {"validate": "list", "source": list(column.choices)}
    if column.style.startswith("input"):
        page.sheet.data_validation(page.row, index, page.row + rows - 1, index, rule)


def _cells(
    page: Page, columns: list[Column], letters: dict[str, str]
) -> Iterator[tuple[int, Callable[[int], Any], str]]:
    """Each column's place, content by row, and style. Neighbours of one formula each are as one."""

    def lettered(formula: str) -> str:
        return _REFERENCE.sub(lambda to: letters[to[1]] + ("{1}" if to[2] else "{0}"), formula)

    def placed(kind: type[str], pattern: str, row: int) -> str:
        return kind(pattern.format(FIRST_ROW + row, FIRST_ROW + row + 1))

    def own(values: Sequence[Any], row: int) -> Any:
        value = values[row]
        return placed(Formula, lettered(value), row) if isinstance(value, Formula) else value

    for is_shared, run in groupby(enumerate(columns), lambda c: isinstance(c[1].content, str)):
        if is_shared:
            shared = {n: page.markup(n, "{0}", lettered(str(c.content)), c.style) for n, c in run}
            yield min(shared), partial(placed, Markup, "".join(shared.values())), "formula"
        else:
            yield from ((n, partial(own, column.content), column.style) for n, column in run)


def part2(file: File, rows: list[tuple[str, ...]], texts: dict[str, str]) -> None:
    note = "Sources and assumptions, as stored (TARAM Handbook, draft, 5.8)."
    page = file.page("Part 2", "Part 2", note, (32, 12, 66, 66, 13))
    page.held_headings(("Row", "Paragraph", "Source", "Assumptions and rationale", "Confidence"))
    for row in rows:
        _prose(page, *row)
    for title, text in texts.items():
        if text:
            page.across(title, "section")
            _prose(page, "", "", text)


def _prose(page: Page, *texts: str) -> None:
    for pieces in zip_longest(*map(_ROW_OF_TEXT.findall, texts)):
        page.line(*((piece, "text") for piece in pieces))
