"""Columns that are not in use, and yet could change the result. Each one is asked about.

A column is doubted for its header, for any of its values, or for its shape beside the columns in
use. It is let go if using it could change nothing, or if its header says what else it is.
"""

import datetime
import itertools
import re
from dataclasses import replace
from typing import Any

from fleets.importing import hints, words
from fleets.importing.cells import text_of
from fleets.importing.headers import FIELDS, field_of
from fleets.importing.headings import notes_on_ages
from fleets.importing.mapping import column_choices
from fleets.importing.profile import STALE_DAYS, Profile
from fleets.importing.reading import Reading
from fleets.importing.rivals import UNITS, InUse


def ask_about_unused(judge: "Judge") -> None:
    table, mapped, options, reading = judge.table, judge.mapped, judge.options, judge.reading
    awaited = {c.value for q in reading.questions if q.option[:8] == "columns." for c in q.choices}
    taken = {*mapped.values(), *awaited, *options.roles, *table.set_aside}
    unused = [header for header in table.headers if header not in taken]
    profiles = [each for header in unused if (each := Profile(table, header)).filled]
    wanted: dict[str, list[str]] = {}
    declined = {field: header for field, header in options.columns.items() if not header}
    unanswered = replace(judge, options=replace(options, columns={})) if declined else None
    for column in profiles:
        if unanswered and (unanswered.roles(column) or declined.keys() & unanswered.rivals(column)):
            table.declined.add(column.header)
        roles = [role for role in judge.roles(column) if judge.is_open(role)]
        if roles and column.says(hints.COMPONENT) and not column.says(hints.FINDING):
            cause = "Not used, since it concerns a component. Check that it tells of no finding."
            reading.note(cause, column=column.header)
        elif roles in (["finding"], ["retired"]) and roles[0] not in mapped:
            wanted.setdefault(roles[0], []).append(column.header)
        elif roles:
            shown = column_choices(table, [column.header])[column.header].removeprefix("Column ")
            choices = {role: FIELDS[role] for role in roles} | {"unused": "Nothing: do not use it"}
            text = f"Column {shown} is not used, but could matter. What does it give?"
            reading.ask(f"roles.{column.header}", text, choices)
        else:
            for field in judge.rivals(column):
                wanted.setdefault(field, []).append(column.header)
    for header in (h for h in table.headers if h in table.declined or h in options.roles):
        if header not in mapped.values():
            _note_cracks(Profile(table, header), reading)
    for field in UNITS:
        if judge.is_open(field) and judge.follows_a_component(field):
            wanted.setdefault(field, [])
    for field, headers in wanted.items():
        if field in mapped:
            text = f"Column {mapped[field]} may not be the airplane's own “{FIELDS[field]}”."
            text += "".join(f" The sheet says “{n[:120]}”." for n in notes_on_ages(table)[:1])
            headers = [mapped[field], *headers]
        else:
            first = headers[0].removeprefix("Column ")
            text = f"Column {first} is not used, but could be “{FIELDS[field]}”."
        text += " Which column gives it?"
        choices = column_choices(table, headers) | {"": "None of them"}
        reading.ask(f"columns.{table.scope}{field}", text, choices)


def _note_cracks(column: Profile, reading: Reading) -> None:
    for cell in sorted(map(text_of, column.saying(hints.CRACK))):
        if not words.is_no_crack(cell):
            cause = "Not used, as you chose, though it may tell of cracks."
            reading.note(cause, column=column.header, value=cell)


