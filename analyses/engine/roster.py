"""A list of airplanes, held as read-only columns so that a forecast is a few array operations."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import islice
from typing import Annotated, Any, Literal, NotRequired, cast

import numpy as np
from numpy.typing import NDArray
from pydantic import ConfigDict, Field, TypeAdapter, ValidationError, with_config
from pydantic_core import core_schema
from typing_extensions import TypedDict

from analyses.engine.arrays import Floats, Mask
from analyses.engine.caching import cached_property
from analyses.engine.document import Date, Flag, Name, NonNegative
from analyses.engine.errors import InputError, Problem
from analyses.engine.messages import MAX_PROBLEMS, problems_of, validation_error

MAX_AIRPLANES = 250_000
Age = Annotated[NonNegative, Field(le=1e7)]

_NUMBERS = (
    "hours",
    "cycles",
    "hours_per_day",
    "cycles_per_day",
    "finding_age",
    "growth",
    "last_clean_age",
)
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_BATCH = 2_000


@with_config(ConfigDict(extra="forbid"))
class Airplane(TypedDict):
    """One row of `airplanes`. The ages of findings, and `growth`, are in the life model's unit."""

    serial: Name
    tail: NotRequired[Name | None]
    model: NotRequired[Name | None]
    delivered: NotRequired[Date | None]
    hours: NotRequired[Age | None]
    cycles: NotRequired[Age | None]
    hours_per_day: NotRequired[Annotated[NonNegative, Field(le=24)] | None]
    cycles_per_day: NotRequired[Annotated[NonNegative, Field(le=100)] | None]
    retired: NotRequired[Flag | None]
    finding: NotRequired[Literal["cracked", "clean"] | None]
    finding_age: NotRequired[Age | None]
    growth: NotRequired[Age | None]
    last_clean_age: NotRequired[Age | None]
    estimated: NotRequired[list[Name] | None]


_ROWS = TypeAdapter(list[Airplane], config=ConfigDict(defer_build=True))


