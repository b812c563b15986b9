"""A sheet whose header repeats across it may hold several tables of airplanes."""

from fleets.importing.cells import column_name, text_of
from fleets.importing.formats.sheet import Sheet
from fleets.importing.headers import field_of
from fleets.importing.options import Options
from fleets.importing.reading import Reading


def tables_across(sheet: Sheet, header_row: int, options: Options, reading: Reading) -> list[Sheet]:
    """The sheet itself, or one for each table if the user says that they are several."""
    header = [text_of(cell) for cell in sheet.rows.get(header_row, [])]
    filled = [text for text in header if text]
    starts = [at for at, text in enumerate(header) if text and text == filled[0]]
    if len(starts) < 2:
        return [sheet]
    block = filled[: len(filled) // len(starts)]
    if filled != block * len(starts) or not {"serial", "tail"} & set(map(field_of, block)):
        return [sheet]
    if options.columns.get("serial"):
        reading.note("The header repeats across the sheet. Only the chosen serials are read.")
        return [sheet]
    key = f"{sheet.name} side by side".strip()
    answer = reading.ask(
        f"statements.{key}",
        f"The header “{', '.join(block)[:80]}” repeats across the sheet. What is under it?",
        {"tables": "More airplanes: read every table", "nothing": "More about the same airplanes"},
        given=options.statements.get(key),
    )
    if answer == "nothing":
        return [sheet]
    ends = [*starts[1:], max(map(len, sheet.rows.values()))]
    return [_part(sheet, header_row, *each) for each in zip(starts, ends, strict=True)]


def _part(sheet: Sheet, header_row: int, start: int, end: int) -> Sheet:
    def moved(columns: set[int]) -> set[int]:
        return {at - start for at in columns if start <= at < end}

    part = Sheet(f"{sheet.name} from {column_name(start)}".strip(), hidden_rows=sheet.hidden_rows)
    for number, row in sheet.rows.items():
        shared = not any(row[1:]) and (number < header_row or " " in text_of(row[0]))
        part.add(number, row[:1] if shared else row[start:end])
    part.hidden_columns, part.comments = moved(sheet.hidden_columns), sheet.comments
    for mark, rows in sheet.marks.items():
        part.marks[mark] = {n: own for n, columns in rows.items() if (own := moved(columns))}
    return part
