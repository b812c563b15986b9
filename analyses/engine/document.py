"""The part of the analysis file that every method shares, and its field types."""

import datetime
import re
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from guidelines import published

FORMAT = "taram-analysis/1"
DAYS_PER_YEAR = 365.25


def _iso_date(value: Any) -> Any:
    if isinstance(value, datetime.date):
        return value
    try:
        return datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError("Must be a date written as YYYY-MM-DD.") from None


def _storable(text: str) -> str:
    if "\x00" in text:
        raise ValueError("Must not contain a NUL character.")
    return text


def _sha256(text: str) -> str:
    if not re.fullmatch(r"[0-9a-f]{64}", text):
        raise ValueError("Must be a file's SHA-256: 64 digits and small letters a to f.")
    return text


# Strict, so that `true` is no probability and "1,5" is no number.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Amount = Annotated[NonNegative, Field(le=1e12)]
PositiveAmount = Annotated[Positive, Field(le=1e12)]
Probability = Annotated[Number, Field(ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=0)]
Flag = Annotated[bool, Field(strict=True)]
Date = Annotated[datetime.date, BeforeValidator(_iso_date)]
Name = Annotated[str, Field(min_length=1, max_length=300), AfterValidator(_storable)]
Prose = Annotated[str, Field(max_length=50_000), AfterValidator(_storable)]
Unit = Literal["hours", "cycles", "days"]
UNITS: tuple[str, ...] = get_args(Unit)
ShownStudy = Literal[
    "uncertainty", "break_even", "design", "methods", "life_data", "details", "airplanes"
]


class Model(BaseModel):
    """A part of the analysis file. Unknown keys are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Justification(Model):
    """One row of Part 2 (TARAM Handbook 5.8 and appendix B).

    Its blank cells take those of the row whose key is `same_as`.
    """

    source: Prose = ""
    assumptions: Prose = ""
    confidence: Literal["high", "medium", "low"] | None = None
    same_as: Name | None = None


class SharedSource(Model):
    """A source of several rows of Part 2: those that it `serves`, or else all that have no other.

    `file` is the SHA-256 of an attached file.
    """

    title: Prose = ""
    file: Annotated[str, AfterValidator(_sha256)] | None = None
    serves: Annotated[list[Name], Field(max_length=50)] = []


class Guidelines(Model):
    """The guideline set that an analysis is judged against, by the keys of its rows."""

    name: Name
    effective: Date
    values: dict[str, Positive]

    def __getitem__(self, key: str) -> float:
        """A row that this set lacks, because it is older than the row, has its shipped value."""
        return self.values[key] if key in self.values else SHIPPED.values[key]


SHIPPED = Guidelines.model_validate(
    {
        "name": published.NAME,
        "effective": published.EFFECTIVE,
        "values": {row.key: row.value for row in published.ROWS},
    }
)


class BaseAnalysis(Model):
    """What an analysis file holds whatever its method."""

    format: Literal["taram-analysis/1"]
    title: Name
    condition: Annotated[Prose, Field(min_length=1)]
    as_of: Date
    guidelines: Guidelines = SHIPPED
    part2: dict[str, Justification] = {}
    part2_sources: Annotated[list[SharedSource], Field(max_length=50)] = []
    recommendation: Prose = ""
    show_studies: Annotated[list[ShownStudy], Field(max_length=20)] = []
