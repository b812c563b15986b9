"""A table from a spreadsheet, pasted into a list's rows. It goes in whole, or not at all."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from analyses.record.dotted_paths import join
from analyses.record.limits import RowLimits, most_rows
from analyses.worksheet import form_data, quantities
from analyses.worksheet.form_data import ROW, Typed
from analyses.worksheet.layout import Field, Layout, Line, Node, Rows, Switch
from analyses.worksheet.reading import read
from taram_site.wording import counted

MOST_ROWS = 50_000
_NUMBERS = ("number", "integer")
_PASTED = (*_NUMBERS, "text", "prose", "date", "flag", "choice")
_TICKS = {"yes": "on", "true": "on", "x": "on", "no": "", "false": ""}
_POINT_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
Table = list[list[str]]


class Refused(ValueError):
    """Says what is wrong with the table, and where."""


def pasted(
    layout: Layout, typed: Typed, at: str, text: str, limits: RowLimits
) -> tuple[Typed, str]:
    """The typing with the table put in from the field `at` on, and how it was read."""
    name, start, rows = _list_around(layout, typed, at)
    first = f"{name}.{start}"
    table = _cells(text)
    fields, has_headings = _columns(list(_shown(rows.children, first, typed)), first, at, table)
    table = table[has_headings:]
    most = min(most_rows(limits, name) or MOST_ROWS, MOST_ROWS)
    if not 0 < len(table) <= most - start:
        raise Refused(
            f"It has {counted(len(table), 'row')}, and there is room for {most - start:,}."
        )

    filled, origins = dict(typed), {}
    switches = list(form_data.switch_names(rows.children, typed, first))
    had = len(form_data.row_names(name, typed))
    for row in (f"{name}.{index}" for index in range(had, start + len(table))):
        filled[f"{row}.{ROW}"] = ""
        filled |= {row + each.removeprefix(first): typed.get(each, "") for each in switches}
    for column, field in enumerate(fields):
        where = [f"Row {n + 1 + has_headings}, column {column + 1}" for n in range(len(table))]
        texts = _texts(field, [cells[column] for cells in table], where)
        for number, each in enumerate(texts):
            filled[target := join(name, start + number, field.key)] = each
            origins[target] = f"{where[number]} ({field.label}), “{table[number][column][:40]}”"
    _check(layout, filled, origins)

    labels = ", ".join(f"{n}: {field.label}" for n, field in enumerate(fields, 1))
    told = f"Pasted {counted(len(table), 'row')}, "
    told += (
        f"with the columns {'by their headings' if has_headings else 'in this order'}. {labels}."
    )
    was_blank = not any(typed.get(join(first, field.key)) for field in fields)
    if replaced := min(had - start, len(table)) - was_blank:
        told += f" It replaced what was in {counted(replaced, 'row')}."
    if (left := had - start - len(table)) > 0:
        told += f" It left {counted(left, 'later row')} unchanged."
    if any(re.search(r"[0-9],[0-9]{3}", cell) for cells in table for cell in cells):
        told += " A comma in a number separates thousands."
    return filled, told


def _list_around(layout: Layout, typed: Typed, at: str) -> tuple[str, int, Rows]:
    """The innermost list that holds the field, and the field's row in it."""
    found = None
    for name, node in form_data.walk(layout, typed):
        if isinstance(node, Rows) and at.startswith(f"{name}."):
            index = at.removeprefix(f"{name}.").partition(".")[0]
            if f"{name}.{index}" in form_data.row_names(name, typed):
                found = name, int(index), node
    if found is None:
        raise Refused("This field takes one value. A table goes in a list that has rows to add.")
    return found


def _shown(nodes: Sequence[Node], row: str, typed: Typed) -> Iterator[Field]:
    """The fields of a row that are not folded away."""
    for node in nodes:
        if isinstance(node, Field) and node.kind in _PASTED:
            yield node
        elif isinstance(node, Line):
            yield from _shown(node.children, row, typed)
        elif isinstance(node, Switch):
            yield from _shown(form_data.chosen(node, row, typed).children, row, typed)


