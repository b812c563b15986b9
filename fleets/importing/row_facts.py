"""What can be seen of a table's rows, and a quick sorting into plain airplanes and odd ones."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fleets.importing import hints
from fleets.importing.cells import Cell, shown_text, text_of
from fleets.importing.names import FOOTNOTE
from fleets.importing.options import AIRPLANE_FATES, Options
from fleets.importing.quantities import rough_number
from fleets.importing.reading import Reading, row_key
from fleets.importing.table import Table

TOTAL = re.compile(
    r"(?:grand |sub-? ?|fleet )?(?:totals?|sum|averages?|avg|mean|count|summe|gesamt)(?:$|[ :(])"
    r"|.* (?:sub-?)?totals?:?$",
    re.I,
)
_LABEL = re.compile(r"(.*total|# )|[^:]*:(?: |$)", re.I)


def _rough_column(rows: list[list[Cell]], at: int) -> Callable[[int], float]:
    """The number in each row, or 0. Neighbouring rows ask for the same few."""
    return functools.lru_cache(64)(lambda index: rough_number(rows[index][at]) or 0)


@dataclass
class Rows:
    """`at` is the serial's column, `read` those in use, and `ages` those of them that hold ages."""

    table: Table
    at: int
    read: list[int]
    ages: list[int]
    options: Options
    reading: Reading

    def __post_init__(self) -> None:
        sample = [text_of(row[self.at]) for row in self.table.rows[:200] if row[self.at] != ""]
        letters = sum(name.isupper() and not re.search(r"[\d ]", name) for name in sample)
        self.lettered = 2 * letters > len(sample)
        self.spaced = 2 * sum(" " in name for name in sample) > len(sample)
        self.summed = self.table.sheet.marks.get("total", {})
        self._ages = [_rough_column(self.table.rows, at) for at in self.ages]
        self.plain: list[int] = []
        self.odd: list[int] = []
        run = 0
        for index, row in enumerate(self.table.rows):
            is_plain = self._is_plain(index, row, run)
            (self.plain if is_plain else self.odd).append(index)
            run = run + 1 if is_plain else 0

    def _is_plain(self, index: int, row: list[Cell], run: int) -> bool:
        """`run` plain rows come just before it."""
        name, first = text_of(row[self.at])[:200], row[0]
        if (not name[-1:].isdigit() or " " in name) and not self._is_like_the_rest(name):
            return False
        if len(row) - row.count("") < 2 or name[0] == "#":
            return False
        label = self.at and isinstance(first, str) and _LABEL.match(first)
        if label and (label[1] or not self.is_aged(index)):
            return False
        if self.summed and self.table.numbers[index] in self.summed:
            return False
        if self.options.rows and self.given(index) not in (None, *AIRPLANE_FATES):
            return False
        return not self._may_sum(index, name, run)

    def _is_like_the_rest(self, name: str) -> bool:
        name = FOOTNOTE.sub("", name)
        if name == self.table.headers[self.at] or TOTAL.match(name) or name != name.upper():
            return False
        if " " in name:
            return self.spaced and name[-1].isdigit()
        return bool(name) and (self.lettered or any(map(str.isdigit, name)))

    def _may_sum(self, index: int, name: str, run: int) -> bool:
        """A quick test of the last row, and of any whose serial could be a count of rows."""
        rows, plain = self.table.rows, self.plain
        if len(name) < 7 and name.isascii() and name.isdigit() and (count := int(name)):
            if not index and count == len(rows) - 1:
                return self._outweighs(index, range(len(rows))[1:6])
            if plain and count in (run, len(plain)):
                return self._outweighs(index, plain[-min(count, 5) :], count == 1)
            if count <= index and run > 1 and rows[index].count("") > rows[index - 1].count(""):
                return self._outweighs(index, range(index - 2, index))
        return (
            index == len(rows) - 1 and run > 2 and self._outweighs(index, range(index - 3, index))
        )

    def _outweighs(self, index: int, others: Sequence[int], exactly: bool = False) -> bool:
        """Whether a row's ages are no less than those of some others together."""
        for age in self._ages:
            if own := age(index):
                excess = own - sum(map(age, others))
                if not (excess > -3 and (excess < 1 or not exactly)):
                    return False
        return self.is_aged(index)

    def is_aged(self, index: int) -> bool:
        return any(age(index) for age in self._ages)

    def has_identity(self, index: int) -> bool:
        """Whether a row has a registration, a date or the like, as totals do not."""
        others = (at for at in self.read if at != self.at and at not in self.ages)
        return any(re.search(r"\d|-", text_of(self.table.rows[index][at])) for at in others)

    def name(self, index: int) -> str:
        return shown_text(self.table.rows[index][self.at])[:200]

    def texts(self, index: int) -> list[str]:
        return [text for cell in self.table.rows[index] if (text := text_of(cell)[:200])]

    def shown(self, index: int) -> str:
        return " ".join(self.texts(index))

    def given(self, index: int) -> str | None:
        return self.options.rows.get(row_key(self.table.numbers[index]))

    def matter(self, index: int) -> str:
        """What makes it the same row next month: all but its ages."""
        cells = (cell for at, cell in enumerate(self.table.rows[index]) if at not in self.ages)
        return "row:" + hints.spoken(" ".join(map(text_of, cells)))

    def ask(self, index: int, text: str, choices: dict[str, str]) -> str | None:
        option = f"rows.{row_key(self.table.numbers[index])}"
        # Text with no serial may be about the airplane above, so the answer holds only under it.
        lone = index and not self.name(index) and not self.is_aged(index)
        seen = [self.name(index - 1)] if lone else []
        return self.reading.ask(
            option, text, choices, given=self.given(index), matter=self.matter(index), seen=seen
        )

    def leave_out(self, why: str, index: int) -> None:
        self.reading.leave_out(why, self.table.numbers[index], self.shown(index))
