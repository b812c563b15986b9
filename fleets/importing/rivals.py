"""Unused columns that may be the true serial, delivery date, hours or cycles."""

import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fleets.importing import hints
from fleets.importing.cells import text_of
from fleets.importing.headings import notes_on_ages
from fleets.importing.options import Options
from fleets.importing.profile import Profile
from fleets.importing.reading import Reading
from fleets.importing.table import Table

UNITS = {"hours": hints.HOURS, "cycles": hints.CYCLES}
_OLDEST = 200_000  # hours or cycles: anything larger is a weight, a price or a number of some kind


@dataclass
class InUse:
    """The columns in use, and the `values` read from them by key and row."""

    table: Table
    fields: Mapping[str, str]
    mapped: dict[str, str]
    values: dict[str, Sequence[Any]]
    options: Options
    reading: Reading

    @cached_property
    def described(self) -> int:
        """The number of rows that have more than a serial."""
        return sum(len(row) - row.count("") > 1 for row in self.table.rows)

    def is_open(self, field: str) -> bool:
        """Whether the field is wanted, and the user has not said where it is or that it is not."""
        if field in ("finding", "crack_size", "inspected", "remarks", "retired"):
            declined = (
                self.options.columns.get("retired" if field == "retired" else "finding") == ""
            )
            return field in self.fields and not declined
        chosen = field in self.options.columns or field in self.options.roles.values()
        return field in self.fields and not chosen

    def rivals(self, column: Profile) -> list[str]:
        """The fields that the column may give in place of the one in use, or of none."""
        if column.dates and column.says(hints.DELIVERY) and not column.says(hints.COMPONENT):
            return ["delivered"] if self.is_open("delivered") and self._is_earlier(column) else []
        if column.says(hints.IDENTITY, hints.AIRFRAME) and not column.says(hints.COMPONENT):
            counted = [str(n + 1) for n in range(len(column.cells))]
            numbered = len(counted) > 2 and list(self.values["serial"]) == counted
            if numbered and len(column.counts) == len(counted) and not column.says(*UNITS.values()):
                return ["serial"] if self.is_open("serial") else []
        if not column.numbers or column.says(hints.COMPONENT, hints.PARTIAL):
            return []
        named = [field for field, pattern in UNITS.items() if column.says(pattern)]
        if not named and (
            column.says(hints.ASIDE) or column.dates or not self._varies_as_ages(column)
        ):
            return []
        return [
            f for f in named or UNITS if self.is_open(f) and self._outdoes(column, f, bool(named))
        ]

    def _is_earlier(self, column: Profile) -> bool:
        known = self.values.get("delivered")
        return not known or (
            any(known[i] and (known[i].date - day).days > 366 for i, day in column.dates.items())
            and not re.search(r"buil|manufactur", hints.spoken(column.about))
        )

    def _varies_as_ages(self, column: Profile) -> bool:
        ages = list(column.numbers.values())
        return len(set(ages)) > max(0.8 * len(ages), 1) and 500 < max(ages) < _OLDEST

    def _outdoes(self, column: Profile, field: str, named: bool) -> bool:
        """No count of an airplane's hours or cycles is above its total since new."""
        if field not in self.mapped:
            other = self.values.get("cycles" if field == "hours" else "hours")
            return named or not other or self._keeps_pace(column, other)
        own, header = self.values[field], self.table.about(self.mapped[field])
        pairs = [(value, own[i]) for i, value in column.numbers.items() if own[i] is not None]
        if all(value == now for value, now in pairs):
            return False
        if self.table.headers.index(self.mapped[field]) in self.table.sheet.hidden_columns:
            return True
        if column.says(hints.AIRFRAME) and named and not hints.says(header, hints.AIRFRAME):
            return True
        above = sum(value > now for value, now in pairs)
        if named:
            return 2 * above >= len(pairs)
        other = "cycles" if field == "hours" else "hours"
        bare = not re.search(r"sn\b|total|new|\btt|airframe", hints.spoken(header))
        return (
            above > 0.8 * len(pairs)
            and other in self.mapped
            and (
                self._keeps_pace(column, own)
                if not bare
                else statistics.median(v / (n or 1) for v, n in pairs) > 3
            )
        )

    def _keeps_pace(self, column: Profile, ages: Sequence[Any]) -> bool:
        ratios = sorted(value / ages[i] for i, value in column.numbers.items() if ages[i])
        return len(ratios) > 2 and ratios[-1 - len(ratios) // 10] < 2 * ratios[len(ratios) // 10]

    def follows_a_component(self, field: str) -> bool:
        """`ESN, TSN, CSN`: ages that stand right after an engine's serial number may be its own.

        So may any, where a note speaks of a component's ages.
        """
        headers, header = self.table.headers, self.mapped.get(field)
        if header is None or hints.says(self.table.about(header), hints.AIRFRAME):
            return False
        left = headers[: headers.index(header)]
        before = [each for each in left if not hints.says(each, *UNITS.values())]
        if notes_on_ages(self.table):
            return True
        if not before or not hints.says(before[-1], hints.COMPONENT):
            return False
        column = Profile(self.table, before[-1])
        numbered = all(re.search(r"\d{5}", text_of(column.cells[i])) for i in column.sample)
        unique = len(column.counts) > 0.9 * column.filled and not column.says(hints.ASIDE)
        return hints.says(before[-1], hints.IDENTITY) or (numbered and unique)
