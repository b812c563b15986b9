"""Exporting workbooks, changing their cells, and having LibreOffice recalculate them."""

import csv
import io
import os
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from analyses.engine import compute, parse
from analyses.reports.spreadsheet.workbook import Cover, workbook

# Every sheet in UTF-8, with text in quotes and numbers as shown. An xlsx takes twice as long.
_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true,true,true,false,false,-1"


def exported(document, results=None):
    results = results or compute(document, studies=False)
    return workbook(parse(document), results, Cover("DRAFT", "Test"))


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def named(book, name):
    ((sheet, place),) = book.defined_names[name].destinations
    return book[sheet][place.replace("$", "")]


def cells(book):
    return (cell for sheet in book for row in sheet.iter_rows() for cell in row)


def changed(content, values):
    """With other values in some cells, each given by its name or as `Sheet!A1`."""
    book = opened(content)
    for name, value in values.items():
        sheet, _, place = name.rpartition("!")
        (book[sheet][place] if sheet else named(book, name)).value = value
    return saved(book)


class Calculated:
    """A workbook's values, from the files that LibreOffice wrote of its sheets."""

    def __init__(self, content, folder, number):
        with zipfile.ZipFile(io.BytesIO(content)) as file:
            listing = file.read("xl/workbook.xml").decode()
        self.sheets = {
            name: (folder / f"{number}-{name}.csv").read_text(encoding="utf-8")
            for name in re.findall('<sheet [^>]*?name="(.+?)"', listing)
        }
        self.summary = list(
            csv.reader(io.StringIO(self.sheets["Summary"]), quoting=csv.QUOTE_NONNUMERIC)
        )
        places = re.findall(r"""name="(\w+)">'?Summary'?!\$([A-Z])\$(\d+)<""", listing)
        self.names = {name: (int(row) - 1, ord(letter) - ord("A")) for name, letter, row in places}

    def value(self, name, to_the_right=0):
        """Of a named cell of the summary."""
        row, column = self.names[name]
        found = self.summary[row][column + to_the_right]
        return None if found == "" else found

    def texts(self):
        """Of every cell. That of an error starts with # or Err."""
        rows = (row for text in self.sheets.values() for row in csv.reader(io.StringIO(text)))
        return set().union(*rows)


def _write_showing_every_figure(content, path):
    """Only the formats of the summary's numbers change. Unformatted, 1E-13 has eight figures."""
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(path, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if name == "xl/styles.xml":
                part = re.sub(rb'(?<=formatCode=")[^"]*E\+00[^"]*', b"0.00000000000000E+00", part)
            copy.writestr(name, part)


def recalculated(workbooks, folder):
    """The values that LibreOffice, with its default settings, finds on opening each workbook."""
    office = shutil.which("soffice")
    if office is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed.")
    files = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for file, content in zip(files, workbooks.values(), strict=True):
        _write_showing_every_figure(content, file)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", _CSV, "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=600)
    return {
        name: Calculated(content, folder / "out", number)
        for number, (name, content) in enumerate(workbooks.items())
    }
