"""A cell means what the person saw, in every format.

files/looks.xlsx, .xls and .ods are the xlsb below, as LibreOffice read and saved it.
"""

from pathlib import Path

import pytest

from fleets.importing import read_fleet
from fleets.importing.cells import shown_text
from fleets.importing.formats.looks import Look, sums_rows
from tests.support import xlsb

FILES = Path(__file__).parent / "files"
XLSB = xlsb.workbook(
    [
        ["MSN", "TSN", "CSN"],
        [(5600042, xlsb.DASHED), 41250, "19870^1"],
        ["102^2", 38000, 17500],
        [(103, xlsb.STRUCK), (52000, xlsb.STRUCK), (24810, xlsb.STRUCK)],
        [104, 9000, 4000],
    ],
    hidden_column=1,
    hidden_row=5,
)
HTML = (
    b"<table><tr><th>MSN<th style='display:none'>TSN<th>CSN<tr><td>560-0042<td>41250<td>19870<sup>1"
    b"<tr><td>102<sup>2</sup><td>38000<td><del>17000</del> 17500"
    b"<tr style='text-decoration: line-through'>"
    b"<td>103<td>52000<td>24810<tr hidden><td>104<td>9000<td>4000</table>"
)


@pytest.mark.parametrize("kind", ["xlsb", "html", "xlsx", "xls", "ods"])
def test_formats_footnotes_struck_rows_and_hidden_ones(kind):
    data = {"xlsb": XLSB, "html": HTML}.get(kind) or (FILES / f"looks.{kind}").read_bytes()
    reading = read_fleet(data, "f")
    assert [(record["serial"], record["cycles"]) for record in reading.records] == [
        ("560-0042", 19870),
        ("102", 17500),
        ("103", 24810),
        ("104", 4000),
    ]
    notes = "\n".join(map(str, reading.problems))
    for note in ("row 4: Struck out", "column TSN: Hidden", "row 5: Hidden"):
        assert note in notes
    assert [row.number for row in reading.grids[0].rows if row.struck] == [4]


def test_an_error_in_a_binary_workbook_is_no_blank():
    assert "#DIV/0!" in read_fleet(xlsb.workbook([["MSN", "TSN"], [1, None]]), "f").obstacles


@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        *(("000-0000", "000-0042"), ('"RB-"000', "RB-042"), ("\\A0000\\B;@", "A0042B")),
        *(('"SN "General', "SN 42"), ("#,##0", "42"), ("0.00", "42"), ("0_);[Red](0)", "42")),
    ],
)
def test_number_formats(number_format, shown):
    assert shown_text(Look(number_format).shown(42.0)) == shown


def test_a_formula_is_a_total_only_over_other_rows_of_its_own_column():
    assert all(
        sums_rows(each, 9, "C")
        for each in ("SUM(C2:C8)", "of:=MAX([.C2:.C8])", "SUBTOTAL(109,[TSN])")
    )
    others = (
        "SUM(D9:F9)",
        "SUM(B2:B8)",
        "COUNTA(C$2:C9)",
        "SUM(Log!C2:C8)",
        "SUM(T[@[Jan]:[Dec]])",
    )
    assert not any(sums_rows(each, 9, "C") for each in others)
