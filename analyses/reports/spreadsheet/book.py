"""The plan of a workbook: named cells and tables of formulas, not yet laid out in a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from analyses.engine.document import DAYS_PER_YEAR

# `fixed` shaped the workbook and cannot be changed in it. `searched` came from the engine.
Kind = Literal["input", "fixed", "searched", "formula"]

# Stands for the day that a parked airplane never reaches.
NEVER = "1E+9"
YEAR = str(DAYS_PER_YEAR)
# As in the engine, rounding error alone puts a value on neither side of a guideline.
ROUNDING = "1E-12"


class TooLarge(ValueError):
    """The analysis is past a limit of the spreadsheet. The text says which."""


class Formula(str):
    """A formula among a column's values. Any other string is written as text."""


@dataclass(frozen=True)
class Line:
    """One named cell, with what a reader needs beside it."""

    name: str
    label: str
    content: Any
    kind: Kind = "formula"
    unit: str = ""
    paragraph: str = ""
    symbol: str = ""
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Column:
    """One formula for every row, or a value for each.

    In a formula `[key]` is that column's cell in the same row, and `[key+]` the one below it.
    """

    heading: str
    content: str | Sequence[Any]
    style: str = "formula"
    choices: tuple[str, ...] = ()


@dataclass
class Table:
    """A sheet with one step a column."""

    sheet: str
    title: str
    note: str
    prefix: str
    rows: int = 0
    columns: dict[str, Column] = field(default_factory=dict)
    # By name: the column's key, its first row and the row after its last.
    ranges: dict[str, tuple[str, int, int]] = field(default_factory=dict)

    def add(self, key: str, heading: str, formula: str) -> str:
        """The reference to a column, which is added the first time that it is asked for."""
        self.columns.setdefault(key, Column(heading, formula))
        return f"[{key}]"

    def whole(self, reference: str) -> str:
        """The name of a column's cells."""
        key = reference.strip("[]")
        name = f"{self.prefix}_{key}_column"
        self.ranges[name] = (key, 0, self.rows)
        return name

    def letter(self, reference: str) -> str:
        index, letters = list(self.columns).index(reference.strip("[]")) + 1, ""
        while index:
            index, digit = divmod(index - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return letters


# The sheet's row, from 1, that holds the first row of a table.
FIRST_ROW = 5


@dataclass
class Book:
    """Inputs and working, each by section and then by name."""

    inputs: dict[str, dict[str, Line]] = field(default_factory=dict)
    working: dict[str, dict[str, Line]] = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    # By the name of a cell that is 1 while a searched value holds: what it checks.
    checks: dict[str, str] = field(default_factory=dict)

    def section(self, title: str, prefix: str = "") -> "Section":
        return Section(self, self.working.setdefault(title, {}), prefix)

    def table(self, table: Table) -> Table:
        self.tables.append(table)
        return table


@dataclass(frozen=True)
class Section:
    """A part of the Working sheet. Each method returns the name of the cell that it adds."""

    book: Book
    lines: dict[str, Line]
    prefix: str = ""  # of every name, where the same steps are worked out more than once

    def step(self, name: str, label: str, formula: str, unit: str = "", paragraph: str = "") -> str:
        name = self.prefix + name
        line = self.lines.setdefault(name, Line(name, label, formula, "formula", unit, paragraph))
        assert line.content == formula, f"{name} has two formulas"
        return name

    def searched(self, name: str, label: str, value: float, unit: str, paragraph: str) -> str:
        name, label = self.prefix + name, f"{label}: a value found by iteration, not a formula"
        self.lines[name] = Line(name, label, value, "searched", unit, paragraph)
        return name

    def carried(self, name: str, label: str, value: float, paragraph: str) -> str:
        label = f"{label}: a value from the fault tree, not a formula"
        self.lines[name] = Line(name, label, value, "searched", "", paragraph)
        return name

    def check(self, name: str, label: str, condition: str) -> str:
        self.book.checks[self.prefix + name] = label
        return self.step(name, f"Check: {label}", f"IF({condition},1,0)", "1 if so")


def one_minus_exp(x: str) -> str:
    """1 - exp(-x) for a cell x. The series keeps the digits that the subtraction would lose."""
    return f"IF({x}<0.0001,{x}*(1-{x}/2+{x}*{x}/6),1-EXP(-{x}))"


def above(value: str, limit: str) -> str:
    return f"{value}>{limit}*(1+{ROUNDING})"


def reaches(value: str, limit: str) -> str:
    return f"{value}>={limit}*(1-{ROUNDING})"


def total(terms: Sequence[str]) -> str:
    """The sum, in brackets where it has several terms."""
    return terms[0] if len(terms) == 1 else f"({'+'.join(terms)})"


def call(function: str, terms: Sequence[str]) -> str:
    """MIN, MAX or OR, which one term does not need."""
    return terms[0] if len(terms) == 1 else f"{function}({','.join(terms)})"
