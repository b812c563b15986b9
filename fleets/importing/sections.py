"""Lines of text among the airplanes. A heading may hold for the rows below it, and a footnote may
tell of a crack."""

import bisect
import re
from functools import cached_property

from fleets.importing import hints
from fleets.importing.outside import named_in
from fleets.importing.reading import row_name
from fleets.importing.row_facts import Rows

_HOLDS_BELOW = {
    "retired_below": "They are retired for good",
    "cracked_below": "They are cracked",
    "clean_below": "They were inspected and are clean",
}
_HOLDS_ABOVE = {
    "cracked_above": "It continues the airplane above, which is cracked",
    "retired_above": "It continues the airplane above, which is retired",
}


class Sections:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.remarks: list[str] = []
        self.headings: dict[int, str] = {}
        self.continued: dict[int, str] = {}
        self._by_service = any(
            self.is_heading(index) and hints.says(rows.shown(index), hints.SERVICE)
            for index in rows.odd
        )

    def is_heading(self, index: int) -> bool:
        texts, plain = self.rows.texts(index), self.rows.plain
        return len(texts) == 1 and bool(plain) and plain[-1] > index and not texts[0][0].isdigit()

    def is_telling(self, index: int) -> bool:
        """Whether a lone word, which might pass for a serial, is rather a heading of this kind."""
        patterns = (hints.CRACK, hints.RETIRED, hints.SERVICE)
        return self.is_heading(index) and hints.says(self.rows.shown(index), *patterns)

    def continues(self, index: int) -> bool:
        """Whether a row with no serial and no ages is settled as more about the airplane above."""
        rows = self.rows
        if rows.is_aged(index) or not rows.plain or rows.plain[0] > index:
            return False
        question = f"{row_name(rows.table.numbers[index])} has only “{rows.shown(index)[:80]}”."
        choices = _HOLDS_ABOVE | {"skip": "Nothing: leave it out"}
        self.continued[index] = rows.ask(index, f"{question} What is it?", choices) or "skip"
        rows.leave_out("No airplane of its own", index)
        return True

    def read(self, index: int, doubtful: bool = False) -> None:
        """Take in a row that is no airplane. A name, such as an operator's, is not asked about."""
        rows, heading = self.rows, self.is_heading(index)
        text, number, fate = rows.shown(index), rows.table.numbers[index], rows.given(index)
        self.remarks.append(text)
        in_service = hints.says(text, hints.SERVICE) and not re.search(
            r"(?i)\bno|\bex\b|former", text
        )
        described = hints.is_phrase(text) and text[0].isalpha() and ": " not in text
        unknown = doubtful or self._by_service or (described and not hints.is_plain(text))
        if fate in _HOLDS_ABOVE:
            rows.ask(index, text, _HOLDS_ABOVE)
        elif fate not in _HOLDS_BELOW and named_in(text, self._names):
            return  # `statements` asks about that airplane
        elif fate in _HOLDS_BELOW or (
            heading and (hints.alarms(text) or (unknown and not in_service))
        ):
            question = (
                f"{row_name(number)} says “{text[:80]}”. "
                "What of the airplanes below it, down to the next heading?"
            )
            above = _HOLDS_ABOVE if rows.plain and rows.plain[0] < index else {}
            fate = rows.ask(
                index, question, _HOLDS_BELOW | above | {"skip": "Nothing: it is only a remark"}
            )
        elif hints.says(text, hints.CRACK) and (re.match(r"\d?\W", text) or self._follows(index)):
            question = (
                f"{row_name(number)} may tell of a crack: “{text[:120]}”. "
                "If it is of another airplane, set that one's row to Cracked."
            )
            choices = {"skip": "Its crack is accounted for, or it tells of none"}
            fate = rows.ask(index, question, choices | _HOLDS_ABOVE)
        elif hints.says(text, hints.RETIRED):
            cause = "This remark may tell of a retirement, which was not applied."
            rows.reading.note(cause, number, value=text)
        if fate in _HOLDS_ABOVE:
            self.continued[index] = str(fate)
        elif heading or fate in _HOLDS_BELOW:
            self.headings[index] = fate or "skip"

    def _follows(self, index: int) -> bool:
        """Whether it stands right under an airplane, and not in the serial's column."""
        return not self.rows.name(index) and self.rows.plain[-1:] == [index - 1]

    @cached_property
    def _names(self) -> set[str]:
        rows = self.rows
        return {rows.name(index).casefold() for index in rows.plain}

    def states(self, kept: list[int]) -> dict[int, str]:
        """`retired`, `cracked` or `clean`, by row number, from the headings and from the user."""
        states, state, rows = {}, "skip", self.rows
        if rows.options.rows or any(fate != "skip" for fate in self.headings.values()):
            for index in sorted([*kept, *self.headings]):
                state = self.headings.get(index, state)
                said = {state.removesuffix("_below"), rows.given(index) or "skip"}
                said -= {"skip", "keep"}
                if said and index not in self.headings:
                    states[rows.table.numbers[index]] = " ".join(sorted(said))
        for index, fate in self.continued.items():
            if fate != "skip" and (above := bisect.bisect(kept, index)):
                number = rows.table.numbers[kept[above - 1]]
                said = {*states.get(number, "").split(), fate.removesuffix("_above")}
                states[number] = " ".join(sorted(said))
        return states
