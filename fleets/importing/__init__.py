"""Reading fleet lists, findings and other tables as people really save them. No Django.

    reading = read_fleet(data, "fleet.xlsx", options)
    for question in reading.questions:   # ask the user, then read again with
        options = options.answer(question.option, chosen.value)
    if reading.ok:
        save(reading.records)

`formats` turns bytes into sheets, `table` finds the header, `mapping` names the columns, `rows`
picks out the airplanes, `fields` reads the values and `roster` makes the records. `headings` and
`doubts` ask about whatever else on the sheet could matter, and `plausibility` checks the result.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from fleets.importing.cells import Cell, text_of
from fleets.importing.export import write_csv
from fleets.importing.limits import MAX_AIRPLANES, MAX_BYTES
from fleets.importing.options import Options
from fleets.importing.reading import Choice, Column, Problem, Question, Reading, UnreadableFile
from fleets.importing.templates import csv_template, xlsx_template

# Loaded when they are first asked for, since the process that opens a workbook needs none of them.
if TYPE_CHECKING:
    from fleets.importing.headers import FIELDS, FINDING_FIELDS
    from fleets.importing.roster import read_findings, read_fleet
    from fleets.importing.table import Table
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("fleets.importing.roster"), name)


__all__ = [
    "FIELDS",
    "FINDING_FIELDS",
    "MAX_AIRPLANES",
    "MAX_BYTES",
    "Cell",
    "Choice",
    "Column",
    "Options",
    "Problem",
    "Question",
    "Reading",
    "Table",
    "UnreadableFile",
    "csv_template",
    "read_findings",
    "read_fleet",
    "text_of",
    "write_csv",
    "xlsx_template",
]
