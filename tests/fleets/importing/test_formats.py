"""The same small fleet, however it was saved. The workbooks in files/ were saved by LibreOffice."""

import datetime
import io
import os
import pickle
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from fleets.importing import Options, limits, read_fleet
from tests.support.files import ROOT

FILES = Path(__file__).parent / "files"
CSV = "serial,model,hours\n0042,Série 1,61250.5\nA-7,200,12\n"
FLEET = [
    {"serial": "0042", "model": "Série 1", "hours": 61250.5},
    {"serial": "A-7", "model": "200", "hours": 12},
]
HTML = (
    "<html><table><tr><td colspan=3>Fleet<tr><th>S/N<th>Model<th>Flight<br>hours"
    "<tr><td>0042<td>S&eacute;rie&nbsp;1<td>61,250.5<sup>1</sup><tr><td>A-7<td>200<td>12</table>"
)
XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>{}</Table>
</Worksheet></Workbook>""".format(
    "".join(
        "<Row>"
        + "".join(f"<Cell><Data>{cell}</Data></Cell>" for cell in line.split(","))
        + "</Row>"
        for line in CSV.splitlines()
    )
)


def workbook(rows, change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def archive(name, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(name, content)
    return out.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        *(CSV.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CSV.replace(",", separator).encode() for separator in ("\t", "|", " ; ", "   ")),
        *(CSV.replace("\n", ending).encode() for ending in ("\r", "\r\n", "\r\r\n", ",,\n,,\n")),
        CSV.replace(",", ";").replace(".", ",").encode(),
        ("sep=;\n" + CSV.replace(",", ";")).encode(),
        CSV.replace("0042", '"=""0042"""').encode(),
        CSV.replace("é", "e\u0301").encode(),
        HTML.encode(),
        XML.encode(),
    ],
)
def test_text_formats(data):
    assert read_fleet(data, "fleet.xlsx").records == FLEET


@pytest.mark.parametrize("name", ["saved.xlsx", "saved.xls", "saved.ods"])
def test_workbooks_keep_zeros_durations_merged_cells_and_errors(name):
    data = (FILES / name).read_bytes()
    reading = read_fleet(data, "fleet.csv", Options(sheet="Fleet"))
    keys = ("serial", "delivered", "hours", "cycles", "retired", "finding")
    assert [tuple(map(record.get, keys)) for record in reading.records] == [
        ("0042", "1998-03-04", 61250.5, 30125, None, "cracked"),
        ("0107", "2001-11-25", 12.25, 10, True, "cracked"),
        ("A-77", "2012-01-02", 22410.75, 9950, None, "clean"),
    ]
    assert [problem.rows for problem in reading.problems if "Hidden" in problem.cause] == [[6]]
    (error,) = read_fleet(data, name, Options(sheet="Faulty")).errors
    assert (error.rows, error.column, error.values) == ([2], "TSN", ["#DIV/0!"])


def test_two_likely_sheets_are_asked_about():
    (question,) = read_fleet((FILES / "saved.xlsx").read_bytes(), "f").questions
    assert [choice.value for choice in question.choices] == ["Fleet", "Faulty", "*"]


def test_a_code_page_is_asked_about_where_it_matters():
    data = "serial,hours\nБорт1,5\n".encode("cp1251")
    (question,) = read_fleet(data, "f").questions
    (choice,) = [c for c in question.choices if c.value == "cp1251"]
    assert choice.label.endswith("Борт1")
    options = Options().answer(question.option, choice.value)
    assert read_fleet(data, "f", options).records[0]["serial"] == "Борт1"


def far_cell(address):
    return workbook([["serial"], [1]], lambda sheet: sheet.__setitem__(address, 1))


REPEATED = (
    '<d xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><t:table>'
    '<t:table-row t:number-rows-repeated="999999999"><t:table-cell><x:p>1</x:p></t:table-cell>'
    "</t:table-row></t:table></d>"
)
REFUSED = {
    "empty": lambda: b" \n,,\n",
    "PDF": lambda: b"%PDF-1.7",
    "JSON": lambda: b'{"airplanes": []}',
    "not text": lambda: bytes(range(256)),
    "damaged": lambda: (FILES / "saved.xlsx").read_bytes()[:2000],
    "not an xlsx": lambda: archive("fleet.csv", CSV),
    "cut short": lambda: HTML.encode()[:-9],
    "Row 2 has a quotation mark": lambda: b'serial,model,hours\n1,"a,5\n2,b,6\n',
    "Row 3 has a quotation mark": lambda: b'serial,model,hours\n0,a,1\n1,"a,5\n2,b,6\n3,c",7\n',
    "row 3: More cells": lambda: b"serial,hours,finding\n1,5,\n2,41,250,\n3,6,\n",
    "NOT CALCULATED": lambda: workbook([["serial", "hours"], [1, "=2+2"]]),
    "into a date": lambda: workbook([["serial", "hours"], [datetime.date(2001, 3, 1), 4]]),
    "50 MB": lambda: bytes(limits.MAX_BYTES + 1),
    "250,000 airplanes": lambda: b"serial\n" + b"1\n" * 252_000,
    "too many rows": lambda: archive("content.xml", REPEATED),
    "20,000,000 cells": lambda: far_cell("XFD1048576"),
    "Delete unused columns": lambda: b"serial" + b",x" * 900 + b"\n1" * 30_000,
    "no text encoding": lambda: b"<meta charset=punycode><table>\xe9",
    "1,000 columns": lambda: far_cell("XFD2"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(cause):
    reading = read_fleet(REFUSED[cause](), "f")
    assert cause in reading.obstacles
    assert reading.records == []


def test_unpacked_size_is_judged_before_unpacking():
    data = bytearray(archive("content.xml", "<a/>"))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (2**31).to_bytes(4, "little")
    assert "Unpacked" in read_fleet(bytes(data), "f").obstacles


def test_a_reader_that_is_paused_while_it_answers_loses_nothing():
    """A pause cuts a write short, and unbuffered output does not send the rest."""
    text, command = "x" * 10**6, [sys.executable, "-u", "-m", "fleets.importing.formats.worker"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as child:
        with child.stdin:
            pickle.dump(f"<table><tr><td>{text}</table>", child.stdin)
        start = child.stdout.read(1000)
        child.send_signal(signal.SIGSTOP)
        os.waitpid(child.pid, os.WUNTRACED)
        child.send_signal(signal.SIGCONT)
        (sheet,) = pickle.loads(start + child.stdout.read())
    assert sheet.rows == {1: [text]}
