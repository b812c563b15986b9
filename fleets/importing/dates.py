"""Columns of dates. The order of day and month is settled by the column itself, or asked."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from fleets.importing.cells import Cell, is_missing, text_of, words_of
from fleets.importing.options import Options
from fleets.importing.reading import Reading
from fleets.importing.table import Table

FIRST_YEAR, LAST_YEAR = 1930, 2100
YEARS_AHEAD = 15  # a two-digit year further ahead than this is in the past century

_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_MONTH_NAMES = (
    "january januar janvier janv enero ene janeiro",
    "february februar fevrier fevr febrero fevereiro",
    "march marz mrz mars marzo marco",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet juil julio julho",
    "august aout agosto",
    "september sept septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"
}
_ISO = re.compile(r"([12]\d{3})-(\d\d)-(\d\d)", re.A)  # the usual case, for speed
_TIME = re.compile(
    r"(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_NO_DATE = re.compile(r"[0./: -]+")
_NEVER = r"(?:9999|2999|1899|1900|1753|0001)"
_PLACEHOLDER = re.compile(
    rf"(?:{_NEVER}[-/.]?(?:12[-/.]?3[01]|0?1[-/.]?0?[01])|9999|2958465|00:00:00|0:00"
    rf"|(?:3[01][-/. ](?:12|dec)|12[-/.]3[01]|0?[01][-/. ](?:0?[01]|jan))[-/. ]{_NEVER})(?:[t ].*)?"
)
_NOT_A_DATE = "Not a date. Write it as 2004-02-13, or as a year."


@dataclass(frozen=True)
class When:
    """A date. `rough` marks the middle of a year or month; `note` says what was assumed."""

    date: datetime.date
    rough: bool = False
    note: str = ""


# A date that depends on the order: its value for each possible answer to "is the day first?"
Orders = dict[bool, When]
# Stands for a date that is at fault or awaits an answer, so that it is not called missing.
UNSETTLED = When(datetime.date.min)


def read_dates(table: Table, header: str, options: Options, reading: Reading) -> list[When | None]:
    cells = table.column(header)
    today = options.as_of or datetime.date.today()
    parsed: dict[Cell, When | Orders | ValueError | None] = {}
    for cell in dict.fromkeys(cells):
        try:
            parsed[cell] = None if is_placeholder(cell) else parse_date(cell, today.year)
        except ValueError as error:
            parsed[cell] = error
    ordered = {cell: value for cell, value in parsed.items() if isinstance(value, dict)}
    _check_half_converted(list(parsed), ordered, header, reading)
    day_first = options.day_first
    if day_first is None:
        day_first = _settled_order(table, header, ordered, reading)
    dates: dict[Cell, When | None] = {}
    told: dict[Cell, tuple[Callable[..., None], str]] = {}
    for cell, value in parsed.items():
        if isinstance(value, dict):
            value = _in_order(value, day_first)
        if isinstance(value, ValueError):
            told[cell], value = (reading.error, str(value)), UNSETTLED
        elif value and value.note:
            told[cell] = reading.note, value.note
        elif value is None and is_placeholder(cell):
            told[cell] = reading.note, "A placeholder, so read as no date."
        dates[cell] = value
    for number, cell in zip(table.numbers, cells, strict=True) if told else ():
        if cell in told:
            tell, cause = told[cell]
            tell(cause, number, header, text_of(cell))
    return [dates[cell] for cell in cells]


def is_placeholder(cell: Cell) -> bool:
    """Whether this is a date that databases and spreadsheets write where they have none."""
    return bool(_PLACEHOLDER.fullmatch(text_of(cell).lower()))


def parse_date(cell: Cell, this_year: int) -> When | Orders | None:
    """A date, its readings by order of day and month, or None for no value. Raises ValueError."""
    if isinstance(cell, datetime.date):
        return When(_date(cell.year, cell.month, cell.day))
    if isinstance(cell, str) and (iso := _ISO.fullmatch(cell)):
        return When(_date(int(iso[1]), int(iso[2]), int(iso[3])))
    text = text_of(cell).lower()
    if is_missing(text) or _NO_DATE.fullmatch(text):
        return None
    if len(text) > 60 or not isinstance(cell, str | float):
        raise ValueError(_NOT_A_DATE)
    text = _WEEKDAY.sub("", _TIME.sub("", text))
    if number := re.fullmatch(r"(\d{4}|\d{8})(?:[.,]0+)?|(\d{5})(?:[.,]\d+)?", text, re.A):
        return _from_number(number[1] or number[2])
    if not re.fullmatch(r"\w[\w ./,'-]*", text) or _is_decimal(cell, text):
        raise ValueError(_NOT_A_DATE)
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日]", " ", text)
    parts = re.findall(r"[0-9]+|[^0-9 ]+", words_of(text))
    digits = [part for part in parts if part.isascii() and part.isdigit()]
    names = [part for part in parts if part not in digits]
    if len(names) == 1 and names[0] in _MONTHS:
        if len(parts) == 2 and len(parts[0]) < 3:
            raise ValueError("A day and month without a year.")
        return _with_month(_MONTHS[names[0]], digits, this_year)
    if names:
        raise ValueError(_NOT_A_DATE)
    return _from_digits(digits, this_year)


def _is_decimal(cell: Cell, text: str) -> bool:
    """2004.5 may be the middle of 2004 or May, and a number cell 3.201 has lost a zero."""
    return isinstance(cell, float) or bool(re.fullmatch(r"\d{4}[.,]\d+", text))


def _date(year: int, month: int, day: int) -> datetime.date:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"The year must be from {FIRST_YEAR} to {LAST_YEAR}.")
    try:
        return datetime.date(year, month, day)
    except (ValueError, OverflowError):
        raise ValueError("There is no such date.") from None


def _dated(year: str, month: int, day: int | None, this_year: int) -> When:
    if len(year) not in (2, 4):
        raise ValueError(_NOT_A_DATE)
    full, notes = int(year), []
    if len(year) == 2:
        latest = this_year + YEARS_AHEAD
        full = latest - (latest - full) % 100
        notes.append(f"A two-digit year, read as from {latest - 99} to {latest}.")
    if day is None:
        notes.append("Only a month and year, so the 15th is used.")
    return When(_date(full, month, 15 if day is None else day), day is None, " ".join(notes))


def _from_number(digits: str) -> When:
    if len(digits) == 4:
        return When(_date(int(digits), 7, 1), True, "Only a year, so 1 July is used.")
    if len(digits) == 8:
        return When(_date(int(digits[:4]), int(digits[4:6]), int(digits[6:])))
    day = _EXCEL_EPOCH + datetime.timedelta(int(digits))
    note = "A number, read as Excel counts days: 36526 is 1 January 2000."
    return When(_date(day.year, day.month, day.day), note=note)


def _with_month(month: int, digits: list[str], this_year: int) -> When:
    if len(digits) == 1:
        return _dated(digits[0], month, None, this_year)
    if len(digits) != 2:
        raise ValueError(_NOT_A_DATE)
    day, year = reversed(digits) if len(digits[0]) == 4 else digits
    return _dated(year, month, int(day), this_year)


def _from_digits(digits: list[str], this_year: int) -> When | Orders:
    if len(digits) == 2 and sorted(map(len, digits)) in ([1, 4], [2, 4]):
        short, year = sorted(digits, key=len)
        return _dated(year, int(short), None, this_year)
    if len(digits) != 3:
        raise ValueError(_NOT_A_DATE)
    if len(digits[0]) == 4:
        return _dated(digits[0], int(digits[1]), int(digits[2]), this_year)
    first, second = int(digits[0]), int(digits[1])
    orders, fault = {}, ValueError(_NOT_A_DATE)
    for day_first, day, month in ((True, first, second), (False, second, first)):
        try:
            orders[day_first] = _dated(digits[2], month, day, this_year)
        except ValueError as error:
            fault = error
    if not orders:
        raise fault
    return orders[True] if first == second else orders


def _in_order(orders: Orders, day_first: bool | None) -> When | ValueError:
    if day_first is None:
        return next(iter(orders.values())) if len(orders) == 1 else UNSETTLED
    first = "day" if day_first else "month"
    return orders.get(day_first) or ValueError(f"Not a date, given that the {first} comes first.")


def _settled_order(
    table: Table, header: str, ordered: dict[Cell, Orders], reading: Reading
) -> bool | None:
    proofs = {next(iter(orders)): cell for cell, orders in ordered.items() if len(orders) == 1}
    if stated := re.search(r"(dd?)[./-]mm?[./-]yy|mm?[./-]dd?[./-]yy", header.lower()):
        proofs.setdefault(bool(stated[1]), header)
    doubts = [cell for cell, orders in ordered.items() if len(orders) == 2]
    # With two-digit years, 15-02-13 proves nothing: the year may come first.
    year_first = ordered and all(re.match(r"\d\d-(0\d|1[0-2])-[0-3]\d\b", f"{c}") for c in ordered)
    if year_first and not stated:
        doubts = doubts or list(ordered)
    elif len(proofs) == 1:
        ((day_first, proof),) = proofs.items()
        if doubts:
            first = "day" if day_first else "month"
            reading.note(f"The {first} comes first, as {text_of(proof)} shows.", column=header)
        return day_first
    elif proofs:
        reading.note("Some dates have the day first and some the month.", column=header)
    if doubts:
        number = table.numbers[table.column(header).index(doubts[0])]
        answer = reading.ask(
            "day_first",
            f"Row {number}, column {header}: the date {text_of(doubts[0])} is ambiguous. "
            "Does the day or the month come first?"
            + (" If the year does, write it with four digits." if year_first else ""),
            {
                str(order).lower(): f"{'Day' if order else 'Month'} first: {when.date:%d %B %Y}"
                for order, when in ordered[doubts[0]].items()
            },
        )
        return None if answer is None else answer == "true"
    return None


def _check_half_converted(
    cells: list[Cell], ordered: dict[Cell, Orders], header: str, reading: Reading
) -> None:
    """A spreadsheet set to the other order swaps the dates that it can and leaves the rest text."""
    days = [
        cell.day for cell in cells if isinstance(cell, datetime.date) and cell.day != cell.month
    ]
    if days and max(days) <= 12 and ordered and all(len(o) == 1 for o in ordered.values()):
        reading.error(
            "Dates with a day above 12 are text and the others are not, so a spreadsheet may have "
            "swapped day and month in the others. Check them, and make every cell a date.",
            column=header,
            value=text_of(next(iter(ordered))),
        )


def not_after(when: When, as_of: datetime.date | None) -> When:
    """An airplane dated only to the present year or month is there already."""
    if when.rough and as_of and as_of < when.date and as_of.year == when.date.year:
        whole_year = (when.date.month, when.date.day) == (7, 1)
        if whole_year or as_of.month == when.date.month:
            return replace(when, date=as_of)
    return when
