"""Which column gives which field."""

import itertools
from collections.abc import Mapping

from fleets.importing import words
from fleets.importing.cells import column_name, text_of
from fleets.importing.headers import FIELDS, field_of
from fleets.importing.options import Options
from fleets.importing.reading import Column, Reading
from fleets.importing.table import Table

# In a list of findings, plain hours and cycles are those at the inspection.
_STAND_INS = {"hours": "finding_hours", "cycles": "finding_cycles"}


def map_columns(
    table: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> dict[str, str]:
    """The header of each field found. Fills `reading.columns`, and asks where two compete."""
    chosen = _chosen(table, fields, options, reading)
    how = dict.fromkeys(chosen.values(), "Chosen by you")
    named = {header: _named_field(table, header) for header in table.headers if header not in how}
    if not any(f"{name}".startswith("finding_") for name in [*named.values(), *chosen]):
        stand_ins = {name: other for name, other in _STAND_INS.items() if name not in fields}
        named = {header: stand_ins.get(name or "", name) for header, name in named.items()}
    for field, label in fields.items():
        rivals = [header for header, name in named.items() if name == field]
        if field in options.columns or not rivals:
            continue
        rivals = [header for header in rivals if _samples(table, header)] or rivals[:1]
        if any(table.column(rival) != table.column(rivals[0]) for rival in rivals[1:]):
            text = f"More than one column could be “{label}”. Which one is it?"
            reading.ask(f"columns.{field}", text, _choices(table, rivals))
            how |= dict.fromkeys(rivals, f"Could be “{label}”")
        else:
            chosen[field] = rivals[0]
            how[rivals[0]] = _how(rivals[0], field)
    for field in ("finding", "retired"):
        if field in fields and field not in chosen and field not in options.columns:
            _ask_if_overlooked(table, field, [h for h, name in named.items() if not name], reading)
    by_header = {header: field for field, header in chosen.items()}
    for index, header in enumerate(table.headers):
        samples = _samples(table, header)
        if samples or header != column_name(index):
            column = Column(header, by_header.get(header), how.get(header, "Not used"), samples)
            reading.columns.append(column)
    return chosen


def require(field: str, label: str, names: str, table: Table, reading: Reading) -> None:
    """Say that a field which cannot be done without has no column, and offer the unused ones."""
    if any(question.option == f"columns.{field}" for question in reading.questions):
        return
    reading.error(f"No column gives the {label}. Choose one, or head it {names}.")
    if unused := [
        column.header for column in reading.columns if column.samples and not column.field
    ]:
        reading.ask(f"columns.{field}", f"Which column gives the {label}?", _choices(table, unused))


def _ask_if_overlooked(table: Table, field: str, unused: list[str], reading: Reading) -> None:
    """Cracks under a header that we do not know would otherwise be dropped without a word."""
    if likely := [header for header in unused if words.mostly(field, table.column(header))]:
        text = f"The words in column {likely[0]} suggest “{FIELDS[field]}”. Which column gives it?"
        reading.ask(f"columns.{field}", text, _choices(table, likely) | {"": "None of them"})


def _chosen(
    table: Table, fields: Mapping[str, str], options: Options, reading: Reading
) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for field, header in options.columns.items():
        if not header:
            continue
        if field not in fields:
            reading.error(f"There is no field {field!r}. The fields are {', '.join(fields)}.")
        elif header not in table.headers:
            reading.error(f"There is no column {header!r}. There are {', '.join(table.headers)}.")
        elif header in chosen.values():
            reading.error("Chosen for two fields. A column can give only one.", column=header)
        else:
            chosen[field] = header
    return chosen


def _named_field(table: Table, header: str) -> str | None:
    field = field_of(header)
    return words.status_field(header, table.column(header)) if field == "status" else field


def _how(header: str, field: str) -> str:
    named = field_of(header)
    if named == "status":
        return "Recognized by its values"
    return "Recognized by its header" if named == field else "Taken as the age at inspection"


def _samples(table: Table, header: str) -> list[str]:
    index = table.headers.index(header)
    filled = (row[index] for row in table.rows if row[index] != "")
    texts = dict.fromkeys(text_of(cell)[:60] for cell in itertools.islice(filled, 50))
    return list(texts)[:3]


def _choices(table: Table, headers: list[str]) -> dict[str, str]:
    return {header: f"{header} ({'; '.join(_samples(table, header))})" for header in headers}
