"""Reading what is typed in a worksheet as an analysis file."""

import copy
from contextlib import suppress
from dataclasses import dataclass, field

from analyses.engine.errors import Problem
from analyses.record import dotted_paths
from analyses.record.dotted_paths import Document, join
from analyses.worksheet import quantities, values
from analyses.worksheet.form_data import Typed, chosen, reached, row_names
from analyses.worksheet.layout import Field, Layout, Rows, Switch
from taram_site.numbers import cases_of, show_number

MOST_CASES = 1e12
_NUMBERS = ("number", "integer")


@dataclass
class Reading:
    """The analysis file that was typed, and what else was learned in reading it."""

    document: Document
    # The text that could not be read.
    problems: list[Problem] = field(default_factory=list)
    # What was made of each number that was not typed plainly.
    echoes: dict[str, str] = field(default_factory=dict)
    # The key of the section of each field and list, and the keys of those that hold anything.
    sections: dict[str, str] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)


def to_document(layout: Layout, typed: Typed, start: Document) -> tuple[Document, list[Problem]]:
    """The analysis file that was typed, on top of `start`, and the text that could not be read."""
    reading = read(layout, typed, start)
    return reading.document, reading.problems


def read(layout: Layout, typed: Typed, start: Document) -> Reading:
    reading, typed = Reading(dict(start)), dict(typed)
    units: dict[str, str] = {}
    dated: list[tuple[str, Field, str]] = []
    for section in layout:
        for row, node, _ in reached(section.children, typed):
            if isinstance(node, Switch):
                for key, value in chosen(node, row, typed).sets.items():
                    dotted_paths.put(reading.document, join(row, key), copy.deepcopy(value))
                continue
            name = join(row, node.key)
            reading.sections[name] = section.key
            if isinstance(node, Rows):
                if rows := [node.blank_row() for _ in row_names(name, typed)]:
                    dotted_paths.put(reading.document, name, rows)
            elif text := typed.get(name, "").strip():
                reading.used.add(section.key)
                if node.kind in _NUMBERS:
                    typed |= _cases(node, row, typed)
                    units[name] = _unit(node, row, typed, units)
                if node.since and quantities.is_date(text):
                    dated.append((name, node, text))
                else:
                    _put(reading, name, node, text, units.get(name, ""))
    # Last, since a date may count from the end of a lead time, which may itself be a date.
    for name, node, text in sorted(dated, key=lambda each: each[1].since == "lead"):
        _put_date(reading, name, node, text)
    return reading


def _unit(node: Field, row: str, typed: Typed, units: dict[str, str]) -> str:
    if not node.unit_in:
        return values.own_unit(node)
    picked = typed.get(join(row, node.unit_in), typed.get(node.unit_in, ""))
    return units.get(picked) or quantities.unit_named(picked)


def _put(reading: Reading, name: str, node: Field, text: str, unit: str) -> None:
    try:
        dotted_paths.put(reading.document, name, value := values.to_value(node, text, unit))
    except ValueError as error:
        reading.problems.append(Problem(tuple(name.split(".")), str(error)))
        return
    if node.kind in _NUMBERS and (echo := quantities.echo(text, value, unit)):
        reading.echoes[name] = echo


def _put_date(reading: Reading, name: str, node: Field, text: str) -> None:
    document = reading.document
    try:
        # An action is at the top of the file, or is a row of a list there.
        top, row, *_ = f"{name}.".split(".")
        action = dotted_paths.get(document, join(top, row) if row.isdecimal() else top)
        lead = quantities.lead_of(action or {}) if node.since == "lead" else 0
        days, reading.echoes[name] = quantities.days_until(text, document.get("as_of"), lead)
        dotted_paths.put(document, name, days)
    except ValueError as error:
        reading.problems.append(Problem(tuple(name.split(".")), str(error)))


def with_cases(layout: Layout, typed: Typed) -> Typed:
    """With the n of each `k in n` in its blank field, if it could be a number of cases."""
    filled = dict(typed)
    for row, node, _ in reached(layout, typed):
        if isinstance(node, Field):
            filled |= _cases(node, row, typed)
    return filled


def _cases(node: Field, row: str, typed: Typed) -> Typed:
    if node.cases and not typed.get(name := join(row, node.cases), "").strip():
        with suppress(ValueError):  # The field that holds the text reports it.
            cases = cases_of(typed.get(join(row, node.key), ""))
            if cases and 1 <= cases <= MOST_CASES:
                return {name: show_number(cases)}
    return {}
