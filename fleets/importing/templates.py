"""Empty fleet lists to download and fill in."""

import io

from fleets.importing.export import write_csv

# Header, cell format, what to enter.
_COLUMNS = (
    ("serial", "@", "Manufacturer's serial number. One row for each airplane."),
    ("tail", "@", "Registration. Optional."),
    ("model", "@", "Model or series. Optional."),
    ("delivered", "yyyy-mm-dd", "Delivery date, as 2004-02-13."),
    ("hours", "General", "Flight hours since new, as 41250.5."),
    ("cycles", "General", "Flight cycles since new."),
    ("hours_per_day", "General", "This airplane's own utilization. Optional."),
    ("cycles_per_day", "General", "This airplane's own utilization. Optional."),
    ("retired", "General", "yes if permanently out of service. Blank means no."),
    ("finding", "General", "cracked or clean. Blank means not inspected."),
    ("finding_age", "General", "Age at that inspection, in the unit of the analysis. Optional."),
    ("growth", "General", "Time for this crack to reach accident size, in that unit. Optional."),
)


def csv_template() -> bytes:
    return write_csv([[header for header, _, _ in _COLUMNS]])


def xlsx_template() -> bytes:
    """A workbook whose serial column is text, so that Excel keeps leading zeros."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    fleet, guide = book.worksheets[0], book.create_sheet("How to fill in")
    fleet.title, fleet.freeze_panes = "Fleet", "A2"
    for number, (header, cell_format, advice) in enumerate(_COLUMNS, 1):
        fleet.cell(1, number, header).font = Font(bold=True)
        column = fleet.column_dimensions[get_column_letter(number)]
        column.width, column.number_format = 16, cell_format
        guide.append([header, advice])
    guide.column_dimensions["A"].width, guide.column_dimensions["B"].width = 16, 80
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