class Judge(InUse):
    def roles(self, column: Profile) -> list[str]:
        """What the column could add to those in use."""
        years = column.says(hints.DATED, hints.DELIVERY) or re.search(
            "(?i)year|date|yr", column.about
        )
        if column.dates and column.numbers and not years and self._could_date_findings(column):
            return self._of_numbers(column)
        if column.dates and not (column.numbers and column.says(*UNITS.values())):
            return self._of_dates(column)
        if column.numbers and not column.is_flags:
            return self._of_numbers(column)
        return self._of_words(column)

    def _of_words(self, column: Profile) -> list[str]:
        cracks = {cell for cell in column.saying(hints.CRACK) if not words.is_no_crack(cell)}
        retirements = column.saying(hints.RETIRED)
        if column.says(hints.REMARKS) or not column.keys:
            told = self._adds(column, cracks, "finding") or self._adds(
                column, retirements, "retired"
            )
            if told or not column.says(hints.FINDING) or column.says(hints.ASIDE, hints.REMARKS):
                return ["remarks"] if told else self._of_remarks(column)
        unknown = not column.says(hints.ASIDE, hints.COMPONENT) and not field_of(column.header)
        states = {
            c for c in column.counts if not words.is_no_crack(c) and not words.is_in_service(c)
        }
        if column.is_flags and column.says(hints.INSPECTED) and not column.says(hints.CRACK):
            return ["inspected"] if self._separates(column) else []
        verdicts = column.saying(hints.VERDICT) and not column.says(hints.ASIDE)
        serves = column.saying(hints.SERVICE) and not column.says(hints.ASIDE, hints.COMPONENT)
        roles = []
        results = cracks or verdicts or (column.says(hints.FINDING) and not self._describes(column))
        if results and ("finding" not in self.mapped or self._adds(column, states, "finding")):
            roles.append("finding")
            if "finding" in self.mapped and not cracks and not verdicts and column.keys:
                roles.append("inspected")  # such as `Complied` and `Open` under a bulletin
        if retirements or serves or column.says(hints.RETIRED):
            marked = {cell for cell in column.counts if words.key_of(cell) not in words.NO}
            if self._adds(
                column, retirements or (marked if column.is_flags else states), "retired"
            ):
                roles.append("retired")
        varies = len(column.counts) > 1 or column.filled < self.described
        if roles or cracks or verdicts or retirements or serves:
            return roles
        separates = unknown and column.is_flags and self._separates(column)
        few = self.table.combined and self.described < 5  # too few rows on this sheet to vary
        if not varies and not (few and unknown):
            return ["inspected"] if separates else []
        coded = all(len(key) < 2 for key in column.keys)
        flags = column.is_flags and not column.keys <= {*words.NO}
        if coded and (not flags or "status" in hints.spoken(column.header)):
            return []  # letters, as government records have; a status among them is noted
        if column.says(hints.STATE) or (unknown and (flags or self._are_states(column))):
            return ["finding", "retired", *["inspected"] * separates]
        if unknown and any(key.replace(" ", "").isalpha() for key in column.keys):
            cause = "Not used, and not understood. Check that it gives no finding or retirement."
            self.reading.note(cause, column=column.header, value=text_of(next(iter(column.counts))))
        return []

    def _are_states(self, column: Profile) -> bool:
        """States are phrases, or mark off a few rows, or stand under the number of a task."""
        texts = [text_of(cell) for cell in column.counts]
        if any(map(hints.is_phrase, texts)) or 2 * column.filled < self.described:
            return True
        worded = not any(re.search(r"\d", text) for text in texts)
        return worded and bool(re.search(r"\d\d", hints.undated(column.header)))

    def _of_remarks(self, column: Profile) -> list[str]:
        if column.says(hints.REMARKS) and len(column.unknown_remarks) > words.MOST_QUESTIONS:
            return ["remarks"]
        if column.says(hints.REMARKS) and not column.unknown_remarks:
            cause = "Remarks are not read. None has a word for a crack or retirement that we know."
            self.reading.note(cause, column=column.header, value=text_of(next(iter(column.counts))))
        return []

    def _describes(self, column: Profile) -> bool:
        """Whether it says who inspected, how or where, and not what was found."""
        about = (
            r"\b(?:inspector|by|method|technique|type|location|station|facility|ref|no|number|rev)"
        )
        return bool(re.search(about, hints.spoken(column.header)))

    def _adds(self, column: Profile, cells: set[Any], key: str) -> bool:
        """Whether any of these cells is in a row that is not yet cracked, or not yet retired."""
        known = self.values.get(key) or itertools.repeat(None)
        rows = zip(column.cells, known, strict=False)
        return bool(cells) and any(
            cell in cells and now not in ("cracked", True) for cell, now in rows
        )

    def _separates(self, column: Profile) -> bool:
        """Whether `Inspected?` says yes where there is no finding, or no beside a clean one."""
        done = {cell for cell in column.counts if words.key_of(cell) not in words.NO}
        rows = zip(column.cells, self.values.get("finding", ()), strict=False)
        return any(
            finding is None if cell in done else finding == "clean" and cell in column.counts
            for cell, finding in rows
        )

    def _of_dates(self, column: Profile) -> list[str]:
        today = self.options.as_of or datetime.date.today()
        days, cells = column.dates.values(), set(column.counts)
        if column.says(hints.CRACK) or re.search(
            r"found|detect|discover", hints.spoken(column.about)
        ):
            return ["crack_size"] if self._adds(column, cells, "finding") else []
        if column.says(hints.RETIRED, hints.STATE) and not column.says(hints.DATED):
            if min(days) > today or not self._adds(column, cells, "retired"):
                return []
            return ["retired", *["as_of"] * (column.filled == len(column.cells))]
        if column.says(hints.FINDING, hints.INSPECTED):
            return ["inspected"] if min(days) <= today and self._separates(column) else []
        newest = self.options.as_of or max(days)
        stale = any(abs((newest - day).days) > STALE_DAYS for day in days) and not column.numbers
        if column.says(hints.DATED):
            return ["as_of"] if stale else []
        if column.says(hints.ASIDE, hints.PARTIAL, hints.DELIVERY, hints.COMPONENT) or field_of(
            column.header
        ):
            return []
        if column.filled < 0.8 * self.described and min(days) <= today:
            return ["retired"] if self._adds(column, cells, "retired") else []
        latest = sum((max(days) - day).days <= STALE_DAYS for day in days)
        return ["as_of"] if stale and 2 * latest > len(days) else []

    def _of_numbers(self, column: Profile) -> list[str]:
        if self._could_date_findings(column):
            units = [unit for unit, pattern in UNITS.items() if column.says(pattern)]
            return [f"finding_{unit}" for unit in units or UNITS]
        if column.says(*UNITS.values(), hints.AGE) or self._describes(column):
            return []
        above = {column.cells[i] for i, value in column.numbers.items() if value > 0}
        rare = 2 * sum(value > 0 for value in column.numbers.values()) * column.filled <= len(
            column.cells
        ) * len(column.sample)
        unknown = not column.says(hints.ASIDE, hints.COMPONENT, hints.PARTIAL)
        partly = column.filled < self.described or min(column.numbers.values()) < 5
        if column.says(hints.FINDING) or (rare and unknown) or (partly and column.says(hints.SIZE)):
            cells = above if column.filled == len(column.sample) else set(column.counts)
            return ["crack_size"] if self._adds(column, cells, "finding") else []
        return []

    def _could_date_findings(self, column: Profile) -> bool:
        findings = self.values.get("finding", ())
        found = [i for i in column.numbers if findings and findings[i] in ("cracked", "clean")]
        if (
            not found
            or column.says(hints.SIZE, hints.COMPONENT)
            or max(column.numbers.values()) < 100
        ):
            return False
        aged = column.says(*UNITS.values(), hints.AGE)
        given = [h for key, h in self.mapped.items() if key.startswith("finding_")]
        if any(field_of(header) not in UNITS for header in given):  # and not by a mere stand-in
            ages = self.values.get("finding_age", ())
            return (
                bool(ages)
                and column.says(hints.CRACK)
                and any(findings[i] == "cracked" and column.numbers[i] != ages[i] for i in found)
                and aged
                and not column.says(
                    UNITS["hours" if self.reading.age_unit == "cycles" else "cycles"]
                )
            )
        if (
            aged
            and column.says(hints.AT_FINDING)
            and not re.search(r"check|next|due|since", hints.spoken(column.about))
        ):
            return True
        if column.says(hints.ASIDE, hints.PARTIAL) and not aged:
            return False
        only_there = len(found) == len(column.numbers) and column.filled < len(column.cells)
        return only_there or (
            bool(given) and not column.says(hints.PARTIAL) and not field_of(column.header)
        )
