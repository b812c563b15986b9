"""What a cell's style does to the way that it reads: its number format and its font."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fleets.importing.cells import Cell, Formatted
from fleets.importing.formats.sheet import Sheet, padded, zero_digits

_PART = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|.', re.S)
_DURATION = re.compile(r"\[(h+|m+|s+)\]", re.I)


@dataclass(frozen=True)
class Look:
    number_format: str = ""
    struck: bool = False
    raised: bool = False

    @property
    def is_duration(self) -> bool:
        return bool(_DURATION.search(self.number_format))

    @property
    def changes_numbers(self) -> bool:
        return isinstance(self.shown(1234.0), str | Formatted)

    def shown(self, value: float) -> Cell:
        """A whole number through a format such as `0000`, `000-0000` or `"RB-"000`."""
        if not self.number_format or self.number_format == "General":
            return value
        if digits := zero_digits(self.number_format):
            return padded(value, digits)
        if not (value.is_integer() and 0 <= value < 1e15):
            return value
        text = _through(self.number_format[:100].partition(";")[0], f"{value:.0f}")
        return Formatted.of(value, text) if text and text != f"{value:.0f}" else value


def _through(number_format: str, digits: str) -> str | None:
    """None for a format of dates, decimals or thousands, which no serial number has."""
    parts = _PART.findall(number_format)
    places = [at for at, part in enumerate(parts) if part in ("0", "#", "?", "General")]
    if not places or any(len(part) == 1 and part in ".,%@dDmMyYhHsSeE" for part in parts):
        return None
    shown = []
    for at, part in reversed(list(enumerate(parts))):
        if at in places:
            cut = 0 if at == places[0] else -1
            shown.append(digits[cut:] or "0" * (part == "0"))
            digits = digits[:cut]
        elif part[0] not in "_*[":
            shown.append(part[1:] if part[0] == "\\" else part.strip('"'))
    return "".join(reversed(shown)).strip()


def without_marks(sheet: Sheet, number: int, column: int, runs: Iterable[tuple[str, Look]]) -> str:
    """Text in several fonts, without the raised footnote marks and the struck-out parts."""
    written = list(runs)
    whole = "".join(text for text, _ in written)
    kept = "".join(text for text, look in written if not (look.raised or look.struck))
    if not kept.strip():
        if any(look.struck for _, look in written):
            sheet.mark("struck", number, column)
        return "".join(text for text, look in written if not look.raised).strip() or whole.strip()
    if kept.split() != whole.split():
        sheet.mark("trimmed", number, column)
    return kept.strip()


def runs_at(text: str, starts: Iterable[tuple[int, Look]], first: Look) -> list[tuple[str, Look]]:
    """Runs from the offsets at which the font changes, as the binary formats store them."""
    changes = [(0, first), *starts]
    ends = [start for start, _ in changes[1:]] + [len(text)]
    return [(text[a:b], look) for (a, look), b in zip(changes, ends, strict=True) if a < b]


_OF_ROWS = re.compile(
    r"(?:SUBTOTAL|AGGREGATE|SUM|AVERAGE|MEDIAN|COUNTA?|MAX|MIN)\((?:\d+[,;] ?)*"
    r"(?:\[?\.?\$?([A-Z]+)\$?(\d+):\.?\$?\1\$?(\d+)|\w*\[[^@.])"
)


def sums_rows(formula: str, number: int, letters: str) -> bool:
    """Whether a formula is the sum, count, mean or extreme of other rows of its own column."""
    found = _OF_ROWS.search(formula)
    if not found or "!" in formula or "#This Row" in formula:
        return False
    if not found[1]:
        return formula.startswith("SUBTOTAL")  # as the totals row of an Excel table has it
    return found[1] == letters and not int(found[2]) <= number <= int(found[3])
