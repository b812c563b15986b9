"""A sheet of cells, which holds its readers to the limits as they fill it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from fleets.importing import limits
from fleets.importing.cells import Cell
from fleets.importing.limits import UnreadableFile

# How many headers in a row the caller knows.
HeaderScore = Callable[[Sequence[Cell]], int]
# A cell is struck out, was trimmed of a footnote mark or struck text, or is a formula over rows.
Mark = Literal["struck", "trimmed", "total"]
HEADER_WITHIN = 100


@dataclass
class Sheet:
    """`rows` has the rows that are not blank, by their number from 1. A blank cell is "".

    `marks` has the columns so marked in each row. `spans` has the last column of each merged cell
    near the top. `run_together` has the rows in which quotation marks may have joined several.
    `comments` has the row and the text of each comment on a cell.
    """

    name: str
    hidden: bool = False
    separator: str | None = None
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    size: int = 0
    hidden_columns: set[int] = field(default_factory=set)
    marks: dict[Mark, dict[int, set[int]]] = field(default_factory=dict)
    spans: dict[tuple[int, int], int] = field(default_factory=dict)
    run_together: list[int] = field(default_factory=list)
    comments: list[tuple[int, str]] = field(default_factory=list)

    def add(self, number: int, cells: Sequence[Cell]) -> None:
        self.keep(number, [cell.strip() if isinstance(cell, str) else cell for cell in cells])

    def keep(self, number: int, row: list[Cell]) -> None:
        """`add`, for a row whose text is stripped already."""
        if not any(row) and row.count("") == len(row):
            return
        if len(row) > limits.MAX_COLUMNS:
            if row[limits.MAX_COLUMNS :].count("") < len(row) - limits.MAX_COLUMNS:
                raise UnreadableFile(limits.TOO_MANY_CELLS)
            del row[limits.MAX_COLUMNS :]
        self.rows[number] = row
        self.size += len(row)
        if len(self.rows) > limits.MAX_ROWS:
            raise UnreadableFile(limits.TOO_MANY_ROWS)
        if self.size > limits.MAX_CELLS:
            raise UnreadableFile(limits.TOO_MANY_CELLS)

    def put(self, number: int, column: int, cell: Cell) -> None:
        """Replace one cell of a row that is not blank."""
        row = self.rows.get(number)
        if row is not None and column < limits.MAX_COLUMNS:
            row.extend([""] * (column + 1 - len(row)))
            row[column] = cell

    def mark(self, mark: Mark, number: int, column: int) -> None:
        self.marks.setdefault(mark, {}).setdefault(number, set()).add(column)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, limits.MAX_COLUMNS)))

    def merge(self, first: int, last: int, left: int, right: int) -> None:
        self.fill_down(first, last, left)
        if right > left and first <= HEADER_WITHIN:
            self.spans[first, left] = right

    def fill_down(self, first: int, last: int, column: int) -> None:
        """A cell merged over several rows holds for each of them."""
        top = self.rows.get(first, [])
        if column < len(top):
            for number in range(first + 1, min(last, first + limits.MAX_ROWS) + 1):
                self.put(number, column, top[column])


def padded(value: Cell, digits: int) -> Cell:
    """A whole number as a format such as `0000` shows it."""
    if isinstance(value, float) and value.is_integer() and value >= 0:
        return f"{int(value):0{min(digits, 40)}}"
    return value


def zero_digits(number_format: str) -> int:
    """4 for the format `0000`, and 0 for a format that does not pad with zeros."""
    positive = number_format.partition(";")[0].removesuffix("_)").removesuffix("_ ").lstrip("#")
    return len(positive) if len(positive) > 1 and not positive.strip("0") else 0
