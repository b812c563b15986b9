"""What the routes of conditions take and give."""

import datetime
from typing import Annotated, Any, Literal

from ninja import Schema
from pydantic import BaseModel, ConfigDict, Field

from analyses.engine.document import Name, Probability, Prose
from analyses.issues import handling
from analyses.models import Source, Stage, Stance

Short = Annotated[Prose, Field(max_length=300)]
Remark = Annotated[Prose, Field(max_length=handling.LONGEST_TEXT)]
Needed = Annotated[Remark, Field(min_length=1)]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)


class UnsafeOutcome(Body):
    name: Name
    fir: Probability | None = None


class ConditionChange(Body):
    """A field that is left out stays as it is."""

    title: Name = ""
    description: Annotated[Prose, Field(min_length=1)] = ""
    airplane_models: Short = ""
    source: Literal["", *Source.values] = ""  # type: ignore[valid-type]
    reference: Short = ""
    urgent: bool = False
    outcomes: Annotated[list[UnsafeOutcome], Field(max_length=20)] = []


class NewCondition(ConditionChange):
    title: Name
    description: Annotated[Prose, Field(min_length=1)]
    take: bool = Field(False, description="For an ASE: take it on, and skip triage.")


class Assignment(Body):
    owner: int = Field(description="An `id` from /docket/owners.")
    reason: Remark = ""


class NextStep(Body):
    next_step: Annotated[Prose, Field(max_length=100)] = ""
    due_on: datetime.date | None = None


class ForeignAction(Body):
    state_of_design: Annotated[Prose, Field(max_length=100)]
    foreign_action: Remark = ""
    stance: Literal["", *Stance.values] = ""  # type: ignore[valid-type]
    difference: Remark = ""


class Merger(Body):
    into: int
    reason: Remark = ""


class Closure(Body):
    outcome: Needed
    lesson: Remark = ""


class Reopening(Body):
    reason: Needed


class ConditionOut(Schema):
    """From `stage` on, the fields are for FAA users only."""

    id: int
    title: str
    description: str
    airplane_models: str
    source: str
    reference: str
    outcomes: list[dict[str, Any]]
    created_at: datetime.datetime
    urgent: bool | None = Field(None, description="For the FAA, and the DAH that reported it.")
    taken_on: bool | None = Field(None, description="For the FAA, and the DAH that reported it.")
    stage: Literal[*Stage.values] | None = None  # type: ignore[valid-type]
    owner_id: int | None = None
    organization_id: int | None = None
    closed_at: datetime.datetime | None = None
    merged_into_id: int | None = None
    outcome: str | None = None
    lesson: str | None = None
    state_of_design: str | None = None
    foreign_action: str | None = None
    stance: str | None = None
    difference: str | None = None


class Corrected(ConditionOut):
    retitled: list[int] = Field(description="The drafts that took the new title.")
    unsaved: list[int] = Field(description="Those that could not be saved as they stand.")


class AttachmentOut(Schema):
    id: int
    name: str
    size: int
    sha256: str
    created_at: datetime.datetime


class Happening(Schema):
    at: datetime.datetime
    kind: str
    who: str
    what: str
    note: str
    url: str
