"""The docket: each safety issue, with what its analyses say. For FAA users only."""

import string
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import (
    BooleanField,
    Case,
    Count,
    Exists,
    F,
    Func,
    OuterRef,
    Q,
    QuerySet,
    Value,
    When,
    Window,
)
from django.db.models.functions import Coalesce, Lower, Now, NullIf, Substr
from django.urls import reverse
from django.utils import timezone

from analyses.issues.flags import is_flagged
from analyses.issues.models import ActionLine
from analyses.models import BY_PRIORITY, Analysis, Condition, Stage, Stance, State
from analyses.monitoring.models import Watch
from analyses.worklists import dates, docket
from analyses.worklists.dates import Step
from analyses.worklists.docket import ALL, OPEN
from taram_site import searching
from taram_site.accounts.models import Role
from taram_site.compiled import among, compiled
from taram_site.wording import counted

NOBODY = "none"
SORTS = ("priority", "title", "stage", "owner", "age", "due", "mtcp")
_STAGE_LABELS = dict(Stage.choices)
_EMPTY = Value("")
_IS_AMONG: Any = {
    "template": "%(expressions)s)", "arg_joiner": " = ANY(", "output_field": BooleanField(),
}  # fmt: skip
_STEPS = {
    State.SUBMITTED: "The board's decision",
    State.CHECKING: "Independent check",
    State.RETURNED: "Answer the findings",
    State.DRAFT: "Finish the analysis",
}
_COLUMNS = (
    "pk", "title", "airplane_models", "stage", "urgent", "stance", "created_at", "closed_at",
    "next_step", "due_on", "mtcp_ends", "priority_rating", "owner",
    "owner__first_name", "owner__last_name", "owner__username", "owner__is_active", "owner__role",
)  # fmt: skip
# An issue is also found by the reports that were merged into it.
_MERGED = Condition.objects.order_by().filter(merged_into__isnull=False).values("merged_into")


@dataclass(frozen=True)
class Issue:
    pk: int
    title: str
    url: str
    models: str
    stage: str
    urgent: bool
    is_unilateral: bool
    owner_id: int | None
    owner: str
    has_left: bool
    reported_on: date
    # In days, until it was closed.
    age: int
    step: Step | None
    is_late: bool
    outcome: str
    actions: list[str]
    priority_rating: float | None
    # By priority. A withdrawn one is here too.
    analyses: list[docket.Row]

    @property
    def stage_label(self) -> str:
        return _STAGE_LABELS[self.stage]

    @property
    def number(self) -> str:
        return str(self.pk)

    @property
    def age_in_words(self) -> str:
        return counted(self.age, "day")

    @cached_property
    def live(self) -> list[docket.Row]:
        return [row for row in self.analyses if row.state != State.WITHDRAWN or row.flags]

    @cached_property
    def gravest(self) -> docket.Row | None:
        """The analysis whose verdict the docket shows: one above its guideline, if any is."""
        judged = [row for row in self.live if row.above_guideline is not None]
        return max(judged, key=lambda row: bool(row.above_guideline), default=None)

    @cached_property
    def shortest(self) -> docket.Row | None:
        """The analysis with the fewest days left of MTCP."""
        timed = [row for row in self.live if row.days_left is not None and self.step]
        return min(timed, key=lambda row: row.days_left or 0, default=None)

    @cached_property
    def flags(self) -> list[tuple[str, str]]:
        """Each with the address at which to deal with it."""
        return list({flag: row.url for row in self.analyses for flag in row.flags}.items())

    @cached_property
    def doubted(self) -> list[docket.Row]:
        return [row for row in self.live if row.cautions or row.recomputed]


def matching(
    *,
    q: str = "",
    model: str = "",
    state: str = OPEN,
    stage: str = "",
    owner: str = "",
    method: str = "",
    above: bool = False,
    flagged: bool = False,
    late: bool = False,
) -> QuerySet[Condition]:
    """`state` is open, all, or that of one of its analyses. `owner` is an id, or `NOBODY`."""
    found = Condition.objects.order_by()
    if stage:
        found = found.filter(stage=stage)
    elif state == OPEN:
        found = found.filter(Q(closed_at=None) | is_flagged())  # A flag brings a closed one back.
    if state not in (OPEN, ALL) or method or above:
        wanted = docket.matching(state=ALL if state == OPEN else state, method=method, above=above)
        if above and state != State.WITHDRAWN:
            wanted = wanted.exclude(state=State.WITHDRAWN)
        found = found.filter(pk__in=wanted.values("condition"))
    if q:
        words = docket.mentioning(q)
        analysed = Analysis.objects.filter(words, organization=None).values("condition")
        named = Condition.objects.order_by().filter(words).values("pk")
        # As an array, so that the matches are fetched by their keys and not by a pass over all.
        keys = ArraySubquery(analysed.union(named, _MERGED.filter(words), all=True))
        found = found.filter(Func("pk", keys, **_IS_AMONG))
    if model:
        # Looking for the digits first spares most rows the slower expression.
        digits = sorted(set("".join(searching.patterns(model))) & set(string.digits))
        affected = Q(*(("airplane_models__contains", digit) for digit in digits))
        affected &= searching.containing(model, "airplane_models")
        found = found.filter(affected | Q(pk__in=_MERGED.filter(affected)))
    if owner:
        found = found.filter(has_no_owner() if owner == NOBODY else Q(owner=int(owner)))
    if flagged:
        found = found.filter(is_flagged())
    if late:
        found = found.filter(dates.is_late())
    return found


def has_no_owner() -> Q:
    return Q(owner=None) | Q(owner__is_active=False) | ~Q(owner__role=Role.ASE)


