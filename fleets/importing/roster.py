"""A fleet list or a list of findings, as records with the analysis file's airplane keys."""

import contextlib
import datetime
import gc
import re
from collections.abc import Iterator, Mapping

from fleets.importing import dates
from fleets.importing.fields import read_fields
from fleets.importing.formats.encoding import code_pages
from fleets.importing.headers import FIELDS, FINDING_FIELDS, known_headers
from fleets.importing.mapping import map_columns, require
from fleets.importing.options import Options
from fleets.importing.reading import Reading, Record
from fleets.importing.repeats import one_row_each
from fleets.importing.rows import airplane_rows
from fleets.importing.table import find_table

Numbered = list[tuple[int, Record]]

_WESTERN = re.compile(r"(?!.*[^ -~]{3})[ -~À-ÿ®°™]*")
_NEEDED = {"delivered": "delivery date", "hours": "flight hours", "cycles": "flight cycles"}


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows hold no cycles, yet searching them for some makes time grow faster than the file."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_fleet(data: bytes, name: str, options: Options | None = None) -> Reading:
    """Read a fleet list. Whatever is wrong with the file is in the result; nothing is raised."""
    options, reading = options or Options(), Reading(name)
    numbered, mapped = _read(data, FIELDS, options, reading)
    if (options.hours_per_day or options.cycles_per_day) and not options.as_of:
        reading.error("To estimate ages from utilization, give the date of the data.")
    for number, record in numbered:
        _date_and_estimate(number, record, options, reading)
    if numbered:
        _note_what_is_lacking(numbered, mapped, reading)
    return _finish(numbered, reading)


@_collector_paused()
def read_findings(data: bytes, name: str, options: Options | None = None) -> Reading:
    """Read inspection results. Each record has a serial and a finding, to match with a fleet."""
    reading = Reading(name)
    numbered, mapped = _read(data, FINDING_FIELDS, options or Options(), reading)
    if reading.ok:
        for number, record in numbered:
            if "finding" not in record:
                reading.note("Not inspected, so left out.", number, mapped["finding"])
        numbered = [(number, record) for number, record in numbered if "finding" in record]
        if not numbered:
            reading.error("No row has a finding.", column=mapped["finding"])
    return _finish(numbered, reading)


def _read(
    data: bytes, fields: Mapping[str, str], options: Options, reading: Reading
) -> tuple[Numbered, dict[str, str]]:
    table = find_table(data, options, known_headers, reading)
    if table is None:
        return [], {}
    mapped = map_columns(table, fields, options, reading)
    undecided = any(question.option == "columns.serial" for question in reading.questions)
    if "serial" not in mapped and "tail" in mapped and not undecided:
        mapped["serial"] = mapped["tail"]
        cause = "No column gives serial numbers, so the registration identifies each airplane."
        reading.note(cause, column=mapped["tail"])
    if "serial" not in mapped:
        require("serial", "serial number", "serial, MSN or S/N", table, reading)
        return [], mapped
    if fields is FINDING_FIELDS and "finding" not in mapped:
        require("finding", "finding", "finding or result", table, reading)
        return [], mapped
    table = airplane_rows(table, mapped["serial"], list(mapped.values()), options, reading)
    values = read_fields(table, mapped, options, reading)
    numbered = [
        (number, {key: value for key, value in zip(values, row, strict=True) if value is not None})
        for number, row in zip(table.numbers, zip(*values.values(), strict=True), strict=True)
    ]
    if table.encoding_assumed:
        _ask_encoding(data, numbered, reading)
    _check_findings(numbered, mapped, reading)
    return one_row_each(numbered, mapped["serial"], options, reading), mapped


def _ask_encoding(data: bytes, numbered: Numbered, reading: Reading) -> None:
    """Ask where a serial depends on the code page, or a name does not look Western European."""
    cause = "The file is not UTF-8. It was read as Western European (Windows)."
    reading.note(cause)
    for number, record in numbered:
        for key in ("serial", "tail", "model"):
            name = record.get(key, "")
            if name.isascii():
                continue
            if key == "serial" or not _WESTERN.fullmatch(name):
                text = f"The file does not state its encoding. How should row {number} read?"
                reading.ask("encoding", text, code_pages(data, name))
                return
            reading.note(cause, value=name)


def _check_findings(numbered: Numbered, mapped: dict[str, str], reading: Reading) -> None:
    awaited = any("finding" in question.option for question in reading.questions)
    header, unit = mapped.get("finding"), reading.age_unit
    for number, record in numbered:
        if record.get("finding") == "uninspected":
            del record["finding"]
            record.pop("finding_age", None)
        if "finding_age" in record and "finding" not in record and not awaited:
            reading.error("An age at inspection, but no finding.", number, header)
        if "growth" in record and record.get("finding") != "cracked" and not awaited:
            reading.note(
                "Growth applies only to a crack, so it is not used.", number, mapped["growth"]
            )
            del record["growth"]
        if unit in record and record.get("finding_age", 0) > record[unit]:
            reading.error(f"More {unit} at inspection than the airplane has now.", number, header)


def _date_and_estimate(number: int, record: Record, options: Options, reading: Reading) -> None:
    when: dates.When | None = record.get("delivered")
    if when is None:
        return
    record["delivered"] = when.date.isoformat()
    if when.date == dates.UNSETTLED.date:
        return
    estimated = ["delivered"] if when.rough else []
    days = ((options.as_of or datetime.date.today()) - when.date).days
    if record.get("hours", 0) > 24 * max(days + 366 * when.rough, 0):
        reading.note("More flight hours than have passed since delivery. Check both.", number)
    for unit, rate in (("hours", options.hours_per_day), ("cycles", options.cycles_per_day)):
        # How long a retired airplane flew is not known.
        if rate and options.as_of and unit not in record and not record.get("retired"):
            record[unit] = round(record.get(f"{unit}_per_day", rate) * max(days, 0), 1)
            estimated.append(unit)
            reading.note(f"Flight {unit} estimated as utilization × days since delivery.", number)
    if estimated:
        record["estimated"] = estimated


def _note_what_is_lacking(numbered: Numbered, mapped: dict[str, str], reading: Reading) -> None:
    awaited = {question.option for question in reading.questions}
    for key, label in _NEEDED.items():
        header = mapped.get(key) or (mapped.get("built") if key == "delivered" else None)
        lacking = [number for number, record in numbered if key not in record]
        if f"columns.{key}" in awaited:
            continue
        if header is None and len(lacking) == len(numbered):
            remedy = "" if key == "delivered" else " They can be estimated from utilization."
            reading.note(f"No column gives the {label}.{remedy}")
        else:
            for number in lacking:
                reading.note(f"No {label}.", number, header)
    for column in reading.columns:
        if column.field is None and column.samples and "status" in column.header.lower():
            cause = "Not used: its words are neither findings nor retirements that we know."
            reading.note(cause, column=column.header, value=column.samples[0])


def _finish(numbered: Numbered, reading: Reading) -> Reading:
    for problem in reading.problems:
        problem.rows.sort()
    reading.problems.sort(key=lambda problem: problem.severity)
    if reading.ok:
        reading.records = [record for _, record in numbered]
    return reading
