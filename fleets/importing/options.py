"""What the user has told us about a file."""

import dataclasses
import datetime
import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FindingWord = Literal["cracked", "clean", "uninspected"]
StatusWord = Literal["in_service", "retired"]
LifeWord = Literal["failed", "suspended", "failed_before", "failed_between"]
Fate = Literal[
    "keep",
    "skip",
    "retired",
    "cracked",
    "cracked_above",
    "retired_above",
    "retired_below",
    "cracked_below",
    "clean_below",
]
Heading = Literal[
    "totals", "other", "tens", "hundreds", "thousands", "minutes", "retired", "cracked"
]
Statement = Literal["cracked", "retired", "nothing", "skip", "keep", "unknown", "tables"]
AIRPLANE_FATES = ("keep", "retired", "cracked")
MAX_CYCLES_PER_DAY = 100
ALL_SHEETS = "*"


@dataclass(frozen=True)
class Options:
    """Answers and overrides. None means "work it out from the file, or ask".

    `columns` maps a field to the header that holds it, or to "" for none. `header_row` counts from
    1, and 0 says that there is no header. `as_of` is the date of the data. The two rates estimate
    missing ages. `age_unit` is the unit wanted for `finding_age`. `repeats` keeps one row of each
    serial. `skip_empty` leaves out rows that give an identity and nothing else.

    `sheet` may be several names joined by `/`, or `*` for each sheet that could hold the list.
    `roles` gives a header its field, or `unused`; several columns may give findings. `rows` gives
    a row number (`Sheet!7` where sheets are combined) its fate. `headings` says what text over a
    column means. `quotes` says what a quoted cell that looks like several rows is. `failed_as` says
    what a life table's column of failures holds. `remembered=False` ignores an earlier reading.
    `show_rows` adds rows to `Reading.grids`. `statements` says what a note, remark or odd value
    means for the airplanes that it concerns.
    """

    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    day_first: bool | None = None
    decimal_mark: Literal[".", ","] | None = None
    as_of: datetime.date | None = None
    hours_per_day: float | None = None
    cycles_per_day: float | None = None
    age_unit: Literal["hours", "cycles", "days"] | None = None
    repeats: Literal["highest", "first", "last"] | None = None
    skip_empty: bool | None = None
    finding_words: dict[str, FindingWord] = field(default_factory=dict)
    status_words: dict[str, StatusWord] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)
    rows: dict[str, Fate] = field(default_factory=dict)
    headings: dict[str, Heading] = field(default_factory=dict)
    inspected_words: dict[str, Literal["yes", "no"]] = field(default_factory=dict)
    life_words: dict[str, LifeWord] = field(default_factory=dict)
    skip_no_serial: bool | None = None
    quotes: Literal["rows", "cell"] | None = None
    failed_as: Literal["flags", "failed", "failed_before"] | None = None
    remembered: bool = True
    show_rows: list[str] = field(default_factory=list)
    statements: dict[str, Statement] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, most in (("hours_per_day", 24), ("cycles_per_day", MAX_CYCLES_PER_DAY)):
            rate = getattr(self, name)
            if rate is not None and not 0 < rate <= most:
                raise ValueError(f"{name}: Must be above 0 and at most {most}.")
        if self.header_row is not None and self.header_row < 0:
            raise ValueError("header_row: Must be a row number, or 0 for no header.")
        if wrong := [
            key
            for key in (*self.rows, *self.show_rows)
            if not re.fullmatch(r"(?:.+!)?[1-9][0-9]{0,8}", key)
        ]:
            raise ValueError(f"rows: {wrong[0]!r} is not a row number.")

    def to_json(self) -> dict[str, Any]:
        return dataclasses.asdict(self) | {"as_of": self.as_of and self.as_of.isoformat()}

    @classmethod
    def from_json(cls, values: Mapping[str, Any]) -> "Options":
        """Checked options from `to_json` or from form text. Raises ValueError naming the option."""
        from pydantic import ValidationError

        if unknown := set(values) - {option.name for option in dataclasses.fields(cls)}:
            raise ValueError(f"{min(unknown)}: There is no such option.")
        try:
            return _adapter().validate_python(dict(values))
        except ValidationError as error:
            first = error.errors()[0]
            cause = first["msg"].removeprefix("Value error, ")
            place = ".".join(map(str, first["loc"]))
            raise ValueError(f"{place}: {cause}" if place else cause) from None

    def answer(self, option: str, value: str) -> "Options":
        """These options with a `Question.option` set to a `Choice.value`."""
        values = self.to_json()
        name, _, key = option.partition(".")
        current = values.get(name)
        values[name] = current | {key: value} if isinstance(current, dict) else value
        return self.from_json(values)


@functools.cache
def _adapter() -> "TypeAdapter[Options]":
    from pydantic import TypeAdapter  # slow, and the workbook reader needs none

    return TypeAdapter(Options)
