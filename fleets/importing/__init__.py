"""Reading fleet lists, findings and other tables as people really save them. No Django."""

from fleets.importing.export import write_csv
from fleets.importing.options import Options
from fleets.importing.reading import Choice, Column, Problem, Question, Reading, UnreadableFile
from fleets.importing.templates import csv_template, xlsx_template

__all__ = [
    "Choice",
    "Column",
    "Options",
    "Problem",
    "Question",
    "Reading",
    "UnreadableFile",
    "csv_template",
    "write_csv",
    "xlsx_template",
]
