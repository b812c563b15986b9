"""The shape of a column that is not in use: what kind of values it has, and in which rows."""

import datetime
import re
from collections import Counter
from functools import cached_property

from fleets.importing import dates, hints, words
from fleets.importing.cells import Cell, is_missing, text_of
from fleets.importing.quantities import rough_number
from fleets.importing.table import Table

SAMPLE = 300
STALE_DAYS = 45  # a monthly report may lag by this much
_MOST_WORDS = 2_000
_LETTERS = re.compile(r"[^\W\d]{3}")


class Profile:
    """Kinds are judged on a sample of the filled cells. Alarming words are sought in all."""

    def __init__(self, table: Table, header: str) -> None:
        self.header, self.about, self.cells = header, _about(table, header), table.column(header)
        self.counts = Counter(self.cells)
        self.counts.pop("", None)
        if len(self.counts) < _MOST_WORDS:
            for cell in [cell for cell in self.counts if _is_nothing(cell)]:
                del self.counts[cell]
        self.filled = self.counts.total()

    def says(self, *patterns: re.Pattern[str]) -> bool:
        return hints.says(self.about, *patterns)

    @cached_property
    def rows(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if cell in self.counts]

    @cached_property
    def sample(self) -> list[int]:
        return self.rows[:: self.filled // SAMPLE + 1]

    @cached_property
    def numbers(self) -> dict[int, float]:
        """By row, if nearly all of the column is numbers."""
        found = {
            i: value for i in self.sample if (value := rough_number(self.cells[i])) is not None
        }
        return found if len(found) >= 0.7 * len(self.sample) else {}

    @cached_property
    def dates(self) -> dict[int, datetime.date]:
        """By row, if most of the column is dates or years."""
        found = {i: day for i in self.sample if (day := rough_date(self.cells[i]))}
        return found if len(found) >= 0.7 * len(self.sample) else {}

    @cached_property
    def keys(self) -> set[str]:
        """Its words, if it has few."""
        few = len(self.counts) <= words.MOST_QUESTIONS
        return {words.key_of(cell) for cell in self.counts} if few else set()

    @property
    def is_flags(self) -> bool:
        return bool(self.keys) and self.keys <= {*words.YES, *words.NO}

    def saying(self, pattern: re.Pattern[str]) -> set[Cell]:
        texts = [cell for cell in self.counts if isinstance(cell, str) and not cell.isdigit()]
        if len(texts) > _MOST_WORDS:  # one pass over all of them is far quicker
            if not pattern.search(re.sub(r"[^\w\n]+|_", " ", "\n".join(texts).lower())):
                return set()
            texts = [text for text in texts if _LETTERS.search(text)]
        return {text for text in texts if hints.says(text, pattern)}

    @cached_property
    def unknown_remarks(self) -> list[str]:
        """Remarks on a minority of rows that are not understood, and have no alarming word."""
        return [
            cell
            for cell, count in self.counts.items()
            if isinstance(cell, str)
            and count <= max(3, len(self.cells) // 2)
            and _LETTERS.search(cell)
            and not (hints.alarms(cell) or words.is_no_crack(cell) or hints.is_idle(cell))
        ]

    def evidence(self) -> set[str]:
        """What was in the column when it was set aside. Anything more is cause to ask again."""
        seen = {text_of(cell) for cell in self.saying(hints.CRACK) | self.saying(hints.RETIRED)}
        if self.keys and not self.numbers and not self.dates and not self.says(hints.REMARKS):
            seen |= self.keys
        if self.says(hints.REMARKS):
            seen.update(self.unknown_remarks)
        if self.numbers or self.dates:
            marked = [cell for cell in self.counts if rough_number(cell) != 0]
            if 5 * sum(map(self.counts.__getitem__, marked)) < 4 * len(self.cells):
                seen |= set(map(text_of, marked))  # sizes or dates of a few airplanes, and no ages
        return seen | ({"filled"} if self.filled else set())


def _about(table: Table, header: str) -> str:
    """An engine's heading may seem to reach further than it does, so it excuses only its ages."""
    own = header.rpartition(": ")[2]
    if hints.says(own, hints.HOURS, hints.CYCLES, hints.IDENTITY):
        return table.about(header)
    texts = (*table.headings.get(header, ()), *header.split(": ")[:-1])
    kept = [text for text in texts if not hints.says(text, hints.COMPONENT, hints.PARTIAL)]
    return " ".join(
        [*kept, re.sub(r" \(Column [A-Z]+\)$", "", own), table.units.get(header, "")]
    ).strip()


def _is_nothing(cell: Cell) -> bool:
    return is_missing(text_of(cell)) or (dates.is_placeholder(cell) and len(text_of(cell)) > 7)


def rough_date(cell: Cell) -> datetime.date | None:
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text_of(cell)):
        return None  # as likely an age as one of Excel's day numbers
    try:
        when = dates.parse_date(cell, datetime.date.today().year)
    except ValueError:
        return None
    if isinstance(when, dict):
        return max(each.date for each in when.values())
    return when.date if when else None
