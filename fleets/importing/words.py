"""Words for findings and service status. One that could go either way is asked about."""

import re
from collections import Counter
from collections.abc import Mapping

from fleets.importing import hints
from fleets.importing.cells import Cell, is_missing, text_of, words_of
from fleets.importing.headers import field_of
from fleets.importing.reading import Reading
from fleets.importing.table import Table
from taram_site.wording import first_few

MOST_QUESTIONS = 20
FINDING_CHOICES = {
    "cracked": "Cracked",
    "clean": "Inspected and clean",
    "uninspected": "Not inspected",
}
STATUS_CHOICES = {"in_service": "In service, or may return to it", "retired": "Retired for good"}


def _meanings(**lists: str) -> dict[str, str]:
    return {word: meaning for meaning, words in lists.items() for word in words.split(", ")}


_FINDINGS = _meanings(
    cracked="cracked, crack, cracks, cracking, crack found, cracks found, found cracked",
    clean="clean, no crack, no cracks, no crack found, no cracks found, not cracked, uncracked, "
    "no finding, no findings, nil findings, no defect, no defects, no defects found, nff, "
    "no fault found, inspected clean, crack free, pass, passed",
    uninspected="uninspected, not inspected, not yet inspected, pending, due",
)
_STATUSES = _meanings(
    in_service="in service, active, operating, operational, flying, in operation, on order",
    retired="retired, scrapped, written off, destroyed, parted out, dismantled, broken up, "
    "permanently withdrawn",
)
_IDLE = {"stored", "storage", "in storage", "parked", "inactive", "withdrawn", "wfu"}
YES, NO = ("yes", "y", "true", "1", "x", "✓", "✔"), ("no", "n", "false", "0")


def key_of(cell: Cell) -> str:
    """The form in which a word is looked up. A question mark or a sign stays: it may matter."""
    text = text_of(cell).casefold().rstrip(".")
    return re.sub(r"(?<=[^\W\d])[_-](?=[^\W\d])", " ", re.sub(r"^([01])\.0$", r"\1", text))


def is_no_crack(cell: Cell) -> bool:
    """Whether the cell is known not to tell of a crack."""
    word = key_of(cell)
    return _FINDINGS.get(word, "cracked") != "cracked" or word in NO or is_missing(word)


def is_in_service(cell: Cell) -> bool:
    return _STATUSES.get(key_of(cell)) == "in_service"


def looks_like_date(cell: Cell) -> bool:
    text = text_of(cell)
    return len(text) > 3 and any(map(str.isdigit, text))


def status_field(header: str, cells: list[Cell]) -> str | None:
    """The field that a column with a header such as `Status` gives, going by its words."""
    found = {key_of(cell) for cell in set(cells)}
    if any(_FINDINGS.get(word) in ("cracked", "clean") for word in found):
        return "finding"
    if found & (_STATUSES.keys() | _IDLE):
        return "retired"
    if words_of(header) in ("active", "in service"):
        if found & {*YES, *NO}:
            return "retired"
        return "delivered" if words_of(header) == "in service" else None
    return "finding" if words_of(header) == "inspection status" else None


def mostly(field: str, cells: list[Cell]) -> bool:
    """Whether most of a column is words for a finding, or for service and retirement."""
    counts = Counter(cell for cell in cells if isinstance(cell, str) and cell)
    known = _FINDINGS if field == "finding" else _STATUSES
    found = [(known.get(key_of(cell)), count) for cell, count in counts.most_common(MOST_QUESTIONS)]
    matters = any(meaning in ("cracked", "retired") for meaning, _ in found)
    return matters and 2 * sum(count for meaning, count in found if meaning) > counts.total()


def refuse_retirements(table: Table, header: str, reading: Reading) -> None:
    """In a column of findings, `retired` would be lost whichever finding it was said to mean."""
    cells = table.column(header)
    retired = {cell for cell in set(cells) if _STATUSES.get(key_of(cell)) == "retired"}
    for number, cell in zip(table.numbers, cells, strict=True) if retired else ():
        if cell in retired:
            cause = "A retirement among findings. Give it a column of its own, headed retired."
            reading.error(cause, number, header, text_of(cell))


def without_side(text: str) -> str:
    """`RH finding` gives `finding`."""
    return " ".join(hints.SIDE.sub("", words_of(text)).split())


def finding_meanings(header: str, given: Mapping[str, str]) -> dict[str, str]:
    """Under `Cracked`, yes is plain. No is not: it may mean clean or not yet inspected."""
    asks = re.fullmatch(r"cracked|cracks?( found)?", without_side(header.partition("(")[0]))
    known = _FINDINGS | (dict.fromkeys(YES, "cracked") if asks else {})
    return known | {key_of(word): meaning for word, meaning in given.items()}


def status_meanings(header: str, given: Mapping[str, str]) -> dict[str, str]:
    known = _STATUSES | {"none": "in_service"}
    if field_of(header) == "retired":
        known |= dict.fromkeys(YES, "retired") | dict.fromkeys(NO, "in_service")
    elif words_of(header) in ("active", "in service"):
        known |= dict.fromkeys(YES, "in_service")
    return known | {key_of(word): meaning for word, meaning in given.items()}


def read_words(
    table: Table,
    header: str,
    meanings: Mapping[str, str],
    option: str,
    choices: dict[str, str],
    reading: Reading,
    topic: re.Pattern[str] | None = None,
) -> list[str | None]:
    """The meaning of each cell of a column. Asks about each word that `meanings` lacks.

    With a `topic`, the cells are remarks. Those that touch on it are asked about a few at a time,
    and the others mean nothing.
    """
    cells = table.column(header)
    keys = {c: key_of(c) for c in set(cells) if not topic or hints.says(text_of(c), topic)}
    unknown = _unknown(table, cells, keys, meanings)
    if not topic and len(unknown) > MOST_QUESTIONS:
        cause = f"Too many words to ask about. Use {' or '.join(choices)}, or leave the column out."
        for word, numbers in unknown.items():
            for number in numbers:
                reading.error(cause, number, header, word)
    else:
        meanings = {**meanings, **_ask_words(header, unknown, option, choices, reading)}
    return [meanings.get(keys[cell]) if cell in keys else None for cell in cells]


def _unknown(
    table: Table, cells: list[Cell], keys: Mapping[Cell, str], meanings: Mapping[str, str]
) -> dict[str, list[int]]:
    """The rows of each word among `keys` that has no meaning."""
    # "None" as a finding may be "no cracks" or "no value".
    said = {cell: word for cell, word in keys.items() if word == "none" or not is_missing(word)}
    words = {cell: word for cell, word in said.items() if word not in meanings}
    unknown: dict[str, list[int]] = {}
    for number, cell in zip(table.numbers, cells, strict=True) if words else ():
        if cell in words:
            unknown.setdefault(words[cell], []).append(number)
    return unknown


def _ask_words(
    header: str,
    unknown: dict[str, list[int]],
    option: str,
    choices: dict[str, str],
    reading: Reading,
) -> dict[str, str]:
    """Returns the meanings that are remembered."""
    recalled: dict[str, str] = {}
    for asked, (word, numbers) in enumerate(unknown.items()):
        if asked - len(recalled) >= MOST_QUESTIONS:
            break
        text = f"What does “{word[:120]}” mean in column {header} (row {first_few(numbers, 1)})?"
        if meaning := reading.ask(f"{option}.{word}", text, choices):
            recalled[word] = meaning
    return recalled
