"""A fleet list or a list of findings, as records with the analysis file's airplane keys."""

import contextlib
import datetime
import functools
import gc
import math
import re
from collections.abc import Iterator, Mapping

from fleets.importing import dates, limits, plausibility
from fleets.importing.doubts import Judge, ask_about_unused
from fleets.importing.fates import with_fates
from fleets.importing.fields import read_fields
from fleets.importing.formats.encoding import code_pages
from fleets.importing.grid import grid_of, totals_of
from fleets.importing.headers import FIELDS, FINDING_FIELDS, known_headers
from fleets.importing.headings import AGES
from fleets.importing.mapping import columns_for, learn_columns, map_columns, options_for, require
from fleets.importing.memory import Recall, note_recalled
from fleets.importing.options import Options
from fleets.importing.reading import Numbered, Reading, Record, row_key
from fleets.importing.repeats import one_row_each
from fleets.importing.rows import airplane_rows
from fleets.importing.statements import Statements
from fleets.importing.table import Table, find_tables, note_appearance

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
def read_fleet(
    data: bytes, name: str, options: Options | None = None, recall: Recall | None = None
) -> Reading:
    """Read a fleet list. Whatever is wrong with the file is in the result; nothing is raised."""
    options, reading = options or Options(), Reading(name)
    tables = find_tables(data, options, known_headers, reading, recall)
    numbered, mapped = _read(data, tables, FIELDS, options, reading)
    plausibility.check_flight_lengths(numbered, reading)
    if (options.hours_per_day or options.cycles_per_day) and not options.as_of:
        reading.error("To estimate ages from utilization, give the date of the data.")
    _date_and_estimate(numbered, options, reading)
    if numbered:
        _note_what_is_lacking(numbered, mapped, reading)
        plausibility.check_placeholders(
            numbered, mapped.get("delivered") or mapped.get("built"), reading
        )
    return _finish(numbered, tables, options, reading)


@_collector_paused()
def read_findings(
    data: bytes, name: str, options: Options | None = None, recall: Recall | None = None
) -> Reading:
    """Read inspection results. Each record has a serial and a finding, to match with a fleet."""
    options, reading = options or Options(), Reading(name)
    tables = find_tables(data, options, known_headers, reading, recall)
    numbered, mapped = _read(data, tables, FINDING_FIELDS, options, reading)
    if reading.ok:
        for number, record in numbered:
            if "finding" not in record:
                reading.left_out[row_key(number)] = "Not inspected"
                reading.note("Not inspected, so left out.", number, mapped.get("finding"))
        numbered = [(number, record) for number, record in numbered if "finding" in record]
        if not numbered:
            reading.error("No row has a finding.", column=mapped.get("finding"))
    return _finish(numbered, tables, options, reading)


def _read(
    data: bytes, tables: list[Table], fields: Mapping[str, str], options: Options, reading: Reading
) -> tuple[Numbered, dict[str, str]]:
    numbered: Numbered = []
    mapped: dict[str, str] = {}
    for table in tables:
        rows, columns = _read_table(
            table, fields, options_for(table, fields, options, reading), reading
        )
        numbered, mapped = numbered + rows, columns | mapped
    if options.rows and tables:
        known = {row_key(number) for table in tables for number in table.numbers}
        for key in (key for key in options.rows if key not in known):
            reading.error(f"There is no row {key} below the header.")
    if not numbered:
        return [], mapped
    if len(numbered) > limits.MAX_AIRPLANES:
        reading.error(limits.TOO_MANY_ROWS)
    if tables[0].encoding_assumed:
        _ask_encoding(data, numbered, reading)
    return one_row_each(numbered, mapped["serial"], options, reading), mapped


