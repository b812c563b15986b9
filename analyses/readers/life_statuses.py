"""What the status column of a life table says of each row."""

import re

from analyses.readers.life_columns import is_named
from fleets.importing import Options, Reading, Table, hints, text_of
from fleets.importing.cells import is_missing, words_of
from fleets.importing.quantities import rough_number
from fleets.importing.words import MOST_QUESTIONS, key_of

_CHOICES = {
    "failed": "Failed at that age",
    "failed_before": "Found failed or cracked at that age, so failed before it",
    "failed_between": "Found failed at that age, and sound at its from_age",
    "suspended": "Had not failed by that age",
}
_STATUSES = {
    **dict.fromkeys(("failed", "failure", "fail", "f"), "failed"),
    **dict.fromkeys(("suspended", "suspension", "suspense", "s"), "suspended"),
    **dict.fromkeys(("censored", "right censored"), "suspended"),
    **dict.fromkeys(("failed before", "failedbefore", "left censored"), "failed_before"),
    **dict.fromkeys(("failed between", "failedbetween", "interval censored"), "failed_between"),
}
# Tools differ on whether 1 is a failure, so flags are read only under a header that says which.
_FLAGS = {
    **dict.fromkeys(("failed", "event"), ("failed", "suspended")),
    **dict.fromkeys(("censored", "suspended"), ("suspended", "failed")),
}


def meanings_of(header: str, options: Options) -> dict[str, str]:
    given = {key_of(word): str(meaning) for word, meaning in options.life_words.items()}
    if words_of(header) not in _FLAGS:
        return _STATUSES | given
    yes, no = _FLAGS[words_of(header)]
    flags = dict.fromkeys(("1", "true", "yes", "y"), yes)
    flags |= dict.fromkeys(("0", "false", "no", "n"), no)
    return {word: meaning for word, meaning in _STATUSES.items() if word != "f"} | flags | given


def outcomes_of(
    table: Table, columns: dict[str, str], counts: list[float], options: Options, reading: Reading
) -> list[list[tuple[str, float]]]:
    """For each row, how many units have which status."""
    header = columns["status"]
    kind = _failed_as(table, columns, options, reading)
    if kind == "flags":
        statuses = _statuses(table, header, options, reading)
        return [[(s, count)] if s else [] for s, count in zip(statuses, counts, strict=True)]
    outcomes: list[list[tuple[str, float]]] = []
    for number, cell, count in zip(table.numbers, table.column(header), counts, strict=True):
        failed = rough_number(cell)
        if kind and (failed is None or failed % 1 or not 0 <= failed <= count):
            cause = "The failures must be a whole number, and no more than the count."
            reading.error(cause, number, header, text_of(cell))
        parts = []
        if kind and failed is not None:
            parts = [(kind, failed), ("suspended", count - failed)]
        outcomes.append([part for part in parts if part[1]])
    return outcomes


def _failed_as(
    table: Table, columns: dict[str, str], options: Options, reading: Reading
) -> str | None:
    """Beside a count, `Failed` may be a flag for the whole row or the number in it that failed."""
    header, counted = columns["status"], columns.get("count")
    if options.failed_as or not counted or words_of(header) != "failed":
        return options.failed_as or "flags"
    numbers = {rough_number(cell) for cell in set(table.column(header))}
    sampled = hints.says(counted, hints.INSPECTED) or re.search(
        "test|sampl|risk|total|popul", counted.lower()
    )
    if None in numbers or (numbers <= {0, 1} and not sampled):
        if None not in numbers and not is_named(counted):
            reading.note(
                f"A 1 is read as saying that all of the row's {counted} failed.", column=header
            )
        return "flags"
    choices = {
        "failed_before": f"How many of {counted} were found failed at that age",
        "failed": f"How many of {counted} failed at that very age",
        "flags": "1 if the whole row failed, and 0 if none did",
    }
    return reading.ask("failed_as", f"What are the numbers in column {header}?", choices)


def _statuses(table: Table, header: str, options: Options, reading: Reading) -> list[str | None]:
    meanings, cells = meanings_of(header, options), table.column(header)
    found = {cell: meanings.get(key_of(cell)) for cell in dict.fromkeys(cells)}
    for number, cell in zip(table.numbers, cells, strict=True):
        if found[cell] is None:
            cause = "The status must be failed, suspended, failed_before or failed_between."
            reading.error(cause, number, header, text_of(cell))
    unknown = dict.fromkeys(key_of(cell) for cell in found if found[cell] is None)
    for word in unknown if len(unknown) <= MOST_QUESTIONS else ():
        if not is_missing(word):
            reading.ask(
                f"life_words.{word}", f"What does “{word[:60]}” mean in column {header}?", _CHOICES
            )
    return [found[cell] for cell in cells]
