"""Field types that the parts of a TARAM analysis file share.

The upper limits are far beyond any real fleet. They catch slips and keep every product finite.
"""

from typing import Annotated, Any

from pydantic import Field, model_validator

from analyses.engine.document import Model, NonNegative, Positive

MAX_DAYS = 100_000

Days = Annotated[NonNegative, Field(le=MAX_DAYS)]
Span = Annotated[Positive, Field(le=MAX_DAYS)]
Airplanes = Annotated[NonNegative, Field(le=1e7)]
Occupants = Annotated[Positive, Field(le=10_000)]
HoursPerDay = Annotated[Positive, Field(le=24)]
CyclesPerDay = Annotated[Positive, Field(le=100)]
Rate = Annotated[NonNegative, Field(le=1_000)]
InputPath = Annotated[str, Field(min_length=1, max_length=200)]


def required(title: str, **limits: Any) -> Any:
    return Field(title=title, **limits)


def optional(title: str, default: Any = None, **limits: Any) -> Any:
    return Field(default=default, title=title, **limits)


class Part(Model):
    """A part of the file in which `null` means the same as leaving the key out."""

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: Any) -> Any:
        if not isinstance(given, dict) or type(None) not in map(type, given.values()):
            return given
        known = cls.model_fields
        return {key: value for key, value in given.items() if value is not None or key not in known}
