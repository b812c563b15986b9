"""Exporting workbooks, changing their cells, and having LibreOffice recalculate them."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest

from analyses.engine import compute, parse
from analyses.reports.spreadsheet.workbook import Cover, workbook


def exported(document):
    return workbook(parse(document), compute(document, studies=False), Cover("DRAFT", "Test"))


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


def recalculated(workbooks, folder):
    """The values that LibreOffice, with its default settings, finds on opening each workbook."""
    office = shutil.which("soffice")
    if office is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed.")
    files = [folder / f"{number}.xlsx" for number in range(len(workbooks))]
    for file, content in zip(files, workbooks.values(), strict=True):
        file.write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *files], check=True, capture_output=True, timeout=600)
    return {
        name: opened((folder / "out" / file.name).read_bytes(), data_only=True)
        for name, file in zip(workbooks, files, strict=True)
    }
