"""One finding for each airplane, from however many columns tell of it. A crack is never lost."""

from collections.abc import Mapping, Sequence

from fleets.importing import hints, words
from fleets.importing.cells import Cell, is_missing, text_of
from fleets.importing.mapping import columns_for
from fleets.importing.options import Options
from fleets.importing.quantities import rough_number
from fleets.importing.reading import Reading
from fleets.importing.table import Table

Findings = list[str | None]


def read_finding(
    table: Table, mapped: Mapping[str, str], options: Options, reading: Reading
) -> Findings | None:
    """`cracked`, `clean`, `uninspected` or None for each row. None if nothing gives findings."""
    done = (
        _inspected(table, mapped["inspected"], options, reading) if "inspected" in mapped else None
    )
    headers = columns_for(mapped, "finding")
    results = [_worded(table, header, done is not None, options, reading) for header in headers]
    results += [
        _sized(table, header, options, reading) for header in columns_for(mapped, "crack_size")
    ]
    remarks = [
        _remarked(table, header, options, reading) for header in columns_for(mapped, "remarks")
    ]
    remarks = [column for column in remarks if any(column)]
    states = table.states.items()
    if said := {n: "cracked" if "cracked" in s else "clean" for n, s in states if s != "retired"}:
        remarks.append([said.get(number) for number in table.numbers])
    if not results and not remarks:
        if done:
            reading.note("Not used: no column says what was found.", column=mapped["inspected"])
        return None
    found = (results + remarks)[0]
    if len(results + remarks) > 1:
        rows = zip(table.numbers, zip(*results, *remarks, strict=True), strict=True)
        found = [_worst(number, row, len(headers), reading) for number, row in rows]
    if len(results) > 1:
        reading.note("Several columns give findings. A crack in any of them counts.")
    return _separated(table, found, done, mapped["inspected"], reading) if done else found


def _worst(number: int, row: Sequence[str | None], worded: int, reading: Reading) -> str | None:
    if "cracked" in row:
        return "cracked"
    if "clean" in row and "uninspected" in row:
        reading.note("Clean in one column and not inspected in another, so not inspected.", number)
        return "uninspected"
    if "clean" in row[:worded] and None in row[:worded]:
        reading.note("Clean in one column of findings and blank in another. Read as clean.", number)
    return next(filter(None, row), None)


def _worded(
    table: Table, header: str, separated: bool, options: Options, reading: Reading
) -> Findings:
    words.refuse_retirements(table, header, reading)
    meanings = words.finding_meanings(header, options.finding_words)
    if separated and meanings.get("yes") == "cracked":  # `Inspected?` tells what `no` means
        meanings = dict.fromkeys(words.NO, "clean") | meanings
    return words.read_words(
        table, header, meanings, "finding_words", words.FINDING_CHOICES, reading
    )


def _sized(table: Table, header: str, options: Options, reading: Reading) -> Findings:
    """A size, a count or a date is a crack. Zero says nothing, and words mean what they say."""
    cells = table.column(header)
    sizes = {cell: _is_above_zero(cell) for cell in set(cells)}
    worded = [index for index, cell in enumerate(cells) if sizes[cell] is None]
    found: Findings = ["cracked" if sizes[cell] else None for cell in cells]
    for index, meaning in zip(
        worded, _worded(table.part(worded), header, False, options, reading), strict=True
    ):
        found[index] = meaning
    return found


def _is_above_zero(cell: Cell) -> bool | None:
    text = text_of(cell)
    if (size := rough_number(cell)) is not None:
        return size > 0
    return any(digit in text for digit in "123456789") if text[:1].isdigit() else None


def _remarked(table: Table, header: str, options: Options, reading: Reading) -> Findings:
    """Only the remarks that may tell of a crack are asked about. The others say nothing."""
    meanings = words.finding_meanings("", options.finding_words)
    choices = words.FINDING_CHOICES | {"uninspected": "Nothing about this inspection"}
    found = words.read_words(
        table, header, meanings, "finding_words", choices, reading, hints.CRACK
    )
    return [None if meaning == "uninspected" else meaning for meaning in found]


def _inspected(table: Table, header: str, options: Options, reading: Reading) -> Findings:
    meanings = dict.fromkeys([*words.YES, "done", "inspected"], "yes")
    meanings |= dict.fromkeys([*words.NO, "not inspected", "pending", "due"], "no")
    dated = (cell for cell in set(table.column(header)) if words.looks_like_date(cell))
    meanings |= {words.key_of(cell): "yes" for cell in dated if text_of(cell)[0].isdigit()}
    meanings |= {words.key_of(word): meaning for word, meaning in options.inspected_words.items()}
    choices = {"yes": "Inspected", "no": "Not inspected"}
    found = words.read_words(table, header, meanings, "inspected_words", choices, reading)
    blank = (is_missing(text_of(cell)) for cell in table.column(header))
    return ["blank" if is_blank else answer for answer, is_blank in zip(found, blank, strict=True)]


def _separated(
    table: Table, found: Findings, done: Findings, header: str, reading: Reading
) -> Findings:
    separated: Findings = []
    for number, finding, answer in zip(table.numbers, found, done, strict=True):
        if finding == "cracked" and answer == "no":
            reading.note("Marked as not inspected, yet cracked. The crack is kept.", number, header)
        elif finding == "clean" and answer in ("no", "blank"):
            reading.note("No crack, but not marked as inspected, so not inspected.", number, header)
            finding = "uninspected"
        elif finding is None and answer == "yes":
            reading.note("Inspected with no finding given, so clean.", number, header)
            finding = "clean"
        separated.append(finding)
    return separated
