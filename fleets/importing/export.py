"""Writing tables that a spreadsheet will open."""

import csv
import io
from collections.abc import Iterable

_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def write_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 CSV, with the byte-order mark that Excel needs. None is an empty cell.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers are unchanged.
    Every text is quoted, so a spreadsheet set to split at semicolons finds no new cell inside one.
    """
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_as_text(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _as_text(cell: object) -> object:
    if cell is None or isinstance(cell, int | float):
        return cell
    text = str(cell)
    risky = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(_FORMULA_SIGNS)
    return "'" + text if risky else text