def _cells(text: str) -> Table:
    try:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True)
        table = [[cell.strip() for cell in line] for line in lines]
    except csv.Error:
        raise Refused("A quotation mark is out of place, or a cell is far too long.") from None
    table = [cells for cells in table if any(cells)]
    if not table:
        raise Refused("It is empty.")
    for number, cells in enumerate(table, 1):
        if len(cells) != len(table[0]):
            raise Refused(f"Row {number} has {counted(len(cells), 'cell')}, unlike row 1.")
    return table


def _plain(words: str) -> str:
    return re.sub(r"[\W_]+", " ", words.casefold()).strip()


def _headings(field: Field) -> set[str]:
    names = (field.label, field.symbol, field.key.rpartition(".")[2] * (not field.key.isdecimal()))
    return {_plain(f"{name} {unit}") for name in names if name for unit in ("", field.unit)}


def _columns(shown: list[Field], row: str, at: str, table: Table) -> tuple[list[Field], bool]:
    """By their headings, or else in the page's order from the field that was pasted into."""
    known = f"The columns here are {', '.join(field.label for field in shown)}."
    matches = [[field for field in shown if _plain(cell) in _headings(field)] for cell in table[0]]
    if any(matches):
        for cell, fields in zip(table[0], matches, strict=True):
            if len(fields) != 1 or matches.count(fields) > 1:
                cause = "could mean two columns, or is repeated" if fields else "is not known"
                raise Refused(f"The heading “{cell[:40]}” {cause}. {known}")
        return [fields[0] for fields in matches], True
    names = [join(row, field.key) for field in shown]
    if at not in names:
        raise Refused(f"A table cannot start in this field. {known}")
    rest = shown[names.index(at) :]
    if len(table[0]) > len(rest):
        raise Refused(f"It has {len(table[0])} columns, and {len(rest)} fit from here. {known}")
    for cell, field in zip(table[0], rest, strict=False):
        if field.kind in _NUMBERS and cell[:1].isalpha() and not quantities.is_date(cell):
            raise Refused(f"“{cell[:40]}” in row 1 is no number, and no known heading. {known}")
    return rest[: len(table[0])], False


def _texts(field: Field, cells: list[str], where: list[str]) -> list[str]:
    """Each cell as the field's text. One cell may show how its whole column is written."""
    orders = {quantities.is_day_first(cell) for cell in cells} - {None}
    has_decimals = any("." in c and not _POINT_OR_THOUSANDS.fullmatch(c) for c in cells)
    choices = {
        _plain(w): str(key) for key, label in field.choices.items() for w in (label, str(key))
    }
    texts = []
    for cell, place in zip(cells, where, strict=True):
        text = cell
        try:
            if not cell:
                pass
            elif field.kind == "date" or (field.since and quantities.is_date(cell)):
                day_first = next(iter(orders)) if len(orders) == 1 else None
                text = quantities.date_of(cell, day_first=day_first).isoformat()
            elif (
                field.kind in _NUMBERS and _POINT_OR_THOUSANDS.fullmatch(cell) and not has_decimals
            ):
                raise ValueError(
                    "The point could separate thousands or decimals. Show the column with no "
                    "separator, or with another number of decimals, and copy it again."
                )
            elif field.kind in ("choice", "flag"):
                text = (choices or _TICKS).get(_plain(cell), "?")
                if text == "?":
                    raise ValueError(f"Give {', '.join(field.choices.values()) or 'yes or no'}.")
            elif _plain(cell) in ("total", "totals", "sum", "grand total", "subtotal"):
                raise ValueError("Leave out the totals, which would count twice.")
        except ValueError as error:
            raise Refused(f"{place} ({field.label}), “{cell[:40]}”: {error}") from None
        texts.append(" ".join(text.split()) if field.kind == "text" else text)
    return texts


def _check(layout: Layout, filled: Typed, origins: dict[str, str]) -> None:
    reading = read(layout, filled, {})
    for problem in reading.problems:
        if problem.field in origins:
            raise Refused(f"{origins[problem.field]}: {problem.message}")
    if unplaced := next((name for name in origins if name not in reading.sections), None):
        raise Refused(f"{origins[unplaced]}: that row is given in another way, with no such field.")
