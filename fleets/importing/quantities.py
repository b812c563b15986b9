"""Columns of numbers. Whether `1,234` is a thousand or one is settled by evidence, or asked."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fleets.importing.cells import Cell, is_missing, text_of
from fleets.importing.options import Options
from fleets.importing.reading import Reading
from fleets.importing.table import Table


@dataclass(frozen=True)
class Quantity:
    """What a column may hold: from 0 to `most`, and h:mm only if the unit is hours."""

    unit: str | None = None
    most: float = math.inf
    whole: bool = False


# A number that depends on the decimal mark: its value under each mark that it can be read with.
Readings = dict[str, float]

_MARK_NAMES = {".": "point", ",": "comma"}
_WRITTEN = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:{other}\d\d)+{other}\d{{3}})(?:{mark}\d*)?|{mark}\d+)(?:e[+-]?\d{{1,3}})?",
        re.A,
    )
    for mark, other in ((r"\.", ","), (",", r"\."))
}
# The usual case, for speed. With three decimals, the point might set off thousands.
_PLAIN = re.compile(r"\d+(?:\.\d\d?)?|\d{1,15}\.\d{4,20}", re.A)
_CLOCK = re.compile(
    r"(\d+|[1-9]\d{0,2}(?:[,. ']\d{3})+) ?(?::|h|\+) ?([0-5]\d)(?::([0-5]\d(?:\.\d+)?)| ?m| ?min)?",
    re.A,
)
_UNITS = {
    "hours": re.compile(r" ?(?:hours?|hrs?|fh|h)\.?$"),
    "cycles": re.compile(r" ?(?:cycles?|cyc|fc|landings|ldgs)\.?$"),
}


def read_quantities(
    table: Table, columns: Mapping[str, Quantity], options: Options, reading: Reading
) -> dict[str, list[float | None]]:
    values: dict[str, list[float | None]] = {}
    parsed, votes = {}, {}
    for header, quantity in columns.items():
        if options.decimal_mark != "," and (plain := _plain_column(table, header, quantity)):
            values[header], votes[header] = plain
        else:
            parsed[header] = _parse_column(table, header, quantity, reading)
            votes[header] = _votes(parsed[header], quantity)
    in_file = sum(votes.values(), Counter[str]())
    for header in parsed:
        mark = options.decimal_mark or _settled_mark(
            table, header, parsed[header], in_file, reading
        )
        if len(votes[header]) > 1 and not options.decimal_mark:
            reading.note("Both the point and the comma serve as decimal mark.", column=header)
        values[header] = _values(table, header, columns[header], parsed[header], mark, reading)
    return {header: values[header] for header in columns}


def parse_quantity(cell: Cell, unit: str | None) -> float | Readings | None:
    """A number, its readings by decimal mark, or None for no value. Raises ValueError."""
    if isinstance(cell, float):
        return None if math.isnan(cell) else cell
    if isinstance(cell, datetime.date):
        raise ValueError("A date, not a number. For hours and minutes, format the cell as [h]:mm.")
    if isinstance(cell, datetime.time):
        cell = datetime.timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, datetime.timedelta):
        if unit == "cycles":
            raise ValueError("A time, not a number of cycles.")
        return round(cell.total_seconds()) / 3600
    if _PLAIN.fullmatch(cell):
        return {".": float(cell)} if "." in cell else float(cell)
    text = text_of(cell).lower()
    if is_missing(text):
        return None
    if len(text) > 40:
        raise ValueError("Not a number.")
    if unit in _UNITS:
        text = _UNITS[unit].sub("", text)
    if unit != "cycles" and (clock := _CLOCK.fullmatch(text)):
        hours = int(re.sub(r"\D", "", clock[1]))
        return (hours * 3600 + int(clock[2]) * 60 + float(clock[3] or 0)) / 3600
    return _by_mark(text)


def rough_number(cell: Cell) -> float | None:
    """The likeliest value of a cell, for comparing columns. It is never imported."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return float(cell)
    try:
        value = parse_quantity(cell, "hours")
    except ValueError:
        return None
    return max(value.values()) if isinstance(value, dict) else value


def _by_mark(text: str) -> float | Readings:
    plain = text.replace(" ", "").replace("'", "")
    readings = {}
    if _WRITTEN[r"\."].fullmatch(text):
        readings["."] = float(plain.replace(",", ""))
    if _WRITTEN[","].fullmatch(text):
        readings[","] = float(plain.replace(".", "").replace(",", "."))
    if not readings:
        raise ValueError("Not a number.")
    if len(readings) == 2 and "e" in text and readings["."] != readings[","]:
        del readings["," if "." in text else "."]  # thousands are not grouped before an exponent
    return readings["."] if readings.get(".") == readings.get(",") else readings


