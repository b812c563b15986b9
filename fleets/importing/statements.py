"""What a sheet says of its airplanes other than by a column's values. Each is asked about.

Notes, footnotes, comments, other sheets, words beside a serial, remarks and placeholder ages are
found by where they stand. What they mean is left to the user.
"""

import datetime
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fleets.importing import hints, outside, words
from fleets.importing.dates import UNSETTLED
from fleets.importing.headers import field_of
from fleets.importing.headings import ask_heading
from fleets.importing.mapping import columns_for
from fleets.importing.profile import Profile
from fleets.importing.reading import row_key, row_name
from fleets.importing.rivals import InUse
from taram_site.wording import first_few

_STATES = {"cracked": "Cracked", "retired": "Retired for good", "nothing": "Neither"}
_SKIP = {"skip": "Not an airplane of this fleet: leave the row out"}
_SUSPECT_AGES = {0, 99_999, 999_999}
_ONE_NAME = re.compile(r"[^\s(\d]*\d[^\s(]*|[A-Z]{1,2}-[A-Z]+")
_LEGEND = re.compile(r"=|\b(?:means?|denotes?|indicates?|rows?|cells?|key|legend)\b", re.I)


@dataclass
class Statements(InUse):
    """`settle` changes `values`, and gives the rows to leave out."""

    skipped: set[int] = field(default_factory=set)
    waiting: int = 0

    def settle(self) -> set[int]:
        keys = [key for key in ("serial", "tail") if key in self.mapped]
        for key in keys[: len({self.mapped[key] for key in keys})]:
            self._words_in_names(key)
        self._twins()
        names = {
            name.casefold(): index
            for key in reversed(keys if outside.has_text(self.table) else [])
            for index, name in enumerate(self.values[key])
            if name and index not in self.skipped
        }
        for index, place, text in outside.mentions(
            self.table, [self.mapped[key] for key in keys], names
        ):
            serial = self.values["serial"][index]
            if not (place.startswith("Sheet") and self._is_known(index, f"{place} {text}")):
                question = f"{place} says “{text[:160]}”. What does that make airplane {serial}?"
                self._ask(f"{serial}: {text}", [index], question, _STATES)
        self._of_the_whole_list([n for n in outside.lines_of(self.table) if n], names)
        self._remarks()
        self._placeholders()
        return self.skipped

    def _ask(self, key: str, rows: list[int], text: str, choices: dict[str, str]) -> str | None:
        key = key[:160].strip()
        given = self.options.statements.get(key)
        if given is None and self.waiting >= words.MOST_QUESTIONS:
            return None  # its turn comes once those are answered
        choices = {k: v for k, v in choices.items() if k != "retired" or k in self.fields}
        if given not in (None, *choices):
            self.reading.error(f"The answer about “{key}” must be one of {', '.join(choices)}.")
            return None
        serials = [str(self.values["serial"][index]) for index in rows]
        seen = serials or [repr(self.table.rows)]  # a legend may mark other rows in the next file
        answer = self.reading.ask(f"statements.{key}", text, choices, given=given, seen=seen)
        self.waiting += answer is None
        self._apply(answer, rows)
        return answer

    def _apply(self, answer: str | None, rows: Sequence[int]) -> None:
        if answer == "cracked":
            self._set("finding", rows, "cracked")
        elif answer == "retired":
            self._set("retired", rows, True)
        for index in rows if answer == "skip" else ():
            number = self.table.numbers[index]
            self.skipped.add(index)
            self.reading.leave_out("Not an airplane", number, self.values["serial"][index] or "")
            if self._value("finding", index) == "cracked":
                self.reading.note("You left out a row that may have a crack.", number)

    def _named(self, rows: list[int]) -> str:
        return first_few([self.values["serial"][index] for index in rows], 1)

    def _value(self, key: str, index: int) -> Any:
        return self.values[key][index] if key in self.values else None

    def _set(self, key: str, rows: Sequence[int], value: object) -> None:
        column = self.values[key] = list(self.values.get(key) or [None] * len(self.table.rows))
        for index in rows:
            column[index] = value

    def _is_known(self, index: int, text: str) -> bool:
        """Whether the columns already have the crack or retirement that the text tells of."""
        return (
            hints.alarms(text)
            and (self._value("finding", index) == "cracked" or not hints.says(text, hints.CRACK))
            and (bool(self._value("retired", index)) or not hints.says(text, hints.RETIRED))
        )

    def _words_in_names(self, key: str) -> None:
        """`2129 (cracked)`, `WFU` or `EXAMPLE`, among names that have no words."""
        names = self.values[key]
        worded = {
            index: found
            for index, name in enumerate(names)
            if name and not _ONE_NAME.fullmatch(name) and (found := _words_of(name))
        }
        judged = {*self.reading.recalled, *(each.option for each in self.reading.questions)}
        usual = 2 * len(worded) > len(names) - list(names).count(None)
        for index, found in worded.items():
            name, number, row = names[index], self.table.numbers[index], self.table.rows[index]
            lettered = key == "tail" and re.fullmatch("[A-Z]{5}", name)
            decided = key == "serial" and (
                row_key(number) in self.options.rows
                or f"rows.{row_key(number)}" in judged
                or field_of(name)
                or len(row) - row.count("") < 2
            )
            if decided or (self._is_known(index, name) and key == "tail"):
                continue
            if (usual or lettered) and not hints.alarms(name):
                continue
            rest = " ".join(t for t in _tokens(name) if t not in found and re.search(r"\w", t))
            choices = _STATES | {"nothing": f"Neither: read it as {rest or name}"} | _SKIP
            if rest:
                choices["keep"] = "The words are part of its name"
            question = (
                f"{row_name(number)} has “{name}” in column {self.mapped[key]}, "
                "with words that the other rows lack. What is this airplane?"
            )
            label = name if key == "serial" else f"{self.values['serial'][index]}: {name}"
            if self._ask(label, [index], question, choices) in _STATES and rest:
                self._set(key, [index], rest)

    def _twins(self) -> None:
        """One registration under serials that have the same number, such as 0042 and 42."""
        tails, first = self.values.get("tail", ()), dict[tuple[str, str], str]()
        counts = Counter(filter(None, tails))
        for index, tail in enumerate(tails if counts.total() > len(counts) else ()):
            serial = self.values["serial"][index]
            if tail and serial and counts[tail] > 1 and index not in self.skipped:
                other = first.setdefault((tail, re.sub(r"\D", "", serial).lstrip("0")), serial)
                if other.casefold() != serial.casefold() and not _words_of(serial):
                    question = f"Serials {other} and {serial} are both {tail}. What is {serial}?"
                    choices = {"skip": "The same airplane: leave its row out", "keep": "Another"}
                    self._ask(f"{serial}: {tail}", [index], question, choices)

    def _of_the_whole_list(self, lines: list[str], names: Mapping[str, int]) -> None:
        """A legend for colors, and a name or title that may hold for every airplane."""
        table, everyone = self.table, range(len(self.table.rows))
        legends = [
            line
            for line in lines
            if hints.says(line, hints.LOOKS)
            and (hints.alarms(line) or _LEGEND.search(line) or "struck" in table.sheet.marks)
        ]
        for line in legends:
            question = (
                f"The sheet says “{line[:120]}”, but colors and fonts are not read as data. "
                "Set each row that is so marked to Cracked, Retired or Leave out."
            )
            self._ask(line, [], question, {"nothing": "Done, or no row needs it"})
        for text in (table.sheet.name, *table.titles.values()):
            if text in legends or outside.named_in(text, names):
                continue
            choices = {}
            if hints.says(text, hints.CRACK) and not columns_for(self.mapped, "finding"):
                choices["cracked"] = "Yes, all are cracked"
            gone = hints.says(text, hints.RETIRED) and not hints.says(text, hints.SERVICE)
            if gone and "retired" not in self.mapped:
                choices["retired"] = "Yes, all are retired for good"
            if choices:
                what = " or ".join(choices)
                question = f"The list is headed “{text[:120]}”. Are all its airplanes {what}?"
                choices["totals"] = "No"
                answer = ask_heading(text, question, choices, self.options, self.reading)
                self._apply(answer, everyone)

    def _remarks(self) -> None:
        """Those with no word that we know. `doubts` and `findings` see to the others."""
        chosen = columns_for(self.mapped, "remarks")
        taken = {*self.mapped.values(), *self.options.roles, *self.table.set_aside}
        free = [h for h in self.table.headers if h not in taken and hints.says(h, hints.REMARKS)]
        for header in (*chosen, *free):
            column = Profile(self.table, header)
            unknown: dict[Any, list[int]] = {cell: [] for cell in column.unknown_remarks}
            if header in free and len(unknown) > words.MOST_QUESTIONS:
                continue  # the column is asked about first
            for index, cell in enumerate(column.cells if unknown else ()):
                if cell in unknown:
                    unknown[cell].append(index)
            for text, rows in unknown.items():
                question = f"Column {header} says “{text[:160]}”. What does that make airplane "
                question += f"{self._named(rows)}?"
                self._ask(" ".join(text.split()), rows, question, _STATES)

    def _placeholders(self) -> None:
        """All nines, or zero on an airplane that was delivered years ago."""
        long_ago = (self.options.as_of or datetime.date.today()) - datetime.timedelta(730)
        for unit in ("hours", "cycles"):
            found: dict[float, list[int]] = {}
            for index, age in enumerate(self.values.get(unit, ())):
                if age not in _SUSPECT_AGES:
                    continue
                when = self._value("delivered", index)
                if age or (when and when != UNSETTLED and when.date < long_ago):
                    found.setdefault(age, []).append(index)
            for age, rows in found.items():
                question = (
                    f"Airplane {self._named(rows)}: {age:,.0f} {unit}"
                    f"{'' if age else ', years after delivery'}. Is that the true age?"
                )
                choices = {"unknown": "No, the age is not known", "keep": "Yes"}
                if self._ask(f"{age:.0f} {unit}", rows, question, choices) == "unknown":
                    self._set(unit, rows, None)


def _tokens(name: str) -> list[str]:
    return re.findall(r"[^\s()]+", name)


def _words_of(name: str) -> list[str]:
    """The parts of a name that have letters and are no number or registration."""
    parts = (token for token in _tokens(name) if not _ONE_NAME.fullmatch(token))
    return [token for token in parts if sum(map(str.isalpha, token)) > 1]
