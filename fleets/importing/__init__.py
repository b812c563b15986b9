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

# Each is loaded when it is first asked for, as the process that opens a workbook needs few of them.
if TYPE_CHECKING:
    from fleets.importing.cells import Cell, text_of
    from fleets.importing.export import write_csv
    from fleets.importing.headers import FIELDS, FINDING_FIELDS
    from fleets.importing.limits import MAX_AIRPLANES, MAX_BYTES, UnreadableFile
    from fleets.importing.options import Options
    from fleets.importing.reading import Choice, Column, Problem, Question, Reading
    from fleets.importing.roster import read_findings, read_fleet
    from fleets.importing.table import Table
    from fleets.importing.templates import csv_template, xlsx_template
else:
    _LIGHTEST_FIRST = ("limits", "cells", "templates", "reading", "options", "headers", "roster")

    def __getattr__(name: str) -> object:
        for module in _LIGHTEST_FIRST if name in __all__ else ():
            if name in (defined := vars(import_module(f"{__name__}.{module}"))):
                return defined[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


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
