"""Who holds how many open issues, and how many of them are late."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import Count, QuerySet
from django.utils import timezone

from analyses.issues.flags import is_flagged
from analyses.models import Condition, Stage
from analyses.review.rechecks.queries import any_finding
from analyses.review.workflow import engineers
from analyses.worklists import dates
from analyses.worklists.issues import NOBODY
from taram_site.compiled import compiled

#: Overloaded is at least this many open issues, and this many times the others' average.
MANY, TIMES_THE_OTHERS = 5, 1.5


@dataclass
class Load:
    #: What the docket's owner filter takes.
    key: str
    name: str
    open: int = 0
    late: int = 0
    flagged: int = 0
    is_overloaded: bool = False


@dataclass
class Office:
    #: Each engineer, busiest first, then whatever has no owner.
    loads: list[Load]
    stages: Counter[str] = field(default_factory=Counter)
    #: Those on the docket though closed, for their flags.
    returned: int = 0

    @property
    def total(self) -> int:
        return self.stages.total()

    @property
    def open(self) -> int:
        return sum(each.open for each in self.loads)

    @property
    def late(self) -> int:
        return sum(each.late for each in self.loads)

    @property
    def flagged(self) -> int:
        return sum(each.flagged for each in self.loads)

    @property
    def heaviest(self) -> int:
        return max(each.open for each in self.loads) or 1


def office() -> Office:
    loads = {each.pk: Load(str(each.pk), each.display_name) for each in _engineers()}
    nobody = Load(NOBODY, "No owner")
    found = Office([*loads.values(), nobody])
    counts = _counts(today=timezone.localdate(), findings=any_finding())
    for owner, stage, count, late, flagged in counts:
        load = loads.get(owner, nobody)
        found.stages[stage] += count
        load.flagged += flagged
        if stage == Stage.CLOSED:
            found.returned += flagged
        else:
            load.open += count
            load.late += late
    held = sum(each.open for each in loads.values())
    for each in loads.values() if len(loads) > 1 else ():
        others = (held - each.open) / (len(loads) - 1)
        each.is_overloaded = each.open >= max(MANY, TIMES_THE_OTHERS * others)
    found.loads.sort(key=lambda each: (each is nobody, -each.open))
    return found


_engineers = compiled(engineers)


@compiled
def _counts(*, today: date, findings: bool) -> QuerySet[Any]:
    """The two arguments are what `is_late` and `is_flagged` depend on."""
    groups = Condition.objects.order_by().values_list("owner", "stage")
    late, flagged = (Count("pk", filter=each) for each in (dates.is_late(), is_flagged()))
    return groups.annotate(count=Count("*"), late=late, flagged=flagged)
