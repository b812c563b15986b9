"""Publishing guideline sets and injury ratios, and finding the set in force."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from guidelines import published
from guidelines.injury_ratios import PUBLISHED
from guidelines.models import Guideline, GuidelineSet, InjuryRatio
from taram_site.accounts.models import User
from taram_site.audit.log import record
from taram_site.compiled import compiled

# A set's rows never change, and its time of publication tells it from any other set.
_frozen: dict[datetime.datetime, dict[str, float]] = {}


def current_set() -> GuidelineSet:
    """The newest set that has taken effect. The shipped one applies whatever the clock says."""
    return _in_effect(timezone.localdate())[0]


@compiled
def _in_effect(day: datetime.date) -> QuerySet[GuidelineSet]:
    return GuidelineSet.objects.filter(Q(effective__lte=day) | Q(published_by=None))[:1]


def as_document(guideline_set: GuidelineSet) -> dict[str, Any]:
    """The set as the `guidelines` key of an analysis file."""
    if guideline_set.published_at not in _frozen:
        _frozen[guideline_set.published_at] = dict(guideline_set.rows.values_list("key", "value"))
    return {
        "name": guideline_set.name,
        "effective": guideline_set.effective.isoformat(),
        "values": dict(_frozen[guideline_set.published_at]),
    }


@transaction.atomic
def publish_set(
    *, actor: User | None, name: str, effective: datetime.date, rows: Iterable[published.Row]
) -> GuidelineSet:
    guideline_set = GuidelineSet.objects.create(name=name, effective=effective, published_by=actor)
    stored = Guideline.objects.bulk_create(
        Guideline(guideline_set=guideline_set, **row._asdict()) for row in rows
    )
    record(
        actor=actor,
        action="guidelines.published",
        subject=guideline_set,
        seals=[guideline_set, *stored],
    )
    return guideline_set


@transaction.atomic
def add_injury_ratio(*, actor: User | None, outcome: str, fir: float, citation: str) -> InjuryRatio:
    ratio = InjuryRatio.objects.create(outcome=outcome, fir=fir, citation=citation, added_by=actor)
    record(actor=actor, action="injury_ratio.added", subject=ratio, seals=[ratio])
    return ratio


@transaction.atomic
def load_published() -> None:
    """Give a new store the values that ship with the product."""
    if GuidelineSet.objects.exists():
        return
    effective = datetime.date.fromisoformat(published.EFFECTIVE)
    publish_set(actor=None, name=published.NAME, effective=effective, rows=published.ROWS)
    for outcome, fir, citation in PUBLISHED:
        add_injury_ratio(actor=None, outcome=outcome, fir=fir, citation=citation)
