"""The docket, for FAA users."""

import datetime
from typing import Annotated, Any, Literal

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from analyses.api.paging import Page, Paging
from analyses.models import Method, Stage, State
from analyses.worklists import issues, workload
from analyses.worklists.docket import ALL, OPEN
from taram_site.accounts.access import require, user_of
from taram_site.accounts.models import Role

router = Router(tags=["docket"])
_FAA = (Role.ASE, Role.MEMBER, Role.CHAIR)
Words = Annotated[str, Field(max_length=300)]


class Asked(Paging):
    q: Words = ""
    model: Words = ""
    state: Literal["open", "all", *State.values] | None = Field(  # type: ignore[valid-type]
        None, description="Or the state of one of its analyses. By default open, but all with `q`."
    )
    stage: Literal[*Stage.values] | None = None  # type: ignore[valid-type]
    owner: str = Field("", pattern=r"^(none|[0-9]{0,18})$", description="An id, or `none`.")
    method: Literal[*Method.values] | None = None  # type: ignore[valid-type]
    above: bool = False
    flagged: bool = False
    late: bool = False
    sort: str = Field("priority", pattern=f"^-?({'|'.join(issues.SORTS)})$")


class DocketItem(Schema):
    condition: int
    stage: Literal[*Stage.values]  # type: ignore[valid-type]
    title: str
    models: str
    urgent: bool
    owner_id: int | None
    owner: str
    reported_on: datetime.date
    age_days: int
    next_step: str | None
    due_on: datetime.date | None
    late: bool
    actions: list[str]
    priority_rating: float | None
    above_guideline: bool | None
    mtcp_days_left: int | None
    flags: list[str]
    cautions: list[str] = Field(description="With what a later engine finds. Read them first.")
    analyses: list[int]


class Owner(Schema):
    id: int | None = Field(description="Null for the issues that have no owner.")
    name: str
    open: int
    late: int
    flagged: int
    overloaded: bool


@router.get("", response=Page[DocketItem])
def read_docket(request: HttpRequest, asked: Query[Asked]) -> Any:
    """Each issue until it is closed: reports first, then by priority rating."""
    require(user_of(request), *_FAA)
    filters = asked.dict(exclude={"limit", "offset", "sort"}, exclude_none=True)
    filters.setdefault("state", ALL if asked.q else OPEN)
    found = issues.matching(**filters)
    part = slice(asked.offset, asked.offset + asked.limit)
    count, rows = issues.counted_rows(found, part, asked.sort)
    return {"count": count, "items": [_told(issue) for issue in rows]}


@router.get("/owners", response=list[Owner])
def list_owners(request: HttpRequest) -> Any:
    """Each engineer's load, busiest first."""
    require(user_of(request), *_FAA)
    return [
        vars(load)
        | {"id": None if load.key == issues.NOBODY else load.key, "overloaded": load.is_overloaded}
        for load in workload.office().loads
    ]


def _told(issue: issues.Issue) -> dict[str, Any]:
    return vars(issue) | {
        "condition": issue.pk,
        "age_days": issue.age,
        "next_step": issue.step and issue.step.words,
        "due_on": issue.step and issue.step.due,
        "late": issue.is_late,
        "above_guideline": issue.gravest and issue.gravest.above_guideline,
        "mtcp_days_left": issue.shortest and issue.shortest.days_left,
        "flags": [flag for flag, _ in issue.flags],
        "cautions": [text for row in issue.doubted for text in (*row.recomputed, *row.cautions)],
        "analyses": [row.pk for row in issue.analyses],
    }
