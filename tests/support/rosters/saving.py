"""A drawn roster as the bytes of a CSV, an xlsx workbook or a web page."""

import datetime
import html
import io
import itertools
import random

import xlsxwriter

from tests.support.rosters.sheets import Styled


def save(roster):
    return {"csv": _csv, "xlsx": _xlsx, "html": _html}[roster.kind](
        roster, random.Random(roster.seed)
    )


def _text(roster, cell, grouped=False):
    if isinstance(cell, datetime.date):
        return cell.strftime(roster.date_format)
    return f"{cell:,}" if grouped and isinstance(cell, int) else str(cell)


def _spans(row):
    """Each cell with the number of columns that it covers."""
    if row.fate != "headings":
        return [(cell, 1) for cell in row.cells]
    return [(text, len(list(same))) for text, same in itertools.groupby(row.cells)]


def _csv(roster, rng):
    separator, grouped, lines = rng.choice(",,;\t"), rng.random() < 0.3, []
    for row in roster.sheets["Fleet"]:
        cells = [each for cell, span in _spans(row) for each in (cell, *[""] * (span - 1))]
        texts = []
        for column, cell in itertools.zip_longest(roster.columns, cells, fillvalue=""):
            mark = "*" if isinstance(cell, Styled) else ""
            text = _text(
                roster, getattr(cell, "value", cell), grouped and column.role in ("hours", "cycles")
            )
            texts.append(f'"{text}"' if separator in text else text + mark)
        lines.append(separator.join(texts))
    return (
        rng.choice(["\n", "\r\n"]).join(lines).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    )


def _html(roster, _):
    lines = []
    for row in roster.sheets["Fleet"]:
        lines.append("<tr>")
        for cell, span in _spans(row):
            text = html.escape(_text(roster, getattr(cell, "value", cell)))
            text += f"<sup>{cell.footnote}</sup>" if isinstance(cell, Styled) else ""
            lines.append(f"<td colspan={span}>{f'<s>{text}</s>' if row.struck else text}</td>")
    return f"<html><body><table>{''.join(lines)}</table></body></html>".encode()


def _xlsx(roster, rng):
    out, merges = io.BytesIO(), rng.random() < 0.7
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, rows in roster.sheets.items():
            sheet = book.add_worksheet(name)
            for at, column in enumerate(roster.columns):
                sheet.set_column(at, at, 14, None, {"hidden": column.hidden})
            for number, row in enumerate(rows):
                at = 0
                for cell, span in _spans(row):
                    if span > 1 and cell and merges:
                        sheet.merge_range(number, at, number, at + span - 1, cell)
                    elif cell != "":
                        _write(book, sheet, (number, at), cell, {"font_strikeout": row.struck})
                    at += span
    return out.getvalue()


def _write(book, sheet, place, cell, style):
    if isinstance(cell, datetime.date):
        sheet.write_datetime(*place, cell, book.add_format(style | {"num_format": "d-mmm-yy"}))
    elif not isinstance(cell, Styled):
        sheet.write(*place, cell, book.add_format(style) if style["font_strikeout"] else None)
    elif cell.footnote:
        raised = book.add_format(style | {"font_script": 1})
        sheet.write_rich_string(
            *place, book.add_format(style), str(cell.value), raised, cell.footnote
        )
    elif cell.uncalculated:
        sheet.write_formula(*place, f"={cell.value}+0")
    else:
        sheet.write(*place, cell.value, book.add_format(style | {"num_format": cell.number_format}))