def rows(
    found: QuerySet[Condition], part: slice | None = None, sort: str = "priority"
) -> list[Issue]:
    """`sort` is one of `SORTS`, with a minus to reverse it."""
    return _rows(list(_keys(found, sort)[part or slice(None)]))


def plain_rows(part: slice, sort: str, *, closed_too: bool) -> list[Issue]:
    """Of the lists that no filter narrows."""
    return _rows(_plain_keys(start=part.start, stop=part.stop, sort=sort, closed_too=closed_too))


def counted_rows(found: QuerySet[Condition], part: slice, sort: str) -> tuple[int, list[Issue]]:
    """With the length of the whole list, for which a search is not run a second time."""
    keys = list(found.order_by(*_order(sort)).values_list("pk", Window(Count("*")))[part])
    return keys[0][1] if keys else found.count(), _rows([pk for pk, _ in keys])


def one(pk: int) -> Issue:
    return _rows([pk])[0]


def _keys(found: QuerySet[Condition], sort: str) -> QuerySet[Condition, int]:
    return found.order_by(*_order(sort)).values_list("pk", flat=True)


@compiled
def _plain_keys(*, start: int, stop: int, sort: str, closed_too: bool) -> QuerySet[Condition, int]:
    found = Condition.objects.all()
    return _keys(found if closed_too else found.filter(closed_at=None), sort)[start:stop]


@compiled
def _stored(keys: list[int]) -> QuerySet[Any]:
    actions = ActionLine.objects.filter(condition=OuterRef("pk"))
    watches = Watch.objects.filter(analysis=OuterRef("analysis"), number=OuterRef("number"))
    found = Condition.objects.order_by().filter(pk__in=among(keys))
    return found.values(
        *_COLUMNS,
        opening=Substr("description", 1, 121),
        ending=Substr("outcome", 1, 121),
        is_unwatched=Exists(actions.filter(~Exists(watches), is_mandatory=True)),
        actions=ArraySubquery(actions.values("name")),
    )


def _rows(keys: list[int]) -> list[Issue]:
    if not keys:
        return []
    analyses = defaultdict(list)
    for row in docket.of_issues(keys):
        analyses[row.condition].append(row)
    awaited, today = dates.awaited(keys), timezone.localdate()
    page = reverse("analyses:condition", args=[0])
    made = {
        each["pk"]: _issue(each, analyses[each["pk"]], awaited[each["pk"]], page, today)
        for each in _stored(keys)
    }
    return [made[pk] for pk in keys if pk in made]


def _order(sort: str) -> list[Any]:
    keys: list[Any]
    match sort.removeprefix("-"):
        case "title":
            keys = [Lower(Coalesce(NullIf("title", _EMPTY), Substr("description", 1, 120)))]
        case "stage":
            keys = [Case(*(When(stage=each, then=n) for n, each in enumerate(Stage)))]
        case "owner":
            keys = [Lower(Coalesce(NullIf("owner__first_name", _EMPTY), "owner__username"))]
            keys += [F("owner")]
        case "age":
            keys = [F("created_at") - Coalesce("closed_at", Now())]
        case "due":
            keys = [dates.due_date()]
        case "mtcp":
            keys = [Case(When(closed_at=None, then="mtcp_ends"))]
        case _:
            keys = [F("priority_rating")] if sort == "-priority" else []
            return [*(key.asc(nulls_last=True) for key in keys), *BY_PRIORITY]
    turn = "desc" if sort.startswith("-") else "asc"
    return [*(getattr(key, turn)(nulls_last=True) for key in keys), *BY_PRIORITY]


def _issue(
    row: dict[str, Any], analyses: list[docket.Row], awaited: list[Step], page: str, today: date
) -> Issue:
    step = None if row["closed_at"] else _next_step(row, analyses, awaited)
    reported_on = timezone.localdate(row["created_at"])
    name = f"{row['owner__first_name']} {row['owner__last_name']}".strip()
    is_here = row["owner__is_active"] and row["owner__role"] == Role.ASE
    return Issue(
        pk=row["pk"],
        title=row["title"] or _cut(row["opening"]),
        url=page.replace("/0/", f"/{row['pk']}/"),
        models=row["airplane_models"],
        stage=row["stage"],
        urgent=row["urgent"],
        is_unilateral=row["stance"] not in ("", Stance.SAME),
        owner_id=row["owner"],
        owner=(name or row["owner__username"]) if row["owner"] else "",
        has_left=bool(row["owner"] and not is_here),
        reported_on=reported_on,
        age=((today if step else timezone.localdate(row["closed_at"])) - reported_on).days,
        step=step,
        is_late=bool(step and step.due and step.due < today),
        outcome=_cut(row["ending"]),
        actions=row["actions"],
        priority_rating=row["priority_rating"],
        analyses=analyses,
    )


def _next_step(row: dict[str, Any], analyses: list[docket.Row], awaited: list[Step]) -> Step:
    """Of all that the issue waits for, what is due first."""
    steps = [Step(row["next_step"] or "Triage", row["due_on"])] if row["due_on"] else []
    steps += awaited
    if row["stage"] in dates.UNDECIDED:
        states = {each.state for each in analyses}
        words = next((_STEPS[state] for state in _STEPS if state in states), "Start an analysis")
        steps.append(Step(words, row["mtcp_ends"], is_end_of_mtcp=bool(row["mtcp_ends"])))
    last = "Triage" if row["stage"] == Stage.REPORTED else "Close the issue"
    if row["is_unwatched"]:
        last = "Arrange the monitoring"
    if any(each.flags for each in analyses):
        last = "Answer the flag"
    return dates.soonest([*steps, Step(last)])


def _cut(text: str) -> str:
    return text if len(text) <= 120 else text[:119] + "…"
