"""The header of a table, with the rows of text above and below it that bear on its columns."""

import itertools
import re
from dataclasses import dataclass, field

from fleets.importing.cells import Cell, column_name, is_missing, text_of
from fleets.importing.formats.sheet import Sheet
from fleets.importing.headers import is_unit
from fleets.importing.hints import ASIDE, CYCLES, HOURS, says

_QUALIFIER = re.compile(
    r"^(?:engine|apu|propeller|(?:landing )?gear|part|component|remaining|since (?!new))"
    r"|overhaul|thousands|x ?1,?000",
    re.I,
)
_MOST_LEVELS = 3


@dataclass
class Heads:
    """By header: the `headings` that stand over or under it, and its unit in a row of `units`.

    `rows` are the numbers of the rows that all this came from.
    """

    headers: list[str]
    rows: list[int]
    headings: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)


def read_heads(sheet: Sheet, header_row: int, width: int) -> Heads:
    header = _texts(sheet.rows.get(header_row, []), width)
    names = _with_upper_row(header, sheet, header_row - 1)
    levels: list[list[str]] = []
    rows = [header_row] if header_row else []
    for number in range(header_row - 1, header_row - 1 - _MOST_LEVELS, -1):
        if not any(level := _spread(sheet, number, header)):
            break
        levels.insert(0, level)
        rows.insert(0, number)
    units = [""] * width
    if header_row and (second := _second_row(sheet, header_row, header)):
        rows.append(header_row + 1)
        names, units, under = _with_lower_row(names, second)
        levels.append(under)
    heads = Heads(_unique(names), rows)
    for at, name in enumerate(heads.headers):
        texts = dict.fromkeys(level[at] for level in levels)
        heads.headings[name] = [text for text in texts if text and text not in name]
        heads.units[name] = units[at]
    return heads


def _texts(row: list[Cell], width: int) -> list[str]:
    return [text_of(cell)[:200] for cell in row[:width]] + [""] * (width - len(row))


def _with_upper_row(header: list[str], sheet: Sheet, number: int) -> list[str]:
    """A header of two rows: `Hours` under `Since overhaul` must not pass for hours since new."""
    above = _texts(sheet.rows.get(number, []), len(header))
    if not any(above[1:]):
        return header  # a title
    joined: list[str] = []
    group, last = "", 0
    for at, (lower, upper) in enumerate(zip(header, above, strict=True)):
        if at and (upper or at > last):  # the first cell is a title's place
            group, last = upper, sheet.spans.get((number, at), len(header))
        joined.append(f"{group}: {lower}" if lower and _QUALIFIER.search(group) else lower or upper)
    return joined


def _spread(sheet: Sheet, number: int, header: list[str]) -> list[str]:
    """The text that a row puts over each column. An unmerged one holds up to the next."""
    width = len(header)
    texts = _texts(sheet.rows.get(number, []), width)
    if not any(texts[1:]) or (texts[0] and _is_a_line(sheet, number, texts, header)):
        return [""] * width
    spread, text, last = [], "", 0
    for at, own in enumerate(texts):
        if own:
            text, last = own, sheet.spans.get((number, at), width if at else -1)
        spread.append(text if at <= last else "")
    return spread


def _is_a_line(sheet: Sheet, number: int, texts: list[str], header: list[str]) -> bool:
    """Whether a row is a title that its commas have split, or a label with its value."""
    if texts[0].endswith(":"):
        return True
    if any(texts[texts.index("") :] if "" in texts else texts) or (number, 1) in sheet.spans:
        return False
    over_ages = any(
        text and says(name, HOURS, CYCLES) for text, name in zip(texts, header, strict=True)
    )
    return not over_ages or says(texts[0], ASIDE) or len(texts[0].split()) > 2


def _second_row(sheet: Sheet, header_row: int, header: list[str]) -> list[str] | None:
    """The row under the header, if it has words where the rows below it have numbers."""
    texts = _texts(sheet.rows.get(header_row + 1, []), len(header))
    own = [(at, text) for at, text in enumerate(texts) if text and text != header[at]]
    if not own or all(is_missing(text) or not text.strip("-=_:+`") for _, text in own):
        return None
    if all(is_unit(text) for _, text in own):
        return texts
    first = next((at for at, text in enumerate(header) if text), 0)
    if own[0][0] <= first or any(re.fullmatch(r"[\d\W]*\d\W*", text) for _, text in own):
        return None
    below = (row for number, row in sheet.rows.items() if number > header_row + 1)
    sample = [_texts(row, len(header)) for row in itertools.islice(below, 20)]
    numeric = (any(row[at][:1].isdigit() for row in sample) for at, _ in own)
    named = any(re.fullmatch(r"[A-Z-]*\d[\w-]*", text) for _, text in own)  # a serial: this is data
    return texts if any(numeric) and not named else None


def _with_lower_row(upper: list[str], lower: list[str]) -> tuple[list[str], list[str], list[str]]:
    """The names, units and headings that a second row gives. `Hours` over `Total` is one name."""
    names, units, under = list(upper), [""] * len(upper), [""] * len(upper)
    group = ""
    for at, text in enumerate(lower):
        group = upper[at] or group
        spans = at + 1 < len(upper) and not upper[at + 1] and lower[at + 1]
        if not text or text == upper[at]:
            continue
        if not upper[at] or (spans and not is_unit(text)):
            names[at] = f"{group} {text}".strip()
        elif is_unit(text):
            units[at] = text
        else:
            under[at] = text
    return names, units, under


def _unique(names: list[str]) -> list[str]:
    headers: list[str] = []
    for index, name in enumerate(names):
        header = "".join(filter(str.isprintable, name)) or column_name(index)
        while header in headers:
            header = f"{header} ({column_name(index)})"
        headers.append(header)
    return headers
