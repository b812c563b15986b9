"""Which column gives which field."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import replace

from fleets.importing import headings, hints, words
from fleets.importing.cells import column_name, shown_text
from fleets.importing.headers import SHARED_FIELDS, field_of, unit_named
from fleets.importing.options import Options
from fleets.importing.profile import Profile
from fleets.importing.reading import Column, Reading
from fleets.importing.table import Table

UNUSED = "unused"
# In a list of findings, plain hours and cycles are those at the inspection.
_STAND_INS = {"hours": "finding_hours", "cycles": "finding_cycles"}
# Headers that count only where no other column names the field.
_FALLBACKS = {
    "cycles": r"(?:airframe |total )?(?:ldg|lndgs?)",
    "as_of": r"(?:data )?as (?:of|at)(?: date)?",
}


def map_columns(
    table: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> dict[str, str]:
    """The header of each field found. Fills `reading.columns`, and asks where two compete.

    A field's further columns are under `finding 2` and so on: see `columns_for`.
    """
    chosen = chosen_columns(table, fields, options, reading)
    how = dict.fromkeys(chosen.values(), "Chosen by you")
    free = [header for header in table.headers if header not in how and header not in options.roles]
    mapped, said = _match(table, free, fields, chosen, options, reading)
    while others := headings.settle_headings(table, mapped, set(how), options, reading):
        free = [header for header in free if header not in others]
        mapped, said = _match(table, free, fields, chosen, options, reading)
        table.set_aside.update(others)
    describe_columns(table, mapped, said | how, reading)
    return mapped


def _match(
    table: Table,
    free: list[str],
    fields: Mapping[str, str],
    chosen: dict[str, str],
    options: Options,
    reading: Reading,
) -> tuple[dict[str, str], dict[str, str]]:
    """The chosen columns with those that their headers name, and how each of those was found."""
    mapped, how = dict(chosen), {}
    named = {header: _named_field(table, header) for header in free}
    for field, pattern in _FALLBACKS.items():
        for header in free if field not in named.values() else ():
            if re.fullmatch(pattern, hints.spoken(header)):
                column = Profile(table, header)
                named[header] = (
                    field if (column.dates if field == "as_of" else column.numbers) else None
                )
    if not any(f"{name}".startswith("finding_") for name in [*named.values(), *chosen]):
        stand_ins = {name: other for name, other in _STAND_INS.items() if name not in fields}
        named = {header: stand_ins.get(name or "", name) for header, name in named.items()}
    for field, label in fields.items():
        rivals = [header for header, name in named.items() if name == field]
        settled = field in options.columns or (field in chosen and field not in SHARED_FIELDS)
        if settled or not rivals:
            continue
        rivals = [header for header in rivals if _samples(table, header)] or rivals[:1]
        option = f"columns.{table.scope}{field}"
        if field == "finding" and _are_sides(table, rivals):
            for header in rivals:
                _add(mapped, field, header)
                how[header] = "Recognized by its header"
        elif any(table.column(rival) != table.column(rivals[0]) for rival in rivals[1:]):
            text = f"More than one column could be “{label}”. Which one is it?"
            reading.ask(option, text, column_choices(table, rivals))
            how |= dict.fromkeys(rivals, f"Could be “{label}”")
        elif unit := headings.wrong_unit(table, field, rivals[0]):
            others = [h for h in free if unit_named(table.units.get(h, "")) not in (None, unit)]
            text = f"Column {rivals[0]} is marked as {unit}. Which column gives “{label}”?"
            reading.ask(
                option, text, column_choices(table, [*others, rivals[0]]) | {"": "None of them"}
            )
        else:
            _add(mapped, field, rivals[0])
            how[rivals[0]] = _how(rivals[0], field)
    return mapped, how


def columns_for(mapped: Mapping[str, str], field: str) -> list[str]:
    return [header for key, header in mapped.items() if key.partition(" ")[0] == field]


def _add(mapped: dict[str, str], field: str, header: str) -> None:
    count = len(columns_for(mapped, field))
    mapped[f"{field} {count + 1}" if count else field] = header


def _are_sides(table: Table, headers: list[str]) -> bool:
    """Whether columns of findings differ only as left and right do."""
    said = {hints.spoken(table.about(header)) for header in headers}
    return len(said) == len(headers) and len({words.without_side(text) for text in said}) == 1


def describe_columns(
    table: Table, mapped: Mapping[str, str], how: Mapping[str, str], reading: Reading
) -> None:
    by_header = {header: field.partition(" ")[0] for field, header in mapped.items()}
    listed = {column.header for column in reading.columns}
    for index, header in enumerate(table.headers):
        samples = _samples(table, header)
        if header not in listed and (samples or header != column_name(index)):
            why = (
                "As confirmed before" if f"roles.{header}" in reading.recalled else how.get(header)
            )
            reading.columns.append(
                Column(header, by_header.get(header), why or "Not used", samples)
            )


def options_for(
    table: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> Options:
    """The options as they apply to one table, with the roles remembered for its columns."""
    given, scope = options.columns.items(), table.scope
    shared = {k: h for k, h in given if scope and h in table.headers}
    own = {k.removeprefix(scope): h for k, h in given if k.startswith(scope)}
    columns = {field: header for field, header in (shared | own).items() if "!" not in field}
    letters = {column_name(at): header for at, header in enumerate(table.headers)}
    columns = {k: h if h in table.headers else letters.get(h, h) for k, h in columns.items()}
    roles = {
        h: role for h, role in options.roles.items() if h in table.headers or not table.combined
    }
    for header, matter in _matters(table).items() if reading.memory else ():
        role = reading.memory.get(matter, {}).get("value")
        taken = role not in (UNUSED, *SHARED_FIELDS) and role in roles.values()
        if (
            role not in (UNUSED, *fields)
            or role in columns
            or taken
            or header in (*roles, *columns.values())
        ):
            continue
        if role != UNUSED or reading.recall(matter, Profile(table, header).evidence()):
            roles[header] = reading.recalled[f"roles.{header}"] = role
    return replace(options, columns=columns, roles=roles)


def learn_columns(
    table: Table, mapped: Mapping[str, str], options: Options, reading: Reading
) -> None:
    """Only what the user said is learned. A column that raised no doubt may do so next month."""
    said = {*options.columns.values(), *options.roles}
    by_header = {header: field.partition(" ")[0] for field, header in mapped.items()}
    for header, matter in _matters(table).items() if said else ():
        if header in by_header and header in said:
            reading.learn(matter, by_header[header])
        elif header not in by_header and (
            header in said | table.declined or field_of(header) in options.columns
        ):
            reading.learn(matter, UNUSED, Profile(table, header).evidence())


def _matters(table: Table) -> dict[str, str]:
    return {h: f"column:{at}:{hints.undated(table.about(h))}" for at, h in enumerate(table.headers)}


def require(field: str, label: str, names: str, table: Table, reading: Reading) -> None:
    """Say that a field which cannot be done without has no column, and offer the unused ones."""
    if any(question.option == f"columns.{table.scope}{field}" for question in reading.questions):
        return
    reading.error(f"No column gives the {label}. Choose one, or head it {names}.")
    used = {column.header for column in reading.columns if column.field}
    if unused := [h for h in table.headers if h not in used and _samples(table, h)]:
        text = f"Which column gives the {label}?"
        reading.ask(f"columns.{table.scope}{field}", text, column_choices(table, unused))


def chosen_columns(
    table: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> dict[str, str]:
    chosen: dict[str, str] = {}
    given = [(field, header) for field, header in options.columns.items() if header]
    given += [(role, h) for h, role in options.roles.items() if (role, h) not in given]
    for field, header in given:
        if field not in fields and field != UNUSED:
            reading.error(f"There is no field {field!r}. The fields are {', '.join(fields)}.")
        elif header not in table.headers:
            reading.error(f"There is no column {header!r}. There are {', '.join(table.headers)}.")
        elif field == UNUSED:
            continue
        elif header in chosen.values():
            reading.error("Chosen for two fields. A column can give only one.", column=header)
        elif field in chosen and field not in SHARED_FIELDS:
            reading.error(f"Column {chosen[field]} gives “{fields[field]}” already.", column=header)
        else:
            _add(chosen, field, header)
            if unit := headings.wrong_unit(table, field, header):
                reading.note(
                    f"Marked as {unit} in the sheet, and read as you chose.", column=header
                )
    return chosen


def _named_field(table: Table, header: str) -> str | None:
    field, unit = field_of(header), table.units.get(header, "")
    if field == "status":
        return words.status_field(header, table.column(header))
    if field == "finding_age" and unit_named(unit):
        return f"finding_{unit_named(unit)}"
    if field:
        return field
    if field_of(words.without_side(table.about(header))) == "finding":
        return "finding"
    whole = field_of(table.about(header))
    return whole if whole != "status" else None


def _how(header: str, field: str) -> str:
    named = field_of(header)
    if named == "status":
        return "Recognized by its values"
    stands_in = _STAND_INS.get(named or "") == field
    return "Taken as the age at inspection" if stands_in else "Recognized by its header"


def _samples(table: Table, header: str) -> list[str]:
    index = table.headers.index(header)
    filled = (row[index] for row in table.rows if row[index] != "")
    texts = dict.fromkeys(shown_text(cell)[:60] for cell in itertools.islice(filled, 50))
    return list(texts)[:3]


def column_choices(table: Table, headers: list[str]) -> dict[str, str]:
    return {header: f"{header} ({'; '.join(_samples(table, header))})" for header in headers}
