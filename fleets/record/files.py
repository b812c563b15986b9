"""From uploaded bytes to a `DataFile` that is ready to be imported or sent."""

import hashlib
import re

from django.utils.module_loading import import_string

from fleets import importing
from fleets.importing import Options, Reading
from fleets.importing.memory import Recall, note_recalled
from fleets.models import DataFile, Kind, Unit
from fleets.record.errors import Refused
from fleets.record.snapshots import Record
from taram_site.jobs.offload import once

MAX_ATTACHMENTS = 20
_LONGEST_NAME = 200
_UNIT_QUESTION = (
    "Which unit of age does the analysis of this condition use? "
    "Ages at inspection and crack growth are kept in it."
)


def safe_name(name: str) -> str:
    """A name that is one line and no path, whatever the browser sent. It keeps its ending."""
    last = re.split(r"[/\\]", name)[-1]
    shown = "".join(letter if letter.isprintable() and letter != '"' else "_" for letter in last)
    return shown[-_LONGEST_NAME:].strip(" .") or "file"


def check_size(name: str, size: int) -> None:
    if size > importing.MAX_BYTES:
        raise Refused(f"{safe_name(name)} is over the limit of {importing.MAX_BYTES >> 20} MB.")


@once
def read(
    kind: str, name: str, content: bytes, options: Options, recall: Recall | None = None
) -> Reading:
    """The importer's reading, which also asks for the unit if there are findings without one."""
    reader = importing.read_fleet if kind == Kind.LIST else importing.read_findings
    reading = reader(content, name, options, recall)
    reading.age_unit = reading.age_unit or options.age_unit
    if reading.age_unit is None and any("finding" in row for row in reading.records):
        reading.age_unit = reading.ask("age_unit", _UNIT_QUESTION, dict(Unit.choices))
        note_recalled(reading)
    return reading


def data_file(
    *,
    kind: str,
    name: str,
    content: bytes,
    options: Options,
    figures: Record | None = None,
    replaces: bool = False,
    reading: Reading | None = None,
) -> DataFile:
    """A list or findings, read and not yet saved. `options.as_of` is the date of the data."""
    reading = reading or read(kind, safe_name(name), content, options)
    if options.as_of is None:
        raise Refused("Give the date of the data.")
    if not reading.ok:
        raise Refused(*reading.obstacles.splitlines())
    for option, answer in reading.recalled.items():  # The record holds all that it was read by.
        options = options.answer(option, answer)
    file = attachment(name=name, content=content)
    file.kind, file.options, file.as_of = kind, options.to_json(), options.as_of
    file.figures, file.replaces, file.unit = figures or {}, replaces, reading.age_unit or ""
    file.records, file.count = reading.records, len(reading.records)
    file.finding_count = sum("finding" in row for row in reading.records)
    file.columns = [[c.header, importing.FIELDS[c.field]] for c in reading.columns if c.field]
    file.notes = [str(problem) for problem in reading.problems]
    return file


def attachment(*, name: str, content: bytes) -> DataFile:
    """A file of any kind, not yet saved. It is kept and handed back, and never opened."""
    check_size(name, len(content))
    return DataFile(
        kind=Kind.ATTACHMENT,
        name=safe_name(name),
        content=content,
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
    )


def fault_trees(*, name: str, content: bytes) -> DataFile:
    """An attachment that has been read as fault trees. `records` has their marks."""
    file = attachment(name=name, content=content)
    try:
        tops, file.records, file.notes = import_string("analyses.trees.submitted.checked")(content)
    except ValueError as error:
        raise Refused(f"{file.name} was not read. {error}") from None
    file.options = {"tops": tops}
    return file
