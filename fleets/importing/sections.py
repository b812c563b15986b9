"""Lines of text among the airplanes. A heading may hold for the rows below it, and a footnote may
tell of a crack."""

import re
from functools import cached_property

from fleets.importing import hints
from fleets.importing.cells import text_of
from fleets.importing.reading import row_name
from fleets.importing.row_facts import Rows

_HOLDS_BELOW = {
    "retired_below": "They are retired for good",
    "cracked_below": "They are cracked",
    "clean_below": "They were inspected and are clean",
}


class Sections:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.remarks: list[str] = []
        self.headings: dict[int, str] = {}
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

    def read(self, index: int) -> None:
        """Take in a row that is no airplane. A name, such as an operator's, is not asked about."""
        rows, heading = self.rows, self.is_heading(index)
        text, number, fate = rows.shown(index), rows.table.numbers[index], rows.given(index)
        self.remarks.append(text)
        in_service = hints.says(text, hints.SERVICE) and not re.search(
            r"(?i)\bno|\bex\b|former", text
        )
        described = hints.is_phrase(text) and text[0].isalpha() and ": " not in text
        unknown = self._by_service or (described and not hints.is_plain(text))
        if fate in _HOLDS_BELOW or (
            heading and (hints.alarms(text) or (unknown and not in_service))
        ):
            question = (
                f"{row_name(number)} says “{text[:80]}”. "
                "What of the airplanes below it, down to the next heading?"
            )
            fate = rows.ask(
                index, question, _HOLDS_BELOW | {"skip": "Nothing: it is only a remark"}
            )
        elif hints.says(text, hints.CRACK) and (re.match(r"\d?\W", text) or self._names_one(text)):
            question = (
                f"{row_name(number)} may tell of a crack: “{text[:120]}”. "
                "If it does, put that crack in a column of findings and upload the file again."
            )
            rows.ask(index, question, {"skip": "It tells of no crack that the columns lack"})
        elif hints.says(text, hints.RETIRED):
            cause = "This remark may tell of a retirement, which was not applied."
            rows.reading.note(cause, number, value=text)
        if heading or fate in _HOLDS_BELOW:
            self.headings[index] = fate or "skip"

    def _names_one(self, text: str) -> bool:
        return not self._names.isdisjoint(re.findall(r"[\w-]+", text))

    @cached_property
    def _names(self) -> set[str]:
        rows = self.rows
        return {text_of(rows.table.rows[i][at]) for i in rows.plain for at in rows.read[:2]}

    def states(self, kept: list[int]) -> dict[int, str]:
        """`retired`, `cracked` or `clean`, by row number, from the headings and from the user."""
        states, state, rows = {}, "skip", self.rows
        if rows.options.rows or any(fate != "skip" for fate in self.headings.values()):
            for index in sorted([*kept, *self.headings]):
                state = self.headings.get(index, state)
                said = {state.removesuffix("_below"), rows.given(index) or ""} - {
                    "skip",
                    "keep",
                    "",
                }
                if said and index not in self.headings:
                    states[rows.table.numbers[index]] = " ".join(sorted(said))
        return states