@dataclass(frozen=True, eq=False, repr=False)
class Roster:
    """Checked airplanes, one array a column. A number not given is NaN, a date NaT, a text None."""

    serial: NDArray[np.object_]
    tail: NDArray[np.object_]
    model: NDArray[np.object_]
    delivered: NDArray[np.datetime64]
    hours: Floats
    cycles: Floats
    hours_per_day: Floats
    cycles_per_day: Floats
    finding_age: Floats
    growth: Floats
    retired: Mask
    cracked: Mask
    clean: Mask
    estimated: NDArray[np.object_]
    last_clean_age: Floats = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.last_clean_age is None:
            object.__setattr__(self, "last_clean_age", np.full(len(self), np.nan))
        for column in fields(self):
            getattr(self, column.name).setflags(write=False)

    @classmethod
    def from_records(cls, records: Sequence[Any]) -> "Roster":
        """Checks the rows. The paths of an InputError start at the row's index."""
        rows = _checked_rows(records)

        def column(key: str) -> list[Any]:
            return [row.get(key) for row in rows]

        def objects(values: Iterable[Any]) -> NDArray[np.object_]:
            return np.fromiter(values, dtype=object, count=len(rows))

        finding = objects(column("finding"))
        days = [day and day.toordinal() - _EPOCH for day in column("delivered")]
        roster = cls(
            serial=objects(column("serial")),
            tail=objects(column("tail")),
            model=objects(column("model")),
            delivered=np.array(days, dtype="datetime64[D]"),
            retired=np.array(column("retired"), dtype=bool),
            cracked=finding == "cracked",
            clean=finding == "clean",
            estimated=objects(tuple(names or ()) for names in column("estimated")),
            **{key: np.array(column(key), dtype=float) for key in _NUMBERS},
        )
        if problems := list(islice(roster._contradictions(), MAX_PROBLEMS)):
            raise InputError(problems)
        return roster

    def to_records(self) -> list[dict[str, Any]]:
        """The rows as the analysis file spells them, without the values that were not given."""
        columns: dict[str, list[Any]] = {
            "serial": self.serial.tolist(),
            "tail": self.tail.tolist(),
            "model": self.model.tolist(),
            "delivered": [day and day.isoformat() for day in self.delivered.tolist()],
            **{key: [_plain(value) for value in getattr(self, key).tolist()] for key in _NUMBERS},
            "retired": [retired or None for retired in self.retired.tolist()],
            "finding": [
                "cracked" if cracked else "clean" if clean else None
                for cracked, clean in zip(self.cracked.tolist(), self.clean.tolist(), strict=True)
            ],
            "estimated": [list(names) or None for names in self.estimated],
        }
        return [
            {key: value for key, value in zip(columns, row, strict=True) if value is not None}
            for row in zip(*columns.values(), strict=True)
        ]

    @cached_property
    def row_of(self) -> dict[str, int]:
        """The first row of each serial, whatever its case and the spaces around it."""
        rows: dict[str, int] = {}
        for row, serial in enumerate(self.serial):
            rows.setdefault(_key(serial), row)
        return rows

    @cached_property
    def delivered_on(self) -> Floats:
        """In days since 1970, which are far quicker to subtract than dates."""
        return (self.delivered - np.datetime64(0, "D")) / np.timedelta64(1, "D")

    @cached_property
    def has_estimates(self) -> Mask:
        return self.estimated.astype(bool)

    def named(self, which: Mask, limit: int = 8) -> str:
        """Some airplanes for a message: `3 airplanes (F001, F007, F012)`."""
        rows = np.flatnonzero(which)
        serials = ", ".join(self.serial[rows[:limit]])
        more = f" and {len(rows) - limit:,} more" if len(rows) > limit else ""
        return f"{len(rows):,} airplane{'s' * (len(rows) != 1)} ({serials}{more})"

    def _contradictions(self) -> Iterable[Problem]:
        if len(self.row_of) < len(self):
            for row, serial in enumerate(self.serial):
                if (first := self.row_of[_key(serial)]) != row:
                    message = f"Serial {serial} is repeated: it is also airplane {first + 1}."
                    yield Problem((row, "serial"), message)
        uninspected = ~(self.cracked | self.clean)
        for row in np.flatnonzero(uninspected & ~np.isnan(self.finding_age)).tolist():
            message = f"Airplane {self.serial[row]} has a finding age but no finding."
            yield Problem((row, "finding"), message)
        for row in np.flatnonzero(~self.cracked & ~np.isnan(self.last_clean_age)).tolist():
            message = (
                f"Airplane {self.serial[row]} has no crack. Give its last clean inspection as the "
                "finding clean, at its finding_age."
            )
            yield Problem((row, "last_clean_age"), message)

    def __len__(self) -> int:
        return len(self.serial)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Roster) and self.to_records() == other.to_records()

    def __deepcopy__(self, memo: Any) -> "Roster":
        return self

    def __repr__(self) -> str:
        return f"<Roster of {len(self):,} airplanes>"

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            _as_roster,
            json_schema_input_schema=handler.generate_schema(list[Airplane]),
            serialization=core_schema.plain_serializer_function_ser_schema(
                cls.to_records, return_schema=core_schema.list_schema(core_schema.dict_schema())
            ),
        )


def delivery_days(roster: Roster, as_of: datetime.date) -> Floats:
    """Days from the analysis date to delivery: negative in the past, NaN where not given."""
    return roster.delivered_on - (as_of.toordinal() - _EPOCH)


def _as_roster(value: Any) -> Roster:
    try:
        return value if isinstance(value, Roster) else Roster.from_records(value)
    except InputError as error:
        raise validation_error(error.problems) from None


def _checked_rows(records: Any) -> list[dict[str, Any]]:
    """Checks a batch at a time, so that a long list of bad rows is refused at its first faults."""
    if not isinstance(records, list | tuple):
        raise InputError.at((), "Must be a list of airplanes.")
    if not records:
        raise InputError.at((), "List at least one airplane.", missing=True)
    if len(records) > MAX_AIRPLANES:
        raise InputError.at(
            (), f"Lists {len(records):,} airplanes; the limit is {MAX_AIRPLANES:,}."
        )
    rows: list[Any] = []
    problems: list[Problem] = []
    for first in range(0, len(records), _BATCH):
        try:
            rows += _ROWS.validate_python(records[first : first + _BATCH])
        except ValidationError as error:
            for problem in problems_of(error):
                path = (first + cast(int, problem.path[0]), *problem.path[1:])
                problems.append(Problem(path, problem.message, problem.missing))
        if len(problems) >= MAX_PROBLEMS:
            break
    if problems:
        raise InputError(problems[:MAX_PROBLEMS])
    return rows


def _key(serial: str) -> str:
    return serial.strip().casefold()


def _plain(value: float) -> float | int | None:
    if value != value:
        return None
    return int(value) if value.is_integer() else value