def _read_table(
    whole: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> tuple[Numbered, dict[str, str]]:
    mapped = map_columns(whole, fields, options, reading)
    undecided = any(q.option == f"columns.{whole.scope}serial" for q in reading.questions)
    if "serial" not in mapped and "tail" in mapped and not undecided:
        mapped["serial"] = mapped["tail"]
        cause = "No column gives serial numbers, so the registration identifies each airplane."
        reading.note(cause, column=mapped["tail"])
    if "serial" not in mapped:
        require("serial", "serial number", "serial, MSN or S/N", whole, reading)
        return [], mapped
    findings = [
        h for field in ("finding", "crack_size", "remarks") for h in columns_for(mapped, field)
    ]
    if fields is FINDING_FIELDS and not findings:
        require("finding", "finding", "finding or result", whole, reading)
        return [], mapped
    options = with_fates(whole, mapped, options, reading)
    used = list(dict.fromkeys([mapped["serial"], *mapped.values()]))
    ages = [header for field, header in mapped.items() if field in AGES]
    table = airplane_rows(whole, mapped["serial"], used, options, reading, ages, findings)
    note_appearance(table, used, reading)
    values = read_fields(table, mapped, options, reading)
    ask_about_unused(Judge(table, fields, mapped, values, options, reading))
    skipped = Statements(table, fields, mapped, values, options, reading).settle()
    learn_columns(table, mapped, options, reading)
    if fields is FINDING_FIELDS:
        values.pop("retired", None)
    records: list[Record] = [{} for _ in table.numbers]
    for key, column in values.items():
        for record, value in zip(records, column, strict=True):
            if value is not None:
                record[key] = value
    numbered = list(zip(table.numbers, records, strict=True))
    if skipped:
        numbered = [each for index, each in enumerate(numbered) if index not in skipped]
    _check_findings(numbered, mapped, reading)
    return numbered, mapped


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
    awaited = any(
        re.search("finding|roles|inspected|statements", each.option) for each in reading.questions
    )
    header, unit = mapped.get("finding"), reading.age_unit
    for number, record in numbered:
        if record.get("finding") == "uninspected":
            del record["finding"]
            record.pop("finding_age", None)
        if "last_clean_age" in record and not awaited:
            _check_last_clean(number, record, mapped["last_clean_age"], reading)
        if "finding_age" in record and "finding" not in record and not awaited:
            reading.error("An age at inspection, but no finding.", number, header)
        if "growth" in record and record.get("finding") != "cracked" and not awaited:
            reading.note(
                "Growth applies only to a crack, so it is not used.", number, mapped["growth"]
            )
            del record["growth"]
        if unit in record and record.get("finding_age", 0) > record[unit]:
            reading.error(f"More {unit} at inspection than the airplane has now.", number, header)


def _check_last_clean(number: int, record: Record, header: str, reading: Reading) -> None:
    """Only a crack has an earlier clean inspection. For a clean airplane it is the finding."""
    age = record["last_clean_age"]
    if record.get("finding") == "clean":
        record["finding_age"] = max(record.pop("last_clean_age"), record.get("finding_age", 0))
    elif "finding" not in record:
        reading.error("A last clean inspection, but no finding.", number, header)
    elif age >= record.get("finding_age", record.get(reading.age_unit or "", math.inf)):
        reading.error("The last clean inspection must be before the crack.", number, header)


def _date_and_estimate(numbered: Numbered, options: Options, reading: Reading) -> None:
    today, written = options.as_of or datetime.date.today(), functools.cache(str)
    given = {"hours": options.hours_per_day, "cycles": options.cycles_per_day}
    rates = [(unit, rate) for unit, rate in given.items() if rate and options.as_of]
    for number, record in numbered:
        when: dates.When | None = record.get("delivered")
        if when is None:
            continue
        record["delivered"] = written(when.date)
        if when.date == dates.UNSETTLED.date:
            continue
        estimated, days = ["delivered"] if when.rough else [], (today - when.date).days
        plausibility.check_utilization(number, record, max(days + 366 * when.rough, 0), reading)
        for unit, rate in rates:
            # How long a retired airplane flew is not known.
            if unit not in record and not record.get("retired"):
                record[unit] = round(record.get(f"{unit}_per_day", rate) * max(days, 0), 1)
                estimated.append(unit)
                cause = f"Flight {unit} estimated as utilization × days since delivery."
                reading.note(cause, number)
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


def _finish(numbered: Numbered, tables: list[Table], options: Options, reading: Reading) -> Reading:
    note_recalled(reading)
    for problem in reading.problems:
        problem.rows.sort()
    reading.problems.sort(key=lambda problem: problem.severity)
    if reading.ok:
        reading.records = [record for _, record in numbered]
        reading.totals = totals_of(reading.records)
    elif numbered and not reading.errors:
        reading.provisional = totals_of([record for _, record in numbered])
    reading.grids = [grid_of(table, options, reading, len(tables)) for table in tables]
    return reading
