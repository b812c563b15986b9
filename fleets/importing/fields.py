"""From mapped columns to the values of an airplane's keys, column by column."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fleets.importing import dates, words
from fleets.importing.cells import Cell, text_of
from fleets.importing.headers import field_of, unit_of
from fleets.importing.options import MAX_CYCLES_PER_DAY, Options
from fleets.importing.quantities import Quantity, read_quantities
from fleets.importing.reading import Reading
from fleets.importing.rows import read_names
from fleets.importing.table import Table

MAX_AGE = 1_000_000

_QUANTITIES = {
    "hours": Quantity("hours", MAX_AGE),
    "cycles": Quantity("cycles", MAX_AGE, whole=True),
    "hours_per_day": Quantity("hours", 24),
    "cycles_per_day": Quantity("cycles", MAX_CYCLES_PER_DAY),
    "finding_age": Quantity(None, MAX_AGE),
    "finding_hours": Quantity("hours", MAX_AGE),
    "finding_cycles": Quantity("cycles", MAX_AGE, whole=True),
    "growth": Quantity(None, MAX_AGE),
}


def read_fields(
    table: Table, mapped: dict[str, str], options: Options, reading: Reading
) -> dict[str, Sequence[Any]]:
    """For each key of an airplane that the file gives, its value in each row or None."""
    values: dict[str, Sequence[Any]] = {
        field: read_names(table, mapped[field], reading, key=field == "serial")
        for field in ("serial", "tail", "model")
        if field in mapped
    }
    if "delivered" in mapped or "built" in mapped:
        values["delivered"] = _delivered(table, mapped, options, reading)
    quantities = {field: mapped[field] for field in _QUANTITIES if field in mapped}
    columns = {header: _QUANTITIES[field] for field, header in quantities.items()}
    numbers = read_quantities(table, columns, options, reading)
    values |= {field: numbers[header] for field, header in quantities.items()}
    if "retired" in mapped:
        values["retired"] = _retired(table, mapped["retired"], options, reading)
    if header := mapped.get("finding"):
        words.refuse_retirements(table, header, reading)
        meanings = words.finding_meanings(header, options.finding_words)
        values["finding"] = words.read_words(
            table, header, meanings, "finding_words", words.FINDING_CHOICES, reading
        )
    _one_finding_age(values, mapped, options, reading)
    return values


def _delivered(
    table: Table, mapped: dict[str, str], options: Options, reading: Reading
) -> list[dates.When | None]:
    """The delivery date, or else the build date."""
    found: list[dates.When | None] = [None] * len(table.rows)
    if "delivered" in mapped:
        found = dates.read_dates(table, mapped["delivered"], options, reading)
    if "built" in mapped:
        lacking = [index for index, when in enumerate(found) if when is None]
        built = dates.read_dates(_part(table, lacking), mapped["built"], options, reading)
        for index, when in zip(lacking, built, strict=True):
            if when:
                cause = "The build date stands in for the delivery date."
                reading.note(cause, table.numbers[index], mapped["built"])
                found[index] = replace(dates.not_after(when, options.as_of), rough=True)
    return found


def _retired(table: Table, header: str, options: Options, reading: Reading) -> list[bool | None]:
    """From words, or under a header such as `Retired` also from the date of retirement."""
    holds_dates = field_of(header) == "retired"
    dated = [holds_dates and _looks_like_date(cell) for cell in table.column(header)]
    with_word = [index for index, is_date in enumerate(dated) if not is_date]
    with_date = [index for index, is_date in enumerate(dated) if is_date]
    meanings = words.status_meanings(header, options.status_words)
    statuses = words.read_words(
        _part(table, with_word), header, meanings, "status_words", words.STATUS_CHOICES, reading
    )
    retired = {i for i, status in zip(with_word, statuses, strict=True) if status == "retired"}
    today = options.as_of or datetime.date.today()
    days = dates.read_dates(_part(table, with_date), header, options, reading)
    for index, when in zip(with_date, days, strict=True):
        if when and when.date <= today:
            retired.add(index)
        elif when:
            cause = f"Retirement is after {today}, so the airplane counts as in service."
            reading.note(cause, table.numbers[index], header)
    return [index in retired or None for index in range(len(table.rows))]


def _looks_like_date(cell: Cell) -> bool:
    text = text_of(cell)
    return len(text) > 3 and any(map(str.isdigit, text))


def _part(table: Table, indexes: list[int]) -> Table:
    numbers, rows = [table.numbers[i] for i in indexes], [table.rows[i] for i in indexes]
    return replace(table, numbers=numbers, rows=rows)


def _one_finding_age(
    values: dict[str, Sequence[Any]], mapped: dict[str, str], options: Options, reading: Reading
) -> None:
    """An analysis has one unit, so one of the hours and cycles at inspection is `finding_age`."""
    by_unit = {
        unit: values.pop(f"finding_{unit}")
        for unit in ("hours", "cycles")
        if f"finding_{unit}" in values
    }
    growth_unit = unit_of(mapped.get("growth", ""))
    unit = reading.age_unit = options.age_unit or growth_unit
    if growth_unit not in (None, unit):
        reading.error(f"In {growth_unit}, but {unit} are needed.", column=mapped["growth"])
    if not by_unit:
        return
    if "finding_age" in values:
        reading.error("Two columns give the age at inspection. Leave one out.")
    elif unit is None and len(by_unit) > 1:
        text = "The age at inspection is given in hours and in cycles. Which does the analysis use?"
        reading.ask("age_unit", text, {"cycles": "Flight cycles", "hours": "Flight hours"})
    elif unit is None:
        ((reading.age_unit, values["finding_age"]),) = by_unit.items()
    elif unit in by_unit:
        values["finding_age"] = by_unit[unit]
    else:
        reading.error(f"No column gives the age at inspection in {unit}.")