def _plain_column(
    table: Table, header: str, quantity: Quantity
) -> tuple[list[float | None], Counter[str]] | None:
    """The values and `_votes` of a column in which nothing is in doubt or at fault."""
    cells = table.column(header)
    filled: list[Any] = [cell for cell in cells if cell != ""]
    texts = [cell for cell in filled if not isinstance(cell, float)]
    if set(map(type, texts)) - {str} or not all(map(_PLAIN.fullmatch, texts)):
        return None
    numbers = list(map(float, filled))
    if not (numbers and math.isfinite(sum(numbers)) and min(numbers) >= 0):
        return None
    if max(numbers) > quantity.most or (quantity.whole and not all(map(float.is_integer, numbers))):
        return None
    values, points = map(abs, numbers), "".join(texts).count(".")
    return [None if cell == "" else next(values) for cell in cells], +Counter({".": points})


def _parse_column(
    table: Table, header: str, quantity: Quantity, reading: Reading
) -> list[float | Readings | None]:
    parsed: list[float | Readings | None] = []
    for number, cell in zip(table.numbers, table.column(header), strict=True):
        try:
            parsed.append(parse_quantity(cell, quantity.unit))
        except ValueError as error:
            reading.error(str(error), number, header, text_of(cell))
            parsed.append(math.nan)
    return parsed


def _votes(parsed: list[float | Readings | None], quantity: Quantity) -> Counter[str]:
    """How many values can be read with only one decimal mark, for each mark."""
    votes: Counter[str] = Counter()
    for readings in parsed:
        if isinstance(readings, dict):
            marks = list(readings)
            if len(marks) == 2:
                marks = [mark for mark in marks if _possible(readings[mark], quantity)]
            if len(marks) == 1:
                # A slip such as 12,34 for 12,340 must not turn a whole column into decimals.
                votes[marks[0]] += 1 if len(readings) == 1 else 2
    return votes


def _possible(value: float, quantity: Quantity) -> bool:
    return value <= quantity.most and (value.is_integer() or not quantity.whole)


def _settled_mark(
    table: Table,
    header: str,
    parsed: list[float | Readings | None],
    votes: Counter[str],
    reading: Reading,
) -> str | None:
    """The mark for this column's ambiguous values, if it has any and the file settles it."""
    doubts = [(at, v) for at, v in enumerate(parsed) if isinstance(v, dict) and len(v) == 2]
    if not doubts:
        return None
    index, readings = doubts[0]
    text = text_of(table.rows[index][table.headers.index(header)])
    if len(votes) == 1:
        ((mark, count),) = votes.items()
        if count > 1 or len(doubts) == 1 or mark not in text:
            reading.note(
                f"Other values show that the decimal mark is the {_MARK_NAMES[mark]}, "
                f"so {text} is read as {readings[mark]:.12g}.",
                column=header,
            )
            return mark
    return reading.ask(
        "decimal_mark",
        f"Row {table.numbers[index]}, column {header}: {text} is ambiguous. "
        "Is the decimal mark a point or a comma?",
        {mark: f"Decimal {name}: {readings[mark]:.12g}" for mark, name in _MARK_NAMES.items()},
    )


def _values(
    table: Table,
    header: str,
    quantity: Quantity,
    parsed: list[float | Readings | None],
    mark: str | None,
    reading: Reading,
) -> list[float | None]:
    """NaN stands for a value that is at fault or awaits an answer, so it is not called missing."""
    values: list[float | None] = []
    for number, cell, value in zip(table.numbers, table.column(header), parsed, strict=True):
        if isinstance(value, dict):
            if mark and mark not in value:
                cause = f"Not a number, given that the decimal mark is the {_MARK_NAMES[mark]}."
                reading.error(cause, number, header, text_of(cell))
            only = next(iter(value)) if len(value) == 1 else ""
            value = value.get(mark or only, math.nan)
        if value is not None and not math.isnan(value):
            if value < 0:
                reading.error("Must not be negative.", number, header, text_of(cell))
            elif value > quantity.most or value == math.inf:
                limit = f": the limit is {quantity.most:,.0f}" if quantity.most < math.inf else ""
                reading.error(f"Too large{limit}.", number, header, text_of(cell))
            elif quantity.whole and not value.is_integer():
                reading.note("Not a whole number; kept as it is.", number, header, text_of(cell))
            value = abs(value)
        values.append(value)
    return values
