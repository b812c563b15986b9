"""From mapped columns to the values of an airplane's keys, column by column."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fleets.importing import dates, hints, words
from fleets.importing.cells import text_of
from fleets.importing.findings import read_finding
from fleets.importing.headers import field_of, unit_of, unit_within
from fleets.importing.headings import scales
from fleets.importing.mapping import columns_for
from fleets.importing.names import read_names
from fleets.importing.options import MAX_CYCLES_PER_DAY, Options
from fleets.importing.profile import STALE_DAYS, rough_date
from fleets.importing.quantities import Quantity, read_quantities
from fleets.importing.reading import Reading
from fleets.importing.table import Table

MAX_AGE = 1_000_000
_EPOCH = datetime.date(1970, 1, 1)

_QUANTITIES = {
    "hours": Quantity("hours", MAX_AGE),
    "cycles": Quantity("cycles", MAX_AGE, whole=True),
    "hours_per_day": Quantity("hours", 24),
    "cycles_per_day": Quantity("cycles", MAX_CYCLES_PER_DAY),
    "finding_age": Quantity(None, MAX_AGE),
    "finding_hours": Quantity("hours", MAX_AGE),
    "finding_cycles": Quantity("cycles", MAX_AGE, whole=True),
    "growth": Quantity(None, MAX_AGE),
    "last_clean_age": Quantity(None, MAX_AGE),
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
    factors = scales(table, mapped, options, reading)
    columns |= {header: replace(columns[header], whole=False) for header in factors}
    numbers = read_quantities(table, columns, options, reading)
    for header, factor in factors.items():
        numbers[header] = [age and round(age * factor, 6) for age in numbers[header]]
        for number, age in zip(table.numbers, numbers[header], strict=True):
            if age and age > MAX_AGE:
                reading.error(
                    f"Too large once converted: the limit is {MAX_AGE:,}.", number, header
                )
    values |= {field: numbers[header] for field, header in quantities.items()}
    if retired := _all_retired(table, mapped, values.get("delivered"), options, reading):
        values["retired"] = retired
    if found := read_finding(table, mapped, options, reading):
        values["finding"] = found
    if "as_of" in mapped:
        _check_dates_of_data(table, mapped["as_of"], options, reading)
    _one_finding_age(values, mapped, options, reading)
    if (clean := mapped.get("last_clean_age")) and (unit := unit_within(table.about(clean))):
        reading.age_unit = reading.age_unit or unit
        if reading.age_unit != unit:
            reading.error(f"In {unit}, but {reading.age_unit} are needed.", column=clean)
    return values


def _check_dates_of_data(table: Table, header: str, options: Options, reading: Reading) -> None:
    """The column only informs, so what cannot be read in it is passed over."""
    cells = table.column(header)
    days = {cell: rough_date(cell) for cell in set(cells)}
    latest = options.as_of or max(filter(None, days.values()), default=None)
    for number, cell in zip(table.numbers, cells, strict=True):
        if latest and (day := days[cell]) and abs((latest - day).days) > STALE_DAYS:
            cause = f"These ages are of another date, yet they count as of {latest}."
            reading.note(cause, number, header, text_of(cell))


def _delivered(
    table: Table, mapped: dict[str, str], options: Options, reading: Reading
) -> list[dates.When | None]:
    """The delivery date, or else the build date."""
    found: list[dates.When | None] = [None] * len(table.rows)
    if "delivered" in mapped:
        found = dates.read_dates(table, mapped["delivered"], options, reading)
    if "built" in mapped:
        lacking = [index for index, when in enumerate(found) if when is None]
        built = dates.read_dates(table.part(lacking), mapped["built"], options, reading)
        for index, when in zip(lacking, built, strict=True):
            if when:
                cause = "The build date stands in for the delivery date."
                reading.note(cause, table.numbers[index], mapped["built"])
                found[index] = replace(dates.not_after(when, options.as_of), rough=True)
    return found


def _all_retired(
    table: Table,
    mapped: dict[str, str],
    delivered: Sequence[dates.When | None] | None,
    options: Options,
    reading: Reading,
) -> list[bool | None] | None:
    """Retired by any column, by a heading, or by the user's word. None if nothing tells."""
    said = {number for number, state in table.states.items() if "retired" in state}
    retired = {at for at, number in enumerate(table.numbers if said else ()) if number in said}
    for header in columns_for(mapped, "retired"):
        retired |= _retired(table, header, delivered, options, reading)
    for header in columns_for(mapped, "remarks"):
        meanings = words.status_meanings("", options.status_words)
        told = words.read_words(
            table, header, meanings, "status_words", words.STATUS_CHOICES, reading, hints.RETIRED
        )
        retired |= {index for index, status in enumerate(told) if status == "retired"}
    return [index in retired or None for index in range(len(table.rows))] if retired else None


def _retired(
    table: Table,
    header: str,
    delivered: Sequence[dates.When | None] | None,
    options: Options,
    reading: Reading,
) -> set[int]:
    """From words, or from the date of retirement unless the header is such as `Status`."""
    cells, named = table.column(header), field_of(header)
    dated = {
        cell: named != "status"
        and words.looks_like_date(cell)
        and (named == "retired" or bool(rough_date(cell) or dates.is_placeholder(cell)))
        for cell in set(cells)
    }
    with_word = [index for index, cell in enumerate(cells) if not dated[cell]]
    with_date = [index for index, cell in enumerate(cells) if dated[cell]]
    retired, today = set(), options.as_of or datetime.date.today()
    days = dates.read_dates(table.part(with_date), header, options, reading)
    for index, when in zip(with_date, days, strict=True):
        first = delivered[index] if delivered else None
        early = when and first and (first.date - when.date).days > 366 * (first.rough or when.rough)
        if when and when is not dates.UNSETTLED and (early or when.date == _EPOCH):
            cause = "Retired before it was delivered, or on a placeholder date."
            reading.note(cause, table.numbers[index], header, text_of(cells[index]))
            with_word.append(index)
        elif when and when.date <= today:
            retired.add(index)
        elif when:
            cause = f"Retirement is after {today}, so the airplane counts as in service."
            reading.note(cause, table.numbers[index], header)
    meanings = words.status_meanings(header, options.status_words)
    statuses = words.read_words(
        table.part(with_word), header, meanings, "status_words", words.STATUS_CHOICES, reading
    )
    return retired | {
        i for i, status in zip(with_word, statuses, strict=True) if status == "retired"
    }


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
    unit: str | None
    unit = reading.age_unit = options.age_unit or reading.age_unit or growth_unit
    if growth_unit not in (None, unit):
        reading.error(f"In {growth_unit}, but {unit} are needed.", column=mapped["growth"])
    if not by_unit:
        return
    if unit is None and len(by_unit) > 1 and "finding_age" not in values:
        text = "The age at inspection is given in hours and in cycles. Which does the analysis use?"
        choices = {"cycles": "Flight cycles", "hours": "Flight hours"}
        if not (unit := reading.ask("age_unit", text, choices)):
            return
        reading.age_unit = unit
    if "finding_age" in values:
        reading.error("Two columns give the age at inspection. Leave one out.")
    elif unit is None:
        ((reading.age_unit, values["finding_age"]),) = by_unit.items()
    elif unit in by_unit:
        values["finding_age"] = by_unit[unit]
    else:
        given = " and ".join(by_unit)
        reading.error(f"No column gives the age at inspection in {unit}. It is in {given}.")
